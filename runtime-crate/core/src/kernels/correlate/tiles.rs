//! Any large kernel, by the Fourier transforms of overlapping tiles.
//!
//! A transform spreads the rounding of its largest values over the whole tile. So results are
//! rounded where they must be whole and the error is sure to be under a half. Any other result that
//! is not far above the error is summed weight by weight, as is a tile that holds NaN or infinity.
//! Tiles lie on a fixed grid, so no result depends on which thread computes it.

use super::fourier::{Fourier, LANES, Points};
use super::large::{Filler, Kernel, Method, common_unit, largest};
use std::ops::Range;
use vsc_system::alloc::Scratch;
use vsc_system::simd::multiversion;

/// A result below this share of the greatest possible one has too few good digits.
const FAINT: f64 = 1.0 / (1 << 24) as f64;
/// Magnitudes whose squares and products neither overflow nor vanish.
const MODERATE: Range<f64> = 1e-100..1e100;
/// Results that are summed weight by weight together.
const GROUP: usize = 16;
/// Adding and subtracting this rounds to a whole number.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

pub struct Tiles {
    kernel: Kernel,
    fourier: Fourier,
    size: (usize, usize),
    tile: (usize, usize),
    /// The rows and columns of results that a tile gives.
    gives: (usize, usize),
    /// The sum of the weights' magnitudes.
    gain: f64,
    /// If all weights are multiples of a unit, that, and the largest whole elements whose results
    /// can be rounded to a multiple of it.
    unit: Option<(f64, f64)>,
}

impl Tiles {
    /// `None` unless it takes less time than applying `terms` weights to each element.
    pub fn cheaper_than(terms: usize, kernel: Kernel, size: (usize, usize)) -> Option<Self> {
        let gives = |tile: (usize, usize)| (tile.0 + 1 - kernel.rows, tile.1 + 1 - kernel.cols);
        let sides =
            |least: usize| (0..4).map(move |more| least.max(LANES).next_power_of_two() << more);
        let cost = |tile: (usize, usize)| {
            let pairs = size.0.div_ceil(gives(tile).0) * size.1.div_ceil(2 * gives(tile).1);
            let area = tile.0 * tile.1;
            // A larger tile than this spills from a core's own cache.
            let per_level = if area <= 1 << 15 { 8 } else { 12 };
            (pairs + 1).saturating_mul(area * per_level * area.ilog2() as usize)
        };
        let shapes =
            sides(kernel.rows).flat_map(|rows| sides(kernel.cols).map(move |cols| (rows, cols)));
        let tile = shapes.min_by_key(|&tile| cost(tile))?;
        let gain: f64 = kernel.weights.iter().map(|weight| weight.abs()).sum();
        if cost(tile) >= terms.saturating_mul(size.0 * size.1) || !MODERATE.contains(&gain) {
            return None;
        }
        let area = (tile.0 * tile.1) as f64;
        let length = kernel
            .weights
            .iter()
            .map(|weight| weight * weight)
            .sum::<f64>()
            .sqrt();
        // The error is within a few roundings a level, times the lengths of the tile and the kernel.
        let error = 8.0
            * f64::EPSILON
            * f64::from((tile.0 * tile.1).ilog2())
            * (2.0 * area).sqrt()
            * length;
        let fourier = Fourier::new(tile, &|col, panel| {
            panel.fill(Points::default());
            for (point, row) in panel.iter_mut().zip(kernel.weights.chunks(kernel.cols)) {
                for (lane, weight) in point.0[0].iter_mut().zip(row.iter().skip(col)) {
                    *lane = weight / area;
                }
            }
        });
        Some(Self {
            unit: common_unit(&kernel.weights).map(|unit| (unit, 0.5 * unit / error)),
            gives: gives(tile),
            kernel,
            fourier,
            size,
            tile,
            gain,
        })
    }

    /// Computes the two tiles from column `first`: one as the real part, and one as the imaginary.
    fn pair(&self, strip: &mut Strip, first: usize, rows: usize) {
        let (stride, across) = (strip.stride, self.gives.1);
        let cols = (2 * across).min(self.size.1 - first);
        let (input, output) = (&strip.input[first..], &mut strip.output[first..]);
        let (peak, is_whole) = survey(input, stride, across + self.tile.1);
        let unit = self.unit.filter(|_| is_whole);
        let rounding = unit
            .filter(|&(_, limit)| peak < limit)
            .map(|(unit, _)| unit);
        let must_be_exact = unit.is_some_and(|(unit, _)| unit % 1.0 == 0.0);
        let transforms = MODERATE.contains(&peak) && (rounding.is_some() || !must_be_exact);
        if transforms {
            let load = |col: usize, panel: &mut [Points]| {
                for (point, row) in panel.iter_mut().zip(input.chunks(stride)) {
                    point.0[0].copy_from_slice(&row[col..][..LANES]);
                    point.0[1].copy_from_slice(&row[col + across..][..LANES]);
                }
            };
            self.fourier
                .correlate(&load, &mut strip.work, across, &mut |col, panel| {
                    for (point, row) in panel.iter().zip(output.chunks_mut(stride)) {
                        // The first tile's last panel must not run into the second tile.
                        match across - col {
                            LANES.. => row[col..][..LANES].copy_from_slice(&point.0[0]),
                            left => row[col..across].copy_from_slice(&point.0[0][..left]),
                        }
                        row[col + across..][..LANES].copy_from_slice(&point.0[1]);
                    }
                });
        }
        let (faint, mut flat) = (FAINT * peak * self.gain, None);
        for (r, row) in output.chunks_mut(stride).take(rows).enumerate() {
            let row = &mut row[..cols];
            if transforms && settle(row, rounding, faint) {
                continue;
            }
            for (group, out) in row.chunks_mut(GROUP).enumerate() {
                if !transforms || out.iter().any(|value| value.abs() < faint) {
                    let window = &input[r * stride + group * GROUP..];
                    let sums = direct(&self.kernel, window, stride, &mut flat);
                    out.copy_from_slice(&sums[..out.len()]);
                }
            }
        }
    }
}

