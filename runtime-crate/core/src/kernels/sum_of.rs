//! Sums over a few rows or columns, which start in no time: no allocation, no threads.

use super::reduce::{BLOCK, LANES, fold_in_pairs};
use crate::matrix::shapes_differ;
use ndarray::ArrayView2;
use smallvec::SmallVec;
use std::marker::PhantomData;
use std::ops::Range;
use vsc_system::simd::multiversion;

type Size = (usize, usize);

pub trait Sealed {}

/// What [`sum_of`] reads: a view, or a tuple of 2 to 8 views.
pub trait Parts: Copy + Sealed {
    /// An element of each.
    type Item;

    /// The size that all have.
    #[doc(hidden)]
    #[track_caller]
    fn size(&self) -> Size;

    /// Whether the elements of each row are adjacent.
    #[doc(hidden)]
    fn is_dense(&self) -> bool;

    /// # Safety
    /// The position must be within `size`, and `DENSE` only set if `is_dense`.
    #[doc(hidden)]
    unsafe fn item<const DENSE: bool>(&self, row: usize, col: usize) -> Self::Item;
}

impl<T> Sealed for ArrayView2<'_, T> {}

impl<T: Copy> Parts for ArrayView2<'_, T> {
    type Item = T;

    #[inline(always)]
    fn size(&self) -> Size {
        self.dim()
    }

    #[inline(always)]
    fn is_dense(&self) -> bool {
        self.ncols() < 2 || self.strides()[1] == 1
    }

    #[inline(always)]
    unsafe fn item<const DENSE: bool>(&self, row: usize, col: usize) -> T {
        let step = if DENSE { 1 } else { self.strides()[1] };
        let offset = row as isize * self.strides()[0] + col as isize * step;
        // SAFETY: the caller vouches for the position and the step.
        unsafe { *self.as_ptr().offset(offset) }
    }
}

/// A view of a kernel's grid. It holds no reference, since a copy of the grid may be written.
#[derive(Clone, Copy)]
pub struct Part<'a, T> {
    first: *const T,
    size: Size,
    strides: [isize; 2],
    grid: PhantomData<&'a T>,
}

impl<T> Part<'_, T> {
    /// # Safety
    /// This thread must be free to read all these elements for as long as the part lives.
    #[inline(always)]
    pub(super) unsafe fn new(first: *const T, size: Size, strides: [isize; 2]) -> Self {
        Self {
            first,
            size,
            strides,
            grid: PhantomData,
        }
    }

    /// The same with rows for columns.
    #[inline(always)]
    #[must_use]
    pub fn t(self) -> Self {
        let ((rows, cols), [down, right]) = (self.size, self.strides);
        Self {
            size: (cols, rows),
            strides: [right, down],
            ..self
        }
    }
}

impl<T> Sealed for Part<'_, T> {}

impl<T: Copy> Parts for Part<'_, T> {
    type Item = T;

    #[inline(always)]
    fn size(&self) -> Size {
        self.size
    }

    #[inline(always)]
    fn is_dense(&self) -> bool {
        self.size.1 < 2 || self.strides[1] == 1
    }

    #[inline(always)]
    unsafe fn item<const DENSE: bool>(&self, row: usize, col: usize) -> T {
        let step = if DENSE { 1 } else { self.strides[1] };
        // SAFETY: the caller vouches for the position and the step.
        unsafe {
            *self
                .first
                .offset(row as isize * self.strides[0] + col as isize * step)
        }
    }
}

macro_rules! tuples {
    ($first:ident) => {};
    ($first:ident $($rest:ident)+) => {
        impl<$first, $($rest),+> Sealed for ($first, $($rest),+) {}

        #[allow(non_snake_case)]
        impl<$first: Parts, $($rest: Parts),+> Parts for ($first, $($rest),+) {
            type Item = ($first::Item, $($rest::Item),+);

            #[inline(always)]
            fn size(&self) -> Size {
                let ($first, $($rest),+) = self;
                $(if $rest.size() != $first.size() {
                    shapes_differ($first.size(), $rest.size());
                })+
                $first.size()
            }

            #[inline(always)]
            fn is_dense(&self) -> bool {
                let ($first, $($rest),+) = self;
                $first.is_dense() $(& $rest.is_dense())+
            }

            #[inline(always)]
            unsafe fn item<const DENSE: bool>(&self, row: usize, col: usize) -> Self::Item {
                let ($first, $($rest),+) = self;
                // SAFETY: what the caller vouches for holds for each.
                unsafe { ($first.item::<DENSE>(row, col), $($rest.item::<DENSE>(row, col)),+) }
            }
        }

        tuples!($($rest)+);
    };
}
tuples!(A B C D E F G H);

/// What [`sum_of`] adds: `i32`, `i64` or `f64`.
pub trait Term: Copy + Default + Sealed {
    /// Adding it changes nothing, not even the sign of a zero.
    #[doc(hidden)]
    const NOTHING: Self;
    /// Whether the order of a sum shows in it.
    #[doc(hidden)]
    const ROUNDS: bool;

    #[doc(hidden)]
    fn plus(self, other: Self) -> Self;
}

