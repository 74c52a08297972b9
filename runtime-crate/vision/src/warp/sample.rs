//! Bilinear interpolation at any positions, with zeros beyond the edge.
//!
//! A block that lies inside is done in three loops, of which only the fetching is not vectorised.

use vsc_core::Number;
use vsc_imaging::plane::{FIRST_WHOLE, Grid, block};
use vsc_system::simd::multiversion;

const BLOCK: usize = 64;

pub trait Pixel: Number {
    /// Two neighbours in a row, as one load fetches them.
    type Pair: Copy + Default;

    fn pair(both: [Self; 2]) -> Self::Pair;
    fn parts(pair: Self::Pair) -> [f64; 2];
}

impl Pixel for u8 {
    type Pair = u16;

    #[inline(always)]
    fn pair(both: [u8; 2]) -> u16 {
        u16::from_le_bytes(both)
    }

    #[inline(always)]
    fn parts(pair: u16) -> [f64; 2] {
        [f64::from(pair & 0xff), f64::from(pair >> 8)]
    }
}

impl Pixel for f64 {
    type Pair = [f64; 2];

    #[inline(always)]
    fn pair(both: [f64; 2]) -> [f64; 2] {
        both
    }

    #[inline(always)]
    fn parts(pair: [f64; 2]) -> [f64; 2] {
        pair
    }
}

multiversion! {
    pub fn sample[T: Pixel](grid: Grid<'_, T>, ys: &[f64], xs: &[f64], out: &mut [f64]) {
        let (rows, cols) = (grid.rows as f64, grid.cols as f64);
        let mut starts = [0; BLOCK];
        let (mut uppers, mut lowers) = ([T::Pair::default(); BLOCK], [T::Pair::default(); BLOCK]);
        for ((out, ys), xs) in out.chunks_mut(BLOCK).zip(ys.chunks(BLOCK)).zip(xs.chunks(BLOCK)) {
            let (ys, xs) = (&ys[..out.len()], &xs[..out.len()]);
            let (mut all_inside, mut any_near) = (true, false);
            for ((start, &y), &x) in starts.iter_mut().zip(ys).zip(xs) {
                all_inside &= (y >= 0.0) & (y < rows - 1.0) & (x >= 0.0) & (x < cols - 1.0);
                any_near |= is_near(y, rows) & is_near(x, cols);
                *start = (y.floor().mul_add(grid.stride as f64, x.floor()) + FIRST_WHOLE).to_bits() ^ FIRST_WHOLE.to_bits();
            }
            if all_inside {
                fetch(grid, &starts[..out.len()], &mut uppers, &mut lowers);
                for ((((out, &y), &x), &upper), &lower) in out.iter_mut().zip(ys).zip(xs).zip(&uppers).zip(&lowers) {
                    *out = blend(T::parts(upper), T::parts(lower), y, x);
                }
            } else if any_near {
                for ((out, &y), &x) in out.iter_mut().zip(ys).zip(xs) {
                    *out = if is_near(y, rows) && is_near(x, cols) { at_edge(grid, y, x) } else { 0.0 };
                }
            } else {
                out.fill(0.0);
            }
        }
    }
}

/// Whether a position takes anything from a side of this length.
#[inline(always)]
fn is_near(position: f64, len: f64) -> bool {
    (position > -1.0) & (position < len)
}

#[inline(never)]
fn fetch<T: Pixel>(
    grid: Grid<'_, T>,
    starts: &[u64],
    uppers: &mut [T::Pair; BLOCK],
    lowers: &mut [T::Pair; BLOCK],
) {
    // With one length, one check of an index serves both rows.
    let below = &grid.data[grid.stride..];
    let above = &grid.data[..below.len()];
    for ((&start, upper), lower) in starts.iter().zip(uppers).zip(lowers) {
        let start = start as usize;
        (*upper, *lower) = (T::pair(*block(above, start)), T::pair(*block(below, start)));
    }
}

#[inline(always)]
fn at_edge<T: Pixel>(grid: Grid<'_, T>, y: f64, x: f64) -> f64 {
    let (top, left) = (y.floor() as isize, x.floor() as isize);
    let at = |r: isize, c: isize| {
        let is_inside = (r as usize) < grid.rows && (c as usize) < grid.cols;
        if is_inside {
            grid.row(r as usize)[c as usize].to_f64()
        } else {
            0.0
        }
    };
    blend(
        [at(top, left), at(top, left + 1)],
        [at(top + 1, left), at(top + 1, left + 1)],
        y,
        x,
    )
}

#[inline(always)]
fn blend(upper: [f64; 2], lower: [f64; 2], y: f64, x: f64) -> f64 {
    let step = |[from, to]: [f64; 2], position: f64| {
        (position - position.floor()).mul_add(to - from, from)
    };
    step([step(upper, x), step(lower, x)], y)
}
