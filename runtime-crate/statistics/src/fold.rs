//! Folding each row or each column.
//!
//! The order of operations depends on the shape alone, so neither threads nor layout change a bit.

use crate::axis::Axis;
use std::array;
use vsc_core::{Element, Source};
use vsc_system::parallel;
use vsc_system::simd::vectorised;

const MOST_BANDS: usize = 64;
const LEAST_BAND_ELEMENTS: usize = 1 << 14;
/// A band of this many rows is worth the row of partial results that it leaves.
const LEAST_COLUMN_RUN: usize = 64;
/// Independent running results, enough to keep the vector units busy.
const LANES: usize = 32;
/// A long row is folded in runs, which keeps the error of a sum small.
const RUN: usize = 4096;

/// Takes a band's state, the number of a row, and whole rows from that one on.
pub type Visit<'a, S, T> = &'a (dyn Fn(&mut S, usize, &[T]) + Sync);

/// Visits the rows of each band in order, and gives the bands' states. An empty matrix has none.
pub fn in_bands<T: Element, S: Clone + Default + Send>(
    source: &dyn Source<Elem = T>,
    least_rows: usize,
    visit: Visit<'_, S, T>,
) -> Vec<S> {
    let (rows, cols) = source.size();
    if rows == 0 || cols == 0 {
        return Vec::new();
    }
    let height = (rows.div_ceil(MOST_BANDS))
        .max(LEAST_BAND_ELEMENTS.div_ceil(cols))
        .max(least_rows);
    let mut states = vec![S::default(); rows.div_ceil(height)];
    let together = source.effort().band_height((rows, cols)).div_ceil(height);
    let stored = source.in_one_piece();
    parallel::bands_mut(&mut states, 1, together, &|turns| {
        let mut reader = None;
        for (band, state) in turns.flat_map(|(bands, states)| bands.zip(states)) {
            let (top, bottom) = (band * height, rows.min((band + 1) * height));
            if let Some(elements) = stored {
                visit(state, top, &elements[top * cols..bottom * cols]);
                continue;
            }
            let reader = reader.get_or_insert_with(|| source.reader());
            for r in top..bottom {
                visit(state, r, reader.row(r));
            }
        }
    });
    states
}

/// Turns each element into a term, and merges the terms in any grouping.
#[derive(Clone, Copy)]
pub struct Fold<L, M> {
    /// Takes an element, what is given for its line, and its position in the line.
    term: L,
    merge: M,
}

impl<L, M> Fold<L, M> {
    pub fn new<T, G, A>(term: L, merge: M) -> Self
    where
        L: Fn(T, G, usize) -> A,
        M: Fn(A, A) -> A,
    {
        Self { term, merge }
    }
}

pub trait Folding<T: Element, G: Copy + Sync>: Sync {
    type Result: Copy + Send + Sync;

    fn term(&self, value: T, given: G, at: usize) -> Self::Result;
    fn merge(&self, a: Self::Result, b: Self::Result) -> Self::Result;

    /// Folds a line, which must not be empty.
    #[inline(always)]
    fn line(&self, line: &[T], given: G) -> Self::Result {
        let (groups, rest) = line.as_chunks::<LANES>();
        let mut total = None;
        for (run, groups) in groups.chunks(RUN / LANES).enumerate() {
            let mut at = run * RUN;
            let mut lanes: [_; LANES] = array::from_fn(|i| self.term(groups[0][i], given, at + i));
            for group in &groups[1..] {
                at += LANES;
                for i in 0..LANES {
                    lanes[i] = self.merge(lanes[i], self.term(group[i], given, at + i));
                }
            }
            let part = self.by_halves(&mut lanes);
            total = Some(total.map_or(part, |total| self.merge(total, part)));
        }
        let (mut total, start) = match total {
            Some(total) => (total, line.len() - rest.len()),
            None => (self.term(line[0], given, 0), 1),
        };
        for (at, &value) in (start..).zip(&line[start..]) {
            total = self.merge(total, self.term(value, given, at));
        }
        total
    }

    /// Inlined, this would talk the compiler out of wide vectors for the lanes.
    #[inline(never)]
    fn by_halves(&self, lanes: &mut [Self::Result; LANES]) -> Self::Result {
        for width in [16, 8, 4, 2, 1] {
            for i in 0..width {
                lanes[i] = self.merge(lanes[i], lanes[i + width]);
            }
        }
        lanes[0]
    }

