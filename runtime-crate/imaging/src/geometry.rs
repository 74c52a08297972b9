//! Rotating, resizing and flipping whole images, alpha included.

use super::any_image::{AnyImage, evaluated};
use super::flip::flip;
use super::plane::{Plane, shared};
use super::resize::{Method, resized_by, target_size};
use super::rotate::{Turn, rotated};
use crate::Image;
use crate::picture::Alpha;
use ndarray::Array2;
use std::sync::Arc;
use vsc_core::lazy::map;
use vsc_core::{Element, Lazy, Number, Source};

/// `rotate` for every channel and alpha. The corners are transparent if the image
/// has alpha, and black otherwise.
///
/// ```
/// use vsc_runtime::{Image, array, flip_image, resize_image, rotate_image};
/// let mut image = Image::named([("gray", array![[200.0, 0.0]])]);
/// image.alpha_mut()[[0, 1]] = 0.0;
/// assert_eq!(rotate_image(&image, 180.0, false), flip_image(&image, "horizontal"));
/// // The black pixel is transparent, so it does not darken its neighbour.
/// assert_eq!(resize_image(&image, 1, 1).only_channel(), array![[200.0]]);
/// ```
///
/// # Panics
/// If `degrees` is not finite.
#[track_caller]
pub fn rotate_image(image: &Image<impl Source<Elem: Number>>, degrees: f64, expand: bool) -> Image {
    evaluated(lazy_rotate_image(image, degrees, expand))
}

/// `rotate_image`, computed as it is read.
///
/// # Panics
/// If `degrees` is not finite.
#[track_caller]
pub fn lazy_rotate_image(
    image: &Image<impl Source<Elem: Number>>,
    degrees: f64,
    expand: bool,
) -> Image<Lazy<'_, f64>> {
    rotated_image(image, Turn::new(image.size(), degrees, expand))
}

#[track_caller]
fn rotated_image(image: &dyn AnyImage, turn: Turn) -> Image<Lazy<'_, f64>> {
    moved(image, !turn.is_exact(), &|plane| rotated(plane, turn))
}

/// [`resize`](crate::resize) for every channel and alpha. Pixels count by their opacity.
///
/// # Panics
/// If the image is empty, or `rows` or `cols` is not positive.
#[track_caller]
pub fn resize_image(image: &Image<impl Source<Elem: Number>>, rows: i32, cols: i32) -> Image {
    resize_image_by(image, rows, cols, "bilinear")
}

/// [`resize_by`](crate::resize_by) for every channel and alpha. Pixels count by their opacity.
///
/// # Panics
/// If the image is empty, `rows` or `cols` is not positive, or there is no such method.
#[track_caller]
pub fn resize_image_by(
    image: &Image<impl Source<Elem: Number>>,
    rows: i32,
    cols: i32,
    method: &str,
) -> Image {
    let size = target_size(image.size(), rows, cols);
    evaluated(resized_image(image, size, Method::named(method)))
}

/// `resize_image`, computed as it is read.
///
/// # Panics
/// If the image is empty, or `rows` or `cols` is not positive.
#[track_caller]
pub fn lazy_resize_image(
    image: &Image<impl Source<Elem: Number>>,
    rows: i32,
    cols: i32,
) -> Image<Lazy<'_, f64>> {
    resized_image(
        image,
        target_size(image.size(), rows, cols),
        Method::Bilinear,
    )
}

#[track_caller]
fn resized_image(
    image: &dyn AnyImage,
    size: (usize, usize),
    method: Method,
) -> Image<Lazy<'_, f64>> {
    let mixes_pixels = size != image.plane(0).size() && method != Method::Nearest;
    moved(image, mixes_pixels, &|plane| {
        resized_by(plane, size, method)
    })
}

/// [`flip`] for every channel and alpha.
///
/// # Panics
/// Unless `direction` is `"horizontal"` or `"vertical"`.
#[track_caller]
pub fn flip_image<T: Element>(image: &Image<Array2<T>>, direction: &str) -> Image<Array2<T>> {
    let mut planes = Vec::new();
    for plane in &image.planes {
        planes.push(flip(plane, direction));
    }
    let mut flipped = image.with_planes(planes);
    flipped.alpha = image
        .alpha
        .as_ref()
        .map(|alpha| flip_alpha(alpha, direction));
    flipped
}

fn flip_alpha(alpha: &Alpha, direction: &str) -> Alpha {
    match alpha {
        Alpha::Bytes(alpha) => flip(alpha, direction).into(),
        Alpha::Doubles(alpha) => flip(alpha, direction).into(),
    }
}

/// What `apply` makes of every channel and of alpha.
#[track_caller]
pub fn moved<'a>(
    image: &'a dyn AnyImage,
    mixes_pixels: bool,
    apply: &dyn Fn(Plane<'a>) -> Lazy<'a, f64>,
) -> Image<Lazy<'a, f64>> {
    let alphas = match image.opacity() {
        Some(before @ Alpha::Bytes(bytes)) => {
            Some((before, Arc::new(apply(Plane::of(&**bytes)).eval())))
        }
        Some(before) => Some((
            before,
            Arc::new(apply(Plane::Doubles(before.doubles())).eval()),
        )),
        None => None,
    };
    let mut planes = Vec::new();
    for index in 0..image.names().len() {
        let plane = image.plane(index);
        planes.push(match &alphas {
            // Weighing by opacity keeps the colour of what cannot be seen out of what can.
            Some((before, after)) if mixes_pixels => {
                let weighed = map((plane.doubles(), before.doubles()), |(value, alpha)| {
                    value * alpha
                });
                let sums = apply(Plane::Doubles(weighed));
                map((sums, shared(after.clone())), |(sum, alpha)| {
                    if alpha == 0.0 { 0.0 } else { sum / alpha }
                })
            }
            _ => apply(plane),
        });
    }
    let mut result = image.with_same_names(planes);
    result.alpha = alphas.map(|(_, after)| Alpha::Doubles(after));
    result
}
