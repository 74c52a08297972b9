//! The mean of a square round each element.

use super::sums::window_sums;
use crate::sources::not_negative;
use ndarray::Array2;
use vsc_core::rows::convert::{converted, widen};
use vsc_core::{Lazy, Number, Source};

/// The mean of the square that reaches `radius` elements from each, with the edge repeated.
///
/// ```
/// use vsc_runtime::{array, box_blur};
/// assert_eq!(box_blur(&array![[0, 3, 9]], 1), array![[1.0, 4.0, 7.0]]);
/// ```
///
/// # Panics
/// If `radius` is negative.
#[track_caller]
pub fn box_blur(source: impl Source<Elem: Number>, radius: i32) -> Array2<f64> {
    lazy_box_blur(source, radius).eval()
}

/// `box_blur`, computed as it is read.
///
/// # Panics
/// If `radius` is negative.
#[track_caller]
pub fn lazy_box_blur<'a>(source: impl Source<Elem: Number> + 'a, radius: i32) -> Lazy<'a, f64> {
    means(widen(source), not_negative("boxBlur", "radius", radius))
}

fn means(source: Lazy<'_, f64>, radius: usize) -> Lazy<'_, f64> {
    let side = 2 * radius + 1;
    let area = side as f64 * side as f64;
    converted(window_sums(source, (side, side), radius), move |sum| {
        sum / area
    })
}
