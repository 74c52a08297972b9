//! The rows or columns that a slice selects.

use std::fmt;
use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

/// Some rows or columns: `..`, `a..`, `..b`, `a..b`, `a..=b` or `..=b` over `i32`, or one index.
pub trait Span: Into<Bounds> {}

/// Any [`Span`], as one type.
#[derive(Clone, Copy, Debug)]
pub enum Bounds {
    Index(i32),
    HalfOpen(Option<i32>, Option<i32>),
    Closed(Option<i32>, i32),
}

macro_rules! spans {
    ($($t:ty: $span:pat => $bounds:expr;)*) => {$(
        impl Span for $t {}

        impl From<$t> for Bounds {
            #[inline]
            fn from($span: $t) -> Self {
                $bounds
            }
        }
    )*};
}
spans! {
    i32: index => Bounds::Index(index);
    RangeFull: _ => Bounds::HalfOpen(None, None);
    RangeFrom<i32>: span => Bounds::HalfOpen(Some(span.start), None);
    RangeTo<i32>: span => Bounds::HalfOpen(None, Some(span.end));
    Range<i32>: span => Bounds::HalfOpen(Some(span.start), Some(span.end));
    RangeInclusive<i32>: span => Bounds::Closed(Some(*span.start()), *span.end());
    RangeToInclusive<i32>: span => Bounds::Closed(None, span.end);
}

impl Span for Bounds {}

impl Bounds {
    #[inline(always)]
    fn within(self, len: usize) -> Option<Range<usize>> {
        let (start, end) = match self {
            Self::Index(index) => (Some(index), i64::from(index) + 1),
            Self::HalfOpen(start, end) => (start, end.map_or(len as i64, i64::from)),
            Self::Closed(start, last) => (start, i64::from(last) + 1),
        };
        let start = start.map_or(0, i64::from);
        (0 <= start && start <= end && end <= len as i64).then_some(start as usize..end as usize)
    }
}

/// Spelled as in the source languages, where a slice is `a:b` whether or not it includes `b`.
impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (start, end) = match *self {
            Self::Index(index) => return index.fmt(f),
            Self::HalfOpen(start, end) => (start, end),
            Self::Closed(start, last) => (start, Some(last)),
        };
        let text = |bound: Option<i32>| bound.map(|n| n.to_string()).unwrap_or_default();
        write!(f, "{}:{}", text(start), text(end))
    }
}

/// The rows and columns that a slice selects from a matrix of this size, or a panic.
#[inline(always)]
#[track_caller]
pub(crate) fn resolve(
    rows: Bounds,
    cols: Bounds,
    (height, width): (usize, usize),
) -> (Range<usize>, Range<usize>) {
    if let (Some(rows), Some(cols)) = (rows.within(height), cols.within(width)) {
        return (rows, cols);
    }
    refuse(rows, cols, height, width)
}

#[cold]
#[track_caller]
fn refuse(rows: Bounds, cols: Bounds, height: usize, width: usize) -> ! {
    let reversed = |bounds| match bounds {
        Bounds::HalfOpen(Some(start), Some(end)) => 0 <= end && end < start,
        Bounds::Closed(Some(start), last) => 0 <= last && last < start.saturating_sub(1),
        _ => false,
    };
    if reversed(rows) || reversed(cols) {
        panic!("slice [{rows}, {cols}] of a {height}x{width} matrix ends before it starts");
    }
    panic!("slice [{rows}, {cols}] is outside a {height}x{width} matrix");
}
