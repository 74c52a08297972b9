//! Inverses, determinants, ranks, linear systems, and the Cholesky and QR factors.

mod cholesky;
mod condition;
mod dense;
mod determinant;
mod factors;
mod lu;
mod qr;
mod rank;
mod reflector;
mod scaling;
mod tiny;
mod triangular;
mod vector;

use condition::is_regular;
use dense::{Dense, Numbers};
pub use factors::{chol, qr, symmetric_transpose};
use lu::Lu;
use ndarray::{Array2, ArrayRef2};
use qr::Qr;
pub use scaling::normalise;
use scaling::{Balanced, scale_rows};
use vsc_system::alloc;

/// The inverse of a square matrix.
///
/// ```
/// use vsc_runtime::{array, det, inv, rank, solve};
/// let a = array![[2.0, 0.0], [2.0, 4.0]];
/// assert_eq!(inv(&a), array![[0.5, 0.0], [-0.25, 0.25]]);
/// assert_eq!((det(&a), rank(&a)), (8.0, 2));
/// assert_eq!(solve(&a, &array![[2.0], [10.0]]), array![[1.0], [2.0]]);
/// ```
///
/// # Panics
/// If `a` is not square, holds NaN or an infinity, or is singular to working precision.
#[track_caller]
pub fn inv(a: &ArrayRef2<f64>) -> Array2<f64> {
    expect_square("inv", a);
    if let Some(inverse) = regular_inverse(a) {
        return inverse;
    }
    if is_finite(a) {
        for balanced in Balanced::both_ways(a) {
            if let Some(mut inverse) = regular_inverse(&balanced.matrix) {
                scale_rows(inverse.view_mut().reversed_axes(), &balanced.row_factors);
                scale_rows(inverse.view_mut(), &balanced.column_factors);
                return inverse;
            }
        }
    }
    refuse("inv", a)
}

#[track_caller]
fn regular_inverse(a: &ArrayRef2<f64>) -> Option<Array2<f64>> {
    // Solutions for the transpose are whole rows of the result.
    if let Some(inverse) = tiny::transposed_inverse(a.t()) {
        return Some(inverse);
    }
    let lu = Lu::new(a.t());
    let (inverse, inverse_norm) = lu.transposed_inverse();
    is_regular(a.nrows(), lu.norm * inverse_norm).then_some(inverse)
}

/// The determinant of a square matrix. That of a small matrix of whole numbers is exact.
///
/// # Panics
/// If `a` is not square.
#[track_caller]
pub fn det(a: &ArrayRef2<f64>) -> f64 {
    expect_square("det", a);
    let quick = determinant::exact(a).or_else(|| tiny::determinant(a.t()));
    quick.unwrap_or_else(|| {
        let lu = Lu::new(a.t());
        if lu.norm.is_nan() {
            return f64::NAN;
        }
        determinant::of_pivots(lu.signed_pivots())
    })
}

/// The number of singular values that are not lost in the rounding errors of the largest.
///
/// # Panics
/// If `a` holds NaN or an infinity.
#[track_caller]
pub fn rank(a: &ArrayRef2<f64>) -> i32 {
    if a.is_empty() {
        return 0;
    }
    let mut wide = Dense::copy_of(if a.nrows() > a.ncols() {
        a.t()
    } else {
        a.view()
    });
    if normalise(&mut wide.elements).is_none() {
        refuse("rank", a);
    }
    let tolerance = wide.cols as f64 * f64::EPSILON;
    rank::count(wide, tolerance) as i32
}

/// The `x` for which the product of `a` and `x` is `b`, or, if `a` is tall, is closest to it in the
/// least-squares sense.
///
/// # Panics
/// If `a` and `b` differ in rows. If `a` is wider than tall, holds NaN or an infinity, or is
/// singular to working precision.
#[track_caller]
pub fn solve(a: &ArrayRef2<f64>, b: &ArrayRef2<f64>) -> Array2<f64> {
    let ((rows, cols), (b_rows, b_cols)) = (a.dim(), b.dim());
    assert!(
        rows == b_rows,
        "solve: a and b must have the same number of rows, but are {rows}x{cols} and {b_rows}x{b_cols}"
    );
    assert!(
        rows >= cols,
        "solve: a must be square or tall, but is {rows}x{cols}: there are fewer equations than unknowns"
    );
    let solution = if rows == cols {
        solve_square(a, b)
    } else {
        fit(a, b)
    };
    let Some(x) = solution else {
        refuse("solve", a)
    };
    let mut data = alloc::reserve(cols, b_cols);
    // Adding zero turns -0.0, which would print with its sign, into 0.0.
    data.extend(x.elements.iter().map(|value| value + 0.0));
    alloc::matrix(cols, b_cols, data)
}

fn solve_square(a: &ArrayRef2<f64>, b: &ArrayRef2<f64>) -> Option<Dense> {
    if let Some(x) = tiny::solve(a.view(), b.view()) {
        return Some(x);
    }
    let regular_factors = |a: &ArrayRef2<f64>| {
        let lu = Lu::new(a.view());
        is_regular(a.nrows(), lu.norm * lu.inverse_norm()).then_some(lu)
    };
    let mut x = Dense::copy_of(b.view());
    if let Some(lu) = regular_factors(a) {
        lu.solve(&mut x);
        return Some(x);
    }
    if !is_finite(a) {
        return None;
    }
    let (lu, balanced) = Balanced::both_ways(a)
        .find_map(|balanced| Some((regular_factors(&balanced.matrix)?, balanced)))?;
    scale_rows(x.view_mut(), &balanced.row_factors);
    lu.solve(&mut x);
    scale_rows(x.view_mut(), &balanced.column_factors);
    Some(x)
}

/// Least squares. Only the columns are scaled, since the size of a row is its weight in the fit.
fn fit(a: &ArrayRef2<f64>, b: &ArrayRef2<f64>) -> Option<Dense> {
    let mut columns = Dense::copy_of(a.t());
    let factors = (0..a.ncols()).map(|c| normalise(columns.row_mut(c)));
    let factors = factors.collect::<Option<Numbers>>()?;
    let qr = Qr::of_columns(columns);
    is_regular(a.nrows(), qr.condition()).then(|| {
        let mut x = qr.solve(b.view());
        scale_rows(x.view_mut(), &factors);
        x
    })
}

#[track_caller]
pub fn expect_square(function: &str, a: &ArrayRef2<f64>) {
    let (rows, cols) = a.dim();
    assert!(
        rows == cols,
        "{function}: the matrix must be square, but is {rows}x{cols}"
    );
}

fn is_finite(a: &ArrayRef2<f64>) -> bool {
    a.iter().all(|value| value.is_finite())
}

/// Says why a matrix of the right shape has no answer.
#[track_caller]
pub fn refuse(function: &str, a: &ArrayRef2<f64>) -> ! {
    let (rows, cols) = a.dim();
    let fault = match is_finite(a) {
        true => "is singular to working precision",
        false => "holds NaN or an infinity",
    };
    panic!("{function}: the {rows}x{cols} matrix {fault}")
}
