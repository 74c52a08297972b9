//! Finding faces, and telling whose they are.
#![forbid(unsafe_code)]

mod descriptor;
mod detector;
mod gallery;
mod likeness;
mod photo;
mod search;
mod share;

use descriptor::Descriptor;
use gallery::Gallery;
use ndarray::Array2;
use std::path::Path;
use vsc_core::rows::convert::pixels;
use vsc_core::{Lazy, Number, Result, Source};
use vsc_imaging::Image;
use vsc_imaging::colour::grey;
use vsc_system::alloc;

/// The upright, frontal faces in a photo, largest first. Each row is `x`, `y`, width and height, and
/// lies inside the photo.
///
/// ```
/// use vsc_runtime::{Array2, Image, detect_faces};
/// let wall = Image::named([("gray", Array2::from_elem((30, 40), 128.0))]);
/// assert_eq!(detect_faces(&wall).dim(), (0, 4));
/// ```
///
/// # Panics
/// As `grayscale` does.
#[track_caller]
pub fn detect_faces(image: &Image<impl Source<Elem: Number>>) -> Array2<i32> {
    boxes(grey(image))
}

/// Whom the largest face in a photo is most like: the label, then `x`, `y`, width and height. If
/// there is no face, the label is empty and the rest are zero.
///
/// `folder` holds a subfolder of photos for each person, whose name is the label. It is read only
/// the first time that it is named. Other files, and photos without a face, are skipped with a
/// warning on standard error.
///
/// ```no_run
/// let photo = vsc_runtime::load_image::<u8>("visitor.jpg")?;
/// let (name, x, y, width, height) = vsc_runtime::recognize("people", &photo)?;
/// println!("{name} is in the {width}x{height} box at {x}, {y}");
/// # Ok::<(), vsc_runtime::Error>(())
/// ```
///
/// # Errors
/// If `folder` cannot be read, or has no subfolder with a photo of a face.
///
/// # Panics
/// As `grayscale` does.
#[track_caller]
pub fn recognize(
    folder: impl AsRef<Path>,
    image: &Image<impl Source<Elem: Number>>,
) -> Result<(String, i32, i32, i32, i32)> {
    identify(folder.as_ref(), grey(image))
}

#[track_caller]
fn boxes(grey: Lazy<'_, f64>) -> Array2<i32> {
    let photo = pixels(grey).eval();
    let faces = search::all_faces(&photo);
    alloc::matrix(
        faces.len(),
        4,
        faces
            .iter()
            .flat_map(|face| face.clipped(photo.dim()))
            .collect(),
    )
}

#[track_caller]
fn identify(folder: &Path, grey: Lazy<'_, f64>) -> Result<(String, i32, i32, i32, i32)> {
    let photo = pixels(&grey).eval();
    grey.wait()?;
    let gallery = Gallery::of(folder)?;
    let Some(&face) = search::all_faces(&photo).first() else {
        return Ok(Default::default());
    };
    let label = gallery.closest(&Descriptor::views(&photo, face));
    let [x, y, width, height] = face.clipped(photo.dim());
    Ok((label.to_owned(), x, y, width, height))
}
