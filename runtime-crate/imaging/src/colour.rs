//! Conversions among colour spaces, and saturation.

use super::any_image::{AnyImage, evaluated};
use super::lab::{self, LAB};
use super::plane::Plane;
use super::spaces::{self, GRAY, HSV, PRIMARIES, luma};
use crate::Image;
use crate::picture::RGB;
use ndarray::Array2;
use vsc_core::lazy::map;
use vsc_core::{Lazy, Number, Source};

/// The brightness of each pixel by Rec. 601: 0.299 red + 0.587 green + 0.114 blue.
///
/// ```
/// use vsc_runtime::{Image, array, grayscale, hsv, rgb, saturation, select_channels};
/// let green = Image::rgb(array![[0.0]], array![[200.0]], array![[0.0]]);
/// assert_eq!(grayscale(&green), array![[117.4]]);
/// assert_eq!(saturation(&green, 0.0).channel("red"), array![[117.4]]);
/// assert_eq!(select_channels(&green, &["hue"]).only_channel(), array![[85.0]]);
/// assert_eq!(rgb(&hsv(&green)), green);
/// ```
///
/// # Panics
/// Unless the image is RGB, HSV or Lab, or has one channel.
#[track_caller]
pub fn grayscale(image: &Image<impl Source<Elem: Number>>) -> Array2<f64> {
    grey(image).eval()
}

/// `grayscale`, computed as it is read.
///
/// # Panics
/// Unless the image is RGB, HSV or Lab, or has one channel.
#[track_caller]
pub fn lazy_grayscale(image: &Image<impl Source<Elem: Number>>) -> Lazy<'_, f64> {
    grey(image)
}

/// An RGB image whose pixels are `factor` times as far from their [`grayscale`].
///
/// # Panics
/// If `factor` is not finite, or as [`rgb`] does.
#[track_caller]
pub fn saturation(image: &Image<impl Source<Elem: Number>>, factor: f64) -> Image {
    evaluated(saturated(image, factor))
}

/// `saturation`, computed as it is read.
///
/// # Panics
/// If `factor` is not finite, or as [`rgb`](crate::rgb) does.
#[track_caller]
pub fn lazy_saturation(
    image: &Image<impl Source<Elem: Number>>,
    factor: f64,
) -> Image<Lazy<'_, f64>> {
    saturated(image, factor)
}

/// The image as `hue`, `saturation` and `value`, each from 0 to 255.
///
/// # Panics
/// Unless the image is RGB, HSV, Lab or `gray`.
#[track_caller]
pub fn hsv(image: &Image<impl Source<Elem: Number>>) -> Image {
    select_channels(image, &HSV)
}

/// The image as `red`, `green` and `blue`.
///
/// # Panics
/// Unless the image is RGB, HSV, Lab or `gray`.
#[track_caller]
pub fn rgb(image: &Image<impl Source<Elem: Number>>) -> Image {
    select_channels(image, &RGB)
}

/// An image of the named channels, which are converted if need be among `red`, `green` and `blue`,
/// `hue`, `saturation` and `value`, and `gray`. Alpha is kept.
///
/// # Panics
/// If `names` is empty or a channel cannot be had. The message lists those that there are.
#[track_caller]
pub fn select_channels(image: &Image<impl Source<Elem: Number>>, names: &[&str]) -> Image {
    evaluated(selected(image, names))
}

#[track_caller]
pub fn selected<'a>(image: &'a dyn AnyImage, names: &[&str]) -> Image<Lazy<'a, f64>> {
    assert!(!names.is_empty(), "an image needs at least one channel");
    let mut planes = Vec::new();
    for name in names {
        planes.push(channel(image, name));
    }
    image.with_channels(names, planes)
}

#[track_caller]
pub fn grey(image: &dyn AnyImage) -> Lazy<'_, f64> {
    if image.names().len() == 1 {
        image.plane(0).doubles()
    } else {
        channel(image, GRAY)
    }
}

#[track_caller]
fn channel<'a>(image: &'a dyn AnyImage, name: &str) -> Lazy<'a, f64> {
    if let Some(plane) = image.named(name) {
        return plane.doubles();
    }
    let planes = primaries(image, name);
    match (name, planes) {
        ("red", [plane, _, _]) | ("green", [_, plane, _]) | ("blue", [_, _, plane]) => {
            plane.doubles()
        }
        ("hue", planes) => combine(planes, spaces::hue),
        ("saturation", planes) => combine(planes, spaces::saturation),
        ("value", planes) => combine(planes, spaces::value),
        (GRAY, planes) => combine(planes, luma),
        _ => missing(image, name),
    }
}

/// Red, green and blue, for the sake of the channel `wanted`.
#[track_caller]
pub fn primaries<'a>(image: &'a dyn AnyImage, wanted: &str) -> [Plane<'a>; 3] {
    let from_hsv = || {
        let [red, green, blue] = PRIMARIES.map(|sixths| {
            let planes = image.all_named(HSV)?;
            Some(Plane::Doubles(combine(planes, move |h, s, v| {
                spaces::primary(sixths, h, s, v)
            })))
        });
        Some([red?, green?, blue?])
    };
    let from_lab = || {
        let [red, green, blue] = [0, 1, 2].map(|which| {
            let [l, a, b] = image.all_named(LAB)?.map(Plane::doubles);
            Some(Plane::Doubles(map(
                (l, a, b),
                #[inline(always)]
                move |(l, a, b)| lab::primary(which, l, a, b),
            )))
        });
        Some([red?, green?, blue?])
    };
    match image
        .all_named(RGB)
        .or_else(from_hsv)
        .or_else(from_lab)
        .or_else(|| image.all_named([GRAY; 3]))
    {
        Some(planes) => planes,
        None => missing(image, wanted),
    }
}

#[track_caller]
fn missing(image: &dyn AnyImage, name: &str) -> ! {
    let known = image.names().join(", ");
    panic!(
        "the image has no channel `{name}`, and none to convert it from; its channels are {known}"
    )
}

fn combine<'a>(
    planes: [Plane<'a>; 3],
    pixel: impl Fn(f64, f64, f64) -> f64 + Sync + 'a,
) -> Lazy<'a, f64> {
    match planes {
        [Plane::Bytes(a), Plane::Bytes(b), Plane::Bytes(c)] => map(
            (a, b, c),
            #[inline(always)]
            move |(a, b, c)| pixel(a.into(), b.into(), c.into()),
        ),
        [a, b, c] => map(
            (a.doubles(), b.doubles(), c.doubles()),
            #[inline(always)]
            move |(a, b, c)| pixel(a, b, c),
        ),
    }
}

#[track_caller]
fn saturated(image: &dyn AnyImage, factor: f64) -> Image<Lazy<'_, f64>> {
    assert!(
        factor.is_finite(),
        "saturation: factor must be finite, but is {factor:?}"
    );
    if factor == 1.0 {
        return selected(image, &RGB);
    }
    let mut planes = Vec::new();
    for name in RGB {
        let (is_red, is_green) = (name == RGB[0], name == RGB[1]);
        planes.push(combine(primaries(image, name), move |red, green, blue| {
            let own = if is_red {
                red
            } else if is_green {
                green
            } else {
                blue
            };
            let grey = luma(red, green, blue);
            grey + factor * (own - grey)
        }));
    }
    image.with_channels(&RGB, planes)
}
