//! New matrices, always in standard layout.
//!
//! Each function here panics if its result is over the size limit or does not fit in memory.

use super::checked_size;
use crate::{Number, Value};
use ndarray::{Array2, ArrayRef2};

/// A matrix of zeros, or of `false` or empty strings.
///
/// ```
/// use vsc_runtime::{self as rt, array};
/// assert_eq!(rt::zeros::<i32>(1, 2), array![[0, 0]]);
/// assert_eq!(rt::filled(1, 2, 'x'), array![['x', 'x']]);
/// assert_eq!(rt::eye::<f64>(2, 2), rt::from_rows(2, 2, &[1.0, 0.0, 0.0, 1.0]));
/// ```
///
/// # Panics
/// If a size is negative.
#[inline]
#[track_caller]
pub fn zeros<T: Value>(rows: i32, cols: i32) -> Array2<T> {
    T::zeros_of(checked_size(rows, cols))
}

/// Makes `buffer` what [`zeros`] gives, in the memory that it has if that is enough.
///
/// # Panics
/// If a size is negative.
#[track_caller]
pub fn renew<T: Value>(buffer: &mut Array2<T>, rows: i32, cols: i32) {
    /// Larger matrices come from the allocator as quickly, in pages that cost nothing until used.
    const MOST_KEPT: usize = 1 << 16;
    let (height, width) = checked_size(rows, cols);
    let (mut data, count) = (
        std::mem::take(buffer).into_raw_vec_and_offset().0,
        height.saturating_mul(width),
    );
    if count > data.capacity().min(MOST_KEPT) {
        drop(data);
        *buffer = zeros(rows, cols);
        return;
    }
    data.clear();
    data.resize(count, T::default());
    *buffer = vsc_system::alloc::matrix(height, width, data);
}

/// A matrix with `value` everywhere.
///
/// # Panics
/// If a size is negative.
#[inline]
#[track_caller]
pub fn filled<T: Value>(rows: i32, cols: i32, value: T) -> Array2<T> {
    T::filled_with(checked_size(rows, cols), value)
}

/// A matrix with ones on its diagonal and zeros elsewhere.
///
/// # Panics
/// If a size is negative.
#[track_caller]
pub fn eye<T: Number + From<u8>>(rows: i32, cols: i32) -> Array2<T> {
    let mut matrix = zeros(rows, cols);
    for i in 0..rows.min(cols) as usize {
        matrix[(i, i)] = T::from(1);
    }
    matrix
}

/// A matrix of `elements`, taken row by row.
///
/// # Panics
/// Unless there are `rows * cols` of them.
#[inline]
#[track_caller]
pub fn from_rows<T: Value>(rows: usize, cols: usize, elements: &[T]) -> Array2<T> {
    T::from_slice((rows, cols), elements)
}

/// A copy of `matrix`.
#[inline]
#[track_caller]
pub fn copy<T: Value>(matrix: &ArrayRef2<T>) -> Array2<T> {
    T::copy_of(matrix, false)
}

/// A copy of `matrix` with rows for columns.
///
/// ```
/// use vsc_runtime::{self as rt, array};
/// let (a, b) = (array![[1, 2]], array![[3, 4]]);
/// assert_eq!(rt::transpose(&a), array![[1], [2]]);
/// assert!(rt::equal(&rt::reshape(&rt::hcat(&a, &b), 2, 2), &rt::vcat(&a, &b)));
/// ```
#[inline]
#[track_caller]
pub fn transpose<T: Value>(matrix: &ArrayRef2<T>) -> Array2<T> {
    T::copy_of(matrix, true)
}

/// `a` with `b` on its right. A 0x0 matrix joins anything, and adds nothing.
///
/// # Panics
/// If their numbers of rows differ.
#[inline]
#[track_caller]
pub fn hcat<T: Value>(a: &ArrayRef2<T>, b: &ArrayRef2<T>) -> Array2<T> {
    T::joined(a, b, true)
}

/// `a` with `b` below it. A 0x0 matrix joins anything, and adds nothing.
///
/// # Panics
/// If their numbers of columns differ.
#[inline]
#[track_caller]
pub fn vcat<T: Value>(a: &ArrayRef2<T>, b: &ArrayRef2<T>) -> Array2<T> {
    T::joined(a, b, false)
}

/// The elements of `matrix`, in row-major order, in another shape.
///
/// # Panics
/// If a size is negative, or the number of elements would change.
#[inline]
#[track_caller]
pub fn reshape<T: Value>(matrix: &ArrayRef2<T>, rows: i32, cols: i32) -> Array2<T> {
    T::reshaped(matrix, checked_size(rows, cols))
}

/// Whether two matrices have the same shape and equal elements.
#[inline]
pub fn equal<T: Value>(a: &ArrayRef2<T>, b: &ArrayRef2<T>) -> bool {
    T::all_equal(a, b)
}
