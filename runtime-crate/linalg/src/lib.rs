//! Inverses, determinants, ranks and linear systems.

mod determinant;
mod factors;

use factors::{Lu, Qr};
use ndarray::{Array2, ArrayRef2};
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
    // The rows of `a` are the columns of its transpose, which is how faer likes them.
    let transpose = factors::column_major(&a.t());
    let norm = finite_norm("inv", a, &transpose);
    let (inverse, inverse_norm) = Lu::new(transpose).transposed_inverse();
    expect_regular("inv", a, norm * inverse_norm);
    inverse
}

/// The determinant of a square matrix. That of a small matrix of whole numbers is exact.
///
/// # Panics
/// If `a` is not square.
#[track_caller]
pub fn det(a: &ArrayRef2<f64>) -> f64 {
    expect_square("det", a);
    determinant::exact(a).unwrap_or_else(|| {
        let transpose = factors::column_major(&a.t());
        if factors::norm(transpose.as_ref()).is_nan() {
            return f64::NAN;
        }
        determinant::of_pivots(Lu::new(transpose).signed_pivots())
    })
}

/// The number of singular values that are not lost in the rounding errors of the largest.
///
/// # Panics
/// If `a` holds NaN or an infinity.
#[track_caller]
pub fn rank(a: &ArrayRef2<f64>) -> i32 {
    let mut copy = factors::column_major(a);
    finite_norm("rank", a, &copy);
    factors::normalise(&mut copy);
    let (rows, cols) = a.dim();
    let Some(values) = factors::singular_values(&copy) else {
        panic!("rank: the singular values of the {rows}x{cols} matrix did not converge");
    };
    let largest = values.iter().copied().fold(0.0, f64::max);
    let noise = largest * rows.max(cols) as f64 * f64::EPSILON;
    values.iter().filter(|&&value| value > noise).count() as i32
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
    let copy = factors::column_major(a);
    let norm = finite_norm("solve", a, &copy);
    let mut x = factors::column_major(b);
    if rows == cols {
        let lu = Lu::new(copy);
        expect_regular("solve", a, norm * lu.inverse_norm());
        lu.solve(&mut x);
    } else {
        let qr = Qr::new(copy);
        expect_regular("solve", a, qr.condition());
        qr.solve(&mut x);
    }
    let mut data = alloc::reserve(cols, b_cols);
    for r in 0..cols {
        // Adding zero turns -0.0, which would print with its sign, into 0.0.
        data.extend(x.row(r).iter().map(|value| value + 0.0));
    }
    alloc::matrix(cols, b_cols, data)
}

#[track_caller]
fn expect_square(function: &str, a: &ArrayRef2<f64>) {
    let (rows, cols) = a.dim();
    assert!(
        rows == cols,
        "{function}: the matrix must be square, but is {rows}x{cols}"
    );
}

#[track_caller]
fn finite_norm(function: &str, a: &ArrayRef2<f64>, copy: &faer::Mat<f64>) -> f64 {
    let (norm, (rows, cols)) = (factors::norm(copy.as_ref()), a.dim());
    assert!(
        norm.is_finite(),
        "{function}: the {rows}x{cols} matrix holds NaN or an infinity"
    );
    norm
}

/// Rounding leaves a singular matrix with a condition number within a few times 1 / epsilon.
#[track_caller]
fn expect_regular(function: &str, a: &ArrayRef2<f64>, condition: f64) {
    let (rows, cols) = a.dim();
    assert!(
        condition * f64::EPSILON * (rows.min(8) as f64) < 1.0,
        "{function}: the {rows}x{cols} matrix is singular to working precision"
    );
}
