//! Elimination of matrices up to 4x4, unrolled and on the stack.
//!
//! Such results are printed in full and compared, so the order of these operations must not change.

use crate::condition::is_regular;
use crate::dense::{Dense, larger};
use ndarray::{Array2, ArrayView2};
use std::array;
use vsc_system::alloc;
use vsc_system::simd::multiversion;

macro_rules! by_side {
    ($a:ident, $function:ident($($argument:expr),*)) => {
        match $a.nrows() {
            1 => $function::<1>($($argument),*),
            2 => $function::<2>($($argument),*),
            3 => $function::<3>($($argument),*),
            4 => $function::<4>($($argument),*),
            _ => None,
        }
    };
}

/// The transpose of the inverse, if `a` is tiny and regular as it stands.
#[track_caller]
pub(crate) fn transposed_inverse(a: ArrayView2<'_, f64>) -> Option<Array2<f64>> {
    #[track_caller]
    fn sized<const N: usize>(a: ArrayView2<'_, f64>) -> Option<Array2<f64>> {
        let columns = Lu::<N>::new(a).inverse_columns()?;
        let mut data = alloc::reserve(N, N);
        data.extend_from_slice(columns.as_flattened());
        Some(alloc::matrix(N, N, data))
    }
    by_side!(a, sized(a))
}

/// The solutions, if `a` is tiny and regular as it stands.
pub(crate) fn solve(a: ArrayView2<'_, f64>, b: ArrayView2<'_, f64>) -> Option<Dense> {
    fn sized<const N: usize>(a: ArrayView2<'_, f64>, b: ArrayView2<'_, f64>) -> Option<Dense> {
        let lu = Lu::<N>::new(a);
        lu.inverse_columns()?;
        let mut x = Dense::zeros(N, b.ncols());
        let elements = &mut x.elements[..];
        for c in 0..b.ncols() {
            for (r, value) in lu.solve(|r| b[[r, c]]).into_iter().enumerate() {
                elements[r * b.ncols() + c] = value;
            }
        }
        Some(x)
    }
    by_side!(a, sized(a, b))
}

/// The determinant, if `a` is tiny and no pivot or reciprocal of one is out of range.
pub(crate) fn determinant(a: ArrayView2<'_, f64>) -> Option<f64> {
    fn sized<const N: usize>(a: ArrayView2<'_, f64>) -> Option<f64> {
        let lu = Lu::<N>::new(a);
        let pivots = (0..N).map(|i| lu.triangles[i][i]);
        let in_range = lu.reciprocals.iter().all(|value| value.is_normal());
        in_range.then(|| lu.sign * crate::determinant::of_pivots(pivots))
    }
    by_side!(a, sized(a))
}

/// Row `i` of the product of the two triangles is row `order[i]` of the matrix.
struct Lu<const N: usize> {
    triangles: [[f64; N]; N],
    reciprocals: [f64; N],
    order: [usize; N],
    sign: f64,
    norm: f64,
}

impl<const N: usize> Lu<N> {
    #[inline(always)]
    fn new(a: ArrayView2<'_, f64>) -> Self {
        let mut lu = Self {
            triangles: array::from_fn(|r| array::from_fn(|c| a[[r, c]])),
            reciprocals: [0.0; N],
            order: array::from_fn(|r| r),
            sign: 1.0,
            norm: norm::<N>(|r, c| a[[r, c]]),
        };
        eliminate(&mut lu);
        lu
    }

    #[inline(always)]
    fn solve(&self, side: impl Fn(usize) -> f64) -> [f64; N] {
        let mut x: [f64; N] = array::from_fn(|i| side(self.order[i]));
        for i in 0..N {
            for k in 0..i {
                x[i] -= self.triangles[i][k] * x[k];
            }
        }
        for i in (0..N).rev() {
            x[i] *= self.reciprocals[i];
            for k in (i + 1..N).rev() {
                x[i] -= self.triangles[i][k] * self.reciprocals[i] * x[k];
            }
        }
        // Adding zero turns -0.0, which would print with its sign, into 0.0.
        x.map(|value| value + 0.0)
    }

    /// None if the matrix is singular to working precision.
    #[inline(always)]
    fn inverse_columns(&self) -> Option<[[f64; N]; N]> {
        let mut columns = [[0.0; N]; N];
        for (c, column) in columns.iter_mut().enumerate() {
            *column = self.solve(|r| f64::from(r == c));
        }
        is_regular(N, self.norm * norm::<N>(|r, c| columns[c][r])).then_some(columns)
    }
}

/// As [`Dense::norm`].
#[inline(always)]
fn norm<const N: usize>(element: impl Fn(usize, usize) -> f64) -> f64 {
    let sums = (0..N).map(|c| (0..N).map(|r| element(r, c).abs()).sum());
    sums.fold(0.0, larger)
}

multiversion! {
    fn eliminate[const N: usize](lu: &mut Lu<N>) {
        let rows = &mut lu.triangles;
        for k in 0..N {
            let mut best = k;
            for r in k + 1..N {
                if rows[r][k].abs() > rows[best][k].abs() {
                    best = r;
                }
            }
            if best != k {
                rows.swap(k, best);
                lu.order.swap(k, best);
                lu.sign = -lu.sign;
            }
            lu.reciprocals[k] = 1.0 / rows[k][k];
            for r in k + 1..N {
                rows[r][k] *= lu.reciprocals[k];
                for c in k + 1..N {
                    rows[r][c] = (-rows[r][k]).mul_add(rows[k][c], rows[r][c]);
                }
            }
        }
    }
}
