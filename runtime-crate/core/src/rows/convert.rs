//! Reads a source of any number type as doubles or as saved pixels.

use super::recipe::{MakeLazy, Recipe, RowFiller};
use crate::{Element, Lazy, Number, Result, Source};
use vsc_system::simd::multiversion;

/// `source` as doubles. One that holds doubles already is read in place.
pub fn widen<'a, T: Number>(source: impl Source<Elem = T> + 'a) -> Lazy<'a, f64> {
    T::widened(Lazy::boxed(source))
}

/// `source` as it would be saved. One that holds bytes already is read in place.
pub fn pixels<'a, T: Number>(source: impl Source<Elem = T> + 'a) -> Lazy<'a, u8> {
    T::as_pixels(Lazy::boxed(source))
}

pub fn converted<'a, T: Element, U: Element>(
    source: Lazy<'a, T>,
    convert: impl Fn(T) -> U + Sync + 'a,
) -> Lazy<'a, U> {
    Lazy::new(
        source.size(),
        source.effort().then(1, 0),
        Conversion { source, convert },
    )
}

struct Conversion<'a, T, F> {
    source: Lazy<'a, T>,
    convert: F,
}

impl<T: Element, U, F: Fn(T) -> U + Sync> Recipe<U> for Conversion<'_, T, F> {
    fn start(&self) -> RowFiller<'_, U> {
        let mut reader = self.source.reader();
        Box::new(move |r, out| convert_row(reader.row(r), out, &self.convert))
    }

    fn wait(&self) -> Result<()> {
        self.source.wait()
    }
}

multiversion! {
    pub(crate) fn convert_row[T: Copy, U](row: &[T], out: &mut [U], convert: &impl Fn(T) -> U) {
        for (out, &value) in out.iter_mut().zip(row) {
            *out = convert(value);
        }
    }
}
