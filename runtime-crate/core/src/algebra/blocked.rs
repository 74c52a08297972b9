//! Splits a matrix product into blocks, unless it is small or thin.
//!
//! Every path adds an element's terms in the same order, so the choice among them, the size of the
//! blocks and the number of threads leave no trace in the result.

use super::tile::{MulAdd, TILE_ROWS, TileKernel, add_narrow_tile, add_wide_tile};
use super::vector;
use crate::Element;
use crate::matrix::expect_factors;
use ndarray::{Array2, ArrayRef2, ArrayView2, ArrayViewMut2, Axis};
use std::array;
use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use vsc_system::alloc::{self, Scratch};
use vsc_system::parallel::{self, Effort};
use vsc_system::simd::{Level, level, multiversion};

/// The rows of `b` that are packed at once.
const DEPTH: usize = 512;
/// The panels that are packed at once. They fill half the level 2 cache of a processor with AVX-512.
const PACKED_BYTES: usize = 512 << 10;
/// Below this many terms, packing costs more than it saves.
pub(super) const PACKED_TERMS: usize = 1 << 11;
const THREADED_TERMS: usize = 1 << 22;

/// The factors of a product. The rows of `a` are contiguous, and the rows or columns of `b`.
pub(super) struct Operands<'a, T> {
    pub a: ArrayView2<'a, T>,
    pub b: ArrayView2<'a, T>,
    /// Whether the product is taken from what the result holds, instead of replacing it.
    pub subtracted: bool,
}

/// `NARROW` and `WIDE` are the columns of a tile without and with AVX-512.
#[track_caller]
pub(super) fn multiply<T: MulAdd, const NARROW: usize, const WIDE: usize>(
    a: &ArrayRef2<T>,
    b: &ArrayRef2<T>,
) -> Array2<T> {
    let ((rows, depth), cols) = (a.dim(), b.ncols());
    expect_factors(a.dim(), b.dim());
    let terms = rows.saturating_mul(depth).saturating_mul(cols);
    if terms < PACKED_TERMS {
        let mut data = alloc::reserve(rows, cols);
        data.resize(rows * cols, T::default());
        if terms > 0 {
            unpacked(&row_major(a), &row_major(b), depth, cols, &mut data);
        }
        return alloc::matrix(rows, cols, data);
    }
    let lies_either_way =
        |m: &ArrayRef2<T>| has_contiguous_rows(m.view()) || has_contiguous_rows(m.t());
    if !lies_either_way(a) {
        return multiply::<T, NARROW, WIDE>(&crate::copy(a), b);
    } else if !lies_either_way(b) {
        return multiply::<T, NARROW, WIDE>(a, &crate::copy(b));
    }
    if rows == 1 || cols == 1 {
        let (matrix, vector) = if cols == 1 { (a.view(), b) } else { (b.t(), a) };
        let mut result = crate::zeros(rows as i32, cols as i32);
        let out = result.as_slice_mut().expect("a new matrix is contiguous");
        vector::multiply(matrix, &row_major(vector), out);
        return result;
    }
    if !has_contiguous_rows(a.view()) {
        // Whichever is smaller gets turned: this factor, or the other and the result.
        if cols * (depth + rows) < depth * rows {
            return crate::transpose(&multiply::<T, NARROW, WIDE>(&crate::transpose(b), &a.t()));
        }
        return multiply::<T, NARROW, WIDE>(&crate::copy(a), b);
    }
    if rows < 3 || cols < 3 {
        let (a, b) = (row_major(a), row_major(b));
        return parallel::build((rows, cols), Effort::new(depth / 4, 0), &|bands| {
            for (band, out) in bands {
                unpacked(
                    &a[band.start * depth..band.end * depth],
                    &b,
                    depth,
                    cols,
                    out,
                );
            }
        });
    }
    let mut result = alloc::matrix(rows, cols, alloc::unfilled(rows, cols));
    let operands = Operands {
        a: a.view(),
        b: b.view(),
        subtracted: false,
    };
    packed::<T, NARROW, WIDE>(&operands, result.view_mut());
    result
}

/// The product by tiles, into a `result` that is not empty and whose rows are contiguous.
pub(super) fn packed<T: MulAdd, const NARROW: usize, const WIDE: usize>(
    operands: &Operands<'_, T>,
    result: ArrayViewMut2<'_, T>,
) {
    let (terms, cols) = (
        operands.a.len().saturating_mul(result.ncols()),
        result.ncols(),
    );
    let threads = if terms < THREADED_TERMS {
        1
    } else {
        parallel::threads()
    };
    if level() == Level::Avx512 && cols > NARROW {
        by_blocks::<T, WIDE>(operands, add_wide_tile, result, threads);
    } else {
        by_blocks::<T, NARROW>(operands, add_narrow_tile, result, threads);
    }
}

