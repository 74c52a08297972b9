//! The forms in which image functions take their input, so that their bodies need not be generic.

use crate::rows::convert::{pixels, widen};
use crate::{Element, Lazy, Number, Source};
use ndarray::{Array2, ArrayView2};

/// A source of numbers. Bytes stay bytes, since they take an eighth of the cache.
pub(crate) enum Plane<'a> {
    Bytes(Lazy<'a, u8>),
    Doubles(Lazy<'a, f64>),
}

impl<'a> Plane<'a> {
    pub(crate) fn of<T: Number>(source: impl Source<Elem = T> + 'a) -> Self {
        if size_of::<T>() == 1 {
            Self::Bytes(pixels(source))
        } else {
            Self::Doubles(widen(source))
        }
    }

    pub(crate) fn size(&self) -> (usize, usize) {
        match self {
            Self::Bytes(source) => source.size(),
            Self::Doubles(source) => source.size(),
        }
    }

    pub(crate) fn doubles(self) -> Lazy<'a, f64> {
        match self {
            Self::Bytes(source) => widen(source),
            Self::Doubles(source) => source,
        }
    }
}

/// A source whose elements are all in memory, in row-major order. It is copied only if need be.
pub(crate) struct Collected<'a, T> {
    pub source: Lazy<'a, T>,
    copy: Option<Array2<T>>,
}

impl<'a, T: Element> Collected<'a, T> {
    #[track_caller]
    pub(crate) fn new(source: Lazy<'a, T>) -> Self {
        let in_place = source
            .stored()
            .is_some_and(|view| view.is_standard_layout());
        let copy = if in_place { None } else { Some(source.eval()) };
        Self { source, copy }
    }

    pub(crate) fn view(&self) -> ArrayView2<'_, T> {
        let view = self
            .copy
            .as_ref()
            .map(|copy| copy.view())
            .or_else(|| self.source.stored());
        view.expect("`new` copied a lazy source")
    }

    pub(crate) fn grid(&self) -> Grid<'_, T> {
        let data = self
            .view()
            .to_slice()
            .expect("`new` left the elements in order");
        let (rows, cols) = self.source.size();
        Grid { data, rows, cols }
    }
}

/// Elements in row-major order.
#[derive(Clone, Copy)]
pub(crate) struct Grid<'a, T> {
    pub data: &'a [T],
    pub rows: usize,
    pub cols: usize,
}

impl<'a, T> Grid<'a, T> {
    pub(crate) fn row(&self, r: usize) -> &'a [T] {
        &self.data[r * self.cols..][..self.cols]
    }
}

/// The starts of blocks of `N` that cover `0..len`, which is at least `N`. The last two may overlap.
#[inline(always)]
pub(crate) fn block_starts<const N: usize>(len: usize) -> impl Iterator<Item = usize> {
    (0..len.div_ceil(N)).map(move |block| (block * N).min(len - N))
}

/// The `N` elements from `start` on.
#[inline(always)]
pub(crate) fn block<T, const N: usize>(row: &[T], start: usize) -> &[T; N] {
    row[start..start + N]
        .try_into()
        .expect("the range is N long")
}
