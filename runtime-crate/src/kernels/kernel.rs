//! The loop along a row: the only one that is compiled in the caller's crate.

use super::feed::{Feeds, Tap};
use super::input::Input;
use crate::system::simd::multiversion;

/// A closure and its input, without their types.
pub trait Kernel<T>: Sync {
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>);

    /// Computes `out`, which is row `row` of the result.
    ///
    /// # Safety
    /// `taps` must be those of the described feeds, each for a row at least as long as `out`.
    unsafe fn run(&self, taps: &[Tap], row: usize, out: &mut [T]);
}

/// Calls `set` with each element of the result and its item of `input`.
pub(super) struct Each<I, F> {
    input: I,
    set: F,
}

#[inline(always)]
pub(super) fn each<T, I: Input, F: Fn(&mut T, I::Item<'_>) + Sync>(input: I, set: F) -> Each<I, F> {
    Each { input, set }
}

impl<T, I: Input, F: Fn(&mut T, I::Item<'_>) + Sync> Kernel<T> for Each<I, F> {
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>) {
        self.input.describe(feeds);
    }

    unsafe fn run(&self, taps: &[Tap], row: usize, out: &mut [T]) {
        along_row(self, taps.as_ptr(), row, out);
    }
}

multiversion! {
    #[inline(always)]
    fn along_row[T, I: Input, F: Fn(&mut T, I::Item<'_>)](
        each: &Each<I, F>,
        taps: *const Tap,
        row: usize,
        out: &mut [T],
    ) {
        // SAFETY: this is only called by `Kernel::run`, whose caller vouches for the taps.
        let cursor = unsafe { I::cursor(&mut { taps }) };
        // A plain loop leaves the compiler less to inline than an iterator, and is quick in debug builds.
        let mut col = 0;
        while col < out.len() {
            // SAFETY: as above.
            (each.set)(&mut out[col], unsafe { each.input.item(&cursor, row, col) });
            col += 1;
        }
    }
}
