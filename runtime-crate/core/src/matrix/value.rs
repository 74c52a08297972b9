//! Moving elements about, compiled once for each type that a matrix may hold.

use super::shapes_differ;
use crate::rows::compiled::compile_for;
use crate::rows::target::{Target, has_slice_rows};
use crate::span::{self, Bounds};
use ndarray::{Array2, ArrayBase, ArrayRef2, ArrayView2, ArrayViewMut2, Axis, Ix2, RawData};
use std::mem::MaybeUninit;
use std::ops::Range;
use vsc_system::alloc;
use vsc_system::parallel::{self, Effort};

type Size = (usize, usize);

/// The rows and columns of the tiles in which a strided matrix is copied, to stay in cache.
const TILE: Size = (64, 8);

/// What a stored matrix may hold: an [`Element`](crate::Element), a `u32` or a `String`.
pub trait Value: Clone + Default + PartialEq + Send + Sync + 'static + Stored {}

macro_rules! values {
    ($($t:ty)*) => { $(impl Value for $t {})* };
}
values!(bool char u8 i16 u16 i32 u32 i64 f32 f64 String);

compile_for!([bool char u8 i16 i32 u32 i64 f64 String] on demand [u16 f32] Stored {
    #[track_caller]
    fn zeros_of(size: Size) -> Array2<Self> {
        if std::mem::needs_drop::<Self>() {
            return Self::filled_with(size, Self::default());
        }
        // SAFETY: of these types, all but `String` have zero bits as their default.
        alloc::matrix(size.0, size.1, unsafe { alloc::zeroed(size.0, size.1) })
    }

    #[track_caller]
    fn filled_with(size: Size, value: Self) -> Array2<Self> {
        let fill = |_, band: &mut [MaybeUninit<Self>]| band.fill_with(|| MaybeUninit::new(Clone::clone(&value)));
        // SAFETY: every element of each band is written.
        unsafe { build(size, &fill) }
    }

    #[track_caller]
    fn from_slice(size: Size, elements: &[Self]) -> Array2<Self> {
        let ((rows, cols), len) = (size, elements.len());
        assert!(rows.checked_mul(cols) == Some(len), "{len} elements cannot fill a {rows}x{cols} matrix");
        let mut data = alloc::reserve(rows, cols);
        data.extend_from_slice(elements);
        alloc::matrix(rows, cols, data)
    }

    #[track_caller]
    fn copy_of(matrix: &ArrayRef2<Self>, transposed: bool) -> Array2<Self> {
        let view = if transposed { matrix.t() } else { matrix.view() };
        assemble(view.dim(), &[(view, (0, 0))])
    }

    #[track_caller]
    fn joined(a: &ArrayRef2<Self>, b: &ArrayRef2<Self>, side_by_side: bool) -> Array2<Self> {
        let (size, corner) = joined_size(a.dim(), b.dim(), side_by_side);
        assemble(size, &[(a.view(), (0, 0)), (b.view(), corner)])
    }

    #[track_caller]
    fn reshaped(matrix: &ArrayRef2<Self>, size: Size) -> Array2<Self> {
        let ((height, width), (rows, cols)) = (matrix.dim(), size);
        assert!(
            rows.checked_mul(cols) == Some(matrix.len()),
            "cannot reshape a {height}x{width} matrix to {rows}x{cols}: the number of elements differs"
        );
        alloc::matrix(rows, cols, Self::copy_of(matrix, false).into_raw_vec_and_offset().0)
    }

    fn all_equal(a: &ArrayRef2<Self>, b: &ArrayRef2<Self>) -> bool {
        let rows_equal = |r| match (a.row(r).to_slice(), b.row(r).to_slice()) {
            (Some(a), Some(b)) => a == b,
            _ => (0..a.ncols()).all(|c| a[(r, c)] == b[(r, c)]),
        };
        a.dim() == b.dim() && (a.is_empty() || (0..a.nrows()).all(rows_equal))
    }

    #[track_caller]
    fn part_mut_of(matrix: &mut ArrayRef2<Self>, rows: Bounds, cols: Bounds) -> ArrayViewMut2<'_, Self> {
        cut(matrix.view_mut(), rows, cols)
    }

    #[track_caller]
    fn overwrite_with(matrix: &mut ArrayRef2<Self>, from: &ArrayRef2<Self>) {
        overwrite(matrix, from);
    }
});

