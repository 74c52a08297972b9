//! Removes values that nothing reads, keeping whatever computing them does.
//!
//! ```text
//! let unused = f(); x = 1; x = 2;      f(); x = 2;
//! ```

use crate::analysis::effects::{Effects, mention_counts};
use crate::analysis::liveness::{self, Live, Visitor};
use crate::ir::{Block, Function, Passing, Stmt, StmtKind, Tree};

/// In a loop, what only a dead store read is not seen to be dead until the next sweep.
const MOST_SWEEPS: usize = 8;

pub fn run(function: &mut Function, effects: &Effects) {
    for _ in 0..MOST_SWEEPS {
        let before = function.body.weight();
        sweep(function, effects);
        if function.body.weight() == before {
            return;
        }
    }
}

fn sweep(function: &mut Function, effects: &Effects) {
    let mut mentions = mention_counts(&function.body[..], function.vars.count());
    let mut feeding_itself = vec![0; mentions.len()];
    function.body.each_stmt(&mut |stmt| {
        if let (StmtKind::Assign(..), Some((var, value))) = (&stmt.kind, stmt.as_store())
            && effects.is_total(value)
        {
            feeding_itself[var.0] += stmt.mentions(var);
        }
    });
    for param in function
        .params
        .iter()
        .filter(|param| param.passing != Passing::Value)
    {
        mentions[param.var.0] += 1;
    }
    let never_read = mentions
        .iter()
        .zip(feeding_itself)
        .map(|(&all, own)| all == own)
        .collect();
    liveness::walk_removing(
        function,
        &|value| effects.is_total(value),
        &mut DeadStores {
            effects,
            mentions,
            never_read,
        },
    );
}

struct DeadStores<'a> {
    effects: &'a Effects,
    mentions: Vec<usize>,
    never_read: Vec<bool>,
}

impl Visitor for DeadStores<'_> {
    fn statement(&mut self, stmt: &mut Stmt, after: &Live) {
        let is_dead = match &stmt.kind {
            StmtKind::Let(vars, _) => vars.iter().all(|var| self.mentions[var.0] == 0),
            StmtKind::Assign(place, _) => place
                .as_var()
                .is_some_and(|var| !after.contains(var) || self.never_read[var.0]),
            StmtKind::Eval(_) => true,
            _ => false,
        };
        if !is_dead {
            return;
        }
        stmt.each_mention(&mut |var| self.mentions[var.0] -= 1);
        let Some(value) = stmt.operands_mut().pop().map(|value| value.take()) else {
            return;
        };
        let kept = if self.effects.is_total(&value) {
            crate::ir::Expr::bool(false, value.span)
        } else {
            value
        };
        kept.each_mention(&mut |var| self.mentions[var.0] += 1);
        stmt.kind = StmtKind::Eval(kept);
    }

    fn block(&mut self, block: &mut Block, _: &Live) {
        block.retain(|stmt| match &stmt.kind {
            StmtKind::Eval(value) => value.as_const().is_none(),
            StmtKind::If(condition, yes, no) => {
                !(yes.is_empty() && no.is_empty() && self.effects.is_total(condition))
            }
            _ => true,
        });
    }
}
