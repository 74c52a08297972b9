//! The sum and the sum of squares of each window that fits in a matrix.

use ndarray::Array2;
use std::sync::Arc;
use vsc_core::kernels::MOST_DIRECT;
use vsc_core::lazy::correlate;
use vsc_core::rows::convert::{converted, widen};
use vsc_core::{Border, Lazy, Source};
use vsc_imaging::keys::as_bytes;
use vsc_imaging::plane::shared;
use vsc_system::alloc::Scratch;
use vsc_system::simd::multiversion;

/// Both sums of up to `MOST_PACKED` bytes fit one word, with that of the squares above these bits.
const SUM_BITS: u32 = 28;
const MOST_PACKED: usize = 1 << 20;

type Size = (usize, usize);

/// Writes the sums and the sums of squares of the windows whose top is the given row.
type MomentFiller<'a> = Box<dyn FnMut(usize, &mut [f64], &mut [f64]) + 'a>;

pub enum Moments {
    /// Running sums of whole numbers are exact, and much the quickest.
    Running(Arc<Array2<u8>>, Size),
    Correlated([Lazy<'static, f64>; 2], Size),
}

impl Moments {
    /// The moments, and the copy of `source` that they read.
    #[track_caller]
    pub fn of(source: &Lazy<'_, f64>, window: Size) -> (Self, Lazy<'static, f64>) {
        if let Some(bytes) = as_bytes(source).filter(|_| window.0 * window.1 <= MOST_PACKED) {
            let bytes = Arc::new(bytes);
            return (Self::Running(bytes.clone(), window), widen(shared(bytes)));
        }
        let copy = Arc::new(source.eval());
        let terms = [
            shared(copy.clone()),
            converted(shared(copy.clone()), |v| v * v),
        ];
        (
            Self::Correlated(terms.map(|terms| window_sums(terms, window)), window),
            shared(copy),
        )
    }

    pub fn start(&self) -> MomentFiller<'_> {
        match *self {
            Self::Running(ref source, window) => running(source, window),
            Self::Correlated(ref both, (height, width)) => {
                let mut readers = both.each_ref().map(Source::reader);
                Box::new(move |r, sums, squares| {
                    for (reader, out) in readers.iter_mut().zip([sums, squares]) {
                        out.copy_from_slice(&reader.row(r + height / 2)[width / 2..][..out.len()]);
                    }
                })
            }
        }
    }
}

/// The sum of the window round each element. A large flat kernel is quick as it is.
fn window_sums(source: Lazy<'_, f64>, (height, width): Size) -> Lazy<'_, f64> {
    let pass = |source, size: Size| correlate(source, &Array2::ones(size), Border::Zero);
    if height * width > MOST_DIRECT {
        pass(source, (height, width))
    } else {
        pass(pass(source, (1, width)), (height, 1))
    }
}

fn running(source: &Array2<u8>, (height, width): Size) -> MomentFiller<'_> {
    let (mut reader, cols, mut next) = (source.reader(), source.size().1, None);
    let (mut columns, mut totals) = (Scratch::new(cols), Scratch::new(cols + 1));
    Box::new(move |r, sums, squares| {
        if next.replace(r + 1) != Some(r) {
            columns.fill(0);
            (r..r + height - 1).for_each(|row| enter(reader.row(row), false, &mut columns));
        }
        enter(reader.row(r + height - 1), false, &mut columns);
        let mut total = 0_u64;
        for (out, &column) in totals[1..].iter_mut().zip(&*columns) {
            total = total.wrapping_add(column);
            *out = total;
        }
        unpack(&totals[width..], &totals, sums, squares);
        enter(reader.row(r), true, &mut columns);
    })
}

multiversion! {
    fn enter(row: &[u8], leaves: bool, columns: &mut [u64]) {
        for (column, &value) in columns.iter_mut().zip(row) {
            let both = u64::from(value) | u64::from(value).pow(2) << SUM_BITS;
            *column = if leaves { *column - both } else { *column + both };
        }
    }
}

multiversion! {
    fn unpack(ends: &[u64], starts: &[u64], sums: &mut [f64], squares: &mut [f64]) {
        for (((sum, square), end), &start) in sums.iter_mut().zip(squares).zip(ends).zip(starts) {
            let both = end.wrapping_sub(start);
            (*sum, *square) = ((both % (1 << SUM_BITS)) as f64, (both >> SUM_BITS) as f64);
        }
    }
}
