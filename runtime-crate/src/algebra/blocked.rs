//! The kernels of the matrix product.
//!
//! All of them add an element's terms in the same order, so the choice among them, the size of the
//! blocks and the number of threads leave no trace in the result.

use crate::Element;
use crate::system::alloc::{self, Scratch};
use crate::system::parallel::{self, Effort};
use crate::system::simd::{Level, level, multiversion};
use ndarray::{Array2, ArrayRef2, ArrayViewMut2, Axis};
use std::array;
use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// The rows of the result that are held in registers at once.
const TILE_ROWS: usize = 6;
/// The rows of `b` that are packed at once.
const DEPTH: usize = 512;
/// Half of a small level 2 cache, from which packed columns are read again and again.
const PACKED_BYTES: usize = 256 << 10;
/// Below this many terms, packing costs more than it saves.
const PACKED_TERMS: usize = 1 << 11;
const THREADED_TERMS: usize = 1 << 22;

pub(super) trait MulAdd: Element {
    fn plus_product(self, left: Self, right: Self) -> Self;
}

impl MulAdd for f64 {
    #[inline(always)]
    fn plus_product(self, left: f64, right: f64) -> f64 {
        left.mul_add(right, self)
    }
}

macro_rules! wrapping {
    ($($t:ty)*) => {$(
        impl MulAdd for $t {
            #[inline(always)]
            fn plus_product(self, left: $t, right: $t) -> $t {
                self.wrapping_add(left.wrapping_mul(right))
            }
        }
    )*};
}
wrapping!(i32 i64);

/// The factors in standard layout: `a` is `rows` by `depth`, and `b` is `depth` by `cols`.
struct Operands<'a, T> {
    a: &'a [T],
    b: &'a [T],
    depth: usize,
    cols: usize,
}

/// `NARROW` and `WIDE` are the columns of a tile without and with AVX-512.
#[track_caller]
pub(super) fn multiply<T: MulAdd, const NARROW: usize, const WIDE: usize>(
    a: &ArrayRef2<T>,
    b: &ArrayRef2<T>,
) -> Array2<T> {
    let ((rows, depth), (b_rows, cols)) = (a.dim(), b.dim());
    assert!(
        depth == b_rows,
        "cannot multiply a {rows}x{depth} matrix by a {b_rows}x{cols} matrix: \
         the first needs as many columns as the second has rows"
    );
    let (a, b) = (row_major(a), row_major(b));
    let operands = Operands {
        a: &a,
        b: &b,
        depth,
        cols,
    };
    let terms = rows.saturating_mul(depth).saturating_mul(cols);
    if terms < PACKED_TERMS || rows < 3 || cols < 3 {
        return parallel::build((rows, cols), Effort::new(depth / 4, 0), &|bands| {
            for (band, out) in bands {
                let a = &operands.a[band.start * depth..band.end * depth];
                match cols {
                    _ if depth == 0 => out.fill(T::default()),
                    ..NARROW_RESULT => by_dot_products(a, operands.b, depth, cols, out),
                    _ => by_scaled_rows(a, operands.b, depth, cols, out),
                }
            }
        });
    }
    // SAFETY: the blocks cover the result, and each writes its tiles before it adds to them.
    let mut result = alloc::matrix(rows, cols, unsafe { alloc::unfilled(rows, cols) });
    let threads = if terms < THREADED_TERMS {
        1
    } else {
        parallel::threads()
    };
    if level() == Level::Avx512 && cols > NARROW {
        by_blocks::<T, WIDE>(&operands, &mut result, threads);
    } else {
        by_blocks::<T, NARROW>(&operands, &mut result, threads);
    }
    result
}

/// A result with fewer columns than this has no use for vectors along its rows.
const NARROW_RESULT: usize = 8;

#[track_caller]
fn row_major<T: Element>(matrix: &ArrayRef2<T>) -> Cow<'_, [T]> {
    match matrix.as_slice() {
        Some(elements) => Cow::Borrowed(elements),
        None => Cow::Owned(crate::copy(matrix).into_raw_vec_and_offset().0),
    }
}

multiversion! {
    fn by_scaled_rows[T: MulAdd](a: &[T], b: &[T], depth: usize, cols: usize, out: &mut [T]) {
        out.fill(T::default());
        for (a, out) in a.chunks_exact(depth).zip(out.chunks_exact_mut(cols)) {
            for (&left, b) in a.iter().zip(b.chunks_exact(cols)) {
                for (sum, &right) in out.iter_mut().zip(b) {
                    *sum = sum.plus_product(left, right);
                }
            }
        }
    }
}

multiversion! {
    /// Works on several rows at once, since each sum has to wait for its previous term.
    fn by_dot_products[T: MulAdd](a: &[T], b: &[T], depth: usize, cols: usize, out: &mut [T]) {
        let rows = out.len() / cols;
        for top in (0..rows).step_by(TILE_ROWS) {
            let lefts: [&[T]; TILE_ROWS] =
                array::from_fn(|i| &a[(top + i).min(rows - 1) * depth..][..depth]);
            for col in 0..cols {
                let mut sums = [T::default(); TILE_ROWS];
                for k in 0..depth {
                    let right = b[k * cols + col];
                    for (sum, left) in sums.iter_mut().zip(lefts) {
                        *sum = sum.plus_product(left[k], right);
                    }
                }
                for (row, sum) in (top..rows).zip(sums) {
                    out[row * cols + col] = sum;
                }
            }
        }
    }
}

