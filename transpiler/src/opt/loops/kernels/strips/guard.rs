//! The test that every index of a strip is inside its matrix, after which their order is free.

use std::collections::BTreeSet;

use crate::analysis::dependence::{Affine, Footprint, Reach};
use crate::analysis::effects::Effects;
use crate::ir::{Expr, ExprKind, Scalar, Stmt, Tree, Type, VarId};
use crate::library::Routine;
use crate::span::Span;

pub struct Guard<'a> {
    pub footprint: &'a Footprint<'a>,
    pub effects: &'a Effects,
    pub views: &'a BTreeSet<VarId>,
    pub wraps: bool,
}

impl Guard<'_> {
    /// The rows and columns that an access reaches in one round, if the guard can test them.
    fn block(&self, matrix: &Expr, index: &[Option<Affine>; 2]) -> Option<[Reach; 2]> {
        let [rows, cols] = index
            .each_ref()
            .map(|index| self.footprint.reach_in_round(index));
        let block = [rows?, cols?];
        let is_safe = |(term, _): &(Expr, i64)| self.wraps || matches!(term.kind, ExprKind::Var(_));
        let is_testable = |end: &Affine| {
            end.terms.iter().all(is_safe)
                && end
                    .with(self.footprint.counter, &Affine::default())
                    .is_some()
        };
        (self.views.contains(&matrix.as_var()?) && block.iter().flatten().all(is_testable))
            .then_some(block)
    }

    /// Whether the statements may fail or never end, even though the guard holds.
    pub fn may_fail(&self, block: &[Stmt]) -> bool {
        let mut rest = block.to_vec();
        rest.rewrite_exprs(&mut |expr| {
            let indexing = self.footprint.indexing(expr);
            if indexing.is_some_and(|(matrix, index)| self.block(matrix, &index).is_some()) {
                // As an index, this is as unknown as the element was.
                let unknown =
                    ExprKind::Block(Vec::new(), Box::new(Expr::zero(expr.element(), expr.span)));
                expr.kind = unknown;
            }
        });
        let effect = self.effects.of(&rest[..]);
        effect.fails || effect.hangs
    }

    /// That each matrix covers what the rounds between these half-open bounds index.
    pub fn conditions(&self, [from, to]: &[Expr; 2], span: Span) -> Vec<Expr> {
        let counter = self.footprint.counter;
        let rounds = [Affine::of_term(from), Affine::of_term(to).shifted(-1)];
        let mut blocks: Vec<(&Expr, [Reach; 2])> = Vec::new();
        for access in &self.footprint.accesses {
            let Some(mut block) = self.block(&access.matrix, &access.index) else {
                continue;
            };
            for (end, sum) in block
                .iter_mut()
                .flat_map(|reach| reach.iter_mut().enumerate())
            {
                let round = &rounds[if sum.factor(counter) > 0 {
                    end
                } else {
                    1 - end
                }];
                let own =
                    Affine::of_term(&Expr::new(ExprKind::Var(counter), from.ty.clone(), span));
                let factor = sum.factor(counter);
                *sum = sum.clone().plus(-factor, &own).plus(factor, round);
            }
            let mut same = blocks
                .iter_mut()
                .filter(|(matrix, _)| matrix.is_same_plane(&access.matrix));
            if !same.any(|(_, known)| join(known, &block).is_some()) {
                blocks.push((&access.matrix, block));
            }
        }
        let covers = |(matrix, block): (&Expr, [Reach; 2])| {
            let bounds = block.into_iter().flat_map(|[least, most]| {
                // Arithmetic that wraps could bring a far end back inside the matrix.
                let is_small = |end: &Affine| {
                    end.ty() == Scalar::I32
                        && end.terms.len() <= 1 + usize::from(self.wraps)
                        && end.terms.iter().all(|(_, factor)| *factor == 1)
                };
                let ty = if is_small(&least) && is_small(&most) {
                    Scalar::I32
                } else {
                    Scalar::I64
                };
                [least, most.shifted(1)].map(|end| end.to_expr(ty, span))
            });
            let args = std::iter::once(matrix.clone()).chain(bounds).collect();
            Expr::routine(Routine::Covers, args, Type::BOOL, span)
        };
        blocks.into_iter().map(covers).collect()
    }
}

/// Widens `known` to take in `block`, if their ends are constant distances apart.
fn join(known: &mut [Reach; 2], block: &[Reach; 2]) -> Option<()> {
    let mut joined = known.clone();
    for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let excess = block[axis][end].exceeds_by(&known[axis][end])?;
        if (excess > 0) == (end == 1) {
            joined[axis][end] = block[axis][end].clone();
        }
    }
    *known = joined;
    Some(())
}
