//! Householder's factorisation of a tall matrix, with reflections applied in blocks, as products.

use crate::condition::estimate_norm;
use crate::dense::{Dense, Numbers};
use crate::reflector;
use crate::triangular::{Triangle, in_blocks_of_sides};
use ndarray::{ArrayView2, ArrayViewMut2, Axis, s};
use std::ops::Range;
use vsc_core::algebra::subtract_product;

/// The most reflections that are applied as one block.
const BLOCK: usize = 32;
/// With fewer reflections than this, or fewer columns to apply them to, a block does not pay.
const SMALLEST_BLOCK: usize = 16;

/// A matrix as the product of reflections and an upper triangle.
pub(crate) struct Qr {
    /// In each row the vector of a [`reflector`], after zeros up to the diagonal.
    vectors: Dense,
    weights: Numbers,
    /// In each row a column of the upper triangle.
    pub transposed_triangle: Dense,
}

impl Qr {
    /// Takes the transpose of the matrix, scaled as [`reflector`] needs it.
    pub fn of_columns(columns: Dense) -> Self {
        let n = columns.rows;
        let mut qr = Self {
            vectors: columns,
            weights: Numbers::with_capacity(n),
            transposed_triangle: Dense::zeros(n, n),
        };
        if n > 0 {
            qr.factorise(0..n);
        }
        qr
    }

    fn factorise(&mut self, columns: Range<usize>) {
        let (mut k, end) = (columns.start, columns.end);
        while end - k > 1 {
            let middle = k + ((end - k) / 2).next_power_of_two().min(BLOCK);
            self.factorise(k..middle);
            let (done, later) = self.vectors.view_mut().split_at(Axis(0), middle);
            let targets = later.split_at(Axis(0), end - middle).0;
            reflect(done.view(), &self.weights, k..middle, targets);
            k = middle;
        }
        let (above, rest) = self.vectors.row_mut(k).split_at_mut(k);
        let reflection = reflector::make(rest);
        let column = self.transposed_triangle.row_mut(k);
        column[..k].swap_with_slice(above);
        column[k] = reflection.head;
        self.weights.push(reflection.weight);
    }

    /// An estimate of the condition number once every column has the same size, since the units of
    /// the unknowns have no bearing on the accuracy of a fit.
    pub fn condition(&self) -> f64 {
        let (n, height) = (self.vectors.rows, self.vectors.cols);
        let mut scaled = Dense::copy_of(self.transposed_triangle.view());
        for k in 0..n {
            let column = &mut scaled.row_mut(k)[..=k];
            let length = column.iter().map(|value| value * value).sum::<f64>().sqrt();
            // What rounding leaves of a dependent column grows with the height.
            if column[k].abs() <= length * (height - k) as f64 * f64::EPSILON {
                return f64::INFINITY;
            }
            let size: f64 = column.iter().map(|value| value.abs()).sum();
            column.iter_mut().for_each(|value| *value /= size);
        }
        estimate_norm(n, &[Triangle::lower(scaled.view()).transposed()])
    }

    /// In each row, one of the first columns of the product of the reflections.
    pub fn transposed_basis(&self) -> Dense {
        let (n, height) = (self.vectors.rows, self.vectors.cols);
        let mut basis = Dense::zeros(n, height);
        (0..n).for_each(|k| basis.row_mut(k)[k] = 1.0);
        // The last reflection acts first, and none changes the rows above its own.
        for start in (0..n).step_by(BLOCK).rev() {
            let block = start..n.min(start + BLOCK);
            let mut vectors = Dense::zeros(block.len(), height - start);
            for (row, k) in block.clone().rev().enumerate() {
                vectors
                    .row_mut(row)
                    .copy_from_slice(&self.vectors.row(k)[start..]);
            }
            let weights: Numbers = block.rev().map(|k| self.weights[k]).collect();
            reflect_at_once(
                vectors.view(),
                &weights,
                basis.view_mut().slice_move(s![start.., start..]),
            );
        }
        basis
    }

