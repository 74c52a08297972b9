//! The exact Euclidean distance transform, in linear time.
//!
//! The distance to a false element in the same column is read from the mask's bits. Along a row,
//! short distances are found by trying every offset, which vectorises, and long ones from the lower
//! envelope of parabolas.

use ndarray::Array2;
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::{Lazy, Result, Source};
use vsc_imaging::plane::block;
use vsc_system::simd::multiversion;
use vsc_system::{alloc::Scratch, parallel};

/// The rows whose bits share a word.
const STRIP: usize = u32::BITS as usize;
/// The gap in a column that has no false element.
const NONE: u32 = u32::MAX;
/// The distances that are tried one by one. Twice its square fits 16 bits.
const NEAR: usize = 181;
const FAR_SQUARED: u16 = (NEAR * NEAR) as u16;
const BLOCK: usize = 64;

/// The distance from each element to the nearest false one, or infinity if there is none.
///
/// ```
/// use vsc_runtime::{array, distance};
/// let mask = array![[false, true, true], [true, true, true]];
/// assert_eq!(distance(&mask), array![[0.0, 1.0, 4.0], [1.0, 2.0, 5.0]].mapv(f64::sqrt));
/// ```
///
/// # Panics
/// If the result does not fit in memory.
#[track_caller]
pub fn distance(mask: impl Source<Elem = bool>) -> Array2<f64> {
    lazy_distance(mask).eval()
}

/// `distance`, computed as it is read. The mask is read at once.
#[track_caller]
pub fn lazy_distance<'a>(mask: impl Source<Elem = bool> + 'a) -> Lazy<'a, f64> {
    transform(Lazy::boxed(mask))
}

#[track_caller]
fn transform(mask: Lazy<'_, bool>) -> Lazy<'_, f64> {
    let (rows, cols) = mask.size();
    let strips = rows.div_ceil(STRIP);
    let mut bits = Scratch::new(strips * cols);
    let height = mask.effort().band_height((rows, cols)).div_ceil(STRIP);
    parallel::bands_mut(&mut bits, cols, height, &|bands| {
        let mut reader = mask.reader();
        for (strips, band) in bands {
            for (strip, bits) in strips.zip(band.chunks_exact_mut(cols)) {
                for r in strip * STRIP..rows.min((strip + 1) * STRIP) {
                    note_false(reader.row(r), 1 << (r % STRIP), bits);
                }
            }
        }
    });
    let (mut above, mut below) = (Scratch::new(bits.len()), Scratch::new(bits.len()));
    above.fill(NONE);
    below.fill(NONE);
    for strip in 1..strips {
        let (done, next) = above[(strip - 1) * cols..].split_at_mut(cols);
        carry(&bits[(strip - 1) * cols..], done, false, next);
        let (next, done) = below[(strips - strip - 1) * cols..].split_at_mut(cols);
        carry(&bits[(strips - strip) * cols..], done, true, next);
    }
    let columns = Columns {
        mask,
        bits,
        above,
        below,
    };
    Lazy::new((rows, cols), parallel::Effort::new(16, 0), columns)
}

/// A word for each column of each strip.
struct Columns<'a> {
    mask: Lazy<'a, bool>,
    /// Where the mask is false, with the top row in the lowest bit.
    bits: Scratch<u32>,
    /// How many true elements adjoin the strip on that side before a false one, or `NONE`.
    above: Scratch<u32>,
    below: Scratch<u32>,
}

impl Recipe<f64> for Columns<'_> {
    fn start(&self) -> RowFiller<'_, f64> {
        let cols = self.mask.size().1;
        let (mut gaps, mut hull) = (Scratch::new(cols), Vec::new());
        let mut squares = Scratch::new(NEAR + cols + BLOCK + NEAR);
        squares.fill(FAR_SQUARED);
        Box::new(move |r, out| {
            let [bits, above, below] =
                [&self.bits, &self.above, &self.below].map(|words| &words[r / STRIP * cols..]);
            vertical(
                bits,
                above,
                below,
                (r % STRIP) as u32,
                &mut gaps,
                &mut squares[NEAR..],
            );
            let mut done = 0;
            while done < cols {
                done += nearby(&squares[done..], &mut out[done..]);
                if done < cols {
                    // Nothing beyond a false element of this row can be nearer than it.
                    let start = gaps[..done].iter().rposition(|&gap| gap == 0).unwrap_or(0);
                    done = (done + BLOCK..cols)
                        .find(|&c| gaps[c] == 0)
                        .map_or(cols, |c| c + 1);
                    envelope(&gaps[start..done], &mut hull, &mut out[start..done]);
                }
            }
        })
    }

    fn wait(&self) -> Result<()> {
        self.mask.wait()
    }
}

