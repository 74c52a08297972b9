//! Works out which statements a strip runs once and which for each lane, and whether that is
//! allowed and worth it.

use std::collections::BTreeSet;

use super::guard::Guard;
use super::{Aim, prepare};
use crate::analysis::dependence::{Access, Footprint, Known};
use crate::analysis::effects::all_writes;
use crate::analysis::flow::{breaks, continues};
use crate::ir::{
    BinaryOp, Block, Count, Expr, ExprKind, Stmt, StmtKind, Tree, UnaryOp, VarId, Vars,
};
use crate::opt::loops::kernels::totals::{self, Total};
use crate::opt::loops::kernels::{as_count, hold, is_loop};

/// A loop of no more rounds fills too few vectors of its own.
const SHORT: i64 = 16;

pub enum Step {
    /// Statements for each lane in turn, where the condition, if any, holds.
    Lanes(Option<Expr>, Block),
    /// A statement that is the same for all lanes, with the steps for each of its emptied blocks.
    Once(Stmt, Vec<Vec<Step>>),
}

pub struct Sinker<'a> {
    counters: &'a [VarId],
    aim: Aim,
    guard: &'a Guard<'a>,
    known: &'a Known,
    vars: &'a mut Vars,
    /// The variables that may differ between lanes.
    varying: BTreeSet<VarId>,
    gains: bool,
    loses: bool,
}

impl<'a> Sinker<'a> {
    pub fn plan(
        count: &Count,
        counters: &'a [VarId],
        aim: Aim,
        guard: &'a Guard<'a>,
        known: &'a Known,
        vars: &'a mut Vars,
    ) -> Option<Vec<Step>> {
        let mut varying = all_writes(&count.body[..]);
        varying.extend(counters);
        let mut sinker = Self {
            counters,
            aim,
            guard,
            known,
            vars,
            varying,
            gains: false,
            loses: false,
        };
        let ties = sinker.ties(count);
        if aim == Aim::Terms {
            let (terms, rest) = count.body.split_at(*ties.iter().flatten().min()?);
            let is_plain = !terms.any_stmt(is_loop)
                && !terms.any_expr(|expr| matches!(expr.kind, ExprKind::Call(..)));
            return (is_plain && terms.any_expr(prepare::is_slow)).then(|| {
                [terms, rest]
                    .map(|part| Step::Lanes(None, part.to_vec()))
                    .into()
            });
        }
        // Lanes keep their order only within a run of statements that holds no moved loop.
        let (mut steps, mut runs, mut moved) = (Vec::new(), Vec::new(), 0);
        for stmt in &count.body {
            let is_entered = sinker.stmt(stmt.clone(), None, &mut steps);
            moved += usize::from(is_entered);
            runs.push((!is_entered).then_some(moved));
        }
        let keeps_order = |tie: &Vec<usize>| {
            tie.iter()
                .all(|&at| runs[at].is_some() && runs[at] == runs[tie[0]])
        };
        (sinker.gains && !sinker.loses && ties.iter().all(keeps_order)).then_some(steps)
    }

    /// Sets of the body's statements, in each of which the rounds must stay in order.
    fn ties(&self, count: &Count) -> Vec<Vec<usize>> {
        let body = &count.body;
        let among =
            |test: &dyn Fn(&Stmt) -> bool| (0..body.len()).filter(|&at| test(&body[at])).collect();
        let mut ties: Vec<Vec<usize>> = vec![among(&|stmt| {
            self.guard.may_fail(std::slice::from_ref(stmt))
        })];
        for var in totals::carried(body, self.vars) {
            if !matches!(
                totals::of(var, body, self.vars, self.guard.wraps),
                Some(Total::Sum(_))
            ) {
                ties.push(among(&|stmt| stmt.mentions(var) > 0));
            }
        }
        let footprint = Footprint::of(count, self.known);
        ties.extend(
            footprint
                .dependences()
                .map(|(a, b)| vec![a.statement, b.statement]),
        );
        ties
    }

    fn is_uniform(&self, expr: &Expr) -> bool {
        let varies = |part: &Expr| match part.kind {
            ExprKind::Var(var) => self.varying.contains(&var),
            ExprKind::Block(..) => true,
            _ => false,
        };
        !expr.any_expr(varies) && !self.guard.may_fail(&[Stmt::eval(expr.clone())])
    }

    /// Whether it is a loop that gains from having the lanes inside it.
    fn is_helped(&self, stmt: &Stmt) -> bool {
        let Some(count) = as_count(stmt) else {
            return false;
        };
        let mut inner = Vec::new();
        count
            .body
            .each_stmt(&mut |stmt| inner.extend(as_count(stmt).map(|count| count.var)));
        if inner.is_empty() == (self.aim == Aim::Reuse) {
            return false;
        }
        let footprint = Footprint::of(count, self.known);
        let mut indices = footprint.accesses.iter().filter_map(Access::sums);
        if self.aim == Aim::Reuse {
            return indices.any(|[row, col]| {
                row.mentions(count.var)
                    && footprint.moves_inside(&col)
                    && !row.mentions(self.counters[0])
                    && !col.mentions(self.counters[0])
            });
        }
        let is_vectorised = |&var: &VarId| {
            self.vars[var].ty.is_integer()
                && matches!(
                    totals::of(var, &count.body, self.vars, true),
                    Some(Total::Sum(_) | Total::Extreme(..))
                )
        };
        !totals::carried(&count.body, self.vars)
            .iter()
            .all(is_vectorised)
            || footprint.dependences().next().is_some()
            || indices.any(|[row, col]| row.mentions(count.var) && col.as_constant().is_none())
            || (self.aim == Aim::Vectors
                && self
                    .known
                    .rounds(count)
                    .is_some_and(|rounds| rounds <= SHORT))
    }

