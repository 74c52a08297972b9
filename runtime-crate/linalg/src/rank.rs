//! Counts singular values without finding them: reflections leave two diagonals with the same
//! singular values, and a Sturm sequence says how many of those exceed a bound.

use crate::dense::{Dense, Numbers};
use crate::qr::Qr;
use crate::reflector;
use crate::vector::{largest, subtract_scaled};
use vsc_system::simd::multiversion;

/// The number of singular values above `tolerance` times the largest. `wide` is no taller than it is
/// wide, is not empty, and is scaled as [`reflector`] needs it.
pub(crate) fn count(wide: Dense, tolerance: f64) -> usize {
    let mut square = match wide.rows == wide.cols {
        true => wide,
        false => Qr::of_columns(wide).transposed_triangle,
    };
    let chain = bidiagonalise(&mut square.elements, square.rows);
    // The largest singular value lies between these. It is narrowed down only while that matters.
    let mut low = largest(&chain);
    let mut high = 2.0 * low;
    if low == 0.0 {
        return 0;
    }
    loop {
        let (count, middle) = (count_above(&chain, high * tolerance), low.midpoint(high));
        if count == count_above(&chain, low * tolerance) || middle == low || middle == high {
            return count;
        }
        if count_above(&chain, middle) > 0 {
            low = middle;
        } else {
            high = middle;
        }
    }
}

multiversion! {
    /// The elements of the diagonal and of the one above it, in turns.
    fn bidiagonalise(square: &mut [f64], n: usize) -> Numbers {
        let mut chain = Numbers::new();
        let mut column: Numbers = square.iter().step_by(n).copied().collect();
        // The rows below the current one, each times its element of `column`, added up.
        let (mut sums, mut amounts) = (Dense::zeros(1, n), Dense::zeros(1, n));
        for (row, &factor) in square.chunks_exact(n).zip(&column).skip(1) {
            subtract_scaled(&mut sums.elements, -factor, row);
        }
        for k in 0..n - 1 {
            let (first, below) = square[k * n..].split_at_mut(n);
            let (left, right) = (&mut column[k..], &mut first[k + 1..]);
            let (sums, amounts) = (&mut sums.elements[k + 1..], &mut amounts.elements[k + 1..]);
            let down = reflector::make(left);
            for ((amount, sum), value) in amounts.iter_mut().zip(&mut *sums).zip(&mut *right) {
                *amount = (*value + std::mem::take(sum) / down.divisor) / down.weight;
                *value -= *amount;
            }
            let across = reflector::make(right);
            // Each row takes both reflections, and joins the next sums, while it is in the cache.
            for (i, (row, factor)) in below.chunks_exact_mut(n).zip(&mut left[1..]).enumerate() {
                let row = &mut row[k + 1..];
                subtract_scaled(row, *factor, amounts);
                reflector::apply(right, across.weight, row);
                *factor = row[0];
                if i > 0 {
                    subtract_scaled(sums, -*factor, row);
                }
            }
            chain.extend([down.head, across.head]);
        }
        chain.push(column[n - 1]);
        chain
    }
}

/// The symmetric matrix with `chain` beside a diagonal of zeros has the singular values, and their
/// negatives, as eigenvalues. Less `bound` on the diagonal, it has a positive pivot for each above.
fn count_above(chain: &[f64], bound: f64) -> usize {
    let (mut pivot, mut count) = (-bound, 0);
    for element in chain {
        pivot = -bound - element * element / pivot;
        if pivot == 0.0 {
            pivot = -f64::MIN_POSITIVE;
        }
        count += usize::from(pivot > 0.0);
    }
    count
}
