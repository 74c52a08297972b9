//! Guesses how much work a loop is, to decide what is worth doing to it.

use super::{as_count, is_loop};
use crate::analysis::dependence::Known;
use crate::analysis::ranges::Ranges;
use crate::ir::{Count, ExprKind, FnId, Node, Stmt, StmtKind, Tree};

/// How often a counting loop with unknown bounds is taken to run, and any other loop.
const COUNTED_ROUNDS: f64 = 256.0;
const OTHER_ROUNDS: f64 = 32.0;
/// What a call or a slow function costs, in simple operations.
const SLOW: f64 = 16.0;
/// With fewer operations, a kernel gains nothing, and threads gain nothing.
const FEWEST_FOR_KERNEL: f64 = 1024.0;
const FEWEST_FOR_THREADS: f64 = 32768.0;
const FEWEST_ROUNDS_TO_SHARE: f64 = 8.0;

pub struct Sizes<'a>(pub FnId, pub &'a Ranges);

impl Sizes<'_> {
    /// At most how often the loop runs, if that is known.
    fn rounds(&self, count: &Count, known: &Known) -> Option<f64> {
        let [start, end] = [&count.start, &count.end].map(|bound| self.1.values(self.0, bound));
        let span = if count.step > 0 {
            end.hi - start.lo
        } else {
            start.hi - end.lo
        };
        let most = span.max(1.0) / count.step.abs() as f64;
        (known.rounds(count).map(|rounds| rounds as f64)).or((span < 1e9).then_some(most))
    }

    fn operations(&self, stmt: &Stmt, known: &Known) -> f64 {
        let rounds = match &stmt.kind {
            StmtKind::Count(count) => self.rounds(count, known).unwrap_or(COUNTED_ROUNDS),
            StmtKind::Loop { .. } => OTHER_ROUNDS,
            _ => 1.0,
        };
        rounds * self.in_children(stmt, known)
    }

    fn in_children(&self, tree: &impl Tree, known: &Known) -> f64 {
        let mut operations = 0.0;
        tree.children(&mut |child| {
            operations += match child {
                Node::Block(block) => block.iter().map(|stmt| self.operations(stmt, known)).sum(),
                Node::Expr(expr) if expr.is_slow() => SLOW + self.in_children(expr, known),
                Node::Expr(expr) => 0.5 + self.in_children(expr, known),
            }
        });
        operations
    }

    pub fn round_cost(&self, stmt: &Stmt, known: &Known) -> usize {
        self.in_children(stmt, known).clamp(1.0, 1e9) as usize
    }

    /// Whether it indexes matrices often enough for a kernel to pay.
    pub fn is_hot(&self, stmt: &Stmt, known: &Known) -> bool {
        let indexes = |only_large: bool| {
            stmt.any_expr(|expr| match &expr.kind {
                ExprKind::Index(matrix, ..) | ExprKind::Slice(matrix, _) => {
                    !only_large || self.1.of(self.0, matrix).large
                }
                _ => false,
            })
        };
        let operations = self.operations(stmt, known);
        (operations >= FEWEST_FOR_KERNEL && indexes(true))
            || (operations >= FEWEST_FOR_THREADS && indexes(false) && !self.is_guess(stmt, known))
    }

    fn is_guess(&self, stmt: &Stmt, known: &Known) -> bool {
        is_loop(stmt) && as_count(stmt).is_none_or(|count| self.rounds(count, known).is_none())
    }

    /// Inside another loop, a single loop of unknown length is more likely to be short than long.
    pub fn pays_for_threads(&self, stmt: &Stmt, known: &Known, is_outermost: bool) -> bool {
        let rounds = as_count(stmt).and_then(|count| self.rounds(count, known));
        let is_hot = self.is_hot(stmt, known);
        let is_long = self.operations(stmt, known) >= FEWEST_FOR_THREADS;
        let indexes = stmt.any_expr(|expr| matches!(expr.kind, ExprKind::Index(..)));
        match rounds {
            Some(rounds) => rounds >= FEWEST_ROUNDS_TO_SHARE && is_long,
            None => (is_long && !indexes) || (is_hot && (is_long || is_outermost)),
        }
    }
}
