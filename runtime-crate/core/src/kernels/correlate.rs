//! Correlation and convolution with a kernel that is known only at run time.

use crate::overflow::{self, Deferred};
use crate::rows::compiled::compile_for;
use crate::rows::recipe::{MakeLazy, Recipe, RowFiller};
use crate::rows::ring::{Reach, Ring};
use crate::{Border, Element, Lazy, Result, Source, Wide};
use ndarray::{Array2, ArrayRef2};
use smallvec::SmallVec;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use vsc_system::simd::multiversion;

/// Sums that are kept in registers while all the weights are applied.
const LANES: usize = 32;

/// At each element, the sum of `kernel`'s weights times the elements under them, with the kernel's
/// element `(rows / 2, cols / 2)` on top. Weights are applied in row-major order, zeros skipped.
///
/// ```
/// use vsc_runtime::{self as rt, Border, array};
/// let (m, kernel) = (array![[1, 2, 3]], array![[1, 0, 10]]);
/// assert_eq!(rt::correlate(&m, &kernel, Border::Zero), array![[20, 31, 2]]);
/// assert_eq!(rt::convolute(&m, &kernel, Border::Zero), array![[2, 13, 20]]);
/// ```
///
/// # Panics
/// If integers overflow and the calling crate checks for that.
#[inline]
#[track_caller]
pub fn correlate<T: Wide>(
    source: impl Source<Elem = T>,
    kernel: &ArrayRef2<T>,
    border: Border,
) -> Array2<T> {
    filter(&source, kernel, false, border)
}

/// [`correlate`] with the kernel flipped both ways: true convolution.
///
/// # Panics
/// If integers overflow and the calling crate checks for that.
#[inline]
#[track_caller]
pub fn convolute<T: Wide>(
    source: impl Source<Elem = T>,
    kernel: &ArrayRef2<T>,
    border: Border,
) -> Array2<T> {
    filter(&source, kernel, true, border)
}

/// [`correlate`](crate::correlate), with each row computed when it is read.
#[inline]
#[track_caller]
pub fn lazy_correlate<'a, T: Wide>(
    source: impl Source<Elem = T> + 'a,
    kernel: &ArrayRef2<T>,
    border: Border,
) -> Lazy<'a, T> {
    T::lazy_filter(Lazy::boxed(source), kernel, false, border, Deferred::new())
}

/// [`convolute`](crate::convolute), with each row computed when it is read.
#[inline]
#[track_caller]
pub fn lazy_convolute<'a, T: Wide>(
    source: impl Source<Elem = T> + 'a,
    kernel: &ArrayRef2<T>,
    border: Border,
) -> Lazy<'a, T> {
    T::lazy_filter(Lazy::boxed(source), kernel, true, border, Deferred::new())
}

#[inline(always)]
#[track_caller]
fn filter<T: Wide>(
    source: &dyn Source<Elem = T>,
    kernel: &ArrayRef2<T>,
    flip: bool,
    border: Border,
) -> Array2<T> {
    let (result, overflowed) = T::filter(source, kernel, flip, border);
    if overflowed {
        overflow::in_addition();
    }
    result
}

compile_for!([i32 i64 f64] Correlated {
    #[track_caller]
    fn filter(
        source: &dyn Source<Elem = Self>,
        kernel: &ArrayRef2<Self>,
        flip: bool,
        border: Border,
    ) -> (Array2<Self>, bool) {
        let overflowed = AtomicBool::new(false);
        let note = || overflowed.store(true, Relaxed);
        let result = correlation(Lazy::boxed(source), kernel, flip, border, Box::new(note)).eval();
        (result, overflowed.into_inner())
    }

    fn lazy_filter<'a>(
        source: Lazy<'a, Self>,
        kernel: &ArrayRef2<Self>,
        flip: bool,
        border: Border,
        overflow: Deferred,
    ) -> Lazy<'a, Self> {
        correlation(source, kernel, flip, border, Box::new(move || overflow.raise()))
    }
});

struct Correlation<'a, T> {
    source: Lazy<'a, T>,
    border: Border,
    reach: Reach,
    /// The row, column and value of each weight that is not zero.
    weights: Vec<(usize, usize, T)>,
    on_overflow: Box<dyn Fn() + Sync + 'a>,
}

fn correlation<'a, T: Arithmetic>(
    source: Lazy<'a, T>,
    kernel: &ArrayRef2<T>,
    flip: bool,
    border: Border,
    on_overflow: Box<dyn Fn() + Sync + 'a>,
) -> Lazy<'a, T> {
    let (rows, cols) = kernel.dim();
    let mut weights = Vec::with_capacity(kernel.len());
    for index in 0..kernel.len() {
        let (r, c) = (index / cols, index % cols);
        let weight = kernel[if flip {
            (rows - 1 - r, cols - 1 - c)
        } else {
            (r, c)
        }];
        if weight != T::default() {
            weights.push((r, c, weight));
        }
    }
    let reach = match kernel.is_empty() {
        true => Reach::default(),
        false => Reach {
            up: rows / 2,
            down: (rows - 1) / 2,
            left: cols / 2,
            right: (cols - 1) / 2,
        },
    };
    let effort = source.effort().then(weights.len(), reach.height() - 1);
    Lazy::new(
        source.size(),
        effort,
        Correlation {
            source,
            border,
            reach,
            weights,
            on_overflow,
        },
    )
}

impl<T: Arithmetic> Recipe<T> for Correlation<'_, T> {
    fn start(&self) -> RowFiller<'_, T> {
        let mut ring = Ring::new(&self.source, self.border, self.reach);
        // `None` once there is nothing more to learn about overflow.
        let mut safe = T::safe_magnitude(&self.weights);
        let (mut next_row, mut risky) = (None, false);
        Box::new(move |r, out| {
            ring.seek(r);
            let terms: SmallVec<[(&[T], T); 32]> = self
                .weights
                .iter()
                .map(|&(k, c, weight)| (&ring.row(k)[c..][..out.len()], weight))
                .collect();
            weighted_sum(&terms, out);
            let Some(limit) = safe else { return };
            // Moving down one row brings only one new row into view.
            let unseen = if next_row == Some(r) {
                self.reach.height() - 1
            } else {
                0
            };
            next_row = Some(r + 1);
            risky =
                risky || (unseen..self.reach.height()).any(|k| T::magnitude(ring.row(k)) > limit);
            if risky && (0..out.len()).any(|c| T::overflows(&terms, c)) {
                safe = None;
                (self.on_overflow)();
            }
        })
    }

    fn wait(&self) -> Result<()> {
        self.source.wait()
    }
}

multiversion! {
    fn weighted_sum[T: Arithmetic](terms: &[(&[T], T)], out: &mut [T]) {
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

trait Arithmetic: Element {
    /// `self + weight * value`, rounded twice or wrapped.
    fn plus_product(self, weight: Self, value: Self) -> Self;

    /// The largest magnitude of elements for which no sum can overflow, if any sum can.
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
    fn plus_product(self, weight: f64, value: f64) -> f64 {
        self + weight * value
    }
}

macro_rules! integer_arithmetic {
    ($($t:ty)*) => {$(
        impl Arithmetic for $t {
            #[inline(always)]
            fn plus_product(self, weight: $t, value: $t) -> $t {
                self.wrapping_add(weight.wrapping_mul(value))
            }

            fn safe_magnitude(weights: &[(usize, usize, $t)]) -> Option<u64> {
                let gain: u128 = weights.iter().map(|term| u128::from(term.2.unsigned_abs())).sum();
                (<$t>::MAX as u128).checked_div(gain).map(|limit| limit as u64)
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