    /// Whether a condition only compares indices, as at a border, and so holds in most lanes.
    fn mostly_holds(&self, condition: &Expr, negated: bool) -> bool {
        let is_index = |side: &Expr| {
            self.guard.footprint.integers.sum(side).is_some()
                && !side.any_expr(|part| {
                    part.as_var().is_some_and(|var| {
                        self.varying.contains(&var) && !self.counters.contains(&var)
                    })
                })
        };
        match &condition.kind {
            ExprKind::Unary(UnaryOp::Not, inner) => self.mostly_holds(inner, !negated),
            ExprKind::Binary(BinaryOp::And | BinaryOp::Or, a, b) => {
                self.mostly_holds(a, negated) && self.mostly_holds(b, negated)
            }
            ExprKind::Binary(op, a, b) if op.is_comparison() => {
                *op != if negated { BinaryOp::Ne } else { BinaryOp::Eq }
                    && is_index(a)
                    && is_index(b)
            }
            _ => false,
        }
    }

    fn block(&mut self, block: Block, mask: Option<&Expr>) -> Vec<Step> {
        let mut steps = Vec::new();
        for stmt in block {
            self.stmt(stmt, mask, &mut steps);
        }
        steps
    }

    /// Adds the steps of a statement, and tells whether the lanes went inside it.
    fn stmt(&mut self, mut stmt: Stmt, mask: Option<&Expr>, steps: &mut Vec<Step>) -> bool {
        let (is_helped, span) = (stmt.any_stmt(|inner| self.is_helped(inner)), stmt.span);
        match &mut stmt.kind {
            StmtKind::Let(vars, value)
                if self.is_uniform(value) && !vars.iter().any(|var| self.varying.contains(var)) =>
            {
                let at = steps.len() - usize::from(matches!(steps.last(), Some(Step::Lanes(..))));
                steps.insert(at, Step::Once(stmt, Vec::new()));
                return false;
            }
            StmtKind::Count(count)
                if is_helped
                    && self.is_uniform(&count.start)
                    && self.is_uniform(&count.end)
                    && !breaks(&count.body)
                    && !continues(&count.body) =>
            {
                let stores = self.hold_elements(count, mask, steps);
                self.weigh(count);
                let inside = self.block(std::mem::take(&mut count.body), mask);
                steps.push(Step::Once(stmt, vec![inside]));
                stores
                    .into_iter()
                    .for_each(|store| for_each_lane(store, mask, steps));
            }
            StmtKind::If(condition, yes, no) if is_helped && self.is_uniform(condition) => {
                let branches = [yes, no].map(|branch| self.block(std::mem::take(branch), mask));
                steps.push(Step::Once(stmt, branches.into()));
            }
            StmtKind::If(condition, yes, no)
                if is_helped && no.is_empty() && self.mostly_holds(condition, false) =>
            {
                let both = mask
                    .map(|mask| Expr::binary(BinaryOp::And, mask.clone(), condition.clone(), span));
                steps.extend(self.block(
                    std::mem::take(yes),
                    Some(both.as_ref().unwrap_or(condition)),
                ));
            }
            _ => {
                // Lanes round a loop that they cannot enter would not be vectorised.
                self.loses |= is_helped && self.aim != Aim::Overlap;
                stmt.each_binding(&mut |var| _ = self.varying.insert(var));
                for_each_lane(stmt, mask, steps);
                return false;
            }
        }
        true
    }

    /// Loads ahead of the loop each lane's own elements that it keeps using, and gives their stores.
    fn hold_elements(
        &mut self,
        count: &mut Count,
        mask: Option<&Expr>,
        steps: &mut Vec<Step>,
    ) -> Block {
        let (footprint, span) = (Footprint::of(count, self.known), count.end.span);
        let lane = self.counters[self.counters.len() - 1];
        let is_own = |access: &Access| access.index.iter().flatten().any(|sum| sum.mentions(lane));
        let held = hold::elements(count, &footprint, self.vars, is_own);
        for stand in &held {
            self.varying.insert(stand.var);
            for_each_lane(Stmt::bind(stand.var, stand.element(span)), mask, steps);
        }
        held.iter()
            .filter_map(|stand| stand.store(count, self.vars, span))
            .collect()
    }

    /// Notes what comes of having the lanes inside this loop.
    fn weigh(&mut self, count: &Count) {
        if self.aim != Aim::Reuse && count.body.any_stmt(is_loop) {
            return;
        }
        self.gains = true;
        let lane = self.counters[self.counters.len() - 1];
        // A matrix with a constant column is most often a column vector.
        let are_adjacent = |access: &Access| {
            access
                .sums()
                .is_some_and(|[row, col]| match (row.factor(lane), col.factor(lane)) {
                    (0, -1..=1) => true,
                    (1, 0) => col.as_constant().is_some(),
                    _ => false,
                })
        };
        self.loses |= self.aim == Aim::Vectors
            && !Footprint::of(count, self.known)
                .accesses
                .iter()
                .all(are_adjacent);
    }
}

fn for_each_lane(stmt: Stmt, mask: Option<&Expr>, steps: &mut Vec<Step>) {
    match steps.last_mut() {
        Some(Step::Lanes(known, block)) if known.as_ref() == mask => block.push(stmt),
        _ => steps.push(Step::Lanes(mask.cloned(), vec![stmt])),
    }
}
