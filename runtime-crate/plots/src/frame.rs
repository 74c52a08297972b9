//! What surrounds the data: axes, ticks, a grid and captions.

use crate::canvas::{Canvas, HEIGHT, WIDTH, text_width};
use crate::colours::{GRID, INK};
use crate::scale::Scale;
use std::ops::Range;

pub const TICK_TEXT: f64 = 24.0;
const LABEL_TEXT: f64 = 28.0;
const TITLE_TEXT: f64 = 34.0;
pub const TICK_LENGTH: f64 = 7.0;
pub const MARGIN: f64 = 20.0;
pub const Y_TICKS: usize = 7;

/// The title, and the labels of x and y. An empty one takes no room.
pub type Captions<'a> = [&'a str; 3];

pub struct Frame {
    pub canvas: Canvas,
    x: Scale,
    y: Scale,
    /// The pixels inside the axes.
    pub across: Range<f64>,
    pub down: Range<f64>,
}

pub fn widest(ticks: &[(f64, String)]) -> f64 {
    ticks
        .iter()
        .map(|(_, label)| text_width(label, TICK_TEXT))
        .fold(0.0, f64::max)
}

impl Frame {
    /// Leaves `aside` pixels free on the right. With an `aspect`, the inside is that many times as
    /// wide as it is high.
    pub fn new(
        x: Scale,
        y: Scale,
        captions: Captions<'_>,
        aside: f64,
        aspect: Option<f64>,
    ) -> Self {
        let [title, x_label, y_label] = captions;
        let room = |caption: &str, size: f64| if caption.is_empty() { 0.0 } else { 1.4 * size };
        let numbers = widest(&y.ticks(Y_TICKS)) + 2.0 * TICK_LENGTH;
        let below = TICK_TEXT + 2.0 * TICK_LENGTH;
        let overhang = widest(&x.ticks(8)) / 2.0;
        let left = MARGIN + (room(y_label, LABEL_TEXT) + numbers).max(overhang);
        let across = left..WIDTH as f64 - MARGIN - aside.max(overhang);
        let top = MARGIN + room(title, TITLE_TEXT).max(TICK_TEXT / 2.0);
        let down = top..HEIGHT as f64 - MARGIN - room(x_label, LABEL_TEXT) - below;

        let (width, height) = (across.end - across.start, down.end - down.start);
        let centred = |range: Range<f64>, length: f64| {
            let spare = ((range.end - range.start - length) / 2.0).max(0.0);
            (range.start + spare).round()..(range.end - spare).round()
        };
        let aspect = aspect.unwrap_or(width / height);
        let (across, down) = (
            centred(across, height * aspect),
            centred(down, width / aspect),
        );

        let mut canvas = Canvas::new();
        let [middle_x, middle_y] = [&across, &down].map(|range| (range.start + range.end) / 2.0);
        canvas.caption(
            title,
            TITLE_TEXT,
            [middle_x, down.start - 0.9 * TITLE_TEXT],
            false,
        );
        canvas.caption(
            x_label,
            LABEL_TEXT,
            [middle_x, down.end + below + 0.8 * LABEL_TEXT],
            false,
        );
        canvas.caption(
            y_label,
            LABEL_TEXT,
            [across.start - numbers - 0.9 * LABEL_TEXT, middle_y],
            true,
        );
        let mut frame = Self {
            canvas,
            x,
            y,
            across,
            down,
        };
        frame.mark_x();
        frame.mark_y();
        frame
    }

    #[inline]
    pub fn x_at(&self, value: f64) -> f64 {
        self.across.start + self.x.fraction(value) * (self.across.end - self.across.start)
    }

    #[inline]
    pub fn y_at(&self, value: f64) -> f64 {
        self.down.end - self.y.fraction(value) * (self.down.end - self.down.start)
    }

    fn mark_x(&mut self) {
        let width = self.across.end - self.across.start;
        let fits = |ticks: &Vec<_>| ticks.len() as f64 * (widest(ticks) + 1.5 * TICK_TEXT) <= width;
        let ticks = (2..=10).rev().map(|count| self.x.ticks(count)).find(fits);
        for (value, label) in ticks.unwrap_or_else(|| self.x.ticks(2)) {
            let (x, bottom) = (self.x_at(value), self.down.end);
            self.canvas.fill(x - 0.5..x, self.down.clone(), GRID);
            self.canvas
                .fill(x - 1.0..x + 1.0, bottom..bottom + TICK_LENGTH, INK);
            let (left, middle) = (x - text_width(&label, TICK_TEXT) / 2.0, bottom + TICK_TEXT);
            self.canvas.text(&label, TICK_TEXT, left, middle);
        }
    }

    fn mark_y(&mut self) {
        for (value, label) in self.y.ticks(Y_TICKS) {
            let (y, left) = (self.y_at(value), self.across.start);
            self.canvas.fill(self.across.clone(), y - 0.5..y, GRID);
            self.canvas
                .fill(left - TICK_LENGTH..left, y - 1.0..y + 1.0, INK);
            let start = left - 2.0 * TICK_LENGTH - text_width(&label, TICK_TEXT);
            self.canvas.text(&label, TICK_TEXT, start, y);
        }
    }

    /// Draws a box round these columns of pixels, as high as the axes.
    pub fn outline(&mut self, across: Range<f64>) {
        let (outer_across, outer_down) = (
            across.start - 1.0..across.end + 1.0,
            self.down.start - 1.0..self.down.end + 1.0,
        );
        for x in [outer_across.start, across.end] {
            self.canvas.fill(x..x + 1.0, outer_down.clone(), INK);
        }
        for y in [outer_down.start, self.down.end] {
            self.canvas.fill(outer_across.clone(), y..y + 1.0, INK);
        }
    }

    pub fn finish(mut self) -> vsc_imaging::Image {
        self.outline(self.across.clone());
        self.canvas.into_image()
    }
}
