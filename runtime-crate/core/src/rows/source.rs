//! The traits through which kernels read matrices.

use std::slice;

use super::compiled::Compiled;
use super::target::is_one_piece;
use crate::{Element, Result};
use ndarray::{ArrayBase, ArrayRef1, ArrayRef2, ArrayView2, Data, Ix2};
use vsc_system::parallel::Effort;

pub trait Sealed {}

/// Anything that gives rows: an array or view in any layout, a [`Lazy`](crate::Lazy), or a
/// reference to one of these. It cannot be implemented outside this crate.
///
/// ```
/// use vsc_runtime::{Source, array};
/// let m = array![[1, 2], [3, 4]];
/// assert_eq!(m.t().reader().row(1), [2, 4]);
/// ```
pub trait Source: Sync + Sealed {
    /// The type of the elements.
    type Elem: Element;

    /// The number of rows and of columns.
    fn size(&self) -> (usize, usize);

    /// A reader for one thread.
    fn reader(&self) -> Box<dyn Reader<Self::Elem> + '_>;

    /// The elements, if they are in memory.
    fn stored(&self) -> Option<ArrayView2<'_, Self::Elem>>;

    /// Waits for any file that the rows come from to be decoded.
    ///
    /// # Errors
    /// If such a file is damaged, in which case the rows are not to be trusted.
    fn wait(&self) -> Result<()> {
        Ok(())
    }

    #[doc(hidden)]
    fn effort(&self) -> Effort {
        Effort::new(1, 0)
    }

    /// All the elements, if they are stored row after row with no gaps.
    #[doc(hidden)]
    #[inline]
    fn in_one_piece(&self) -> Option<&[Self::Elem]> {
        None
    }

    /// The same for all references to one source.
    #[doc(hidden)]
    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

/// Gives the rows of a [`Source`] in any order. Ascending order is the fastest.
pub trait Reader<T> {
    /// Row `r`.
    ///
    /// # Panics
    /// If there is no such row.
    fn row(&mut self, r: usize) -> &[T];

    /// Writes row `r` to `out`, which saves a copy when the row has to be computed.
    ///
    /// # Panics
    /// If there is no such row, or `out` has another length.
    fn read_into(&mut self, r: usize, out: &mut [T]);
}

macro_rules! stored_source {
    ($([$($generics:tt)*] $array:ty;)*) => {$(
        impl<$($generics)*> Sealed for $array {}

        impl<$($generics)*> Source for $array {
            type Elem = T;

            #[inline]
            fn size(&self) -> (usize, usize) {
                self.dim()
            }

            fn reader(&self) -> Box<dyn Reader<T> + '_> {
                Compiled::stored_reader(self)
            }

            fn stored(&self) -> Option<ArrayView2<'_, T>> {
                Some(Compiled::view_of(self))
            }

            #[inline]
            fn in_one_piece(&self) -> Option<&[T]> {
                // SAFETY: with such strides, the elements are this many in a row.
                is_one_piece(self).then(|| unsafe { slice::from_raw_parts(self.as_ptr(), self.len()) })
            }
        }
    )*};
}
stored_source! {
    [T: Element] ArrayRef2<T>;
    [T: Element, S: Data<Elem = T> + Sync] ArrayBase<S, Ix2, T>;
}

macro_rules! borrowed_source {
    ($($reference:ty),*) => {$(
        impl<S: Source + ?Sized> Sealed for $reference {}

        impl<S: Source + ?Sized> Source for $reference {
            type Elem = S::Elem;

            #[inline]
            fn size(&self) -> (usize, usize) {
                S::size(self)
            }

            fn reader(&self) -> Box<dyn Reader<S::Elem> + '_> {
                S::reader(self)
            }

            fn stored(&self) -> Option<ArrayView2<'_, S::Elem>> {
                S::stored(self)
            }

            fn wait(&self) -> Result<()> {
                S::wait(self)
            }

            fn effort(&self) -> Effort {
                S::effort(self)
            }

            #[inline]
            fn in_one_piece(&self) -> Option<&[S::Elem]> {
                S::in_one_piece(self)
            }

            fn address(&self) -> usize {
                S::address(self)
            }
        }
    )*};
}
borrowed_source!(&S, &mut S);

/// Lends a stored matrix's rows, or gathers them if their elements are not adjacent.
pub(super) struct StoredReader<'a, T> {
    pub matrix: &'a ArrayRef2<T>,
    pub gathered: Vec<T>,
}

impl<T: Element> Reader<T> for StoredReader<'_, T> {
    fn row(&mut self, r: usize) -> &[T] {
        let row = self.matrix.row(r);
        row.to_slice().unwrap_or_else(|| {
            self.gathered.resize(row.len(), T::default());
            gather(&row, &mut self.gathered);
            &self.gathered
        })
    }

    fn read_into(&mut self, r: usize, out: &mut [T]) {
        out.copy_from_slice(self.row(r));
    }
}

/// Copies a row whose elements are not adjacent.
pub(crate) fn gather<T: Copy>(row: &ArrayRef1<T>, out: &mut [T]) {
    for (c, out) in out[..row.len()].iter_mut().enumerate() {
        *out = row[c];
    }
}
