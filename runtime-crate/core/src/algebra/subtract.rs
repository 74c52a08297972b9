//! Takes a product from a block of a matrix, which is the heavy step of every factorisation.

use super::blocked::{self, Operands, PACKED_TERMS, has_contiguous_rows, row_of};
use super::tile::TILE_ROWS;
use ndarray::{ArrayView2, ArrayViewMut2};
use std::array;
use vsc_system::simd::multiversion;

/// Subtracts the product of `a` and `b` from `c`, term by term in order, with one rounding for each.
///
/// # Panics
/// If the sizes do not fit, or the rows of `c` are not contiguous, or neither rows nor columns of `b`.
pub fn subtract_product(
    mut c: ArrayViewMut2<'_, f64>,
    a: ArrayView2<'_, f64>,
    b: ArrayView2<'_, f64>,
) {
    assert!(c.dim() == (a.nrows(), b.ncols()) && a.ncols() == b.nrows());
    if a.is_empty() || b.is_empty() {
        return;
    }
    assert!(has_contiguous_rows(c.view()));
    assert!(has_contiguous_rows(b) || has_contiguous_rows(b.t()));
    if !has_contiguous_rows(a) {
        if c.ncols() == 1 && c.is_standard_layout() && has_contiguous_rows(a.t()) {
            return by_scaled_rows(c.reversed_axes(), b.t(), a.t());
        }
        return subtract_product(c, crate::copy(&a).view(), b);
    }
    if c.ncols() < 3 || a.len().saturating_mul(c.ncols()) < PACKED_TERMS {
        return by_dot_products(c, a, b);
    }
    if c.nrows() < 3 && has_contiguous_rows(b) {
        return by_scaled_rows(c, a, b);
    }
    let operands = Operands {
        a: a.view(),
        b: b.view(),
        subtracted: true,
    };
    blocked::packed::<f64, 8, 32>(&operands, c.view_mut());
}

multiversion! {
    fn by_scaled_rows(c: ArrayViewMut2<'_, f64>, a: ArrayView2<'_, f64>, b: ArrayView2<'_, f64>) {
        let mut c = c;
        for i in 0..c.nrows() {
            let sums = c.row_mut(i).into_slice().expect("rows are contiguous");
            for k in 0..b.nrows() {
                let left = -a[[i, k]];
                for (sum, &right) in sums.iter_mut().zip(row_of(b, k)) {
                    *sum = left.mul_add(right, *sum);
                }
            }
        }
    }
}

multiversion! {
    /// Works on several rows at once, since each sum has to wait for its previous term.
    fn by_dot_products(c: ArrayViewMut2<'_, f64>, a: ArrayView2<'_, f64>, b: ArrayView2<'_, f64>) {
        let (mut c, (rows, depth)) = (c, a.dim());
        for top in (0..rows).step_by(TILE_ROWS) {
            let row = |i: usize| (top + i).min(rows - 1);
            let lefts: [&[f64]; TILE_ROWS] = array::from_fn(|i| row_of(a, row(i)));
            for col in 0..c.ncols() {
                let mut sums: [f64; TILE_ROWS] = array::from_fn(|i| c[[row(i), col]]);
                for k in 0..depth {
                    let right = -b[[k, col]];
                    for (sum, left) in sums.iter_mut().zip(lefts) {
                        *sum = left[k].mul_add(right, *sum);
                    }
                }
                for (row, sum) in (top..rows).zip(sums) {
                    c[[row, col]] = sum;
                }
            }
        }
    }
}