multiversion! {
    fn note_false(row: &[bool], bit: u32, bits: &mut [u32]) {
        for (bits, &set) in bits.iter_mut().zip(row) {
            *bits |= if set { 0 } else { bit };
        }
    }
}

/// The gaps beyond one side of a strip, from those beyond its other side.
fn carry(bits: &[u32], before: &[u32], upward: bool, after: &mut [u32]) {
    for ((after, &before), &bits) in after.iter_mut().zip(before).zip(bits) {
        *after = match bits {
            0 => before.saturating_add(u32::BITS),
            _ if upward => bits.trailing_zeros(),
            _ => bits.leading_zeros(),
        };
    }
}

multiversion! {
    /// The distances within columns for one row of a strip, and their squares up to `FAR_SQUARED`.
    fn vertical(bits: &[u32], above: &[u32], below: &[u32], row: u32, gaps: &mut [u32], squares: &mut [u16]) {
        let cols = gaps.len();
        let (bits, above, below, squares) = (&bits[..cols], &above[..cols], &below[..cols], &mut squares[..cols]);
        let (row, rest) = (row % u32::BITS, !row % u32::BITS);
        for c in 0..cols {
            let (upper, lower) = (bits[c] << rest, bits[c] >> row);
            let (over, under) = (above[c].saturating_add(row + 1), below[c].saturating_add(rest + 1));
            let up = if upper == 0 { over } else { upper.leading_zeros() };
            let down = if lower == 0 { under } else { lower.trailing_zeros() };
            gaps[c] = up.min(down);
            let near = gaps[c].min(NEAR as u32) as u16;
            squares[c] = near * near;
        }
    }
}

multiversion! {
    /// Writes distances until a block holds one that is not near, and gives how many it wrote.
    /// `squares` starts `NEAR` columns before `out`.
    fn nearby(squares: &[u16], out: &mut [f64]) -> usize {
        const STEP: usize = 4;
        for (index, out) in out.chunks_mut(BLOCK).enumerate() {
            let around = block::<_, { 2 * NEAR + BLOCK }>(squares, index * BLOCK);
            let mut best = *block::<_, BLOCK>(around, NEAR);
            best[out.len()..].fill(0);
            let mut next = 1;
            while best.iter().fold(0, |most, &square| square.max(most)) as usize >= next * next {
                if next + STEP > NEAR {
                    return index * BLOCK;
                }
                for offset in next..next + STEP {
                    let (left, right) = (block::<_, BLOCK>(around, NEAR - offset), block::<_, BLOCK>(around, NEAR + offset));
                    for c in 0..BLOCK {
                        best[c] = best[c].min(left[c].min(right[c]) + (offset * offset) as u16);
                    }
                }
                next += STEP;
            }
            for (out, &square) in out.iter_mut().zip(&best) {
                *out = f64::from(square).sqrt();
            }
        }
        out.len()
    }
}

/// The parabola of column `x` is `c² - 2cx + height`, where `height` is `x² + gap²`. So the lowest
/// ones are the corners of the lower convex hull of the points `(x, height)`.
fn envelope(gaps: &[u32], hull: &mut Vec<(i64, i64)>, out: &mut [f64]) {
    hull.clear();
    for (x, &gap) in (0_i64..).zip(gaps).filter(|&(_, &gap)| gap != NONE) {
        let height = x * x + i64::from(gap).pow(2);
        while let [.., (x0, h0), (x1, h1)] = hull[..]
            && i128::from(h1 - h0) * i128::from(x - x1)
                >= i128::from(height - h1) * i128::from(x1 - x0)
        {
            hull.pop();
        }
        hull.push((x, height));
    }
    let mut corners = &hull[..];
    for (c, out) in (0_i64..).zip(&mut *out) {
        let square = |(x, height): (i64, i64)| height + c * (c - 2 * x);
        while corners.len() > 1 && square(corners[1]) <= square(corners[0]) {
            corners = &corners[1..];
        }
        *out = corners
            .first()
            .map_or(f64::INFINITY, |&corner| square(corner) as f64);
    }
    roots(out);
}

multiversion! {
    fn roots(values: &mut [f64]) {
        values.iter_mut().for_each(|value| *value = value.sqrt());
    }
}
