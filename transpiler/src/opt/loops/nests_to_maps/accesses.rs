//! Finds the indexing in a nest's body that is sure to stay inside: by the loops' margins, by a
//! test that guards it, or because the index is wrapped or clamped.

use std::collections::BTreeSet;

use super::indices::{Axis, Index, Test, choice};
use super::neighbourhood::{self, Found, Offset, Round};
use crate::analysis::effects::all_writes;
use crate::ir::edit::rewrite_body;
use crate::ir::{
    BinaryOp, Block, Border, Expr, ExprKind, NodeMut, Stmt, StmtKind, Tree, UnaryOp, VarId,
};
use crate::opt::loops::margins::Margins;

/// Is given an `Index`, its offsets from the current element, and the border that those need.
pub type Visit<'a> = dyn FnMut(&mut Expr, [Offset; 2], Option<Border>) + 'a;

/// Visits each safe index, as for a matrix of the axes' sizes. Removes the tests that cannot go both
/// ways, and the indices that nothing reads any longer.
pub fn rewrite(body: &mut Block, axes: [Axis; 2], margins: Margins, visit: &mut Visit) {
    let mut walk = Walk {
        visit,
        indices: Vec::new(),
        mode: Mode::Plain,
    };
    let inside = margins.map(|[leading, trailing]| [-leading, trailing]);
    walk.block(body, &mut Known { axes, inside });
    // Other passes would keep these, since they cannot tell that a `%` in them never fails.
    for var in walk.indices.into_iter().rev() {
        if body.mentions(var) == 0 {
            rewrite_body(body, &mut |block| {
                block.retain(|stmt| stmt.as_binding().is_none_or(|(bound, _)| bound != var))
            });
        }
    }
}

/// What holds at one point of the body.
#[derive(Clone)]
struct Known<'a> {
    axes: [Axis<'a>; 2],
    /// For each axis, the least and the greatest offset that is inside.
    inside: [[i64; 2]; 2],
}

impl Known<'_> {
    fn given(&self, condition: &Expr, holds: bool) -> Self {
        let mut known = self.clone();
        known.assume(condition, holds);
        known
    }

    fn assume(&mut self, condition: &Expr, holds: bool) {
        match (&condition.kind, holds) {
            (ExprKind::Unary(UnaryOp::Not, inner), _) => self.assume(inner, !holds),
            (ExprKind::Binary(BinaryOp::And, a, b), true)
            | (ExprKind::Binary(BinaryOp::Or, a, b), false) => {
                self.assume(a, holds);
                self.assume(b, holds);
            }
            _ => {
                for (axis, [least, greatest]) in self.axes.iter().zip(&mut self.inside) {
                    if let Some(Test::Split {
                        sizes,
                        constant,
                        after,
                    }) = axis.test(condition)
                    {
                        match (sizes, after == holds) {
                            (0, true) => *least = (*least).min(-constant),
                            (1, false) => *greatest = (*greatest).max(-constant),
                            _ => {}
                        }
                    }
                }
            }
        }
    }

    fn forget(&mut self, vars: &BTreeSet<VarId>) {
        for axis in &mut self.axes {
            axis.values.retain(|var, _| !vars.contains(var));
        }
    }

    /// Tells whether the value is one that an axis knows.
    fn store(&mut self, var: VarId, value: &Expr) -> bool {
        let mut is_known = false;
        for axis in &mut self.axes {
            let index = axis.index(value);
            is_known |= index.is_some();
            axis.values.remove(&var);
            axis.values.extend(index.map(|index| (var, index)));
        }
        is_known
    }

    /// Takes the values from the ends of an `If`'s two branches.
    fn join(&mut self, condition: &Expr, yes: &Self, no: &Self) {
        for (at, axis) in self.axes.iter_mut().enumerate() {
            let test = axis.test(condition);
            let both = yes.axes[at].values.iter().filter_map(|(var, &yes)| {
                let no = *no.axes[at].values.get(var)?;
                let joined = (yes == no).then_some(yes);
                Some((*var, joined.or_else(|| choice(test?, yes, no))?))
            });
            axis.values = both.collect();
        }
    }

    fn offsets(&self, indices: [&Expr; 2]) -> Found {
        let (mut offsets, mut needed) = ([0; 2], None);
        for at in 0..2 {
            let [least, greatest] = self.inside[at];
            offsets[at] = match self.axes[at].index(indices[at])? {
                Index::Sum(1, 0, offset) | Index::Folded(offset, _)
                    if (least..=greatest).contains(&offset) =>
                {
                    offset
                }
                Index::Folded(offset, border) if *needed.get_or_insert(border) == border => offset,
                _ => return None,
            };
        }
        Some((offsets, needed))
    }
}

struct Walk<'a, 'b> {
    visit: &'a mut Visit<'b>,
    /// The variables that are bound to known values.
    indices: Vec<VarId>,
    mode: Mode,
}