macro_rules! terms {
    ($($t:ty: $nothing:expr, $rounds:literal, $plus:expr;)*) => {$(
        impl Sealed for $t {}

        impl Term for $t {
            const NOTHING: $t = $nothing;
            const ROUNDS: bool = $rounds;

            #[inline(always)]
            fn plus(self, other: $t) -> $t {
                $plus(self, other)
            }
        }
    )*};
}
terms! {
    i32: 0, false, i32::wrapping_add;
    i64: 0, false, i64::wrapping_add;
    f64: -0.0, true, std::ops::Add::add;
}

/// The [`sum`](crate::sum) of `term` at each element, to the bit, for use inside a loop. A sum of
/// integers wraps.
///
/// ```
/// use vsc_runtime::{self as rt, Matrix as _};
/// let m = rt::array![[1.0, 2.0], [4.0, 6.0]];
/// assert_eq!(rt::sum_of((m.part(0, ..), m.part(1, ..)), |(a, b)| (a - b) * (a - b)), 25.0);
/// ```
///
/// # Panics
/// If the views differ in shape.
#[inline(always)]
#[track_caller]
pub fn sum_of<P: Parts, T: Term>(parts: P, term: impl Fn(P::Item) -> T + Copy) -> T {
    let (rows, cols) = parts.size();
    if rows == 0 || cols == 0 {
        return T::default();
    }
    if cols >= LANES || rows * cols > BLOCK || !parts.is_dense() {
        return in_blocks(parts, (rows, cols), term);
    }
    let mut total = T::NOTHING;
    for row in 0..rows {
        // SAFETY: the row is one of theirs, and dense.
        total = total
            .plus(unsafe { add_in_order::<true, P, T>(T::NOTHING, parts, row, 0..cols, term) });
    }
    total
}

/// An exact sum of `i32`s as [`sum`](crate::sum) gives it.
///
/// # Panics
/// If it does not fit and the calling crate checks for overflow.
#[inline(always)]
#[track_caller]
pub fn sum_as_int(exact: i64) -> i32 {
    if i32::try_from(exact).is_err() {
        crate::overflow::in_sum::<i32>();
    }
    exact as i32
}

#[inline(never)]
fn in_blocks<P: Parts, T: Term>(
    parts: P,
    (rows, cols): Size,
    term: impl Fn(P::Item) -> T + Copy,
) -> T {
    let of_rows = |rows: Range<usize>| match parts.is_dense() {
        true => add_dense_rows(parts, rows, term),
        // SAFETY: the rows are theirs.
        false => unsafe { add_rows::<false, P, T>(parts, rows, term) },
    };
    if rows == 1 || rows * cols <= BLOCK || !T::ROUNDS {
        return of_rows(0..rows);
    }
    let height = (BLOCK / cols).max(1);
    let tops = (0..rows).step_by(height);
    let mut partials: SmallVec<[T; 32]> = tops
        .map(|top| of_rows(top..rows.min(top + height)))
        .collect();
    fold_in_pairs(&mut partials, T::plus)
}

multiversion! {
    fn add_dense_rows[P: Parts, T: Term](parts: P, rows: Range<usize>, term: impl Fn(P::Item) -> T + Copy) -> T {
        assert!(parts.is_dense() && rows.end <= parts.size().0);
        // SAFETY: just checked.
        unsafe { add_rows::<true, P, T>(parts, rows, term) }
    }
}

/// # Safety
/// As for [`Parts::item`], at every element of `rows`.
#[inline(always)]
unsafe fn add_rows<const DENSE: bool, P: Parts, T: Term>(
    parts: P,
    rows: Range<usize>,
    term: impl Fn(P::Item) -> T + Copy,
) -> T {
    let (mut total, cols) = (T::NOTHING, parts.size().1);
    for row in rows {
        let mut start = 0;
        while start < cols {
            let (mut run, end) = (T::NOTHING, cols.min(start + BLOCK));
            if T::ROUNDS && end - start >= LANES {
                let mut lanes = [T::NOTHING; LANES];
                while end - start >= LANES {
                    for (lane, sum) in lanes.iter_mut().enumerate() {
                        // SAFETY: the column is below `end`.
                        *sum = sum.plus(term(unsafe { parts.item::<DENSE>(row, start + lane) }));
                    }
                    start += LANES;
                }
                run = fold_in_pairs(&mut lanes, T::plus);
            }
            // SAFETY: the columns are below `end`.
            total = total
                .plus(unsafe { add_in_order::<DENSE, P, T>(run, parts, row, start..end, term) });
            start = end;
        }
    }
    total
}

/// # Safety
/// As for [`Parts::item`], at each of `cols`.
#[inline(always)]
unsafe fn add_in_order<const DENSE: bool, P: Parts, T: Term>(
    mut sum: T,
    parts: P,
    row: usize,
    cols: Range<usize>,
    term: impl Fn(P::Item) -> T,
) -> T {
    for col in cols {
        // SAFETY: the caller vouches for it.
        sum = sum.plus(term(unsafe { parts.item::<DENSE>(row, col) }));
    }
    sum
}
