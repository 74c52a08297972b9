//! What to say of a value that has the wrong type. No hint leads to a loss of data in silence.

use super::Checker;
use super::report::Reported;
use super::shape::Shape;
use super::types::Ty;
use super::value::{Role, Value};
use crate::ir::{ExprKind, Scalar};
use crate::language::Language;
use crate::span::Span;

impl Checker<'_> {
    /// Reports two operands whose elements cannot be brought to one type.
    pub fn unmixable(&mut self, first: &Value, other: &Value, what: &str, span: Span) -> Reported {
        let message = format!(
            "{what} cannot mix {} and {}",
            self.rules.a(&first.ty),
            self.rules.a(&other.ty)
        );
        let (narrow, wide) = if other.ty.element() == Some(Scalar::F64) || other.ty == Ty::STR {
            (first, other)
        } else {
            (other, first)
        };
        let target = narrow
            .ty
            .with_element(wide.ty.element().unwrap_or(Scalar::Str));
        let help = match self.rules.language {
            _ if self.division_hint(narrow, &target).is_some() => {
                self.division_hint(narrow, &target)
            }
            Language::Vscode
                if narrow.role == Role::Target
                    && narrow.ty.is_numeric()
                    && wide.ty.is_numeric() =>
            {
                self.conversion_hint(&target, &narrow.ty)
            }
            Language::Vscode if narrow.ty == Ty::BOOL && wide.ty.is_numeric() => Some(format!(
                "cast the bool with `({})`",
                self.rules.name(&target)
            )),
            Language::Vscode if narrow.ty.is_numeric() && wide.ty.is_numeric() => Some(format!(
                "cast the {} with `({})`",
                self.rules.name(&narrow.ty),
                self.rules.name(&target)
            )),
            _ if target == Ty::BOOL => None,
            _ => self.conversion_hint(&narrow.ty, &target),
        };
        self.error_hinted(span, message, help);
        // A cast would take in the whole power.
        if what.contains('^') {
            Reported
        } else {
            self.offer_cast(narrow, &target)
        }
    }

    pub fn mismatch(&mut self, value: &Value, to: &Ty, what: &str) -> Reported {
        let message = format!(
            "{what} must be {}, but this is {}",
            self.rules.a(to),
            self.rules.a(&value.ty)
        );
        let help = (self.division_hint(value, to)).or_else(|| self.conversion_hint(&value.ty, to));
        self.error_hinted(value.span, message, help);
        self.offer_cast(value, to)
    }

    /// Gives the last error the edit that casts ints to doubles, or a 1x1 matrix to its number.
    fn offer_cast(&mut self, value: &Value, to: &Ty) -> Reported {
        let widens =
            value.ty.element() == Some(Scalar::I32) && value.ty.with_element(Scalar::F64) == *to;
        let is_single = value.shape == Shape::known(1, 1)
            && value.ty.element().map(Ty::Scalar).as_ref() == Some(to);
        if !(widens || is_single && to.is_numeric())
            || !self.rules.masks
            || value.role != Role::Plain
            || self.quotient_in(&value.expr).is_some()
        {
            return Reported;
        }
        let cast = format!("({}) ", self.rules.name(to));
        self.amend(|error| match value.expr.kind {
            ExprKind::Var(_) | ExprKind::Index(..) | ExprKind::Size(..) | ExprKind::Call(..) => {
                error.with_wrapping(value.span, cast, "")
            }
            _ => error.with_wrapping(value.span, cast + "(", ")"),
        })
    }

    /// A cast of the whole would come after the fraction is lost.
    fn division_hint(&self, value: &Value, to: &Ty) -> Option<String> {
        self.quotient_in(&value.expr)?;
        (self.rules.masks && to.element() == Some(Scalar::F64)).then(|| {
            "dividing ints drops the fraction, so cast with `(double)` before dividing, \
             as in `(double) a / (double) b` or `1.0 / 2`"
                .into()
        })
    }

    /// How to get from one type to the other in this language.
    pub fn conversion_hint(&self, from: &Ty, to: &Ty) -> Option<String> {
        let numbers = from.is_numeric()
            && to.is_numeric()
            && *from != Ty::Image
            && from.with_element(to.element()?) == *to;
        Some(match self.rules.language {
            _ if *to == Ty::BOOL && from.is_numeric() && from.is_scalar() => {
                "compare it, as in `x != 0`".into()
            }
            Language::Vscode if *to == Ty::BOOL && *from == Ty::Matrix(Scalar::Bool) => {
                "`any(mask)` tests whether one is true, and `all(mask)` whether every one is".into()
            }
            Language::Vscode
                if numbers
                    && from.element() == Some(Scalar::I64)
                    && to.element() == Some(Scalar::I32) =>
            {
                let [wide, narrow] = [from, to].map(|ty| self.rules.name(ty));
                format!("keep it in a `{wide}`; or if it fits 32 bits, cast it with `({narrow})`")
            }
            Language::Vscode if numbers && from.element() > to.element() => format!(
                "declare it `{}` to keep the whole value, which a cast with `({})` may not",
                self.rules.name(from),
                self.rules.name(to)
            ),
            Language::Vscode if from.is_matrix() && to.is_scalar() && to.is_numeric() => format!(
                "if it is 1x1, take its element with `({}) (...)`",
                self.rules.name(to)
            ),
            Language::Vscode if numbers || *to == Ty::STR => {
                format!("cast it with `({})`", self.rules.name(to))
            }
            Language::Vscode if from.item().is_some_and(Ty::is_scalar) && to.is_matrix() => {
                format!(
                    "braces make a list; write a matrix as `[1, 2; 3, 4]`, \
                     or make a row of the list with `({})`",
                    self.rules.name(to)
                )
            }
            Language::Vscode if from.is_matrix() && to.item().is_some() => {
                "a list is written in braces, `{a, b}`; \
                 `for (var x : m) { push(xs, x); }` fills one from a matrix"
                    .into()
            }
            Language::Vscode if *from == Ty::Image && to.is_matrix() => {
                "take a channel such as `.red`, or its `grayscale`".into()
            }
            Language::Facelab if numbers => {
                "there is no implicit cast to int: use `double2int`".into()
            }
            Language::Matcv if numbers => "a variable that is ever given a float is a float \
                 throughout; `round`, `floor` and `ceil` give ints"
                .into(),
            Language::Mpl if numbers => {
                "MPL has no casts: only an int literal may stand for a float".into()
            }
            _ => return None,
        })
    }
}
