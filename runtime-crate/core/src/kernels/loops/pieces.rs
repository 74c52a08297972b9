//! A loop's range, in consecutive pieces.

use std::ops::Range;

pub trait Wrapping: Copy + Ord + Into<i64> + Sync {
    fn plus(self, amount: u64) -> Self;
    fn minus(self, other: Self) -> i64;
}

/// `i32` or `i64`.
pub trait Counter: Wrapping {}

macro_rules! counters {
    ($($t:ty)*) => {$(
        impl Counter for $t {}

        impl Wrapping for $t {
            #[inline(always)]
            fn plus(self, amount: u64) -> Self {
                self.wrapping_add(amount as Self)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> i64 {
                i64::from(self.wrapping_sub(other))
            }
        }
    )*};
}
counters!(i32 i64);

/// How many values the range has.
#[inline(always)]
pub(super) fn length<C: Counter>(range: &Range<C>) -> u64 {
    let (start, end): (i64, i64) = (range.start.into(), range.end.into());
    if start < end {
        end.wrapping_sub(start) as u64
    } else {
        0
    }
}

/// Not positive if the range is empty. Without a branch, the compiler sees that a line's count and
/// its loop's are one number.
#[inline(always)]
pub(super) fn lane_count<C: Counter>(range: &Range<C>) -> i64 {
    let (start, end): (i64, i64) = (range.start.into(), range.end.into());
    if size_of::<C>() < size_of::<i64>() {
        end - start
    } else {
        end.saturating_sub(start)
    }
}

/// Each value of `range`, after its number among them.
#[inline(always)]
pub fn lanes<C: Counter>(range: Range<C>) -> impl DoubleEndedIterator<Item = (i64, C)> {
    (0..lane_count(&range)).map(move |lane| (lane, range.start.plus(lane as u64)))
}

/// The start and end of each `width` values of `range`. The last strip may be narrower.
#[inline(always)]
pub fn strips<C: Counter>(mut range: Range<C>, width: u64) -> impl Iterator<Item = (C, C)> {
    std::iter::from_fn(move || {
        let (start, width) = (range.start, length(&range).min(width));
        range.start = start.plus(width);
        (width > 0).then_some((start, range.start))
    })
}

/// The start and end of each piece of `range`, when a new one starts at each of `cuts`.
#[inline(always)]
pub fn cut<C: Counter, const N: usize>(
    range: Range<C>,
    cuts: [C; N],
) -> impl DoubleEndedIterator<Item = (C, C)> {
    Cut { range, cuts }
}

struct Cut<C, const N: usize> {
    range: Range<C>,
    cuts: [C; N],
}

impl<C: Counter, const N: usize> Iterator for Cut<C, N> {
    type Item = (C, C);

    #[inline(always)]
    fn next(&mut self) -> Option<(C, C)> {
        let Range { start, end } = self.range;
        let later = self.cuts.into_iter().filter(|&cut| cut > start);
        self.range.start = later.fold(end, C::min);
        (start < end).then_some((start, self.range.start))
    }
}

impl<C: Counter, const N: usize> DoubleEndedIterator for Cut<C, N> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<(C, C)> {
        let Range { start, end } = self.range;
        let earlier = self.cuts.into_iter().filter(|&cut| cut < end);
        self.range.end = earlier.fold(start, C::max);
        (start < end).then_some((self.range.end, end))
    }
}