/// One row of tiles, with zeros beyond the matrix and its border.
struct Strip {
    top: Option<usize>,
    stride: usize,
    input: Scratch<f64>,
    output: Scratch<f64>,
    work: Vec<Points>,
}

impl Method for Tiles {
    fn start(&self) -> Filler<'_> {
        let (down, across) = self.gives;
        let width = self.size.1.next_multiple_of(2 * across) + self.kernel.cols + GROUP;
        // An odd number of cache lines, so that a column does not crowd into one set.
        let stride = width.next_multiple_of(2 * LANES) + LANES;
        let mut strip = Strip {
            top: None,
            stride,
            input: Scratch::new(stride.saturating_mul(self.tile.0)),
            output: Scratch::new(stride.saturating_mul(down)),
            work: self.fourier.workspace(),
        };
        Box::new(move |r, read, out| {
            let top = r - r % down;
            if strip.top != Some(top) {
                let (rows, shared) = (down.min(self.size.0 - top), self.kernel.rows - 1);
                let follows = strip
                    .top
                    .replace(top)
                    .is_some_and(|above| above + down == top);
                let kept = if follows { shared } else { 0 };
                strip
                    .input
                    .copy_within(down * stride..(down + kept) * stride, 0);
                for (k, row) in strip.input.chunks_mut(stride).enumerate().skip(kept) {
                    match k < rows + shared {
                        true => read(top + k, &mut row[..self.size.1 + self.kernel.cols - 1]),
                        false => row.fill(0.0),
                    }
                }
                for first in (0..self.size.1).step_by(2 * across) {
                    self.pair(&mut strip, first, rows);
                }
            }
            out.copy_from_slice(&strip.output[(r - top) * stride..][..out.len()]);
        })
    }

    fn halo(&self) -> usize {
        self.tile.0
    }
}

multiversion! {
    /// The greatest magnitude in the first `cols` of each row, and whether all are whole.
    fn survey(rows: &[f64], stride: usize, cols: usize) -> (f64, bool) {
        let (mut peak, mut fractions) = (0.0, 0);
        for row in rows.chunks(stride) {
            peak = largest(&[peak, largest(&row[..cols])]);
            for value in &row[..cols] {
                fractions |= u64::from(value + ROUNDER - ROUNDER != *value);
            }
        }
        (peak, fractions == 0)
    }
}

multiversion! {
    /// Rounds to multiples of `unit` if there is one. Tells whether every result can stand.
    fn settle(results: &mut [f64], unit: Option<f64>, faint: f64) -> bool {
        let Some(unit) = unit else {
            return results.iter().fold(0, |any, result| any | u64::from(result.abs() < faint)) == 0;
        };
        let per_unit = 1.0 / unit;
        for result in results {
            *result = (*result * per_unit + ROUNDER - ROUNDER) * unit;
        }
        true
    }
}

multiversion! {
    /// A group of results, weight by weight. Flat areas are common and often give faint results,
    /// so `flat` keeps the bits of the last one's level, and its result.
    fn direct(kernel: &Kernel, window: &[f64], stride: usize, flat: &mut Option<(u64, f64)>) -> [f64; GROUP] {
        let level = window[0].to_bits();
        let is_flat = window.chunks(stride).take(kernel.rows).all(|row| {
            let seen = &row[..kernel.cols + GROUP - 1];
            seen.iter().fold(0, |any, value| any | (value.to_bits() ^ level)) == 0
        });
        if let Some((_, result)) = flat.filter(|&(known, _)| is_flat && known == level) {
            return [result; GROUP];
        }
        let mut sums = [0.0; GROUP];
        for (weights, row) in kernel.weights.chunks(kernel.cols).zip(window.chunks(stride)) {
            for (&weight, values) in weights.iter().zip(row.windows(GROUP)) {
                if weight != 0.0 {
                    for lane in 0..GROUP {
                        sums[lane] += weight * values[lane];
                    }
                }
            }
        }
        if is_flat {
            *flat = Some((level, sums[0]));
        }
        sums
    }
}
