//! Operators on scalars, and those that apply to each element.

use crate::check::base::nodes::array;
use crate::check::base::rules::Channels;
use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::ir::{self, Expr, ExprKind, Literal, Math, Scalar, Type};
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast::{self, BinaryOp as Op, UnaryOp};

/// What messages call an operator, since languages spell it differently.
pub fn describe(op: Op) -> &'static str {
    match op {
        Op::Add => "`+`",
        Op::Sub => "`-`",
        Op::Mul | Op::ElementMul => "multiplication",
        Op::Div | Op::ElementDiv => "division",
        Op::Rem => "`%`",
        Op::Pow => "`^`",
        Op::Eq => "`==`",
        Op::Ne => "`!=`",
        Op::Lt => "`<`",
        Op::Le => "`<=`",
        Op::Gt => "`>`",
        Op::Ge => "`>=`",
        Op::And => "logical and",
        Op::Or => "logical or",
        Op::BitAnd => "`&`",
        Op::BitOr => "`|`",
        Op::Filter => "filtering",
        Op::Apply => "`@`",
    }
}

fn ir_op(op: Op) -> Option<ir::BinaryOp> {
    use ir::BinaryOp as Ir;
    Some(match op {
        Op::Add => Ir::Add,
        Op::Sub => Ir::Sub,
        Op::Mul | Op::ElementMul => Ir::Mul,
        Op::Div | Op::ElementDiv => Ir::Div,
        Op::Rem => Ir::Rem,
        Op::Eq => Ir::Eq,
        Op::Ne => Ir::Ne,
        Op::Lt => Ir::Lt,
        Op::Le => Ir::Le,
        Op::Gt => Ir::Gt,
        Op::Ge => Ir::Ge,
        Op::And => Ir::And,
        Op::Or => Ir::Or,
        Op::BitAnd => Ir::BitAnd,
        Op::BitOr => Ir::BitOr,
        Op::Pow | Op::Filter | Op::Apply => return None,
    })
}

pub fn gives_bool(op: Op) -> bool {
    ir_op(op).is_some_and(ir::BinaryOp::is_comparison) || matches!(op, Op::And | Op::Or)
}

fn negated(operand: Expr, span: Span) -> Expr {
    let least = operand.element().bounds().map(|(least, _)| least);
    match operand.as_const() {
        Some(&Literal::Float(value)) => Expr::real(-value, operand.element(), span),
        Some(&Literal::Int(value)) if Some(value) != least => {
            Expr::whole(-value, operand.element(), span)
        }
        _ => Expr::unary(ir::UnaryOp::Neg, operand, span),
    }
}

impl<'a> Checker<'a> {
    pub fn unary(&mut self, op: UnaryOp, operand: &'a ast::Expr, span: Span) -> Checked<Value> {
        let value = match self.expr(operand) {
            Err(Reported) if op == UnaryOp::Not && !self.rules.masks => {
                return Ok(Value::of(Expr::bool(false, span)));
            }
            value => value?,
        };
        if op == UnaryOp::Transpose
            && value.ty == Ty::Image
            && self.rules.channels == Channels::Letters
        {
            return self.by_colour(vec![value], span, |colour| {
                Expr::routine(Routine::Transpose, colour, Ty::DOUBLES.ir(), span)
            });
        }
        let element = value.ty.element();
        let (name, fits) = match op {
            UnaryOp::Neg => (
                "negation",
                value.ty.is_numeric() && element != Some(Scalar::U32),
            ),
            UnaryOp::Not => ("logical not", element == Some(Scalar::Bool)),
            UnaryOp::BitNot => ("`~`", value.expr.ty.is_integer()),
            UnaryOp::Transpose => (
                "transposition",
                matches!(value.ty, Ty::Matrix(_) | Ty::Functions(_)),
            ),
        };
        if !fits {
            let help = self
                .conversion_hint(&value.ty, &Ty::BOOL)
                .filter(|_| op == UnaryOp::Not);
            return Err(self.error_hinted(
                span.to(value.span),
                format!("{name} does not apply to {}", self.rules.a(&value.ty)),
                help,
            ));
        }
        if op == UnaryOp::Transpose {
            let expr = Expr::routine(Routine::Transpose, vec![value.expr], value.ty.ir(), span);
            return Ok(Value {
                expr,
                shape: value.shape.transposed(),
                ..value
            });
        }
        let expr = self
            .frame
            .vars
            .per_element(vec![value.expr], span, |operands| {
                match (op, array(operands)) {
                    (UnaryOp::Neg, [operand]) => negated(operand, span),
                    (_, [operand]) => Expr::unary(ir::UnaryOp::Not, operand, span),
                }
            });
        Ok(Value { expr, ..value })
    }

