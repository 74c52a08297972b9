//! Making, indexing and rearranging stored matrices.

pub(crate) mod access;
pub(crate) mod beyond;
pub(crate) mod indices;
pub(crate) mod make;
pub(crate) mod select;
pub mod small;
mod value;

use crate::span::{self, Span};
use std::fmt::Display;
pub use value::Value;

#[cold]
#[track_caller]
pub(crate) fn shapes_differ(a: (usize, usize), b: (usize, usize)) -> ! {
    let repeats =
        |(rows, cols), to: (usize, usize)| (rows, cols) == (1, to.1) || (rows, cols) == (to.0, 1);
    let hint = match repeats(a, b) || repeats(b, a) {
        true => {
            " (VSCOde's operators repeat a row or column that the compiler knows for one: \
                 write it as `v[0, :]` or `v[:, 0]`)"
        }
        false => "",
    };
    panic!(
        "matrix shapes differ: {}x{} and {}x{}{hint}",
        a.0, a.1, b.0, b.1
    )
}

/// A program's numbers of rows and columns, which must not be negative.
#[inline]
#[track_caller]
pub(crate) fn checked_size(rows: i32, cols: i32) -> (usize, usize) {
    assert!(
        rows >= 0 && cols >= 0,
        "a matrix cannot be {rows}x{cols}: its size must not be negative"
    );
    (rows as usize, cols as usize)
}

/// Checks a shape against the one that `what` was declared with.
///
/// # Panics
/// If they differ.
#[inline]
#[track_caller]
pub fn expect_shape(actual: (i32, i32), expected: (i32, i32), what: &str) {
    if actual != expected {
        wrong_shape(actual, expected, what);
    }
}

#[cold]
#[track_caller]
fn wrong_shape((rows, cols): (i32, i32), expected: (i32, i32), what: &str) -> ! {
    panic!(
        "{what} must be {}x{}, but is {rows}x{cols}",
        expected.0, expected.1
    )
}

/// Checks a slice against a matrix's size, as [`Matrix::part`](crate::Matrix::part) does.
///
/// # Panics
/// If a span is reversed or reaches outside.
#[inline(always)]
#[track_caller]
pub fn expect_part((height, width): (i32, i32), rows: impl Span, cols: impl Span) {
    span::resolve(rows.into(), cols.into(), checked_size(height, width));
}

/// Checks two sizes as a per-element operation does.
///
/// # Panics
/// If they differ.
#[inline(always)]
#[track_caller]
pub fn expect_alike(a: (i32, i32), b: (i32, i32)) {
    if a != b {
        shapes_differ(checked_size(a.0, a.1), checked_size(b.0, b.1));
    }
}

/// Checks two sizes as [`product`](crate::product) does.
///
/// # Panics
/// Unless the first has as many columns as the second has rows.
#[inline(always)]
#[track_caller]
pub fn expect_factors<N: Copy + PartialEq + Display>(a: (N, N), b: (N, N)) {
    if a.1 != b.0 {
        no_product(a, b);
    }
}

#[cold]
#[track_caller]
fn no_product<N: Display>((rows, depth): (N, N), (b_rows, cols): (N, N)) -> ! {
    panic!(
        "cannot multiply a {rows}x{depth} matrix by a {b_rows}x{cols} matrix: \
         the first needs as many columns as the second has rows"
    )
}

/// Checks a loaded image's size against the dimensions that its matrices were declared with.
///
/// # Panics
/// If it has more rows or more columns.
#[track_caller]
pub fn expect_within((rows, cols): (i32, i32), (most_rows, most_cols): (i32, i32)) {
    assert!(
        rows <= most_rows && cols <= most_cols,
        "the image is {rows}x{cols}, larger than the declared {most_rows}x{most_cols}; \
         drop the dimensions to load an image of any size"
    );
}
