//! Powers of numbers, of each element and of matrices.

use crate::check::base::convert::narrow;
use crate::check::base::nodes::is_repeatable;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::ir::{BinaryOp, Expr, Literal, Math, Scalar};
use crate::library::Routine;
use crate::span::Span;

pub const EACH_ELEMENT: &str =
    "`.^` raises each element; `^` multiplies a square matrix by itself an int number of times";

impl Checker<'_> {
    /// A number, or each element, to a power.
    pub fn raised(
        &mut self,
        mut base: Value,
        mut exponent: Value,
        what: &str,
        span: Span,
    ) -> Checked<Value> {
        let holds_ints = |value: &Value| value.ty.element().is_some_and(Scalar::is_integer);
        if self
            .constant_int(&exponent.expr)
            .is_some_and(|exponent| exponent < 0)
            && holds_ints(&base)
        {
            base = self.with_element(base, Scalar::F64);
        }
        if base.ty.is_numeric() && !holds_ints(&base) && holds_ints(&exponent) {
            exponent = self.with_element(exponent, base.expr.element());
        }
        let mut operands = self.unify(vec![base, exponent], what, span)?;
        let squares = matches!(
            operands[1].expr.as_const(),
            Some(Literal::Int(2) | Literal::Float(2.0))
        );
        if !squares {
            return self.map(operands, what, span, |operands| {
                Expr::math(Math::Pow, operands, span)
            });
        }
        // A product is exact where a power may not be, cannot fail, and is cheap.
        self.staged(|this| {
            let mut base = operands.remove(0);
            if base.ty.is_scalar() && !(base.expr.root().is_some() && is_repeatable(&base.expr)) {
                base.expr = this.reusable("base", base.expr);
            }
            this.map(vec![base], what, span, |mut base| {
                Expr::binary(BinaryOp::Mul, base[0].clone(), base.remove(0), span)
            })
        })
    }

    pub fn inverse(&mut self, matrix: Value, what: &str, span: Span) -> Checked<Value> {
        self.require_square(&matrix, what)?;
        let matrix = self.with_element(matrix, Scalar::F64);
        Ok(Value {
            expr: Expr::routine(Routine::Inv, vec![matrix.expr], matrix.ty.ir(), span),
            ..matrix
        })
    }

    pub fn power(&mut self, base: Value, exponent: Value, span: Span) -> Checked<Value> {
        const WHAT: &str = "a matrix that is raised to a power";
        self.require_square(&base, WHAT).inspect_err(|_| {
            if self.rules.masks {
                self.amend(|error| error.with_help(EACH_ELEMENT).with_edit(span, ".^"));
            }
        })?;
        if base.ty == Ty::FLOATS {
            return self.in_doubles([base], |this, [base]| this.power(base, exponent, span));
        }
        let (base, exponent) = match self.constant_int(&exponent.expr) {
            Some(-1) => return self.inverse(base, WHAT, span),
            Some(negative @ ..0) => (
                self.inverse(base, WHAT, span)?,
                Expr::whole(negative.saturating_neg(), Scalar::I64, span),
            ),
            _ => (base, exponent.expr),
        };
        Ok(Value {
            expr: Expr::routine(
                Routine::MatrixPower,
                vec![base.expr, narrow(exponent)],
                base.ty.ir(),
                span,
            ),
            ..base
        })
    }
}
