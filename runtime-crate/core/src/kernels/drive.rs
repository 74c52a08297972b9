//! Runs a kernel over all the rows of a matrix.

use super::feed::{Feeds, Tap};
use super::kernel::{AnyKernel, Kernel};
use super::sweep;
use super::tapper::Tapper;
use crate::rows::compiled::compile_for;
use crate::rows::recipe::{MakeLazy, Recipe, RowFiller};
use crate::rows::ring::Reach;
use crate::rows::source::gather;
use crate::rows::target::{Target, has_slice_rows};
use crate::{Border, Element, Lazy, Result};
use ndarray::{Array2, ArrayRef2, Axis};
use vsc_system::{alloc, parallel};

const THIN_COLS: usize = 8;
const THIN_ROWS: usize = 64;

type FallibleRow<'a, T> = dyn FnMut(&[Tap], usize, &mut [T]) -> Result<()> + 'a;

compile_for!([bool char u8 i16 i32 i64 f64] on demand [u16 f32] Driven {
    #[track_caller]
    fn map(kernel: &dyn Kernel<Self>) -> Array2<Self> {
        map(kernel)
    }

    #[track_caller]
    fn lazy_map<'a>(kernel: Box<dyn Kernel<Self> + 'a>) -> Lazy<'a, Self> {
        lazy_map(kernel)
    }

    #[track_caller]
    fn in_order(feeds: &Feeds<'_>, row: &mut FallibleRow<'_, Self>) -> Result<Array2<Self>> {
        in_order(feeds, row)
    }

    #[track_caller]
    fn update(matrix: &mut ArrayRef2<Self>, kernel: &dyn Kernel<Self>) {
        update(matrix, kernel);
    }

    #[track_caller]
    fn iterate(
        matrix: &mut ArrayRef2<Self>,
        steps: i32,
        border: Border,
        reach: Reach,
        kernel: &dyn Kernel<Self>,
    ) {
        if steps > 0 {
            in_place(matrix, &feeds_beside(matrix.dim(), kernel), &|target, feeds| {
                let (cols, window) = (feeds.size().1, (border, reach));
                // SAFETY: `in_place` has checked the sizes, and the kernel is one for this type.
                unsafe { sweep::iterate(target, cols, steps as usize, window, kernel) };
            });
        }
    }
});

#[track_caller]
fn map<T: Element>(kernel: &dyn Kernel<T>) -> Array2<T> {
    let mut feeds = Feeds::default();
    kernel.describe(&mut feeds);
    let (rows, cols) = feeds.size();
    let mut data = alloc::unfilled(rows, cols);
    if !data.is_empty() {
        // SAFETY: the kernel writes `T`s.
        fill(
            &unsafe { Target::of_slice(&mut data, rows, cols).into_bytes() },
            &feeds,
            kernel,
        );
    }
    alloc::matrix(rows, cols, data)
}

/// What `kernel` reads, which must have this size.
#[track_caller]
fn feeds_beside(size: (usize, usize), kernel: &dyn AnyKernel) -> Feeds<'_> {
    let mut feeds = Feeds::default();
    feeds.add_size(size);
    kernel.describe(&mut feeds);
    feeds.size();
    feeds
}

/// Walks the matrix as it lies in memory, where the inputs allow.
#[track_caller]
fn update<T: Element>(matrix: &mut ArrayRef2<T>, kernel: &dyn Kernel<T>) {
    let feeds = feeds_beside(matrix.dim(), kernel);
    let change = |target: &Target<'_, u8>, feeds: &Feeds<'_>| fill(target, feeds, kernel);
    let (down, across) = (matrix.strides()[0], matrix.strides()[1]);
    if has_slice_rows(matrix) || matrix.is_empty() {
        in_place(matrix, &feeds, &change);
    } else if let (1, Some(transposed)) = (down, feeds.transposed()) {
        in_place(&mut matrix.view_mut().reversed_axes(), &transposed, &change);
    } else if across.abs() < down.abs() {
        update_spaced_rows(matrix, &feeds, kernel);
    } else {
        in_place(matrix, &feeds, &change);
    }
}

/// Takes each row through a buffer, for a matrix such as one channel of interleaved pixels.
fn update_spaced_rows<T: Element>(
    matrix: &mut ArrayRef2<T>,
    feeds: &Feeds<'_>,
    kernel: &dyn Kernel<T>,
) {
    let size @ (_, cols) = matrix.dim();
    let height = feeds.effort().then(4, 0).band_height(size);
    let mut bands: Vec<_> = matrix.axis_chunks_iter_mut(Axis(0), height).collect();
    parallel::bands_mut(&mut bands, 1, 1, &|shares| {
        let (mut tapper, mut buffer) = (Tapper::default(), vec![T::default(); cols]);
        tapper.open_to_run(feeds);
        for (index, band) in shares.flat_map(|(indices, bands)| indices.zip(bands)) {
            for r in 0..band.nrows() {
                let mut row = band.row_mut(r);
                gather(&row, &mut buffer);
                let target = Target::of_slice(&mut buffer, 1, cols);
                // SAFETY: the kernel writes `T`s, and the taps are for rows as long as the buffer.
                unsafe { tapper.run(kernel, index * height + r, target.into_bytes().row(0)) };
                for (c, &value) in buffer[..row.len()].iter().enumerate() {
                    row[c] = value;
                }
            }
        }
    });
}

