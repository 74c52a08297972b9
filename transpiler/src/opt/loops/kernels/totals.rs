//! Recognises the scalars that a loop carries, but that bands of its rounds can work out apart.

use std::collections::{BTreeSet, HashMap};

use crate::analysis::effects::outer_writes;
use crate::ir::{BinaryOp, Expr, ExprKind, Math, Scalar, Stmt, StmtKind, Tree, Type, VarId, Vars};
use crate::span::Span;

pub enum Total {
    /// An integer that is only added to.
    Sum(VarId),
    /// `most = max(most, x)`, or the same with `min`.
    Extreme(VarId, Math),
    /// `if (x < best) { best = x; at = i; }`, with the comparison that holds of `x` and `best`.
    Best(VarId, BinaryOp, Vec<VarId>),
}

/// Whether the two are the same but for their places in the source.
pub fn are_alike(a: &Expr, b: &Expr) -> bool {
    let [mut a, mut b] = [a.clone(), b.clone()];
    for expr in [&mut a, &mut b] {
        expr.rewrite_exprs(&mut |part| part.span = Span::default());
    }
    a == b
}

/// The scalars from outside that the body writes.
pub fn carried(body: &[Stmt], vars: &Vars) -> BTreeSet<VarId> {
    let mut carried = outer_writes(body);
    carried.retain(|&var| !vars[var].ty.is_grid());
    carried
}

/// What `var` is to the body, if it is a total. Where overflow may be an error, a sum must be a
/// count, whose parts only grow.
pub fn of(var: VarId, body: &[Stmt], vars: &Vars, wraps: bool) -> Option<Total> {
    let is_var = |expr: &Expr| expr.as_var() == Some(var);
    let only = |is_update: &dyn Fn(&Expr) -> bool| {
        let mut updates = 0;
        body.each_stmt(&mut |stmt| {
            let value = stmt
                .as_store()
                .filter(|(stored, value)| *stored == var && value.mentions(var) == 1);
            updates += usize::from(value.is_some_and(|(_, value)| is_update(value)));
        });
        body.mentions(var) == 2 * updates
    };
    let adds = |mut value: &Expr| loop {
        match &value.kind {
            ExprKind::Binary(BinaryOp::Add, left, one) if !wraps => {
                return is_var(left) && one.as_int() == Some(1);
            }
            ExprKind::Binary(BinaryOp::Add, _, right) if is_var(right) => return true,
            ExprKind::Binary(BinaryOp::Add | BinaryOp::Sub, left, _) if wraps => value = left,
            _ => return is_var(value),
        }
    };
    let is_integer = matches!(vars[var].ty, Type::I32 | Type::I64);
    if is_integer && only(&adds) {
        return Some(Total::Sum(var));
    }
    // Which of two zeros a double's extreme is depends on their order.
    let keeps = |function: Math, value: &Expr| match &value.kind {
        ExprKind::Math(used, args) if *used == function => {
            is_var(&args[0]) || (is_integer && is_var(&args[1]))
        }
        _ => false,
    };
    let extreme = [Math::Min, Math::Max].into_iter().find(|&function| {
        (is_integer || vars[var].ty == Type::F64) && only(&|value| keeps(function, value))
    });
    (extreme.map(|function| Total::Extreme(var, function))).or_else(|| {
        let (mut found, carried) = (None, carried(body, vars));
        body.each_stmt(&mut |stmt| {
            found = found.take().or_else(|| best(stmt, var, body, &carried))
        });
        found
    })
}

/// The search that `stmt` is, if `var` is among its variables and nothing else uses those.
fn best(stmt: &Stmt, var: VarId, body: &[Stmt], carried: &BTreeSet<VarId>) -> Option<Total> {
    let StmtKind::If(condition, yes, no) = &stmt.kind else {
        return None;
    };
    let ExprKind::Binary(op @ (BinaryOp::Lt | BinaryOp::Gt), left, right) = &condition.kind else {
        return None;
    };
    let stores: Vec<_> = yes.iter().map(Stmt::as_store).collect::<Option<_>>()?;
    let kept: Vec<_> = stores.iter().map(|(stored, _)| *stored).collect();
    let mirrored = if *op == BinaryOp::Lt {
        BinaryOp::Gt
    } else {
        BinaryOp::Lt
    };
    let (best, op) = [(left, right, *op), (right, left, mirrored)]
        .into_iter()
        .find_map(|(new, best, op)| {
            let best = best.as_var()?;
            let is_stored = stores
                .iter()
                .any(|(stored, value)| *stored == best && are_alike(value, new));
            (is_stored && outer_writes(&**new).is_empty()).then_some((best, op))
        })?;
    let is_private = |&kept: &VarId| {
        carried.contains(&kept) && body.mentions(kept) == 1 + usize::from(kept == best)
    };
    (no.is_empty() && kept.contains(&var) && kept.iter().all(is_private))
        .then_some(Total::Best(best, op, kept))
}

impl Total {
    pub fn vars(&self) -> &[VarId] {
        match self {
            Self::Sum(var) | Self::Extreme(var, _) => std::slice::from_ref(var),
            Self::Best(.., kept) => kept,
        }
    }

    /// What a band starts the variable from, if that is not its value before the loop.
    pub fn start(&self, read: &Expr) -> Option<Expr> {
        match self {
            _ if !self.vars().contains(&read.as_var()?) => None,
            Self::Sum(_) => Some(Expr::zero(read.element(), read.span)),
            Self::Extreme(_, function) if read.element() == Scalar::F64 => {
                let sign = if *function == Math::Min { 1.0 } else { -1.0 };
                Some(Expr::float(sign * f64::INFINITY, read.span))
            }
            _ => None,
        }
    }

    /// Takes in a band's results, which are in `parts`.
    pub fn merge(&self, parts: &HashMap<VarId, VarId>, vars: &Vars, span: Span) -> Stmt {
        let whole = |var: &VarId| vars.read(*var, span);
        let part = |var: &VarId| vars.read(parts[var], span);
        match self {
            Self::Sum(var) => Stmt::assign(
                whole(var),
                Expr::binary(BinaryOp::Add, whole(var), part(var), span),
            ),
            Self::Extreme(var, function) => Stmt::assign(
                whole(var),
                Expr::math(*function, vec![whole(var), part(var)], span),
            ),
            Self::Best(best, op, kept) => {
                let stores = kept.iter().map(|var| Stmt::assign(whole(var), part(var)));
                let is_better = Expr::binary(*op, part(best), whole(best), span);
                Stmt::new(StmtKind::If(is_better, stores.collect(), Vec::new()), span)
            }
        }
    }
}
