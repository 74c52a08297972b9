//! Smooth lines and dots, by the million.

use crate::canvas::{Canvas, HEIGHT, WIDTH};
use crate::colours::Colour;

/// The side of the squares whose solid pixels are counted. A crowded chart soon fills most squares,
/// and what falls on a full one is skipped.
const TILE: usize = 16;
const TILES_ACROSS: usize = WIDTH / TILE;
const _: () = assert!(WIDTH.is_multiple_of(TILE) && HEIGHT.is_multiple_of(TILE));

pub type Point = [f32; 2];

/// The marks of one series, as how much of each pixel they cover.
pub struct Pen {
    coverage: Vec<u8>,
    solid: Vec<u16>,
}

impl Pen {
    pub fn new() -> Self {
        Self {
            coverage: vec![0; WIDTH * HEIGHT],
            solid: vec![0; TILES_ACROSS * HEIGHT / TILE],
        }
    }

    /// Covers what is within `radius` of a straight line, in pieces that touch few tiles.
    pub fn stroke(&mut self, from: Point, to: Point, radius: f32) {
        let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
        let pieces = (dx.abs().max(dy.abs()) / (TILE as f32 - 2.0 * radius - 2.0)) as usize + 1;
        let step = [dx / pieces as f32, dy / pieces as f32];
        for piece in 0..pieces {
            let start = [0, 1].map(|axis| from[axis] + step[axis] * piece as f32);
            self.piece(start, step, radius);
        }
    }

    #[inline]
    fn piece(&mut self, [x, y]: Point, [dx, dy]: Point, radius: f32) {
        let span = |start: f32, step: f32, limit: usize| {
            [
                start + step.min(0.0) - radius,
                start + step.max(0.0) + radius,
            ]
            .map(|end| (end as u32 as usize).min(limit - 1))
        };
        let ([left, right], [top, bottom]) = (span(x, dx, WIDTH), span(y, dy, HEIGHT));
        let tile = |c: usize, r: usize| r / TILE * TILES_ACROSS + c / TILE;
        let corners = [
            tile(left, top),
            tile(right, top),
            tile(left, bottom),
            tile(right, bottom),
        ];
        if corners
            .iter()
            .all(|&tile| usize::from(self.solid[tile]) == TILE * TILE)
        {
            return;
        }
        let per_square = 1.0 / (dx * dx + dy * dy).max(f32::EPSILON);
        for r in top..=bottom {
            for (c, covered) in (left..).zip(&mut self.coverage[r * WIDTH..][left..=right]) {
                if *covered == u8::MAX {
                    continue;
                }
                let (px, py) = (c as f32 + 0.5 - x, r as f32 + 0.5 - y);
                let along = ((px * dx + py * dy) * per_square).clamp(0.0, 1.0);
                let distance = ((px - along * dx).powi(2) + (py - along * dy).powi(2)).sqrt();
                *covered = (*covered).max(((radius + 0.5 - distance) * 255.0) as u8);
                self.solid[tile(c, r)] += u16::from(*covered == u8::MAX);
            }
        }
    }

    /// Puts the marks on the page, and starts afresh.
    pub fn print(&mut self, canvas: &mut Canvas, colour: Colour) {
        const CLEAR: [u8; TILE] = [0; TILE];
        let runs = self
            .coverage
            .as_chunks_mut::<TILE>()
            .0
            .iter_mut()
            .enumerate();
        for (run, coverage) in runs.filter(|(_, coverage)| **coverage != CLEAR) {
            for (at, covered) in (run * TILE..).zip(std::mem::replace(coverage, CLEAR)) {
                let (x, y) = ((at % WIDTH) as i64, (at / WIDTH) as i64);
                canvas.paint(x, y, colour, f64::from(covered) / 255.0);
            }
        }
        self.solid.fill(0);
    }
}
