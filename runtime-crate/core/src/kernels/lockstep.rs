//! A loop at every element, run for several neighbouring elements at once.

use super::feed::{Feeds, Tap};
use super::input::Input;
use super::kernel::{AnyKernel, Kernel};
use crate::Element;
use ndarray::Array2;
use std::marker::PhantomData;
use std::slice;
use vsc_system::simd::multiversion;

/// Enough vectors to hide the latency of one round, and few enough elements to finish together.
const LANES: usize = 32;

/// The variables of a loop in [`map_while`]: a scalar, `()`, or a tuple of 2 to 8 of these.
pub trait Variables: Copy + Sealed {
    /// Each scalar in an array of its own, so that a vector holds it for several elements.
    #[doc(hidden)]
    type Columns: Default;
    #[doc(hidden)]
    fn read(columns: &Self::Columns, lane: usize) -> Self;
    #[doc(hidden)]
    fn write(self, columns: &mut Self::Columns, lane: usize);
}

pub trait Sealed {}

macro_rules! scalar_variables {
    ($($scalar:ty),*) => {$(
        impl Sealed for $scalar {}

        impl Variables for $scalar {
            type Columns = [Self; LANES];

            #[inline(always)]
            fn read(columns: &Self::Columns, lane: usize) -> Self {
                columns[lane]
            }

            #[inline(always)]
            fn write(self, columns: &mut Self::Columns, lane: usize) {
                columns[lane] = self;
            }
        }
    )*};
}
scalar_variables!((), bool, char, u8, i8, i16, u16, i32, u32, i64, f32, f64);

macro_rules! tuple_variables {
    ($($part:ident $index:tt),*) => {
        impl<$($part: Variables),*> Sealed for ($($part,)*) {}

        impl<$($part: Variables),*> Variables for ($($part,)*) {
            type Columns = ($($part::Columns,)*);

            #[inline(always)]
            fn read(columns: &Self::Columns, lane: usize) -> Self {
                ($($part::read(&columns.$index, lane),)*)
            }

            #[inline(always)]
            fn write(self, columns: &mut Self::Columns, lane: usize) {
                $(self.$index.write(&mut columns.$index, lane);)*
            }
        }
    };
}
tuple_variables!(A 0, B 1);
tuple_variables!(A 0, B 1, C 2);
tuple_variables!(A 0, B 1, C 2, D 3);
tuple_variables!(A 0, B 1, C 2, D 3, E 4);
tuple_variables!(A 0, B 1, C 2, D 3, E 4, F 5);
tuple_variables!(A 0, B 1, C 2, D 3, E 4, F 5, G 6);
tuple_variables!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7);

/// [`map`](crate::map) for a closure that is one loop, which is vectorised across elements.
///
/// At each element, `start` gives the variables that the loop only reads and those that it changes.
/// `round` gives the changed ones again, after whether to go on, and is called until it says no.
/// `finish` gives the element. The elements' calls are interleaved, so the closures should not
/// panic. Mark `round` `#[inline(always)]`.
///
/// ```
/// use vsc_runtime as rt;
/// let halvings = rt::map_while(
///     &rt::array![[1, 8, 100]],
///     |n| ((), (n, 0)),
///     |(), (n, count)| if n > 1 { (true, (n / 2, count + 1)) } else { (false, (n, count)) },
///     |(), (_, count)| count,
/// );
/// assert_eq!(halvings, rt::array![[0, 3, 6]]);
/// ```
///
/// # Panics
/// If the input's matrices differ in shape.
#[inline(always)]
#[track_caller]
pub fn map_while<I: Input, K: Variables, V: Variables, U: Element>(
    input: I,
    start: impl Fn(I::Item<'_>) -> (K, V) + Sync,
    round: impl Fn(K, V) -> (bool, V) + Sync,
    finish: impl Fn(K, V) -> U + Sync,
) -> Array2<U> {
    U::map(&Lockstep {
        input,
        start,
        round,
        finish,
        types: PhantomData,
    })
}

struct Lockstep<I, S, R, F, K, V, U> {
    input: I,
    start: S,
    round: R,
    finish: F,
    types: PhantomData<fn(K, V) -> U>,
}

impl<I, S, R, F, K, V, U> Kernel<U> for Lockstep<I, S, R, F, K, V, U> where Self: AnyKernel {}

impl<I: Input, S, R, F, K: Variables, V: Variables, U> AnyKernel for Lockstep<I, S, R, F, K, V, U>
where
    S: Fn(I::Item<'_>) -> (K, V) + Sync,
    R: Fn(K, V) -> (bool, V) + Sync,
    F: Fn(K, V) -> U + Sync,
{
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>) {
        self.input.describe(feeds);
    }

    unsafe fn run(&self, taps: &[Tap], row: usize, col: usize, out: &mut [u8]) {
        // SAFETY: the caller says that these bytes are elements.
        let out: &mut [U] = unsafe {
            slice::from_raw_parts_mut(out.as_mut_ptr().cast(), out.len() / size_of::<U>())
        };
        // SAFETY: the caller says that these are the taps of the input's feeds.
        let cursor = unsafe { I::cursor(&mut taps.as_ptr()) };
        let (mut kept, mut changed) = Default::default();
        for (first, out) in (col..).step_by(LANES).zip(out.chunks_mut(LANES)) {
            let lanes = out.len().min(LANES);
            let start = |lane| {
                // SAFETY: the taps' rows have a column for each element of `out`.
                (self.start)(unsafe { self.input.item(&cursor, row, first + lane) })
            };
            run_lanes(start, &self.round, &mut kept, &mut changed, lanes);
            for (lane, element) in out.iter_mut().enumerate() {
                *element = (self.finish)(K::read(&kept, lane), V::read(&changed, lane));
            }
        }
    }
}

multiversion! {
    #[inline(always)]
    fn run_lanes[K: Variables, V: Variables](
        start: impl Fn(usize) -> (K, V),
        round: &impl Fn(K, V) -> (bool, V),
        kept: &mut K::Columns,
        changed: &mut V::Columns,
        lanes: usize,
    ) {
        let mut running = [0_i64; LANES];
        for (lane, running) in running.iter_mut().enumerate().take(lanes) {
            let (fixed, variables) = start(lane);
            fixed.write(kept, lane);
            variables.write(changed, lane);
            *running = 1;
        }
        let mut any = 1;
        while any != 0 {
            any = 0;
            for (lane, running) in running.iter_mut().enumerate() {
                let (fixed, before) = (K::read(kept, lane), V::read(changed, lane));
                let (goes_on, after) = if *running != 0 { round(fixed, before) } else { (false, before) };
                after.write(changed, lane);
                *running = goes_on.into();
                any |= *running;
            }
        }
    }
}
