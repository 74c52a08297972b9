//! Template matching by normalised correlation.

use super::moments::Moments;
use ndarray::Array2;
use vsc_core::lazy::correlate;
use vsc_core::rows::convert::widen;
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::{Border, Lazy, Number, Result, Source};
use vsc_system::alloc::Scratch;
use vsc_system::simd::multiversion;

/// A variance below this share of the mean square is only rounding.
const FLAT: f64 = 1e-13;

/// How well `patch` matches with its top left corner at each place where it fits, from -1 to 1.
/// Brightness and contrast do not count. Where either side is flat, the score is 0.
///
/// ```
/// use vsc_runtime::{array, match_template};
/// assert_eq!(match_template(&array![[7, 7, 9, 1]], &array![[0, 5]]), array![[0.0, 1.0, -1.0]]);
/// ```
///
/// # Panics
/// If the patch is empty, or does not fit in the matrix.
#[track_caller]
pub fn match_template(
    source: impl Source<Elem: Number>,
    patch: impl Source<Elem: Number>,
) -> Array2<f64> {
    lazy_match_template(source, patch).eval()
}

/// `match_template`, computed as it is read. The source is read at once.
///
/// # Panics
/// If the patch is empty, or does not fit in the matrix.
#[track_caller]
pub fn lazy_match_template<'a>(
    source: impl Source<Elem: Number> + 'a,
    patch: impl Source<Elem: Number> + 'a,
) -> Lazy<'a, f64> {
    scores(widen(source), widen(patch))
}

#[derive(Clone, Copy)]
struct Patch {
    count: f64,
    sum: f64,
    /// The variance, times the square of the count.
    spread: f64,
}

#[inline(always)]
fn spread(count: f64, sum: f64, squares: f64) -> f64 {
    let spread = count * squares - sum * sum;
    if spread <= FLAT * count * squares {
        0.0
    } else {
        spread
    }
}

#[track_caller]
fn scores<'a>(source: Lazy<'a, f64>, patch: Lazy<'a, f64>) -> Lazy<'a, f64> {
    let ((rows, cols), (height, width)) = (source.size(), patch.size());
    assert!(
        (1..=rows).contains(&height) && (1..=cols).contains(&width),
        "matchTemplate: the patch must have an element and fit in the matrix, but they are {height}x{width} and {rows}x{cols}"
    );
    let inputs = [source, patch];
    let patch = inputs[1].eval();
    // Less one of its elements, a flat patch is exactly zero and whole numbers are still whole.
    let weights = patch.mapv(|value| value - patch[[0, 0]]);
    let (count, sum) = (weights.len() as f64, weights.iter().sum());
    let patch = Patch {
        count,
        sum,
        spread: spread(count, sum, weights.iter().map(|v| v * v).sum()),
    };
    let (moments, copy) = Moments::of(&inputs[0], (height, width));
    let products = correlate(copy, &weights, Border::Zero);
    let (size, effort) = (
        (rows - height + 1, cols - width + 1),
        products.effort().then(16, 0),
    );
    Lazy::new(
        size,
        effort,
        Scores {
            products,
            moments,
            patch,
            inputs,
        },
    )
}

struct Scores<'a> {
    products: Lazy<'a, f64>,
    moments: Moments,
    patch: Patch,
    /// The matrix and the patch as they were given.
    inputs: [Lazy<'a, f64>; 2],
}

impl Recipe<f64> for Scores<'_> {
    fn start(&self) -> RowFiller<'_, f64> {
        let (mut products, mut moments) = (self.products.reader(), self.moments.start());
        let (height, width) = self.inputs[1].size();
        let [mut sums, mut squares] =
            [(); 2].map(|()| Scratch::new(self.products.size().1 - width + 1));
        Box::new(move |r, out| {
            moments(r, &mut sums, &mut squares);
            normalise(
                &products.row(r + height / 2)[width / 2..],
                &sums,
                &squares,
                self.patch,
                out,
            );
        })
    }

    fn wait(&self) -> Result<()> {
        self.inputs.iter().try_for_each(Source::wait)
    }
}

multiversion! {
    fn normalise(products: &[f64], sums: &[f64], squares: &[f64], patch: Patch, out: &mut [f64]) {
        for (((out, &product), &sum), &squares) in out.iter_mut().zip(products).zip(sums).zip(squares) {
            let scale = (spread(patch.count, sum, squares) * patch.spread).sqrt();
            let score = (patch.count * product - sum * patch.sum) / scale;
            *out = if scale == 0.0 { 0.0 } else { score.clamp(-1.0, 1.0) };
        }
    }
}
