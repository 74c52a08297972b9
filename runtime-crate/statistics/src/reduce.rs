//! Sums, averages and extremes of each row or column.

use crate::axis::{Axis, refuse_empty};
use crate::fold::{Fold, Folding, in_bands, once, twice};
use crate::real::{Extreme, Kernels, Real, Wrapped};
use ndarray::Array2;
use std::ops::Add;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use vsc_core::rows::convert::widen;
use vsc_core::{Number, Source, overflow};
use vsc_system::simd::vectorised;
use vsc_system::{alloc, parallel};

/// The sum of each row, as a column, for the axis `"eachRow"`; of each column for `"eachCol"`.
///
/// # Panics
/// On any other axis, as all functions with one do. If a sum of integers overflows and the calling
/// crate checks for that.
#[inline]
#[track_caller]
pub fn sum_along<T: Real>(source: impl Source<Elem = T>, axis: &str) -> Array2<T> {
    let (sums, overflowed) = T::sums(&source, Axis::named(axis));
    if overflowed {
        overflow::in_sum::<T>();
    }
    sums
}

/// The running sums along each row or column.
///
/// # Panics
/// As [`sum_along`] does.
#[inline]
#[track_caller]
pub fn cumsum_along<T: Real>(source: impl Source<Elem = T>, axis: &str) -> Array2<T> {
    let (sums, overflowed) = T::running_sums(&source, Axis::named(axis));
    if overflowed {
        overflow::in_sum::<T>();
    }
    sums
}

/// The product of each row or column.
///
/// # Panics
/// As [`sum_along`] does.
#[inline]
#[track_caller]
pub fn prod_along<T: Real>(source: impl Source<Elem = T>, axis: &str) -> Array2<T> {
    let (products, overflowed) = T::products(&source, Axis::named(axis));
    if overflowed {
        overflow::in_multiplication();
    }
    products
}

/// How many elements of each row or column are true.
#[track_caller]
pub fn count_along(mask: impl Source<Elem = bool>, axis: &str) -> Array2<i32> {
    counts(&mask, Axis::named(axis))
}

/// The mean of each row or column; NaN if it is empty.
#[track_caller]
pub fn mean_along<T: Number>(source: impl Source<Elem = T>, axis: &str) -> Array2<f64> {
    means(&widen(source), Axis::named(axis))
}

/// The mean square of the distance from the mean, in each row or column.
#[track_caller]
pub fn variance_along<T: Number>(source: impl Source<Elem = T>, axis: &str) -> Array2<f64> {
    variances(&widen(source), Axis::named(axis))
}

/// The least element of each row or column, or NaN if any is.
///
/// # Panics
/// If they are empty.
#[track_caller]
pub fn min_along<T: Real>(source: impl Source<Elem = T>, axis: &str) -> Array2<T> {
    T::extremes(&source, Axis::named(axis), Extreme::Least)
}

/// As [`min_along`], for the greatest.
#[track_caller]
pub fn max_along<T: Real>(source: impl Source<Elem = T>, axis: &str) -> Array2<T> {
    T::extremes(&source, Axis::named(axis), Extreme::Greatest)
}

/// Where in each row or column the first least element is, or the first NaN.
///
/// # Panics
/// If they are empty.
#[track_caller]
pub fn argmin_along<T: Real>(source: impl Source<Elem = T>, axis: &str) -> Array2<i32> {
    T::positions(&source, Axis::named(axis), Extreme::Least)
}

/// As [`argmin_along`], for the greatest.
#[track_caller]
pub fn argmax_along<T: Real>(source: impl Source<Elem = T>, axis: &str) -> Array2<i32> {
    T::positions(&source, Axis::named(axis), Extreme::Greatest)
}

/// Where the first least element is, or the first NaN, counting row by row.
///
/// # Panics
/// If the matrix is empty.
#[track_caller]
pub fn argmin<T: Real>(source: impl Source<Elem = T>) -> i32 {
    T::position(&source, Extreme::Least)
}

/// As [`argmin`], for the greatest.
#[track_caller]
pub fn argmax<T: Real>(source: impl Source<Elem = T>) -> i32 {
    T::position(&source, Extreme::Greatest)
}

