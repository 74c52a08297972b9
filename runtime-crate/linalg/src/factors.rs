//! The factorisations that programs ask for by name.

use crate::dense::{Dense, Numbers};
use crate::qr::Qr;
use crate::scaling::normalise;
use crate::vector::largest;
use crate::{cholesky, expect_square, is_finite, refuse};
use ndarray::{Array2, ArrayRef2, Axis};
use vsc_core::{copy, product, transpose, zeros};
use vsc_system::simd::vectorised;

/// The lower triangle `l` for which `a` is the product of `l` and its transpose.
///
/// ```
/// use vsc_runtime::{array, chol};
/// assert_eq!(chol(&array![[4.0, 2.0], [2.0, 10.0]]), array![[2.0, 0.0], [1.0, 3.0]]);
/// ```
///
/// # Panics
/// Unless `a` is finite, symmetric and positive definite.
#[track_caller]
pub fn chol(a: &ArrayRef2<f64>) -> Array2<f64> {
    let mut upper = symmetric_transpose("chol", a);
    if let Err(side) = cholesky::factorise(upper.view_mut()) {
        let n = a.nrows();
        panic!(
            "chol: the {n}x{n} matrix is not positive definite, as its first {side}x{side} elements show"
        );
    }
    let mut lower = transpose(&upper);
    for (r, row) in lower.outer_iter_mut().enumerate() {
        row.split_at(Axis(0), r + 1).1.fill(0.0);
    }
    lower
}

/// The transpose of `a`, which must be finite, and symmetric but for rounding errors.
#[track_caller]
pub fn symmetric_transpose(function: &str, a: &ArrayRef2<f64>) -> Array2<f64> {
    /// Of the largest element. The inverse of a badly conditioned matrix is this far off.
    const TOLERANCE: f64 = 1e-6;
    expect_square(function, a);
    let (standard, transposed) = (a.as_standard_layout(), transpose(a));
    let [elements, mirrored] =
        [standard.as_slice(), transposed.as_slice()].map(|it| it.expect("the layout is standard"));
    let limit = TOLERANCE
        * vectorised(
            #[inline(always)]
            || largest(elements),
        );
    if !limit.is_finite() {
        refuse(function, a);
    }
    if let Some(at) = elements
        .iter()
        .zip(mirrored)
        .position(|(a, b)| (a - b).abs() > limit)
    {
        let (r, c) = (at / a.ncols(), at % a.ncols());
        panic!(
            "{function}: the matrix must be symmetric, but [{r}, {c}] is {:?} and [{c}, {r}] is {:?}",
            a[[r, c]],
            a[[c, r]]
        );
    }
    transposed
}

/// Orthonormal columns `q` and an upper triangle `r` whose product is `a`. There are as many such
/// columns as `a` has rows or columns, whichever is fewer.
///
/// # Panics
/// If `a` holds NaN or an infinity.
#[track_caller]
pub fn qr(a: &ArrayRef2<f64>) -> (Array2<f64>, Array2<f64>) {
    if !is_finite(a) {
        refuse("qr", a);
    }
    let (rows, cols) = a.dim();
    let count = rows.min(cols);
    let (left, right) = a.view().split_at(Axis(1), count);
    let mut columns = Dense::copy_of(left.t());
    let factors: Numbers = (0..count)
        .filter_map(|c| normalise(columns.row_mut(c)))
        .collect();
    let qr = Qr::of_columns(columns);
    let mut transposed_q = qr.transposed_basis();
    let mut r = zeros(count as i32, cols as i32);
    for k in 0..count {
        // Where a column needs no reflection LAPACK makes none, and NumPy's signs follow.
        let sign = if qr.only_negates(k) { -1.0 } else { 1.0 };
        transposed_q
            .row_mut(k)
            .iter_mut()
            .for_each(|value| *value = sign * *value + 0.0);
        for c in k..count {
            r[[k, c]] = sign * qr.transposed_triangle.row(c)[k] / factors[c] + 0.0;
        }
    }
    if !right.is_empty() {
        let rest = product(&transposed_q.view(), &copy(&right));
        r.view_mut().split_at(Axis(1), count).1.assign(&rest);
    }
    (transpose(&transposed_q.view()), r)
}
