//! The Gaussian blur, as a pass down the columns and a pass along the rows.
//!
//! A pass adds weighted differences from the centre to the centre. Unlike a plain weighted sum, that
//! leaves a flat area exactly as it was, however the weights were rounded.

#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(not(target_arch = "x86_64"))]
mod avx512 {
    pub(super) fn down(_: &[&[u8]], _: &[f64], _: &mut [f64]) -> usize {
        0
    }

    pub(super) fn across(_: &[f64], _: &[f64], _: &mut [f64]) -> usize {
        0
    }
}
mod portable;

use super::plane::Plane;
use ndarray::Array2;
use portable::{Tap, pass};
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::rows::ring::{Reach, Ring};
use vsc_core::{Border, Lazy, Number, Result, Source};
use vsc_system::alloc::Scratch;

const SIGMAS_IN_RADIUS: f64 = 4.0;
const LARGEST_SIGMA: f64 = 1e6;

/// Blurs with a Gaussian of standard deviation `sigma`, cut off at four times that. The edge is
/// repeated beyond the matrix, and a constant matrix stays exactly constant.
///
/// ```
/// use vsc_runtime::{Array2, array, gaussian, median, sobel};
/// let white = Array2::from_elem((3, 4), 255.0);
/// assert_eq!(gaussian(&white, 1.5), white);
/// assert_eq!(median(&array![[1, 1, 99, 1, 1]], 1), array![[1, 1, 1, 1, 1]]);
/// assert_eq!(sobel(&array![[0, 0, 1, 1]]), array![[0.0, 4.0, 4.0, 0.0]]);
/// ```
///
/// # Panics
/// Unless `sigma` is from 0 to a million.
#[track_caller]
pub fn gaussian(source: impl Source<Elem: Number>, sigma: f64) -> Array2<f64> {
    lazy_gaussian(source, sigma).eval()
}

/// `gaussian`, computed as it is read.
///
/// # Panics
/// Unless `sigma` is from 0 to a million.
#[track_caller]
pub fn lazy_gaussian<'a>(source: impl Source<Elem: Number> + 'a, sigma: f64) -> Lazy<'a, f64> {
    blur(Plane::of(source), sigma)
}

#[track_caller]
fn blur(plane: Plane<'_>, sigma: f64) -> Lazy<'_, f64> {
    assert!(
        (0.0..=LARGEST_SIGMA).contains(&sigma),
        "gaussian: sigma must be from 0 to {LARGEST_SIGMA}, but is {sigma:?}"
    );
    let weights = side_weights(sigma);
    match plane {
        _ if weights.is_empty() => plane.doubles(),
        Plane::Bytes(source) => Blur::lazy(source, &weights, avx512::down),
        Plane::Doubles(source) => Blur::lazy(source, &weights, |_, _, _| 0),
    }
}

/// The weights at distances from 1 up.
fn side_weights(sigma: f64) -> Vec<f64> {
    let radius = (SIGMAS_IN_RADIUS * sigma + 0.5) as usize;
    let bell: Vec<f64> = (1..=radius)
        .map(|distance| (-0.5 * (distance as f64 / sigma).powi(2)).exp())
        .collect();
    let total = 1.0 + 2.0 * bell.iter().rev().sum::<f64>();
    bell.iter().map(|height| height / total).collect()
}

/// Merges the weights at distances from `len` up, which all meet the repeated edge.
fn folded(weights: &[f64], len: usize) -> Vec<f64> {
    let (near, far) = weights.split_at((weights.len() - 1).min(len.saturating_sub(1)));
    near.iter()
        .copied()
        .chain([far.iter().rev().sum()])
        .collect()
}

/// Does the start of a pass faster than the portable code, and gives the number of elements done.
type FastPass<T> = fn(&[&[T]], &[f64], &mut [f64]) -> usize;

struct Blur<'a, T> {
    fast_down: FastPass<T>,
    source: Lazy<'a, T>,
    down: Vec<f64>,
    across: Vec<f64>,
}

impl<'a, T: Tap> Blur<'a, T> {
    fn lazy(source: Lazy<'a, T>, weights: &[f64], fast_down: FastPass<T>) -> Lazy<'a, f64> {
        let size = source.size();
        let (down, across) = (folded(weights, size.0), folded(weights, size.1));
        let effort = source
            .effort()
            .then(2 * (down.len() + across.len()), 2 * down.len());
        Lazy::new(
            size,
            effort,
            Self {
                fast_down,
                source,
                down,
                across,
            },
        )
    }
}

impl<T: Tap> Recipe<f64> for Blur<'_, T> {
    fn start(&self) -> RowFiller<'_, f64> {
        let (cols, radius) = (self.source.size().1, self.across.len());
        let reach = Reach::symmetric(self.down.len(), 0);
        let mut ring = Ring::new(&self.source, Border::Clamp, reach);
        let margin = radius.next_multiple_of(Scratch::<f64>::LINE);
        let mut padded = Scratch::new(margin + cols + margin);
        Box::new(move |r, out| {
            ring.seek(r);
            let rows: Vec<&[T]> = (0..reach.height()).map(|k| ring.row(k)).collect();
            let blurred = &mut padded[margin..][..cols];
            let done = (self.fast_down)(&rows, &self.down, blurred);
            pass(&rows, &self.down, done, blurred);
            let (first, last) = (blurred[0], blurred[cols - 1]);
            padded[..margin].fill(first);
            padded[margin + cols..].fill(last);

            let done = avx512::across(&padded, &self.across, out);
            let shifts: Vec<&[f64]> = padded[margin - radius..][..cols + 2 * radius]
                .windows(cols)
                .collect();
            pass(&shifts, &self.across, done, out);
        })
    }

    fn wait(&self) -> Result<()> {
        self.source.wait()
    }
}
