//! The types that kernels work on.

use crate::Value;
use crate::algebra::product::Multiplied;
use crate::kernels::reduce::{Extremes, Summed};
use crate::kernels::{Driven, Erase, correlate::Correlated};
use crate::rows::compiled::{Compiled, CompiledNumber};

/// What a matrix may hold in a kernel: `bool`, `char`, `u8`, `i16`, `u16`, `i32`, `i64`, `f32` or
/// `f64`.
pub trait Element: Copy + Value + Compiled + Driven + Erase {}

impl Element for bool {}
impl Element for char {}
impl Element for u8 {}
impl Element for i16 {}
impl Element for u16 {}
impl Element for i32 {}
impl Element for i64 {}
impl Element for f32 {}
impl Element for f64 {}

/// An [`Element`] that the library computes with: `u8`, `i16`, `i32`, `i64` or `f64`.
pub trait Number: Element + PartialOrd + CompiledNumber + Extremes {
    /// The nearest `f64`.
    fn to_f64(self) -> f64;

    /// The value as it would be saved; see [`pixel`].
    fn to_pixel(self) -> u8;
}

macro_rules! integer_numbers {
    ($($t:ty)*) => {$(
        impl Number for $t {
            #[inline(always)]
            fn to_f64(self) -> f64 {
                self as f64
            }

            #[inline(always)]
            fn to_pixel(self) -> u8 {
                self.clamp(0, 255) as u8
            }
        }
    )*};
}
integer_numbers!(u8 i16 i32 i64);

impl Number for f64 {
    #[inline(always)]
    fn to_f64(self) -> f64 {
        self
    }

    #[inline(always)]
    fn to_pixel(self) -> u8 {
        // Doubles from 2^52 up are whole, so adding it rounds half to even and leaves the result
        // in the low bits. Unlike `as u8`, each step is one vector instruction.
        const FIRST_WHOLE: f64 = (1u64 << 52) as f64;
        let floored = if self > 0.0 { self } else { 0.0 };
        let clamped = if floored < 255.0 { floored } else { 255.0 };
        (clamped + FIRST_WHOLE).to_bits() as u8
    }
}

/// A [`Number`] that is wide enough for sums of many: `i32`, `i64` or `f64`.
pub trait Wide: Number + Summed + Correlated + Multiplied {}

impl Wide for i32 {}
impl Wide for i64 {}
impl Wide for f64 {}

/// A value as it would be saved: clamped to 0..=255 and rounded half to even. NaN gives 0.
///
/// ```
/// use vsc_runtime::pixel;
/// assert_eq!([pixel(2.5), pixel(3.5), pixel(-7), pixel(300), pixel(f64::NAN)], [2, 4, 0, 255, 0]);
/// ```
#[inline(always)]
pub fn pixel<T: Number>(value: T) -> u8 {
    value.to_pixel()
}
