//! Local maxima.

use crate::morphology::footprint::Footprint;
use crate::morphology::{Keep, Ordered};
use crate::sources::not_negative;
use ndarray::Array2;
use std::collections::HashMap;
use vsc_core::rows::convert::widen;
use vsc_core::rows::recipe::MakeLazy;
use vsc_core::{Lazy, Number, Source};
use vsc_imaging::keys::Keyed;
use vsc_system::{alloc, parallel};

/// The row and column of each element that is above `threshold`, and that none within `distance`
/// rows and columns exceeds, highest first. Of equal peaks that are nearer than `distance`, the
/// first is kept. A flat matrix has none, and unless `at_edges` is set, nor has the margin that is
/// `distance` wide.
///
/// ```
/// use vsc_runtime::{array, peaks};
/// let m = array![[0, 0, 0, 0, 9], [0, 5, 0, 0, 0], [0, 0, 0, 0, 0]];
/// assert_eq!(peaks(&m, 1, 0.0, false), array![[1, 1]]);
/// assert_eq!(peaks(&m, 1, 0.0, true), array![[0, 4], [1, 1]]);
/// ```
///
/// # Panics
/// If `distance` is negative.
#[track_caller]
pub fn peaks(
    source: impl Source<Elem: Number>,
    distance: i32,
    threshold: f64,
    at_edges: bool,
) -> Array2<i32> {
    found(
        &widen(source),
        not_negative("peaks", "distance", distance),
        threshold,
        at_edges,
    )
}

#[track_caller]
fn found(source: &Lazy<'_, f64>, distance: usize, threshold: f64, at_edges: bool) -> Array2<i32> {
    let (rows, cols) = source.size();
    let margin = if at_edges { 0 } else { distance };
    let mut candidates = Vec::new();
    if rows.min(cols) > 2 * margin && (distance == 0 || rows * cols == 1 || !is_flat(source)) {
        let square = Footprint::square(distance.min(rows.max(cols)));
        let highest = f64::filtered(Lazy::boxed(source), square, &[Keep::Greatest]);
        let mut by_row = vec![Vec::new(); rows - 2 * margin];
        parallel::bands_mut(
            &mut by_row,
            1,
            highest.effort().band_height((rows, cols)),
            &|bands| {
                let (mut values, mut highest) = (source.reader(), highest.reader());
                for (r, found) in bands.flat_map(|(rows, band)| (rows.start + margin..).zip(band)) {
                    let values = values.row(r);
                    if values.iter().any(|&value| value > threshold) {
                        let highest = highest.row(r);
                        let tops = (margin..cols - margin)
                            .filter(|&c| values[c] > threshold && values[c] == highest[c]);
                        found.extend(tops.map(|c| (!(values[c] + 0.0).key(), r, c)));
                    }
                }
            },
        );
        candidates = by_row.concat();
    }
    candidates.sort_unstable();
    let mut places: Vec<_> = candidates.into_iter().map(|(_, r, c)| (r, c)).collect();
    if distance > 1 {
        thin(&mut places, distance);
    }
    let flat = places.iter().flat_map(|&(r, c)| [r as i32, c as i32]);
    alloc::matrix(places.len(), 2, flat.collect())
}

fn is_flat(source: &Lazy<'_, f64>) -> bool {
    let mut reader = source.reader();
    let first = reader.row(0)[0];
    (0..source.size().0).all(|r| reader.row(r).iter().all(|&value| value == first))
}

/// Drops each place that is nearer than `distance` to an earlier one that is kept.
fn thin(places: &mut Vec<(usize, usize)>, distance: usize) {
    // A square cell of that side holds at most one.
    let mut kept: HashMap<(usize, usize), (usize, usize)> = HashMap::new();
    places.retain(|&(r, c)| {
        let cell = (r / distance + 1, c / distance + 1);
        let mut around = (0..9).filter_map(|k| kept.get(&(cell.0 + k / 3 - 1, cell.1 + k % 3 - 1)));
        let is_alone = around.all(|other| other.0.abs_diff(r).max(other.1.abs_diff(c)) >= distance);
        if is_alone {
            kept.insert(cell, (r, c));
        }
        is_alone
    });
}
