//! Implicit conversions, and the rule for mixing numbers.

use super::Checker;
use super::constant::{self, matrix_literal};
use super::nodes::grey_image;
use super::report::{Checked, Reported};
use super::rules::{Channels, Mixing};
use super::shape::Shape;
use super::types::Ty;
use super::value::{Role, Value};
use super::widths::{clamped, is_storage, read_as, storage_of};
use crate::ir::{Expr, ExprKind, Literal, Math, Scalar, StmtKind, Type};
use crate::library::Routine;
use crate::span::Span;

fn is_literal(expr: &Expr) -> bool {
    matrix_literal(expr).map_or(expr.as_const().is_some(), |(_, elements)| {
        elements.iter().all(is_literal)
    })
}

/// A scalar as another type. A literal stays a literal.
pub fn cast_scalar(expr: Expr, to: Scalar) -> Expr {
    if is_storage(to) && expr.element() != to {
        return clamped(expr, to);
    }
    match expr
        .as_const()
        .filter(|_| expr.element() != to)
        .and_then(|literal| constant::cast(literal, to))
    {
        Some(literal) => Expr::new(ExprKind::Const(literal), Type::Scalar(to), expr.span),
        None => expr.cast(to),
    }
}

/// An integer as an `I32`. One that is too large stays too large to be a size or an index.
pub fn narrow(expr: Expr) -> Expr {
    let (ty, span) = (expr.element(), expr.span);
    let bounded = |function, value, bound: i32| {
        Expr::math(
            function,
            vec![value, Expr::whole(bound.into(), ty, span)],
            span,
        )
    };
    match expr.kind {
        _ if ty == Scalar::I32 => expr,
        ExprKind::Const(Literal::Int(value)) => Expr::whole(
            value.clamp(i32::MIN.into(), i32::MAX.into()),
            Scalar::I32,
            span,
        ),
        ExprKind::Cast(inner) if inner.ty == Type::I32 && ty == Scalar::I64 => *inner,
        _ if ty == Scalar::U32 => bounded(Math::Min, expr, i32::MAX).cast(Scalar::I32),
        _ => bounded(Math::Max, bounded(Math::Min, expr, i32::MAX), i32::MIN).cast(Scalar::I32),
    }
}

