//! Sets of numbers, and arithmetic on them.
//!
//! Bounds are computed with the operations that the program uses. Rounding never reverses an
//! order, so they hold for doubles as they do for integers.

use crate::ir::{BinaryOp, Math, Scalar};

/// The numbers from `lo` to `hi`. An infinite bound means that anything goes, NaN too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub lo: f64,
    pub hi: f64,
    /// Only whole numbers.
    pub whole: bool,
    /// It may be `-0.0`, which prints differently and which no integer type holds.
    pub minus_zero: bool,
}

/// Below this, doubles hold every whole number.
const EXACT: f64 = (1_u64 << 52) as f64;

const EXACT_IN_FLOATS: f64 = (1 << 24) as f64;

impl Interval {
    pub const EMPTY: Self = Self {
        lo: f64::MAX,
        hi: f64::MIN,
        whole: true,
        minus_zero: false,
    };
    pub const ANY: Self = Self {
        lo: f64::NEG_INFINITY,
        hi: f64::INFINITY,
        whole: false,
        minus_zero: true,
    };
    pub const BYTE: Self = Self::wholes(0.0, 255.0);

    pub const fn wholes(lo: f64, hi: f64) -> Self {
        Self {
            lo,
            hi,
            whole: true,
            minus_zero: false,
        }
    }

    pub fn exactly(value: f64) -> Self {
        Self::around(
            &[value],
            value.fract() == 0.0,
            value == 0.0 && value.is_sign_negative(),
        )
    }

    pub fn of_type(ty: Scalar) -> Self {
        match (ty, ty.bounds()) {
            (Scalar::Bool, _) => Self::wholes(0.0, 1.0),
            (Scalar::I64, _) | (_, None) => Self::ANY,
            (_, Some((lo, hi))) => Self::wholes(lo as f64, hi as f64),
        }
    }

    fn around(values: &[f64], whole: bool, minus_zero: bool) -> Self {
        if !values.iter().all(|value| value.abs() < EXACT) {
            return Self::ANY;
        }
        let (lo, hi) = values
            .iter()
            .fold((f64::MAX, f64::MIN), |(lo, hi), &value| {
                (lo.min(value), hi.max(value))
            });
        Self {
            lo,
            hi,
            whole,
            minus_zero: minus_zero && lo <= 0.0 && hi >= 0.0,
        }
    }

    pub fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    pub fn is_bounded(self) -> bool {
        self.lo.is_finite()
    }

    fn has_zero(self) -> bool {
        self.lo <= 0.0 && self.hi >= 0.0
    }

