//! Weighted sums of rows, and when those of integers overflow.

use crate::Number;
use vsc_system::simd::multiversion;

/// Sums that are kept in registers while all the weights are applied.
const LANES: usize = 32;

multiversion! {
    pub fn weighted_sum[T: Arithmetic](terms: &[(&[T], T)], out: &mut [T]) {
        assert!(terms.iter().all(|(row, _)| row.len() >= out.len()));
        let Some(last) = out.len().checked_sub(LANES) else {
            for (c, out) in out.iter_mut().enumerate() {
                *out = terms.iter().fold(T::default(), |sum, &(row, weight)| sum.plus_product(weight, row[c]));
            }
            return;
        };
        // The last group overlaps the one before it rather than being short.
        for start in (0..out.len()).step_by(LANES).map(|start| start.min(last)) {
            let mut sums = [T::default(); LANES];
            for &(row, weight) in terms {
                // SAFETY: no row is shorter than `out`.
                let values = unsafe { row.get_unchecked(start..start + LANES) };
                for lane in 0..LANES {
                    sums[lane] = sums[lane].plus_product(weight, values[lane]);
                }
            }
            out[start..start + LANES].copy_from_slice(&sums);
        }
    }
}

pub trait Arithmetic: Number {
    /// A sum that this type can hold.
    fn from_f64(sum: f64) -> Self;

    /// `self + weight * value`, rounded twice or wrapped.
    fn plus_product(self, weight: Self, value: Self) -> Self;

    /// The largest magnitude of elements for which no sum can overflow or outgrow a double's digits,
    /// if any sum can.
    fn safe_magnitude(_weights: &[(usize, usize, Self)]) -> Option<u64> {
        None
    }

    /// The largest magnitude in `row`.
    fn magnitude(_row: &[Self]) -> u64 {
        0
    }

    fn overflows(_terms: &[(&[Self], Self)], _col: usize) -> bool {
        false
    }
}

impl Arithmetic for f64 {
    #[inline(always)]
    fn from_f64(sum: f64) -> f64 {
        sum
    }

    #[inline(always)]
    fn plus_product(self, weight: f64, value: f64) -> f64 {
        self + weight * value
    }
}

macro_rules! integer_arithmetic {
    ($($t:ty)*) => {$(
        impl Arithmetic for $t {
            #[inline(always)]
            fn from_f64(sum: f64) -> $t {
                sum as $t
            }

            #[inline(always)]
            fn plus_product(self, weight: $t, value: $t) -> $t {
                self.wrapping_add(weight.wrapping_mul(value))
            }

            fn safe_magnitude(weights: &[(usize, usize, $t)]) -> Option<u64> {
                let gain: u128 = weights.iter().map(|term| u128::from(term.2.unsigned_abs())).sum();
                (<$t>::MAX as u128).min(1 << 50).checked_div(gain).map(|limit| limit as u64)
            }

            fn magnitude(row: &[$t]) -> u64 {
                multiversion! {
                    fn largest(row: &[$t]) -> u64 {
                        row.iter().fold(0, |largest, value| value.unsigned_abs().max(largest)).into()
                    }
                }
                largest(row)
            }

            fn overflows(terms: &[(&[$t], $t)], col: usize) -> bool {
                let add = |sum: $t, &(row, weight): &(&[$t], $t)| sum.checked_add(weight.checked_mul(row[col])?);
                terms.iter().try_fold(0, add).is_none()
            }
        }
    )*};
}
integer_arithmetic!(i32 i64);
