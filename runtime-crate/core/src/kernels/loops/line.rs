//! The elements that one index visits in the course of a loop, checked once.

use super::{Counter, Grid};
use std::marker::PhantomData;
use std::ops::Range;

/// Evenly spaced elements of a [`Grid`], one for each value of a loop's counter.
///
/// A loop over the range that it was made for has no checks left, and can be vectorised.
#[derive(Clone, Copy)]
pub struct Line<'a, C, T, const WRITES: bool = false> {
    first: *mut T,
    step: isize,
    start: C,
    end: C,
    grid: PhantomData<&'a T>,
}

impl<'a, T: Copy, const WRITES: bool> Grid<'a, T, WRITES> {
    /// The elements at `index(n)` for each `n` in `range`. The first two give the spacing.
    ///
    /// `None` if the range is empty, an element is missing, or rows are not slices.
    #[inline(always)]
    pub fn line<C: Counter, R: Counter, K: Counter>(
        &self,
        range: Range<C>,
        index: impl Fn(C) -> (R, K),
    ) -> Option<Line<'a, C, T>> {
        self.checked_line(range, index)
    }

    #[inline(always)]
    fn checked_line<C: Counter, R: Counter, K: Counter, const TO_WRITE: bool>(
        &self,
        Range { start, end }: Range<C>,
        index: impl Fn(C) -> (R, K),
    ) -> Option<Line<'a, C, T, TO_WRITE>> {
        if start >= end {
            return None;
        }
        let steps = end.into().checked_sub(start.into())? - 1;
        let (here, next) = (index(start), index(start.plus(1)));
        let first = [here.0.into(), here.1.into()];
        let step = [next.0.minus(here.0), next.1.minus(here.1)];
        // A sum that wraps is negative, or else the first position is.
        let last = [
            first[0].wrapping_add(step[0].checked_mul(steps)?),
            first[1].wrapping_add(step[1].checked_mul(steps)?),
        ];
        let is_allowed = if TO_WRITE {
            self.owns(first, last)
        } else {
            self.may_read(first, last)
        };
        let (first, step) = self.walk(first, step).filter(|_| is_allowed)?;
        Some(Line {
            first,
            step,
            start,
            end,
            grid: PhantomData,
        })
    }
}

impl<'a, T: Copy> Grid<'a, T, true> {
    /// As [`Self::line`], to read and write.
    #[inline(always)]
    pub fn line_mut<C: Counter, R: Counter, K: Counter>(
        &self,
        range: Range<C>,
        index: impl Fn(C) -> (R, K),
    ) -> Option<Line<'a, C, T, true>> {
        self.checked_line(range, index)
    }
}

impl<C: Counter, T: Copy, const WRITES: bool> Line<'_, C, T, WRITES> {
    /// The element for this value of the counter.
    ///
    /// # Panics
    /// If that is outside the line's range.
    #[inline(always)]
    pub fn at(&self, counter: C) -> T {
        // SAFETY: the grid let this thread read every element of the line.
        unsafe { *self.address(counter) }
    }

    #[inline(always)]
    fn address(&self, counter: C) -> *mut T {
        if counter < self.start || counter >= self.end {
            off_the_line();
        }
        let steps = (counter.into() - self.start.into()) as isize;
        // SAFETY: this lies between the first element and the last, which are in one matrix.
        unsafe { self.first.offset(steps * self.step) }
    }
}

impl<C: Counter, T: Copy> Line<'_, C, T, true> {
    /// Replaces the element for this value of the counter.
    ///
    /// # Panics
    /// If that is outside the line's range.
    #[inline(always)]
    pub fn set(&mut self, counter: C, value: T) {
        // SAFETY: this thread owns every element of the line, and no reference to one is lent.
        unsafe { *self.address(counter) = value };
    }
}

#[cold]
fn off_the_line() -> ! {
    panic!("a counter is outside the range that its line was made for")
}
