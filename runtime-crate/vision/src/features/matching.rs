//! Template matching by normalised correlation.

use crate::filters::sums::window_sums;
use ndarray::Array2;
use vsc_core::lazy::correlate;
use vsc_core::rows::convert::{converted, widen};
use vsc_core::rows::recipe::MakeLazy;
use vsc_core::{Border, Lazy, Number, Source};
use vsc_system::parallel;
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
    scores(&widen(source), &widen(patch).eval())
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
fn scores(source: &Lazy<'_, f64>, patch: &Array2<f64>) -> Array2<f64> {
    let ((rows, cols), (height, width)) = (source.size(), patch.dim());
    assert!(
        (1..=rows).contains(&height) && (1..=cols).contains(&width),
        "matchTemplate: the patch must have an element and fit in the matrix, but they are {height}x{width} and {rows}x{cols}"
    );
    // Less one of its elements, a flat patch is exactly zero and whole numbers are still whole.
    let weights = patch.mapv(|value| value - patch[[0, 0]]);
    let (count, sum) = (weights.len() as f64, weights.iter().sum());
    let patch = Patch {
        count,
        sum,
        spread: spread(count, sum, weights.iter().map(|v| v * v).sum()),
    };
    let products = correlate(source, &weights, Border::Zero);
    let sums = window_sums(Lazy::boxed(source), (height, width), 0);
    let squares = window_sums(
        converted(Lazy::boxed(source), |v| v * v),
        (height, width),
        0,
    );
    let size = sums.size();
    parallel::build(size, products.effort().beside(squares.effort()), &|bands| {
        let (mut products, mut sums, mut squares) =
            (products.reader(), sums.reader(), squares.reader());
        for (rows, band) in bands {
            for (r, out) in rows.zip(band.chunks_exact_mut(size.1)) {
                normalise(
                    &products.row(r + height / 2)[width / 2..],
                    sums.row(r),
                    squares.row(r),
                    patch,
                    out,
                );
            }
        }
    })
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
