//! An image's opacity, which most programs only carry from a load to a save.

use std::sync::Arc;

use ndarray::{Array2, ArrayRef2};

use super::Image;
use vsc_core::rows::convert::widen;
use vsc_core::span::Bounds;
use vsc_core::{Lazy, Matrix, Source};

const OPAQUE: f64 = 255.0;

/// Opacity from 0 to 255, shared between copies. It stays as the file's bytes until it is written.
#[derive(Clone, Debug)]
pub enum Alpha {
    Bytes(Arc<Array2<u8>>),
    Doubles(Arc<Array2<f64>>),
}

impl Alpha {
    pub(crate) fn doubles(&self) -> Lazy<'_, f64> {
        match self {
            Self::Bytes(alpha) => widen(&**alpha),
            Self::Doubles(alpha) => widen(&**alpha),
        }
    }

    /// The values as they would be saved.
    pub(crate) fn bytes(&self) -> Lazy<'_, u8> {
        match self {
            Self::Bytes(alpha) => vsc_core::rows::convert::pixels(&**alpha),
            Self::Doubles(alpha) => vsc_core::rows::convert::pixels(&**alpha),
        }
    }

    #[track_caller]
    pub(super) fn part(&self, rows: Bounds, cols: Bounds) -> Self {
        match self {
            Self::Bytes(alpha) => vsc_core::copy(&alpha.part(rows, cols)).into(),
            Self::Doubles(alpha) => vsc_core::copy(&alpha.part(rows, cols)).into(),
        }
    }
}

impl From<Array2<u8>> for Alpha {
    fn from(alpha: Array2<u8>) -> Self {
        Self::Bytes(Arc::new(alpha))
    }
}

impl From<Array2<f64>> for Alpha {
    fn from(alpha: Array2<f64>) -> Self {
        Self::Doubles(Arc::new(alpha))
    }
}

impl<P: Source> Image<P> {
    /// A copy of the opacity, from 0 to 255. It is all 255 for an image that has no alpha.
    #[track_caller]
    pub fn alpha(&self) -> Array2<f64> {
        values(self.alpha.as_ref(), self.size())
    }

    /// The opacity, to be written. From now on the image has alpha.
    #[track_caller]
    pub fn alpha_mut(&mut self) -> &mut ArrayRef2<f64> {
        let size = self.size();
        writable(&mut self.alpha, size)
    }

    /// The opacity of one pixel.
    ///
    /// # Panics
    /// If the pixel is outside the image.
    #[track_caller]
    pub fn alpha_at(&self, row: impl Into<i64>, col: impl Into<i64>) -> f64 {
        value_at(self.alpha.as_ref(), self.size(), row.into(), col.into())
    }
}

#[track_caller]
fn values(alpha: Option<&Alpha>, (rows, cols): (usize, usize)) -> Array2<f64> {
    match alpha {
        Some(alpha) => alpha.doubles().eval(),
        None => vsc_core::filled(rows as i32, cols as i32, OPAQUE),
    }
}

#[track_caller]
fn writable(alpha: &mut Option<Alpha>, size: (usize, usize)) -> &mut Array2<f64> {
    if !matches!(alpha, Some(Alpha::Doubles(_))) {
        *alpha = Some(values(alpha.as_ref(), size).into());
    }
    match alpha {
        Some(Alpha::Doubles(doubles)) => Arc::make_mut(doubles),
        _ => unreachable!("the alpha has just been widened"),
    }
}

#[track_caller]
fn value_at(alpha: Option<&Alpha>, (rows, cols): (usize, usize), row: i64, col: i64) -> f64 {
    match alpha {
        Some(Alpha::Bytes(alpha)) => alpha.at(row, col).into(),
        Some(Alpha::Doubles(alpha)) => alpha.at(row, col),
        None if (0..rows as i64).contains(&row) && (0..cols as i64).contains(&col) => OPAQUE,
        None => panic!("index [{row}, {col}] is outside a {rows}x{cols} matrix"),
    }
}

pub(super) fn equal(a: Option<&Alpha>, b: Option<&Alpha>, size: (usize, usize)) -> bool {
    (a.is_none() && b.is_none()) || values(a, size) == values(b, size)
}

/// Copies the opacity of an image of `from_size` into a part of one of `size`.
#[track_caller]
pub(super) fn set_part(
    (alpha, size): (&mut Option<Alpha>, (usize, usize)),
    (rows, cols): (Bounds, Bounds),
    (from, from_size): (Option<&Alpha>, (usize, usize)),
) {
    if alpha.is_some() || from.is_some() {
        let mut part = writable(alpha, size).part_mut(rows, cols);
        part.overwrite(&values(from, from_size));
    }
}
