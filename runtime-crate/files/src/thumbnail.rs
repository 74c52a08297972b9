//! Loading a picture small.

use std::path::Path;

use ndarray::Array2;

use super::decode::Wanted;
use super::fault::Request;
use super::load::load_into;
use vsc_core::Result;
use vsc_imaging::bytes::planes::filled;
use vsc_imaging::{Image, resize_image};

/// As [`load_image`](crate::load_image), shrunk if need be to fit a square of `side` pixels.
///
/// A large JPEG is reduced while it is decoded, so values differ a little from those of a resize.
///
/// ```
/// use vsc_runtime::{self as rt, Array2};
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("wide.jpg");
/// rt::save_grey(Array2::from_elem((100, 400), 50), &path, 95)?;
/// assert_eq!(rt::load_thumbnail(&path, 8)?.channel("red"), Array2::from_elem((2, 8), 50.0));
/// # rt::Result::Ok(())
/// ```
///
/// # Errors
/// As for [`load`](crate::load).
///
/// # Panics
/// If `side` is not positive.
#[track_caller]
pub fn load_thumbnail(path: impl AsRef<Path>, side: i32) -> Result<Image> {
    thumbnail(Request::new("load", path.as_ref()), side)
}

#[track_caller]
fn thumbnail(request: Request<'_>, side: i32) -> Result<Image> {
    assert!(
        side > 0,
        "loadThumbnail: side must be positive, but is {side}"
    );
    let mut image = None::<Image<Array2<u8>>>;
    let wanted = Wanted::Thumbnail {
        side: side as usize,
    };
    let (rows, cols) = load_into(request, wanted, &mut image)?;
    let scale = (f64::from(side) / rows.max(cols) as f64).min(1.0);
    let [rows, cols] = [rows, cols].map(|len| (len as f64 * scale).round().max(1.0) as i32);
    Ok(resize_image(&filled(image), rows, cols))
}
