//! Triangular systems, halved until most of the work is in products.

use ndarray::{ArrayView2, ArrayViewMut2, Axis};
use smallvec::SmallVec;
use std::sync::{Mutex, PoisonError};
use vsc_core::algebra::subtract_product;
use vsc_system::parallel;
use vsc_system::simd::multiversion;

/// The side of the triangles that are solved by substitution.
const LEAF: usize = 32;
/// The right-hand sides that a thread takes at once.
pub(crate) const SIDES_PER_BLOCK: usize = 128;
const THREADED_TERMS: usize = 1 << 20;

/// One half of a square matrix in any layout. The other half is never read.
#[derive(Clone, Copy)]
pub(crate) struct Triangle<'a> {
    square: ArrayView2<'a, f64>,
    upper: bool,
    /// Whether the diagonal counts as ones.
    unit: bool,
}

impl<'a> Triangle<'a> {
    pub fn upper(square: ArrayView2<'a, f64>) -> Self {
        Self {
            square,
            upper: true,
            unit: false,
        }
    }

    pub fn lower(square: ArrayView2<'a, f64>) -> Self {
        Self {
            square,
            upper: false,
            unit: false,
        }
    }

    pub fn with_unit_diagonal(self) -> Self {
        Self { unit: true, ..self }
    }

    pub fn transposed(self) -> Self {
        Self {
            square: self.square.reversed_axes(),
            upper: !self.upper,
            ..self
        }
    }

    /// Replaces the right-hand sides in the columns of `x`, whose rows are contiguous, by solutions.
    pub fn solve(self, x: ArrayViewMut2<'_, f64>) {
        in_blocks_of_sides(x, self.square.nrows(), &|block| self.by_halves(block));
    }

    fn by_halves(self, x: ArrayViewMut2<'_, f64>) {
        if x.nrows() <= LEAF {
            return substitute(self, x);
        }
        let half = (x.nrows() / 2).next_multiple_of(LEAF);
        let (above, below) = self.square.split_at(Axis(0), half);
        let (top_left, top_right) = above.split_at(Axis(1), half);
        let (bottom_left, bottom_right) = below.split_at(Axis(1), half);
        let (top, bottom) = x.split_at(Axis(0), half);
        let ((first, mut known), coupling, (second, mut unknown)) = if self.upper {
            ((bottom_right, bottom), top_right, (top_left, top))
        } else {
            ((top_left, top), bottom_left, (bottom_right, bottom))
        };
        Self {
            square: first,
            ..self
        }
        .by_halves(known.view_mut());
        subtract_product(unknown.view_mut(), coupling, known.view());
        Self {
            square: second,
            ..self
        }
        .by_halves(unknown);
    }
}

/// Shares the columns of `x` among threads, if so many `terms` for each element make that pay.
pub(crate) fn in_blocks_of_sides(
    mut x: ArrayViewMut2<'_, f64>,
    terms: usize,
    work: &(dyn Fn(ArrayViewMut2<'_, f64>) + Sync),
) {
    if x.is_empty() {
        return;
    }
    if x.ncols() <= SIDES_PER_BLOCK || x.len().saturating_mul(terms) < THREADED_TERMS {
        return work(x);
    }
    let blocks = x.axis_chunks_iter_mut(Axis(1), SIDES_PER_BLOCK);
    let blocks: Vec<_> = blocks.map(Mutex::new).collect();
    parallel::bands(blocks.len(), 1, &|turns| {
        for index in turns.flatten() {
            let mut block = blocks[index].lock().unwrap_or_else(PoisonError::into_inner);
            work(block.view_mut());
        }
    });
}

multiversion! {
    fn substitute(triangle: Triangle<'_>, x: ArrayViewMut2<'_, f64>) {
        let (mut triangle, mut x) = (triangle, x);
        // An upper triangle is a lower one read backwards.
        if triangle.upper {
            triangle.square.invert_axis(Axis(0));
            triangle.square.invert_axis(Axis(1));
            x.invert_axis(Axis(0));
        }
        let mut rows = SmallVec::<[&mut [f64]; LEAF]>::new();
        for row in x.outer_iter_mut() {
            rows.push(row.into_slice().expect("rows are contiguous"));
        }
        let done = substitute_columns::<32>(&triangle, &mut rows, 0);
        let done = substitute_columns::<8>(&triangle, &mut rows, done);
        let done = substitute_columns::<3>(&triangle, &mut rows, done);
        substitute_columns::<1>(&triangle, &mut rows, done);
    }
}

/// Solves as many groups of `N` columns as there are from `left` on, and gives where they end.
#[inline(always)]
fn substitute_columns<const N: usize>(
    lower: &Triangle<'_>,
    rows: &mut [&mut [f64]],
    mut left: usize,
) -> usize {
    while left + N <= rows[0].len() {
        for i in 0..rows.len() {
            let mut sums = [0.0; N];
            sums.copy_from_slice(&rows[i][left..left + N]);
            for (k, known) in rows[..i].iter().enumerate() {
                let (factor, known) = (-lower.square[[i, k]], &known[left..left + N]);
                for j in 0..N {
                    sums[j] = factor.mul_add(known[j], sums[j]);
                }
            }
            if !lower.unit {
                let pivot = lower.square[[i, i]];
                for sum in &mut sums {
                    *sum /= pivot;
                }
            }
            rows[i][left..left + N].copy_from_slice(&sums);
        }
        left += N;
    }
    left
}
