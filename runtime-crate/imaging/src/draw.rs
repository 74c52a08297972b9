//! Drawing on images. `x` is a column and `y` a row, and whatever falls outside is left out.

use super::colour::selected;
use super::spaces::{GRAY, HSV};
use crate::Image;
use crate::picture::RGB;
use ndarray::{array, s};
use std::ops::Range;

/// A line is one pixel wide for each this many pixels of the image's shorter side.
const PIXELS_PER_LINE_WIDTH: usize = 300;
/// The blocks along the longer side of a pixelised area: too few to show whose face it is.
const BLOCKS: usize = 8;
const SMALLEST_BLOCK: usize = 4;

/// Draws the outline of a rectangle just inside its bounds, thicker on a larger image.
///
/// ```
/// use vsc_runtime::{Array2, Image, array, draw_rect, pixelize};
/// let mut image = Image::named([("gray", Array2::zeros((2, 4)))]);
/// draw_rect(&mut image, 1, 0, 3, 50, 80.0, 80.0, 80.0);
/// assert_eq!(image.only_channel(), array![[0.0, 80.0, 80.0, 80.0], [0.0, 80.0, 0.0, 80.0]]);
/// pixelize(&mut image, 0, 0, 4, 2);
/// assert_eq!(image.only_channel(), Array2::from_elem((2, 4), 50.0));
/// ```
///
/// # Panics
/// If the image has several channels, and one is of neither RGB nor HSV.
#[track_caller]
#[expect(
    clippy::too_many_arguments,
    reason = "they are those of the languages' function"
)]
pub fn draw_rect(
    image: &mut Image,
    x: i32,
    y: i32,
    width: i32,
    height: i32,
    red: f64,
    green: f64,
    blue: f64,
) {
    let ink = Ink::new(image, [red, green, blue]);
    let (x, y, width, height) = (
        i64::from(x),
        i64::from(y),
        i64::from(width),
        i64::from(height),
    );
    let line = line_width(image).min(width).min(height);
    let sides = [
        (x, y, width, line),
        (x, y + height - line, width, line),
        (x, y, line, height),
        (x + width - line, y, line, height),
    ];
    for side in sides {
        ink.fill(image, side);
    }
}

pub(crate) fn line_width(image: &Image) -> i64 {
    let (rows, cols) = image.size();
    (rows.min(cols) / PIXELS_PER_LINE_WIDTH).max(1) as i64
}

/// Replaces a rectangle with square blocks of their mean colour, up to eight along its longer side.
pub fn pixelize(image: &mut Image, x: i32, y: i32, width: i32, height: i32) {
    let rows = clipped(y.into(), height.into(), image.size().0);
    let cols = clipped(x.into(), width.into(), image.size().1);
    let side = rows
        .len()
        .max(cols.len())
        .div_ceil(BLOCKS)
        .max(SMALLEST_BLOCK);
    for plane in &mut image.planes {
        for top in rows.clone().step_by(side) {
            for left in cols.clone().step_by(side) {
                let mut block = plane.slice_mut(s![
                    top..rows.end.min(top + side),
                    left..cols.end.min(left + side)
                ]);
                let first = block[[0, 0]];
                let excess: f64 = block.iter().map(|value| value - first).sum();
                let mean = first + excess / block.len() as f64;
                block.fill(mean);
            }
        }
    }
}

/// The part of `start..start + len` that lies in `0..limit`.
fn clipped(start: i64, len: i64, limit: usize) -> Range<usize> {
    let clip = |position: i64| position.clamp(0, limit as i64) as usize;
    clip(start)..clip(start + len.max(0))
}

/// A colour as a value for each channel of one image.
pub struct Ink(Vec<f64>);

impl Ink {
    #[track_caller]
    pub fn new(image: &Image, [red, green, blue]: [f64; 3]) -> Self {
        let dot = Image::rgb(array![[red]], array![[green]], array![[blue]]);
        let names: Vec<&str> = match &*image.names {
            [_] => vec![GRAY],
            names => names.iter().map(String::as_str).collect(),
        };
        assert!(
            names.len() == 1
                || names
                    .iter()
                    .all(|name| RGB.contains(name) || HSV.contains(name)),
            "cannot draw a colour on an image whose channels are {}",
            names.join(", ")
        );
        Self(
            selected(&dot, &names)
                .planes
                .iter()
                .map(|plane| plane.eval()[[0, 0]])
                .collect(),
        )
    }

    pub(crate) fn fill(&self, image: &mut Image, (x, y, width, height): (i64, i64, i64, i64)) {
        let (rows, cols) = image.size();
        for r in clipped(y, height, rows) {
            for c in clipped(x, width, cols) {
                self.paint(image, [r, c], 1.0);
            }
        }
    }

    /// Lays ink over the fraction `coverage` of a pixel, which makes it more opaque too.
    pub fn paint(&self, image: &mut Image, at: [usize; 2], coverage: f64) {
        let mut share = coverage;
        if image.alpha.is_some() {
            let alpha = &mut image.alpha_mut()[at];
            *alpha += coverage * (255.0 - *alpha);
            share = 255.0 * coverage / *alpha;
        }
        for (plane, &ink) in image.planes.iter_mut().zip(&self.0) {
            let old = plane[at];
            plane[at] = if coverage < 1.0 {
                old + share * (ink - old)
            } else {
                ink
            };
        }
    }
}
