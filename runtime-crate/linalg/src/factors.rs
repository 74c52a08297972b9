//! Factorisations, by faer.
//!
//! How faer splits work among threads changes its rounding, so it always runs serially here. Threads
//! share out blocks of right-hand sides instead, whose width does not depend on their number.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::lu::partial_pivoting::factor as lu;
use faer::linalg::qr::no_pivoting::{factor as qr, solve as least_squares};
use faer::linalg::{svd, triangular_solve as triangular};
use faer::reborrow::ReborrowMut;
use faer::{ColMut, Mat, MatMut, MatRef, Par};
use ndarray::{Array2, ArrayRef2};
use std::sync::{Mutex, PoisonError};
use vsc_system::{alloc, parallel};

const BLOCK_WIDTH: usize = 128;

pub(super) fn column_major(a: &ArrayRef2<f64>) -> Mat<f64> {
    Mat::from_fn(a.nrows(), a.ncols(), |r, c| a[[r, c]])
}

/// The larger of two values, or NaN if either is.
fn larger(a: f64, b: f64) -> f64 {
    if a > b || a.is_nan() { a } else { b }
}

/// The largest sum of magnitudes in a column.
pub(super) fn norm(a: MatRef<'_, f64>) -> f64 {
    a.col_iter()
        .map(|column| column.iter().map(|v| v.abs()).sum())
        .fold(0.0, larger)
}

/// Scales `a` by a power of two, which is exact, so that squares of its elements stay in range.
pub(super) fn normalise(a: &mut Mat<f64>) {
    let scale = (-norm(a.as_ref()).log2().round().clamp(-1000.0, 1000.0)).exp2();
    for c in 0..a.ncols() {
        a.col_as_slice_mut(c)
            .iter_mut()
            .for_each(|value| *value *= scale);
    }
}

pub(super) fn singular_values(a: &Mat<f64>) -> Option<Vec<f64>> {
    let (rows, cols) = a.shape();
    let mut values = vec![0.0; rows.min(cols)];
    if !values.is_empty() {
        let no = svd::ComputeSvdVectors::No;
        let needed = svd::svd_scratch::<f64>(rows, cols, no, no, Par::Seq, Default::default());
        let (out, mut buffer) = (
            ColMut::from_slice_mut(&mut values).as_diagonal_mut(),
            MemBuffer::new(needed),
        );
        svd::svd(
            a.as_ref(),
            out,
            None,
            None,
            Par::Seq,
            MemStack::new(&mut buffer),
            Default::default(),
        )
        .ok()?;
    }
    Some(values)
}

/// Row `i` of the product of the two triangles is row `order[i]` of the matrix.
pub(super) struct Lu {
    triangles: Mat<f64>,
    order: Vec<usize>,
    swaps: usize,
}

impl Lu {
    pub(super) fn new(mut triangles: Mat<f64>) -> Self {
        let n = triangles.nrows();
        let (mut order, mut reverse) = (vec![0_usize; n], vec![0; n]);
        let needed = lu::lu_in_place_scratch::<usize, f64>(n, n, Par::Seq, Default::default());
        let mut buffer = MemBuffer::new(needed);
        let stack = MemStack::new(&mut buffer);
        let (info, _) = lu::lu_in_place(
            triangles.as_mut(),
            &mut order,
            &mut reverse,
            Par::Seq,
            stack,
            Default::default(),
        );
        Self {
            triangles,
            order,
            swaps: info.transposition_count,
        }
    }

    /// The factors of the determinant.
    pub(super) fn signed_pivots(&self) -> Vec<f64> {
        let sign = if self.swaps.is_multiple_of(2) {
            1.0
        } else {
            -1.0
        };
        (0..self.order.len())
            .map(|i| self.triangles[(i, i)])
            .chain([sign])
            .collect()
    }

    /// Solves for reordered right-hand sides whose first `zeros` rows are zero.
    fn substitute(&self, mut x: MatMut<'_, f64>, zeros: usize) {
        let lower = self.triangles.get(zeros.., zeros..);
        triangular::solve_unit_lower_triangular_in_place(
            lower,
            x.rb_mut().get_mut(zeros.., ..),
            Par::Seq,
        );
        triangular::solve_upper_triangular_in_place(self.triangles.as_ref(), x, Par::Seq);
    }

    pub(super) fn solve(&self, x: &mut Mat<f64>) {
        let (n, cols) = x.shape();
        let sides = std::mem::replace(x, Mat::zeros(n, cols));
        let solution = Mutex::new(x);
        parallel::bands(cols, BLOCK_WIDTH, &|blocks| {
            for columns in blocks {
                let mut block = Mat::from_fn(n, columns.len(), |r, c| {
                    sides[(self.order[r], columns.start + c)]
                });
                self.substitute(block.as_mut(), 0);
                let mut solution = solution.lock().unwrap_or_else(PoisonError::into_inner);
                for (c, column) in columns.enumerate() {
                    solution
                        .col_as_slice_mut(column)
                        .copy_from_slice(block.col_as_slice(c));
                }
            }
        });
    }

