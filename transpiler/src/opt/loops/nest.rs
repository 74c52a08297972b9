//! Two counting loops, one inside the other, as the passes on hand-written loops see them.

use std::collections::HashMap;

use crate::analysis::effects::{Effects, all_writes, free_vars, outer_writes, replaced_whole};
use crate::analysis::flow::{breaks, returns};
use crate::ir::edit::substitute;
use crate::ir::{
    BinaryOp, Block, Count, Expr, ExprKind, Scalar, Stmt, StmtKind, Tree, Type, VarId, Vars,
};

/// Why a nest stays as it was written.
pub type Obstacle = String;

/// A working copy of a nest whose body is pure but for its writes, and runs to its end.
pub struct Nest {
    /// The variables and half-open bounds of the outer loop, then of the inner one.
    pub loops: [(VarId, Expr, Expr); 2],
    /// Scalars bound between the two loops, which cannot fail.
    pub prologue: Block,
    pub body: Block,
    /// Integer variables that are another plus a constant.
    aliases: HashMap<VarId, (VarId, i64)>,
}

/// The inner loop of a nest, if `count` is the outer one.
fn inner(count: &Count) -> Option<&Count> {
    match &count.body.last()?.kind {
        StmtKind::Count(inner) => Some(inner),
        _ => None,
    }
}

pub fn is_nest(stmt: &Stmt) -> bool {
    matches!(&stmt.kind, StmtKind::Count(count) if inner(count).is_some())
}

impl Nest {
    pub fn of(stmt: &Stmt, vars: &Vars, effects: &Effects) -> Result<Self, Obstacle> {
        let StmtKind::Count(outer) = &stmt.kind else {
            return Err("it is not a counting loop".into());
        };
        let inner = inner(outer).ok_or("it is not a nest of two loops")?;
        let prologue = &outer.body[..outer.body.len() - 1];
        let written = outer_writes(&outer.body[..]);
        let replaced = replaced_whole(&outer.body[..]);
        // The size of a matrix stays as it is while only its elements are written.
        let is_fixed = |var: VarId| {
            !replaced.contains(&var) && (!written.contains(&var) || vars[var].ty.is_grid())
        };
        let binds_scalar = |stmt: &Stmt| {
            stmt.as_binding().is_some_and(|(var, value)| {
                !value.ty.is_heap()
                    && is_total_inside(outer, value, effects)
                    && !inner.body.writes(var)
                    && free_vars(value).into_iter().all(is_fixed)
            })
        };
        let mut per_row = vec![outer.var];
        prologue.each_binding(&mut |var| per_row.push(var));
        let is_invariant = |bound: &Expr| {
            is_plain_bound(bound)
                && free_vars(bound)
                    .into_iter()
                    .all(|var| is_fixed(var) && !per_row.contains(&var))
        };
        if effects.of(stmt).io {
            return Err("it prints or touches a file".into());
        } else if breaks(&inner.body) || returns(&inner.body) {
            return Err("it may stop early".into());
        } else if outer.step != 1 || inner.step != 1 {
            return Err("it does not count up by one".into());
        } else if !prologue.iter().all(binds_scalar) {
            return Err("the outer loop does more than run the inner one".into());
        } else if ![&outer.start, &outer.end, &inner.start, &inner.end]
            .into_iter()
            .all(is_invariant)
        {
            return Err("its bounds are not fixed sums of sizes".into());
        }
        let loops = [&**outer, inner].map(|count| {
            (
                count.var,
                count.start.clone(),
                shifted(&count.end, count.inclusive.into()),
            )
        });
        let mut nest = Self {
            loops,
            prologue: prologue.to_vec(),
            body: inner.body.clone(),
            aliases: HashMap::new(),
        };
        let assigned = all_writes(&outer.body[..]);
        outer.body.each_stmt(&mut |stmt| {
            if let Some((var, value)) = stmt.as_binding().filter(|(var, _)| !assigned.contains(var))
                && let Some(alias) = nest
                    .offset(value)
                    .filter(|(base, _)| !assigned.contains(base))
            {
                nest.aliases.insert(var, alias);
            }
        });
        Ok(nest)
    }

