//! Takes a tiny matrix apart where only its single elements are read.
//!
//! ```text
//! let d = [[a, b]]; d[0, 0] * d[0, 1]      let d_0 = a; let d_1 = b; d_0 * d_1
//! ```

use std::collections::HashMap;

use super::UNROLLED;
use crate::analysis::effects::{all_writes, mention_counts};
use crate::ir::edit::{rename_uses, rewrite_body};
use crate::ir::{Expr, ExprKind, Function, Stmt, Tree, VarId};
use crate::library::Routine;

pub fn run(function: &mut Function) {
    let mut other_uses = mention_counts(&function.body[..], function.vars.count());
    function.body.each_expr(&mut |expr| {
        if let Some((var, _)) = expr.as_small_element() {
            other_uses[var.0] -= 1;
        }
    });
    let mut elements: HashMap<VarId, Vec<Expr>> = HashMap::new();
    let Function { body, vars, .. } = function;
    rewrite_body(body, &mut |block| {
        for stmt in std::mem::take(block) {
            if let Some((var, value)) = stmt.as_binding()
                && let ExprKind::Routine(Routine::SmallOf, parts) = &value.kind
                && other_uses[var.0] == 0
                && parts.len() as i64 <= UNROLLED
            {
                let name = vars[var].name.clone();
                let scalar = |(at, part): (usize, &Expr)| {
                    if part.as_const().is_some() {
                        return part.clone();
                    }
                    let name = if parts.len() == 1 {
                        name.clone()
                    } else {
                        format!("{name}_{at}")
                    };
                    let scalar = vars.add(name, part.ty.clone());
                    block.push(Stmt::bind(scalar, part.clone()));
                    vars.read(scalar, part.span)
                };
                elements.insert(var, parts.iter().enumerate().map(scalar).collect());
            } else {
                block.push(stmt);
            }
        }
    });
    let written = all_writes(&body[..]);
    let mut aliases = HashMap::new();
    body.each_stmt(&mut |stmt| {
        if let Some((alias, value)) = stmt
            .as_binding()
            .filter(|(alias, _)| !written.contains(alias))
            && let Some((var, at)) = value.as_small_element()
            && let Some(scalar) = elements
                .get(&var)
                .and_then(|all| all[at % all.len()].as_var())
        {
            aliases.insert(alias, scalar);
        }
    });
    rename_uses(&mut body[..], &aliases);
    body.rewrite_exprs(&mut |expr| {
        if let Some((var, at)) = expr.as_small_element()
            && let Some(elements) = elements.get(&var)
        {
            expr.kind = elements[at % elements.len()].kind.clone();
        }
    });
}
