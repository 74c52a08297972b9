//! A stencil's loops, run once for many neighbouring elements.

use super::feed::{Feeds, Tap};
use super::homebound::Homebound;
use super::input::Input;
use super::kernel::{AnyKernel, Kernel};
use crate::{Element, Lazy};
use ndarray::Array2;
use std::marker::PhantomData;
use vsc_system::simd::multiversion;

/// [`map`](crate::map) for a closure that loops over a neighbourhood. `body` gets up to `N` elements
/// of a row at a time, so that its loops run once and the work inside them is vectorised. Mark its
/// closures `#[inline(always)]`.
///
/// ```
/// use vsc_runtime as rt;
/// let m = rt::array![[1, 2, 4, 8]];
/// let sums = rt::map_lanes::<64, _, i32>(rt::window::<0, 2, _>(&m, rt::Border::Zero), |mut lanes| {
///     let mut sum = [0; 64];
///     for j in -2..=2 {
///         lanes.each(|lane, m| sum[lane] += m.at(0, j));
///     }
///     lanes.give(|lane, _| sum[lane]);
/// });
/// assert_eq!(sums, rt::array![[7, 15, 15, 14]]);
/// ```
///
/// # Panics
/// If the input's matrices differ in shape.
#[inline(always)]
#[track_caller]
pub fn map_lanes<const N: usize, I: Input, U: Element>(
    input: I,
    body: impl Fn(Lanes<'_, N, I, U>) + Sync,
) -> Array2<U> {
    U::map(&InLanes::<N, _, _, U>(input, body, PhantomData))
}

/// [`map_lanes`](crate::map_lanes), with each row computed when it is read. It holds `body` as
/// [`lazy::map`](crate::lazy::map) does.
///
/// # Panics
/// If the input's matrices differ in shape.
#[inline(always)]
#[track_caller]
pub fn lazy_map_lanes<'a, const N: usize, I: Input + 'a, U: Element>(
    input: I,
    body: impl Fn(Lanes<'_, N, I, U>) + Sync + 'a,
) -> Lazy<'a, U> {
    let body = Homebound::new(body);
    let body = {
        #[inline(always)]
        move |lanes: Lanes<'_, N, I, U>| body.get()(lanes)
    };
    U::lazy_map(Box::new(InLanes::<N, _, _, U>(input, body, PhantomData)))
}

/// Up to `N` neighbouring elements of a row in [`map_lanes`]. Their lanes count from 0.
pub struct Lanes<'r, const N: usize, I: Input, U> {
    input: &'r I,
    cursor: &'r I::Cursor,
    row: usize,
    first_col: usize,
    out: &'r mut [U],
}

impl<const N: usize, I: Input, U> Lanes<'_, N, I, U> {
    /// Calls `f` with each lane and its item of the input.
    #[inline(always)]
    pub fn each(&self, mut f: impl FnMut(usize, I::Item<'_>)) {
        let mut lane = 0;
        while lane < self.out.len().min(N) {
            // SAFETY: the cursor's rows have a column for each element of `out`.
            f(lane, unsafe {
                self.input
                    .item(self.cursor, self.row, self.first_col + lane)
            });
            lane += 1;
        }
    }

    /// Sets the element of the result in each lane, which is otherwise zero.
    #[inline(always)]
    pub fn give(&mut self, mut f: impl FnMut(usize, I::Item<'_>) -> U) {
        let mut lane = 0;
        while lane < self.out.len().min(N) {
            // SAFETY: as in `each`.
            self.out[lane] = f(lane, unsafe {
                self.input
                    .item(self.cursor, self.row, self.first_col + lane)
            });
            lane += 1;
        }
    }
}

struct InLanes<const N: usize, I, F, U>(I, F, PhantomData<fn() -> U>);

impl<const N: usize, I, F, U> Kernel<U> for InLanes<N, I, F, U> where Self: AnyKernel {}

impl<const N: usize, I: Input, F: Fn(Lanes<'_, N, I, U>) + Sync, U: Element> AnyKernel
    for InLanes<N, I, F, U>
{
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>) {
        self.0.describe(feeds);
    }

    unsafe fn run(&self, taps: &[Tap], row: usize, col: usize, out: &mut [u8]) {
        // SAFETY: the caller says that these bytes are elements.
        let out: &mut [U] = unsafe {
            std::slice::from_raw_parts_mut(out.as_mut_ptr().cast(), out.len() / size_of::<U>())
        };
        // SAFETY: the caller says that these are the taps of the input's feeds.
        let cursor = unsafe { I::cursor(&mut taps.as_ptr()) };
        for (first_col, out) in (col..).step_by(N).zip(out.chunks_mut(N)) {
            out.fill(U::default());
            run_body(
                &self.0,
                &cursor,
                row,
                first_col,
                out,
                #[inline(always)]
                |input, cursor, row, first_col, out| {
                    (self.1)(Lanes {
                        input,
                        cursor,
                        row,
                        first_col,
                        out,
                    });
                },
            );
        }
    }
}

multiversion! {
    // As parameters of their own, the taps and the result are known not to overlap.
    #[inline(always)]
    fn run_body[I, C, U](
        input: &I,
        cursor: &C,
        row: usize,
        first_col: usize,
        out: &mut [U],
        body: impl Fn(&I, &C, usize, usize, &mut [U]),
    ) {
        body(input, cursor, row, first_col, out);
    }
}
