//! Vectorises a stencil that loops over its neighbourhood, by running the loops once for many
//! neighbouring elements. Each element's arithmetic keeps its order.
//!
//! ```text
//! map(|m| { for j in -9..=9 { s += m[0, j]; } s })      for j in -9..=9 { each lane: s[lane] += m[0, j]; }
//! ```

use crate::analysis::lanes::runs_in_lanes;
use crate::ir::{Expr, ExprKind, Program, Tree};
use crate::opt::Context;

pub fn run(program: &mut Program, context: &mut Context) {
    let effects = context.effects(program);
    for function in &mut program.functions {
        function.body.rewrite_exprs(&mut |expr| {
            if let ExprKind::Map(map) = &mut expr.kind
                && runs_in_lanes(map, &effects)
            {
                context.note(
                    expr.span,
                    "vectorised the stencil, by running its loops once for many elements",
                );
                let (ty, span) = (map.body.ty.clone(), map.body.span);
                map.body = Expr::new(ExprKind::Lanes(Box::new(map.body.take())), ty, span);
            }
        });
    }
}
