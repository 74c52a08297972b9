//! The page that a chart is drawn on. Positions are in pixels, rightwards and downwards.

use crate::colours::{Colour, INK, PAPER};
use ndarray::Array2;
use std::ops::Range;
use vsc_imaging::Image;

pub const WIDTH: usize = 1200;
pub const HEIGHT: usize = 800;

pub struct Canvas(Vec<Colour>);

pub fn text_width(text: &str, size: f64) -> f64 {
    vsc_text::set_line(text, size as i64, 0, 0..0, &mut |_, _, _| {})
}

impl Canvas {
    pub fn new() -> Self {
        Self(vec![PAPER; WIDTH * HEIGHT])
    }

    /// Covers a part of one pixel, if it is on the page.
    #[inline]
    pub fn paint(&mut self, x: i64, y: i64, colour: Colour, coverage: f64) {
        if (x as usize) < WIDTH && (y as usize) < HEIGHT {
            for (old, new) in self.0[y as usize * WIDTH + x as usize]
                .iter_mut()
                .zip(colour)
            {
                *old =
                    (f64::from(*old) + (f64::from(new) - f64::from(*old)) * coverage + 0.5) as u8;
            }
        }
    }

    /// Fills the nearest whole pixels, and at least one each way.
    pub fn fill(&mut self, xs: Range<f64>, ys: Range<f64>, colour: Colour) {
        let whole = |range: Range<f64>, limit: usize| {
            let start = (range.start.min(range.end).round() as usize).min(limit - 1);
            start..(range.start.max(range.end).round() as usize).clamp(start + 1, limit)
        };
        let xs = whole(xs, WIDTH);
        for y in whole(ys, HEIGHT) {
            self.0[y * WIDTH..][xs.clone()].fill(colour);
        }
    }

    /// Writes from `x` on, with the middle of the line at `y`.
    pub fn text(&mut self, text: &str, size: f64, x: f64, y: f64) {
        let top = (y - size / 2.0).round() as i64;
        let mut cover = |x, y, coverage| self.paint(x, top + y, INK, coverage);
        vsc_text::set_line(
            text,
            size as i64,
            x.round() as i32,
            0..WIDTH as i64,
            &mut cover,
        );
    }

    /// Writes a line round this point, upwards if `turned`, and smaller if it would not fit.
    pub fn caption(&mut self, text: &str, size: f64, [x, y]: [f64; 2], turned: bool) {
        const SMALLEST: f64 = 12.0;
        let text = text.replace(['\n', '\r'], " ");
        let room = 2.0
            * if turned {
                y.min(HEIGHT as f64 - y)
            } else {
                x.min(WIDTH as f64 - x)
            };
        let size = (size * (room - size) / text_width(&text, size))
            .clamp(SMALLEST, size)
            .floor();
        let half = text_width(&text, size) / 2.0;
        if !turned {
            return self.text(&text, size, x - half, y);
        }
        let (left, bottom) = ((x - size / 2.0) as i64, (y + half) as i64);
        let mut cover =
            |along, down, coverage| self.paint(left + down, bottom - along, INK, coverage);
        vsc_text::set_line(&text, size as i64, 0, 0..bottom, &mut cover);
    }

    pub fn into_image(self) -> Image {
        let [red, green, blue] = [0, 1, 2].map(|channel| {
            let values = self
                .0
                .iter()
                .map(|colour| f64::from(colour[channel]))
                .collect();
            Array2::from_shape_vec((HEIGHT, WIDTH), values).expect("there is one for each pixel")
        });
        Image::rgb(red, green, blue)
    }
}