impl Checker<'_> {
    /// A scalar or matrix with its elements cast.
    pub fn cast_elements(&mut self, expr: Expr, to: Scalar) -> Expr {
        let span = expr.span;
        if let Some(stored) = storage_of(&expr).filter(|stored| stored.element() == to) {
            return stored.clone();
        }
        if to == Scalar::I64
            && let Some(sum) = self.exact_sum(&expr)
        {
            return sum;
        }
        match expr.kind {
            _ if expr.element() == to => expr,
            ExprKind::Matrix { cols, elements } => {
                let elements = elements
                    .into_iter()
                    .map(|element| cast_scalar(element, to))
                    .collect();
                Expr::new(ExprKind::Matrix { cols, elements }, Type::Matrix(to), span)
            }
            ExprKind::Routine(routine @ (Routine::Zeros | Routine::Eye), sizes)
                if routine == Routine::Zeros || to.is_computed_with() =>
            {
                Expr::routine(routine, sizes, Type::Matrix(to), span)
            }
            _ => self
                .frame
                .vars
                .per_element(vec![expr], span, |mut operands| {
                    cast_scalar(operands.remove(0), to)
                }),
        }
    }

    /// A value with its elements converted, where the source does not ask for that in words.
    pub fn with_element(&mut self, value: Value, to: Scalar) -> Value {
        if to.is_number() && !to.is_integer() {
            self.warn_of_quotient(&value.expr);
        }
        self.cast_to(value, to)
    }

    pub fn cast_to(&mut self, value: Value, to: Scalar) -> Value {
        Value {
            ty: value.ty.with_element(to),
            expr: self.cast_elements(value.expr, to),
            ..value
        }
    }

    /// Whether `value` may stand for the same kind of value holding `to`.
    pub fn converts(&self, value: &Value, to: Scalar) -> bool {
        if let Some(decided) = self.changes_width(value, to) {
            return decided;
        }
        let Some(from) = value.ty.element() else {
            return false;
        };
        let widens = from.is_integer() && to == Scalar::F64;
        from == to
            || self.rules.masks && (value.is_empty_literal() || value.is_mask() && to.is_number())
            || match self.rules.mixing {
                Mixing::Never => widens && (value.ty.is_matrix() || value.role == Role::Literal),
                Mixing::Literals => widens && is_literal(&value.expr),
                Mixing::Widen => widens,
                Mixing::Convert => from.is_number() && to.is_number(),
            }
    }

    /// `value` as the type of `what`: a variable, a parameter or a result.
    pub fn coerce(&mut self, value: Value, to: &Ty, what: &dyn Fn() -> String) -> Checked<Value> {
        let span = value.span;
        match (&value.ty, to) {
            (from, to) if from == to => Ok(value),
            (Ty::Scalar(_), Ty::Scalar(to)) | (Ty::Matrix(_), Ty::Matrix(to))
                if self.converts(&value, *to) =>
            {
                Ok(self.with_element(value, *to))
            }
            (Ty::Image, Ty::Histogram) => Ok(Value::of(Expr::routine(
                Routine::Histograms,
                vec![value.expr],
                Type::IMAGE,
                span,
            ))
            .typed(Ty::Histogram)),
            (Ty::Matrix(_), Ty::Image) if self.rules.channels == Channels::Images => {
                Ok(grey_image(value))
            }
            (Ty::Tuple(from), Ty::Tuple(to)) if from.len() == to.len() => self.staged(|this| {
                let parts = this
                    .take_apart(value)
                    .into_iter()
                    .zip(to)
                    .map(|(part, to)| Ok(this.coerce(part, to, what)?.expr));
                Ok(Value::of(Expr::tuple(parts.collect::<Checked<_>>()?, span)))
            }),
            _ => Err(self.mismatch(&value, to, &what())),
        }
    }

    /// Like [`Self::coerce`], for a scalar that goes into or meets a matrix of `to`.
    pub fn coerce_element(
        &mut self,
        value: Value,
        to: Scalar,
        what: &dyn Fn() -> String,
    ) -> Checked<Value> {
        let widens = self.rules.mixing == Mixing::Never
            && to == Scalar::F64
            && value.ty == Ty::Scalar(self.rules.int);
        if widens || self.rules.stores_bools && value.ty == Ty::BOOL {
            Ok(self.with_element(value, to))
        } else {
            self.coerce(value, &Ty::Scalar(to), what)
        }
    }

    /// The parts of a tuple, each evaluated now.
    pub fn take_apart(&mut self, value: Value) -> Vec<Value> {
        let Ty::Tuple(types) = value.ty else {
            return vec![value];
        };
        let vars: Vec<_> = types
            .iter()
            .map(|ty| self.frame.vars.add("part", ty.ir()))
            .collect();
        self.emit(StmtKind::Let(vars.clone(), value.expr), value.span);
        let shapes = value
            .parts
            .into_iter()
            .chain(std::iter::repeat(Shape::UNKNOWN));
        vars.into_iter()
            .zip(types)
            .zip(shapes)
            .map(|((var, ty), shape)| self.read(var, value.span).typed(ty).shaped(shape))
            .collect()
    }

    /// Brings operands, which all have an element type, to the same one.
    pub fn unify(&mut self, operands: Vec<Value>, what: &str, span: Span) -> Checked<Vec<Value>> {
        let operands = self.adapted(operands)?;
        let operands = self.share_width(operands, what, span)?;
        let element = |value: &Value| value.ty.element().unwrap_or(Scalar::Str);
        let Some(first) = operands.first() else {
            return Ok(operands);
        };
        let Some(other) = operands
            .iter()
            .find(|other| element(other) != element(first))
        else {
            return Ok(operands);
        };
        let is_double = |value: &&Value| element(value) == Scalar::F64;
        let to = if operands.iter().any(|value| is_double(&value)) {
            Scalar::F64
        } else {
            self.rules.int
        };
        let widened = match self.rules.mixing {
            Mixing::Never => operands
                .iter()
                .filter(is_double)
                .any(|value| value.ty.is_grid()),
            _ => operands.iter().any(|value| value.ty == Ty::Image),
        };
        let fits = |value: &Value| match self.rules.mixing {
            _ if widened => value.ty.is_numeric(),
            Mixing::Never => {
                element(value) == to || value.role == Role::Literal && self.converts(value, to)
            }
            _ => self.converts(value, to),
        };
        if operands.iter().all(fits) {
            return Ok(operands
                .into_iter()
                .map(|value| self.with_element(value, to))
                .collect());
        }
        let is_odd = |value: &&Value| !fits(value) && to == Scalar::F64 && value.ty.is_numeric();
        let (first, other) = match (
            operands.iter().position(|it| is_odd(&it)),
            operands.iter().position(|it| is_double(&it)),
        ) {
            (Some(a), Some(b)) => (&operands[a.min(b)], &operands[a.max(b)]),
            _ => (first, other),
        };
        Err(self.unmixable(first, other, what, span))
    }

    /// Gives each `[]` the elements of the other operands, and each mask their numbers.
    fn adapted(&mut self, operands: Vec<Value>) -> Checked<Vec<Value>> {
        let others = || (operands.iter()).filter(|it| self.rules.masks && !it.is_empty_literal());
        let elements = || others().filter_map(|operand| operand.ty.element());
        let number = elements().filter(|element| element.is_number()).max();
        let other = elements().find(|element| !element.is_number());
        let adapt = |operand: Value| match (number, other) {
            (_, Some(other)) | (Some(other @ Scalar::F32), _)
                if operand.ty.is_numeric()
                    && operand.ty.element() != Some(other)
                    && self.completes(&operand, other) =>
            {
                Err(Reported)
            }
            (Some(to), _) | (_, Some(to)) if operand.is_empty_literal() || operand.is_mask() => {
                Ok(self.cast_to(operand, to))
            }
            _ => Ok(operand),
        };
        operands.into_iter().map(adapt).collect()
    }

    pub fn as_integer(&mut self, value: Value, what: &str) -> Checked<Expr> {
        if value.expr.ty.is_integer() {
            Ok(value.expr)
        } else {
            Err(self.mismatch(&value, &Ty::Scalar(self.rules.int), what))
        }
    }

    /// An `I32` as the language's int.
    pub fn int_value(&self, expr: Expr) -> Value {
        Value::of(cast_scalar(expr, self.rules.int))
    }

    /// Doubles as the nearest values of `element`.
    pub fn rounded(&mut self, value: Value, element: Scalar) -> Value {
        if !element.is_integer() {
            return value;
        }
        let (element, span) = (read_as(element), value.expr.span);
        let expr = self
            .frame
            .vars
            .per_element(vec![value.expr], span, |operands| {
                Expr::math(Math::Round, operands, span).cast(element)
            });
        Value {
            expr,
            ty: value.ty.with_element(element),
            ..value
        }
    }
}
