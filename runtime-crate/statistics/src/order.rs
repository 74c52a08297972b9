//! Sorting, and what follows from the order of the elements.

use crate::axis::{Axis, elements};
use crate::radix::{self, Keyed};
use crate::real::Real;
use ndarray::{Array2, ArrayRef2};
use std::borrow::Cow;
use vsc_system::alloc;
use vsc_system::parallel::{self, Effort};

const SORTING: Effort = Effort::new(32, 0);

/// A single row or column in rising order, with NaN last.
///
/// # Panics
/// If it has several rows and several columns.
#[track_caller]
pub fn sort<T: Real>(vector: &ArrayRef2<T>) -> Array2<T> {
    T::sorted(vector, Axis::of_vector("sort", vector.dim()))
}

/// Each row or each column in rising order, with NaN last.
#[track_caller]
pub fn sort_along<T: Real>(matrix: &ArrayRef2<T>, axis: &str) -> Array2<T> {
    T::sorted(matrix, Axis::named(axis))
}

/// The positions from which [`sort`] takes its elements. Equal ones keep their order.
///
/// # Panics
/// As [`sort`] does.
#[track_caller]
pub fn argsort<T: Real>(vector: &ArrayRef2<T>) -> Array2<i32> {
    T::sorting_order(vector, Axis::of_vector("argsort", vector.dim()))
}

/// As [`argsort`], for each row or each column.
#[track_caller]
pub fn argsort_along<T: Real>(matrix: &ArrayRef2<T>, axis: &str) -> Array2<i32> {
    T::sorting_order(matrix, Axis::named(axis))
}

/// The different elements, as a rising column. All NaNs count as one.
#[track_caller]
pub fn unique<T: Real>(matrix: &ArrayRef2<T>) -> Array2<T> {
    T::distinct(matrix)
}

/// The value below which the fraction `q` of the elements lie, by linear interpolation between the
/// two nearest. NaN if any element is, or there are none.
///
/// # Panics
/// Unless `q` is from 0 to 1.
#[track_caller]
pub fn quantile(matrix: &ArrayRef2<f64>, q: f64) -> f64 {
    expect_fraction(q);
    select(&mut elements(vsc_core::copy(matrix)), q)
}

/// As [`quantile`], for each row or each column.
#[track_caller]
pub fn quantile_along(matrix: &ArrayRef2<f64>, q: f64, axis: &str) -> Array2<f64> {
    expect_fraction(q);
    let axis = Axis::named(axis);
    let (count, length) = axis.lines(matrix.dim());
    let lines = lines_of(matrix, axis);
    let effort = Effort::new(length.saturating_mul(SORTING.cost), 0);
    let results = parallel::build((count, 1), effort, &|bands| {
        let mut line = Vec::new();
        for (at, result) in bands.flat_map(|(lines, results)| lines.zip(results)) {
            lines[at * length..][..length].clone_into(&mut line);
            *result = select(&mut line, q);
        }
    });
    axis.results(elements(results))
}

#[track_caller]
fn expect_fraction(q: f64) {
    assert!(
        (0.0..=1.0).contains(&q),
        "quantile: q must be from 0 to 1, but is {q:?}"
    );
}

fn select(values: &mut [f64], q: f64) -> f64 {
    if values.is_empty() || values.iter().fold(false, |any, value| any | value.is_nan()) {
        return f64::NAN;
    }
    let place = (values.len() - 1) as f64 * q;
    let (_, &mut low, above) = values.select_nth_unstable_by(place as usize, f64::total_cmp);
    let part = place.fract();
    if part == 0.0 {
        return low;
    }
    let high = above.iter().copied().fold(f64::INFINITY, f64::min);
    let gap = high - low;
    if part == 0.5 || !gap.is_finite() {
        low * (1.0 - part) + high * part
    } else if part < 0.5 {
        low + gap * part
    } else {
        high - gap * (1.0 - part)
    }
}

/// The elements, line after line.
#[track_caller]
fn lines_of<T: Real>(matrix: &ArrayRef2<T>, axis: Axis) -> Cow<'_, [T]> {
    match matrix.as_slice() {
        Some(stored) if axis == Axis::EachRow || matrix.ncols() == 1 => Cow::Borrowed(stored),
        _ => Cow::Owned(elements(axis.as_rows(matrix))),
    }
}

/// Sorts `items` into `sorted`, on every thread if they are many.
fn sort_into<T: Keyed>(items: &[T], sorted: &mut [T], spare: &mut Vec<T>) {
    if items.len() >= radix::LONG {
        return radix::sort_long(items, sorted);
    }
    sorted.copy_from_slice(items);
    radix::sort(sorted, spare);
}

/// A matrix whose lines are made from those of `matrix`, with some working memory for each thread.
#[track_caller]
fn line_by_line<T: Real, U: Real, W: Default>(
    matrix: &ArrayRef2<T>,
    axis: Axis,
    make: impl Fn(&[T], &mut [U], &mut W) + Sync,
) -> Array2<U> {
    let (count, length) = axis.lines(matrix.dim());
    let lines = lines_of(matrix, axis);
    let mut made = elements(vsc_core::zeros(count as i32, length as i32));
    // A long line has all the threads to itself.
    let height = match length >= radix::LONG {
        true => count.max(1),
        false => SORTING.band_height((count, length)),
    };
    parallel::bands_mut(&mut made, length, height, &|bands| {
        let mut memory = W::default();
        for (at, out) in bands.flat_map(|(lines, band)| lines.zip(band.chunks_exact_mut(length))) {
            make(&lines[at * length..][..length], out, &mut memory);
        }
    });
    axis.restored(alloc::matrix(count, length, made))
}

#[track_caller]
pub(crate) fn sorted<T: Real>(matrix: &ArrayRef2<T>, axis: Axis) -> Array2<T> {
    line_by_line(matrix, axis, sort_into)
}

#[track_caller]
pub(crate) fn sorting_order<T: Real>(matrix: &ArrayRef2<T>, axis: Axis) -> Array2<i32> {
    line_by_line(
        matrix,
        axis,
        |line, order, memory: &mut [Vec<(u64, i32)>; 3]| {
            let [items, sorted, spare] = memory;
            items.clear();
            items.extend((0..line.len()).map(|at| (line[at].key(), at as i32)));
            sorted.resize(line.len(), (0, 0));
            sort_into(items, sorted, spare);
            for (position, item) in order.iter_mut().zip(sorted) {
                *position = item.1;
            }
        },
    )
}

#[track_caller]
pub(crate) fn distinct<T: Real>(matrix: &ArrayRef2<T>) -> Array2<T> {
    let mut values = elements(vsc_core::zeros(
        matrix.nrows() as i32,
        matrix.ncols() as i32,
    ));
    sort_into(
        &lines_of(matrix, Axis::EachRow),
        &mut values,
        &mut Vec::new(),
    );
    values.dedup_by_key(|value: &mut T| value.key());
    values.shrink_to_fit();
    Axis::EachRow.results(values)
}