/// The size of two matrices joined, and where the second starts.
#[track_caller]
fn joined_size(a: Size, b: Size, side_by_side: bool) -> (Size, Size) {
    match (a, b) {
        ((0, 0), size) | (size, (0, 0)) => (size, (0, 0)),
        _ if side_by_side && a.0 == b.0 => ((a.0, a.1 + b.1), (0, a.1)),
        _ if !side_by_side && a.1 == b.1 => ((a.0 + b.0, a.1), (a.0, 0)),
        _ => {
            let (how, what) = if side_by_side {
                ("side by side", "rows")
            } else {
                ("one above the other", "columns")
            };
            panic!(
                "cannot join {}x{} and {}x{} matrices {how}: their numbers of {what} differ",
                a.0, a.1, b.0, b.1
            )
        }
    }
}

#[track_caller]
fn cut<S: RawData>(mut view: ArrayBase<S, Ix2>, rows: Bounds, cols: Bounds) -> ArrayBase<S, Ix2> {
    let (rows, cols) = span::resolve(rows, cols, view.dim());
    view.slice_axis_inplace(Axis(0), rows.into());
    view.slice_axis_inplace(Axis(1), cols.into());
    view
}

type BandFiller<'a, T> = dyn Fn(Range<usize>, &mut [MaybeUninit<T>]) + Sync + 'a;

/// # Safety
/// `fill` must write every element of the band that it is given.
#[track_caller]
unsafe fn build<T: Send>((rows, cols): Size, fill: &BandFiller<'_, T>) -> Array2<T> {
    let mut data = alloc::reserve(rows, cols);
    let room = &mut data.spare_capacity_mut()[..rows * cols];
    let height = Effort::new(1, TILE.0 / 16).band_height((rows, cols));
    parallel::bands_mut(room, cols, height, &|bands| {
        for (rows, band) in bands {
            fill(rows, band);
        }
    });
    // SAFETY: the bands cover the matrix, and the caller has filled them.
    unsafe { data.set_len(rows * cols) };
    alloc::matrix(rows, cols, data)
}

/// A matrix of `pieces`, each given with its top left corner, which must cover it.
#[track_caller]
fn assemble<T: Value>(size: Size, pieces: &[(ArrayView2<'_, T>, Size)]) -> Array2<T> {
    let fill = |band_rows: Range<usize>, band: &mut [MaybeUninit<T>]| {
        for (piece, (top, left)) in pieces.iter().filter(|(piece, _)| !piece.is_empty()) {
            let rows = band_rows.start.max(*top)..band_rows.end.min(top + piece.nrows());
            if !rows.is_empty() {
                let out = &mut band[(rows.start - band_rows.start) * size.1 + left..];
                clone_rows(piece, rows.start - top..rows.end - top, out, size.1);
            }
        }
    };
    // SAFETY: the pieces cover the matrix, so they cover each band.
    unsafe { build(size, &fill) }
}

/// Clones `rows` of `from` to the rows of `out`, which start `stride` apart.
fn clone_rows<T: Clone>(
    from: &ArrayRef2<T>,
    rows: Range<usize>,
    out: &mut [MaybeUninit<T>],
    stride: usize,
) {
    let cols = from.ncols();
    if has_slice_rows(from) {
        for (r, out) in rows.zip(out.chunks_mut(stride)) {
            for (out, value) in out.iter_mut().zip(row_slice(from, r)) {
                out.write(value.clone());
            }
        }
        return;
    }
    assert!(rows.end <= from.nrows());
    for top in rows.clone().step_by(TILE.0) {
        for left in (0..cols).step_by(TILE.1) {
            for r in top..rows.end.min(top + TILE.0) {
                let out = &mut out[(r - rows.start) * stride..][left..cols.min(left + TILE.1)];
                for (c, out) in (left..).zip(out) {
                    // SAFETY: `r` and `c` are below the numbers of rows and columns.
                    out.write(unsafe { from.uget((r, c)) }.clone());
                }
            }
        }
    }
}

fn row_slice<T>(matrix: &ArrayRef2<T>, r: usize) -> &[T] {
    matrix.row(r).to_slice().expect("the rows are slices")
}

#[track_caller]
fn overwrite<T: Value>(matrix: &mut ArrayRef2<T>, from: &ArrayRef2<T>) {
    let (rows, cols) = from.dim();
    if matrix.dim() != (rows, cols) {
        shapes_differ(matrix.dim(), from.dim());
    }
    match Target::of(matrix) {
        _ if from.is_empty() => {}
        Some(target) if has_slice_rows(from) => {
            parallel::bands(
                rows,
                Effort::new(1, 0).band_height((rows, cols)),
                &|bands| {
                    for r in bands.flatten() {
                        // SAFETY: the shapes agree, and each row is handed out once.
                        unsafe { target.row(r) }.clone_from_slice(row_slice(from, r));
                    }
                },
            );
        }
        _ => {
            for r in 0..rows {
                for c in 0..cols {
                    matrix[(r, c)].clone_from(&from[(r, c)]);
                }
            }
        }
    }
}
