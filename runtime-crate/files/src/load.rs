//! Loading an image file into matrices.

use std::any::Any;
use std::path::Path;
use std::sync::Arc;

use ndarray::Array2;

use super::decode::{ALPHA, Opened, Wanted};
use super::fault::{Fault, Request};
use super::upright;
use vsc_core::{Lazy, Number, Result};
use vsc_imaging::Image;
use vsc_imaging::bytes::planes::{filled, loaded, store, three};
use vsc_imaging::picture::RGB;

/// The red, green and blue of an image file, upright, as whole numbers from 0 to 255.
///
/// The format is told from the content: JPEG, PNG, BMP, PNM, TIFF, WebP or GIF. A grey file gives
/// three equal channels, and alpha is ignored. The first load in a process that drops pages or
/// depth says so on standard error; [`load_samples`](crate::load_samples) drops nothing.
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
    load_into(
        Request::new("load", path.as_ref()),
        Wanted::Colours,
        &mut image,
    )?;
    Ok(three(filled(image)))
}

/// As [`load`], keeping the alpha, the colour profile and the resolution.
///
/// # Errors
/// As for [`load`].
#[track_caller]
pub fn load_image<T: Number>(path: impl AsRef<Path>) -> Result<Image<Array2<T>>> {
    let mut image = None::<Image<Array2<T>>>;
    load_into(
        Request::new("load", path.as_ref()),
        Wanted::Image,
        &mut image,
    )?;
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
    open_lazily(path.as_ref(), Wanted::Colours).map(three)
}

/// As `lazy::load`, keeping the alpha and the colour profile. A file with
/// alpha is decoded at once.
///
/// # Errors
/// As for [`load`](crate::load).
#[track_caller]
pub fn load_image_lazily(path: impl AsRef<Path>) -> Result<Image<Bytes>> {
    open_lazily(path.as_ref(), Wanted::Image)
}

type Bytes = Lazy<'static, u8>;

#[track_caller]
fn open(file: Opened, wanted: Wanted) -> Result<(Arc<Opened>, Image<Bytes>)> {
    let file = Arc::new(file);
    let mut planes = Vec::with_capacity(RGB.len());
    for index in 0..RGB.len() {
        planes.push(upright::channel(&file, index)?);
    }
    let mut alpha = None;
    if wanted != Wanted::Colours && file.stored.has_alpha() {
        file.wait()?;
        alpha = Some(upright::channel(&file, ALPHA)?.eval());
    }
    let mut metadata = file.stored.about.metadata.clone();
    metadata.grey |= file.stored.is_grey();
    if upright::lies_on_side(&file) {
        metadata.dpi = metadata.dpi.map(|[across, down]| [down, across]);
    }
    Ok((file, loaded(planes, alpha, metadata)))
}

#[track_caller]
fn open_lazily(path: &Path, wanted: Wanted) -> Result<Image<Bytes>> {
    let (file, image) = open(Opened::new(Request::new("load", path), wanted)?, wanted)?;
    file.hand_over_early();
    Ok(image)
}

/// Fills `slot` as [`store`] does. Gives the rows and columns of the upright picture at full scale.
#[track_caller]
pub(super) fn load_into(
    request: Request<'_>,
    wanted: Wanted,
    slot: &mut dyn Any,
) -> Result<(usize, usize)> {
    store_opened(Opened::new(request, wanted)?, request, wanted, slot)
}

#[track_caller]
pub(super) fn store_opened(
    file: Opened,
    request: Request<'_>,
    wanted: Wanted,
    slot: &mut dyn Any,
) -> Result<(usize, usize)> {
    let (file, image) = open(file, wanted)?;
    let give_up = || file.stored.stream.fault().is_some();
    let stored = store(&image, &give_up, slot);
    file.wait()?;
    stored.map_err(|message| request.failed(Fault::Other(message)))?;
    let (rows, cols) = file.stored.about.unreduced.unwrap_or(file.stored.size);
    Ok(if upright::lies_on_side(&file) {
        (cols, rows)
    } else {
        (rows, cols)
    })
}
