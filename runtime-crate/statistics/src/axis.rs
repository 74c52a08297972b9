//! The two ways to cut a matrix into lines.

use ndarray::{Array2, ArrayRef2};
use vsc_core::Value;
use vsc_system::alloc;

pub type Size = (usize, usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    EachRow,
    EachCol,
}

impl Axis {
    #[track_caller]
    pub fn named(name: &str) -> Self {
        match name {
            "eachRow" => Self::EachRow,
            "eachCol" => Self::EachCol,
            _ => panic!("the axis must be \"eachRow\" or \"eachCol\", but is {name:?}"),
        }
    }

    /// The one along which a single row or column runs.
    #[track_caller]
    pub fn of_vector(function: &str, (rows, cols): Size) -> Self {
        assert!(
            rows <= 1 || cols <= 1,
            "{function}: a {rows}x{cols} matrix needs an axis, \"eachRow\" or \"eachCol\""
        );
        if rows <= 1 {
            Self::EachRow
        } else {
            Self::EachCol
        }
    }

    /// How many lines there are, and how long each is.
    pub fn lines(self, (rows, cols): Size) -> Size {
        match self {
            Self::EachRow => (rows, cols),
            Self::EachCol => (cols, rows),
        }
    }

    /// One result for each line, as a column or a row.
    pub fn results<T>(self, results: Vec<T>) -> Array2<T> {
        let (rows, cols) = self.lines((results.len(), 1));
        alloc::matrix(rows, cols, results)
    }

    /// A copy of `matrix` with its lines as rows.
    #[track_caller]
    pub fn as_rows<T: Value>(self, matrix: &ArrayRef2<T>) -> Array2<T> {
        match self {
            Self::EachCol if matrix.ncols() > 1 => vsc_core::transpose(matrix),
            Self::EachCol => turned(vsc_core::copy(matrix)),
            Self::EachRow => vsc_core::copy(matrix),
        }
    }

    /// Undoes [`as_rows`](Self::as_rows).
    #[track_caller]
    pub fn restored<T: Value>(self, rows: Array2<T>) -> Array2<T> {
        match self {
            Self::EachCol if rows.nrows() > 1 => vsc_core::transpose(&rows),
            Self::EachCol => turned(rows),
            Self::EachRow => rows,
        }
    }
}

/// The transpose of a new vector, whose elements need not move.
fn turned<T>(vector: Array2<T>) -> Array2<T> {
    let (rows, cols) = vector.dim();
    alloc::matrix(cols, rows, elements(vector))
}

/// The elements of a new matrix, row by row.
pub fn elements<T>(matrix: Array2<T>) -> Vec<T> {
    matrix.into_raw_vec_and_offset().0
}

#[track_caller]
pub fn refuse_empty(function: &str, (rows, cols): Size) -> ! {
    panic!("cannot take the {function} of an empty {rows}x{cols} matrix")
}
