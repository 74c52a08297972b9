//! Sums, counts and extremes.
//!
//! The order of operations depends on the shape alone, so neither threads nor layout change a bit.

use super::fold_stored;
use crate::rows::compiled::compile_for;
use crate::rows::convert::widen;
use crate::{Element, Number, Source, Wide, overflow};
use smallvec::{SmallVec, smallvec};
use vsc_system::parallel::{self, BandsMut, Effort};
use vsc_system::simd::multiversion;

/// Elements that are folded into one partial result. Partial results are then combined in pairs.
pub(super) const BLOCK: usize = 4096;
/// Independent running results, enough to keep the vector units busy.
pub(super) const LANES: usize = 32;

/// The sum of the elements. That of doubles is taken in pairs of blocks, to keep its error small.
///
/// ```
/// use vsc_runtime as rt;
/// let m = rt::array![[1, 2], [3, 6]];
/// assert_eq!((rt::sum(&m), rt::mean(&m), rt::min(&m), rt::max(&m)), (12, 3.0, 1, 6));
/// assert_eq!(rt::count(rt::lazy::map(&m, |v| v > 1)), 3);
/// ```
///
/// # Panics
/// If a sum of integers overflows and the calling crate checks for that. Otherwise it wraps, and
/// each line of the caller says so once on standard error.
#[inline]
#[track_caller]
pub fn sum<T: Wide>(source: impl Source<Elem = T>) -> T {
    let (sum, overflowed) = match source.in_one_piece() {
        Some(all) if all.len() < LANES => T::sum_of_few(all, source.size().1),
        _ => T::sum_of(&source),
    };
    if overflowed {
        overflow::in_sum::<T>();
    }
    sum
}

/// How many elements are true.
///
/// # Panics
/// If that overflows and the calling crate checks for it.
#[inline]
#[track_caller]
pub fn count(source: impl Source<Elem = bool>) -> i32 {
    let count = count_of(&source);
    if count > i64::from(i32::MAX) {
        overflow::in_addition();
    }
    count as i32
}

/// The mean of the elements as doubles; NaN if there are none.
pub fn mean<T: Number>(source: impl Source<Elem = T>) -> f64 {
    T::mean_of(&source)
}

/// The least element, or NaN if any is.
///
/// # Panics
/// If the matrix is empty.
#[track_caller]
pub fn min<T: Number>(source: impl Source<Elem = T>) -> T {
    T::min_of(&source)
}

/// The greatest element, or NaN if any is.
///
/// # Panics
/// If the matrix is empty.
#[track_caller]
pub fn max<T: Number>(source: impl Source<Elem = T>) -> T {
    T::max_of(&source)
}

fn count_of(source: &dyn Source<Elem = bool>) -> i64 {
    let part = |run: &[bool]| i64::from(add_up(run, u16::from));
    reduce(source, part, i64::wrapping_add).unwrap_or(0)
}

pub trait Summed: Sized {
    /// The wrapped sum, and whether it differs from the true one.
    fn sum_of(source: &dyn Source<Elem = Self>) -> (Self, bool);

    /// The same for a few short rows, without the cost of setting out.
    fn sum_of_few(all: &[Self], cols: usize) -> (Self, bool);
}

impl Summed for i32 {
    fn sum_of(source: &dyn Source<Elem = i32>) -> (i32, bool) {
        let sum = reduce(source, |run| add_up(run, i64::from), i64::wrapping_add).unwrap_or(0);
        (sum as i32, i32::try_from(sum).is_err())
    }

    fn sum_of_few(all: &[i32], _: usize) -> (i32, bool) {
        let sum: i64 = all.iter().map(|&value| i64::from(value)).sum();
        (sum as i32, i32::try_from(sum).is_err())
    }
}

