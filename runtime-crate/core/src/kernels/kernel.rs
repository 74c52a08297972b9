//! The loop along a row: the only one that is compiled in the caller's crate.

use super::feed::{Feeds, Tap};
use super::input::Input;
use crate::rows::target::is_one_piece;
use ndarray::ArrayRef2;
use std::marker::PhantomData;
use std::slice;
use vsc_system::simd::multiversion;

/// A closure and its input, without their types or the result's.
pub trait AnyKernel: Sync {
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>);

    /// Computes `out`, which is the part of the result that starts at `row`, `col`.
    ///
    /// # Safety
    /// `out` must be elements of the result's type. `taps` must be those of the described feeds,
    /// each for a row that has those columns.
    unsafe fn run(&self, taps: &[Tap], row: usize, col: usize, out: &mut [u8]);
}

impl AnyKernel for &dyn AnyKernel {
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>) {
        (**self).describe(feeds);
    }

    unsafe fn run(&self, taps: &[Tap], row: usize, col: usize, out: &mut [u8]) {
        // SAFETY: passed on to the caller.
        unsafe { (**self).run(taps, row, col, out) }
    }
}

/// A kernel whose result holds `T`.
pub trait Kernel<T>: AnyKernel {}

/// Calls `set` with each element of the result and its item of `input`.
pub(super) struct Each<T, I, F> {
    input: I,
    set: F,
    result: PhantomData<fn(&mut T)>,
}

#[inline(always)]
pub(super) fn each<T, I: Input, F: Fn(&mut T, I::Item<'_>) + Sync>(
    input: I,
    set: F,
) -> Each<T, I, F> {
    Each {
        input,
        set,
        result: PhantomData,
    }
}

/// Up to this many elements, setting out would take longer than the work.
const FEW: usize = 64;

impl<T, I: Input, F: Fn(&mut T, I::Item<'_>) + Sync> Each<T, I, F> {
    /// Runs on all of a small matrix in one go. False, with nothing done, if that is not possible.
    #[inline(always)]
    pub(super) fn run_on_small(&self, matrix: &mut ArrayRef2<T>) -> bool {
        let size @ (rows, cols) = matrix.dim();
        let mut taps = [std::ptr::null(); 8];
        let is_small = rows * cols <= FEW && is_one_piece(matrix);
        if !(is_small && self.input.tap_whole(size, &mut taps.iter_mut())) {
            return false;
        }
        // SAFETY: the matrix is in one piece, and so are the inputs, which have its size.
        let out = unsafe { slice::from_raw_parts_mut(matrix.as_mut_ptr(), rows * cols) };
        along_row(self, taps.as_ptr(), 0, 0, out);
        true
    }
}

impl<T, I: Input, F: Fn(&mut T, I::Item<'_>) + Sync> Kernel<T> for Each<T, I, F> {}

impl<T, I: Input, F: Fn(&mut T, I::Item<'_>) + Sync> AnyKernel for Each<T, I, F> {
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>) {
        self.input.describe(feeds);
    }

    unsafe fn run(&self, taps: &[Tap], row: usize, col: usize, out: &mut [u8]) {
        // SAFETY: the caller says that these bytes are elements.
        let out = unsafe {
            slice::from_raw_parts_mut(out.as_mut_ptr().cast(), out.len() / size_of::<T>())
        };
        along_row(self, taps.as_ptr(), row, col, out);
    }
}

multiversion! {
    #[inline(always)]
    fn along_row[T, I: Input, F: Fn(&mut T, I::Item<'_>)](
        each: &Each<T, I, F>,
        taps: *const Tap,
        row: usize,
        first_col: usize,
        out: &mut [T],
    ) {
        // SAFETY: both callers above vouch for the taps.
        let cursor = unsafe { I::cursor(&mut { taps }) };
        // A plain loop leaves the compiler less to inline than an iterator, and is quick in debug builds.
        let mut index = 0;
        while index < out.len() {
            let col = first_col + index;
            // SAFETY: as above.
            let item = unsafe { each.input.item(&cursor, row, col) };
            // The compiler moves no read past an assumption that it cannot prove. Without one it
            // sinks the item's reads into the closure's branches, which AVX2 cannot do for bytes.
            // SAFETY: neither index reaches `isize::MAX`.
            unsafe { std::hint::assert_unchecked(row.wrapping_add(col) != usize::MAX) };
            (each.set)(&mut out[index], item);
            index += 1;
        }
    }
}
