//! The elements that one index visits in the course of a loop, checked once.

use super::pieces::lane_count;
use super::{Counter, Grid};
use std::fmt::{self, Debug, Formatter};
use std::marker::PhantomData;
use std::ops::Range;

/// Evenly spaced elements of a [`Grid`], one for each of a range's [`lanes`](super::lanes).
///
/// A loop over those lanes has no checks left, and can be vectorised.
#[derive(Clone, Copy)]
pub struct Line<'a, T, const WRITES: bool = false> {
    first: *mut T,
    step: isize,
    len: i64,
    grid: PhantomData<&'a T>,
}

/// The range is empty, an element is missing or another thread's, or rows are not slices.
// It holds what the line would have been. Were a result to lack that, the compiler would lose
// track of the length, and check each lane.
pub struct Missing<L>(#[allow(dead_code, reason = "see above")] L);

impl<L> Debug for Missing<L> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str("an element is missing")
    }
}

type Checked<L> = Result<L, Missing<L>>;

impl<'a, T: Copy, const WRITES: bool> Grid<'a, T, WRITES> {
    /// The elements at `index(n)` for each `n` in `range`. The first two give the spacing.
    ///
    /// # Errors
    /// If they cannot all be had.
    #[inline(always)]
    pub fn line<C: Counter, R: Counter, K: Counter>(
        &self,
        range: Range<C>,
        index: impl Fn(C) -> (R, K),
    ) -> Checked<Line<'a, T>> {
        self.checked_line(range, index)
    }

    #[inline(always)]
    fn checked_line<C: Counter, R: Counter, K: Counter, const TO_WRITE: bool>(
        &self,
        range: Range<C>,
        index: impl Fn(C) -> (R, K),
    ) -> Checked<Line<'a, T, TO_WRITE>> {
        let len = lane_count(&range);
        let (here, next) = (index(range.start), index(range.start.plus(1)));
        let first = [here.0.into(), here.1.into()];
        let step = [next.0.minus(here.0), next.1.minus(here.1)];
        let steps = len.wrapping_sub(1);
        let (down, right) = (
            step[0].overflowing_mul(steps),
            step[1].overflowing_mul(steps),
        );
        // If one of these sums wraps, either it or its first term is negative.
        let last = [
            first[0].wrapping_add(down.0),
            first[1].wrapping_add(right.0),
        ];
        let is_allowed = if TO_WRITE {
            self.owns(first, last)
        } else {
            self.may_read(first, last)
        };
        let (first, step) = self.walk(first, step);
        let line = Line {
            first,
            step,
            len,
            grid: PhantomData,
        };
        if len > 0 && !down.1 && !right.1 && self.has_slice_rows && is_allowed {
            Ok(line)
        } else {
            Err(Missing(line))
        }
    }
}

impl<'a, T: Copy> Grid<'a, T, true> {
    /// As [`Self::line`], to read and write.
    ///
    /// # Errors
    /// If the elements cannot all be had.
    #[inline(always)]
    pub fn line_mut<C: Counter, R: Counter, K: Counter>(
        &self,
        range: Range<C>,
        index: impl Fn(C) -> (R, K),
    ) -> Checked<Line<'a, T, true>> {
        self.checked_line(range, index)
    }
}

impl<T: Copy, const WRITES: bool> Line<'_, T, WRITES> {
    /// The element in `lane`.
    ///
    /// # Panics
    /// If the line is not that long.
    #[inline(always)]
    pub fn at(&self, lane: i64) -> T {
        // SAFETY: the grid let this thread read every element of the line.
        unsafe { *self.address(lane) }
    }

    #[inline(always)]
    fn address(&self, lane: i64) -> *mut T {
        if lane < 0 || lane >= self.len {
            off_the_line();
        }
        // SAFETY: this lies between the first element and the last, which are in one matrix.
        unsafe { self.first.offset((lane as isize).wrapping_mul(self.step)) }
    }
}

impl<T: Copy> Line<'_, T, true> {
    /// Replaces the element in `lane`.
    ///
    /// # Panics
    /// If the line is not that long.
    #[inline(always)]
    pub fn set(&mut self, lane: i64, value: T) {
        // SAFETY: this thread owns every element of the line, and no reference to one is lent.
        unsafe { *self.address(lane) = value };
    }
}

#[cold]
fn off_the_line() -> ! {
    panic!("a lane is outside its line")
}