    /// An index as a variable plus a constant.
    pub fn offset(&self, index: &Expr) -> Option<(VarId, i64)> {
        let plus = |base: &Expr, amount: i64| {
            self.offset(base)
                .map(|(var, offset)| (var, offset + amount))
                .filter(|(_, offset)| offset.abs() < 1 << 15)
        };
        let small = |amount: &Expr| {
            amount
                .as_int()
                .filter(|amount| amount.unsigned_abs() < 1 << 15)
        };
        match &index.kind {
            _ if !matches!(index.ty, Type::I32 | Type::I64) => None,
            ExprKind::Var(var) => Some(self.aliases.get(var).copied().unwrap_or((*var, 0))),
            ExprKind::Cast(narrower) if narrower.ty == Type::Scalar(Scalar::I32) => {
                self.offset(narrower)
            }
            ExprKind::Binary(BinaryOp::Add, left, right) => small(right)
                .and_then(|amount| plus(left, amount))
                .or_else(|| plus(right, small(left)?)),
            ExprKind::Binary(BinaryOp::Sub, left, right) => plus(left, -small(right)?),
            _ => None,
        }
    }

    /// The matrix of an `Index`, and how far it is from the element at the loops' variables.
    pub fn access<'a>(&self, expr: &'a Expr) -> Option<(&'a Expr, [i64; 2])> {
        let ExprKind::Index(_, row, col) = &expr.kind else {
            return None;
        };
        let ((row, down), (col, right)) = (self.offset(row)?, self.offset(col)?);
        ([row, col] == [self.loops[0].0, self.loops[1].0])
            .then_some((indexed_plane(expr)?, [down, right]))
    }

    /// Makes the outer loop the one over rows, if it is not, and tells whether that took a swap.
    pub fn put_rows_first(&mut self) -> bool {
        if self.body.any_expr(|expr| self.access(expr).is_some()) {
            return false;
        }
        self.loops.reverse();
        if !self.body.any_expr(|expr| self.access(expr).is_some()) {
            self.loops.reverse();
            return false;
        }
        self.body.splice(0..0, std::mem::take(&mut self.prologue));
        true
    }
}

/// The variable or colour channel of an `Index`, unless it holds strings.
pub fn indexed_plane(expr: &Expr) -> Option<&Expr> {
    let ExprKind::Index(matrix, ..) = &expr.kind else {
        return None;
    };
    (matrix.is_same_plane(matrix) && !matrix.is_alpha() && matrix.element() != Scalar::Str)
        .then_some(matrix)
}

/// Whether `value` cannot fail in the body of `count`, whose end is a safe divisor there if it
/// counts up from zero.
fn is_total_inside(count: &Count, value: &Expr, effects: &Effects) -> bool {
    let is_positive = !count.inclusive && count.start.as_int().is_some_and(|start| start >= 0);
    let mut value = value.clone();
    if let Some(end) = count.end.as_var().filter(|_| is_positive) {
        substitute(
            &mut value,
            end,
            &Expr::whole(1, count.end.element(), count.end.span),
        );
    }
    effects.is_total(&value)
}

/// Arithmetic on variables and sizes, which may be evaluated early or not at all.
fn is_plain_bound(bound: &Expr) -> bool {
    !bound.any_expr(|part| match &part.kind {
        ExprKind::Const(_)
        | ExprKind::Var(_)
        | ExprKind::Size(..)
        | ExprKind::Cast(_)
        | ExprKind::Unary(..) => false,
        ExprKind::Binary(BinaryOp::Div | BinaryOp::Rem, _, divisor) => {
            !crate::analysis::effects::is_safe_divisor(divisor)
        }
        ExprKind::Binary(..) => false,
        _ => true,
    })
}

/// `bound + amount`, folded into any constant that `bound` is or ends in.
pub fn shifted(bound: &Expr, amount: i64) -> Expr {
    let (ty, span) = (bound.element(), bound.span);
    let small = |constant: &Expr| {
        constant
            .as_int()
            .filter(|value| value.unsigned_abs() < 1 << 30 && ty != Scalar::U32)
    };
    if let Some(value) = small(bound) {
        return Expr::whole(value + amount, ty, span);
    }
    let folded = match &bound.kind {
        ExprKind::Binary(BinaryOp::Add, base, constant) => {
            small(constant).map(|value| (&**base, amount + value))
        }
        ExprKind::Binary(BinaryOp::Sub, base, constant) => {
            small(constant).map(|value| (&**base, amount - value))
        }
        _ => None,
    };
    let (base, offset) = folded.unwrap_or((bound, amount));
    let op = if offset < 0 {
        BinaryOp::Sub
    } else {
        BinaryOp::Add
    };
    if offset == 0 {
        base.clone()
    } else {
        Expr::binary(op, base.clone(), Expr::whole(offset.abs(), ty, span), span)
    }
}
