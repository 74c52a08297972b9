//! Operators on scalars, and those that apply to each element.

use crate::check::base::nodes::array;
use crate::check::base::rules::Channels;
use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::ir::{self, Expr, ExprKind, Literal, Scalar, Type};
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
        Op::ElementPow => "`.^`",
        Op::ElementEq => "`.==`",
        Op::ElementNe => "`.!=`",
        Op::ShiftLeft => "`<<`",
        Op::ShiftRight => "`>>`",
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
        Op::Eq | Op::ElementEq => Ir::Eq,
        Op::Ne | Op::ElementNe => Ir::Ne,
        Op::Lt => Ir::Lt,
        Op::Le => Ir::Le,
        Op::Gt => Ir::Gt,
        Op::Ge => Ir::Ge,
        Op::And => Ir::And,
        Op::Or => Ir::Or,
        Op::BitAnd => Ir::BitAnd,
        Op::BitOr => Ir::BitOr,
        Op::ShiftLeft => Ir::Shl,
        Op::ShiftRight => Ir::Shr,
        Op::Pow | Op::ElementPow | Op::Filter | Op::Apply => return None,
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
            Ok(mask) if op == UnaryOp::Neg => self.counted(mask),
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
            UnaryOp::BitNot => (
                "`~`",
                value.expr.ty.is_integer()
                    || self.rules.masks && self.accepts(Op::BitOr, &value.ty),
            ),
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
            (&Ty::STR, Ty::Scalar(_)) | (Ty::Scalar(_), &Ty::STR)
                if op == Op::Add && self.rules.joins_text =>
            {
                let (left, right) = (self.text(left)?, self.text(right)?);
                self.operate(op, Value::of(left), Value::of(right), span)
            }
            (Ty::Scalar(_), Ty::Scalar(_)) => self.per_element(op, left, right, span),
            _ => self.matrix_operator(op, left, right, span),
        }
    }

    /// A mask as zeros and ones, and any other value as it is.
    pub fn counted(&mut self, value: Value) -> Value {
        match value.is_mask() && self.rules.masks {
            true => self.cast_to(value, self.rules.int),
            false => value,
        }
    }

    /// An operator on two scalars, or at each position of matrices and images.
    pub fn per_element(&mut self, op: Op, left: Value, right: Value, span: Span) -> Checked<Value> {
        let is_logic = matches!(op, Op::And | Op::Or | Op::BitAnd | Op::BitOr);
        let (left, right) = match self.accepts(op, &Ty::BOOL) || !left.is_mask() || !right.is_mask()
        {
            true => (left, right),
            false => (self.counted(left), right),
        };
        // Beside numbers, a mask becomes numbers of their type.
        let fits = |side: &Value, other: &Value| match side.is_mask() && other.ty.is_numeric() {
            true => self.rules.masks && !is_logic,
            false => self.accepts(op, &side.ty),
        };
        if !fits(&left, &right) || !fits(&right, &left) {
            let has_bool = [&left, &right]
                .iter()
                .any(|side| side.ty.element() == Some(Scalar::Bool));
            let help = match op {
                Op::BitAnd | Op::BitOr if has_bool && self.rules.masks => {
                    Some("put each comparison in parentheses, as in `(a > 0) & (a < 9)`".into())
                }
                _ if has_bool
                    && self.rules.masks
                    && !is_logic
                    && (left.ty.is_numeric() || right.ty.is_numeric()) =>
                {
                    Some("cast the bool with `(int)` or `(double)`".into())
                }
                Op::Add if left.ty == Ty::STR => self.conversion_hint(&right.ty, &Ty::STR),
                Op::Add if right.ty == Ty::STR => self.conversion_hint(&left.ty, &Ty::STR),
                Op::And | Op::Or => [&left, &right]
                    .iter()
                    .find_map(|side| self.conversion_hint(&side.ty, &Ty::BOOL)),
                _ => None,
            };
            return Err(self.inapplicable(op, &left, &right, help, span));
        }
        let Some(operation) = ir_op(op) else {
            return self.raised(left, right, describe(op), span);
        };
        let mut operands = self.unify(vec![left, right], describe(op), span)?;
        let shifts = matches!(op, Op::ShiftLeft | Op::ShiftRight);
        let is_safe = shifts && self.check_shift(&mut operands[1])?;
        self.map(operands, describe(op), span, |operands| {
            let [left, mut right] = array(operands);
            if shifts && !is_safe {
                right = Expr::routine(Routine::ShiftCount, vec![right], left.ty.clone(), span);
            }
            Expr::binary(operation, left, right, span)
        })
    }

    /// Whether the count of a shift is a constant, and so needs no check at run time.
    fn check_shift(&mut self, count: &mut Value) -> Checked<bool> {
        let ty = count.expr.element();
        let most = ty
            .bounds()
            .map_or(0, |(_, greatest)| greatest.count_ones().into());
        match self.constant_int(&count.expr) {
            Some(places) if !(0..=most).contains(&places) => Err(self.error(
                count.span,
                format!("a shift must be by 0 to {most} bits, but this is by {places}"),
            )),
            Some(places) => {
                count.expr = Expr::whole(places, ty, count.span);
                Ok(true)
            }
            None => Ok(false),
        }
    }

    /// Applies `body` to scalars, or at each position of operands that broadcast to one shape.
    pub fn map(
        &mut self,
        mut operands: Vec<Value>,
        what: &str,
        span: Span,
        body: impl FnOnce(Vec<Expr>) -> Expr,
    ) -> Checked<Value> {
        self.staged(|this| {
            this.broadcast(&mut operands, what, span)?;
            let shape = this.shared_shape(&operands, what, span)?;
            let operands = operands.into_iter().map(|operand| operand.expr).collect();
            Ok(Value::of(this.frame.vars.per_element(operands, span, body)).shaped(shape))
        })
    }

    fn accepts(&self, op: Op, ty: &Ty) -> bool {
        let Some(element) = ty.element() else {
            return false;
        };
        match op {
            Op::Rem => element.is_integer() || element.is_real() && self.rules.double_remainder,
            Op::Add | Op::Sub | Op::Mul | Op::Div | Op::ElementMul | Op::ElementDiv => {
                element.is_number()
            }
            Op::Pow | Op::ElementPow => element.is_number(),
            Op::ShiftLeft | Op::ShiftRight => element.is_integer(),
            Op::Eq | Op::Ne | Op::ElementEq | Op::ElementNe => {
                !matches!(ty, Ty::Image | Ty::Matrix(Scalar::Str))
            }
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