/// What to do at an `Index`.
enum Mode {
    Plain,
    /// Note it, in a copy of one round of a neighbourhood's loops.
    Trying(Vec<Found>),
    /// Take what all the rounds showed. The next is the last.
    Following(Vec<Option<([Offset; 2], Option<Border>)>>),
}

impl Walk<'_, '_> {
    fn block(&mut self, block: &mut Block, known: &mut Known) {
        block.iter_mut().for_each(|stmt| self.stmt(stmt, known));
    }

    fn neighbourhood(&mut self, repeated: &mut Stmt, rounds: &[Round], known: &mut Known) {
        let mut found: Vec<Vec<Found>> = Vec::new();
        for round in rounds {
            let mut known = known.clone();
            for axis in &mut known.axes {
                axis.values.extend(
                    round
                        .iter()
                        .map(|&(var, value)| (var, Index::Sum(0, 0, value))),
                );
            }
            self.mode = Mode::Trying(Vec::new());
            self.stmt(&mut repeated.clone(), &mut known);
            self.indices.sort();
            self.indices.dedup();
            if let Mode::Trying(in_round) = &self.mode {
                found.resize(in_round.len(), Vec::new());
                found
                    .iter_mut()
                    .zip(in_round)
                    .for_each(|(all, one)| all.push(*one));
            }
        }
        self.mode = Mode::Following(
            found
                .iter()
                .rev()
                .map(|found| neighbourhood::followed(rounds, found))
                .collect(),
        );
        self.stmt(repeated, known);
        self.mode = Mode::Plain;
    }

    fn stmt(&mut self, stmt: &mut Stmt, known: &mut Known) {
        if matches!(self.mode, Mode::Plain)
            && let Some(rounds) = neighbourhood::rounds(stmt)
        {
            return self.neighbourhood(stmt, &rounds, known);
        }
        let operands_write = (stmt.operands().iter()).any(|expr| !all_writes(*expr).is_empty());
        match &mut stmt.kind {
            StmtKind::If(condition, yes, no) if !operands_write => {
                self.expr(condition, known);
                let [mut after_yes, mut after_no] =
                    [true, false].map(|holds| known.given(condition, holds));
                self.block(yes, &mut after_yes);
                self.block(no, &mut after_no);
                if matches!(yes.last().map(|last| &last.kind), Some(StmtKind::Continue)) {
                    *known = after_no;
                } else {
                    known.join(condition, &after_yes, &after_no);
                }
            }
            _ => {
                let mut meanwhile = known.clone();
                meanwhile.forget(&all_writes(stmt));
                // Asked first, since a store to an element is about to look like one to a variable.
                let is_store = stmt.as_store().is_some() && !operands_write;
                self.children(stmt, &meanwhile);
                match stmt.as_store().filter(|_| is_store) {
                    Some((var, value)) => {
                        if known.store(var, value) && stmt.as_binding().is_some() {
                            self.indices.push(var);
                        }
                    }
                    None => *known = meanwhile,
                }
            }
        }
    }

    /// Nothing that `known` holds may be written inside.
    fn children(&mut self, tree: &mut impl Tree, known: &Known) {
        tree.children_mut(&mut |child| match child {
            NodeMut::Expr(expr) => self.expr(expr, known),
            NodeMut::Block(block) => self.block(block, &mut known.clone()),
        });
    }

    fn expr(&mut self, expr: &mut Expr, known: &Known) {
        for axis in &known.axes {
            if let Some(Test::Always(holds)) = axis.test(expr) {
                *expr = Expr::bool(holds, expr.span);
            }
        }
        match &mut expr.kind {
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), first, second) => {
                self.expr(first, known);
                self.expr(second, &known.given(first, *op == BinaryOp::And));
            }
            ExprKind::Select(condition, yes, no) => {
                self.expr(condition, known);
                self.expr(yes, &known.given(condition, true));
                self.expr(no, &known.given(condition, false));
            }
            ExprKind::Block(block, value) => {
                let mut known = known.clone();
                self.block(block, &mut known);
                known.forget(&all_writes(&**value));
                self.expr(value, &known);
            }
            ExprKind::Index(_, row, col) => {
                let found = known.offsets([row, col]);
                let safe = match &mut self.mode {
                    Mode::Plain => {
                        found.map(|(offsets, border)| (offsets.map(|by| Offset(by, None)), border))
                    }
                    Mode::Trying(all) => {
                        all.push(found);
                        None
                    }
                    Mode::Following(all) => all.pop().flatten(),
                };
                // Every mode meets the indices inside, and so counts alike.
                if safe.is_none() || !matches!(self.mode, Mode::Plain) {
                    self.children(expr, known);
                }
                if let Some((offsets, border)) = safe {
                    (self.visit)(expr, offsets, border);
                }
            }
            _ => self.children(expr, known),
        }
    }
}
