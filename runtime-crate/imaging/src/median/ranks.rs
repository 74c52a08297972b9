//! Medians of any values, in a time that is linear in the radius.
//!
//! The values under a tile of windows are sorted once and replaced by their ranks, which are small
//! enough to count in a sliding histogram.

use crate::plane::Grid;
use ndarray::Array2;
use std::ops::Range;
use vsc_system::parallel::{self, Effort};

const SMALLEST_TILE: usize = 16;

#[track_caller]
pub(super) fn filter(grid: Grid<'_, i64>, radius: usize) -> Array2<i64> {
    let side = SMALLEST_TILE.max(2 * radius);
    let down = Axis {
        len: grid.rows,
        radius,
    };
    let across = Axis {
        len: grid.cols,
        radius,
    };
    let middle = (2 * radius as u64 + 1).pow(2) / 2;
    parallel::build((grid.rows, grid.cols), Effort::new(200, radius), &|bands| {
        let (mut tile, mut window) = (Tile::default(), Histogram::default());
        for (band_rows, band) in bands {
            for rows in pieces(band_rows.clone(), side) {
                for cols in pieces(0..grid.cols, side) {
                    tile.rank(
                        grid,
                        down.reached(rows.clone()),
                        across.reached(cols.clone()),
                    );
                    for r in rows.clone() {
                        let seen = down.reached(r..r + 1);
                        let repeats: Vec<u64> =
                            seen.clone().map(|row| down.repeats(r, row)).collect();
                        window.reset(tile.sorted.len());
                        for c in across.reached(cols.start..cols.start + 1) {
                            window.add(
                                tile.column(c, seen.start),
                                &repeats,
                                across.repeats(cols.start, c),
                            );
                        }
                        for c in cols.clone() {
                            band[(r - band_rows.start) * grid.cols + c] =
                                tile.sorted[window.select(middle)].0;
                            if c + 1 < cols.end {
                                let (leaving, entering) = (
                                    c.saturating_sub(radius),
                                    (c + 1 + radius).min(grid.cols - 1),
                                );
                                window.add(tile.column(leaving, seen.start), &repeats, MINUS_ONE);
                                window.add(tile.column(entering, seen.start), &repeats, 1);
                            }
                        }
                    }
                }
            }
        }
    })
}

fn pieces(range: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
    range
        .clone()
        .step_by(len)
        .map(move |start| start..range.end.min(start + len))
}

#[derive(Clone, Copy)]
struct Axis {
    len: usize,
    radius: usize,
}

impl Axis {
    /// The indices that windows at `centres` see.
    fn reached(self, centres: Range<usize>) -> Range<usize> {
        centres.start.saturating_sub(self.radius)..self.len.min(centres.end + self.radius)
    }

    /// How often the window at `centre` sees `index`: an edge stands for all that is beyond it.
    fn repeats(self, centre: usize, index: usize) -> u64 {
        let before = if index == 0 {
            self.radius.saturating_sub(centre)
        } else {
            0
        };
        let after = if index + 1 == self.len {
            (centre + self.radius).saturating_sub(index)
        } else {
            0
        };
        (1 + before + after) as u64
    }
}

#[derive(Default)]
struct Tile {
    rows: Range<usize>,
    left: usize,
    /// Each value with its place in `ranks`.
    sorted: Vec<(i64, usize)>,
    /// In column-major order, since windows slide by whole columns.
    ranks: Vec<usize>,
}

impl Tile {
    fn rank(&mut self, grid: Grid<'_, i64>, rows: Range<usize>, cols: Range<usize>) {
        self.sorted.clear();
        for (y, r) in rows.clone().enumerate() {
            let values = grid.row(r)[cols.clone()].iter().enumerate();
            self.sorted
                .extend(values.map(|(x, &value)| (value, x * rows.len() + y)));
        }
        self.sorted.sort_unstable_by_key(|&(value, _)| value);
        self.ranks.resize(self.sorted.len(), 0);
        for (rank, &(_, place)) in self.sorted.iter().enumerate() {
            self.ranks[place] = rank;
        }
        (self.rows, self.left) = (rows, cols.start);
    }

    /// The ranks from row `top` of column `c` on.
    fn column(&self, c: usize, top: usize) -> &[usize] {
        &self.ranks[(c - self.left) * self.rows.len() + top - self.rows.start..]
    }
}

/// Counts wrap, so adding this many of a value removes one.
const MINUS_ONE: u64 = u64::MAX;

/// Counts of ranks, and of groups of about the square root of their number.
#[derive(Default)]
struct Histogram {
    counts: Vec<u64>,
    groups: Vec<u64>,
    group_bits: u32,
}

impl Histogram {
    fn reset(&mut self, ranks: usize) {
        self.group_bits = ranks.ilog2() / 2;
        self.counts.clear();
        self.counts.resize(ranks, 0);
        self.groups.clear();
        self.groups.resize((ranks >> self.group_bits) + 1, 0);
    }

    fn add(&mut self, ranks: &[usize], repeats: &[u64], times: u64) {
        for (&rank, repeats) in ranks.iter().zip(repeats) {
            for count in [
                &mut self.counts[rank],
                &mut self.groups[rank >> self.group_bits],
            ] {
                *count = count.wrapping_add(repeats.wrapping_mul(times));
            }
        }
    }

    /// The rank of the counted value that has `before` others before it.
    fn select(&self, mut before: u64) -> usize {
        let mut skip = |counts: &[u64]| {
            let passed = counts
                .iter()
                .map_while(|&count| before.checked_sub(count).map(|rest| before = rest));
            passed.count()
        };
        let first = skip(&self.groups) << self.group_bits;
        first + skip(&self.counts[first..])
    }
}
