//! A row or a column, repeated to fit a matrix.

use super::recipe::{MakeLazy, Recipe, RowFiller};
use crate::matrix::{checked_size, shapes_differ};
use crate::{Element, Lazy, Result, Source};
use ndarray::Array2;
use vsc_system::parallel::Effort;

/// A matrix of this size in which the one row or the one column of `source` is repeated.
///
/// ```
/// use vsc_runtime::{self as rt, array};
/// assert_eq!(rt::broadcast(&array![[1, 2]], 2, 2), array![[1, 2], [1, 2]]);
/// ```
///
/// # Panics
/// If a side of `source` is neither one long nor as long as is asked.
#[track_caller]
pub fn broadcast<T: Element>(source: impl Source<Elem = T>, rows: i32, cols: i32) -> Array2<T> {
    lazy_broadcast(source, rows, cols).eval()
}

/// [`broadcast`](crate::broadcast), without storing the repeats.
///
/// # Panics
/// If a side of `source` is neither one long nor as long as is asked.
#[track_caller]
pub fn lazy_broadcast<'a, T: Element>(
    source: impl Source<Elem = T> + 'a,
    rows: i32,
    cols: i32,
) -> Lazy<'a, T> {
    let (source, size) = (Lazy::boxed(source), checked_size(rows, cols));
    match source.size() {
        own if own == size => source,
        (own_rows, own_cols)
            if [1, size.0].contains(&own_rows) && [1, size.1].contains(&own_cols) =>
        {
            Lazy::new(size, Effort::new(1, 0), Repeats(source))
        }
        own => shapes_differ(size, own),
    }
}

struct Repeats<'a, T>(Lazy<'a, T>);

impl<T: Element> Recipe<T> for Repeats<'_, T> {
    fn start(&self) -> RowFiller<'_, T> {
        let mut reader = self.0.reader();
        if self.0.size().0 != 1 {
            return Box::new(move |r, out| out.fill(reader.row(r)[0]));
        }
        let mut row = Vec::new();
        Box::new(move |_, out| {
            if row.is_empty() {
                row = reader.row(0).repeat(out.len() / self.0.size().1);
            }
            out.copy_from_slice(&row);
        })
    }

    fn wait(&self) -> Result<()> {
        self.0.wait()
    }
}
