//! Casts, and values as text.

use crate::check::base::shape::Shape;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::ir::{AXES, Expr, ExprKind, Literal, Scalar, Type};
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn cast(&mut self, ty: &ast::Type, operand: &'a ast::Expr, span: Span) -> Checked<Value> {
        let to = self.rules.resolve(ty);
        let value = if to == Ty::STR {
            self.value_or_tuple(operand)?
        } else {
            self.expr_for(operand, &to)?
        };
        let value = if to.is_matrix() {
            self.as_row(value)
        } else {
            value
        };
        let routine = |routine, value: Value| {
            Ok(Value::of(Expr::routine(
                routine,
                vec![value.expr],
                to.ir(),
                span,
            )))
        };
        match (&value.ty, &to) {
            (from, to) if from == to => Ok(value),
            (_, &Ty::STR) => self.text(value).map(Value::of),
            (&Ty::STR, Ty::Scalar(Scalar::I32)) => routine(Routine::ParseInt, value),
            (&Ty::STR, &Ty::DOUBLE) => routine(Routine::ParseDouble, value),
            (&Ty::STR, Ty::Scalar(Scalar::I64)) => routine(Routine::ParseLong, value),
            (&Ty::STR, Ty::Scalar(to)) if to.is_number() => {
                let double = Expr::routine(Routine::ParseDouble, vec![value.expr], Type::F64, span);
                Ok(self.with_element(Value::of(double), *to))
            }
            (Ty::Scalar(Scalar::I32), Ty::Scalar(Scalar::Char)) => {
                routine(Routine::CharFrom, value)
            }
            (Ty::Scalar(from), Ty::Scalar(to)) | (Ty::Matrix(from), Ty::Matrix(to))
                if *from != Scalar::Str && to.is_number() =>
            {
                // The cast is the way to say that truncation is meant, but not of two numbers.
                if !to.is_integer() && self.constant(&value.expr).is_some() {
                    self.warn_of_quotient(&value.expr);
                }
                Ok(self.cast_to(value, *to))
            }
            (Ty::Matrix(from), &Ty::Scalar(to))
                if *from != Scalar::Str
                    && to.is_number()
                    && !value.shape.differs(Shape::known(1, 1)) =>
            {
                let element =
                    self.only_element(value, "a matrix that is cast to a number", span)?;
                Ok(self.cast_to(element, to))
            }
            (from, _) => {
                let help = match (from, to.element()) {
                    (Ty::Matrix(_), Some(element)) if to.is_scalar() && element.is_number() => {
                        Some(format!(
                            "only a 1x1 matrix is one number; cast each element with `({})`",
                            self.rules.name(&Ty::Matrix(element))
                        ))
                    }
                    _ if to.is_numeric() || to == Ty::BOOL => self.conversion_hint(from, &to),
                    _ => None,
                };
                let message = format!(
                    "cannot cast {} to {}",
                    self.rules.a(from),
                    self.rules.a(&to)
                );
                Err(self.error_hinted(span, message, help))
            }
        }
    }

    /// What `print` shows of a value.
    pub fn text(&mut self, value: Value) -> Checked<Expr> {
        let span = value.span;
        let word = |text: &str| Expr::string(text, span);
        let joined = |parts| {
            Ok(Value::of(Expr::new(
                ExprKind::Concat(parts),
                Type::STR,
                span,
            )))
        };
        let text = match value.ty {
            Ty::STR => return Ok(value.expr),
            Ty::List(ref item) if **item == Ty::Image => self.list_text(value),
            Ty::Scalar(_) | Ty::Matrix(_) | Ty::List(_) => {
                let style = Expr::setting(Literal::Style(self.rules.style), span);
                return Ok(Expr::routine(
                    Routine::Text,
                    vec![value.expr, style],
                    Type::STR,
                    span,
                ));
            }
            Ty::Image => self.staged(|this| {
                let image = this.reusable("image", value.expr);
                let [rows, cols] = AXES.map(|axis| this.text(Value::of(image.clone().size(axis))));
                joined(vec![word("image "), rows?, word("x"), cols?])
            }),
            Ty::Tuple(_) => self.staged(|this| {
                let mut parts = Vec::new();
                for part in this.take_apart(value) {
                    parts.push(word(if parts.is_empty() { "(" } else { ", " }));
                    parts.push(this.text(part)?);
                }
                parts.push(word(")"));
                joined(parts)
            }),
            _ => Err(self.error(
                span,
                format!("{} cannot be printed", self.rules.a(&value.ty)),
            )),
        };
        Ok(text?.expr)
    }
}
