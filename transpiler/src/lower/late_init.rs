//! Leaves out an initial value that is always replaced before it is read.
//!
//! ```text
//! let x = 0; if (c) { x = 1; } else { x = 2; }      let x = c ? 1 : 2;
//! ```

use crate::analysis::effects::{Effects, outer_writes};
use crate::analysis::flow::{breaks, continues, returns};
use crate::analysis::liveness::{self, Live, Visitor};
use crate::ir::{Block, Expr, Function, Stmt, StmtKind, Tree, VarId};

pub fn run(function: &mut Function, effects: &Effects) {
    liveness::walk(function, &mut LateInit { effects });
}

struct LateInit<'a> {
    effects: &'a Effects,
}

impl Visitor for LateInit<'_> {
    fn statement(&mut self, stmt: &mut Stmt, after: &Live) {
        if let Some((var, value)) = stmt.as_binding()
            && !after.contains(var)
            && self.effects.is_total(value)
        {
            stmt.kind = StmtKind::Declare(var);
        }
    }

    fn block(&mut self, block: &mut Block, _: &Live) {
        for at in (0..block.len()).rev() {
            let StmtKind::Declare(var) = block[at].kind else {
                continue;
            };
            match (at + 1..block.len()).find(|&later| block[later].mentions(var) > 0) {
                None => {}
                Some(first) => match chosen_value(&block[first..=first], var) {
                    Some(value) => block[first] = Stmt::bind(var, value),
                    None => continue,
                },
            }
            block.remove(at);
        }
    }
}

/// The value that the statements give `var`, if that is the last thing they do on every path,
/// and they write nothing else.
fn chosen_value(block: &[Stmt], var: VarId) -> Option<Expr> {
    let (last, rest) = block.split_last()?;
    if rest.mentions(var) > 0
        || !outer_writes(rest).is_empty()
        || breaks(rest)
        || continues(rest)
        || returns(rest)
    {
        return None;
    }
    let value = match &last.kind {
        StmtKind::Assign(place, value)
            if place.as_var() == Some(var) && value.mentions(var) == 0 =>
        {
            value.clone()
        }
        StmtKind::If(condition, yes, no) => Expr::select(
            condition.clone(),
            chosen_value(yes, var)?,
            chosen_value(no, var)?,
            last.span,
        ),
        _ => return None,
    };
    Some(value.after(rest.to_vec()))
}
