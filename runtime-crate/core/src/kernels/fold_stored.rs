//! The order of [`reduce`](super::reduce), for stored matrices that are slow to take row by row.

use std::ops::Range;

use ndarray::ArrayView2;
use vsc_system::parallel::Effort;

use super::reduce::{BLOCK, LANES};

/// The rows that [`columns`] folds side by side. Their lanes fit the second-level cache.
const STRIP: usize = 1024;
/// Asks for bands of a strip or more, so that each column is read in long runs.
pub(super) const TALL_BANDS: Effort = Effort::new(1, STRIP / 16);

/// Folds each row of fewer than [`LANES`] elements, and then the rows, from first to last.
#[inline(always)]
pub(super) fn short_rows<T: Copy + Default>(
    all: &[T],
    cols: usize,
    combine: impl Fn(T, T) -> T + Copy,
) -> T {
    let of_width = |cols| {
        let fold = |row: &[T]| row[1..].iter().copied().fold(row[0], combine);
        all.chunks_exact(cols).map(fold).reduce(combine)
    };
    // With a constant width, the inner loop disappears.
    let folded = match cols {
        0 => None,
        1 => of_width(1),
        2 => of_width(2),
        3 => of_width(3),
        4 => of_width(4),
        _ => of_width(cols),
    };
    folded.unwrap_or_default()
}

/// Gives the result of each block of `rows`, in a matrix whose columns are slices.
pub(super) fn columns<T: Copy + Default>(
    view: &ArrayView2<'_, T>,
    rows: Range<usize>,
    block_rows: usize,
    partials: &mut [T],
    combine: impl Fn(T, T) -> T + Copy,
) {
    let cols = view.ncols();
    let height = rows.len().min(STRIP);
    let mut lanes = vec![T::default(); cols.min(LANES) * height];
    let mut totals = vec![T::default(); height];
    for top in rows.clone().step_by(STRIP) {
        let strip = top..rows.end.min(top + STRIP);
        let totals = &mut totals[..strip.len()];
        let column = |c| &view.column(c).to_slice().expect("columns are slices")[strip.clone()];
        for left in (0..cols).step_by(BLOCK) {
            let run = left..cols.min(left + BLOCK);
            let folded = fold_run(run, &column, &mut lanes, combine);
            merge(totals, folded, left == 0, combine);
        }
        for (at, &total) in (top - rows.start..).zip(&*totals) {
            let partial = &mut partials[at / block_rows];
            *partial = if at % block_rows == 0 {
                total
            } else {
                combine(*partial, total)
            };
        }
    }
}

/// What `fold_in_lanes` gives for these columns of each row.
fn fold_run<'a, 'lanes, T: Copy + 'a>(
    run: Range<usize>,
    column: &impl Fn(usize) -> &'a [T],
    lanes: &'lanes mut [T],
    combine: impl Fn(T, T) -> T + Copy,
) -> &'lanes [T] {
    let height = column(run.start).len();
    let mut width = if run.len() < LANES { 1 } else { LANES };
    let grouped = if width == 1 {
        1
    } else {
        run.len() / LANES * LANES
    };
    for (index, lane) in lanes.chunks_exact_mut(height).take(width).enumerate() {
        lane.copy_from_slice(column(run.start + index));
        // Reading several columns at once hides the wait for memory at the start of each.
        let mut next = run.start + index + width;
        while next + 3 * width < run.start + grouped {
            let [a, b, c, d] = [0, 1, 2, 3].map(|k| &column(next + k * width)[..height]);
            for (r, lane) in lane[..height].iter_mut().enumerate() {
                *lane = [a[r], b[r], c[r], d[r]].into_iter().fold(*lane, combine);
            }
            next += 4 * width;
        }
        for c in (next..run.start + grouped).step_by(width) {
            merge(lane, column(c), false, combine);
        }
    }
    while width > 1 {
        width /= 2;
        let (low, high) = lanes.split_at_mut(width * height);
        merge(low, high, false, combine);
    }
    let first = &mut lanes[..height];
    for c in run.skip(grouped) {
        merge(first, column(c), false, combine);
    }
    first
}

#[inline(never)]
fn merge<T: Copy>(so_far: &mut [T], next: &[T], is_first: bool, combine: impl Fn(T, T) -> T) {
    if is_first {
        return so_far.copy_from_slice(next);
    }
    for (so_far, &next) in so_far.iter_mut().zip(next) {
        *so_far = combine(*so_far, next);
    }
}