fn unpacked<T: MulAdd>(a: &[T], b: &[T], depth: usize, cols: usize, out: &mut [T]) {
    // A narrow result has no use for vectors along its rows.
    if cols < 8 {
        by_dot_products(a, b, depth, cols, out);
    } else {
        by_scaled_rows(a, b, depth, cols, out);
    }
}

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
    add_tile: TileKernel<T, N>,
    mut result: ArrayViewMut2<'_, T>,
    threads: usize,
) {
    let (rows, cols) = result.dim();
    let all_terms = operands.a.ncols();
    let depth = all_terms.min(DEPTH);
    let bytes = if level() == Level::Avx512 {
        PACKED_BYTES
    } else {
        PACKED_BYTES / 2
    };
    let width = (bytes / size_of::<T>() / depth)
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
            for start in (0..all_terms).step_by(DEPTH) {
                let terms = start..all_terms.min(start + DEPTH);
                let packed = packed.as_chunks_mut::<N>().0;
                pack(
                    operands,
                    terms.clone(),
                    *left..*left + block.ncols(),
                    packed,
                );
                add_block(operands, add_tile, terms, *top, packed, block);
            }
        }
    });
}

/// Lays out part of `b` as panels of `N` columns, each of which is read from start to end.
fn pack<T: MulAdd, const N: usize>(
    operands: &Operands<'_, T>,
    terms: Range<usize>,
    columns: Range<usize>,
    packed: &mut [[T; N]],
) {
    let depth = terms.len();
    let packed = &mut packed[..columns.len().div_ceil(N) * depth];
    if has_contiguous_rows(operands.b) {
        for (k, row) in terms.enumerate() {
            let (whole, rest) = row_of(operands.b, row)[columns.clone()].as_chunks::<N>();
            for (panel, values) in whole.iter().enumerate() {
                packed[panel * depth + k] = *values;
            }
            if !rest.is_empty() {
                packed[whole.len() * depth + k][..rest.len()].copy_from_slice(rest);
            }
        }
    } else {
        // Every width of tile is a multiple of this.
        const STRIP: usize = 8;
        for left in (0..columns.len()).step_by(STRIP) {
            let strip: [&[T]; STRIP] = array::from_fn(|j| {
                let column = (columns.start + left + j).min(columns.end - 1);
                &row_of(operands.b.t(), column)[terms.clone()]
            });
            for (k, row) in packed[left / N * depth..][..depth].iter_mut().enumerate() {
                for (out, column) in row[left % N..][..STRIP].iter_mut().zip(strip) {
                    *out = column[k];
                }
            }
        }
    }
    if operands.subtracted {
        for value in packed.as_flattened_mut() {
            *value = value.negated();
        }
    }
}

pub(super) fn has_contiguous_rows<T>(matrix: ArrayView2<'_, T>) -> bool {
    matrix.ncols() == 1 || matrix.strides()[1] == 1
}

/// A row of a matrix whose rows are contiguous.
#[inline(always)]
pub(super) fn row_of<T>(matrix: ArrayView2<'_, T>, row: usize) -> &[T] {
    let row = matrix.index_axis_move(Axis(0), row);
    row.to_slice().expect("rows are contiguous")
}

fn add_block<T: MulAdd, const N: usize>(
    operands: &Operands<'_, T>,
    add_tile: TileKernel<T, N>,
    terms: Range<usize>,
    top: usize,
    packed: &[[T; N]],
    block: &mut ArrayViewMut2<'_, T>,
) {
    let (rows, cols) = block.dim();
    let resumed = operands.subtracted || terms.start > 0;
    let mut outputs = block.rows_mut().into_iter();
    // What a tile holds beyond the edge of the block is computed and dropped.
    let mut spare = [[T::default(); N]; TILE_ROWS];
    for first in (0..rows).step_by(TILE_ROWS) {
        let lefts =
            array::from_fn(|i| &row_of(operands.a, top + (first + i).min(rows - 1))[terms.clone()]);
        let mut outs: [Option<&mut [T]>; TILE_ROWS] =
            array::from_fn(|_| outputs.next().and_then(|row| row.into_slice()));
        for (left, panel) in (0..cols).step_by(N).zip(packed.chunks_exact(terms.len())) {
            let ragged = cols - left < N;
            if ragged && resumed {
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
            add_tile(&lefts, panel, tile, resumed);
            if ragged {
                for (spare, out) in spare.iter().zip(outs.iter_mut().flatten()) {
                    out[left..].copy_from_slice(&spare[..cols - left]);
                }
            }
        }
    }
}
