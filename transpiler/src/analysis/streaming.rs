//! Which operands are read row by row, and so need not be stored.

use std::collections::BTreeSet;

use super::reach::streams;
use crate::ir::{Expr, ExprKind, Stmt, StmtKind, Tree, VarId};
use crate::library::{Routine, Takes};

/// Passes are counted in thirds, since one channel of an image is a third of it.
pub const WHOLE: usize = 3;

/// How often a node reads each row of an operand.
pub fn passes(expr: &Expr) -> usize {
    // Each channel of the result needs the grey of all three.
    if matches!(expr.kind, ExprKind::Routine(Routine::Saturation, _)) {
        3 * WHOLE
    } else {
        WHOLE
    }
}

/// For each operand, whether the node can take it deferred.
pub fn streamed_operands(expr: &Expr) -> Vec<bool> {
    match &expr.kind {
        ExprKind::Map(map) => map.inputs.iter().map(|input| streams(map, input)).collect(),
        ExprKind::Routine(Routine::Median, _) => Vec::new(),
        ExprKind::Routine(routine, args) => (0..args.len())
            .map(|at| {
                matches!(
                    routine.takes(at),
                    Takes::Rows | Takes::AnyRows | Takes::Pixels
                )
            })
            .collect(),
        _ => Vec::new(),
    }
}

/// Visits each mention that a deferred variable would serve, with the passes over it that it makes.
pub fn each_streamed_in(stmt: &Stmt, visit: &mut dyn FnMut(VarId, usize)) {
    match &stmt.kind {
        StmtKind::Loop { .. } | StmtKind::Count(_) => return,
        StmtKind::If(_, yes, no) => yes
            .iter()
            .chain(no)
            .for_each(|stmt| each_streamed_in(stmt, visit)),
        _ => {}
    }
    stmt.operands()
        .into_iter()
        .for_each(|operand| each_streamed(operand, visit));
}

fn each_streamed(expr: &Expr, visit: &mut dyn FnMut(VarId, usize)) {
    match &expr.kind {
        ExprKind::Size(_, of) => of.as_var().into_iter().for_each(|var| visit(var, 0)),
        ExprKind::Map(map) => map.body.each_expr(&mut |part| {
            if let ExprKind::Size(_, of) = &part.kind {
                of.as_var().into_iter().for_each(|var| visit(var, 0));
            }
        }),
        ExprKind::PerChannel(inputs, body) => {
            for input in inputs {
                let (mut streamed, mut passes) = if body.as_var() == Some(input.var) {
                    (1, WHOLE)
                } else {
                    (0, 0)
                };
                each_streamed(body, &mut |var, more| {
                    (streamed, passes) = if var == input.var {
                        (streamed + 1, passes + more)
                    } else {
                        (streamed, passes)
                    }
                });
                input
                    .source
                    .as_var()
                    .filter(|_| streamed == body.mentions(input.var))
                    .into_iter()
                    .for_each(|var| visit(var, passes));
            }
        }
        _ => {}
    }
    let streamed = streamed_operands(expr);
    let operands = expr.operands();
    let once = expr
        .as_iteration()
        .map_or(operands.len(), |(inputs, _)| inputs.len());
    // Saving computes a plane once however many channels it fills.
    let mut saved = BTreeSet::new();
    for (at, operand) in operands.into_iter().take(once).enumerate() {
        match operand.root().filter(|_| {
            streamed.get(at) == Some(&true) && operand.is_same_plane(operand) && !operand.is_alpha()
        }) {
            Some(var) => visit(
                var,
                passes(expr) / if operand.as_var().is_some() { 1 } else { WHOLE }
                    * usize::from(
                        !matches!(expr.kind, ExprKind::Routine(Routine::Save, _))
                            || operand.as_var().is_none()
                            || saved.insert(var),
                    ),
            ),
            None => each_streamed(operand, visit),
        }
    }
}