    fn may_be_negative(self) -> bool {
        self.lo < 0.0 || self.minus_zero
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            lo: self.lo.min(other.lo),
            hi: self.hi.max(other.hi),
            whole: self.whole && other.whole,
            minus_zero: self.minus_zero || other.minus_zero,
        }
    }

    /// Whether an integer type holds every value, taking `-0.0` as zero.
    pub fn fits(self, ty: Scalar) -> bool {
        self.whole
            && ty
                .bounds()
                .is_some_and(|(lo, hi)| self.lo >= lo as f64 && self.hi <= hi as f64)
    }

    /// The narrowest integer type that holds every value, taking `-0.0` as zero.
    pub fn narrowest(self) -> Option<Scalar> {
        [Scalar::U8, Scalar::I16, Scalar::I32]
            .into_iter()
            .find(|&ty| self.fits(ty))
    }

    /// The next larger of a few standard sets, so that a growing one soon settles.
    pub fn widened(self) -> Self {
        self.narrowest().map_or(Self::ANY, |ty| Self {
            minus_zero: self.minus_zero,
            ..Self::of_type(ty)
        })
    }

    /// These results as a value of `ty`: an integer that does not fit may wrap to anything.
    pub fn in_type(self, ty: Scalar) -> Self {
        match ty {
            Scalar::F64 => self,
            Scalar::F32
                if self.whole && self.lo >= -EXACT_IN_FLOATS && self.hi <= EXACT_IN_FLOATS =>
            {
                self
            }
            _ if self.fits(ty) || self.is_empty() => Self {
                minus_zero: false,
                ..self
            },
            _ => Self::of_type(ty),
        }
    }

    pub fn negated(self) -> Self {
        Self {
            lo: -self.hi,
            hi: -self.lo,
            whole: self.whole,
            minus_zero: self.has_zero(),
        }
    }

    pub fn truncated(self) -> Self {
        if self.is_empty() {
            self
        } else {
            Self::around(
                &[self.lo.trunc(), self.hi.trunc()],
                true,
                self.may_be_negative(),
            )
        }
    }

    pub fn binary(op: BinaryOp, a: Self, b: Self, ty: Scalar) -> Self {
        if a.is_empty() || b.is_empty() {
            return Self::EMPTY;
        }
        let whole = a.whole && b.whole;
        let signed = a.may_be_negative() || b.may_be_negative();
        let corners = |apply: fn(f64, f64) -> f64| {
            [
                apply(a.lo, b.lo),
                apply(a.lo, b.hi),
                apply(a.hi, b.lo),
                apply(a.hi, b.hi),
            ]
        };
        let result = match op {
            BinaryOp::Add => Self::around(
                &[a.lo + b.lo, a.hi + b.hi],
                whole,
                a.minus_zero && b.minus_zero,
            ),
            BinaryOp::Sub => Self::around(&[a.lo - b.hi, a.hi - b.lo], whole, a.minus_zero),
            BinaryOp::Mul => Self::around(&corners(|a, b| a * b), whole, signed),
            BinaryOp::Div if !b.has_zero() && b.is_bounded() => {
                let quotient = Self::around(&corners(|a, b| a / b), false, signed);
                if ty.is_integer() {
                    quotient.truncated()
                } else {
                    quotient
                }
            }
            BinaryOp::Rem
                if b.is_bounded() && (ty.is_integer() || (a.is_bounded() && !b.has_zero())) =>
            {
                let whole = whole || ty.is_integer();
                let most = (b.lo.abs().max(b.hi.abs()) - f64::from(u8::from(whole))).max(0.0);
                Self::around(
                    &[a.lo.clamp(-most, 0.0), a.hi.clamp(0.0, most)],
                    whole,
                    a.may_be_negative(),
                )
            }
            BinaryOp::BitAnd if a.lo >= 0.0 && b.lo >= 0.0 => Self::wholes(0.0, a.hi.min(b.hi)),
            BinaryOp::BitAnd if b.lo >= 0.0 => Self::wholes(0.0, b.hi),
            _ => Self::ANY,
        };
        result.in_type(ty)
    }

    /// A number times itself, which is not negative unless it wraps.
    pub fn squared(self, ty: Scalar) -> Self {
        let product = Self::binary(BinaryOp::Mul, self, self, ty);
        if product.is_empty() || !product.is_bounded() || product == Self::of_type(ty) {
            return product;
        }
        Self {
            lo: product.lo.max(0.0),
            ..product
        }
    }

    pub fn math(function: Math, args: &[Self], ty: Scalar) -> Self {
        if args.iter().any(|arg| arg.is_empty()) {
            return Self::EMPTY;
        }
        let (a, b) = (args[0], args[args.len() - 1]);
        let rising = |apply: fn(f64) -> f64, whole| {
            Self::around(&[apply(a.lo), apply(a.hi)], whole, a.may_be_negative())
        };
        let either =
            |lo, hi| Self::around(&[lo, hi], a.whole && b.whole, a.minus_zero || b.minus_zero);
        let result = match function {
            Math::Pixel => Self::BYTE,
            _ if !a.is_bounded() || !b.is_bounded() => Self::ANY,
            Math::Abs => Self::around(
                &[a.lo.abs(), a.hi.abs(), a.lo.max(0.0).min(a.hi).abs()],
                a.whole,
                false,
            ),
            Math::Floor => rising(f64::floor, true),
            Math::Ceil => rising(f64::ceil, true),
            Math::Round => rising(f64::round, true),
            Math::Sqrt => rising(f64::sqrt, false),
            Math::Min => either(a.lo.min(b.lo), a.hi.min(b.hi)),
            Math::Max => either(a.lo.max(b.lo), a.hi.max(b.hi)),
            _ => Self::ANY,
        };
        result.in_type(ty)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLES: [f64; 11] = [
        -300.0, -7.0, -2.5, -1.0, -0.25, -0.0, 0.0, 0.5, 1.0, 3.0, 255.0,
    ];

    fn holds(set: Interval, value: f64) -> bool {
        let is_minus_zero = value == 0.0 && value.is_sign_negative();
        !set.is_bounded()
            || ((set.lo..=set.hi).contains(&value)
                && (!set.whole || value.fract() == 0.0)
                && (set.minus_zero || !is_minus_zero))
    }

    /// Each sample, in each set that it spans with another.
    fn members() -> Vec<(f64, Interval)> {
        let with = |a: f64| SAMPLES.map(|b| (a, Interval::exactly(a).join(Interval::exactly(b))));
        SAMPLES.into_iter().flat_map(with).collect()
    }

    #[test]
    fn every_result_lies_in_the_computed_set() {
        for (a, a_set) in members() {
            assert!(holds(a_set.negated(), -a));
            for (function, result) in [
                (Math::Abs, a.abs()),
                (Math::Floor, a.floor()),
                (Math::Ceil, a.ceil()),
                (Math::Round, a.round()),
                (Math::Sqrt, a.sqrt()),
            ] {
                assert!(
                    holds(Interval::math(function, &[a_set], Scalar::F64), result),
                    "{function:?} {a} in {a_set:?}"
                );
            }
            for (b, b_set) in members() {
                for (op, result) in [
                    (BinaryOp::Add, a + b),
                    (BinaryOp::Sub, a - b),
                    (BinaryOp::Mul, a * b),
                    (BinaryOp::Div, a / b),
                    (BinaryOp::Rem, a % b),
                ] {
                    assert!(
                        holds(Interval::binary(op, a_set, b_set, Scalar::F64), result),
                        "{a} {op:?} {b}"
                    );
                }
            }
        }
    }
}
