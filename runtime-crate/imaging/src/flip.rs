//! Mirror images.

use ndarray::{Array2, ArrayRef2};
use vsc_system::alloc;

/// Swaps left and right if `direction` is `"horizontal"`, or top and bottom if it is `"vertical"`.
///
/// # Panics
/// On any other direction.
#[track_caller]
pub fn flip<T: Clone>(matrix: &ArrayRef2<T>, direction: &str) -> Array2<T> {
    let horizontal = is_horizontal(direction);
    let (rows, cols) = matrix.dim();
    let mut data = alloc::reserve(rows, cols);
    for r in 0..rows {
        let row = matrix.row(if horizontal { r } else { rows - 1 - r });
        match row.as_slice() {
            Some(elements) => data.extend_from_slice(elements),
            None => data.extend(row.iter().cloned()),
        }
        if horizontal {
            data[r * cols..].reverse();
        }
    }
    alloc::matrix(rows, cols, data)
}

#[track_caller]
fn is_horizontal(direction: &str) -> bool {
    match direction {
        "horizontal" => true,
        "vertical" => false,
        _ => panic!("flip: direction must be \"horizontal\" or \"vertical\", but is {direction:?}"),
    }
}
