//! A matrix times a vector, in one pass over the matrix whichever way it lies in memory.

use super::blocked::{has_contiguous_rows, row_of};
use super::tile::MulAdd;
use ndarray::{ArrayView2, Axis};
use std::array;
use std::cell::Cell;
use std::sync::{Mutex, PoisonError};
use vsc_system::parallel::{self, Effort};
use vsc_system::simd::multiversion;

/// The rows that are read side by side: enough sums in flight to hide the wait for each term.
const STREAMS: usize = 8;

thread_local! {
    /// Whether the last product ended at the end of its matrix, which is then still in the cache.
    static ENDED_LOW: Cell<bool> = const { Cell::new(false) };
}

/// Writes the product to `out`. The rows or the columns of `matrix` must be contiguous.
pub(super) fn multiply<T: MulAdd>(matrix: ArrayView2<'_, T>, vector: &[T], out: &mut [T]) {
    let by_rows = has_contiguous_rows(matrix);
    let mut height = Effort::new(if by_rows { 4 } else { 2 }, 0).band_height(matrix.dim());
    if !by_rows {
        // Each thread reads a strip of every row in memory, and wide strips stream best.
        height = height.max(out.len().div_ceil(parallel::threads()));
    }
    let height = height.next_multiple_of(STREAMS);
    let work = |band: ArrayView2<'_, T>, out: &mut [T]| match by_rows {
        true => dot_rows(band, vector, out),
        false => add_scaled_rows(band.t(), vector, out),
    };
    if height >= out.len() {
        return work(matrix, out);
    }
    let bands = matrix
        .axis_chunks_iter(Axis(0), height)
        .zip(out.chunks_mut(height));
    let mut bands: Vec<_> = bands.map(Mutex::new).collect();
    let upwards = by_rows && ENDED_LOW.get();
    ENDED_LOW.set(!upwards);
    if upwards {
        bands.reverse();
    }
    parallel::bands(bands.len(), 1, &|turns| {
        for index in turns.flatten() {
            let (band, out) = &mut *bands[index].lock().unwrap_or_else(PoisonError::into_inner);
            work(*band, out);
        }
    });
}

multiversion! {
    fn dot_rows[T: MulAdd](matrix: ArrayView2<'_, T>, vector: &[T], out: &mut [T]) {
        // Terms are read in pairs, or the compiler gathers single ones, which is far slower.
        let (last, (pairs, odd)) = (matrix.nrows() - 1, vector.as_chunks::<2>());
        for (group, out) in out.chunks_mut(STREAMS).enumerate() {
            let row = |i: usize| row_of(matrix, last.min(group * STREAMS + i));
            let mut rows = [pairs; STREAMS];
            for (i, own) in rows.iter_mut().enumerate() {
                *own = &row(i).as_chunks().0[..pairs.len()];
            }
            let mut sums = [T::default(); STREAMS];
            for (at, weights) in pairs.iter().enumerate() {
                let mut tile = [*weights; STREAMS];
                for i in 0..STREAMS {
                    tile[i] = rows[i][at];
                }
                for (k, &weight) in weights.iter().enumerate() {
                    for i in 0..STREAMS {
                        sums[i] = sums[i].plus_product(tile[i][k], weight);
                    }
                }
            }
            if let [weight] = *odd {
                for (i, sum) in sums.iter_mut().enumerate() {
                    *sum = sum.plus_product(row(i)[vector.len() - 1], weight);
                }
            }
            out.copy_from_slice(&sums[..out.len()]);
        }
    }
}

multiversion! {
    fn add_scaled_rows[T: MulAdd](matrix: ArrayView2<'_, T>, weights: &[T], out: &mut [T]) {
        out.fill(T::default());
        let (groups, rest) = weights.as_chunks::<STREAMS>();
        for (group, &weights) in groups.iter().enumerate() {
            let mut rows: [&[T]; STREAMS] = array::from_fn(|i| row_of(matrix, group * STREAMS + i));
            for row in &mut rows {
                *row = &row[..out.len()];
            }
            for (col, out) in out.iter_mut().enumerate() {
                let mut sum = *out;
                for i in 0..STREAMS {
                    sum = sum.plus_product(rows[i][col], weights[i]);
                }
                *out = sum;
            }
        }
        for (row, &weight) in (groups.len() * STREAMS..).zip(rest) {
            for (sum, &element) in out.iter_mut().zip(row_of(matrix, row)) {
                *sum = sum.plus_product(element, weight);
            }
        }
    }
}