impl Summed for i64 {
    fn sum_of(source: &dyn Source<Elem = i64>) -> (i64, bool) {
        // The halves of a block's elements add up without overflow, in vector registers.
        let part = |run: &[i64]| {
            let (high, low) = (add_up(run, |v| v >> 32), add_up(run, |v| v & 0xffff_ffff));
            (i128::from(high) << 32) + i128::from(low)
        };
        let sum = reduce(source, part, i128::wrapping_add).unwrap_or(0);
        (sum as i64, i64::try_from(sum).is_err())
    }

    fn sum_of_few(all: &[i64], _: usize) -> (i64, bool) {
        let sum: i128 = all.iter().map(|&value| i128::from(value)).sum();
        (sum as i64, i64::try_from(sum).is_err())
    }
}

impl Summed for f64 {
    fn sum_of(source: &dyn Source<Elem = f64>) -> (f64, bool) {
        (reduce_in_order(source, |a, b| a + b).unwrap_or(0.0), false)
    }

    fn sum_of_few(all: &[f64], cols: usize) -> (f64, bool) {
        (fold_stored::short_rows(all, cols, |a, b| a + b), false)
    }
}

compile_for!([u8 i16 i32 i64 f64] Extremes {
    fn mean_of(source: &dyn Source<Elem = Self>) -> f64 {
        let (rows, cols) = source.size();
        f64::sum_of(&widen(source)).0 / (rows as f64 * cols as f64)
    }

    #[track_caller]
    fn min_of(source: &dyn Source<Elem = Self>) -> Self {
        extreme(source, "min", |a, b| a < b)
    }

    #[track_caller]
    fn max_of(source: &dyn Source<Elem = Self>) -> Self {
        extreme(source, "max", |a, b| a > b)
    }
});

#[track_caller]
fn extreme<T: Number>(
    source: &dyn Source<Elem = T>,
    name: &str,
    beats: impl Fn(T, T) -> bool + Copy + Sync,
) -> T {
    let is_nan = |value: T| value.partial_cmp(&value).is_none();
    let pick = move |a, b| if beats(a, b) | is_nan(a) { a } else { b };
    // The compiler vectorises a fold of integers by itself, and makes a mess of lanes.
    let extreme = if T::IS_DOUBLE {
        reduce_in_order(source, pick)
    } else {
        reduce(source, |run| fold(run, pick), pick)
    };
    let Some(extreme) = extreme else {
        let (rows, cols) = source.size();
        panic!("cannot take the {name} of an empty {rows}x{cols} matrix")
    };
    extreme
}

/// Combines `part` of each run of at most [`BLOCK`] elements, for a result that no order changes.
fn reduce<T: Element, A: Copy + Default + Send>(
    source: &dyn Source<Elem = T>,
    part: impl Fn(&[T]) -> A + Sync,
    combine: impl Fn(A, A) -> A + Sync,
) -> Option<A> {
    let stored = source.stored();
    let Some(all) = stored
        .as_ref()
        .and_then(|view| view.as_slice_memory_order())
    else {
        return reduce_rows(source, part, combine);
    };
    let effort = source.effort();
    in_blocks((all.len(), 1), effort, &combine, &|bands, _| {
        for (block, partial) in bands.flat_map(|(blocks, partials)| blocks.zip(partials)) {
            *partial = part(&all[block * BLOCK..all.len().min((block + 1) * BLOCK)]);
        }
    })
}

/// Folds each row in lanes and then the rows in blocks, walking a stored matrix as it lies.
fn reduce_in_order<T: Element>(
    source: &dyn Source<Elem = T>,
    combine: impl Fn(T, T) -> T + Copy + Sync,
) -> Option<T> {
    let size @ (rows, cols) = source.size();
    if let Some(all) = source.in_one_piece().filter(|_| cols < LANES) {
        return in_blocks(size, source.effort(), combine, &|bands, block_rows| {
            for (block, partial) in bands.flat_map(|(blocks, partials)| blocks.zip(partials)) {
                let rows = block * block_rows..rows.min((block + 1) * block_rows);
                let block = &all[rows.start * cols..rows.end * cols];
                *partial = fold_stored::short_rows(block, cols, combine);
            }
        });
    }
    let Some(view) = (source.stored()).filter(|view| rows >= LANES && view.strides()[0] == 1)
    else {
        return reduce_rows(source, |run| fold_in_lanes(run, combine), combine);
    };
    in_blocks(
        size,
        fold_stored::TALL_BANDS,
        combine,
        &|bands, block_rows| {
            for (blocks, partials) in bands {
                let band = blocks.start * block_rows..rows.min(blocks.end * block_rows);
                fold_stored::columns(&view, band, block_rows, partials, combine);
            }
        },
    )
}

