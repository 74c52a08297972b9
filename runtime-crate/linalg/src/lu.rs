//! Gaussian elimination with partial pivoting, halved until most of the work is in products.
//!
//! Every element loses its terms in the order of the textbook's three loops, so it has their bits.

use crate::condition::estimate_norm;
use crate::dense::{Dense, assign, larger};
use crate::triangular::{SIDES_PER_BLOCK, Triangle};
use crate::vector::{largest, subtract_scaled};
use ndarray::{Array2, ArrayView2, ArrayViewMut2, Axis};
use smallvec::{SmallVec, smallvec};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use vsc_core::algebra::subtract_product;
use vsc_system::simd::multiversion;
use vsc_system::{alloc, parallel};

/// The columns that are eliminated one by one.
const PANEL: usize = 32;
/// Up to this side, the inverse costs less than an estimate of its norm.
const LARGEST_MEASURED_SIDE: usize = 32;

type Indices = SmallVec<[usize; 8]>;

/// A square matrix, with its rows reordered, as the product of two triangles.
pub(crate) struct Lu {
    triangles: Dense,
    /// Step `i` swapped row `i` with row `swaps[i]`.
    swaps: Indices,
    /// The [norm](Dense::norm) of the matrix.
    pub norm: f64,
}

impl Lu {
    pub fn new(a: ArrayView2<'_, f64>) -> Self {
        let triangles = Dense::copy_of(a);
        let (norm, swaps) = (triangles.norm(), smallvec![0; a.nrows()]);
        let mut lu = Self {
            triangles,
            swaps,
            norm,
        };
        lu.eliminate(0..a.nrows());
        lu
    }

    fn eliminate(&mut self, columns: Range<usize>) {
        if columns.len() <= PANEL {
            return self.eliminate_panel(columns);
        }
        let half = (columns.len() / 2).next_multiple_of(PANEL);
        self.eliminate(columns.start..columns.start + half);
        let block = from_diagonal(&mut self.triangles, &columns);
        let (left, right) = block.split_at(Axis(1), half);
        let (corner, multipliers) = left.view().split_at(Axis(0), half);
        let (mut top, rest) = right.split_at(Axis(0), half);
        Triangle::lower(corner)
            .with_unit_diagonal()
            .solve(top.view_mut());
        subtract_product(rest, multipliers, top.view());
        self.eliminate(columns.start + half..columns.end);
    }

    /// Works on a transposed copy, in which the columns are contiguous.
    fn eliminate_panel(&mut self, columns: Range<usize>) {
        let mut panel = Dense::copy_of(from_diagonal(&mut self.triangles, &columns).t());
        eliminate_columns(
            &mut panel.elements,
            panel.cols,
            &mut self.swaps[columns.clone()],
        );
        for row in columns.clone() {
            self.swaps[row] += columns.start;
            self.triangles.swap_rows(row, self.swaps[row]);
        }
        assign(
            from_diagonal(&mut self.triangles, &columns),
            panel.view().t(),
        );
    }

    /// The factors of the determinant.
    pub fn signed_pivots(&self) -> impl Iterator<Item = f64> {
        self.swaps.iter().enumerate().map(|(i, &other)| {
            let pivot = self.triangles.row(i)[i];
            if other == i { pivot } else { -pivot }
        })
    }

    /// Replaces the right-hand sides in the columns of `x` by solutions.
    pub fn solve(&self, x: &mut Dense) {
        for (row, &other) in self.swaps.iter().enumerate() {
            x.swap_rows(row, other);
        }
        self.substitute(x, 0);
    }

    /// Solves for reordered right-hand sides whose first `zeros` rows are zero.
    fn substitute(&self, x: &mut Dense, zeros: usize) {
        let (triangles, mut x) = (self.triangles.view(), x.view_mut());
        let corner = triangles
            .split_at(Axis(0), zeros)
            .1
            .split_at(Axis(1), zeros)
            .1;
        let lower = Triangle::lower(corner).with_unit_diagonal();
        lower.solve(x.view_mut().split_at(Axis(0), zeros).1);
        Triangle::upper(triangles).solve(x);
    }

    /// Some columns of the inverse of the reordered matrix.
    fn inverse_columns(&self, columns: Range<usize>) -> Dense {
        let mut block = Dense::zeros(self.swaps.len(), columns.len());
        for (c, r) in columns.clone().enumerate() {
            block.row_mut(r)[c] = 1.0;
        }
        self.substitute(&mut block, columns.start);
        block
    }

    /// The transpose of the inverse, and the [norm](Dense::norm) of the inverse.
    #[track_caller]
    pub fn transposed_inverse(&self) -> (Array2<f64>, f64) {
        let n = self.swaps.len();
        let mut order: Indices = (0..n).collect();
        for (row, &other) in self.swaps.iter().enumerate() {
            order.swap(row, other);
        }
        let mut data = alloc::reserve(n, n);
        data.resize(n * n, 0.0);
        let shared = Mutex::new((data, 0.0));
        parallel::bands(n, SIDES_PER_BLOCK, &|blocks| {
            for columns in blocks {
                let block = self.inverse_columns(columns.clone());
                let (block_norm, block) = (block.norm(), Dense::copy_of(block.view().t()));
                let (data, norm) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
                *norm = larger(*norm, block_norm);
                for (c, &row) in order[columns].iter().enumerate() {
                    for (out, value) in data[row * n..][..n].iter_mut().zip(block.row(c)) {
                        // Adding zero turns -0.0, which would print with its sign, into 0.0.
                        *out = value + 0.0;
                    }
                }
            }
        });
        let (data, norm) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        (alloc::matrix(n, n, data), norm)
    }

    /// The [norm](Dense::norm) of the inverse, or an estimate. The order of rows does not change it.
    pub fn inverse_norm(&self) -> f64 {
        let (n, triangles) = (self.swaps.len(), self.triangles.view());
        if n <= LARGEST_MEASURED_SIDE {
            return self.inverse_columns(0..n).norm();
        }
        let lower = Triangle::lower(triangles).with_unit_diagonal();
        estimate_norm(n, &[lower, Triangle::upper(triangles)])
    }
}

/// These columns of a matrix, from the row of the first one's diagonal element down.
#[inline]
fn from_diagonal<'a>(matrix: &'a mut Dense, columns: &Range<usize>) -> ArrayViewMut2<'a, f64> {
    let below = matrix.view_mut().split_at(Axis(0), columns.start).1;
    let right = below.split_at(Axis(1), columns.start).1;
    right.split_at(Axis(1), columns.len()).0
}

multiversion! {
    /// Factorises columns of `height` that lie one after another, one for each of `swaps`.
    fn eliminate_columns(panel: &mut [f64], height: usize, swaps: &mut [usize]) {
        for (k, swap) in swaps.iter_mut().enumerate() {
            let candidates = &panel[k * height..][k..height];
            let size = largest(candidates);
            *swap = k + candidates.iter().position(|value| value.abs() == size).unwrap_or(0);
            if *swap != k {
                for column in panel.chunks_exact_mut(height) {
                    column.swap(k, *swap);
                }
            }
            let (column, later) = panel[k * height..].split_at_mut(height);
            let (pivot, multipliers) = (column[k], &mut column[k + 1..]);
            if pivot != 0.0 {
                for multiplier in multipliers.iter_mut() {
                    *multiplier /= pivot;
                }
            }
            for column in later.chunks_exact_mut(height) {
                let factor = column[k];
                subtract_scaled(&mut column[k + 1..], factor, multipliers);
            }
        }
    }
}
