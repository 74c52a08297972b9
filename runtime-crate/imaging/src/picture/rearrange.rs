//! Selecting from images and joining them, with their alpha.

use ndarray::{Array2, ArrayRef2};
use vsc_core::{Element, hcat, masked, pick, put_masked, put_picked, vcat};

use super::Image;
use super::zip::Channels;

type Stored<T> = Image<Array2<T>>;

/// [`pick`] for every channel and alpha.
///
/// # Panics
/// If an index is outside the image, or the indices are not vectors.
#[track_caller]
pub fn pick_image<T: Element>(
    image: &Stored<T>,
    rows: &ArrayRef2<i32>,
    cols: &ArrayRef2<i32>,
) -> Stored<T> {
    let mut planes = Vec::new();
    for plane in &image.planes {
        planes.push(pick(plane, rows, cols));
    }
    let mut picked = image.with_planes(planes);
    if image.alpha.is_some() {
        picked.alpha = Some(pick(&image.alpha(), rows, cols).into());
    }
    picked
}

/// [`put_picked`] for every channel and alpha. An image of one channel and one pixel fills the
/// colours, and leaves alpha as it is.
///
/// # Panics
/// As [`pick_image`] does, or if `from` has another shape or number of channels.
#[track_caller]
pub fn put_picked_image<T: Element>(
    image: &mut Stored<T>,
    rows: &ArrayRef2<i32>,
    cols: &ArrayRef2<i32>,
    from: &Stored<T>,
) {
    let fills = from.planes.len() == 1 && from.size() == (1, 1);
    if !fills {
        from.expect_count(image.planes.len());
    }
    for (plane, from) in image.planes.iter_mut().zip(from.planes.iter().cycle()) {
        put_picked(plane, rows, cols, from);
    }
    if !fills && (image.alpha.is_some() || from.alpha.is_some()) {
        put_picked(image.alpha_mut(), rows, cols, &from.alpha());
    }
}

/// [`masked`] for every channel and alpha.
///
/// # Panics
/// If the mask has another shape.
#[track_caller]
pub fn masked_image<T: Element>(image: &Stored<T>, mask: &ArrayRef2<bool>) -> Stored<T> {
    let mut planes = Vec::new();
    for plane in &image.planes {
        planes.push(masked(plane, mask));
    }
    let mut chosen = image.with_planes(planes);
    if image.alpha.is_some() {
        chosen.alpha = Some(masked(&image.alpha(), mask).into());
    }
    chosen
}

/// [`put_masked`] for every channel and alpha.
///
/// # Panics
/// If the mask has another shape, or `from` has another number of pixels or channels.
#[track_caller]
pub fn put_masked_image<T: Element>(
    image: &mut Stored<T>,
    mask: &ArrayRef2<bool>,
    from: &Stored<T>,
) {
    from.expect_count(image.planes.len());
    for (plane, from) in image.planes.iter_mut().zip(&from.planes) {
        put_masked(plane, mask, from);
    }
    if image.alpha.is_some() || from.alpha.is_some() {
        put_masked(image.alpha_mut(), mask, &from.alpha());
    }
}

/// [`hcat`] for every channel and alpha.
///
/// # Panics
/// If their numbers of rows or of channels differ.
#[track_caller]
pub fn hcat_image<T: Element>(a: &Stored<T>, b: &Stored<T>) -> Stored<T> {
    joined(a, b, true)
}

/// [`vcat`] for every channel and alpha.
///
/// # Panics
/// If their numbers of columns or of channels differ.
#[track_caller]
pub fn vcat_image<T: Element>(a: &Stored<T>, b: &Stored<T>) -> Stored<T> {
    joined(a, b, false)
}

#[track_caller]
fn joined<T: Element>(a: &Stored<T>, b: &Stored<T>, side_by_side: bool) -> Stored<T> {
    #[track_caller]
    fn join<T: Element>(a: &ArrayRef2<T>, b: &ArrayRef2<T>, side_by_side: bool) -> Array2<T> {
        if side_by_side { hcat(a, b) } else { vcat(a, b) }
    }
    if a.size() == (0, 0) {
        return b.clone();
    }
    b.expect_count(a.planes.len());
    let mut planes = Vec::new();
    for (a, b) in a.planes.iter().zip(&b.planes) {
        planes.push(join(a, b, side_by_side));
    }
    let mut whole = a.with_planes(planes);
    if a.alpha.is_some() || b.alpha.is_some() {
        whole.alpha = Some(join(&a.alpha(), &b.alpha(), side_by_side).into());
    }
    whole
}