    /// Merges as many groups of `N` rows as there are, in order, and gives the number of rows.
    #[inline(always)]
    fn merge_rows<const N: usize>(
        &self,
        totals: &mut [Self::Result],
        given: &[G],
        top: usize,
        rows: &[T],
    ) -> usize {
        let (cols, mut done) = (totals.len(), 0);
        let given = &given[..cols];
        for group in rows.chunks_exact(N * cols) {
            let group: [&[T]; N] = array::from_fn(|i| &group[i * cols..][..cols]);
            for c in 0..cols {
                let mut total = totals[c];
                for (i, row) in group.iter().enumerate() {
                    total = self.merge(total, self.term(row[c], given[c], top + done + i));
                }
                totals[c] = total;
            }
            done += N;
        }
        done
    }

    fn columns(&self, source: &dyn Source<Elem = T>, given: &[G]) -> Vec<Self::Result> {
        let cols = given.len();
        let visit = |totals: &mut Vec<Self::Result>, mut top: usize, mut rows: &[T]| {
            if totals.is_empty() {
                totals.extend(rows.iter().zip(given).map(|(&v, &g)| self.term(v, g, top)));
                (top, rows) = (top + 1, &rows[cols..]);
            }
            let totals = &mut totals[..];
            vectorised(
                #[inline(always)]
                move || {
                    // Several streams from memory are faster than one, and share a store.
                    let done = self.merge_rows::<4>(totals, given, top, rows);
                    self.merge_rows::<1>(totals, given, top + done, &rows[done * cols..]);
                },
            );
        };
        let mut bands = in_bands(source, LEAST_COLUMN_RUN, &visit).into_iter();
        let mut totals = bands.next().unwrap_or_default();
        for band in bands {
            for (total, part) in totals.iter_mut().zip(band) {
                *total = self.merge(*total, part);
            }
        }
        totals
    }
}

impl<T: Element, G: Copy + Sync, A: Copy + Send + Sync, L, M> Folding<T, G> for Fold<L, M>
where
    L: Fn(T, G, usize) -> A + Sync,
    M: Fn(A, A) -> A + Sync,
{
    type Result = A;

    #[inline(always)]
    fn term(&self, value: T, given: G, at: usize) -> A {
        (self.term)(value, given, at)
    }

    #[inline(always)]
    fn merge(&self, a: A, b: A) -> A {
        (self.merge)(a, b)
    }
}

fn each_row<T: Element, A: Copy + Send>(
    source: &dyn Source<Elem = T>,
    fold: impl Fn(&[T]) -> A + Sync,
) -> Vec<A> {
    let cols = source.size().1;
    let visit = |results: &mut Vec<A>, _, rows: &[T]| {
        results.reserve(rows.len() / cols);
        vectorised(
            #[inline(always)]
            || {
                for row in rows.chunks_exact(cols) {
                    results.push(fold(row));
                }
            },
        );
    };
    in_bands(source, 1, &visit).concat()
}

/// The result for each line, or `None` if lines are empty.
pub fn once<T: Element, F: Folding<T, ()>>(
    source: &dyn Source<Elem = T>,
    axis: Axis,
    fold: F,
) -> Option<Vec<F::Result>> {
    let (count, length) = axis.lines(source.size());
    (length > 0).then(|| match axis {
        Axis::EachRow => each_row(
            source,
            #[inline(always)]
            |row| fold.line(row, ()),
        ),
        Axis::EachCol => fold.columns(source, &vec![(); count]),
    })
}

/// As [`once`], where a second fold is given the result of a first.
pub fn twice<T: Element, F: Folding<T, ()>, S: Folding<T, F::Result>>(
    source: &dyn Source<Elem = T>,
    axis: Axis,
    first: F,
    second: S,
) -> Option<Vec<S::Result>> {
    let (count, length) = axis.lines(source.size());
    (length > 0).then(|| match axis {
        Axis::EachRow => each_row(
            source,
            #[inline(always)]
            |row| second.line(row, first.line(row, ())),
        ),
        Axis::EachCol => second.columns(source, &first.columns(source, &vec![(); count])),
    })
}
