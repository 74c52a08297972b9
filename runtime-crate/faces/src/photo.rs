//! Grey photos, and squares in them.

use ndarray::Array2;
use vsc_core::rows::convert::pixels;
use vsc_imaging::plane::Plane;
use vsc_imaging::resize::resized;

pub(super) type Photo = Array2<u8>;

/// A square that may hold a face, and may reach beyond the photo.
#[derive(Clone, Copy, Debug)]
pub(super) struct Face {
    /// The centre, from the top left corner of the photo.
    pub x: f64,
    pub y: f64,
    pub side: f64,
    pub score: f64,
}

impl Face {
    /// The same square once the photo is stretched by these factors, and then moved.
    pub(super) fn mapped(self, (across, down): (f64, f64), (right, lower): (f64, f64)) -> Self {
        let side = self.side * (across + down) / 2.0;
        Self {
            x: self.x * across + right,
            y: self.y * down + lower,
            side,
            ..self
        }
    }

    /// The area that the two have in common.
    pub(super) fn overlap(self, other: Self) -> f64 {
        let along = |a: f64, b: f64| {
            ((self.side + other.side) / 2.0 - (a - b).abs()).clamp(0.0, self.side.min(other.side))
        };
        along(self.x, other.x) * along(self.y, other.y)
    }

    /// The x, y, width and height of the part inside a photo of this size.
    pub(super) fn clipped(self, (rows, cols): (usize, usize)) -> [i32; 4] {
        let edges = |centre: f64, len: usize| {
            [-0.5, 0.5]
                .map(|half| (centre + half * self.side).round().clamp(0.0, len as f64) as i32)
        };
        let ([left, right], [top, bottom]) = (edges(self.x, cols), edges(self.y, rows));
        [left, top, right - left, bottom - top]
    }
}

/// The factors, across and down, that take a photo from one size to another.
pub(super) fn stretch(from: (usize, usize), to: (usize, usize)) -> (f64, f64) {
    (to.1 as f64 / from.1 as f64, to.0 as f64 / from.0 as f64)
}

pub(super) fn scaled(photo: &Photo, size: (usize, usize)) -> Photo {
    pixels(resized(Plane::of(photo), size)).eval()
}

/// What a part of a photo shows beyond the photo's edge.
#[derive(Clone, Copy)]
pub(super) enum Beyond {
    /// The edge itself, which adds no gradient across it.
    Edge,
    /// The part's mean grey, against which the detector finds a tightly cropped face best.
    Grey,
}

pub(super) fn cut(
    photo: &Photo,
    (top, left): (isize, isize),
    size: (usize, usize),
    beyond: Beyond,
) -> Photo {
    let nearest =
        |start: isize, offset: usize, len: usize| offset.saturating_add_signed(start).min(len - 1);
    let (rows, cols) = photo.dim();
    let mut part = Array2::from_shape_fn(size, |(r, c)| {
        photo[[nearest(top, r, rows), nearest(left, c, cols)]]
    });
    if let Beyond::Grey = beyond {
        let grey = vsc_core::pixel(vsc_core::mean(&part));
        for ((r, c), value) in part.indexed_iter_mut() {
            if r.wrapping_add_signed(top) >= rows || c.wrapping_add_signed(left) >= cols {
                *value = grey;
            }
        }
    }
    part
}

/// A picture of `size` with `face` at its centre, scaled so that the face's side is `side`. Also
/// gives the mapping back to the photo, as the arguments of [`Face::mapped`].
pub(super) fn close_up(
    photo: &Photo,
    face: Face,
    side: usize,
    size: (usize, usize),
    beyond: Beyond,
) -> (Photo, [(f64, f64); 2]) {
    let extent = |len: usize| (len as f64 * face.side / side as f64).round().max(1.0);
    let (height, width) = (extent(size.0), extent(size.1));
    let (top, left) = (
        (face.y - height / 2.0).round(),
        (face.x - width / 2.0).round(),
    );
    let part = cut(
        photo,
        (top as isize, left as isize),
        (height as usize, width as usize),
        beyond,
    );
    (
        scaled(&part, size),
        [stretch(size, part.dim()), (left, top)],
    )
}
