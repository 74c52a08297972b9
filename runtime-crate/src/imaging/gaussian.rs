//! The Gaussian blur, as a pass down the columns and a pass along the rows.
//!
//! A pass adds weighted differences from the centre to the centre. Unlike a plain weighted sum, that
//! leaves a flat area exactly as it was, however the weights were rounded.

use super::plane::{Plane, block, block_starts};
use crate::rows::recipe::{Recipe, RowFiller};
use crate::rows::ring::{Reach, Ring};
use crate::system::alloc::Scratch;
use crate::system::simd::multiversion;
use crate::{Border, Lazy, Number, Result, Source};
use ndarray::Array2;

const SIGMAS_IN_RADIUS: f64 = 4.0;
const LARGEST_SIGMA: f64 = 1e6;
/// The columns whose sums are held in registers at once.
const BLOCK: usize = 32;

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

/// [`gaussian`](crate::gaussian), computed as it is read.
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
        Plane::Bytes(source) => Blur::lazy(source, &weights),
        Plane::Doubles(source) => Blur::lazy(source, &weights),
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

trait Tap: Number {
    /// `before + after - 2 * centre`
    fn excess(before: Self, centre: Self, after: Self) -> f64;
}

impl Tap for u8 {
    #[inline(always)]
    fn excess(before: u8, centre: u8, after: u8) -> f64 {
        f64::from(i32::from(before) + i32::from(after) - 2 * i32::from(centre))
    }
}

impl Tap for f64 {
    #[inline(always)]
    fn excess(before: f64, centre: f64, after: f64) -> f64 {
        (before + after) - (centre + centre)
    }
}

struct Blur<'a, T> {
    source: Lazy<'a, T>,
    down: Vec<f64>,
    across: Vec<f64>,
}

impl<'a, T: Tap> Blur<'a, T> {
    fn lazy(source: Lazy<'a, T>, weights: &[f64]) -> Lazy<'a, f64> {
        let size = source.size();
        let (down, across) = (folded(weights, size.0), folded(weights, size.1));
        let effort = source
            .effort()
            .then(2 * (down.len() + across.len()), 2 * down.len());
        Lazy::new(
            size,
            effort,
            Self {
                source,
                down,
                across,
            },
        )
    }
}

impl<T: Tap> Recipe<f64> for Blur<'_, T> {
    fn start(&self) -> RowFiller<'_, f64> {
        let (cols, margin) = (self.source.size().1, self.across.len());
        let reach = Reach::symmetric(self.down.len(), 0);
        let mut ring = Ring::new(&self.source, Border::Clamp, reach);
        let lead = margin.next_multiple_of(Scratch::<f64>::LINE) - margin;
        let mut scratch = Scratch::new(lead + margin + cols + margin);
        Box::new(move |r, out| {
            ring.seek(r);
            let padded = &mut scratch[lead..];
            let rows: Vec<&[T]> = (0..reach.height()).map(|k| ring.row(k)).collect();
            pass(&rows, &self.down, &mut padded[margin..][..cols]);
            Border::Clamp.pad(padded, margin, margin);
            let shifts: Vec<&[f64]> = padded.windows(cols).collect();
            pass(&shifts, &self.across, out);
        })
    }

    fn wait(&self) -> Result<()> {
        self.source.wait()
    }
}

multiversion! {
    /// Blends `lines`, of which the middle one is the centre.
    fn pass[T: Tap](lines: &[&[T]], weights: &[f64], out: &mut [f64]) {
        if out.len() < BLOCK {
            pass_in_blocks::<T, 1>(lines, weights, out);
        } else {
            pass_in_blocks::<T, BLOCK>(lines, weights, out);
        }
    }
}

#[inline(always)]
fn pass_in_blocks<T: Tap, const N: usize>(lines: &[&[T]], weights: &[f64], out: &mut [f64]) {
    let (befores, rest) = lines.split_at(weights.len());
    for start in block_starts::<N>(out.len()) {
        let centre = block::<T, N>(rest[0], start);
        let mut sums = [0.0; N];
        for ((&weight, before), after) in weights.iter().zip(befores.iter().rev()).zip(&rest[1..]) {
            let (before, after) = (block::<T, N>(before, start), block::<T, N>(after, start));
            for i in 0..N {
                sums[i] = weight.mul_add(T::excess(before[i], centre[i], after[i]), sums[i]);
            }
        }
        for i in 0..N {
            sums[i] += centre[i].to_f64();
        }
        out[start..start + N].copy_from_slice(&sums);
    }
}
