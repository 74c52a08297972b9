//! Reading and writing the elements that lists of indices or a mask select.
//!
//! Each function that writes takes one value for each selected element, or a single one for all.
//! Where an element is selected twice, the later value stays.

use super::indices::checked;
use crate::Value;
use ndarray::{Array2, ArrayRef2};
use vsc_system::alloc;
use vsc_system::parallel::{self, Effort};

/// The elements where these rows cross these columns.
///
/// ```
/// use vsc_runtime::{self as rt, array};
/// let mut m = array![[1, 2, 3], [4, 5, 6]];
/// assert_eq!(rt::pick(&m, &array![[1, 0]], &array![[2]]), array![[6], [3]]);
/// rt::put_picked(&mut m, &array![[0]], &array![[0, 2]], &array![[0]]);
/// assert_eq!(m, array![[0, 2, 0], [4, 5, 6]]);
/// ```
///
/// # Panics
/// If an index is outside the matrix, or the indices are not vectors.
#[track_caller]
pub fn pick<T: Value>(
    matrix: &ArrayRef2<T>,
    rows: &ArrayRef2<i32>,
    cols: &ArrayRef2<i32>,
) -> Array2<T> {
    let rows = checked(matrix.dim(), "rows", rows);
    let cols = checked(matrix.dim(), "columns", cols);
    let is_run = cols.windows(2).all(|pair| pair[0] + 1 == pair[1]);
    filled_by_row((rows.len(), cols.len()), &|r, out| {
        let row = matrix.row(rows[r]);
        let pairs = out.iter_mut().zip(&cols);
        match row.as_slice() {
            Some(row) if is_run => out.clone_from_slice(&row[cols[0]..][..cols.len()]),
            Some(row) => pairs.for_each(|(out, &c)| out.clone_from(&row[c])),
            None => pairs.for_each(|(out, &c)| out.clone_from(&row[c])),
        }
    })
}

/// Replaces the elements that [`pick`] reads.
///
/// # Panics
/// As `pick` does, or if `values` has another shape than they have.
#[track_caller]
pub fn put_picked<T: Value>(
    matrix: &mut ArrayRef2<T>,
    rows: &ArrayRef2<i32>,
    cols: &ArrayRef2<i32>,
    values: &ArrayRef2<T>,
) {
    let rows = checked(matrix.dim(), "rows", rows);
    let cols = checked(matrix.dim(), "columns", cols);
    let size = (rows.len(), cols.len());
    if values.len() != 1 && values.dim() != size {
        super::shapes_differ(size, values.dim());
    }
    let step = usize::from(values.len() != 1);
    for (r, &row) in rows.iter().enumerate() {
        let (mut row, values) = (matrix.row_mut(row), values.row(r * step));
        for (c, &col) in cols.iter().enumerate() {
            row[col].clone_from(&values[c * step]);
        }
    }
}

/// The elements of a vector at these indices. A vector of indices gives a vector that lies as
/// `vector` does, and any other matrix of them gives one of its own shape.
///
/// # Panics
/// If an index is outside the vector, or it has several rows and several columns.
#[track_caller]
pub fn gather<T: Value>(vector: &ArrayRef2<T>, indices: &ArrayRef2<i32>) -> Array2<T> {
    let places = checked(vector.dim(), "elements", indices);
    let size = match (indices.dim(), vector.dim()) {
        (size @ (2.., 2..), _) | (size, (1, 1)) => size,
        (_, (_, 1)) => (places.len(), 1),
        _ => (1, places.len()),
    };
    let mut data = alloc::reserve(size.0, size.1);
    let is_row = vector.nrows() == 1;
    data.extend((places.iter()).map(|&at| vector[position(is_row, at)].clone()));
    alloc::matrix(size.0, size.1, data)
}

/// Replaces the elements that [`gather`] reads.
///
/// # Panics
/// As `gather` does, or if there are more or fewer values.
#[track_caller]
pub fn put_gathered<T: Value>(
    vector: &mut ArrayRef2<T>,
    indices: &ArrayRef2<i32>,
    values: &ArrayRef2<T>,
) {
    let places = checked(vector.dim(), "elements", indices);
    expect_values(places.len(), values.dim());
    let is_row = vector.nrows() == 1;
    for (&at, value) in places.iter().zip(values.iter().cycle()) {
        vector[position(is_row, at)].clone_from(value);
    }
}

/// A column of the elements where the mask is true, row by row.
///
/// # Panics
/// If the mask has another shape.
#[track_caller]
pub fn masked<T: Value>(matrix: &ArrayRef2<T>, mask: &ArrayRef2<bool>) -> Array2<T> {
    let count = count_chosen(matrix.dim(), mask);
    let mut data = alloc::reserve(count, 1);
    data.resize(count, T::default());
    let mut next = 0;
    // Every element is written, and the next one overwrites it unless it was chosen: a branch
    // on a noisy mask would cost several times as much.
    let mut offer = |(element, &is_chosen): (&T, &bool)| {
        if let Some(slot) = data.get_mut(next) {
            slot.clone_from(element);
        }
        next += usize::from(is_chosen);
    };
    match matrix.as_slice().zip(mask.as_slice()) {
        Some((elements, mask)) => elements.iter().zip(mask).for_each(&mut offer),
        None => matrix.iter().zip(mask).for_each(&mut offer),
    }
    alloc::matrix(count, 1, data)
}

/// Replaces the elements that [`masked`] reads.
///
/// # Panics
/// If the mask has another shape, or there are more or fewer values.
#[track_caller]
pub fn put_masked<T: Value>(
    matrix: &mut ArrayRef2<T>,
    mask: &ArrayRef2<bool>,
    values: &ArrayRef2<T>,
) {
    expect_values(count_chosen(matrix.dim(), mask), values.dim());
    let chosen = matrix.iter_mut().zip(mask).filter(|&(_, &chosen)| chosen);
    for ((element, _), value) in chosen.zip(values.iter().cycle()) {
        element.clone_from(value);
    }
}

#[inline]
fn position(is_row: bool, index: usize) -> (usize, usize) {
    if is_row { (0, index) } else { (index, 0) }
}

#[track_caller]
fn count_chosen(size: (usize, usize), mask: &ArrayRef2<bool>) -> usize {
    if mask.dim() != size {
        super::shapes_differ(size, mask.dim());
    }
    crate::count(mask) as usize
}

#[track_caller]
fn expect_values(count: usize, (rows, cols): (usize, usize)) {
    assert!(
        rows * cols == count || rows * cols == 1,
        "{count} elements are selected, but the new values are {rows}x{cols}"
    );
}

/// A matrix whose rows, which are not empty, are filled on every core.
#[track_caller]
fn filled_by_row<T: Value>(
    (rows, cols): (usize, usize),
    fill: &(dyn Fn(usize, &mut [T]) + Sync),
) -> Array2<T> {
    let mut matrix = T::zeros_of((rows, cols));
    let data = matrix.as_slice_mut().expect("a new matrix is contiguous");
    let height = Effort::new(2, 0).band_height((rows, cols));
    parallel::bands_mut(data, cols, height, &|bands| {
        for (rows, band) in bands {
            rows.zip(band.chunks_exact_mut(cols))
                .for_each(|(r, out)| fill(r, out));
        }
    });
    matrix
}
