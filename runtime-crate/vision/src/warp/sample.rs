//! Bilinear interpolation at any positions, with zeros beyond the edge.
//!
//! A block of positions is located, fetched and blended. Only the fetching is not vectorised.

use vsc_core::Number;
use vsc_imaging::plane::{FIRST_WHOLE, Grid, block};
use vsc_system::simd::multiversion;

pub const BLOCK: usize = 64;
/// How many rows of the result ahead the source is asked for.
const AHEAD: usize = 8;

pub trait Pixel: Number {
    type Square: Square;

    fn square(upper: [Self; 2], lower: [Self; 2]) -> Self::Square;
}

/// Four neighbours, in the form that is quickest to fetch.
pub trait Square: Copy + Default {
    fn corners(self) -> [f64; 4];
}

impl Pixel for u8 {
    type Square = u32;

    #[inline(always)]
    fn square(upper: [u8; 2], lower: [u8; 2]) -> u32 {
        u32::from(u16::from_le_bytes(upper)) | u32::from(u16::from_le_bytes(lower)) << 16
    }
}

impl Square for u32 {
    #[inline(always)]
    fn corners(self) -> [f64; 4] {
        let byte = |which: u32| f64::from(self >> (8 * which) & 0xff);
        [byte(0), byte(1), byte(2), byte(3)]
    }
}

impl Pixel for f64 {
    type Square = [f64; 4];

    #[inline(always)]
    fn square(upper: [f64; 2], lower: [f64; 2]) -> [f64; 4] {
        [upper[0], upper[1], lower[0], lower[1]]
    }
}

impl Square for [f64; 4] {
    #[inline(always)]
    fn corners(self) -> [f64; 4] {
        self
    }
}

/// Positions, each as the element above and to the left of it, and how far it is from there.
#[repr(align(64))]
pub struct Block {
    tops: [f64; BLOCK],
    lefts: [f64; BLOCK],
    downs: [f64; BLOCK],
    acrosses: [f64; BLOCK],
    /// Where those elements are in the grid's data, if all are inside.
    starts: [u32; BLOCK],
    /// The rows, columns and stride of the grid.
    shape: [usize; 3],
    is_inside: bool,
}

impl Block {
    /// `at` gives the row and column of each position.
    #[inline(always)]
    pub fn locate(&mut self, at: impl Fn(usize) -> (f64, f64)) {
        let [rows, cols, stride] = self.shape.map(|len| len as u64);
        // What is negative, huge or NaN comes out far beyond any matrix.
        let index = |whole: f64| (whole + FIRST_WHOLE).to_bits() ^ FIRST_WHOLE.to_bits();
        let (mut lowest, mut rightmost) = (0, 0);
        for k in 0..BLOCK {
            let (y, x) = at(k);
            let (top, left) = (y.floor(), x.floor());
            (self.tops[k], self.lefts[k], self.downs[k], self.acrosses[k]) =
                (top, left, y - top, x - left);
            (lowest, rightmost) = (index(top).max(lowest), index(left).max(rightmost));
            self.starts[k] = index(top.mul_add(stride as f64, left)) as u32;
        }
        self.is_inside = lowest < rows.saturating_sub(1)
            && rightmost < cols.saturating_sub(1)
            && rows * stride <= u32::MAX.into();
    }
}

/// One reader's means of sampling a grid.
pub struct Sampler<'a, T: Pixel> {
    grid: Grid<'a, T>,
    block: Block,
    squares: [T::Square; BLOCK],
    /// The first position of each block in the last row.
    last: Vec<(f64, f64)>,
}

impl<'a, T: Pixel> Sampler<'a, T> {
    pub fn new(grid: Grid<'a, T>) -> Self {
        let (zeros, shape) = ([0.0; BLOCK], [grid.rows, grid.cols, grid.stride]);
        let block = Block {
            tops: zeros,
            lefts: zeros,
            downs: zeros,
            acrosses: zeros,
            starts: [0; BLOCK],
            shape,
            is_inside: false,
        };
        Self {
            grid,
            block,
            squares: [T::Square::default(); BLOCK],
            last: Vec::new(),
        }
    }