/// Shares out blocks of columns, which are also cut across if there are too few to go round.
fn by_blocks<T: MulAdd, const N: usize>(
    operands: &Operands<'_, T>,
    result: &mut Array2<T>,
    threads: usize,
) {
    let (rows, cols) = result.dim();
    let depth = operands.depth.min(DEPTH);
    let width = (PACKED_BYTES / size_of::<T>() / depth)
        .min(cols)
        .next_multiple_of(N);
    let wanted = if threads == 1 { 1 } else { 4 * threads };
    let height = rows
        .div_ceil(wanted.div_ceil(cols.div_ceil(width)))
        .next_multiple_of(TILE_ROWS);
    let mut blocks = Vec::new();
    for (i, mut rest) in result.axis_chunks_iter_mut(Axis(0), height).enumerate() {
        for left in (0..cols).step_by(width) {
            let block;
            (block, rest) = rest.split_at(Axis(1), width.min(cols - left));
            blocks.push(Mutex::new((i * height, left, block)));
        }
    }
    let per_turn = if threads == 1 { blocks.len() } else { 1 };
    parallel::bands(blocks.len(), per_turn, &|turns| {
        let mut packed = Scratch::new(depth * width);
        for index in turns.flatten() {
            let (top, left, block) =
                &mut *blocks[index].lock().unwrap_or_else(PoisonError::into_inner);
            for start in (0..operands.depth).step_by(DEPTH) {
                let terms = start..operands.depth.min(start + DEPTH);
                let packed = packed.as_chunks_mut::<N>().0;
                pack(
                    operands,
                    terms.clone(),
                    *left..*left + block.ncols(),
                    packed,
                );
                add_block(operands, terms, *top, packed, block);
            }
        }
    });
}

multiversion! {
    /// Lays out part of `b` as panels of `N` columns, each of which is read from start to end.
    fn pack[T: MulAdd, const N: usize](
        operands: &Operands<'_, T>,
        terms: Range<usize>,
        columns: Range<usize>,
        packed: &mut [[T; N]],
    ) {
        let depth = terms.len();
        for (k, row) in terms.enumerate() {
            let (whole, rest) = operands.b[row * operands.cols..][columns.clone()].as_chunks::<N>();
            for (panel, values) in whole.iter().enumerate() {
                packed[panel * depth + k] = *values;
            }
            if !rest.is_empty() {
                packed[whole.len() * depth + k][..rest.len()].copy_from_slice(rest);
            }
        }
    }
}

fn add_block<T: MulAdd, const N: usize>(
    operands: &Operands<'_, T>,
    terms: Range<usize>,
    top: usize,
    packed: &[[T; N]],
    block: &mut ArrayViewMut2<'_, T>,
) {
    let (rows, cols) = block.dim();
    let mut outputs = block.rows_mut().into_iter();
    // What a tile holds beyond the edge of the block is computed and dropped.
    let mut spare = [[T::default(); N]; TILE_ROWS];
    for first in (0..rows).step_by(TILE_ROWS) {
        let lefts = array::from_fn(|i| {
            &operands.a[(top + (first + i).min(rows - 1)) * operands.depth..][terms.clone()]
        });
        let mut outs: [Option<&mut [T]>; TILE_ROWS] =
            array::from_fn(|_| outputs.next().and_then(|row| row.into_slice()));
        for (left, panel) in (0..cols).step_by(N).zip(packed.chunks_exact(terms.len())) {
            let ragged = cols - left < N;
            if ragged && terms.start > 0 {
                for (spare, out) in spare.iter_mut().zip(outs.iter().flatten()) {
                    spare[..cols - left].copy_from_slice(&out[left..]);
                }
            }
            let mut tile = spare.each_mut();
            for (sums, out) in tile.iter_mut().zip(outs.iter_mut().flatten()) {
                if let Some(direct) = out[left..].first_chunk_mut() {
                    *sums = direct;
                }
            }
            add_tile(&lefts, panel, tile, terms.start > 0);
            if ragged {
                for (spare, out) in spare.iter().zip(outs.iter_mut().flatten()) {
                    out[left..].copy_from_slice(&spare[..cols - left]);
                }
            }
        }
    }
}

multiversion! {
    fn add_tile[T: MulAdd, const N: usize](
        lefts: &[&[T]; TILE_ROWS],
        panel: &[[T; N]],
        tile: [&mut [T; N]; TILE_ROWS],
        resumed: bool,
    ) {
        let mut sums = [[T::default(); N]; TILE_ROWS];
        if resumed {
            for i in 0..TILE_ROWS {
                sums[i] = *tile[i];
            }
        }
        let mut lefts = *lefts;
        for left in &mut lefts {
            *left = &left[..panel.len()];
        }
        for (k, rights) in panel.iter().enumerate() {
            for i in 0..TILE_ROWS {
                for j in 0..N {
                    sums[i][j] = sums[i][j].plus_product(lefts[i][k], rights[j]);
                }
            }
        }
        for i in 0..TILE_ROWS {
            *tile[i] = sums[i];
        }
    }
}