fn adding<T: Real>() -> impl Folding<T, (), Result = T::Total> {
    Fold::new(|value: T, (), _| T::Total::from(value), Add::add)
}

/// The results of a fold, or `neutral` for each line if they are empty.
fn or_each<A: Clone>(results: Option<Vec<A>>, neutral: A, (count, _): (usize, usize)) -> Vec<A> {
    results.unwrap_or_else(|| vec![neutral; count])
}

fn unwrapped<T>(results: impl Iterator<Item = Wrapped<T>>, axis: Axis) -> Wrapped<Array2<T>> {
    let mut any = false;
    let values = results.map(|(value, overflowed)| {
        any |= overflowed;
        value
    });
    (axis.results(values.collect()), any)
}

pub(crate) fn sums<T: Real>(source: &dyn Source<Elem = T>, axis: Axis) -> Wrapped<Array2<T>> {
    let lines = axis.lines(source.size());
    let totals = or_each(once(source, axis, adding()), T::Total::default(), lines);
    unwrapped(totals.into_iter().map(T::from_total), axis)
}

pub(crate) fn products<T: Real>(source: &dyn Source<Elem = T>, axis: Axis) -> Wrapped<Array2<T>> {
    let times = |a: Wrapped<T>, b: Wrapped<T>| {
        let (product, overflowed) = a.0.times(b.0);
        (product, overflowed | a.1 | b.1)
    };
    let products = once(
        source,
        axis,
        Fold::new(|value, (), _| (value, false), times),
    );
    let products = or_each(products, (T::ONE, false), axis.lines(source.size()));
    unwrapped(products.into_iter(), axis)
}

fn counts(mask: &dyn Source<Elem = bool>, axis: Axis) -> Array2<i32> {
    let counting = Fold::new(|value: bool, (), _| i32::from(value), i32::wrapping_add);
    let counts = once(mask, axis, counting);
    axis.results(or_each(counts, 0, axis.lines(mask.size())))
}

fn means(source: &dyn Source<Elem = f64>, axis: Axis) -> Array2<f64> {
    let length = axis.lines(source.size()).1 as f64;
    f64::sums(source, axis).0 / length
}

/// The mean is found first, since the mean of the squares would cancel against its square.
fn variances(source: &dyn Source<Elem = f64>, axis: Axis) -> Array2<f64> {
    let lines = axis.lines(source.size());
    let length = lines.1 as f64;
    let square = move |value: f64, sum: f64, _| (value - sum / length) * (value - sum / length);
    let squares = twice(source, axis, adding(), Fold::new(square, Add::add));
    axis.results(or_each(squares, 0.0, lines)) / length
}

#[track_caller]
pub(crate) fn running_sums<T: Real>(
    source: &dyn Source<Elem = T>,
    axis: Axis,
) -> Wrapped<Array2<T>> {
    let (rows, cols) = source.size();
    let any = AtomicBool::new(false);
    let advance = |total: &mut T::Total, value: T| {
        *total = *total + value.into();
        let (sum, overflowed) = T::from_total(*total);
        if overflowed {
            any.store(true, Relaxed);
        }
        sum
    };
    let sums = if axis == Axis::EachRow {
        parallel::build((rows, cols), source.effort().then(4, 0), &|bands| {
            let mut reader = source.reader();
            for (r, out) in bands.flat_map(|(rows, band)| rows.zip(band.chunks_exact_mut(cols))) {
                let mut total = T::Total::default();
                for (out, &value) in out.iter_mut().zip(reader.row(r)) {
                    *out = advance(&mut total, value);
                }
            }
        })
    } else {
        let (mut sums, mut reader) = (alloc::reserve(rows, cols), source.reader());
        let mut totals = vec![T::Total::default(); cols];
        match source.in_one_piece().filter(|_| cols == 1) {
            Some(column) => {
                let mut total = totals[0];
                sums.extend(column.iter().map(|&value| advance(&mut total, value)));
            }
            None => (0..rows).for_each(|r| {
                let row = totals.iter_mut().zip(reader.row(r));
                sums.extend(row.map(|(total, &value)| advance(total, value)));
            }),
        }
        alloc::matrix(rows, cols, sums)
    };
    (sums, any.into_inner())
}

