//! Fills a strip of a rotated picture, tile by tile.

use super::{StripKernel, Turn};
use crate::plane::{FIRST_WHOLE, Grid, block};
use std::array;
use vsc_core::Number;
use vsc_system::simd::multiversion;

pub(super) const TILE: usize = 8;
/// A turned tile spans under 10 elements, so with their neighbours it touches at most this many rows.
pub(super) const PATCH_ROWS: usize = 12;
/// As many columns, rounded up to a vector of bytes.
pub(super) const PATCH_COLS: usize = 16;
/// The source is fetched this many columns of the result before it is needed.
const LOOK_AHEAD: f64 = 64.0;

/// [`TILE`] rows of the result, each padded to whole tiles.
pub(super) struct Strip<'a> {
    pub top: usize,
    pub stride: usize,
    pub values: &'a mut [f64],
}

/// One row of a tile whose patch lies inside the source.
pub(super) struct Line {
    /// The source's x and y for the start of the whole row.
    pub start: (f64, f64),
    /// The tile's first column.
    pub left: f64,
    /// The x and y of the patch's top left element.
    pub origin: (f64, f64),
}

pub(super) fn for_bytes(turn: &Turn) -> StripKernel<u8> {
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = super::permuted::kernel() {
        return kernel;
    }
    for_any(turn)
}

pub(super) fn for_any<T: Number>(turn: &Turn) -> StripKernel<T> {
    if turn.is_exact() {
        move_elements
    } else {
        interpolate
    }
}

/// Copies instead of interpolating, which would spread NaN and infinities to their neighbours.
fn move_elements<T: Number>(grid: Grid<'_, T>, turn: &Turn, strip: &mut Strip<'_>) {
    let (sin, cos) = (turn.sin as isize, turn.cos as isize);
    let (x, y) = turn.row_start(strip.top);
    let (x, y) = (x as isize, y as isize);
    for col in 0..turn.size.1 {
        let (x, y) = (x + col as isize * cos, y + col as isize * sin);
        for row in 0..TILE {
            strip.values[row * strip.stride + col] =
                element(grid, x - row as isize * sin, y + row as isize * cos);
        }
    }
}

multiversion! {
    fn interpolate[T: Number](grid: Grid<'_, T>, turn: &Turn, strip: &mut Strip<'_>) {
        fill(
            grid,
            turn,
            strip,
            #[inline(always)]
            |patch| patch,
            #[inline(always)]
            |patch, line| interpolate_line(patch, grid.stride, turn, line),
        );
    }
}

/// Tiles well inside the source go through `load`, which is given the source from the start of the
/// tile's patch on, and then through `line` for each of their rows.
#[inline(always)]
pub(super) fn fill<'a, T: Number, Patch>(
    grid: Grid<'a, T>,
    turn: &Turn,
    strip: &mut Strip<'_>,
    load: impl Fn(&'a [T]) -> Patch,
    line: impl Fn(&Patch, Line) -> [f64; TILE],
) {
    let starts: [(f64, f64); TILE] = array::from_fn(|row| turn.row_start(strip.top + row));
    // Rounding keeps order, so the least x and y of every tile are at the same corners.
    let far = |towards_less: bool| if towards_less { TILE - 1 } else { 0 };
    let (least_x_start, least_x_col) = (starts[far(turn.sin > 0.0)], far(turn.cos < 0.0) as f64);
    let (least_y_start, least_y_col) = (starts[far(turn.cos < 0.0)], far(turn.sin < 0.0) as f64);
    let (width, height) = (grid.cols as f64, grid.rows as f64);
    let (patch_width, patch_height) = (PATCH_COLS as f64, PATCH_ROWS as f64);
    let ahead =
        (LOOK_AHEAD * turn.sin) as isize * grid.stride as isize + (LOOK_AHEAD * turn.cos) as isize;
    for col in (0..turn.size.1).step_by(TILE) {
        let left = col as f64;
        let x = turn.along(least_x_start, left + least_x_col).0.floor();
        let y = turn.along(least_y_start, left + least_y_col).1.floor();
        let mut put = |row: usize, values: [f64; TILE]| {
            strip.values[row * strip.stride + col..][..TILE].copy_from_slice(&values);
        };
        if x >= 0.0 && y >= 0.0 && x + patch_width <= width && y + patch_height <= height {
            let offset = low_bits(y.mul_add(grid.stride as f64, x));
            for row in 0..PATCH_ROWS {
                grid.prefetch((offset + row * grid.stride).wrapping_add_signed(ahead));
            }
            let patch = load(&grid.data[offset..]);
            for (row, &start) in starts.iter().enumerate() {
                put(
                    row,
                    line(
                        &patch,
                        Line {
                            start,
                            left,
                            origin: (x, y),
                        },
                    ),
                );
            }
        } else if x >= width || y >= height || x + patch_width <= 0.0 || y + patch_height <= 0.0 {
            (0..TILE).for_each(|row| put(row, [0.0; TILE]));
        } else {
            for (row, &start) in starts.iter().enumerate() {
                let mut values = [0.0; TILE];
                for (i, value) in values.iter_mut().enumerate() {
                    *value = sample(grid, turn.along(start, left + i as f64));
                }
                put(row, values);
            }
        }
    }
}

#[inline(always)]
fn low_bits(whole: f64) -> usize {
    ((whole + FIRST_WHOLE).to_bits() - FIRST_WHOLE.to_bits()) as usize
}

#[inline(always)]
fn interpolate_line<T: Number>(patch: &[T], stride: usize, turn: &Turn, line: Line) -> [f64; TILE] {
    let (mut offsets, mut across, mut down) = ([0; TILE], [0.0; TILE], [0.0; TILE]);
    for i in 0..TILE {
        let (x, y) = turn.along(line.start, line.left + i as f64);
        (across[i], down[i]) = (x - x.floor(), y - y.floor());
        offsets[i] =
            low_bits((y.floor() - line.origin.1).mul_add(stride as f64, x.floor() - line.origin.0));
    }
    let mut corners = [[T::default(); TILE]; 4];
    for (i, offset) in offsets.into_iter().enumerate() {
        [corners[0][i], corners[1][i]] = *block(patch, offset);
        [corners[2][i], corners[3][i]] = *block(patch, offset + stride);
    }
    let mut values = [0.0; TILE];
    for i in 0..TILE {
        let corner = |which: usize| corners[which][i].to_f64();
        values[i] = blend(
            [corner(0), corner(1), corner(2), corner(3)],
            across[i],
            down[i],
        );
    }
    values
}

/// The value at any point, inside the source or not.
#[inline(always)]
fn sample<T: Number>(grid: Grid<'_, T>, (x, y): (f64, f64)) -> f64 {
    let (left, top) = (x.floor() as isize, y.floor() as isize);
    let corner = |dx, dy| element(grid, left + dx, top + dy);
    blend(
        [corner(0, 0), corner(1, 0), corner(0, 1), corner(1, 1)],
        x - x.floor(),
        y - y.floor(),
    )
}

#[inline(always)]
fn element<T: Number>(grid: Grid<'_, T>, x: isize, y: isize) -> f64 {
    let (x, y) = (x as usize, y as usize);
    if x < grid.cols && y < grid.rows {
        grid.data[y * grid.stride + x].to_f64()
    } else {
        0.0
    }
}

/// Steps from one value towards the other, so that equal values stay exactly so.
#[inline(always)]
fn blend([a, b, c, d]: [f64; 4], across: f64, down: f64) -> f64 {
    let (upper, lower) = (across.mul_add(b - a, a), across.mul_add(d - c, c));
    down.mul_add(lower - upper, upper)
}
