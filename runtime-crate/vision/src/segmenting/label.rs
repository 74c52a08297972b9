//! Connected components, by joining the runs of neighbouring rows.

use crate::bits::{each_run, flags_for};
use ndarray::Array2;
use std::ops::Range;
use vsc_core::Source;
use vsc_system::parallel::{self, Effort};

/// Numbers the connected parts of a mask from 1 in reading order, and counts them. False elements
/// get 0. With 8 `neighbours` corners connect, and with 4 only sides do.
///
/// ```
/// use vsc_runtime::{array, label};
/// let mask = array![[1, 0, 0, 1], [0, 1, 0, 1]].mapv(|v| v == 1);
/// assert_eq!(label(&mask, 8), (array![[1, 0, 0, 2], [0, 1, 0, 2]], 2));
/// assert_eq!(label(&mask, 4).1, 3);
/// ```
///
/// # Panics
/// Unless `neighbours` is 4 or 8.
#[track_caller]
pub fn label(mask: impl Source<Elem = bool>, neighbours: i32) -> (Array2<i32>, i32) {
    labelled(&mask, neighbours)
}

#[track_caller]
fn labelled(mask: &dyn Source<Elem = bool>, neighbours: i32) -> (Array2<i32>, i32) {
    assert!(
        matches!(neighbours, 4 | 8),
        "label: neighbours must be 4 or 8, but is {neighbours}"
    );
    let runs = runs_of(mask);
    // The runs are numbered in reading order, and these are the first numbers of the rows.
    let mut firsts = vec![0];
    firsts.extend(runs.iter().scan(0, |total, row| {
        *total += row.len();
        Some(*total)
    }));
    let mut parents: Vec<u32> = (0..firsts[runs.len()] as u32).collect();
    let slack = u32::from(neighbours == 8);
    for r in 1..runs.len() {
        let (above, below) = (&runs[r - 1], &runs[r]);
        let (mut a, mut b) = (0, 0);
        while let (Some(upper), Some(lower)) = (above.get(a), below.get(b)) {
            if upper.start < lower.end + slack && lower.start < upper.end + slack {
                join(&mut parents, firsts[r - 1] + a, firsts[r] + b);
            }
            a += usize::from(upper.end <= lower.end);
            b += usize::from(upper.end >= lower.end);
        }
    }
    // A parent comes before its children, and so has its label by the time that they want it.
    let (mut labels, mut count) = (parents, 0);
    for run in 0..labels.len() {
        let parent = labels[run] as usize;
        count += u32::from(parent == run);
        labels[run] = if parent == run { count } else { labels[parent] };
    }
    let painted = parallel::build(mask.size(), Effort::new(2, 0), &|bands| {
        for (rows, band) in bands {
            for (r, out) in rows.zip(band.chunks_exact_mut(mask.size().1)) {
                out.fill(0);
                for (run, &label) in runs[r].iter().zip(&labels[firsts[r]..]) {
                    out[run.start as usize..run.end as usize].fill(label as i32);
                }
            }
        }
    });
    (painted, count as i32)
}

/// The runs of true elements in each row.
fn runs_of(mask: &dyn Source<Elem = bool>) -> Vec<Vec<Range<u32>>> {
    let (rows, cols) = mask.size();
    let mut runs = vec![Vec::new(); if cols == 0 { 0 } else { rows }];
    parallel::bands_mut(
        &mut runs,
        1,
        mask.effort().band_height((rows, cols)),
        &|bands| {
            let (mut reader, mut flags, mut found) = (mask.reader(), flags_for(cols), Vec::new());
            for (r, runs) in bands.flat_map(|(rows, band)| rows.zip(band)) {
                found.clear();
                each_run(reader.row(r), &mut flags, |run, set| {
                    found.extend(set.then_some(run.start as u32..run.end as u32))
                });
                runs.clone_from(&found);
            }
        },
    );
    runs
}

/// Puts two runs in one set, whose root is its first run.
fn join(parents: &mut [u32], a: usize, b: usize) {
    let mut root = |mut run: usize| {
        while parents[run] as usize != run {
            parents[run] = parents[parents[run] as usize];
            run = parents[run] as usize;
        }
        run
    };
    let (a, b) = (root(a), root(b));
    parents[a.max(b)] = a.min(b) as u32;
}
