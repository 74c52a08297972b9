//! Image analysis against naive versions. `tests/cases/vision` compares it with other libraries.

mod filters;
mod morphology;
mod segmenting;

use crate::support::bytes;
use vsc_runtime::{Array2, Lazy, Source};

/// Empty, thin, and round the widths of a word.
const SIZES: [(usize, usize); 8] = [
    (0, 3),
    (3, 0),
    (1, 1),
    (1, 70),
    (40, 1),
    (9, 64),
    (35, 65),
    (12, 131),
];

/// A mask in which about `share` of 256 elements are true.
fn mask(size: (usize, usize), share: u16) -> Array2<bool> {
    bytes(size, share.into()).mapv(|value| u16::from(value) < share)
}

/// Checks that a reader gives the same rows in any order, as it must for any number of threads.
#[track_caller]
fn assert_any_order<T: vsc_runtime::Element + PartialEq + std::fmt::Debug>(lazy: &Lazy<'_, T>) {
    let (whole, mut reader) = (lazy.eval(), lazy.reader());
    let order = [5, 6, 7, 14, 15, 17, 18, 18, 33, 34, 0, 1, 12, 11];
    for r in order.into_iter().filter(|&r| r < whole.nrows()) {
        assert_eq!(reader.row(r), whole.row(r).to_vec(), "row {r}");
    }
}

/// The parts of a mask, numbered in reading order, by a search from each element.
fn parts(mask: &Array2<bool>, diagonally: bool) -> (Array2<i32>, i32) {
    let (mut labels, mut count) = (Array2::zeros(mask.dim()), 0);
    for (start, &set) in mask.indexed_iter() {
        if !set || labels[start] != 0 {
            continue;
        }
        count += 1;
        let mut pending = vec![start];
        while let Some((r, c)) = pending.pop() {
            if mask.get((r, c)) == Some(&true) && labels[(r, c)] == 0 {
                labels[(r, c)] = count;
                let steps = (0..9).filter(|k| diagonally || k % 2 == 1);
                pending.extend(
                    steps.map(|k| ((r + k / 3).wrapping_sub(1), (c + k % 3).wrapping_sub(1))),
                );
            }
        }
    }
    (labels, count)
}
