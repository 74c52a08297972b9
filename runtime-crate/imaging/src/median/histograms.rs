//! Medians of bytes in a time that does not depend on the radius, after Perreault and Hébert.
//!
//! Each column keeps a histogram of the rows in the window, and the window's histogram slides over
//! those. There are two levels, for the high and the low four bits. Counts are cumulative, so that
//! one vector comparison finds the bin of the median.

use crate::plane::Grid;
use ndarray::Array2;
use vsc_system::parallel::{self, Effort};
use vsc_system::simd::multiversion;

/// Beyond this, a window has more elements than a `u16` can count.
pub(super) const LARGEST_RADIUS: usize = 127;
/// The columns that are filtered together, few enough for their histograms to stay in cache.
const STRIPE: usize = 1024;
const BINS: usize = 16;

/// How many values are in each bin or a lower one.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Counts([u16; BINS]);

/// The counts of one value, by its bin.
static SINGLE: [Counts; BINS] = {
    let mut table = [Counts([0; BINS]); BINS];
    let mut i = 0;
    while i < BINS * BINS {
        table[i / BINS].0[i % BINS] = (i % BINS >= i / BINS) as u16;
        i += 1;
    }
    table
};

impl Counts {
    #[inline(always)]
    fn add(&mut self, other: Self) {
        for bin in 0..BINS {
            self.0[bin] = self.0[bin].wrapping_add(other.0[bin]);
        }
    }

    #[inline(always)]
    fn remove(&mut self, other: Self) {
        for bin in 0..BINS {
            self.0[bin] = self.0[bin].wrapping_sub(other.0[bin]);
        }
    }

    /// The bin of the value that has `rank` others before it.
    #[inline(always)]
    fn bin_of(self, rank: u16) -> usize {
        let mut passed = 0_u16;
        for bin in 0..BINS {
            passed += u16::from(self.0[bin] <= rank);
        }
        usize::from(passed) % BINS
    }
}

#[track_caller]
pub(super) fn filter(grid: Grid<'_, u8>, radius: usize) -> Array2<u8> {
    parallel::build((grid.rows, grid.cols), Effort::new(64, radius), &|bands| {
        for (rows, band) in bands {
            for left in (0..grid.cols).step_by(STRIPE) {
                let width = STRIPE.min(grid.cols - left);
                let columns: Vec<usize> = (left..left + width + 2 * radius)
                    .map(|c| c.saturating_sub(radius).min(grid.cols - 1))
                    .collect();
                let mut coarse = vec![Counts::default(); columns.len()];
                let mut fine = vec![Counts::default(); BINS * columns.len()];
                let padded_row = |r: usize| grid.row(r.saturating_sub(radius).min(grid.rows - 1));
                for r in rows.start..rows.start + 2 * radius {
                    count_row(true, padded_row(r), &columns, &mut coarse, &mut fine);
                }
                for (r, out) in rows.clone().zip(band.chunks_exact_mut(grid.cols)) {
                    count_row(
                        true,
                        padded_row(r + 2 * radius),
                        &columns,
                        &mut coarse,
                        &mut fine,
                    );
                    slide(&coarse, &fine, 2 * radius + 1, &mut out[left..][..width]);
                    count_row(false, padded_row(r), &columns, &mut coarse, &mut fine);
                }
            }
        }
    })
}

multiversion! {
    fn count_row(entering: bool, row: &[u8], columns: &[usize], coarse: &mut [Counts], fine: &mut [Counts]) {
        for (x, (&column, coarse)) in columns.iter().zip(coarse).enumerate() {
            let (high, low) = (usize::from(row[column] >> 4), usize::from(row[column] & 15));
            let fine = &mut fine[high * columns.len() + x];
            if entering {
                coarse.add(SINGLE[high]);
                fine.add(SINGLE[low]);
            } else {
                coarse.remove(SINGLE[high]);
                fine.remove(SINGLE[low]);
            }
        }
    }
}

multiversion! {
    fn slide(coarse: &[Counts], fine: &[Counts], side: usize, out: &mut [u8]) {
        let half = (side * side / 2) as u16;
        let mut window = Counts::default();
        for &column in &coarse[..side - 1] {
            window.add(column);
        }
        // A fine histogram catches up only when it is needed. It covers the columns before `ends`.
        let (mut details, mut ends) = ([Counts::default(); BINS], [0; BINS]);
        for (x, out) in out.iter_mut().enumerate() {
            window.add(coarse[x + side - 1]);
            let high = window.bin_of(half);
            let passed = if high == 0 { 0 } else { window.0[high - 1] };
            window.remove(coarse[x]);

            let columns = &fine[high * coarse.len()..][..x + side];
            let mut detail = details[high];
            if ends[high] <= x + side / 2 {
                detail = Counts::default();
                for &column in &columns[x..] {
                    detail.add(column);
                }
            } else {
                for entering in ends[high]..x + side {
                    detail.add(columns[entering]);
                    detail.remove(columns[entering - side]);
                }
            }
            (details[high], ends[high]) = (detail, x + side);
            *out = (high * BINS + detail.bin_of(half - passed)) as u8;
        }
    }
}
