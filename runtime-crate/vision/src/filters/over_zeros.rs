//! The Gaussian blur with zeros beyond the edge, which the feature detectors are defined by.

use ndarray::Array2;
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::{Element, Lazy, Number, Result, Source};
use vsc_imaging::lazy::gaussian;
use vsc_imaging::plane::Plane;
use vsc_system::alloc;
use vsc_system::simd::multiversion;

/// As `gaussian`, with zeros beyond the edge.
///
/// # Panics
/// Unless `sigma` is from 0 to a million.
#[track_caller]
pub fn gaussian_over_zeros(source: impl Source<Elem: Number>, sigma: f64) -> Array2<f64> {
    lazy_gaussian_over_zeros(source, sigma).eval()
}

/// `gaussian_over_zeros`, computed as it is read.
///
/// # Panics
/// Unless `sigma` is from 0 to a million.
#[track_caller]
pub fn lazy_gaussian_over_zeros<'a>(
    source: impl Source<Elem: Number> + 'a,
    sigma: f64,
) -> Lazy<'a, f64> {
    blurred_over_zeros(Plane::of(source), sigma, false)
}

/// With `inside_only`, the weights that fall inside are scaled to add up to one.
#[track_caller]
pub fn blurred_over_zeros(plane: Plane<'_>, sigma: f64, inside_only: bool) -> Lazy<'_, f64> {
    let size = plane.size();
    // A repeated edge of zeros is zeros all the way.
    let blurred = match plane {
        Plane::Bytes(source) => gaussian(framed(source), sigma),
        Plane::Doubles(source) => gaussian(framed(source), sigma),
    };
    let gains = |len: usize| {
        let mut ones = vec![1.0; len + 2];
        (ones[0], ones[len + 1]) = (0.0, 0.0);
        let shares = gaussian(
            alloc::matrix(1, len + 2, ones),
            if inside_only { sigma } else { 0.0 },
        );
        shares.reader().row(0)[1..=len]
            .iter()
            .map(|share| 1.0 / share)
            .collect()
    };
    let effort = blurred.effort().then(1, 0);
    Lazy::new(
        size,
        effort,
        Unframed {
            blurred,
            row_gains: gains(size.0),
            col_gains: gains(size.1),
        },
    )
}

/// `source` with one row or column of zeros on each side.
fn framed<T: Element>(source: Lazy<'_, T>) -> Lazy<'_, T> {
    let (rows, cols) = source.size();
    Lazy::new((rows + 2, cols + 2), source.effort(), Framed(source))
}

struct Framed<'a, T>(Lazy<'a, T>);

impl<T: Element> Recipe<T> for Framed<'_, T> {
    fn start(&self) -> RowFiller<'_, T> {
        let (mut reader, (rows, cols)) = (self.0.reader(), self.0.size());
        Box::new(move |r, out| {
            if r == 0 || r > rows {
                return out.fill(T::default());
            }
            (out[0], out[cols + 1]) = (T::default(), T::default());
            reader.read_into(r - 1, &mut out[1..cols + 1]);
        })
    }

    fn wait(&self) -> Result<()> {
        self.0.wait()
    }
}

struct Unframed<'a> {
    blurred: Lazy<'a, f64>,
    row_gains: Vec<f64>,
    col_gains: Vec<f64>,
}

impl Recipe<f64> for Unframed<'_> {
    fn start(&self) -> RowFiller<'_, f64> {
        let mut reader = self.blurred.reader();
        Box::new(move |r, out| {
            amplify(
                &reader.row(r + 1)[1..],
                self.row_gains[r],
                &self.col_gains,
                out,
            )
        })
    }

    fn wait(&self) -> Result<()> {
        self.blurred.wait()
    }
}

multiversion! {
    fn amplify(row: &[f64], row_gain: f64, col_gains: &[f64], out: &mut [f64]) {
        for ((out, value), col_gain) in out.iter_mut().zip(row).zip(col_gains) {
            *out = value * (row_gain * col_gain);
        }
    }
}
