//! Matrices whose rows are computed when they are asked for.

use super::source::Sealed;
use crate::{Element, Reader, Result, Source};
use ndarray::{Array2, ArrayView2};
use std::fmt;
use vsc_system::alloc::Scratch;
use vsc_system::parallel::{self, Effort};

/// A matrix that is computed row by row as it is read, so that a chain of filters stays in cache.
///
/// The functions in [`lazy`](crate::lazy) make one. Each reader computes the rows afresh.
pub struct Lazy<'a, T>(Box<dyn Source<Elem = T> + 'a>);

// SAFETY: sources are sealed. Each is a reference to something `Sync`, one of ndarray's arrays of
// elements that are `Send`, or one of our recipes, which owns only such sources and plain data. A
// caller's closure, the one thing that may be tied to a thread, is held as `Homebound`.
unsafe impl<T: Element> Send for Lazy<'_, T> {}

/// Writes every element of the given row. It holds one reader's state, and never sees empty rows.
pub type RowFiller<'a, T> = Box<dyn FnMut(usize, &mut [T]) + 'a>;

/// How to compute a [`Lazy`]. It owns the inputs, which its fillers borrow, and nothing that is
/// tied to a thread.
pub trait Recipe<T>: Sync {
    fn start(&self) -> RowFiller<'_, T>;

    /// See [`Source::wait`].
    fn wait(&self) -> Result<()>;
}

/// The constructors of [`Lazy`], in a trait so that the other layers have them and users do not.
pub trait MakeLazy<'a, T> {
    fn new(size: (usize, usize), effort: Effort, recipe: impl Recipe<T> + 'a) -> Self;

    /// Hides the type of a source. A stored one is still read in place.
    fn boxed(source: impl Source<Elem = T> + 'a) -> Self;
}

impl<'a, T: Element> MakeLazy<'a, T> for Lazy<'a, T> {
    fn new(size: (usize, usize), effort: Effort, recipe: impl Recipe<T> + 'a) -> Self {
        T::lazy(size, effort, Box::new(recipe))
    }

    fn boxed(source: impl Source<Elem = T> + 'a) -> Self {
        Self(Box::new(source))
    }
}

impl<T: Element> Lazy<'_, T> {
    /// The number of rows.
    pub fn height(&self) -> i32 {
        self.size().0 as i32
    }

    /// The number of columns.
    pub fn width(&self) -> i32 {
        self.size().1 as i32
    }

    /// Computes the whole matrix, on every core if it is large.
    ///
    /// # Panics
    /// If the matrix is over the size limit or does not fit in memory.
    #[track_caller]
    pub fn eval(&self) -> Array2<T> {
        T::evaluate(&*self.0)
    }
}

impl<T> Sealed for Lazy<'_, T> {}

impl<T: Element> Source for Lazy<'_, T> {
    type Elem = T;

    fn size(&self) -> (usize, usize) {
        self.0.size()
    }

    fn reader(&self) -> Box<dyn Reader<T> + '_> {
        self.0.reader()
    }

    fn stored(&self) -> Option<ArrayView2<'_, T>> {
        self.0.stored()
    }

    fn wait(&self) -> Result<()> {
        self.0.wait()
    }

    fn effort(&self) -> Effort {
        self.0.effort()
    }

    fn in_one_piece(&self) -> Option<&[T]> {
        self.0.in_one_piece()
    }
}

impl<T: Element> fmt::Debug for Lazy<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rows, cols) = self.size();
        write!(f, "Lazy({rows}x{cols})")
    }
}

pub(super) struct Computed<'a, T> {
    pub size: (usize, usize),
    pub effort: Effort,
    pub recipe: Box<dyn Recipe<T> + 'a>,
}

impl<T> Sealed for Computed<'_, T> {}

impl<T: Element> Source for Computed<'_, T> {
    type Elem = T;

    fn size(&self) -> (usize, usize) {
        self.size
    }

    fn reader(&self) -> Box<dyn Reader<T> + '_> {
        Box::new(ComputedReader {
            size: self.size,
            fill: self.recipe.start(),
            buffer: None,
        })
    }

    fn stored(&self) -> Option<ArrayView2<'_, T>> {
        None
    }

    fn wait(&self) -> Result<()> {
        self.recipe.wait()
    }

    fn effort(&self) -> Effort {
        self.effort
    }
}

struct ComputedReader<'a, T> {
    size: (usize, usize),
    fill: RowFiller<'a, T>,
    buffer: Option<Scratch<T>>,
}

impl<T: Element> Reader<T> for ComputedReader<'_, T> {
    fn row(&mut self, r: usize) -> &[T] {
        let mut buffer = self
            .buffer
            .take()
            .unwrap_or_else(|| Scratch::new(self.size.1));
        self.read_into(r, &mut buffer);
        self.buffer.insert(buffer)
    }

    fn read_into(&mut self, r: usize, out: &mut [T]) {
        let ((rows, cols), len) = (self.size, out.len());
        assert!(r < rows, "row {r} is outside a {rows}x{cols} matrix");
        assert!(
            len == cols,
            "a row of a {rows}x{cols} matrix does not have {len} elements"
        );
        if cols > 0 {
            (self.fill)(r, out);
        }
    }
}

#[track_caller]
pub(super) fn evaluate<T: Element>(source: &dyn Source<Elem = T>) -> Array2<T> {
    let size = source.size();
    parallel::build(size, source.effort(), &|bands| {
        let mut reader = source.reader();
        for (rows, band) in bands {
            for (r, out) in rows.zip(band.chunks_exact_mut(size.1)) {
                reader.read_into(r, out);
            }
        }
    })
}
