//! The passes of the blur for any processor.

use crate::plane::{block, block_starts};
use vsc_core::Number;
use vsc_system::simd::multiversion;

/// A block's sums stay in registers. The compiler sees to that only if both loops over it are short.
const LANES: usize = 8;
const VECTORS: usize = 4;
const BLOCK: usize = LANES * VECTORS;

pub(super) trait Tap: Number {
    /// `before + after - 2 * centre`
    fn excess(before: Self, centre: Self, after: Self) -> f64;
}

impl Tap for u8 {
    #[inline(always)]
    fn excess(before: u8, centre: u8, after: u8) -> f64 {
        f64::from(i32::from(before) + i32::from(after) - 2 * i32::from(centre))
    }
}

impl Tap for f64 {
    #[inline(always)]
    fn excess(before: f64, centre: f64, after: f64) -> f64 {
        (before + after) - (centre + centre)
    }
}

multiversion! {
    /// Blends `lines`, of which the middle one is the centre, into all but the first `done` of `out`.
    pub(super) fn pass[T: Tap](lines: &[&[T]], weights: &[f64], done: usize, out: &mut [f64]) {
        if out.len() < BLOCK {
            for (start, out) in out.iter_mut().enumerate().skip(done) {
                *out = blend::<T, 1, 1, 1>(lines, weights, start)[0][0];
            }
        } else {
            for start in block_starts::<BLOCK>(out.len()).skip(done / BLOCK) {
                let sums = blend::<T, LANES, VECTORS, BLOCK>(lines, weights, start);
                out[start..start + BLOCK].copy_from_slice(sums.as_flattened());
            }
        }
    }
}

/// `N` is `L * V`.
#[inline(always)]
fn blend<T: Tap, const L: usize, const V: usize, const N: usize>(
    lines: &[&[T]],
    weights: &[f64],
    start: usize,
) -> [[f64; L]; V] {
    let (befores, rest) = lines.split_at(weights.len());
    let centre = *block::<T, N>(rest[0], start);
    let mut sums = [[0.0; L]; V];
    for v in 0..V {
        for i in 0..L {
            sums[v][i] = centre[v * L + i].to_f64();
        }
    }
    for ((&weight, before), after) in weights.iter().zip(befores.iter().rev()).zip(&rest[1..]) {
        let (before, after) = (*block::<T, N>(before, start), *block::<T, N>(after, start));
        for (v, sums) in sums.iter_mut().enumerate() {
            for (i, sum) in sums.iter_mut().enumerate() {
                let at = v * L + i;
                *sum = weight.mul_add(T::excess(before[at], centre[at], after[at]), *sum);
            }
        }
    }
    sums
}
