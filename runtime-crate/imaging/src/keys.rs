//! The forms that filters which only compare numbers work on: bytes, or else ordered keys.

use ndarray::Array2;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use vsc_core::{Lazy, Number, Source};
use vsc_system::parallel;
use vsc_system::simd::multiversion;

/// A number that maps to an `i64` of the same order.
pub trait Keyed: Number + From<u8> {
    fn key(self) -> i64;
    fn from_key(key: i64) -> Self;
}

impl Keyed for f64 {
    #[inline(always)]
    fn key(self) -> i64 {
        // The sign of a NaN depends on the processor that made it.
        flip_if_negative(if self.is_nan() { f64::NAN.abs() } else { self }.to_bits() as i64)
    }

    #[inline(always)]
    fn from_key(key: i64) -> f64 {
        f64::from_bits(flip_if_negative(key) as u64)
    }
}

#[inline(always)]
fn flip_if_negative(bits: i64) -> i64 {
    bits ^ (bits >> 63 & i64::MAX)
}

macro_rules! keyed_integers {
    ($($t:ty)*) => {$(
        impl Keyed for $t {
            #[inline(always)]
            fn key(self) -> i64 {
                self.into()
            }

            #[inline(always)]
            fn from_key(key: i64) -> $t {
                key as $t
            }
        }
    )*};
}
keyed_integers!(i16 i32 i64);

/// `source` as bytes, if it holds only whole numbers from 0 to 255. Gives up at the first other.
#[track_caller]
pub fn as_bytes<T: Keyed>(source: &Lazy<'_, T>) -> Option<Array2<u8>> {
    let fits = AtomicBool::new(true);
    let bytes = parallel::build(source.size(), source.effort(), &|bands| {
        let mut reader = source.reader();
        for (rows, band) in bands {
            for (r, out) in rows.zip(band.chunks_exact_mut(source.size().1)) {
                if !(fits.load(Relaxed) && narrow(reader.row(r), out)) {
                    return fits.store(false, Relaxed);
                }
            }
        }
    });
    fits.into_inner().then_some(bytes)
}

multiversion! {
    fn narrow[T: Keyed](row: &[T], out: &mut [u8]) -> bool {
        let mut exact = true;
        for (out, &value) in out.iter_mut().zip(row) {
            *out = value.to_pixel();
            exact &= T::from(*out).key() == value.key();
        }
        exact
    }
}
