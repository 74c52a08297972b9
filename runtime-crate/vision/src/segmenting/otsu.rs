//! Otsu's threshold.

use crate::sources::narrowed;
use std::sync::Mutex;
use vsc_core::{Lazy, Number, Source};
use vsc_imaging::histogram;
use vsc_imaging::plane::Plane;
use vsc_system::parallel;
use vsc_system::simd::multiversion;

const BINS: usize = 256;
/// Whole numbers that span less than this get a bin each.
const MOST_LEVELS: f64 = (1 << 20) as f64;

/// The threshold that best parts the values in two: those up to it, and those above it.
///
/// Whole numbers give one of themselves. Others are counted in 256 bins from the least to the
/// greatest, and give the middle of one. NaN and infinities are ignored.
///
/// ```
/// use vsc_runtime::{array, otsu};
/// assert_eq!(otsu(&array![[10, 14, 12, 200, 190]]), 14.0);
/// ```
///
/// # Panics
/// If there is no finite element.
#[track_caller]
pub fn otsu(source: impl Source<Elem: Number>) -> f64 {
    threshold(Plane::of(source))
}

#[track_caller]
fn threshold(plane: Plane<'_>) -> f64 {
    let (rows, cols) = plane.size();
    let level = match narrowed(plane) {
        Plane::Bytes(source) => {
            let counts: Vec<u64> = histogram(source)
                .iter()
                .map(|&count| count as u64)
                .collect();
            best_split(&counts).map(|bin| bin as f64)
        }
        Plane::Doubles(source) => of_doubles(&source),
    };
    match level {
        Some(level) => level,
        None => panic!(
            "otsu: the matrix must hold a finite number, but this {rows}x{cols} one has none"
        ),
    }
}

fn of_doubles(source: &Lazy<'_, f64>) -> Option<f64> {
    let extent = fold_rows(source, Extent::EMPTY, widen_extent, |all, part| {
        *all = all.join(part)
    });
    let (least, span) = (extent.least, extent.greatest - extent.least);
    if span <= 0.0 {
        return (span == 0.0).then_some(least + 0.0);
    }
    let by_level = extent.whole && span < MOST_LEVELS;
    let (bins, scale) = if by_level {
        (span as usize + 1, 1.0)
    } else {
        (BINS, BINS as f64 / span)
    };
    let count = |row: &[f64], counts: &mut Vec<u64>| {
        for value in row.iter().filter(|value| value.is_finite()) {
            counts[(((value - least) * scale) as u32 as usize).min(bins - 1)] += 1;
        }
    };
    let add = |all: &mut Vec<u64>, part: Vec<u64>| {
        all.iter_mut()
            .zip(part)
            .for_each(|(all, part)| *all += part)
    };
    let bin = best_split(&fold_rows(source, vec![0; bins], count, add))? as f64;
    Some(
        least
            + if by_level {
                bin
            } else {
                (bin + 0.5) * (span / BINS as f64)
            },
    )
}

/// Folds the rows on each thread, and merges the threads' results in any order.
fn fold_rows<S: Clone + Send + Sync>(
    source: &Lazy<'_, f64>,
    empty: S,
    add: impl Fn(&[f64], &mut S) + Sync,
    merge: impl Fn(&mut S, S) + Sync,
) -> S {
    const UNPOISONED: &str = "merging does not panic";
    let all = Mutex::new(empty.clone());
    let height = source.effort().then(4, 0).band_height(source.size());
    parallel::bands(source.size().0, height, &|bands| {
        let (mut reader, mut part) = (source.reader(), empty.clone());
        bands.flatten().for_each(|r| add(reader.row(r), &mut part));
        merge(&mut all.lock().expect(UNPOISONED), part);
    });
    all.into_inner().expect(UNPOISONED)
}

/// What is known of some finite numbers.
#[derive(Clone, Copy)]
struct Extent {
    least: f64,
    greatest: f64,
    whole: bool,
}

impl Extent {
    const EMPTY: Self = Self {
        least: f64::INFINITY,
        greatest: f64::NEG_INFINITY,
        whole: true,
    };

    fn join(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            greatest: self.greatest.max(other.greatest),
            whole: self.whole & other.whole,
        }
    }
}

multiversion! {
    fn widen_extent(row: &[f64], extent: &mut Extent) {
        let Extent { mut least, mut greatest, mut whole } = *extent;
        for &value in row {
            // Extremes seldom change, so this is a branch that is predicted.
            if (value < least || value > greatest) && value.is_finite() {
                (least, greatest) = (least.min(value), greatest.max(value));
            }
        }
        for &value in row {
            whole &= value.is_nan() | (value == value.floor());
        }
        *extent = Extent { least, greatest, whole };
    }
}

/// The last bin of the lower class, for the first split with the most variance between the classes.
fn best_split(counts: &[u64]) -> Option<usize> {
    let moments = || (0_u64..).zip(counts).map(|(bin, count)| bin * count);
    let (all, all_moment): (u64, u64) = (counts.iter().sum(), moments().sum());
    let (mut lower, mut lower_moment) = (0, 0);
    let (mut best, mut most) = (None, -1.0);
    for (bin, (&count, moment)) in counts.iter().zip(moments()).enumerate() {
        if count == 0 {
            continue;
        }
        (lower, lower_moment) = (lower + count, lower_moment + moment);
        let upper = (all - lower) as f64;
        let apart = (all_moment - lower_moment) as f64 / upper.max(1.0)
            - lower_moment as f64 / lower as f64;
        let variance = lower as f64 * upper * (apart * apart);
        if variance > most {
            (best, most) = (Some(bin), variance);
        }
    }
    best
}
