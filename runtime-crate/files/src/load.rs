//! Loading an image file into matrices.

use std::any::Any;
use std::path::Path;
use std::sync::Arc;

use ndarray::Array2;

use super::decode::{ALPHA, Opened};
use super::fault::{Fault, Request};
use super::upright;
use vsc_core::{Lazy, Number, Result};
use vsc_imaging::Image;
use vsc_imaging::bytes::planes::{filled, loaded, store, three};
use vsc_imaging::picture::RGB;

/// The red, green and blue of an image file, upright, as whole numbers from 0 to 255.
///
/// The format is told from the content: JPEG, PNG, BMP, PNM, TIFF, WebP or GIF. A grey file gives
/// three equal channels, and alpha is ignored.
///
/// ```
/// use vsc_runtime::{self as rt, array};
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("dots.png");
/// rt::save(&array![[1.0, 300.0]], &array![[2.5, 3.5]], &array![[-4, 5]], &path, 95)?;
/// let (r, g, b) = rt::load::<u8>(&path)?;
/// assert_eq!([r, g, b], [array![[1, 255]], array![[2, 4]], array![[0, 5]]]);
/// # rt::Result::Ok(())
/// ```
///
/// # Errors
/// If the file is unreadable, truncated, damaged or in another format, if it has more pixels than
/// `VSC_MAX_PIXELS` allows (500 million unless set), or if it does not fit in memory.
#[track_caller]
pub fn load<T: Number>(path: impl AsRef<Path>) -> Result<(Array2<T>, Array2<T>, Array2<T>)> {
    let mut image = None::<Image<Array2<T>>>;
    load_into(Request::new("load", path.as_ref()), false, &mut image)?;
    Ok(three(filled(image)))
}

/// As [`load`], keeping the alpha and the colour profile.
///
/// # Errors
/// As for [`load`].
#[track_caller]
pub fn load_image<T: Number>(path: impl AsRef<Path>) -> Result<Image<Array2<T>>> {
    let mut image = None::<Image<Array2<T>>>;
    load_into(Request::new("load", path.as_ref()), true, &mut image)?;
    Ok(filled(image))
}

/// As [`load`](crate::load), but rows are decoded when they are first read.
///
/// The file is read and checked for truncation at once. Rows that turn out to be damaged read as
/// black; [`Source::wait`] and the saving functions then give the error.
///
/// ```
/// use vsc_runtime::{self as rt, array};
/// # let folder = tempfile::tempdir().unwrap();
/// # let (input, output) = (folder.path().join("in.png"), folder.path().join("out.png"));
/// # rt::save_grey(&array![[10, 20]], &input, 95)?;
/// let (r, g, b) = rt::lazy::load(&input)?;
/// rt::save(rt::lazy::map(&r, |r| 255 - r), &g, &b, &output, 95)?;
/// assert_eq!(rt::load::<u8>(&output)?.0, array![[245, 235]]);
/// # rt::Result::Ok(())
/// ```
///
/// # Errors
/// As for [`load`](crate::load).
#[track_caller]
pub fn load_lazily(path: impl AsRef<Path>) -> Result<(Bytes, Bytes, Bytes)> {
    open_lazily(path.as_ref(), false).map(three)
}

/// As `lazy::load`, keeping the alpha and the colour profile. A file with
/// alpha is decoded at once.
///
/// # Errors
/// As for [`load`](crate::load).
#[track_caller]
pub fn load_image_lazily(path: impl AsRef<Path>) -> Result<Image<Bytes>> {
    open_lazily(path.as_ref(), true)
}

type Bytes = Lazy<'static, u8>;

#[track_caller]
fn open(request: Request<'_>, with_alpha: bool) -> Result<(Arc<Opened>, Image<Bytes>)> {
    let file = Arc::new(Opened::new(request)?);
    let mut planes = Vec::with_capacity(RGB.len());
    for index in 0..RGB.len() {
        planes.push(upright::channel(&file, index)?);
    }
    let mut alpha = None;
    if with_alpha && file.stored.has_alpha() {
        file.wait()?;
        alpha = Some(upright::channel(&file, ALPHA)?.eval());
    }
    let image = loaded(planes, alpha, file.stored.profile.clone());
    Ok((file, image))
}

#[track_caller]
fn open_lazily(path: &Path, with_alpha: bool) -> Result<Image<Bytes>> {
    let (file, image) = open(Request::new("load", path), with_alpha)?;
    file.hand_over_early();
    Ok(image)
}

#[track_caller]
fn load_into(request: Request<'_>, with_alpha: bool, slot: &mut dyn Any) -> Result<()> {
    let (file, image) = open(request, with_alpha)?;
    let give_up = || file.stored.stream.fault().is_some();
    let stored = store(&image, &give_up, slot);
    file.wait()?;
    stored.map_err(|message| request.failed(Fault::Other(message)))
}
