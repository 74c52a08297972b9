//! Elements and parts of a matrix, by a program's signed indices.

use crate::rows::target::has_slice_rows;
use crate::span::{self, Bounds};
use crate::{Span, Value};
use ndarray::{Array2, ArrayRef2, ArrayView2, ArrayViewMut2, Axis, ShapeBuilder};
use std::ops::Range;

pub trait Sealed<T> {
    fn elements(&self) -> &ArrayRef2<T>;
    fn elements_mut(&mut self) -> &mut ArrayRef2<T>;
}

/// Indexing whose errors give the index and the shape. Import it as `Matrix as _`.
///
/// ```
/// use vsc_runtime::{Matrix as _, array};
/// let mut m = array![[1, 2, 3], [4, 5, 6]];
/// m.set(m.at(0, 0), 0, 9);
/// m.part_mut(.., 2).overwrite(&array![[7], [8]]);
/// assert_eq!(m.part(1, ..), array![[9, 5, 8]]);
/// ```
pub trait Matrix<T: Value>: Sealed<T> {
    /// The element at `row`, `col`.
    ///
    /// # Panics
    /// If there is none.
    #[inline(always)]
    #[track_caller]
    fn at(&self, row: impl Into<i64>, col: impl Into<i64>) -> T {
        let matrix = self.elements();
        // SAFETY: `offset_of` has checked the index.
        unsafe {
            (*matrix
                .as_ptr()
                .offset(offset_of(matrix, row.into(), col.into())))
            .clone()
        }
    }

    /// Replaces the element at `row`, `col`.
    ///
    /// # Panics
    /// If there is none.
    #[inline(always)]
    #[track_caller]
    fn set(&mut self, row: impl Into<i64>, col: impl Into<i64>, value: T) {
        let matrix = self.elements_mut();
        let offset = offset_of(matrix, row.into(), col.into());
        // SAFETY: `offset_of` has checked the index.
        unsafe { *matrix.as_mut_ptr().offset(offset) = value };
    }

    /// The number of rows.
    #[inline(always)]
    fn height(&self) -> i32 {
        self.elements().dim().0 as i32
    }

    /// The number of columns.
    #[inline(always)]
    fn width(&self) -> i32 {
        self.elements().dim().1 as i32
    }

    /// A view of some rows and columns.
    ///
    /// # Panics
    /// If a span is reversed or reaches outside the matrix.
    #[inline(always)]
    #[track_caller]
    fn part(&self, rows: impl Span, cols: impl Span) -> ArrayView2<'_, T> {
        part_of(self.elements(), rows.into(), cols.into())
    }

    /// A view through which to change some rows and columns.
    ///
    /// # Panics
    /// If a span is reversed or reaches outside the matrix.
    #[inline]
    #[track_caller]
    fn part_mut(&mut self, rows: impl Span, cols: impl Span) -> ArrayViewMut2<'_, T> {
        T::part_mut_of(self.elements_mut(), rows.into(), cols.into())
    }

    /// Copies every element of `from`.
    ///
    /// # Panics
    /// If the shapes differ.
    #[inline]
    #[track_caller]
    fn overwrite(&mut self, from: &ArrayRef2<T>) {
        T::overwrite_with(self.elements_mut(), from);
    }

    /// Whether `rows` and `cols` are non-empty and inside the matrix, and its rows are slices.
    #[inline]
    fn covers(&self, rows: Range<i32>, cols: Range<i32>) -> bool {
        let (height, width) = self.elements().dim();
        let inside = |span: Range<i32>, len| {
            0 <= span.start && span.start < span.end && span.end as usize <= len
        };
        inside(rows, height) && inside(cols, width) && has_slice_rows(self.elements())
    }

    /// `len` elements of `row`, from column `col`.
    ///
    /// # Panics
    /// If they are not all there, or the matrix's rows are not slices.
    #[inline(always)]
    #[track_caller]
    fn run(&self, row: i32, col: i32, len: usize) -> &[T] {
        let matrix = self.elements();
        let ((height, width), r, c) = (matrix.dim(), row as usize, col as usize);
        if r >= height || c > width || len > width - c || !has_slice_rows(matrix) {
            no_run(row, col, len, (height, width));
        }
        let start = matrix
            .as_ptr()
            .wrapping_offset(r as isize * matrix.strides()[0] + c as isize);
        // SAFETY: the elements have just been found to be inside one row, and adjacent.
        unsafe { std::slice::from_raw_parts(start, len) }
    }
}

macro_rules! matrices {
    ($($array:ty),*) => {$(
        impl<T: Value> Matrix<T> for $array {}

        impl<T> Sealed<T> for $array {
            #[inline(always)]
            fn elements(&self) -> &ArrayRef2<T> {
                self
            }

            #[inline(always)]
            fn elements_mut(&mut self) -> &mut ArrayRef2<T> {
                self
            }
        }
    )*};
}
matrices!(Array2<T>, ArrayRef2<T>);

/// Inlined, since in a loop over short rows a call would cost more than their arithmetic.
#[inline(always)]
#[track_caller]
fn part_of<T>(matrix: &ArrayRef2<T>, rows: Bounds, cols: Bounds) -> ArrayView2<'_, T> {
    let (rows, cols) = span::resolve(rows, cols, matrix.dim());
    let (size, down, right) = (
        (rows.len(), cols.len()),
        matrix.strides()[0],
        matrix.strides()[1],
    );
    if size.0 == 0 || size.1 == 0 {
        return ArrayView2::from_shape(size, &[]).expect("it has no elements");
    }
    // A view is made from its lowest address, and then turned round where a stride is negative.
    let lowest = |span: Range<usize>, stride: isize| {
        stride * if stride < 0 { span.end - 1 } else { span.start } as isize
    };
    let shape = size.strides((down.unsigned_abs(), right.unsigned_abs()));
    // SAFETY: `resolve` found the rows and columns inside the matrix, whose strides these are.
    let mut part = unsafe {
        let start = matrix
            .as_ptr()
            .offset(lowest(rows, down) + lowest(cols, right));
        ArrayView2::from_shape_ptr(shape, start)
    };
    if (down | right) < 0 {
        part = turned_round(part, [down < 0, right < 0]);
    }
    part
}

#[cold]
fn turned_round<T>(mut view: ArrayView2<'_, T>, axes: [bool; 2]) -> ArrayView2<'_, T> {
    for axis in (0..2).filter(|&axis| axes[axis]) {
        view.invert_axis(Axis(axis));
    }
    view
}

#[inline(always)]
#[track_caller]
pub(super) fn position_in((height, width): (usize, usize), row: i64, col: i64) -> (usize, usize) {
    if row as u64 >= height as u64 || col as u64 >= width as u64 {
        no_element(row, col, height, width);
    }
    (row as usize, col as usize)
}

#[inline(always)]
#[track_caller]
fn offset_of<T>(matrix: &ArrayRef2<T>, row: i64, col: i64) -> isize {
    let (row, col) = position_in(matrix.dim(), row, col);
    let strides = matrix.strides();
    (row as isize)
        .wrapping_mul(strides[0])
        .wrapping_add((col as isize).wrapping_mul(strides[1]))
}

#[cold]
#[track_caller]
pub(crate) fn no_element(row: i64, col: i64, height: usize, width: usize) -> ! {
    panic!("index [{row}, {col}] is outside a {height}x{width} matrix")
}

#[cold]
#[track_caller]
fn no_run(row: i32, col: i32, len: usize, (height, width): (usize, usize)) -> ! {
    panic!("{len} elements from [{row}, {col}] are not a slice of a {height}x{width} matrix")
}
