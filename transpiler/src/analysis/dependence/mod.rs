//! Which elements the rounds of a loop touch, and whether two rounds can touch the same one.
//!
//! An index is a sum of multiples of counters and of integers that the loop does not change. The
//! bounds of inner loops are such sums too, so putting them in place of the counters gives the
//! block of a matrix that one round stays within. Two accesses are independent if those blocks
//! never meet, or move on by more than their width in each round. What depends on numbers that are
//! not yet known comes out as sums, for a pass to test at run time.

mod affine;

use std::collections::{BTreeSet, HashMap};

use super::effects::{all_writes, replaced_whole};
use super::flow::{breaks, continues, returns};
use crate::ir::{BinaryOp, Count, Expr, ExprKind, Extent, Node, Stmt, StmtKind, Tree, VarId};
pub use affine::{Affine, Integers};

/// The least and the greatest value of an index.
pub type Reach = [Affine; 2];

/// What is known of a function's integers.
#[derive(Default)]
pub struct Known {
    pub constants: HashMap<VarId, i64>,
    /// For a loop that runs a part of a range, the half-open bounds of the whole.
    pub wholes: HashMap<VarId, [Expr; 2]>,
}

impl Known {
    /// How often the loop runs, if that is a constant.
    pub fn rounds(&self, count: &Count) -> Option<i64> {
        let integers = self.integers(BTreeSet::new());
        let span = (integers.sum(&count.end)?).exceeds_by(&integers.sum(&count.start)?)?;
        let values = span * count.step.signum() + i64::from(count.inclusive);
        Some((values.max(0) + count.step.abs() - 1) / count.step.abs())
    }

    pub fn integers(&self, varying: BTreeSet<VarId>) -> Integers<'_> {
        Integers {
            constants: &self.constants,
            varying,
            sums: HashMap::new(),
            stepped: None,
        }
    }
}

/// An element of a matrix from outside the loop, which is read or written.
#[derive(Clone)]
pub struct Access {
    /// A variable or a channel of one.
    pub matrix: Expr,
    pub index: [Option<Affine>; 2],
    pub writes: bool,
    /// Every round of the loops round it gets there.
    pub certain: bool,
    /// Which statement of the loop's body it is in.
    pub statement: usize,
}

impl Access {
    pub fn sums(&self) -> Option<[Affine; 2]> {
        Some([self.index[0].clone()?, self.index[1].clone()?])
    }

    /// Whether it matters which of the two comes first, if they are the same element.
    pub fn competes_with(&self, other: &Self) -> bool {
        (self.writes || other.writes) && self.matrix.is_same_plane(&other.matrix)
    }
}

/// All that one loop indexes, its inner loops included.
pub struct Footprint<'a> {
    pub counter: VarId,
    step: i64,
    pub accesses: Vec<Access>,
    pub integers: Integers<'a>,
    /// Each counter with its least and greatest value, outer loops first.
    counters: Vec<(VarId, [Option<Affine>; 2])>,
    assigned: BTreeSet<VarId>,
    statement: usize,
}

impl<'a> Footprint<'a> {
    pub fn of(count: &Count, known: &'a Known) -> Self {
        let mut varying = replaced_whole(&count.body[..]);
        count.body.each_binding(&mut |var| _ = varying.insert(var));
        varying.insert(count.var);
        let mut footprint = Self {
            counter: count.var,
            step: count.step,
            accesses: Vec::new(),
            integers: known.integers(varying),
            counters: Vec::new(),
            assigned: all_writes(&count.body[..]),
            statement: 0,
        };
        let start = match known.wholes.get(&count.var) {
            Some([start, end]) => {
                let last = footprint.integers.sum(end).map(|end| end.shifted(-1));
                footprint.add_counter(count, [footprint.integers.sum(start), last]);
                start
            }
            None => {
                footprint.enter(count);
                &count.start
            }
        };
        let is_aligned = start.as_int().is_some_and(|start| start % count.step == 0);
        footprint.integers.stepped =
            (count.step > 1 && is_aligned).then_some((count.var, count.step));
        let mut certain = true;
        for (at, stmt) in count.body.iter().enumerate() {
            footprint.statement = at;
            footprint.stmt(stmt, &mut certain);
        }
        footprint
    }

    fn enter(&mut self, count: &Count) {
        let excess = if count.inclusive {
            0
        } else {
            -count.step.signum()
        };
        let last = self.integers.sum(&count.end).map(|end| end.shifted(excess));
        let mut reach = [self.integers.sum(&count.start), last];
        if count.step < 0 {
            reach.reverse();
        }
        self.add_counter(count, reach);
    }

    fn add_counter(&mut self, count: &Count, reach: [Option<Affine>; 2]) {
        let counter = Expr::new(
            ExprKind::Var(count.var),
            count.end.ty.clone(),
            count.end.span,
        );
        (self.integers.sums).insert(count.var, Affine::of_term(&counter));
        self.counters.push((count.var, reach));
    }

    fn stmt(&mut self, stmt: &Stmt, certain: &mut bool) {
        match &stmt.kind {
            StmtKind::Assign(place, value) => {
                self.expr(place, true, *certain);
                self.expr(value, false, *certain);
            }
            StmtKind::Count(count) => {
                self.expr(&count.start, false, *certain);
                self.expr(&count.end, false, *certain);
                self.enter(count);
                self.block(&count.body, *certain);
            }
            _ => stmt.children(&mut |child| match child {
                Node::Expr(expr) => self.expr(expr, false, *certain),
                Node::Block(block) => self.block(block, false),
            }),
        }
        if let Some((var, value)) = stmt.as_binding()
            && !self.assigned.contains(&var)
            && let Some(sum) = self.integers.sum(value)
        {
            self.integers.sums.insert(var, sum);
        }
        let alone = std::slice::from_ref(stmt);
        *certain = *certain && !continues(alone) && !breaks(alone) && !returns(alone);
    }

