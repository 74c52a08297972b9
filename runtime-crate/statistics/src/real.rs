//! The element types of this layer, with its kernels compiled here once for each.

use crate::axis::Axis;
use crate::radix::Keyed;
use crate::{order, reduce};
use ndarray::{Array2, ArrayRef2};
use std::ops::Add;
use vsc_core::{Number, Source};

/// A number that can be reduced along an axis, or sorted: `i32`, `i64` or `f64`.
pub trait Real: Number + Arithmetic + Keyed + Kernels {}

/// A result that has wrapped, and whether it differs from the true one.
pub type Wrapped<T> = (T, bool);

pub trait Arithmetic: Copy {
    /// Holds the sum of any matrix.
    type Total: Copy + Default + Send + Sync + Add<Output = Self::Total> + From<Self>;
    const ONE: Self;

    fn from_total(total: Self::Total) -> Wrapped<Self>;
    fn times(self, other: Self) -> Wrapped<Self>;
}

macro_rules! integers {
    ($($t:ty: $total:ty),*) => {$(
        impl Arithmetic for $t {
            type Total = $total;
            const ONE: Self = 1;

            #[inline(always)]
            fn from_total(total: $total) -> Wrapped<Self> {
                (total as Self, Self::try_from(total).is_err())
            }

            #[inline(always)]
            fn times(self, other: Self) -> Wrapped<Self> {
                self.overflowing_mul(other)
            }
        }

        impl Keyed for $t {
            #[inline(always)]
            fn key(self) -> u64 {
                i64::from(self) as u64 ^ (1 << 63)
            }
        }
    )*};
}
integers!(i32: i64, i64: i128);

macro_rules! floats {
    ($($t:ty),*) => {$(
        impl Arithmetic for $t {
            type Total = f64;
            const ONE: Self = 1.0;

            #[inline(always)]
            fn from_total(total: f64) -> Wrapped<Self> {
                (total as Self, false)
            }

            #[inline(always)]
            fn times(self, other: Self) -> Wrapped<Self> {
                (self * other, false)
            }
        }

        impl Keyed for $t {
            /// The two zeros are equal, and every NaN is last.
            #[inline(always)]
            fn key(self) -> u64 {
                let bits = (f64::from(self) + 0.0).to_bits();
                let flipped = ((bits as i64) >> 63) as u64 | (1 << 63);
                if self.is_nan() { u64::MAX } else { bits ^ flipped }
            }
        }
    )*};
}
floats!(f64);

#[derive(Clone, Copy)]
pub enum Extreme {
    Least,
    Greatest,
}

/// Declares each generic function as a method, and implements it for each type.
macro_rules! kernels {
    ([$($t:ty)*] $functions:tt) => {
        kernels!(@declare $functions);
        $(kernels!(@implement $t, $functions);)*
    };
    (@declare {$($module:ident::$name:ident($($arg:ident: $kind:ty),*) -> $result:ty;)*}) => {
        pub trait Kernels: Sized {
            $(#[track_caller] fn $name($($arg: $kind),*) -> $result;)*
        }
    };
    (@implement $t:ty, {$($module:ident::$name:ident($($arg:ident: $kind:ty),*) -> $result:ty;)*}) => {
        impl Real for $t {}

        impl Kernels for $t {
            $(#[inline(never)] fn $name($($arg: $kind),*) -> $result { $module::$name($($arg),*) })*
        }
    };
}

kernels!([i32 i64 f64] {
    reduce::sums(source: &dyn Source<Elem = Self>, axis: Axis) -> Wrapped<Array2<Self>>;
    reduce::products(source: &dyn Source<Elem = Self>, axis: Axis) -> Wrapped<Array2<Self>>;
    reduce::running_sums(source: &dyn Source<Elem = Self>, axis: Axis) -> Wrapped<Array2<Self>>;
    reduce::extremes(source: &dyn Source<Elem = Self>, axis: Axis, which: Extreme) -> Array2<Self>;
    reduce::positions(source: &dyn Source<Elem = Self>, axis: Axis, which: Extreme) -> Array2<i32>;
    reduce::position(source: &dyn Source<Elem = Self>, which: Extreme) -> i32;
    order::sorted(matrix: &ArrayRef2<Self>, axis: Axis) -> Array2<Self>;
    order::sorting_order(matrix: &ArrayRef2<Self>, axis: Axis) -> Array2<i32>;
    order::distinct(matrix: &ArrayRef2<Self>) -> Array2<Self>;
});