    /// Computes row `r` of the result. `locate` sets the block that starts at a column.
    pub fn fill(&mut self, r: usize, out: &mut [f64], locate: &mut dyn FnMut(usize, &mut Block)) {
        let Self {
            grid,
            block,
            squares,
            last,
        } = self;
        last.resize(out.len().div_ceil(BLOCK), (0.0, 0.0));
        for (index, (out, last)) in out.chunks_mut(BLOCK).zip(last).enumerate() {
            locate(index * BLOCK, block);
            if block.is_inside {
                // The rows to come will move on as this one did from the last.
                let (y, x) = (
                    block.tops[0] + block.downs[0],
                    block.lefts[0] + block.acrosses[0],
                );
                let lead = |now: f64, before: f64| ((now - before) * AHEAD as f64) as i32 as isize;
                let offset = lead(y, last.0)
                    .wrapping_mul(grid.stride as isize)
                    .wrapping_add(lead(x, last.1));
                for starts in block.starts.as_chunks::<AHEAD>().0 {
                    grid.prefetch((starts[r % AHEAD] as usize).wrapping_add_signed(offset));
                }
                *last = (y, x);
                fetch(*grid, &block.starts, squares);
            } else {
                fetch_near_edge(*grid, block, squares);
            }
            blend(squares, &block.downs, &block.acrosses, out);
        }
    }
}

fn fetch<T: Pixel>(grid: Grid<'_, T>, starts: &[u32; BLOCK], squares: &mut [T::Square; BLOCK]) {
    // With one length, one check of an index serves both rows.
    let below = &grid.data[grid.stride..];
    let above = &grid.data[..below.len()];
    for (square, &start) in squares.iter_mut().zip(starts) {
        *square = T::square(*block(above, start as usize), *block(below, start as usize));
    }
}

fn fetch_near_edge<T: Pixel>(
    grid: Grid<'_, T>,
    block: &mut Block,
    squares: &mut [T::Square; BLOCK],
) {
    squares.fill(T::Square::default());
    if !clear_far(block) {
        return;
    }
    let at = |r: isize, c: isize| {
        let is_inside = (r as usize) < grid.rows && (c as usize) < grid.cols;
        if is_inside {
            grid.row(r as usize)[c as usize]
        } else {
            T::default()
        }
    };
    for ((square, &top), &left) in squares.iter_mut().zip(&block.tops).zip(&block.lefts) {
        let (r, c) = (top as isize, left as isize);
        *square = T::square([at(r, c), at(r, c + 1)], [at(r + 1, c), at(r + 1, c + 1)]);
    }
}

multiversion! {
    /// Moves the positions that take nothing from the grid, NaN too, to one place outside it. Tells
    /// whether any is left.
    fn clear_far(block: &mut Block) -> bool {
        let (rows, cols, mut any_near) = (block.shape[0] as f64, block.shape[1] as f64, false);
        for k in 0..BLOCK {
            let (top, left) = (block.tops[k], block.lefts[k]);
            let is_near = (top + block.downs[k] > -1.0) & (top < rows) & (left + block.acrosses[k] > -1.0) & (left < cols);
            let kept = |value: f64| if is_near { value } else { -2.0 };
            (block.tops[k], block.lefts[k]) = (kept(top), kept(left));
            (block.downs[k], block.acrosses[k]) = (kept(block.downs[k]), kept(block.acrosses[k]));
            any_near |= is_near;
        }
        any_near
    }
}

multiversion! {
    fn blend[S: Square](squares: &[S], downs: &[f64], acrosses: &[f64], out: &mut [f64]) {
        let step = |from: f64, to: f64, share: f64| share.mul_add(to - from, from);
        for (((out, &square), &down), &across) in out.iter_mut().zip(squares).zip(downs).zip(acrosses) {
            let [a, b, c, d] = square.corners();
            *out = step(step(a, b, across), step(c, d, across), down);
        }
    }
}
