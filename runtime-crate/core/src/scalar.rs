//! Operations on single values whose rules or messages differ from Rust's own.

use crate::overflow;
use std::num::{IntErrorKind, ParseIntError};
use std::str::FromStr;
use std::sync::OnceLock;
use std::time::{Duration, Instant};
use vsc_system::output;

pub trait Wrapping: Copy + Into<i64> {
    fn divided(self, by: Self) -> Self;
    fn remainder(self, by: Self) -> Self;
    fn times(self, by: Self) -> Self;
    fn power(self, exponent: u32) -> (Self, bool);
}

/// `i32`, `u32` or `i64`.
pub trait Integer: Wrapping {}

macro_rules! integers {
    ($($t:ty)*) => {$(
        impl Integer for $t {}

        impl Wrapping for $t {
            #[inline(always)]
            fn divided(self, by: Self) -> Self {
                self.wrapping_div(by)
            }

            #[inline(always)]
            fn remainder(self, by: Self) -> Self {
                self.wrapping_rem(by)
            }

            #[inline(always)]
            fn times(self, by: Self) -> Self {
                self.wrapping_mul(by)
            }

            #[inline(always)]
            fn power(self, exponent: u32) -> (Self, bool) {
                self.overflowing_pow(exponent)
            }
        }
    )*};
}
integers!(i32 u32 i64);

#[cold]
#[track_caller]
fn division_by_zero() -> ! {
    panic!("division by zero")
}

/// `a / b`, rounded toward zero.
///
/// ```
/// use vsc_runtime as rt;
/// assert_eq!((rt::div(-7, 2), rt::rem(-7, 2), rt::int_pow(-2, 3)), (-3, -1, -8));
/// ```
///
/// # Panics
/// If `b` is zero, or if the result overflows and the calling crate checks for that.
#[inline(always)]
#[track_caller]
pub fn div<T: Integer>(a: T, b: T) -> T {
    if b.into() == 0 {
        division_by_zero();
    }
    let quotient = a.divided(b);
    if b.into() == -1 && a.into() < 0 && quotient.into() < 0 {
        // Dividing by -1 is multiplying by it, and `Div` would panic whatever the caller's checks.
        overflow::in_multiplication();
    }
    quotient
}

/// The remainder of [`div`], with the sign of `a`.
///
/// # Panics
/// If `b` is zero.
#[inline(always)]
#[track_caller]
pub fn rem<T: Integer>(a: T, b: T) -> T {
    if b.into() == 0 {
        division_by_zero();
    }
    a.remainder(b)
}

/// `count`, as the right side of `<<` or `>>` on its own type.
///
/// # Panics
/// If it is negative, or not less than the number of bits.
#[inline(always)]
#[track_caller]
pub fn shift_count<T: Integer>(count: T) -> T {
    let (places, most) = (count.into(), 8 * size_of::<T>() as i64 - 1);
    assert!(
        (0..=most).contains(&places),
        "a shift must be by 0 to {most} bits, but is by {places}"
    );
    count
}

/// The seconds since the first call. They never run backward.
pub fn clock() -> f64 {
    static START: OnceLock<Instant> = OnceLock::new();
    START.get_or_init(Instant::now).elapsed().as_secs_f64()
}

/// `base` to the power `exponent`.
///
/// # Panics
/// If `exponent` is negative, or if the result overflows and the calling crate checks for that.
#[inline]
#[track_caller]
pub fn int_pow<T: Integer>(base: T, exponent: impl Into<i64>) -> T {
    let exponent = exponent.into();
    assert!(
        exponent >= 0,
        "the exponent of an int must not be negative, but is {exponent}"
    );
    let (mut power, mut overflowed) = base.power(exponent as u32);
    if exponent > i64::from(u32::MAX) {
        (power, overflowed) = huge_power(base, exponent as u64);
    }
    if overflowed {
        overflow::in_multiplication();
    }
    power
}

#[cold]
fn huge_power<T: Integer>(base: T, exponent: u64) -> (T, bool) {
    let (high, _) = base
        .power(1 << 16)
        .0
        .power(1 << 16)
        .0
        .power((exponent >> 32) as u32);
    (
        high.times(base.power(exponent as u32).0),
        !(-1..=1).contains(&base.into()),
    )
}

/// The smaller of two doubles, or NaN if either is.
///
/// ```
/// use vsc_runtime as rt;
/// assert_eq!((rt::minimum(1.0, 2.0), rt::maximum(1.0, 2.0)), (1.0, 2.0));
/// assert!(rt::minimum(f64::NAN, 2.0).is_nan() && rt::maximum(1.0, f64::NAN).is_nan());
/// ```
#[inline(always)]
pub fn minimum(a: f64, b: f64) -> f64 {
    let smaller = if a < b { a } else { b };
    if a.is_nan() { a } else { smaller }
}

/// The larger of two doubles, or NaN if either is.
#[inline(always)]
pub fn maximum(a: f64, b: f64) -> f64 {
    let larger = if a > b { a } else { b };
    if a.is_nan() { a } else { larger }
}

/// [`minimum`] in single precision.
#[inline(always)]
pub fn minimum_f32(a: f32, b: f32) -> f32 {
    if a < b || a.is_nan() { a } else { b }
}

/// [`maximum`] in single precision.
#[inline(always)]
pub fn maximum_f32(a: f32, b: f32) -> f32 {
    if a > b || a.is_nan() { a } else { b }
}

/// The whole number that `text` spells, ignoring space round it.
///
/// ```
/// use vsc_runtime as rt;
/// assert_eq!((rt::parse_int(" -12\n"), rt::parse_double("1e-3")), (-12, 0.001));
/// ```
///
/// # Panics
/// If it spells none, or one that is too large.
#[track_caller]
pub fn parse_int(text: &str) -> i32 {
    parse_whole(text, "an int")
}

/// As [`parse_int`], with 64 bits.
#[inline]
#[track_caller]
pub fn parse_long(text: &str) -> i64 {
    parse_whole(text, "a long")
}

#[track_caller]
fn parse_whole<T: FromStr<Err = ParseIntError>>(text: &str, what: &str) -> T {
    match text.trim().parse::<T>().map_err(|error| *error.kind()) {
        Ok(number) => number,
        Err(IntErrorKind::PosOverflow | IntErrorKind::NegOverflow) => {
            panic!("cannot convert {text:?} to {what}: it is out of range")
        }
        Err(_) => panic!("cannot convert {text:?} to {what}: it is not a whole number"),
    }
}

/// The number that `text` spells, ignoring space round it.
///
/// # Panics
/// If it spells none.
#[track_caller]
pub fn parse_double(text: &str) -> f64 {
    match text.trim().parse() {
        Ok(number) => number,
        Err(_) => panic!("cannot convert {text:?} to a double: it is not a number"),
    }
}

/// The character with this Unicode code.
///
/// # Panics
/// If there is none.
#[inline]
#[track_caller]
pub fn char_from(code: i32) -> char {
    match char::from_u32(code as u32) {
        Some(character) => character,
        None => panic!("cannot convert {code} to a char: no character has that code"),
    }
}

/// Shows what has been printed, then waits. A negative time is no wait.
pub fn sleep(milliseconds: i32) {
    output::flush();
    std::thread::sleep(Duration::from_millis(milliseconds.max(0) as u64));
}

/// Checks a condition on a program's values.
///
/// # Panics
/// With `message`, unless `ok`.
#[inline]
#[track_caller]
pub fn require(ok: bool, message: &str) {
    assert!(ok, "{message}");
}
