//! Saving matrices and images to files.

use std::io::Write;
use std::path::Path;

use super::encode::{self, Options};
use super::fault::Request;
use super::format::Format;
use vsc_core::{Number, Result, Source};
use vsc_imaging::Image;
use vsc_imaging::bytes::Picture;
use vsc_imaging::bytes::channels::{self, AnyImage, Plane, plane};
use vsc_system::output;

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
    save_with(red, green, blue, path, quality, "")
}

/// As [`save`], with the options of [`save_image_with`].
///
/// # Errors
/// As for [`save`].
///
/// # Panics
/// If `quality` is not from 1 to 100, or an option is unknown.
#[track_caller]
pub fn save_with(
    red: impl Source<Elem: Number>,
    green: impl Source<Elem: Number>,
    blue: impl Source<Elem: Number>,
    path: impl AsRef<Path>,
    quality: i32,
    options: &str,
) -> Result<()> {
    let planes = vec![plane(&red), plane(&green), plane(&blue)];
    save_planes(planes, path.as_ref(), None, parse(quality, options))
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
    save_planes(vec![plane(&grey)], path.as_ref(), None, parse(quality, ""))
}

/// As [`save`], for an image with its alpha, colour profile and resolution.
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
    save_image_with(image, path, quality, "")
}

/// As [`save_image`], with options that spaces part. `4:4:4` gives a JPEG colour for each pixel.
/// `exif` keeps the EXIF data of the file that the image came from, without its thumbnail.
///
/// # Errors
/// As for [`save_image`].
///
/// # Panics
/// If `quality` is not from 1 to 100, or an option is unknown.
#[track_caller]
pub fn save_image_with<P: Source<Elem: Number>>(
    image: &Image<P>,
    path: impl AsRef<Path>,
    quality: i32,
    options: &str,
) -> Result<()> {
    save_any(
        AnyImage::new(image),
        path.as_ref(),
        None,
        parse(quality, options),
    )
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
        Options::default(),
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
fn parse(quality: i32, words: &str) -> Options {
    assert!(
        (1..=100).contains(&quality),
        "quality must be from 1 to 100, but is {quality}"
    );
    let mut options = Options {
        quality: quality as u8,
        ..Options::default()
    };
    for word in words.split_whitespace() {
        match word {
            "4:4:4" => options.full_chroma = true,
            "exif" => options.keeps_exif = true,
            _ => panic!("the options of a save are \"4:4:4\" and \"exif\", but one is {word:?}"),
        }
    }
    options
}

#[track_caller]
pub(super) fn save_planes(
    planes: Vec<Plane<'_>>,
    path: &Path,
    format: Option<&str>,
    options: Options,
) -> Result<()> {
    save_picture(channels::of_planes(planes), path, format, options)
}

#[track_caller]
fn save_any(
    image: AnyImage<'_>,
    path: &Path,
    format: Option<&str>,
    options: Options,
) -> Result<()> {
    save_picture(image.picture_to_save(), path, format, options)
}

#[track_caller]
fn save_picture(
    picture: std::result::Result<Picture<'_>, String>,
    path: &Path,
    format: Option<&str>,
    options: Options,
) -> Result<()> {
    let request = Request::new("save", path);
    let picture = picture.map_err(|cause| request.failed(cause.into()))?;
    let format = format.map_or_else(|| Format::of_path(path), Format::named);
    encode::save(&picture, request, format, options)
}
