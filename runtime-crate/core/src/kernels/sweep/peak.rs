//! The greatest magnitude in each row, as a stage, so that a test of convergence costs no pass of
//! its own.

use crate::kernels::feed::{Feeds, Tap};
use crate::kernels::input::Input;
use crate::kernels::kernel::AnyKernel;
use vsc_system::simd::multiversion;

/// Its result has one column, of doubles.
pub struct Peaks<I, F> {
    pub input: I,
    pub f: F,
    /// Those of the input.
    pub cols: usize,
}

impl<I: Input, F: Fn(I::Item<'_>) -> f64 + Sync> AnyKernel for Peaks<I, F> {
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>) {
        self.input.describe(feeds);
    }

    unsafe fn run(&self, taps: &[Tap], row: usize, _: usize, out: &mut [u8]) {
        out.copy_from_slice(&peak_of_row(self, taps.as_ptr(), row).to_ne_bytes());
    }
}

multiversion! {
    /// The bits of magnitudes are in their order, with NaN last, and whole numbers vectorise.
    #[inline(always)]
    fn peak_of_row[I: Input, F: Fn(I::Item<'_>) -> f64](peaks: &Peaks<I, F>, taps: *const Tap, row: usize) -> i64 {
        // SAFETY: this is only called by `AnyKernel::run`, whose caller vouches for the taps.
        let cursor = unsafe { I::cursor(&mut { taps }) };
        let (mut peak, mut col) = (0, 0);
        while col < peaks.cols {
            // SAFETY: as above, and the input has that many columns.
            let value = (peaks.f)(unsafe { peaks.input.item(&cursor, row, col) });
            peak = peak.max(value.abs().to_bits() as i64);
            col += 1;
        }
        peak
    }
}
