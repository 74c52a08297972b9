//! Removes what the new maps read only because the loops had to write somewhere.

use std::collections::BTreeSet;

use crate::analysis::effects::{all_writes, mention_counts};
use crate::analysis::shapes::{Dim, Shapes};
use crate::ir::edit::{rewrite_body, skip_identity, substitute};
use crate::ir::{Expr, ExprKind, Function, Input, Stmt, Tree};
use crate::library::Routine;

/// Drops inputs that only give zeros or a shape that another gives too, and then those zeros.
pub fn drop_needless(function: &mut Function, shapes: &Shapes) {
    let written = all_writes(&function.body[..]);
    let is_zeros = |value: &Expr| matches!(value.kind, ExprKind::Routine(Routine::Zeros, _));
    let mut zeros = BTreeSet::new();
    function.body.each_stmt(&mut |stmt| {
        zeros.extend(
            stmt.as_binding()
                .filter(|(var, value)| is_zeros(value) && !written.contains(var))
                .map(|(var, _)| var),
        );
    });
    function.body.rewrite_exprs(&mut |expr| {
        let ExprKind::Map(map) = &mut expr.kind else {
            return;
        };
        for Input { source, var, .. } in map.inputs.iter().filter(|input| input.border.is_none()) {
            if source
                .as_var()
                .is_some_and(|matrix| zeros.contains(&matrix))
            {
                substitute(
                    &mut map.body,
                    *var,
                    &Expr::zero(source.element(), source.span),
                );
            }
        }
        map.position = map
            .position
            .filter(|position| position.iter().any(|&var| map.body.mentions(var) > 0));
        let is_read = |input: &Input| map.body.mentions(input.var) > 0;
        if shapes.agree(&map.inputs) && map.inputs.iter().any(is_read) {
            map.inputs
                .retain(|input| is_read(input) || input.source.as_var().is_none());
        }
        skip_identity(expr);
    });
    crate::lower::fold::literals(&mut function.body[..]);

    let mentions = mention_counts(&function.body[..], function.vars.count());
    let is_unused_zeros = |stmt: &Stmt| {
        stmt.as_binding().is_some_and(|(var, value)| {
            let is_sized_like_another = shapes
                .shape(value)
                .is_some_and(|shape| shape.iter().all(|dim| matches!(dim, Dim::Of(..))));
            mentions[var.0] == 0 && is_zeros(value) && is_sized_like_another
        })
    };
    rewrite_body(&mut function.body, &mut |block| {
        block.retain(|stmt| !is_unused_zeros(stmt))
    });
}
