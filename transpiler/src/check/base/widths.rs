//! The numbers besides int and double.
//!
//! An int widens to a long, and a float mixes only with literals. Bytes and ushorts are storage:
//! every expression reads them as ints, so no operator meets them, and a store clamps.

use super::Checker;
use super::report::Checked;
use super::types::Ty;
use super::value::{Role, Value};
use crate::ir::{Expr, ExprKind, Literal, Math, Scalar, Tree};
use crate::library::Routine;
use crate::span::Span;

pub fn is_storage(element: Scalar) -> bool {
    matches!(element, Scalar::U8 | Scalar::U16)
}

/// The type in which an expression reads an element.
pub fn read_as(element: Scalar) -> Scalar {
    if is_storage(element) {
        Scalar::I32
    } else {
        element
    }
}

/// A number as the nearest value of a storage type, once any fraction is cut off.
pub fn clamped(number: Expr, to: Scalar) -> Expr {
    let (span, (least, greatest)) = (number.span, to.bounds().expect("a storage type"));
    if let Some(value) = number.as_int() {
        return Expr::whole(value.clamp(least, greatest), to, span);
    }
    let whole = match number.kind {
        ExprKind::Cast(stored) if stored.element() == to && number.element() == Scalar::I32 => {
            return *stored;
        }
        _ if number.element() == Scalar::I64 => number,
        _ => number.cast(Scalar::I32),
    };
    if to == Scalar::U8 {
        return Expr::math(Math::Pixel, vec![whole], span);
    }
    let bounded = |function, value: Expr, bound| {
        let bound = Expr::whole(bound, value.element(), span);
        Expr::math(function, vec![value, bound], span)
    };
    bounded(Math::Min, bounded(Math::Max, whole, least), greatest).cast(to)
}

/// The matrix of bytes or ushorts of which this is the reading as ints.
pub fn storage_of(expr: &Expr) -> Option<&Expr> {
    let ([input], body) = expr.as_iteration()? else {
        return None;
    };
    let reads =
        matches!(&body.kind, ExprKind::Cast(element) if element.as_var() == Some(input.var));
    (reads && body.element() == Scalar::I32 && is_storage(input.source.element()))
        .then_some(&input.source)
}

/// Whether it is a matrix of zeros and ones, as `zeros`, `ones` and `eye` make.
fn is_blank(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Routine(Routine::Zeros | Routine::Eye, _) => true,
        ExprKind::Routine(Routine::Filled, args) => {
            args[2].as_const() == Some(&Literal::Float(1.0))
        }
        ExprKind::Block(_, value) => is_blank(value),
        _ => false,
    }
}

/// Undoes the reading of bytes or ushorts as ints.
pub fn as_stored(value: Value) -> Value {
    match storage_of(&value.expr).cloned() {
        Some(expr) => Value {
            ty: Ty::of(&expr.ty),
            expr,
            ..value
        },
        None => value,
    }
}

