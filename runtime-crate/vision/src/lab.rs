//! The conversion to CIE L*a*b*. The way back is in the layer below, which needs it to save.

use crate::sources::narrowed;
use vsc_core::lazy::map;
use vsc_core::rows::convert::{converted, widen};
use vsc_core::{Lazy, Number, Source};
use vsc_imaging::Image;
use vsc_imaging::any_image::{AnyImage, evaluated};
use vsc_imaging::colour::{primaries, selected};
use vsc_imaging::lab::{LAB, linear, response};
use vsc_imaging::plane::Plane;

/// An sRGB image as the channels `l`, from 0 to 100, `a` and `b`, under the white D65.
///
/// ```
/// use vsc_runtime::{Image, array, lab, rgb};
/// let red = Image::rgb(array![[255.0]], array![[0.0]], array![[0.0]]);
/// assert_eq!(lab(&red).channel("l").mapv(f64::round), array![[53.0]]);
/// assert_eq!(rgb(&lab(&red)), red);
/// ```
///
/// # Panics
/// Unless the image is RGB, HSV, Lab or `gray`.
#[track_caller]
pub fn lab(image: &Image<impl Source<Elem: Number>>) -> Image {
    converted_to_lab(image)
}

#[track_caller]
fn converted_to_lab(image: &dyn AnyImage) -> Image {
    if image.all_named(LAB).is_some() {
        return evaluated(selected(image, &LAB));
    }
    let [red, green, blue] = primaries(image, LAB[0]).map(light);
    let along = |axis: usize| {
        map(
            (&red, &green, &blue),
            #[inline(always)]
            move |(red, green, blue)| response(axis, [red, green, blue]),
        )
    };
    let opposed = |from: usize, gain: f64| {
        map((along(from), along(from + 1)), move |(from, to)| {
            gain * (from - to)
        })
    };
    let lightness = converted(along(1), |y| 116.0 * y - 16.0);
    evaluated(image.with_channels(&LAB, vec![lightness, opposed(0, 500.0), opposed(1, 200.0)]))
}

/// The linear light of a channel. A power is slow, so it is looked up or stored.
fn light(plane: Plane<'_>) -> Lazy<'_, f64> {
    match narrowed(plane) {
        Plane::Bytes(source) => {
            let table: [f64; 256] = std::array::from_fn(|level| linear(level as f64));
            converted(source, move |level| table[usize::from(level)])
        }
        Plane::Doubles(source) => widen(converted(source, linear).eval()),
    }
}
