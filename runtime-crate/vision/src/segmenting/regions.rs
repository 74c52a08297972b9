//! Measuring labelled regions.

use crate::bits::{each_run, flags_for};
use crate::sources::expect_one_shape;
use ndarray::Array2;
use vsc_core::rows::convert::widen;
use vsc_core::{Lazy, Number, Source};
use vsc_system::{alloc, parallel};

/// A row for each positive label that occurs, in rising order: the area, the centre's row and
/// column, and the top, left, height and width of the bounding box.
///
/// ```
/// use vsc_runtime::{array, regions, regions_with};
/// let labels = array![[0, 1, 1], [0, 1, 1]];
/// assert_eq!(regions(&labels), array![[4.0, 0.5, 1.5, 0.0, 1.0, 2.0, 2.0]]);
/// assert_eq!(regions_with(&labels, &array![[9, 1, 2], [9, 3, 4]])[[0, 7]], 2.5);
/// ```
#[track_caller]
pub fn regions(labels: impl Source<Elem = i32>) -> Array2<f64> {
    measured(&labels, None)
}

/// As [`regions`], with an eighth column for the mean of `values` in each.
///
/// # Panics
/// If the shapes differ.
#[track_caller]
pub fn regions_with(
    labels: impl Source<Elem = i32>,
    values: impl Source<Elem: Number>,
) -> Array2<f64> {
    expect_one_shape("regions", labels.size(), values.size());
    measured(&labels, Some(&widen(values)))
}

#[derive(Clone, Copy)]
struct Run {
    label: u32,
    start: u32,
    end: u32,
    total: f64,
}

#[derive(Clone, Copy, Default)]
struct Region {
    area: u64,
    row_total: u64,
    /// Twice the sum of the columns.
    col_total: u64,
    top: u32,
    bottom: u32,
    left: u32,
    right: u32,
    total: f64,
}

impl Region {
    fn add(&mut self, r: u32, run: Run) {
        if self.area == 0 {
            (self.top, self.left) = (r, run.start);
        }
        let len = u64::from(run.end - run.start);
        self.area += len;
        self.row_total += len * u64::from(r);
        self.col_total += len * u64::from(run.start + run.end - 1);
        (self.bottom, self.left, self.right) =
            (r + 1, self.left.min(run.start), self.right.max(run.end));
        self.total += run.total;
    }

    fn columns(&self) -> [f64; 8] {
        let area = self.area as f64;
        [
            area,
            self.row_total as f64 / area,
            self.col_total as f64 / (2.0 * area),
            self.top.into(),
            self.left.into(),
            (self.bottom - self.top).into(),
            (self.right - self.left).into(),
            self.total / area,
        ]
    }
}

#[track_caller]
fn measured(labels: &dyn Source<Elem = i32>, values: Option<&Lazy<'_, f64>>) -> Array2<f64> {
    let runs = runs_of(labels, values);
    let each_label = || runs.iter().flatten().map(|run| run.label);
    let greatest = each_label().max().unwrap_or(0) as usize;
    // A table up to the greatest label would be too long if they are far apart.
    let mut sparse = Vec::new();
    if greatest > each_label().count() {
        sparse.extend(each_label());
        sparse.sort_unstable();
        sparse.dedup();
    }
    let mut regions = vec![
        Region::default();
        if sparse.is_empty() {
            greatest
        } else {
            sparse.len()
        }
    ];
    for (r, row) in (0..).zip(&runs) {
        for &run in row {
            let place = sparse
                .binary_search(&run.label)
                .unwrap_or(run.label as usize - 1);
            regions[place].add(r, run);
        }
    }
    regions.retain(|region| region.area > 0);
    let cols = if values.is_some() { 8 } else { 7 };
    let mut table = alloc::reserve(regions.len(), cols);
    for region in &regions {
        table.extend_from_slice(&region.columns()[..cols]);
    }
    alloc::matrix(regions.len(), cols, table)
}

/// The runs of each row, outside the background.
fn runs_of(labels: &dyn Source<Elem = i32>, values: Option<&Lazy<'_, f64>>) -> Vec<Vec<Run>> {
    let (rows, cols) = labels.size();
    let effort = labels
        .effort()
        .beside(values.map(Source::effort).unwrap_or_default());
    let mut runs = vec![Vec::new(); if cols == 0 { 0 } else { rows }];
    parallel::bands_mut(&mut runs, 1, effort.band_height((rows, cols)), &|bands| {
        let (mut labels, mut values) = (labels.reader(), values.map(Source::reader));
        let (mut flags, mut found) = (flags_for(cols), Vec::new());
        for (r, runs) in bands.flat_map(|(rows, band)| rows.zip(band)) {
            let values = values.as_mut().map(|values| values.row(r));
            found.clear();
            each_run(labels.row(r), &mut flags, |run, label| {
                if label > 0 {
                    let (start, end) = (run.start as u32, run.end as u32);
                    let total = values.map_or(0.0, |values| sum(&values[run]));
                    found.push(Run {
                        label: label as u32,
                        start,
                        end,
                        total,
                    });
                }
            });
            runs.clone_from(&found);
        }
    });
    runs
}

fn sum(values: &[f64]) -> f64 {
    const LANES: usize = 4;
    let (groups, rest) = values.as_chunks::<LANES>();
    let mut totals = [0.0; LANES];
    for group in groups {
        totals = std::array::from_fn(|lane| totals[lane] + group[lane]);
    }
    totals.iter().chain(rest).sum()
}
