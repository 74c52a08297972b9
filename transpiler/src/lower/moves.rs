//! Moves a matrix, image or string instead of copying it, where its variable is not read again.
//!
//! ```text
//! let b = a; (a unused from here)      let b = take a;
//! ```

use crate::analysis::liveness::{self, Live, Visitor};
use crate::ir::{Expr, ExprKind, Function, Passing, Stmt, StmtKind, Tree, VarId};
use crate::library::Routine;

pub fn run(function: &mut Function) {
    let lent = function
        .params
        .iter()
        .filter(|param| param.passing != Passing::Value)
        .map(|param| param.var)
        .collect();
    liveness::walk(function, &mut Moves { lent });
}

struct Moves {
    lent: Vec<VarId>,
}

impl Visitor for Moves {
    fn statement(&mut self, stmt: &mut Stmt, after: &Live) {
        let replaced = stmt.as_store().map(|(var, _)| var);
        let value = match &mut stmt.kind {
            StmtKind::Let(_, value) | StmtKind::Return(Some(value)) => value,
            StmtKind::Assign(place, value) if place.as_var().is_some() => value,
            StmtKind::Eval(push) if matches!(push.kind, ExprKind::Routine(Routine::Push, _)) => {
                push
            }
            _ => return,
        };
        let mut candidates = Vec::new();
        each_owned(value, &mut |owned| candidates.extend(owned.as_var()));
        let Some(value) = stmt.operands_mut().pop() else {
            return;
        };
        candidates.retain(|&var| {
            !after.contains(var)
                && replaced != Some(var)
                && !self.lent.contains(&var)
                && value.mentions(var) == 1
        });
        each_owned(value, &mut |owned| {
            if let Some(var) = owned.as_var().filter(|var| candidates.contains(var)) {
                owned.kind = ExprKind::Take(var);
            }
        });
    }
}

/// Visits the parts of a stored value that are themselves stored.
fn each_owned(value: &mut Expr, visit: &mut dyn FnMut(&mut Expr)) {
    match &mut value.kind {
        ExprKind::Tuple(parts)
        | ExprKind::Routine(
            Routine::ImageFromRgb
            | Routine::ImageFromChannels
            | Routine::Copy
            | Routine::ListOf
            | Routine::Push,
            parts,
        ) => {
            parts.iter_mut().for_each(|part| each_owned(part, visit));
        }
        ExprKind::Select(_, yes, no) => [yes, no]
            .into_iter()
            .for_each(|side| each_owned(side, visit)),
        _ if value.ty.is_heap() => visit(value),
        _ => {}
    }
}