#[inline(always)]
fn is_nan<T: Real>(value: T) -> bool {
    value.partial_cmp(&value).is_none()
}

/// Whether `a` stands against a later `b`. NaN beats every number.
#[inline(always)]
fn stands<T: Real, const LEAST: bool>(a: T, b: T) -> bool {
    is_nan(a) | if LEAST { a <= b } else { a >= b }
}

fn picking<T: Real, const LEAST: bool>() -> impl Folding<T, (), Result = T> {
    let pick = |a, b| if stands::<T, LEAST>(a, b) { a } else { b };
    Fold::new(|value: T, (), _| value, pick)
}

/// Finds the first position of an extreme. Two plain passes vectorise, and one with both does not.
struct Finding;

impl<T: Real> Folding<T, T> for Finding {
    type Result = u32;

    #[inline(always)]
    fn term(&self, value: T, extreme: T, at: usize) -> u32 {
        if (value == extreme) | is_nan(value) {
            at as u32
        } else {
            u32::MAX
        }
    }

    #[inline(always)]
    fn merge(&self, a: u32, b: u32) -> u32 {
        a.min(b)
    }

    /// Stops as soon as it can.
    #[inline(always)]
    fn line(&self, line: &[T], extreme: T) -> u32 {
        const GROUP: usize = 32;
        let is_it = |&value: &T| (value == extreme) | is_nan(value);
        let mut start = 0;
        for group in line.as_chunks::<GROUP>().0 {
            if group.iter().fold(false, |any, value| any | is_it(value)) {
                break;
            }
            start += GROUP;
        }
        line[start..]
            .iter()
            .position(is_it)
            .map_or(u32::MAX, |at| (start + at) as u32)
    }
}

#[track_caller]
pub(crate) fn extremes<T: Real>(
    source: &dyn Source<Elem = T>,
    axis: Axis,
    which: Extreme,
) -> Array2<T> {
    let (name, found) = match which {
        Extreme::Least => ("min", once(source, axis, picking::<T, true>())),
        Extreme::Greatest => ("max", once(source, axis, picking::<T, false>())),
    };
    let Some(found) = found else {
        refuse_empty(name, source.size())
    };
    axis.results(found)
}

#[track_caller]
pub(crate) fn positions<T: Real>(
    source: &dyn Source<Elem = T>,
    axis: Axis,
    which: Extreme,
) -> Array2<i32> {
    let (name, found) = match which {
        Extreme::Least => ("argmin", twice(source, axis, picking::<T, true>(), Finding)),
        Extreme::Greatest => (
            "argmax",
            twice(source, axis, picking::<T, false>(), Finding),
        ),
    };
    let Some(found) = found else {
        refuse_empty(name, source.size())
    };
    axis.results(found.into_iter().map(|at| at as i32).collect())
}

#[track_caller]
pub(crate) fn position<T: Real>(source: &dyn Source<Elem = T>, which: Extreme) -> i32 {
    let (name, found) = match which {
        Extreme::Least => ("argmin", first_extreme::<T, true>(source)),
        Extreme::Greatest => ("argmax", first_extreme::<T, false>(source)),
    };
    let Some(at) = found else {
        refuse_empty(name, source.size())
    };
    assert!(
        at <= i32::MAX as usize,
        "{name}: the position {at} is too large for an int"
    );
    at as i32
}

fn first_extreme<T: Real, const LEAST: bool>(source: &dyn Source<Elem = T>) -> Option<usize> {
    /// Short enough to be searched again from the cache.
    const RUN: usize = 2048;
    let cols = source.size().1;
    let visit = |best: &mut Option<(T, usize)>, top: usize, rows: &[T]| {
        for (start, run) in (top * cols..).step_by(RUN).zip(rows.chunks(RUN)) {
            let extreme = vectorised(
                #[inline(always)]
                || picking::<T, LEAST>().line(run, ()),
            );
            if !best.is_some_and(|(best, _)| stands::<T, LEAST>(best, extreme)) {
                *best = Some((extreme, start + Finding.line(run, extreme) as usize));
            }
        }
    };
    let bands = in_bands(source, 1, &visit).into_iter().flatten();
    let best = bands.reduce(|a, b| if stands::<T, LEAST>(a.0, b.0) { a } else { b });
    Some(best?.1)
}