    fn block(&mut self, block: &[Stmt], mut certain: bool) {
        block.iter().for_each(|stmt| self.stmt(stmt, &mut certain));
    }

    fn expr(&mut self, expr: &Expr, writes: bool, certain: bool) {
        let strict = match expr.kind {
            ExprKind::Block(..) => usize::MAX,
            _ => expr.strict_count(),
        };
        let mut at = 0;
        expr.children(&mut |child| {
            match child {
                Node::Expr(operand) => self.expr(operand, false, certain && at < strict),
                Node::Block(block) => self.block(block, certain),
            }
            at += 1;
        });
        for slice in expr.summed_slices().unwrap_or_default() {
            self.slice(slice);
        }
        if let Some((matrix, index)) = self.indexing(expr) {
            self.accesses.push(Access {
                matrix: matrix.clone(),
                index,
                writes,
                certain,
                statement: self.statement,
            });
        }
    }

    /// A slice that is read whole counts as any element of its row, its column or its matrix.
    fn slice(&mut self, slice: &Expr) {
        if let ExprKind::Slice(matrix, extents) = &slice.kind
            && matrix
                .root()
                .is_some_and(|root| !self.integers.varying.contains(&root))
        {
            let index = match &**extents {
                [Extent::One(row), _] => [self.integers.index(row), None],
                [_, Extent::One(col)] => [None, self.integers.index(col)],
                _ => [None, None],
            };
            self.accesses.push(Access {
                matrix: (**matrix).clone(),
                index,
                writes: false,
                certain: false,
                statement: self.statement,
            });
        }
    }

    /// The matrix and the index, if `expr` is one of the accesses.
    pub fn indexing<'e>(&self, expr: &'e Expr) -> Option<(&'e Expr, [Option<Affine>; 2])> {
        let ExprKind::Index(matrix, row, col) = &expr.kind else {
            return None;
        };
        (matrix.is_same_plane(matrix) && !self.integers.varying.contains(&matrix.root()?)).then(
            || {
                (
                    &**matrix,
                    [row, col].map(|index| self.integers.index(index)),
                )
            },
        )
    }

    /// Whether it is the same in every round of this loop and of those inside.
    pub fn is_fixed(&self, sum: &Affine) -> bool {
        !self
            .counters
            .iter()
            .any(|(counter, _)| sum.mentions(*counter))
    }

    /// Whether it changes with the counter of an inner loop.
    pub fn moves_inside(&self, sum: &Affine) -> bool {
        self.counters[1..]
            .iter()
            .any(|(counter, _)| sum.mentions(*counter))
    }

    /// The values that an index takes in one round.
    pub fn reach_in_round(&self, index: &Option<Affine>) -> Option<Reach> {
        let [least, most] = [0, 1].map(|end| extreme(index.as_ref()?, end, &self.counters[1..]));
        Some([least?, most?])
    }

    /// How much an index rises from one round to the next.
    pub fn rate(&self, sum: &Affine) -> i64 {
        let of_term = |term: &Expr| match &term.kind {
            _ if term.mentions(self.counter) == 0 => 0,
            ExprKind::Binary(BinaryOp::Div, _, size) => self.step / size.as_int().unwrap_or(1),
            _ => self.step,
        };
        (sum.terms.iter())
            .map(|(term, factor)| factor * of_term(term))
            .sum()
    }

    /// Whether the two are never the same element, whichever rounds they are in.
    pub fn are_apart(&self, a: &Access, b: &Access) -> bool {
        let is_below = |a: &Access, b: &Access, axis: usize| {
            let most = extreme(a.index[axis].as_ref()?, 1, &self.counters)?;
            let least = extreme(b.index[axis].as_ref()?, 0, &self.counters)?;
            most.exceeds_by(&least).filter(|excess| *excess < 0)
        };
        (0..2).any(|axis| {
            is_below(a, b, axis)
                .or_else(|| is_below(b, a, axis))
                .is_some()
        })
    }

    /// Whether the order of two different rounds may matter to these accesses.
    pub fn ties_rounds(&self, a: &Access, b: &Access) -> bool {
        let keep_pace = |axis: usize| {
            let [a_least, a_most] = self.reach_in_round(&a.index[axis])?;
            let [b_least, b_most] = self.reach_in_round(&b.index[axis])?;
            let (rate, width) = (
                self.rate(&a_least),
                (a_most.exceeds_by(&b_least)?).max(b_most.exceeds_by(&a_least)?),
            );
            (rate != 0 && rate == self.rate(&a_most) && width < rate.abs()).then_some(())
        };
        a.competes_with(b)
            && keep_pace(0).or_else(|| keep_pace(1)).is_none()
            && !self.are_apart(a, b)
    }

    /// The pairs of accesses that keep rounds in order. A write may be paired with itself.
    pub fn dependences(&self) -> impl Iterator<Item = (&Access, &Access)> {
        let writes = self.accesses.iter().filter(|access| access.writes);
        writes
            .flat_map(|write| self.accesses.iter().map(move |other| (write, other)))
            .filter(|(write, other)| self.ties_rounds(write, other))
    }
}

/// The least (`end` 0) or greatest (1) value of a sum as these counters run.
fn extreme(sum: &Affine, end: usize, counters: &[(VarId, [Option<Affine>; 2])]) -> Option<Affine> {
    let mut sum = sum.clone();
    for (counter, reach) in counters.iter().rev() {
        if sum.mentions(*counter) {
            let end = if sum.factor(*counter) > 0 {
                end
            } else {
                1 - end
            };
            sum = sum.with(*counter, reach[end].as_ref()?)?;
        }
    }
    Some(sum)
}
