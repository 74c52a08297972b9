//! Operators with a matrix or an image on either side.

use super::operator::{describe, gives_bool};
use super::power::EACH_ELEMENT;
use crate::check::base::nodes::{array, channel};
use crate::check::base::rules::Channels;
use crate::check::base::shape::{Expected, Shape};
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::check::dialects::matcv::pixel_product::written_out;
use crate::diagnostic::Diagnostic;
use crate::habits::Form;
use crate::ir::{self, Border, Expr, Literal, Scalar, Stmt, Type};
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast::BinaryOp as Op;

pub fn correlate(source: Expr, kernel: Expr, border: Border, span: Span) -> Expr {
    let ty = source.ty.clone();
    Expr::routine(
        Routine::Correlate,
        vec![source, kernel, Expr::setting(Literal::Border(border), span)],
        ty,
        span,
    )
}

impl Checker<'_> {
    pub fn matrix_operator(
        &mut self,
        op: Op,
        left: Value,
        right: Value,
        span: Span,
    ) -> Checked<Value> {
        let rules = self.rules;
        // These ask whether their operands are numbers before they bring them to one type.
        let (left, right) = match op {
            Op::Pow => (self.counted(left), right),
            Op::Mul if left.ty.is_grid() && right.ty.is_grid() => {
                (self.counted(left), self.counted(right))
            }
            _ => (left, right),
        };
        let both_grids = left.ty.is_grid() && right.ty.is_grid();
        let both_matrices = left.ty.is_matrix() && right.ty.is_matrix();
        let numeric = left.ty.is_numeric() && right.ty.is_numeric();
        let divides = rules.algebraic && numeric && right.ty.is_matrix() && left.ty != Ty::Image
            || rules.divides_matrices && left.ty == Ty::DOUBLES && right.ty == Ty::DOUBLES;
        let refusal = match op {
            Op::Filter if numeric && both_grids && rules.channels == Channels::Images => {
                return self.filter_image(left, right, span);
            }
            Op::Filter if numeric && left.ty.is_grid() && right.ty.is_matrix() => {
                let filter = |_: &mut _, operands| {
                    let [source, kernel] = array(operands);
                    correlate(source, kernel, Border::Zero, span)
                };
                return Ok(Value::of(self.frame.vars.per_channel(
                    vec![left.expr, right.expr],
                    span,
                    filter,
                ))
                .shaped(left.shape));
            }
            // Only the filter works on whole images in a language whose channels are images.
            _ if rules.channels == Channels::Images => {
                Some("compute with channels through `image in (...) for {...}`".into())
            }
            Op::Eq | Op::Ne if both_grids && rules.masks => {
                return self.identity(op, left, right, span);
            }
            Op::Eq | Op::Ne if both_matrices => return self.equal_contents(op, left, right, span),
            Op::Eq | Op::Ne
                if rules.equates_single
                    && numeric
                    && left.ty != Ty::Image
                    && right.ty != Ty::Image =>
            {
                return self.compare_single(op, left, right, span);
            }
            Op::And | Op::Or if !rules.masks => None,
            _ if gives_bool(op) && rules.algebraic => {
                return self.compare_single(op, left, right, span);
            }
            _ if gives_bool(op) && !rules.masks => None,
            _ if gives_bool(op) && numeric && (left.ty == Ty::Image || right.ty == Ty::Image) => {
                self.conversion_hint(&Ty::Image, &Ty::DOUBLES)
            }
            Op::Mul if both_matrices && numeric => return self.product(left, right, span),
            Op::Mul if both_grids && numeric && rules.channels == Channels::Letters => {
                return self.by_colour(vec![left, right], span, |operands| {
                    Expr::routine(Routine::Product, operands, Ty::DOUBLES.ir(), span)
                });
            }
            Op::Mul if both_grids => Some(format!(
                "`{}` multiplies element by element",
                rules.words.element_product
            )),
            Op::Div if divides => {
                let inverse = self.inverse(right, "a divisor", span)?;
                return self.operate(Op::Mul, left, inverse, span);
            }
            Op::Div if rules.algebraic && numeric && right.ty.is_scalar() => {
                let left = self.with_element(left, Scalar::F64);
                return self.per_element(op, left, right, span);
            }
            Op::Div if right.ty.is_grid() && rules.masks && right.shape == Shape::known(1, 1) => {
                Some("take the number out of a 1x1 matrix with `(double) (...)`".into())
            }
            Op::Div if right.ty.is_grid() => {
                (!rules.algebraic).then(|| "`./` divides element by element".into())
            }
            Op::Div | Op::Rem
                if rules.channels == Channels::Letters
                    && left.ty == Ty::Image
                    && right.expr.ty.is_integer() =>
            {
                let op = if op == Op::Div {
                    ir::BinaryOp::Div
                } else {
                    ir::BinaryOp::Rem
                };
                return self.map(vec![left, right], "division", span, |operands| {
                    let [channel, divisor] = array(operands);
                    Expr::binary(op, channel.cast(divisor.element()), divisor, span)
                        .cast(Scalar::F64)
                });
            }
            Op::Rem if right.ty.is_grid() => None,
            Op::Pow if numeric && left.ty.is_matrix() && right.expr.ty.is_integer() => {
                return self.power(left, right, span);
            }
            Op::Pow if rules.masks => Some(EACH_ELEMENT.into()),
            Op::Pow => Some("a square matrix can be raised to an int power".into()),
            Op::Add | Op::Sub
                if rules.algebraic
                    && !both_grids
                    && left.ty != Ty::Image
                    && right.ty != Ty::Image =>
            {
                Some(
                    "a matrix and a scalar cannot be added or \
                     subtracted: change each element in an `ele` loop"
                        .into(),
                )
            }
            _ => return self.per_element(op, left, right, span),
        };
        let reported = self.inapplicable(op, &left, &right, refusal, span);
        // Where there is no matrix form that could have been meant.
        let dotted = match op {
            Op::Div => left.ty.is_scalar(),
            Op::Mul => both_grids,
            Op::Pow => left.ty == Ty::Image || left.ty.is_scalar(),
            _ => false,
        };
        if dotted && numeric && rules.masks {
            self.amend(|error| error.with_wrapping(span, ".", ""));
        }
        Err(reported)
    }

    /// An image of what `body` makes of each colour. Pixels move, so alpha is left behind.
    pub fn by_colour(
        &mut self,
        operands: Vec<Value>,
        span: Span,
        body: impl Fn(Vec<Expr>) -> Expr,
    ) -> Checked<Value> {
        self.staged(|this| {
            let mut held = Vec::new();
            for operand in operands {
                let operand = this.cast_elements(operand.expr, Scalar::F64);
                held.push(this.temporary("operand", operand));
            }
            let colours = ["red", "green", "blue"].map(|name| {
                let part = |whole: &Expr| match whole.ty {
                    Type::Image(_) => channel(whole.clone(), Some(name), span),
                    _ => whole.clone(),
                };
                body(held.iter().map(part).collect())
            });
            Ok(Value::of(Expr::routine(
                Routine::ImageFromRgb,
                colours.into(),
                Type::IMAGE,
                span,
            )))
        })
    }

    fn product(&mut self, left: Value, right: Value, span: Span) -> Checked<Value> {
        let (a, b) = (left.shape, right.shape);
        if a.cols().differs(b.rows()) {
            let message = format!(
                "cannot multiply {a} by {b}: the first must have as many columns as the second has rows"
            );
            let each = self.rules.words.element_product;
            let help = match [a, b].contains(&Shape::known(1, 1)) {
                _ if self.rules.algebraic => None,
                true if self.rules.masks => Some(format!(
                    "scale by a 1x1 matrix with `{each}`, or take its number with `(double) (...)`"
                )),
                _ => (a == b).then(|| format!("`{each}` multiplies element by element")),
            };
            return Err(self.error_hinted(span, message, help));
        }
        let factors = self.unify(vec![left, right], describe(Op::Mul), span)?;
        if factors[0].ty == Ty::FLOATS {
            let floats = factors.try_into().expect("two factors");
            return self.in_doubles(floats, |this, [left, right]| {
                this.product(left, right, span)
            });
        }
        if self.rules.algebraic
            && let Some(product) = written_out(&factors[0], &factors[1], span)
        {
            return Ok(product);
        }
        let factors: Vec<_> = factors.into_iter().map(|factor| factor.expr).collect();
        let ty = factors[0].ty.clone();
        Ok(
            Value::of(Expr::routine(Routine::Product, factors, ty, span))
                .shaped(Shape([a.rows(), b.cols()])),
        )
    }

    fn identity(&mut self, op: Op, left: Value, right: Value, span: Span) -> Checked<Value> {
        let message = format!(
            "{} on two matrices or images tests whether they are the same variable",
            describe(op)
        );
        self.report(Diagnostic::warning(span, message));
        self.explain(Form::Operator, describe(op).trim_matches('`'), span);
        let same = left.expr.as_var().is_some() && left.expr.as_var() == right.expr.as_var();
        // Two parameters may be one variable of the caller's.
        if !same && left.ty == right.ty && left.expr.as_var().and(right.expr.as_var()).is_some() {
            let test = Expr::routine(
                Routine::Identical,
                vec![left.expr, right.expr],
                Type::BOOL,
                span,
            );
            return Ok(Value::of(if op == Op::Eq {
                test
            } else {
                Expr::unary(ir::UnaryOp::Not, test, span)
            }));
        }
        let computed = [left.expr, right.expr]
            .into_iter()
            .filter(|side| side.as_var().is_none());
        Ok(Value::of(
            Expr::bool(same == (op == Op::Eq), span).after(computed.map(Stmt::eval).collect()),
        ))
    }

    fn equal_contents(&mut self, op: Op, left: Value, right: Value, span: Span) -> Checked<Value> {
        let sides = self
            .unify(vec![left, right], describe(op), span)?
            .into_iter()
            .map(|side| side.expr)
            .collect();
        let equal = Expr::routine(Routine::Equal, sides, Type::BOOL, span);
        Ok(Value::of(if op == Op::Eq {
            equal
        } else {
            Expr::unary(ir::UnaryOp::Not, equal, span)
        }))
    }

    /// Compares 1x1 matrices as their elements.
    fn compare_single(&mut self, op: Op, left: Value, right: Value, span: Span) -> Checked<Value> {
        let what = format!("a matrix beside {}", describe(op));
        let [left, right] = [left, right].map(|side| match side.ty.is_matrix() {
            true => self.only_element(side, &what, span),
            false => Ok(side),
        });
        self.per_element(op, left?, right?, span)
    }

    /// The element of a matrix that must be 1x1, and which messages call `what`.
    pub fn only_element(&mut self, single: Value, what: &str, span: Span) -> Checked<Value> {
        let expected = Expected::known(1, 1, span);
        self.fit_shape(&single, expected.shape, what)?;
        self.staged(|this| {
            let matrix = this.reusable("single", single.expr);
            if !single.shape.is(expected.shape) {
                let check = expected.check(&matrix, Expr::string(what, span));
                this.frame.block.push(check);
            }
            let zero = || Expr::int(0, span);
            Ok(Value::of(Expr::index(matrix, zero(), zero(), span)))
        })
    }
}
