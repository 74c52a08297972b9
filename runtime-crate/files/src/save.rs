//! Saving matrices and images to files.

use std::io::Write;
use std::path::Path;

use super::encode;
use super::fault::Request;
use super::format::Format;
use vsc_core::{Number, Result, Source};
use vsc_imaging::Image;
use vsc_imaging::bytes::Picture;
use vsc_imaging::bytes::channels::{self, AnyImage, Plane, plane};
use vsc_system::output;

/// The JPEG quality of the functions that take none.
pub(super) const DEFAULT_QUALITY: i32 = 95;

/// Saves three matrices as a colour image, in the format that the extension names: `jpg`, `png`,
/// `bmp`, `ppm`, `pgm`, `pbm`, `pnm`, `tiff`, `webp` or `gif`.
///
/// Values are rounded and clamped by `pixel`. `quality` applies to JPEG. Lazy
/// matrices are computed band by band, and never held whole. The file is replaced in one step, so
/// a failure leaves the old one as it was. [`load`](crate::load) has an example.
///
/// # Errors
/// If the shapes differ, are empty or are too large for the format, if the extension is unknown,
/// if the file cannot be written, or if a lazily loaded file turns out to be damaged.
///
/// # Panics
/// If `quality` is not from 1 to 100.
#[track_caller]
pub fn save(
    red: impl Source<Elem: Number>,
    green: impl Source<Elem: Number>,
    blue: impl Source<Elem: Number>,
    path: impl AsRef<Path>,
    quality: i32,
) -> Result<()> {
    save_planes(
        vec![plane(&red), plane(&green), plane(&blue)],
        path.as_ref(),
        None,
        quality,
    )
}

/// As [`save`], for one matrix of greys.
///
/// # Errors
/// As for [`save`].
///
/// # Panics
/// If `quality` is not from 1 to 100.
#[track_caller]
pub fn save_grey(
    grey: impl Source<Elem: Number>,
    path: impl AsRef<Path>,
    quality: i32,
) -> Result<()> {
    save_planes(vec![plane(&grey)], path.as_ref(), None, quality)
}

/// As [`save`], for an image with its alpha and colour profile.
///
/// One channel is saved as grey, and hue, saturation and value are converted to RGB. In a format
/// that has no alpha, the image is laid over white.
///
/// # Errors
/// As for [`save`], or if the channels do not make a picture.
///
/// # Panics
/// If `quality` is not from 1 to 100.
#[track_caller]
pub fn save_image<P: Source<Elem: Number>>(
    image: &Image<P>,
    path: impl AsRef<Path>,
    quality: i32,
) -> Result<()> {
    save_any(AnyImage::new(image), path.as_ref(), None, quality)
}

/// As [`save_image`] at quality 95, in a `format` such as `"jpg"` whatever the path's extension.
///
/// # Errors
/// As for [`save_image`].
#[track_caller]
pub fn save_image_as<P: Source<Elem: Number>>(
    image: &Image<P>,
    path: impl AsRef<Path>,
    format: &str,
) -> Result<()> {
    save_any(
        AnyImage::new(image),
        path.as_ref(),
        Some(format),
        DEFAULT_QUALITY,
    )
}

/// Whether a save worked. If not, says why on standard error.
///
/// ```
/// use vsc_runtime::{self as rt, array};
/// assert!(!rt::succeeded(rt::save_grey(&array![[0]], "dot.unknown", 95)));
/// ```
pub fn succeeded(result: Result<()>) -> bool {
    if let Err(error) = &result {
        output::flush();
        // With standard error closed, the result still tells.
        let _ = writeln!(std::io::stderr(), "{error}");
    }
    result.is_ok()
}

/// As [`succeeded`], but gives 0 for success and -1 for failure.
pub fn status(result: Result<()>) -> i32 {
    if succeeded(result) { 0 } else { -1 }
}

#[track_caller]
pub(super) fn save_planes(
    planes: Vec<Plane<'_>>,
    path: &Path,
    format: Option<&str>,
    quality: i32,
) -> Result<()> {
    save_picture(channels::of_planes(planes), path, format, quality)
}

#[track_caller]
fn save_any(image: AnyImage<'_>, path: &Path, format: Option<&str>, quality: i32) -> Result<()> {
    save_picture(image.picture(), path, format, quality)
}

#[track_caller]
fn save_picture(
    picture: std::result::Result<Picture<'_>, String>,
    path: &Path,
    format: Option<&str>,
    quality: i32,
) -> Result<()> {
    assert!(
        (1..=100).contains(&quality),
        "quality must be from 1 to 100, but is {quality}"
    );
    let request = Request::new("save", path);
    let picture = picture.map_err(|cause| request.failed(cause.into()))?;
    let format = format.map_or_else(|| Format::of_path(path), Format::named);
    encode::save(&picture, request, format, quality as u8)
}
