//! Recognises loops that only count.
//!
//! ```text
//! i = 0; while (i < n) { ...; i = i + 1; }      for i in 0..n { ... }
//! ```

use std::collections::HashMap;

use crate::analysis::effects::{Effects, free_vars, outer_writes};
use crate::analysis::flow::continues;
use crate::analysis::liveness::{self, Live, Visitor};
use crate::ir::edit::rename_uses;
use crate::ir::{
    BinaryOp, Block, Count, Expr, ExprKind, Function, Stmt, StmtKind, Tree, VarId, Vars,
};
use crate::library::Routine;

pub fn run(function: &mut Function, effects: &Effects) {
    let mut vars = function.vars.clone();
    liveness::walk(
        function,
        &mut Counting {
            vars: &mut vars,
            effects,
            replaced: HashMap::new(),
        },
    );
    function.vars = vars;
}

struct Counting<'a> {
    vars: &'a mut Vars,
    effects: &'a Effects,
    /// For each new loop's variable, the one that it replaces.
    replaced: HashMap<VarId, VarId>,
}

impl Visitor for Counting<'_> {
    fn statement(&mut self, stmt: &mut Stmt, after: &Live) {
        let StmtKind::Loop {
            condition,
            body,
            step,
        } = &mut stmt.kind
        else {
            return;
        };
        let (increment, kept) = match (&step[..], &body[..]) {
            ([increment], _) => (increment, &body[..]),
            ([], [rest @ .., increment]) if !continues(rest) => (increment, rest),
            _ => return,
        };
        let Some((counter, stride)) = stride(increment) else {
            return;
        };
        let Some((end, inclusive)) = limit(condition, counter, stride) else {
            return;
        };
        let written = outer_writes(kept);
        let changes = |var| {
            var == counter || (written.contains(&var) && !only_fixed_size_is_read(end, var, kept))
        };
        if after.contains(counter)
            || written.contains(&counter)
            || !self.effects.is_pure(end)
            || free_vars(end).into_iter().any(changes)
        {
            return;
        }
        let (start, end, var) = (
            self.vars.read(counter, stmt.span),
            end.clone(),
            self.vars.twin(counter),
        );
        body.truncate(kept.len());
        rename_uses(&mut body[..], &HashMap::from([(counter, var)]));
        self.replaced.insert(var, counter);
        stmt.kind = StmtKind::Count(Box::new(Count {
            var,
            start,
            end,
            inclusive,
            step: stride,
            body: std::mem::take(body),
        }));
    }

    /// Starts each new loop from its initial value, which leaves the store before it dead.
    fn block(&mut self, block: &mut Block, _: &Live) {
        for at in 1..block.len() {
            if let [
                before,
                Stmt {
                    kind: StmtKind::Count(count),
                    ..
                },
            ] = &mut block[at - 1..=at]
                && let Some(&counter) = self.replaced.get(&count.var)
                && let Some((stored, value)) = before.as_store()
                && stored == counter
                && value.mentions(counter) == 0
                && self.effects.is_pure(value)
            {
                count.start = value.clone();
            }
        }
    }
}

/// The variable and the amount of `i = i + 2` or `i = i - 2`.
fn stride(increment: &Stmt) -> Option<(VarId, i64)> {
    let StmtKind::Assign(place, value) = &increment.kind else {
        return None;
    };
    let ExprKind::Binary(op, left, right) = &value.kind else {
        return None;
    };
    let counter = place.as_var().filter(|&var| left.as_var() == Some(var))?;
    let amount = right
        .as_int()
        .filter(|amount| (1..1 << 20).contains(&amount.unsigned_abs()))?;
    match op {
        BinaryOp::Add => Some((counter, amount)),
        BinaryOp::Sub => Some((counter, -amount)),
        _ => None,
    }
}

/// The end of `i < end` or its kin, and whether the end is included.
fn limit(condition: &Expr, counter: VarId, stride: i64) -> Option<(&Expr, bool)> {
    use BinaryOp::{Ge, Gt, Le, Lt};
    let ExprKind::Binary(op, left, right) = &condition.kind else {
        return None;
    };
    let (end, rises) = match (
        left.as_var() == Some(counter),
        right.as_var() == Some(counter),
    ) {
        (true, _) => (right, matches!(op, Lt | Le)),
        (_, true) => (left, matches!(op, Gt | Ge)),
        _ => return None,
    };
    let inclusive = matches!(op, Le | Ge);
    // A range stops at the end of its type, where the counter would overflow.
    let (least, greatest) = end.element().bounds()?;
    let last_step = stride - if inclusive { 0 } else { stride.signum() };
    let overflows = end.as_int().is_some_and(|end| {
        end.checked_add(last_step)
            .is_none_or(|next| !(least..=greatest).contains(&next))
    });
    (matches!(op, Lt | Le | Gt | Ge) && rises == (stride > 0) && !overflows)
        .then_some((end, inclusive))
}

fn only_fixed_size_is_read(end: &Expr, var: VarId, body: &[Stmt]) -> bool {
    let mut sizes = 0;
    end.each_expr(&mut |expr| {
        let is_size = matches!(
            expr.kind,
            ExprKind::Size(..) | ExprKind::Routine(Routine::Length, _)
        );
        sizes += usize::from(is_size && expr.operands()[0].as_var() == Some(var));
    });
    sizes == end.mentions(var) && !crate::analysis::effects::replaced_whole(body).contains(&var)
}
