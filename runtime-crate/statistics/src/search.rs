//! Finding where values lie: in a mask, in bins, or between the points of a curve.

use crate::axis::elements;
use crate::fold::in_bands;
use ndarray::{Array2, ArrayRef2};
use vsc_core::rows::convert::widen;
use vsc_core::{Number, Source};
use vsc_system::alloc;

/// The row and the column of each true element, in reading order: n x 2.
#[track_caller]
pub fn find(mask: impl Source<Elem = bool>) -> Array2<i32> {
    true_places(&mask)
}

#[track_caller]
fn true_places(mask: &dyn Source<Elem = bool>) -> Array2<i32> {
    let cols = mask.size().1;
    let bands = in_bands(mask, 1, &|places: &mut Vec<[i32; 2]>, top, rows| {
        let mut end = places.len();
        places.resize(
            end + rows.iter().filter(|&&is_true| is_true).count() + 1,
            [0; 2],
        );
        // Every place is written and only a true one is kept, so that no branch is mispredicted.
        for (r, row) in (top as i32..).zip(rows.chunks_exact(cols)) {
            for (c, &is_true) in (0..).zip(row) {
                places[end] = [r, c];
                end += usize::from(is_true);
            }
        }
        places.pop();
    });
    let count = bands.iter().map(Vec::len).sum();
    let mut places = alloc::reserve(count, 2);
    bands
        .iter()
        .for_each(|band| places.extend_from_slice(band.as_flattened()));
    alloc::matrix(count, 2, places)
}

/// How many elements lie in each of `bins` equal ranges from `lo` to `hi`, as a row. A range holds
/// its lower edge, and the last one `hi` too.
///
/// # Panics
/// Unless there is a bin, and `lo` is below `hi`, and both are finite.
#[track_caller]
pub fn bin_counts<T: Number>(
    source: impl Source<Elem = T>,
    bins: i32,
    lo: f64,
    hi: f64,
) -> Array2<i32> {
    count_in_bins(&widen(source), bins, lo, hi)
}

#[track_caller]
fn count_in_bins(source: &dyn Source<Elem = f64>, bins: i32, lo: f64, hi: f64) -> Array2<i32> {
    assert!(
        bins > 0,
        "histogram: bins must be at least 1, but is {bins}"
    );
    assert!(
        lo < hi && (hi - lo).is_finite(),
        "histogram: lo must be below hi, and both finite, but they are {lo:?} and {hi:?}"
    );
    let mut totals = elements(vsc_core::zeros::<i32>(1, bins));
    let (last, width) = (bins - 1, (hi - lo) / f64::from(bins));
    let edge = |bin: i32| f64::from(bin) * width + lo;
    let least_rows = totals.len() / source.size().1.max(1);
    let bands = in_bands(source, least_rows, &|counts: &mut Vec<i32>, _, values| {
        counts.resize(bins as usize, 0);
        for &value in values.iter().filter(|value| (lo..=hi).contains(value)) {
            // Rounding can put the guess one bin away from where the edges say.
            let guess = (((value - lo) / width) as i32).min(last);
            let above = guess < last && value >= edge(guess + 1);
            counts[(guess + i32::from(above) - i32::from(value < edge(guess))) as usize] += 1;
        }
    });
    for band in bands {
        totals
            .iter_mut()
            .zip(band)
            .for_each(|(total, count)| *total += count);
    }
    alloc::matrix(1, totals.len(), totals)
}

/// The height at each `x` of the straight lines through the points (`xs`, `ys`). It is level beyond
/// the first and the last.
///
/// # Panics
/// Unless `xs` and `ys` have the same number of elements, at least one, and `xs` never falls.
#[track_caller]
pub fn interp(x: &ArrayRef2<f64>, xs: &ArrayRef2<f64>, ys: &ArrayRef2<f64>) -> Array2<f64> {
    let [xs, ys] = [xs, ys].map(|points| points.as_standard_layout());
    let [xs, ys] = [&xs, &ys].map(|points| points.as_slice().expect("the layout is standard"));
    assert!(
        xs.len() == ys.len() && !xs.is_empty(),
        "interp: xs and ys must have one length, of at least 1, but have {} and {}",
        xs.len(),
        ys.len()
    );
    assert!(
        xs.is_sorted(),
        "interp: xs must be in rising order, without NaN"
    );
    vsc_core::map(x, |x: f64| match xs.partition_point(|&known| known <= x) {
        _ if x.is_nan() => x,
        0 => ys[0],
        next if next == xs.len() || x == xs[next - 1] || ys[next] == ys[next - 1] => ys[next - 1],
        next => {
            let slope = (ys[next] - ys[next - 1]) / (xs[next] - xs[next - 1]);
            slope * (x - xs[next - 1]) + ys[next - 1]
        }
    })
}