impl Checker<'_> {
    pub fn as_read(&mut self, value: Value) -> Value {
        match value.ty.element().filter(|&element| is_storage(element)) {
            Some(_) => self.with_element(value, Scalar::I32),
            None => value,
        }
    }

    /// Whether it is a literal, arithmetic on double literals, or a matrix such as `zeros` makes.
    fn is_written_out(&self, value: &Value) -> bool {
        let is_named =
            |part: &Expr| (part.as_var()).is_some_and(|var| self.frame.locals.contains_key(&var));
        value.role == Role::Literal
            || is_blank(&value.expr)
            || value.ty.element() == Some(Scalar::F64)
                && !value.expr.any_expr(is_named)
                && self.constant(&value.expr).is_some()
    }

    /// Whether `value` may stand for the same kind of value holding `to`, if one of these types is
    /// involved.
    pub fn changes_width(&self, value: &Value, to: Scalar) -> Option<bool> {
        let from = value
            .ty
            .element()
            .filter(|&from| from != to && from.is_number())?;
        Some(match (read_as(from), to) {
            (_, Scalar::F32) => self.rules.is_library() || self.is_written_out(value),
            (Scalar::F32, _) => self.rules.is_library() && to == Scalar::F64,
            (_, Scalar::U8 | Scalar::U16) => from.is_integer() || is_blank(&value.expr),
            (Scalar::F64, Scalar::I64)
                if self.rules.wider_int == Some(to) && is_blank(&value.expr) =>
            {
                true
            }
            (Scalar::I32, Scalar::I32 | Scalar::I64) => true,
            _ => return None,
        })
    }

    /// Brings operands to floats if one holds floats, or to longs if they hold ints and longs.
    pub fn share_width(
        &mut self,
        operands: Vec<Value>,
        what: &str,
        span: Span,
    ) -> Checked<Vec<Value>> {
        let holds = |element| move |value: &&Value| value.ty.element() == Some(element);
        let is_computed_double =
            |value: &Value| holds(Scalar::F64)(&value) && !self.is_written_out(value);
        let are_whole =
            (operands.iter()).all(|value| value.ty.element().is_some_and(Scalar::is_integer));
        let to = match operands.iter().find(holds(Scalar::F32)) {
            _ if !operands.iter().all(|value| value.ty.is_numeric()) => return Ok(operands),
            Some(_) if self.rules.is_library() && operands.iter().any(is_computed_double) => {
                Scalar::F64
            }
            Some(float) => {
                let is_odd =
                    |value: &&Value| value.ty == Ty::Image || !self.converts(value, Scalar::F32);
                if let Some(other) = operands.iter().find(is_odd) {
                    let (message, help) = self.unmixed(&float.ty, &other.ty, what);
                    return Err(self.error_with(span, message, help));
                }
                Scalar::F32
            }
            None if are_whole && operands.iter().any(|value| holds(Scalar::I64)(&value)) => {
                Scalar::I64
            }
            None => return Ok(operands),
        };
        Ok(operands
            .into_iter()
            .map(|value| self.with_element(value, to))
            .collect())
    }

    /// The message and the hint for floats beside other numbers.
    fn unmixed(&self, float: &Ty, other: &Ty, what: &str) -> (String, String) {
        let cast = |ty: &Ty, to| {
            let [from, to] = [ty, &ty.with_element(to)].map(|ty| self.rules.name(ty));
            format!("the {from} with `({to})`")
        };
        let help = match other {
            Ty::Image => format!("cast {}", cast(float, Scalar::F64)),
            _ if other.element() == Some(Scalar::F64) => format!(
                "cast {}, or to compute in single precision, {}",
                cast(float, Scalar::F64),
                cast(other, Scalar::F32)
            ),
            _ => format!("cast {}", cast(other, Scalar::F32)),
        };
        let [float, other] = [float, other].map(|ty| self.rules.a(ty));
        (format!("{what} cannot mix {float} and {other}"), help)
    }

    /// A sum of ints that is wanted as a long is taken in longs, and so is exact.
    pub fn exact_sum(&mut self, sum: &Expr) -> Option<Expr> {
        let ExprKind::Routine(routine, args) = &sum.kind else {
            return None;
        };
        (routine.facts().sums && sum.element() == Scalar::I32).then(|| {
            let mut args = args.clone();
            args[0] = self.cast_elements(args[0].take(), Scalar::I64);
            Expr::routine(*routine, args, sum.ty.with_element(Scalar::I64), sum.span)
        })
    }

    /// What `compute` makes of these floats as doubles, rounded to floats.
    pub fn in_doubles<const N: usize>(
        &mut self,
        floats: [Value; N],
        compute: impl FnOnce(&mut Self, [Value; N]) -> Checked<Value>,
    ) -> Checked<Value> {
        let doubles = floats.map(|value| self.with_element(value, Scalar::F64));
        let result = compute(self, doubles)?;
        self.retyped(result, Scalar::F64, Scalar::F32)
    }

    /// A value, or each part of a tuple, with `to` for any elements of type `from`.
    pub fn retyped(&mut self, value: Value, from: Scalar, to: Scalar) -> Checked<Value> {
        let changes = |ty: &Ty| *ty != Ty::Image && ty.element() == Some(from);
        match &value.ty {
            Ty::Tuple(types) if types.iter().any(changes) => self.staged(|this| {
                let (span, parts) = (value.span, value.parts.clone());
                let each = this.take_apart(value).into_iter();
                let each = each.map(|part| Ok(this.retyped(part, from, to)?.expr));
                let tuple = Expr::tuple(each.collect::<Checked<_>>()?, span);
                Ok(Value {
                    parts,
                    ..Value::of(tuple)
                })
            }),
            ty if changes(ty) => Ok(self.with_element(value, to)),
            _ => Ok(value),
        }
    }
}
