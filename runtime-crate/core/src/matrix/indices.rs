//! The indices that a slice with a step, or a vector of bools, stands for.

use ndarray::{Array2, ArrayRef2};

/// How many `"rows"`, `"columns"` or `"elements"` a matrix of this size has.
fn count_of((rows, cols): (i32, i32), along: &str) -> i64 {
    match along {
        "rows" => rows.into(),
        "columns" => cols.into(),
        _ => i64::from(rows) * i64::from(cols),
    }
}

fn row_of(indices: Vec<i32>) -> Array2<i32> {
    vsc_system::alloc::matrix(1, indices.len(), indices)
}

/// A row of the indices of `start:end:step` among the `"rows"`, `"columns"` or `"elements"` of a
/// matrix of this size. With a negative step they count down, and `end` is still left out.
///
/// ```
/// use vsc_runtime::{self as rt, array};
/// assert_eq!(rt::steps((5, 1), "rows", None, None, -2), array![[4, 2, 0]]);
/// ```
///
/// # Panics
/// If the step is zero, a bound is outside the matrix, or the slice ends before it starts.
#[track_caller]
pub fn steps(
    size: (i32, i32),
    along: &str,
    start: Option<i32>,
    end: Option<i32>,
    step: i32,
) -> Array2<i32> {
    assert!(step != 0, "the step of a slice cannot be zero");
    let (len, stride) = (count_of(size, along), i64::from(step));
    let (first, past) = if step > 0 { (0, len) } else { (len - 1, -1) };
    let (first, past) = (start.map_or(first, i64::from), end.map_or(past, i64::from));
    let mut given = start.into_iter().chain(end).map(i64::from);
    let is_inside = given.all(|bound| (0..len + i64::from(step > 0)).contains(&bound));
    let distance = (past - first) * stride.signum();
    if !is_inside || distance < 0 {
        let [start, end] = [start, end].map(|it| it.map(|n| n.to_string()).unwrap_or_default());
        let matrix = format!("the {along} of a {}x{} matrix", size.0, size.1);
        assert!(is_inside, "slice {start}:{end}:{step} is outside {matrix}");
        panic!("slice {start}:{end}:{step} of {matrix} ends before it starts");
    }
    let count = (distance + stride.abs() - 1) / stride.abs();
    row_of((0..count).map(|n| (first + n * stride) as i32).collect())
}

/// A row of the indices at which `flags` is true, for a matrix of this size as in [`steps`].
///
/// # Panics
/// Unless `flags` is a vector with one bool for each.
#[track_caller]
pub fn flagged(size: (i32, i32), along: &str, flags: &ArrayRef2<bool>) -> Array2<i32> {
    let ((rows, cols), len) = (flags.dim(), count_of(size, along));
    assert!(
        rows.min(cols) <= 1 && flags.len() as i64 == len,
        "a mask for the {along} of a {}x{} matrix must be a vector of {len}, but is {rows}x{cols}",
        size.0,
        size.1
    );
    let marked = (0..).zip(flags).filter(|&(_, &flag)| flag);
    row_of(marked.map(|(index, _)| index).collect())
}

/// The indices, row by row, among the `"rows"`, `"columns"` or `"elements"` of a matrix.
#[track_caller]
pub(super) fn checked(size: (usize, usize), along: &str, indices: &ArrayRef2<i32>) -> Vec<usize> {
    let (height, width) = size;
    let len = count_of((height as i32, width as i32), along);
    let (must_be_vector, (rows, cols)) = match along {
        "elements" => ("a matrix that takes one index", size),
        _ => ("a list of rows or columns", indices.dim()),
    };
    assert!(
        rows.min(cols) <= 1,
        "{must_be_vector} must have one row or one column, but is {rows}x{cols}"
    );
    if let Some(index) = indices.iter().find(|&&at| at < 0 || i64::from(at) >= len) {
        panic!("index {index} is outside the {along} of a {height}x{width} matrix");
    }
    indices.iter().map(|&index| index as usize).collect()
}
