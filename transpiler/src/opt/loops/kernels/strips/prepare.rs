//! Brings a copy of a loop into the form in which it can be moved inward.

use std::collections::BTreeSet;

use super::Aim;
use crate::analysis::dependence::{Footprint, Known};
use crate::analysis::flow::{breaks, continues};
use crate::ir::edit::{duplicate, hoist, rewrite_body, substitute};
use crate::ir::{BinaryOp, Block, Count, Expr, ExprKind, StmtKind, Tree, Type, UnaryOp, Vars};
use crate::lower::fold;
use crate::opt::loops::kernels::lines::MOST_UNROLLED;
use crate::opt::loops::kernels::{as_count, totals};

/// In expressions.
const LARGEST_UNROLLED: usize = 400;

pub fn run(count: &mut Count, known: &Known, vars: &mut Vars, aim: Aim, tiled: bool) {
    rewrite_body(&mut count.body, &mut |block| {
        for mut stmt in std::mem::take(block) {
            if let StmtKind::Count(inner) = &mut stmt.kind {
                replace_continue(&mut inner.body);
            }
            match as_count(&stmt).and_then(|inner| unrolled(inner, known, vars)) {
                Some(rounds) => block.extend(rounds),
                None => block.push(stmt),
            }
        }
    });
    replace_continue(&mut count.body);
    spell_out_indices(count, known, vars, tiled);
    if aim == Aim::Terms {
        name_terms(&mut count.body, vars);
    }
}

pub fn is_slow(expr: &Expr) -> bool {
    match expr.kind {
        ExprKind::Math(function, _) => function.is_slow(),
        ExprKind::Binary(BinaryOp::Div, ..) => expr.ty == Type::F64,
        _ => false,
    }
}

/// `if (c) { continue; } rest` as `if (!c) { rest }`.
fn replace_continue(body: &mut Block) {
    for at in (0..body.len()).rev() {
        let (head, span) = (at + 1, body[at].span);
        let is_skip = matches!(&body[at].kind, StmtKind::If(_, yes, no)
            if no.is_empty() && matches!(&yes[..], [only] if only.kind == StmtKind::Continue));
        if is_skip && head < body.len() {
            let rest = body.split_off(head);
            let mut condition = Expr::unary(UnaryOp::Not, body[at].operands_mut()[0].take(), span);
            fold::literals(&mut condition);
            body[at].kind = StmtKind::If(condition, rest, Vec::new());
        }
    }
}

/// The rounds of a very short loop, in which each index then has a line of its own.
fn unrolled(count: &Count, known: &Known, vars: &mut Vars) -> Option<Block> {
    let rounds = known
        .rounds(count)
        .filter(|rounds| (1..=MOST_UNROLLED).contains(rounds))?;
    let start = known
        .integers(BTreeSet::new())
        .sum(&count.start)?
        .as_constant()?;
    let is_small = count.body.weight() * rounds as usize <= LARGEST_UNROLLED;
    let round = |round: i64| {
        let mut body = duplicate(&count.body, vars);
        let value = Expr::whole(
            start + round * count.step,
            count.end.element(),
            count.end.span,
        );
        substitute(&mut body[..], count.var, &value);
        fold::literals(&mut body[..]);
        body
    };
    (is_small && !breaks(&count.body) && !continues(&count.body))
        .then(|| (0..rounds).flat_map(round).collect())
}

/// Puts sums of the strip's counters where they are used, so that none has to be kept for each lane.
fn spell_out_indices(count: &mut Count, known: &Known, vars: &Vars, tiled: bool) {
    let inner = count.body.first().and_then(as_count).filter(|_| tiled);
    let counters = [count.var, inner.map_or(count.var, |inner| inner.var)];
    let mut sums = Footprint::of(count, known).integers.sums;
    sums.retain(|_, sum| counters.iter().any(|&counter| sum.mentions(counter)));
    counters.iter().for_each(|counter| _ = sums.remove(counter));
    rewrite_body(&mut count.body, &mut |block| {
        block.retain(|stmt| {
            stmt.as_binding()
                .is_none_or(|(var, _)| !sums.contains_key(&var))
        });
    });
    count.body.rewrite_exprs(&mut |expr| {
        if let Some((var, sum)) = expr.as_var().and_then(|var| sums.get_key_value(&var)) {
            let ty = vars.read(*var, expr.span).element();
            *expr = sum.to_expr(ty.max(sum.ty()), expr.span).cast(ty);
        }
    });
}

/// `total += slow` as `term = slow; total += term`.
fn name_terms(body: &mut Block, vars: &mut Vars) {
    let carried = totals::carried(body, vars);
    for mut stmt in std::mem::take(body) {
        if let StmtKind::Assign(place, value) = &mut stmt.kind
            && let ExprKind::Binary(BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul, total, term) =
                &mut value.kind
            && place
                .as_var()
                .is_some_and(|var| carried.contains(&var) && total.as_var() == Some(var))
            && term.any_expr(is_slow)
            && carried.iter().all(|&var| term.mentions(var) == 0)
        {
            let var = hoist(term, vars, body);
            vars[var].name = "term".to_owned();
        }
        body.push(stmt);
    }
}
