//! The matrices that factorisations work in.

use ndarray::{ArrayView2, ArrayViewMut2};
use smallvec::{SmallVec, smallvec};
use std::array;

/// Numbers that stay on the stack while they are few.
pub(crate) type Numbers = SmallVec<[f64; 16]>;

/// A matrix stored row by row, which allocates nothing up to 4x4.
pub(crate) struct Dense {
    pub elements: Numbers,
    pub rows: usize,
    pub cols: usize,
}

impl Dense {
    #[inline]
    pub fn zeros(rows: usize, cols: usize) -> Self {
        let elements = match rows * cols {
            count @ ..=16 => Numbers::from_buf_and_len([0.0; 16], count),
            count => smallvec![0.0; count],
        };
        Self {
            elements,
            rows,
            cols,
        }
    }

    #[inline]
    pub fn copy_of(a: ArrayView2<'_, f64>) -> Self {
        let mut copy = Self::zeros(a.nrows(), a.ncols());
        assign(copy.view_mut(), a);
        copy
    }

    #[inline]
    pub fn view(&self) -> ArrayView2<'_, f64> {
        ArrayView2::from_shape((self.rows, self.cols), &self.elements).expect("the size is its own")
    }

    #[inline]
    pub fn view_mut(&mut self) -> ArrayViewMut2<'_, f64> {
        ArrayViewMut2::from_shape((self.rows, self.cols), &mut self.elements)
            .expect("the size is its own")
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.elements[row * self.cols..][..self.cols]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.elements[row * self.cols..][..self.cols]
    }

    /// Swaps a row with itself or a later one.
    #[inline]
    pub fn swap_rows(&mut self, first: usize, second: usize) {
        if first != second {
            let (above, below) = self.elements.split_at_mut(second * self.cols);
            above[first * self.cols..][..self.cols].swap_with_slice(&mut below[..self.cols]);
        }
    }

    /// The largest sum of magnitudes in a column, or NaN if there is one.
    pub fn norm(&self) -> f64 {
        let mut sums = Self::zeros(1, self.cols);
        let sums = sums.row_mut(0);
        for row in 0..self.rows {
            for (sum, value) in sums.iter_mut().zip(self.row(row)) {
                *sum += value.abs();
            }
        }
        sums.iter().copied().fold(0.0, larger)
    }
}

/// The larger of two values, or NaN if either is.
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b || a.is_nan() { a } else { b }
}

/// Copies `from`, in any layout, to a block of the same size whose rows are contiguous.
pub(crate) fn assign(mut to: ArrayViewMut2<'_, f64>, from: ArrayView2<'_, f64>) {
    /// A transpose reads this many cache lines at a time, which even one set of the cache can hold.
    const STRIP: usize = 8;
    const BAND: usize = 64;
    assert!(to.dim() == from.dim());
    let (rows, cols) = from.dim();
    if let (Some(to), Some(from)) = (to.as_slice_mut(), from.as_slice()) {
        return to.copy_from_slice(from);
    }
    for top in (0..rows).step_by(BAND) {
        let band = top..rows.min(top + BAND);
        for left in (0..cols).step_by(STRIP) {
            if left + STRIP <= cols && from.strides()[0] == 1 {
                let columns: [&[f64]; STRIP] = array::from_fn(|j| {
                    &from
                        .column(left + j)
                        .to_slice()
                        .expect("columns are contiguous")[band.clone()]
                });
                for (i, r) in band.clone().enumerate() {
                    let row = to.row_mut(r).into_slice().expect("rows are contiguous");
                    for (out, column) in row[left..left + STRIP].iter_mut().zip(&columns) {
                        *out = column[i];
                    }
                }
                continue;
            }
            for r in band.clone() {
                for c in left..cols.min(left + STRIP) {
                    to[[r, c]] = from[[r, c]];
                }
            }
        }
    }
}
