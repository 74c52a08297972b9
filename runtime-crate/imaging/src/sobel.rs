//! The magnitude of the Sobel gradient.

use ndarray::Array2;
use vsc_core::rows::convert::widen;
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::rows::ring::{Reach, Ring};
use vsc_core::{Border, Lazy, Number, Result, Source};
use vsc_system::simd::multiversion;

/// The length of the gradient by the two unscaled 3x3 Sobel kernels, with the edge repeated.
///
/// # Panics
/// If the result does not fit in memory.
#[track_caller]
pub fn sobel(source: impl Source<Elem: Number>) -> Array2<f64> {
    lazy_sobel(source).eval()
}

/// `sobel`, computed as it is read.
pub fn lazy_sobel<'a>(source: impl Source<Elem: Number> + 'a) -> Lazy<'a, f64> {
    gradient(widen(source))
}

fn gradient(source: Lazy<'_, f64>) -> Lazy<'_, f64> {
    Lazy::new(source.size(), source.effort().then(16, 2), Sobel(source))
}

struct Sobel<'a>(Lazy<'a, f64>);

impl Recipe<f64> for Sobel<'_> {
    fn start(&self) -> RowFiller<'_, f64> {
        let mut ring = Ring::new(&self.0, Border::Clamp, Reach::symmetric(1, 1));
        Box::new(move |r, out| {
            ring.seek(r);
            magnitudes(ring.row(0), ring.row(1), ring.row(2), out);
        })
    }

    fn wait(&self) -> Result<()> {
        self.0.wait()
    }
}

/// The gradient across and down at column `c`, from rows that start one column early.
#[inline(always)]
pub fn gradient_at([above, middle, below]: [&[f64]; 3], c: usize) -> [f64; 2] {
    let across = |row: &[f64]| row[c + 2] - row[c];
    let down = |c: usize| below[c] - above[c];
    [
        across(middle).mul_add(2.0, across(above) + across(below)),
        down(c + 1).mul_add(2.0, down(c) + down(c + 2)),
    ]
}

multiversion! {
    fn magnitudes(above: &[f64], middle: &[f64], below: &[f64], out: &mut [f64]) {
        let padded = out.len() + 2;
        let (above, middle, below) = (&above[..padded], &middle[..padded], &below[..padded]);
        for (c, out) in out.iter_mut().enumerate() {
            let [x, y] = gradient_at([above, middle, below], c);
            *out = (x * x + y * y).sqrt();
        }
    }
}
