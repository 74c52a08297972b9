//! Integer overflow in a kernel follows the calling crate's `overflow-checks`, not this crate's.
//!
//! The standard library's `Add` takes its checks from the crate that it is compiled in. Kernels
//! wrap and note that they did; a function that is inlined into the caller then overflows too.

use std::ops::{Add, Mul};
use std::panic::Location;
use vsc_system::panics::{self, Place};
use vsc_system::warning;

/// Panics if the crate that this is inlined into checks for overflow.
#[inline(always)]
#[track_caller]
pub fn in_addition() {
    let _ = Add::add(i32::MAX, 1);
}

/// As [`in_addition`], for a sum of `T`s, which also warns if it wraps.
#[inline(always)]
#[track_caller]
pub fn in_sum<T>() {
    in_addition();
    warning::once(match size_of::<T>() {
        4 => {
            "this sum does not fit an int, and wraps; assign it to a long, as in `long total = sum(m);`, and it is exact"
        }
        _ => "this sum does not fit 64 bits, and wraps",
    });
}

/// As [`in_addition`], with the message for a product.
#[inline(always)]
#[track_caller]
pub fn in_multiplication() {
    let _ = Mul::mul(i32::MAX, 2);
}

/// The caller's rule and line, for work that is done after the call has returned.
#[derive(Clone, Copy)]
pub struct Deferred {
    overflow: fn(),
    caller: &'static Location<'static>,
}

impl Deferred {
    #[inline(always)]
    #[track_caller]
    pub(crate) fn new() -> Self {
        // Generic, so that it is compiled with the caller even when it is not inlined.
        #[inline]
        fn overflow<const IN_CALLER: bool>() {
            in_addition();
        }
        Self {
            overflow: overflow::<true>,
            caller: Location::caller(),
        }
    }

    pub(crate) fn raise(self) {
        if let Err(mut caught) = panics::catch(self.overflow) {
            caught.place = Some(Place::from(self.caller));
            caught.resume();
        }
    }
}
