//! Run-time choice of vector instructions.
//!
//! Kernels are plain loops that the compiler vectorises once for each [`Level`]. Rust never fuses
//! or reorders floating-point operations, so every level gives the same bits.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// The chosen [`Level`], or 0 before the first kernel.
static LEVEL: AtomicU8 = AtomicU8::new(0);

/// The widest vector instructions in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Baseline = 1,
    Avx2 = 2,
    Avx512 = 3,
}

/// What this processor supports, lowered by `VSC_SIMD=baseline` or `VSC_SIMD=avx2`.
#[inline]
pub fn level() -> Level {
    // Kernels ask once per row, so this is one load rather than a `LazyLock`.
    match LEVEL.load(Relaxed) {
        3 => Level::Avx512,
        2 => Level::Avx2,
        _ => choose_level(),
    }
}

#[cold]
fn choose_level() -> Level {
    if LEVEL.load(Relaxed) == Level::Baseline as u8 {
        return Level::Baseline;
    }
    let level = detect().min(match std::env::var("VSC_SIMD").as_deref() {
        Ok("baseline") => Level::Baseline,
        Ok("avx2") => Level::Avx2,
        _ => Level::Avx512,
    });
    LEVEL.store(level as u8, Relaxed);
    level
}

fn detect() -> Level {
    #[cfg(target_arch = "x86_64")]
    {
        macro_rules! has {
            ($($feature:tt)*) => { $(is_x86_feature_detected!($feature))&&* };
        }
        if has!("avx2" "fma" "bmi1" "bmi2" "lzcnt" "popcnt") {
            let wide = has!("avx512f" "avx512bw" "avx512dq" "avx512vl");
            return if wide { Level::Avx512 } else { Level::Avx2 };
        }
    }
    Level::Baseline
}

/// Defines a function whose body is compiled for each [`Level`] and chosen when it is called.
///
/// Generic parameters go in square brackets. Only what is inlined into the body gains from it.
/// Slices passed as parameters are known not to overlap, which closures' captures are not.
#[macro_export]
macro_rules! multiversion {
    (
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident $([$($generics:tt)*])? ($($arg:ident: $t:ty),* $(,)?)
        $(-> $result:ty)? $body:block
    ) => {
        $(#[$attribute])*
        $visibility fn $name $(<$($generics)*>)? ($($arg: $t),*) $(-> $result)? {
            // Cold code is compiled for size, which is quicker; few x86-64 processors lack AVX2.
            #[cfg_attr(target_arch = "x86_64", cold)]
            #[inline(never)]
            fn baseline $(<$($generics)*>)? ($($arg: $t),*) $(-> $result)? $body

            #[cfg(target_arch = "x86_64")]
            {
                use $crate::simd::{Level, level};

                #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
                fn avx2 $(<$($generics)*>)? ($($arg: $t),*) $(-> $result)? $body

                #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
                #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl")]
                fn avx512 $(<$($generics)*>)? ($($arg: $t),*) $(-> $result)? $body

                match level() {
                    // SAFETY: `level` found every feature that the function enables.
                    Level::Avx512 => return unsafe { avx512($($arg),*) },
                    // SAFETY: as above.
                    Level::Avx2 => return unsafe { avx2($($arg),*) },
                    Level::Baseline => {}
                }
            }
            baseline($($arg),*)
        }
    };
}
pub use multiversion;

multiversion! {
    /// Runs a closure, which must be marked `#[inline(always)]`, at the best [`Level`].
    pub fn vectorised[R](body: impl FnOnce() -> R) -> R {
        body()
    }
}
