//! Correlation and convolution with a kernel that is known only at run time.

mod fourier;
mod large;
mod separable;
mod sums;
mod tiles;

use crate::overflow::{self, Deferred};
use crate::rows::compiled::compile_for;
use crate::rows::convert::convert_row;
use crate::rows::recipe::{MakeLazy, Recipe, RowFiller};
use crate::rows::ring::{Reach, Ring};
use crate::{Border, Lazy, Result, Source, Wide};
pub use large::MOST_DIRECT;
use large::Method;
use ndarray::{Array2, ArrayRef2};
use smallvec::SmallVec;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use sums::{Arithmetic, weighted_sum};

/// At each element, the sum of `kernel`'s weights times the elements under them, with the kernel's
/// element `(rows / 2, cols / 2)` on top. Weights are applied in row-major order, zeros skipped.
///
/// A kernel of over 256 weights may go a quicker way, by two passes or by Fourier transforms. That
/// rounds differently, but is still exact on whole numbers, and spreads no NaN or infinity further.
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
    large: Option<Box<dyn Method>>,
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
    let size = source.size();
    let large = (kernel.len() > MOST_DIRECT && size.0 > 0 && size.1 > 0).then(|| {
        let mut all = vec![0.0; kernel.len()];
        for &(r, c, weight) in &weights {
            all[r * cols + c] = weight.to_f64();
        }
        large::method(
            large::Kernel {
                rows,
                cols,
                weights: all,
            },
            size,
        )
    });
    let large = large.flatten();
    let effort = match &large {
        Some(method) => source.effort().then(MOST_DIRECT / 4, method.halo()),
        None => source.effort().then(weights.len(), reach.height() - 1),
    };
    Lazy::new(
        source.size(),
        effort,
        Correlation {
            source,
            border,
            reach,
            weights,
            large,
            on_overflow,
        },
    )
}

impl<T: Arithmetic> Recipe<T> for Correlation<'_, T> {
    fn start(&self) -> RowFiller<'_, T> {
        match &self.large {
            Some(method) => self.in_doubles(&**method),
            None => self.weight_by_weight(),
        }
    }

    fn wait(&self) -> Result<()> {
        self.source.wait()
    }
}

impl<T: Arithmetic> Correlation<'_, T> {
    /// Integers go this way too, until one is so large that a sum might overflow or round.
    fn in_doubles<'s>(&'s self, method: &'s dyn Method) -> RowFiller<'s, T> {
        let (
            Reach {
                up, left, right, ..
            },
            (rows, cols),
        ) = (self.reach, self.source.size());
        let (mut fill, mut reader) = (method.start(), self.source.reader());
        let (safe, mut sums) = (T::safe_magnitude(&self.weights), vec![0.0; cols]);
        let mut instead = None;
        Box::new(move |r, out| {
            if instead.is_none() {
                let mut risky = false;
                let mut read = |row: usize, padded: &mut [f64]| {
                    let Some(row) = self.border.resolve(row as isize - up as isize, rows) else {
                        return padded.fill(0.0);
                    };
                    let row = reader.row(row);
                    risky |= safe.is_some_and(|limit| T::magnitude(row) > limit);
                    convert_row(row, &mut padded[left..], &T::to_f64);
                    self.border.pad(padded, left, right);
                };
                fill(r, &mut read, &mut sums);
                if !risky {
                    return convert_row(&sums, out, &T::from_f64);
                }
            }
            instead.get_or_insert_with(|| self.weight_by_weight())(r, out);
        })
    }

    fn weight_by_weight(&self) -> RowFiller<'_, T> {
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
}
