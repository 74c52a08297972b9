//! A matrix as a few numbers that stay in registers.

use super::Counter;
use crate::kernels::sum_of::Part;
use crate::matrix::access::no_element;
use crate::rows::target::has_slice_rows;
use crate::span::{self, Span};
use ndarray::ArrayRef2;
use std::marker::PhantomData;
use std::ops::Range;

/// A block of positions, which may reach outside a matrix.
#[derive(Clone, Copy, Default)]
pub(super) struct Area {
    pub first: [i64; 2],
    pub size: [u64; 2],
}

impl Area {
    #[inline(always)]
    fn holds(self, at: [i64; 2]) -> bool {
        (at[0].wrapping_sub(self.first[0]) as u64) < self.size[0]
            && (at[1].wrapping_sub(self.first[1]) as u64) < self.size[1]
    }

    /// Whether it shares a position with the block that has these opposite corners.
    #[inline(always)]
    fn meets(self, a: [i64; 2], b: [i64; 2]) -> bool {
        let along = |axis: usize| {
            a[axis].max(b[axis]) >= self.first[axis]
                && a[axis].min(b[axis]) < self.first[axis] + self.size[axis] as i64
        };
        self.size[0] > 0 && self.size[1] > 0 && along(0) && along(1)
    }
}

/// A borrowed matrix, indexed as [`Matrix`](crate::Matrix) does and with the same errors.
///
/// One that `WRITES` may be copied, and its copies and [`Line`](super::Line)s may overlap, as
/// references to a `Cell` may. So it stays on its thread.
#[derive(Clone, Copy)]
pub struct Grid<'a, T, const WRITES: bool = false> {
    first: *mut T,
    strides: [isize; 2],
    pub(super) has_slice_rows: bool,
    pub(super) whole: Area,
    /// What this thread may use freely. It lies inside `whole`.
    pub(super) own: Area,
    /// What threads are writing, and so must not be read outside `own`.
    pub(super) taken: Area,
    matrix: PhantomData<&'a T>,
}

/// A matrix to read.
#[inline(always)]
pub fn read<T: Copy>(matrix: &ArrayRef2<T>) -> Grid<'_, T> {
    Grid::of(matrix.as_ptr().cast_mut(), matrix)
}

/// A matrix to read and write.
#[inline(always)]
pub fn write<T: Copy>(matrix: &mut ArrayRef2<T>) -> Grid<'_, T, true> {
    Grid::of(matrix.as_mut_ptr(), matrix)
}

/// A small matrix on the stack, aligned for the widest vectors.
#[repr(align(64))]
pub struct Scratch<T, const ROWS: usize, const COLS: usize>(pub [[T; COLS]; ROWS]);

impl<T: Copy, const ROWS: usize, const COLS: usize> Scratch<T, ROWS, COLS> {
    /// Its elements, to read and write.
    #[inline(always)]
    pub fn grid(&mut self) -> Grid<'_, T, true> {
        let first = self.0.as_flattened_mut().as_mut_ptr();
        Grid::new(first, (ROWS, COLS), [COLS as isize, 1], true)
    }
}

