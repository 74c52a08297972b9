//! The forms in which image functions take their input, so that their bodies need not be generic.

use ndarray::Array2;
use std::sync::Arc;
use vsc_core::rows::convert::{pixels, widen};
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::{Element, Lazy, Number, Result, Source};
use vsc_system::{alloc::Scratch, parallel};

/// A source of numbers. Bytes stay bytes, since they take an eighth of the cache.
pub enum Plane<'a> {
    Bytes(Lazy<'a, u8>),
    Doubles(Lazy<'a, f64>),
}

impl<'a> Plane<'a> {
    pub fn of<T: Number>(source: impl Source<Elem = T> + 'a) -> Self {
        if size_of::<T>() == 1 {
            Self::Bytes(pixels(source))
        } else {
            Self::Doubles(widen(source))
        }
    }

    pub fn size(&self) -> (usize, usize) {
        match self {
            Self::Bytes(source) => source.size(),
            Self::Doubles(source) => source.size(),
        }
    }

    pub fn doubles(self) -> Lazy<'a, f64> {
        match self {
            Self::Bytes(source) => widen(source),
            Self::Doubles(source) => source,
        }
    }
}

/// A source that keeps a shared matrix alive.
pub fn shared<T: Element>(matrix: Arc<Array2<T>>) -> Lazy<'static, T> {
    struct Shared<T>(Arc<Array2<T>>);

    impl<T: Element> Recipe<T> for Shared<T> {
        fn start(&self) -> RowFiller<'_, T> {
            let mut reader = self.0.reader();
            Box::new(move |r, out| reader.read_into(r, out))
        }

        fn wait(&self) -> Result<()> {
            Ok(())
        }
    }

    Lazy::new(matrix.size(), matrix.effort(), Shared(matrix))
}

/// A source whose rows are all in memory. It is copied only if need be.
pub struct Collected<'a, T> {
    pub source: Lazy<'a, T>,
    /// Its rows may end in padding.
    copy: Option<Array2<T>>,
}

impl<'a, T: Element> Collected<'a, T> {
    #[track_caller]
    pub fn new(source: Lazy<'a, T>) -> Self {
        if source
            .stored()
            .is_some_and(|view| view.is_standard_layout())
        {
            return Self { source, copy: None };
        }
        let ((rows, cols), line) = (source.size(), Scratch::<T>::LINE);
        // Rows that are a multiple of a power of two apart compete for the same few cache sets.
        let stride = if cols % (4 * line) == 0 {
            cols + line
        } else {
            cols
        };
        let copy = parallel::build((rows, stride), source.effort(), &|bands| {
            let mut reader = source.reader();
            for (rows, band) in bands {
                for (r, out) in rows.zip(band.chunks_exact_mut(stride)) {
                    reader.read_into(r, &mut out[..cols]);
                    out[cols..].fill(T::default());
                }
            }
        });
        Self {
            source,
            copy: Some(copy),
        }
    }

    pub fn grid(&self) -> Grid<'_, T> {
        let view = self
            .copy
            .as_ref()
            .map(|copy| copy.view())
            .or_else(|| self.source.stored());
        let whole = view.and_then(|view| Some((view.to_slice()?, view.ncols())));
        let (data, stride) = whole.expect("`new` left the rows in memory and in order");
        let (rows, cols) = self.source.size();
        Grid {
            data,
            rows,
            cols,
            stride,
        }
    }
}

/// Rows that start every `stride` elements.
#[derive(Clone, Copy)]
pub struct Grid<'a, T> {
    pub data: &'a [T],
    pub rows: usize,
    pub cols: usize,
    pub stride: usize,
}

impl<'a, T> Grid<'a, T> {
    pub fn row(&self, r: usize) -> &'a [T] {
        &self.data[r * self.stride..][..self.cols]
    }

    /// Asks for `data[index]`, which may be out of range. Processors do not foresee reads along a
    /// slanting line.
    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a prefetch is only a hint, whatever the address, and all x86-64 processors have it.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T1>(self.data.as_ptr().wrapping_add(index).cast());
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = index;
    }
}

/// Adding this to a small whole number leaves it in the low bits, which unlike `as` vectorises.
pub const FIRST_WHOLE: f64 = (1_u64 << 52) as f64;

/// The starts of blocks of `N` that cover `0..len`, which is at least `N`. The last two may overlap.
#[inline(always)]
pub fn block_starts<const N: usize>(len: usize) -> impl Iterator<Item = usize> {
    (0..len.div_ceil(N)).map(move |block| (block * N).min(len - N))
}

/// The `N` elements from `start` on.
#[inline(always)]
pub fn block<T, const N: usize>(row: &[T], start: usize) -> &[T; N] {
    row[start..start + N]
        .try_into()
        .expect("the range is N long")
}