    /// The transpose of the inverse, and the [`norm`] of the inverse.
    #[track_caller]
    pub(super) fn transposed_inverse(&self) -> (Array2<f64>, f64) {
        let n = self.order.len();
        // SAFETY: `order` is a permutation, so every row is written below.
        let shared = Mutex::new((unsafe { alloc::unfilled::<f64>(n, n) }, 0.0));
        parallel::bands(n, BLOCK_WIDTH, &|blocks| {
            for columns in blocks {
                let mut block = Mat::zeros(n, columns.len());
                columns
                    .clone()
                    .enumerate()
                    .for_each(|(c, r)| block[(r, c)] = 1.0);
                self.substitute(block.as_mut(), columns.start);
                let block_norm = norm(block.as_ref());
                let (data, largest) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
                *largest = larger(*largest, block_norm);
                for (c, &row) in self.order[columns].iter().enumerate() {
                    for (out, value) in data[row * n..][..n].iter_mut().zip(block.col_as_slice(c)) {
                        // Adding zero turns -0.0, which would print with its sign, into 0.0.
                        *out = value + 0.0;
                    }
                }
            }
        });
        let (data, norm) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        (alloc::matrix(n, n, data), norm)
    }

    /// An estimate of the [`norm`] of the inverse, which the order of the rows does not change.
    pub(super) fn inverse_norm(&self) -> f64 {
        let transposed = self.triangles.transpose();
        estimate_norm(self.order.len(), &|x| self.substitute(x, 0), &|mut x| {
            triangular::solve_lower_triangular_in_place(transposed, x.rb_mut(), Par::Seq);
            triangular::solve_unit_upper_triangular_in_place(transposed, x, Par::Seq);
        })
    }
}

/// Householder's factorisation of a tall matrix.
pub(super) struct Qr {
    factors: Mat<f64>,
    coefficients: Mat<f64>,
    rank: usize,
}

impl Qr {
    pub(super) fn new(mut factors: Mat<f64>) -> Self {
        let (rows, cols) = factors.shape();
        let block = qr::recommended_block_size::<f64>(rows, cols);
        let mut coefficients = Mat::zeros(block, cols);
        let needed =
            qr::qr_in_place_scratch::<f64>(rows, cols, block, Par::Seq, Default::default());
        let mut buffer = MemBuffer::new(needed);
        let stack = MemStack::new(&mut buffer);
        let info = qr::qr_in_place(
            factors.as_mut(),
            coefficients.as_mut(),
            Par::Seq,
            stack,
            Default::default(),
        );
        Self {
            factors,
            coefficients,
            rank: info.rank,
        }
    }

    /// An estimate of the condition number once every column has the same size, since the units of
    /// the unknowns have no bearing on the accuracy of a fit.
    pub(super) fn condition(&self) -> f64 {
        let n = self.factors.ncols();
        if self.rank < n {
            return f64::INFINITY;
        }
        let sizes: Vec<f64> = (0..n)
            .map(|c| norm(self.factors.get(..c + 1, c..c + 1)))
            .collect();
        let upper = Mat::from_fn(n, n, |r, c| self.factors[(r, c)] / sizes[c]);
        estimate_norm(
            n,
            &|x| triangular::solve_upper_triangular_in_place(upper.as_ref(), x, Par::Seq),
            &|x| triangular::solve_lower_triangular_in_place(upper.transpose(), x, Par::Seq),
        )
    }

    /// Leaves the solution in the top rows of `x`.
    pub(super) fn solve(&self, x: &mut Mat<f64>) {
        let ((rows, cols), block) = (self.factors.shape(), self.coefficients.nrows());
        let needed = least_squares::solve_lstsq_in_place_scratch::<f64>(
            rows,
            cols,
            block,
            x.ncols(),
            Par::Seq,
        );
        least_squares::solve_lstsq_in_place(
            self.factors.as_ref(),
            self.coefficients.as_ref(),
            self.factors.get(..cols, ..),
            x.as_mut(),
            Par::Seq,
            MemStack::new(&mut MemBuffer::new(needed)),
        );
    }
}

type Operator<'a> = &'a dyn Fn(MatMut<'_, f64>);

/// Hager's estimate of the [`norm`] of an `n` by `n` matrix, from products with it and its transpose.
fn estimate_norm(n: usize, apply: Operator<'_>, apply_transpose: Operator<'_>) -> f64 {
    const ROUNDS: usize = 3;
    if n == 0 {
        return 0.0;
    }
    // An uneven start, which a regular pattern in the matrix will not cancel.
    let mut x = Mat::from_fn(n, 1, |r, _| (1.0 + r as f64).sin() / n as f64);
    let mut estimate = 0.0;
    for _ in 0..ROUNDS {
        apply(x.as_mut());
        estimate = larger(estimate, norm(x.as_ref()));
        x.col_as_slice_mut(0)
            .iter_mut()
            .for_each(|value| *value = value.signum());
        apply_transpose(x.as_mut());
        let slopes = x.col_as_slice_mut(0);
        let steepest = (0..n).max_by(|&i, &j| slopes[i].abs().total_cmp(&slopes[j].abs()));
        slopes.fill(0.0);
        slopes[steepest.unwrap_or(0)] = 1.0;
    }
    estimate
}
