//! The matrix product and powers.

use super::blocked;
use super::overflow::overflows;
use crate::{Wide, overflow};
use ndarray::{Array2, ArrayRef2};

/// Compiles the product in this crate for each [`Wide`] type.
pub trait Multiplied: Sized {
    /// The product, and whether it overflowed.
    #[track_caller]
    fn multiply(a: &ArrayRef2<Self>, b: &ArrayRef2<Self>) -> (Array2<Self>, bool);
}

macro_rules! factors {
    ($($t:ty: $narrow:literal, $wide:literal, $overflows:expr;)*) => {$(
        impl Multiplied for $t {
            fn multiply(a: &ArrayRef2<$t>, b: &ArrayRef2<$t>) -> (Array2<$t>, bool) {
                (blocked::multiply::<$t, $narrow, $wide>(a, b), $overflows(a, b))
            }
        }
    )*};
}
// The numbers are the elements in two AVX2 registers and in four AVX-512 ones.
factors! {
    i32: 16, 64, overflows;
    i64: 8, 32, overflows;
    f64: 8, 32, |_, _| false;
}

/// The matrix product of `i32`, `i64` or `f64` matrices, on every core if it is large.
///
/// Each element adds up its terms in order, doubles with one rounding per term.
///
/// ```
/// use vsc_runtime::{array, matrix_power, product};
/// let fibonacci = array![[1, 1], [1, 0]];
/// assert_eq!(product(&fibonacci, &array![[5], [3]]), array![[8], [5]]);
/// assert_eq!(matrix_power(&fibonacci, 10), array![[89, 55], [55, 34]]);
/// ```
///
/// # Panics
/// Unless `a` has as many columns as `b` has rows. On integer overflow, if the calling crate checks
/// for it.
#[track_caller]
pub fn product<T: Wide>(a: &ArrayRef2<T>, b: &ArrayRef2<T>) -> Array2<T> {
    let (result, overflowed) = T::multiply(a, b);
    if overflowed {
        overflow::in_addition();
    }
    result
}

/// The [`product`] of `exponent` copies of `a`; the identity for none.
///
/// # Panics
/// If `a` is not square or `exponent` is negative, and on overflow as [`product`] does.
#[track_caller]
pub fn matrix_power<T: Wide + From<u8>>(a: &ArrayRef2<T>, exponent: i32) -> Array2<T> {
    let (rows, cols) = a.dim();
    assert!(
        rows == cols,
        "only a square matrix has powers, but this one is {rows}x{cols}"
    );
    assert!(
        exponent >= 0,
        "the exponent of a matrix must not be negative, but is {exponent}"
    );
    if exponent == 0 {
        return crate::eye(rows as i32, cols as i32);
    }
    let mut power = crate::copy(a);
    for bit in (0..exponent.ilog2()).rev() {
        power = product(&power, &power);
        if exponent >> bit & 1 == 1 {
            power = product(&power, a);
        }
    }
    power
}
