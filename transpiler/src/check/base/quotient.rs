//! The warning for a division of ints whose result is then used as doubles.

use super::Checker;
use super::constant::matrix_literal;
use crate::ir::{BinaryOp, Expr, ExprKind, VarId};
use crate::library::Routine;
use crate::span::Span;

impl Checker<'_> {
    /// Warns if `ints`, which are about to be widened, have lost their fractions in a division.
    pub fn warn_of_quotient(&mut self, ints: &Expr) {
        if let Some(span) = self.quotient_in(ints).filter(|_| self.rules.masks) {
            self.warn(
                span,
                "this integer division drops the fraction, and its result is then used as doubles",
                "divide doubles, as in `1.0 / 2` or `(double matrix) m / 4`; \
                 to keep the truncation, cast the result yourself",
            );
        }
    }

    /// A matrix carries a division to where it is used. Who keeps a computed quotient in an int
    /// means it to be whole.
    pub fn note_quotient(&mut self, var: VarId, value: &Expr) {
        let holds_ints = value
            .ty
            .element()
            .is_some_and(|element| element.is_integer());
        match (holds_ints && value.ty.is_grid()).then(|| self.quotient_in(value)) {
            Some(Some(span)) => self.frame.quotients.insert(var, span),
            _ => self.frame.quotients.remove(&var),
        };
    }

    /// The division that may have truncated these ints, if only sums and products came after it.
    pub fn quotient_in(&self, ints: &Expr) -> Option<Span> {
        let among = |parts: Vec<&Expr>| parts.into_iter().find_map(|part| self.quotient_in(part));
        match &ints.kind {
            _ if !ints.ty.element()?.is_integer() || self.divides_exactly(ints) => None,
            ExprKind::Binary(BinaryOp::Div, ..) => Some(ints.span),
            ExprKind::Var(var) => self.frame.quotients.get(var).copied(),
            ExprKind::Block(_, whole) | ExprKind::Slice(whole, _) => self.quotient_in(whole),
            ExprKind::Routine(Routine::Broadcast, args) => self.quotient_in(&args[0]),
            ExprKind::Map(map) if !is_arithmetic(&map.body) => None,
            ExprKind::Map(_)
            | ExprKind::Matrix { .. }
            | ExprKind::Routine(
                Routine::Transpose | Routine::Product | Routine::Hcat | Routine::Vcat,
                _,
            ) => among(crate::ir::Tree::operands(ints)),
            _ if is_arithmetic(ints) => among(crate::ir::Tree::operands(ints)),
            _ => None,
        }
    }

    /// Whether it divides constants, and leaves no remainder.
    fn divides_exactly(&self, expr: &Expr) -> bool {
        let divides = |step: &Expr| matches!(step.kind, ExprKind::Binary(BinaryOp::Div, ..));
        if !divides(expr.as_iteration().map_or(expr, |(_, body)| body)) {
            return false;
        }
        let mut remainder = expr.clone();
        let step = match &mut remainder.kind {
            ExprKind::Map(map) => &mut map.body.kind,
            scalar => scalar,
        };
        if let ExprKind::Binary(op, ..) = step {
            *op = BinaryOp::Rem;
        }
        self.constant(&remainder).is_some_and(|left| {
            let left = matrix_literal(&left).map_or(std::slice::from_ref(&left), |(_, all)| all);
            left.iter().all(|left| left.as_int() == Some(0))
        })
    }
}

fn is_arithmetic(step: &Expr) -> bool {
    use BinaryOp::{Add, Div, Mul, Sub};
    matches!(
        step.kind,
        ExprKind::Binary(Add | Sub | Mul | Div, ..) | ExprKind::Unary(..)
    )
}