/// Lets `change` run a kernel on the bytes of `matrix`, unless it is empty.
#[track_caller]
fn in_place<T: Element>(
    matrix: &mut ArrayRef2<T>,
    feeds: &Feeds<'_>,
    change: &dyn Fn(&Target<'_, u8>, &Feeds<'_>),
) {
    let (rows, cols) = feeds.size();
    if rows == 0 || cols == 0 {
        return;
    }
    // SAFETY: the kernel writes `T`s.
    let change = |target: Target<'_, T>| change(&unsafe { target.into_bytes() }, feeds);
    if let Some(target) = Target::of(matrix) {
        return change(target);
    }
    let mut copy = crate::copy(matrix);
    change(Target::of(&mut copy).expect("a copy has standard layout"));
    crate::Matrix::overwrite(matrix, &copy);
}

/// Runs `kernel` on every row of `target`, which holds its result and has the size of `feeds`.
fn fill(target: &Target<'_, u8>, feeds: &Feeds<'_>, kernel: &dyn AnyKernel) {
    let by_row = feeds.by_row() || !target.is_contiguous();
    parallel::measured_bands(feeds.size(), feeds.effort(), feeds.order(), &|bands| {
        let mut tapper = Tapper::default();
        tapper.open_to_run(feeds);
        for band in bands {
            if by_row {
                for r in band {
                    // SAFETY: the row is this thread's alone, and the taps are for rows as long.
                    unsafe { tapper.run(kernel, r, target.row(r)) };
                }
            } else {
                // SAFETY: as above, since in the target and all feeds each row follows the last.
                unsafe { tapper.run(kernel, band.start, target.rows(band)) };
            }
        }
    });
}

#[track_caller]
fn in_order<T: Element>(feeds: &Feeds<'_>, row: &mut FallibleRow<'_, T>) -> Result<Array2<T>> {
    let (rows, cols) = feeds.size();
    let mut data = alloc::reserve(rows, cols);
    data.resize(rows * cols, T::default());
    if cols > 0 {
        each_row(feeds, rows, &mut |taps, r| {
            row(taps, r, &mut data[r * cols..][..cols])
        })?;
    }
    Ok(alloc::matrix(rows, cols, data))
}

#[inline(never)]
fn each_row(
    feeds: &Feeds<'_>,
    rows: usize,
    visit: &mut dyn FnMut(&[Tap], usize) -> Result<()>,
) -> Result<()> {
    let mut tapper = Tapper::default();
    tapper.open(feeds, 0);
    (0..rows).try_for_each(|r| visit(tapper.seek(r), r))
}

#[track_caller]
fn lazy_map<'a, T: Element>(kernel: Box<dyn Kernel<T> + 'a>) -> Lazy<'a, T> {
    let mapped = Mapped(kernel);
    let feeds = mapped.feeds();
    let (size, effort) = (feeds.size(), feeds.effort());
    // Starting a row costs more than a few elements do, and a stored map runs its rows together.
    let is_thin = size.1 < THIN_COLS && size.0 >= THIN_ROWS && !feeds.by_row();
    drop(feeds);
    if is_thin {
        return Lazy::boxed(T::map(&*mapped.0));
    }
    Lazy::new(size, effort, mapped)
}

struct Mapped<'a, T>(Box<dyn Kernel<T> + 'a>);

impl<T> Mapped<'_, T> {
    fn feeds(&self) -> Feeds<'_> {
        let mut feeds = Feeds::default();
        self.0.describe(&mut feeds);
        feeds
    }
}

impl<T> Recipe<T> for Mapped<'_, T> {
    fn start(&self) -> RowFiller<'_, T> {
        let mut tapper = Tapper::default();
        tapper.open_to_run(&self.feeds());
        // SAFETY: a `Lazy` checks `r` and the length of `out` against its size, which is the feeds'.
        Box::new(move |r, out| unsafe {
            let bytes = std::slice::from_raw_parts_mut(out.as_mut_ptr().cast(), size_of_val(out));
            tapper.run(&*self.0, r, bytes);
        })
    }

    fn wait(&self) -> Result<()> {
        self.feeds().wait()
    }
}
