//! A part of a matrix that may reach beyond its edges: padding, tiling and shifting.

use super::checked_size;
use crate::{Border, Value};
use ndarray::{Array2, ArrayRef2};
use std::iter::repeat_n;
use vsc_system::alloc;

/// The `rows` x `cols` elements from row `top` and column `left` on. Those outside the matrix follow
/// from the border, and are zero if the matrix is empty.
///
/// ```
/// use vsc_runtime::{Border, array, beyond};
/// assert_eq!(beyond(&array![[1, 2, 3]], 0, -1, 1, 5, Border::Wrap), array![[3, 1, 2, 3, 1]]);
/// ```
///
/// # Panics
/// If a size is negative.
#[track_caller]
pub fn beyond<T: Value>(
    matrix: &ArrayRef2<T>,
    top: i32,
    left: i32,
    rows: i32,
    cols: i32,
    border: Border,
) -> Array2<T> {
    let ((rows, cols), (height, width)) = (checked_size(rows, cols), matrix.dim());
    let mut data = alloc::reserve(rows, cols);
    let matrix = matrix.as_standard_layout();
    let elements = matrix.as_slice().expect("the layout is standard");
    let runs = runs(
        border,
        left as isize,
        if rows > 0 { cols } else { 0 },
        width,
    );
    for r in (top as isize..).take(rows) {
        let row = border.resolve(r, height).map(|r| &elements[r * width..]);
        for &(start, length) in &runs {
            match row.zip(start) {
                Some((row, start)) => data.extend_from_slice(&row[start..start + length]),
                None => data.extend(repeat_n(T::default(), length)),
            }
        }
    }
    alloc::matrix(rows, cols, data)
}

/// The start and the length of each stretch of a row that is copied as it lies. Zeros have no start.
fn runs(border: Border, left: isize, cols: usize, width: usize) -> Vec<(Option<usize>, usize)> {
    let mut runs: Vec<(Option<usize>, usize)> = Vec::new();
    for from in (left..).take(cols).map(|c| border.resolve(c, width)) {
        match runs.last_mut() {
            Some((start, length)) if start.map(|start| start + *length) == from => *length += 1,
            _ => runs.push((from, 1)),
        }
    }
    runs
}
