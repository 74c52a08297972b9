//! Matrices whose shape is small and constant, as arrays of rows on the stack.
//!
//! ```
//! use vsc_runtime::{self as rt, small, small::Small as _};
//! let turn = [[0.0, -1.0], [1.0, 0.0]];
//! let mut point = small::product(turn, small::transpose([[3.0, 4.0]]));
//! point.set(0, 0, point.at(0, 0) - 1.0);
//! assert_eq!(small::view(&point), rt::array![[-5.0], [3.0]]);
//! ```

use super::access::position_in;
use ndarray::ArrayView2;

/// Indexing with the errors of [`Matrix`](crate::Matrix). Import it as `Small as _`.
pub trait Small<T>: Copy {
    /// The element at `row`, `col`.
    ///
    /// # Panics
    /// If there is none.
    #[track_caller]
    fn at(&self, row: impl Into<i64>, col: impl Into<i64>) -> T;

    /// Replaces the element at `row`, `col`.
    ///
    /// # Panics
    /// If there is none.
    #[track_caller]
    fn set(&mut self, row: impl Into<i64>, col: impl Into<i64>, value: T);

    /// A copy with the element at `row`, `col` replaced.
    ///
    /// # Panics
    /// If there is none.
    #[inline(always)]
    #[must_use]
    #[track_caller]
    fn with(mut self, row: impl Into<i64>, col: impl Into<i64>, value: T) -> Self {
        self.set(row, col, value);
        self
    }
}

impl<T: Copy, const R: usize, const C: usize> Small<T> for [[T; C]; R] {
    #[inline(always)]
    fn at(&self, row: impl Into<i64>, col: impl Into<i64>) -> T {
        let (row, col) = position_in((R, C), row.into(), col.into());
        self[row][col]
    }

    #[inline(always)]
    fn set(&mut self, row: impl Into<i64>, col: impl Into<i64>, value: T) {
        let (row, col) = position_in((R, C), row.into(), col.into());
        self[row][col] = value;
    }
}

/// The matrix as any other, without a copy.
#[inline(always)]
pub fn view<T, const R: usize, const C: usize>(matrix: &[[T; C]; R]) -> ArrayView2<'_, T> {
    ndarray::aview2(matrix)
}

/// The matrix with rows for columns.
#[inline(always)]
pub fn transpose<T: Copy, const R: usize, const C: usize>(matrix: [[T; C]; R]) -> [[T; R]; C] {
    let mut turned = [[matrix[0][0]; R]; C];
    for (r, row) in matrix.iter().enumerate() {
        for (c, &element) in row.iter().enumerate() {
            turned[c][r] = element;
        }
    }
    turned
}

/// The matrix product, with the bits of [`product`](crate::product). It is quick only inside a
/// kernel or [`vectorised`](crate::vectorised), where a fused multiply-add is one instruction.
#[inline(always)]
pub fn product<const R: usize, const K: usize, const C: usize>(
    a: [[f64; K]; R],
    b: [[f64; C]; K],
) -> [[f64; C]; R] {
    let mut sums = [[0.0; C]; R];
    for r in 0..R {
        for k in 0..K {
            for c in 0..C {
                sums[r][c] = a[r][k].mul_add(b[k][c], sums[r][c]);
            }
        }
    }
    sums
}