    pub fn binary(
        &mut self,
        op: Op,
        left: &'a ast::Expr,
        right: &'a ast::Expr,
        span: Span,
    ) -> Checked<Value> {
        let is_null = |side: &ast::Expr| side.kind == ast::ExprKind::Null;
        match op {
            Op::Apply => {
                return self
                    .expr(right)
                    .and_then(|subject| self.apply(left, subject, span));
            }
            Op::Eq | Op::Ne if is_null(left) || is_null(right) => {
                return self.null_test(
                    if is_null(left) { right } else { left },
                    op == Op::Eq,
                    span,
                );
            }
            Op::Filter if self.function_named(right).is_some() => {
                return self.apply_kernel(left, right, span);
            }
            _ => {}
        }
        match (self.expr(left), self.expr(right)) {
            (Ok(left), Ok(right)) => self.operate(op, left, right, span),
            // This round's IR is discarded, but the type may be what inference is waiting for.
            _ if gives_bool(op) && !self.rules.masks => Ok(Value::of(Expr::bool(false, span))),
            _ => Err(Reported),
        }
    }

    pub fn operate(&mut self, op: Op, left: Value, right: Value, span: Span) -> Checked<Value> {
        match (&left.ty, &right.ty) {
            (&Ty::STR, &Ty::STR) if op == Op::Add => {
                let pieces = |text: Expr| {
                    if let ExprKind::Concat(pieces) = text.kind {
                        pieces
                    } else {
                        vec![text]
                    }
                };
                let mut joined = pieces(left.expr);
                joined.extend(pieces(right.expr));
                Ok(Value::of(Expr::new(
                    ExprKind::Concat(joined),
                    Type::STR,
                    span,
                )))
            }
            (Ty::Scalar(_), Ty::Scalar(_)) => self.per_element(op, left, right, span),
            _ => self.matrix_operator(op, left, right, span),
        }
    }

    /// An operator on two scalars, or at each position of matrices and images.
    pub fn per_element(&mut self, op: Op, left: Value, right: Value, span: Span) -> Checked<Value> {
        if !self.accepts(op, &left.ty) || !self.accepts(op, &right.ty) {
            let help = match op {
                Op::Add if left.ty == Ty::STR => self.conversion_hint(&right.ty, &Ty::STR),
                Op::Add if right.ty == Ty::STR => self.conversion_hint(&left.ty, &Ty::STR),
                Op::And | Op::Or => [&left, &right]
                    .iter()
                    .find_map(|side| self.conversion_hint(&side.ty, &Ty::BOOL)),
                _ => None,
            };
            return Err(self.inapplicable(op, &left, &right, help, span));
        }
        let inverts = op == Op::Pow
            && self
                .constant_int(&right.expr)
                .is_some_and(|exponent| exponent < 0);
        let left = if inverts {
            self.with_element(left, Scalar::F64)
        } else {
            left
        };
        let operands = self.unify(vec![left, right], describe(op), span)?;
        self.map(operands, describe(op), span, |operands| match ir_op(op) {
            Some(op) => {
                let [left, right] = array(operands);
                Expr::binary(op, left, right, span)
            }
            None => Expr::math(Math::Pow, operands, span),
        })
    }

    /// Applies `body` to scalars, or at each position of operands that share a shape.
    pub fn map(
        &mut self,
        operands: Vec<Value>,
        what: &str,
        span: Span,
        body: impl FnOnce(Vec<Expr>) -> Expr,
    ) -> Checked<Value> {
        let shape = self.shared_shape(&operands, what, span)?;
        let operands = operands.into_iter().map(|operand| operand.expr).collect();
        Ok(Value::of(self.frame.vars.per_element(operands, span, body)).shaped(shape))
    }

    fn accepts(&self, op: Op, ty: &Ty) -> bool {
        let Some(element) = ty.element() else {
            return false;
        };
        match op {
            Op::Rem => element.is_integer() || element.is_real() && self.rules.double_remainder,
            Op::Add | Op::Sub | Op::Mul | Op::Div | Op::ElementMul | Op::ElementDiv | Op::Pow => {
                element.is_number()
            }
            Op::Eq | Op::Ne => !matches!(ty, Ty::Image | Ty::Matrix(Scalar::Str)),
            Op::Lt | Op::Le | Op::Gt | Op::Ge => {
                *ty != Ty::Image && (element.is_number() || element == Scalar::Char)
            }
            Op::And | Op::Or => element == Scalar::Bool,
            Op::BitAnd | Op::BitOr => element.is_integer() || element == Scalar::Bool,
            Op::Filter | Op::Apply => false,
        }
    }

    pub fn inapplicable(
        &mut self,
        op: Op,
        left: &Value,
        right: &Value,
        help: Option<String>,
        span: Span,
    ) -> Reported {
        let message = format!(
            "{} does not apply to {} and {}",
            describe(op),
            self.rules.a(&left.ty),
            self.rules.a(&right.ty)
        );
        self.error_hinted(span, message, help)
    }
}