fn reduce_rows<T: Element, A: Copy + Default + Send>(
    source: &dyn Source<Elem = T>,
    part: impl Fn(&[T]) -> A + Sync,
    combine: impl Fn(A, A) -> A + Sync,
) -> Option<A> {
    let size @ (rows, _) = source.size();
    in_blocks(size, source.effort(), &combine, &|bands, block_rows| {
        let mut reader = source.reader();
        for (block, partial) in bands.flat_map(|(blocks, partials)| blocks.zip(partials)) {
            let mut so_far = None;
            for r in block * block_rows..rows.min((block + 1) * block_rows) {
                for run in reader.row(r).chunks(BLOCK) {
                    let next = part(run);
                    so_far = Some(so_far.map_or(next, |so_far| combine(so_far, next)));
                }
            }
            *partial = so_far.unwrap_or_default();
        }
    })
}

/// Fills the partial results of some blocks, given the number of rows in a block.
type BlockWorker<'a, A> = dyn Fn(&mut BandsMut<'_, '_, A>, usize) + Sync + 'a;

/// Shares out blocks of rows, and combines their results in pairs. `None` if the matrix is empty.
fn in_blocks<A: Copy + Default + Send>(
    (rows, cols): (usize, usize),
    effort: Effort,
    combine: impl Fn(A, A) -> A,
    worker: &BlockWorker<'_, A>,
) -> Option<A> {
    if rows == 0 || cols == 0 {
        return None;
    }
    let block_rows = (BLOCK / cols).max(1);
    let mut partials: SmallVec<[A; 4]> = smallvec![A::default(); rows.div_ceil(block_rows)];
    let height = effort.band_height((rows, cols)).div_ceil(block_rows);
    parallel::bands_mut(&mut partials, 1, height, &|bands| worker(bands, block_rows));
    Some(fold_in_pairs(&mut partials, combine))
}

#[inline(always)]
pub(super) fn fold_in_pairs<A: Copy>(values: &mut [A], combine: impl Fn(A, A) -> A) -> A {
    let mut len = values.len();
    while len > 1 {
        let kept = len.div_ceil(2);
        for i in 0..len - kept {
            values[i] = combine(values[i], values[i + kept]);
        }
        len = kept;
    }
    values[0]
}

multiversion! {
    /// Folds a run, which must not be empty. A short one is folded from left to right.
    fn fold_in_lanes[T: Copy](run: &[T], combine: impl Fn(T, T) -> T + Copy) -> T {
        let (first, rest) = match run.as_chunks::<LANES>() {
            ([first, groups @ ..], rest) => {
                let mut lanes = *first;
                for group in groups {
                    for lane in 0..LANES {
                        lanes[lane] = combine(lanes[lane], group[lane]);
                    }
                }
                (fold_in_pairs(&mut lanes, combine), rest)
            }
            _ => (run[0], &run[1..]),
        };
        rest.iter().copied().fold(first, combine)
    }
}

multiversion! {
    fn add_up[T: Copy, A: std::iter::Sum](run: &[T], term: impl Fn(T) -> A) -> A {
        run.iter().copied().map(term).sum()
    }
}

multiversion! {
    fn fold[T: Copy](run: &[T], combine: impl Fn(T, T) -> T) -> T {
        run.iter().copied().fold(run[0], combine)
    }
}