    /// Whether this reflection found nothing to clear.
    pub fn only_negates(&self, k: usize) -> bool {
        self.vectors.row(k)[k + 1..]
            .iter()
            .all(|&value| value == 0.0)
    }

    /// The least-squares solutions for the right-hand sides in the columns of `b`.
    pub fn solve(&self, b: ArrayView2<'_, f64>) -> Dense {
        let (n, vectors) = (self.vectors.rows, self.vectors.view());
        let mut x = if b.ncols() < SMALLEST_BLOCK {
            let mut sides = Dense::copy_of(b.t());
            reflect(vectors, &self.weights, 0..n, sides.view_mut());
            Dense::copy_of(sides.view().split_at(Axis(1), n).0.t())
        } else {
            let mut sides = Dense::copy_of(b);
            in_blocks_of_sides(sides.view_mut(), n, &|block| self.reflect_top(block));
            Dense::copy_of(sides.view().split_at(Axis(0), n).0)
        };
        Triangle::lower(self.transposed_triangle.view())
            .transposed()
            .solve(x.view_mut());
        x
    }

    /// Leaves in the top rows of `sides` what the reflections make of them.
    fn reflect_top(&self, mut sides: ArrayViewMut2<'_, f64>) {
        let n = self.vectors.rows;
        for start in (0..n).step_by(BLOCK) {
            let end = n.min(start + BLOCK);
            let vectors = self.vectors.view().slice_move(s![start..end, start..]);
            let targets = sides.view_mut().split_at(Axis(0), start).1;
            let dots = negated_product(vectors, targets.view());
            let amounts = amounts(vectors, &self.weights[start..end], dots);
            // Nothing reads the lower rows after the last block.
            let wanted = if end == n {
                end - start
            } else {
                targets.nrows()
            };
            let (targets, vectors) = (
                targets.split_at(Axis(0), wanted).0,
                vectors.split_at(Axis(1), wanted).0,
            );
            subtract_product(targets, vectors.t(), amounts.view());
        }
    }
}

/// Applies the reflections of `block`, in order, to each row of `targets`.
fn reflect(
    vectors: ArrayView2<'_, f64>,
    weights: &[f64],
    block: Range<usize>,
    mut targets: ArrayViewMut2<'_, f64>,
) {
    if block.len().min(targets.nrows()) < SMALLEST_BLOCK {
        for target in targets.outer_iter_mut() {
            let target = target.into_slice().expect("rows are contiguous");
            for k in block.clone() {
                let vector = vectors.row(k).to_slice().expect("rows are contiguous");
                reflector::apply(&vector[k..], weights[k], &mut target[k..]);
            }
        }
        return;
    }
    let vectors = vectors.slice(s![block.clone(), block.start..]);
    reflect_at_once(
        vectors,
        &weights[block.clone()],
        targets.split_at(Axis(1), block.start).1,
    );
}

/// Applies the reflection in each row of `vectors`, in order, to each row of `targets`.
fn reflect_at_once(vectors: ArrayView2<'_, f64>, weights: &[f64], targets: ArrayViewMut2<'_, f64>) {
    let dots = Dense::copy_of(negated_product(targets.view(), vectors.t()).view().t());
    let amounts = amounts(vectors, weights, dots);
    subtract_product(targets, amounts.view().t(), vectors);
}

/// How much of each vector, by row, each target, by column, loses, given their negated dot products.
/// That depends on how much it lost of the earlier vectors, which makes a triangular system.
fn amounts(vectors: ArrayView2<'_, f64>, weights: &[f64], mut negated_dots: Dense) -> Dense {
    let mut overlaps = negated_product(vectors, vectors.t());
    for (i, weight) in weights.iter().enumerate() {
        overlaps.row_mut(i)[i] = -weight;
    }
    Triangle::lower(overlaps.view()).solve(negated_dots.view_mut());
    negated_dots
}

fn negated_product(a: ArrayView2<'_, f64>, b: ArrayView2<'_, f64>) -> Dense {
    let mut product = Dense::zeros(a.nrows(), b.ncols());
    subtract_product(product.view_mut(), a, b);
    product
}
