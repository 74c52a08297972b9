//! Decides whether threads can share a loop's rounds, and which elements each round then claims.

use super::totals::{self, Total, are_alike};
use crate::analysis::dependence::{Access, Affine, Footprint, Known};
use crate::analysis::flow::breaks;
use crate::ir::edit::substitute;
use crate::ir::nest::Claim;
use crate::ir::{
    AXES, BinaryOp, Count, Expr, ExprKind, Literal, Scalar, StmtKind, Tree, Type, VarId, Vars,
};
use crate::lower::fold;
use crate::opt::loops::nest::Obstacle;

pub struct Plan {
    claims: Vec<(Expr, Claim)>,
    pub totals: Vec<Total>,
}

impl Plan {
    pub fn take_claim(&mut self, view: VarId) -> Option<Claim> {
        let at = (self.claims.iter()).position(|(matrix, _)| matrix.as_var() == Some(view))?;
        Some(self.claims.remove(at).1)
    }

    pub fn describe(&self, vars: &Vars) -> String {
        let mut text = "parallelised the loop".to_owned();
        for (matrix, claim) in &self.claims {
            let name = vars.name_for(matrix);
            match claim {
                Claim::Bins => text += &format!(", with a copy of `{name}` for each thread"),
                Claim::Along { shared, .. } if !shared.is_empty() => {
                    text +=
                        &format!(", but for any round that writes what others read of `{name}`");
                }
                Claim::Along { .. } => {}
            }
        }
        text
    }
}

pub fn plan(count: &Count, vars: &Vars, known: &Known, wraps: bool) -> Result<Plan, Obstacle> {
    let footprint = Footprint::of(count, known);
    if breaks(&count.body) {
        return Err("it may stop early".into());
    }
    let mut plan = Plan {
        claims: Vec::new(),
        totals: Vec::new(),
    };
    for var in totals::carried(&count.body, vars) {
        if !plan.totals.iter().any(|total| total.vars().contains(&var)) {
            let total = totals::of(var, &count.body, vars, wraps);
            let name = &vars[var].name;
            plan.totals
                .push(total.ok_or(format!("`{name}` is carried from one round to the next"))?);
        }
    }
    for write in footprint.accesses.iter().filter(|access| access.writes) {
        let matrix = &write.matrix;
        if plan
            .claims
            .iter()
            .any(|(claimed, _)| claimed.is_same_plane(matrix))
        {
            continue;
        }
        let uses: Vec<_> = (footprint.accesses.iter())
            .filter(|other| other.competes_with(write))
            .collect();
        let claim = ((0..2).find_map(|axis| along(axis, &uses, &footprint, count, wraps)))
            .or_else(|| is_only_counted(matrix, uses.len(), count, wraps).then_some(Claim::Bins));
        let name = vars.name_for(matrix);
        let claim =
            claim.ok_or_else(|| match uses.iter().all(|access| access.sums().is_some()) {
                true => format!("one round may use an element of `{name}` that another writes"),
                false => format!("it writes `{name}`, and indexes it at computed positions"),
            })?;
        plan.claims.push((matrix.clone(), claim));
    }
    let is_plain = |bound: &Expr| footprint.integers.sum(bound).is_some();
    if count.step < 0 {
        Err("it counts down".into())
    } else if !matches!(count.end.ty, Type::I32 | Type::I64)
        || !is_plain(&count.start)
        || !is_plain(&count.end)
    {
        Err("its bounds are not plain arithmetic".into())
    } else if plan.claims.is_empty() && plan.totals.is_empty() {
        Err("it has no result".into())
    } else {
        Ok(plan)
    }
}

/// The claim, if each round writes rows (`axis` 0) or columns of its own, and reads only those and
/// some that are the same for all rounds.
fn along(
    axis: usize,
    uses: &[&Access],
    footprint: &Footprint,
    count: &Count,
    wraps: bool,
) -> Option<Claim> {
    let reach = |access: &Access| footprint.reach_in_round(&access.index[axis]);
    let mut first: Option<Affine> = None;
    for write in uses.iter().filter(|access| access.writes) {
        let [least, _] = reach(write)?;
        if first
            .as_ref()
            .map_or(Some(1), |first| first.exceeds_by(&least))?
            > 0
        {
            first = Some(least);
        }
    }
    let first = first?;
    let each = Some(footprint.rate(&first)).filter(|each| (1..1 << 30).contains(each))?;
    let span = count.start.span;
    // These are evaluated even if the loop would not have.
    let is_safe = |sum: &Affine| wraps || sum.is_simple();
    let mut shared = Vec::new();
    for access in uses {
        let [least, most] = reach(access)?;
        let is_own = |end: &Affine| {
            end.exceeds_by(&first)
                .is_some_and(|at| (0..each).contains(&at))
        };
        if is_own(&least) && is_own(&most) {
            continue;
        }
        let is_common = |end: &Affine| footprint.is_fixed(end) && is_safe(end);
        if access.writes || !is_common(&least) || !is_common(&most) {
            return None;
        }
        // If every round writes what all read, none could run beside another.
        let owned = |round: &Expr| first.with(count.var, &footprint.integers.sum(round)?);
        let is_from_first = owned(&count.start).and_then(|own| own.exceeds_by(&least)) >= Some(0);
        let is_to_last = owned(&count.end).and_then(|own| most.exceeds_by(&own)) >= Some(-1);
        if is_from_first && is_to_last {
            return None;
        }
        let ty = least.ty().max(most.ty());
        let range = [least, most.shifted(1)].map(|end| end.to_expr(ty, span));
        if !shared.contains(&range) {
            shared.push(range);
        }
    }
    let start = footprint.integers.sum(&count.start)?;
    let first = match first.with(count.var, &start) {
        Some(first) => is_safe(&first).then(|| first.to_expr(first.ty(), span))?,
        None => {
            let mut first = first.to_expr(first.ty(), span);
            substitute(&mut first, count.var, &count.start);
            fold::everything(&mut first, &Default::default());
            (wraps || first.as_int().is_some()).then_some(first)?
        }
    };
    Some(Claim::Along {
        axis: AXES[axis],
        first,
        each,
        shared,
    })
}

/// Whether all of the matrix's accesses are in `m[a, b] += x`, of a sort that is exact in any order.
fn is_only_counted(matrix: &Expr, accesses: usize, count: &Count, wraps: bool) -> bool {
    let mut additions = 0;
    count.body.each_stmt(&mut |stmt| {
        if let StmtKind::Assign(place, value) = &stmt.kind
            && let ExprKind::Index(indexed, ..) = &place.kind
            && let ExprKind::Binary(BinaryOp::Add, old, amount) = &value.kind
        {
            let is_exact = match place.element() {
                Scalar::I32 | Scalar::I64 => wraps,
                Scalar::F64 => amount.as_const() == Some(&Literal::Float(1.0)),
                _ => false,
            };
            let is_steady = crate::analysis::effects::outer_writes(place).is_empty();
            additions += usize::from(
                indexed.is_same_plane(matrix) && is_exact && is_steady && are_alike(place, old),
            );
        }
    });
    accesses == 2 * additions
}
