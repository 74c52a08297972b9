//! Lines and circles, on the pixels that Bresenham's methods choose.
//!
//! Each pixel has a closed form, so the parts that lie far outside the image cost nothing.

use crate::Image;
use crate::draw::Ink;

/// Draws from one point to the other, both included, thicker on a larger image.
///
/// ```
/// use vsc_runtime::{Array2, Image, array, draw_circle, draw_line};
/// let mut image = Image::named([("gray", Array2::zeros((2, 4)))]);
/// draw_line(&mut image, 0, 0, 3, 1, 9.0, 9.0, 9.0);
/// assert_eq!(image.only_channel(), array![[9.0, 9.0, 0.0, 0.0], [0.0, 0.0, 9.0, 9.0]]);
/// draw_circle(&mut image, 0, 0, 1, 5.0, 5.0, 5.0);
/// assert_eq!(image.only_channel(), array![[9.0, 5.0, 0.0, 0.0], [5.0, 0.0, 9.0, 9.0]]);
/// ```
///
/// # Panics
/// As for [`draw_rect`](crate::draw_rect).
#[track_caller]
#[expect(
    clippy::too_many_arguments,
    reason = "they are those of the languages' function"
)]
pub fn draw_line(
    image: &mut Image,
    x0: i32,
    y0: i32,
    x1: i32,
    y1: i32,
    red: f64,
    green: f64,
    blue: f64,
) {
    let pen = Pen::new(image, [red, green, blue]);
    let from = [y0, x0].map(i64::from);
    let step = [i64::from(y1) - from[0], i64::from(x1) - from[1]];
    let major = usize::from(step[1].abs() >= step[0].abs());
    let (length, rise) = (i128::from(step[major].abs()), step[1 - major]);
    for along in pen.visible(major, from[major], from[major] + step[major]) {
        let gone = i128::from((along - from[major]).abs());
        let risen = (2 * i128::from(rise.abs()) * gone + length) / (2 * length).max(1);
        pen.dot(
            image,
            major,
            along,
            from[1 - major] + rise.signum() * risen as i64,
        );
    }
}

/// Draws the outline of a circle round column `x`, row `y`, thicker on a larger image.
///
/// # Panics
/// As for [`draw_rect`](crate::draw_rect).
#[track_caller]
pub fn draw_circle(
    image: &mut Image,
    x: i32,
    y: i32,
    radius: i32,
    red: f64,
    green: f64,
    blue: f64,
) {
    let pen = Pen::new(image, [red, green, blue]);
    let (centre, radius) = ([y, x].map(i64::from), i64::from(radius));
    for major in (0..2).filter(|_| radius >= 0) {
        for along in pen.visible(major, centre[major] - radius, centre[major] + radius) {
            let gone = (along - centre[major]).abs();
            let height = ((4 * (radius * radius - gone * gone) as u64)
                .saturating_sub(2)
                .isqrt())
            .div_ceil(2) as i64;
            for side in [-height, height].into_iter().filter(|_| height >= gone) {
                pen.dot(image, major, along, centre[1 - major] + side);
            }
        }
    }
}

/// A square nib. Axis 0 runs down the rows, and axis 1 along them.
struct Pen {
    ink: Ink,
    width: i64,
    size: [i64; 2],
}

impl Pen {
    #[track_caller]
    fn new(image: &Image, colour: [f64; 3]) -> Self {
        let size = [image.height(), image.width()].map(i64::from);
        Self {
            ink: Ink::new(image, colour),
            width: crate::draw::line_width(image),
            size,
        }
    }

    /// The positions from `a` to `b` along an axis at which the nib may touch the image.
    fn visible(&self, axis: usize, a: i64, b: i64) -> std::ops::Range<i64> {
        a.min(b).max(-self.width)..(a.max(b) + 1).min(self.size[axis] + self.width)
    }

    fn dot(&self, image: &mut Image, axis: usize, along: i64, across: i64) {
        let (y, x) = if axis == 0 {
            (along, across)
        } else {
            (across, along)
        };
        self.ink.fill(
            image,
            (
                x - self.width / 2,
                y - self.width / 2,
                self.width,
                self.width,
            ),
        );
    }
}