impl<T: Copy, const WRITES: bool> Grid<'_, T, WRITES> {
    #[inline(always)]
    fn of(first: *mut T, matrix: &ArrayRef2<T>) -> Self {
        let strides = [matrix.strides()[0], matrix.strides()[1]];
        Self::new(first, matrix.dim(), strides, has_slice_rows(matrix))
    }

    /// The caller ties the lifetime to a loan of these elements, which is unique if it `WRITES`.
    #[inline(always)]
    pub(super) fn new(
        first: *mut T,
        (rows, cols): (usize, usize),
        strides: [isize; 2],
        has_slice_rows: bool,
    ) -> Self {
        let whole = Area {
            first: [0, 0],
            size: [rows as u64, cols as u64],
        };
        Self {
            first,
            strides,
            has_slice_rows,
            whole,
            own: whole,
            taken: Area::default(),
            matrix: PhantomData,
        }
    }

    /// The same grid for as long as `_lease` is borrowed, which its own loan must outlast.
    #[inline(always)]
    pub(super) fn during<'t, L>(self, _lease: &'t L) -> Grid<'t, T, WRITES> {
        Grid {
            first: self.first,
            strides: self.strides,
            has_slice_rows: self.has_slice_rows,
            whole: self.whole,
            own: self.own,
            taken: self.taken,
            matrix: PhantomData,
        }
    }

    /// The number of columns.
    #[inline(always)]
    pub fn width(&self) -> i32 {
        self.whole.size[1] as i32
    }

    /// The element at `row`, `col`, if there is one.
    #[inline(always)]
    pub fn get(&self, row: impl Into<i64>, col: impl Into<i64>) -> Option<T> {
        let at = [row.into(), col.into()];
        // SAFETY: the element exists, and no other thread writes it.
        self.may_read(at, at).then(|| unsafe { *self.address(at) })
    }

    /// The element at `row`, `col`.
    ///
    /// # Panics
    /// If there is none, or it is another thread's.
    #[inline(always)]
    #[track_caller]
    pub fn at(&self, row: impl Into<i64>, col: impl Into<i64>) -> T {
        let (row, col) = (row.into(), col.into());
        match self.get(row, col) {
            Some(element) => element,
            None => refuse(row, col, self.whole.size[0], self.whole.size[1]),
        }
    }

    /// Whether `rows` and `cols` are non-empty, and every line inside them can be had for reading.
    #[inline(always)]
    pub fn covers<R: Counter, C: Counter>(&self, rows: Range<R>, cols: Range<C>) -> bool {
        let first = [rows.start.into(), cols.start.into()];
        let end: [i64; 2] = [rows.end.into(), cols.end.into()];
        first[0] < end[0]
            && first[1] < end[1]
            && self.has_slice_rows
            && self.may_read(first, [end[0] - 1, end[1] - 1])
    }

    /// Some rows and columns, for [`sum_of`](crate::sum_of).
    ///
    /// # Panics
    /// As [`Matrix::part`](crate::Matrix::part), or if another thread writes them.
    #[inline(always)]
    #[track_caller]
    pub fn part(&self, rows: impl Span, cols: impl Span) -> Part<'_, T> {
        let [height, width] = self.whole.size;
        let (rows, cols) =
            span::resolve(rows.into(), cols.into(), (height as usize, width as usize));
        let (first, last) = (
            [rows.start as i64, cols.start as i64],
            [rows.end as i64 - 1, cols.end as i64 - 1],
        );
        let size = (rows.len(), cols.len());
        if size.0 > 0 && size.1 > 0 && !self.may_read(first, last) {
            refuse(first[0], first[1], height, width);
        }
        // SAFETY: the elements exist, and no other thread writes them while this grid is borrowed.
        unsafe { Part::new(self.address(first), size, self.strides) }
    }

    /// Of the block with these opposite corners.
    #[inline(always)]
    pub(super) fn may_read(&self, a: [i64; 2], b: [i64; 2]) -> bool {
        self.owns(a, b) || (self.whole.holds(a) && self.whole.holds(b) && !self.taken.meets(a, b))
    }

    #[inline(always)]
    pub(super) fn owns(&self, a: [i64; 2], b: [i64; 2]) -> bool {
        self.own.holds(a) && self.own.holds(b)
    }

    #[inline(always)]
    fn address(&self, at: [i64; 2]) -> *mut T {
        let across = (at[1] as isize).wrapping_mul(self.strides[1]);
        self.first
            .wrapping_offset(self.down(at[0]).wrapping_add(across))
    }

    #[inline(always)]
    fn down(&self, rows: i64) -> isize {
        (rows as isize).wrapping_mul(self.strides[0])
    }

    /// Where `at` is and how far `step` goes, if rows are slices.
    #[inline(always)]
    pub(super) fn walk(&self, at: [i64; 2], step: [i64; 2]) -> (*mut T, isize) {
        let offset = |by: [i64; 2]| self.down(by[0]).wrapping_add(by[1] as isize);
        (self.first.wrapping_offset(offset(at)), offset(step))
    }
}

impl<T: Copy> Grid<'_, T, true> {
    /// Replaces the element at `row`, `col`.
    ///
    /// # Panics
    /// If there is none, or it is not this thread's.
    #[inline(always)]
    #[track_caller]
    pub fn set(&mut self, row: impl Into<i64>, col: impl Into<i64>, value: T) {
        let at = [row.into(), col.into()];
        if !self.own.holds(at) {
            refuse(at[0], at[1], self.whole.size[0], self.whole.size[1]);
        }
        // SAFETY: the element exists, no other thread uses it, and no reference to it is lent.
        unsafe { *self.address(at) = value };
    }
}

#[cold]
#[track_caller]
fn refuse(row: i64, col: i64, height: u64, width: u64) -> ! {
    if row as u64 >= height || col as u64 >= width {
        no_element(row, col, height as usize, width as usize);
    }
    panic!("element [{row}, {col}] is not among those that this thread claimed")
}
