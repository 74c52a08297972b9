//! Cholesky's factorisation, halved until most of the work is in products.

use crate::dense::assign;
use crate::triangular::Triangle;
use crate::vector::subtract_scaled;
use ndarray::{ArrayViewMut2, Axis};
use vsc_core::algebra::subtract_product;
use vsc_system::simd::multiversion;

const LEAF: usize = 32;

/// Replaces the upper half of `a` by the triangle `u` of `a = u' u`, and spoils the lower half.
/// The error is the side of the first corner of `a` that is not positive definite.
pub(crate) fn factorise(a: ArrayViewMut2<'_, f64>) -> Result<(), usize> {
    if a.nrows() <= LEAF {
        return row_by_row(a);
    }
    let half = (a.nrows() / 2).next_multiple_of(LEAF);
    let (above, below) = a.split_at(Axis(0), half);
    let (mut first, mut coupling) = above.split_at(Axis(1), half);
    let (mut spare, mut second) = below.split_at(Axis(1), half);
    factorise(first.view_mut())?;
    Triangle::upper(first.view())
        .transposed()
        .solve(coupling.view_mut());
    assign(spare.view_mut(), coupling.t());
    subtract_product(second.view_mut(), spare.view(), coupling.view());
    factorise(second).map_err(|side| half + side)
}

multiversion! {
    fn row_by_row(a: ArrayViewMut2<'_, f64>) -> Result<(), usize> {
        let mut a = a;
        for k in 0..a.nrows() {
            let (mut done, mut later) = a.view_mut().split_at(Axis(0), k + 1);
            let row = &mut done.row_mut(k).into_slice().expect("rows are contiguous")[k..];
            if row[0] <= 0.0 || row[0].is_nan() {
                return Err(k + 1);
            }
            let root = row[0].sqrt();
            row.iter_mut().for_each(|value| *value /= root);
            row[0] = root;
            for (i, target) in (1..).zip(later.outer_iter_mut()) {
                let target = target.into_slice().expect("rows are contiguous");
                subtract_scaled(&mut target[k + i..], row[i], &row[i..]);
            }
        }
        Ok(())
    }
}
