//! Singular values and eigenvalues.
//!
//! The sign of a vector is a matter of choice. Here its largest element is positive.
#![forbid(unsafe_code)]

use ndarray::{Array2, ArrayRef2};
use vsc_core::{copy, transpose, zeros};
use vsc_linalg::{expect_square, normalise, refuse, symmetric_transpose};
use vsc_system::parallel::threads;

/// The thin singular value decomposition `(u, s, v)`: `a` is the product of `u`, the diagonal matrix
/// of the falling column `s`, and the transpose of `v`.
///
/// # Panics
/// If `a` holds NaN or an infinity.
#[track_caller]
pub fn svd(a: &ArrayRef2<f64>) -> (Array2<f64>, Array2<f64>, Array2<f64>) {
    let (scaled, factor) = near_one("svd", copy(a));
    let count = a.nrows().min(a.ncols());
    let [mut u, mut s, mut v] = [a.nrows(), 1, a.ncols()].map(|length| blank(count, length));
    if count > 0 {
        let results = [&mut u, &mut s, &mut v].map(elements);
        expect_convergence("svd", vsc_faer::svd(&scaled, a.nrows(), results, threads()));
    }
    let signs = signs(&v);
    (as_columns(u, &signs), s / factor, as_columns(v, &signs))
}

/// The eigenvalues of a symmetric matrix as a rising column, and an eigenvector of length 1 for
/// each in the columns of a matrix.
///
/// # Panics
/// Unless `a` is finite and symmetric.
#[track_caller]
pub fn eig_sym(a: &ArrayRef2<f64>) -> (Array2<f64>, Array2<f64>) {
    let (scaled, factor) = near_one("eigSym", symmetric_transpose("eigSym", a));
    let [mut values, mut vectors] = [1, a.nrows()].map(|length| blank(a.nrows(), length));
    if !a.is_empty() {
        let results = [&mut values, &mut vectors].map(elements);
        expect_convergence("eigSym", vsc_faer::eig_sym(&scaled, results, threads()));
    }
    let signs = signs(&vectors);
    (values / factor + 0.0, as_columns(vectors, &signs))
}

/// The real and the imaginary parts of the eigenvalues, as columns, by rising real part. Of a
/// complex pair, the one with the positive imaginary part is first.
///
/// # Panics
/// Unless `a` is square and finite.
#[track_caller]
pub fn eig(a: &ArrayRef2<f64>) -> (Array2<f64>, Array2<f64>) {
    expect_square("eig", a);
    let n = a.nrows();
    let (mut scaled, factor) = near_one("eig", copy(a));
    let (mut re, mut im) = (vec![0.0; n], vec![0.0; n]);
    if n > 0 {
        balance(&mut scaled, n);
        expect_convergence("eig", vsc_faer::eig(&scaled, [&mut re, &mut im], threads()));
    }
    let mut order: Vec<usize> = (0..n).collect();
    order.sort_by(|&a, &b| {
        (re[a] + 0.0)
            .total_cmp(&(re[b] + 0.0))
            .then(im[b].total_cmp(&im[a]))
    });
    let column =
        |part: &[f64]| Array2::from_shape_fn((n, 1), |(at, _)| part[order[at]] / factor + 0.0);
    (column(&re), column(&im))
}

/// The elements, scaled so that no square overflows or vanishes, and the factor.
#[track_caller]
fn near_one(function: &str, mut matrix: Array2<f64>) -> (Vec<f64>, f64) {
    let Some(factor) = normalise(elements(&mut matrix)) else {
        refuse(function, &matrix)
    };
    (matrix.into_raw_vec_and_offset().0, factor)
}

/// Scales each row against its column until they are about as large (Parlett and Reinsch). That
/// keeps the eigenvalues, and their errors shrink with the norm.
fn balance(a: &mut [f64], n: usize) {
    const MOST_ROUNDS: usize = 50;
    for _ in 0..MOST_ROUNDS {
        let mut is_settled = true;
        for k in 0..n {
            let others = || (0..n).filter(|&i| i != k);
            let row: f64 = others().map(|i| a[k * n + i].abs()).sum();
            let column: f64 = others().map(|i| a[i * n + k].abs()).sum();
            let factor = ((row.log2() - column.log2()) / 2.0).round().exp2();
            if factor.is_normal() && column * factor + row / factor < 0.95 * (column + row) {
                is_settled = false;
                for i in others() {
                    a[k * n + i] /= factor;
                    a[i * n + k] *= factor;
                }
            }
        }
        if is_settled {
            return;
        }
    }
}

#[track_caller]
fn expect_convergence(function: &str, has_converged: bool) {
    assert!(has_converged, "{function}: the iteration did not converge");
}

fn blank(rows: usize, cols: usize) -> Array2<f64> {
    zeros(rows as i32, cols as i32)
}

fn elements(matrix: &mut Array2<f64>) -> &mut [f64] {
    matrix
        .as_slice_mut()
        .expect("a new matrix has standard layout")
}

/// The sign of the largest element of each row. Of several that rounding alone parts, the first counts.
fn signs(vectors: &Array2<f64>) -> Vec<f64> {
    let sign = |vector: ndarray::ArrayView1<'_, f64>| {
        let largest = vector.fold(0.0, |most: f64, value| most.max(value.abs()));
        let first = vector
            .iter()
            .find(|value| value.abs() >= largest * (1.0 - 1e-9));
        first.map_or(1.0, |value| value.signum())
    };
    vectors.outer_iter().map(sign).collect()
}

fn as_columns(mut vectors: Array2<f64>, signs: &[f64]) -> Array2<f64> {
    for (mut vector, sign) in vectors.outer_iter_mut().zip(signs) {
        // Adding zero turns -0.0, which would print with its sign, into 0.0.
        vector.mapv_inplace(|value| sign * value + 0.0);
    }
    transpose(&vectors)
}
