//! Removes checks of a declared shape that inlining has shown cannot fail.
//!
//! ```text
//! b = map(b, ..); expect_shape(dim(b), its first shape);      b = map(b, ..);
//! ```

use crate::analysis::shapes::Shapes;
use crate::ir::edit::rewrite_body;
use crate::ir::{Expr, ExprKind, Program, Stmt, StmtKind, Tree};
use crate::library::Routine;
use crate::lower;
use crate::opt::Context;

pub fn run(program: &mut Program, context: &mut Context) {
    let effects = context.effects(program);
    for index in 0..program.functions.len() {
        let shapes = Shapes::of(&program.functions[index], program);
        let function = &mut program.functions[index];
        let mut changed = false;
        rewrite_body(&mut function.body, &mut |block| {
            let length = block.len();
            block.retain(|stmt| !always_passes(stmt, &shapes));
            changed |= block.len() < length;
        });
        if changed {
            lower::simplify(function, &effects);
        }
    }
}

fn always_passes(stmt: &Stmt, shapes: &Shapes) -> bool {
    let StmtKind::Eval(Expr {
        kind: ExprKind::Routine(Routine::ExpectShape, args),
        ..
    }) = &stmt.kind
    else {
        return false;
    };
    let dims = |pair: &Expr| {
        pair.operands()
            .into_iter()
            .map(|size| shapes.dim(size))
            .collect::<Option<Vec<_>>>()
    };
    matches!(args[0].kind, ExprKind::Tuple(_))
        && dims(&args[0]).is_some_and(|actual| Some(actual) == dims(&args[1]))
}
