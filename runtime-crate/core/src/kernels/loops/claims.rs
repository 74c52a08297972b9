//! Which elements each round of a threaded loop writes.

use super::grid::{Area, Grid, write};
use super::pieces::Counter;
use ndarray::ArrayRef2;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// Some rounds for one thread. Turns that run at once have one `together`, bands inside it that do
/// not overlap, and different workers.
pub struct Turn {
    pub(super) band: Range<usize>,
    /// `None` if no other turn runs meanwhile.
    pub(super) together: Option<Range<usize>>,
    pub(super) worker: usize,
}

impl Turn {
    pub(super) fn alone(band: Range<usize>) -> Self {
        Self {
            band,
            together: None,
            worker: 0,
        }
    }
}

pub trait Sealed {}

/// What [`threaded`](super::threaded) may write: `()`, a [`Claim`], [`Bins`], or a tuple of up to
/// eight of these.
pub trait Claims: Sync + Sealed {
    /// A [`Grid`] for each matrix.
    type Grids<'t>;

    /// Adds those of the rounds that must run alone.
    #[doc(hidden)]
    fn conflicts(&self, rounds: usize, cost: usize, alone: &mut Vec<Range<usize>>);

    /// # Safety
    /// The grids must be used only during the turn, which must keep its promises.
    #[doc(hidden)]
    unsafe fn lend<'t>(&self, turn: &'t Turn) -> Self::Grids<'t>;
}

/// A matrix of which each round writes rows of its own, or columns.
pub struct Claim<'a, T> {
    grid: Grid<'a, T, true>,
    axis: usize,
    first: i64,
    each: u32,
    shared: Vec<Range<i64>>,
}

// SAFETY: the grid is reached only through `lend`, which gives each element one user or no writer.
unsafe impl<T: Send + Sync> Sync for Claim<'_, T> {}

/// The first round has `each` rows from row `first`, the next has those that follow, and so on.
#[inline]
pub fn by_rows<T: Copy>(matrix: &mut ArrayRef2<T>, first: impl Counter, each: u32) -> Claim<'_, T> {
    Claim {
        grid: write(matrix),
        axis: 0,
        first: first.into(),
        each: each.max(1),
        shared: Vec::new(),
    }
}

/// As [`by_rows`], for columns.
#[inline]
pub fn by_cols<T: Copy>(matrix: &mut ArrayRef2<T>, first: impl Counter, each: u32) -> Claim<'_, T> {
    Claim {
        axis: 1,
        ..by_rows(matrix, first, each)
    }
}

impl<T> Claim<'_, T> {
    /// Any round may read these rows or columns, so the rounds that have them run alone.
    #[must_use]
    pub fn sharing<C: Counter>(mut self, range: Range<C>) -> Self {
        self.shared.push(range.start.into()..range.end.into());
        self
    }

    /// Where a round's rows or columns start.
    fn start(&self, round: usize) -> i128 {
        i128::from(self.first) + round as i128 * i128::from(self.each)
    }

    fn area(&self, rounds: &Range<usize>) -> Area {
        let mut area = self.grid.whole;
        let size = i128::from(area.size[self.axis]);
        let [start, end] = [rounds.start, rounds.end].map(|round| self.start(round).clamp(0, size));
        area.first[self.axis] = start as i64;
        area.size[self.axis] = (end - start) as u64;
        area
    }
}

impl<T> Sealed for Claim<'_, T> {}

impl<T: Copy + Send + Sync + 'static> Claims for Claim<'_, T> {
    type Grids<'t> = Grid<'t, T, true>;

    fn conflicts(&self, rounds: usize, _: usize, alone: &mut Vec<Range<usize>>) {
        // An index that wraps could come round to another's elements.
        if i32::try_from(self.first).is_err() || i32::try_from(self.start(rounds)).is_err() {
            return alone.push(0..rounds);
        }
        let each = i64::from(self.each);
        let round = |index: i64| index.saturating_sub(self.first).div_euclid(each);
        let within = |round: i64| round.clamp(0, rounds as i64) as usize;
        for shared in self.shared.iter().filter(|shared| !shared.is_empty()) {
            alone.push(within(round(shared.start))..within(round(shared.end - 1) + 1));
        }
    }

    #[inline]
    unsafe fn lend<'t>(&self, turn: &'t Turn) -> Grid<'t, T, true> {
        let mut grid = self.grid.during(turn);
        if let Some(together) = &turn.together {
            (grid.own, grid.taken) = (self.area(&turn.band), self.area(together));
        }
        grid
    }
}

pub trait Counting: Copy + Default + Send + Sync + 'static {
    /// Whether counting on from here gives the same in any order.
    fn is_exact(self) -> bool;
    fn plus(self, count: Self) -> Self;
}

/// `i32`, `i64` or `f64`.
pub trait Bin: Counting {}

macro_rules! bins {
    ($($t:ty: $is_exact:expr, $plus:expr;)*) => {$(
        impl Bin for $t {}

        impl Counting for $t {
            #[inline]
            fn is_exact(self) -> bool {
                $is_exact(self)
            }

            #[inline]
            fn plus(self, count: Self) -> Self {
                $plus(self, count)
            }
        }
    )*};
}
bins! {
    i32: |_| true, i32::wrapping_add;
    i64: |_| true, i64::wrapping_add;
    // Adding no count must leave `-0.0` as it is.
    f64: |bin: f64| bin == f64::from(bin as i32), |bin, count| if count == 0.0 { bin } else { bin + count };
}

/// A matrix that rounds only add to. Each further thread adds to zeros of its own, and those are
/// added to the matrix at the end.
pub struct Bins<'a, T: Bin> {
    grid: Grid<'a, T, true>,
    copies: Mutex<Vec<Vec<T>>>,
}

// SAFETY: the grid is read while no turn runs, and lent to one worker at a time.
unsafe impl<T: Bin> Sync for Bins<'_, T> {}

/// Rounds may add any integers to elements, which wrap. To doubles they may add only 1.
pub fn bins<T: Bin>(matrix: &mut ArrayRef2<T>) -> Bins<'_, T> {
    Bins {
        grid: write(matrix),
        copies: Mutex::default(),
    }
}

impl<T: Bin> Bins<'_, T> {
    fn positions(&self) -> impl Iterator<Item = (i64, i64)> + use<T> {
        let [rows, cols] = self.grid.whole.size.map(|size| size as i64);
        (0..rows).flat_map(move |row| (0..cols).map(move |col| (row, col)))
    }
}

impl<T: Bin> Sealed for Bins<'_, T> {}

impl<T: Bin> Claims for Bins<'_, T> {
    type Grids<'t> = Grid<'t, T, true>;

    fn conflicts(&self, rounds: usize, cost: usize, alone: &mut Vec<Range<usize>>) {
        let [rows, cols] = self.grid.whole.size.map(|size| size as usize);
        let pays = rows * cols <= rounds.saturating_mul(cost) / 256;
        if !pays || !(self.positions()).all(|(row, col)| self.grid.at(row, col).is_exact()) {
            alone.push(0..rounds);
        }
    }

    unsafe fn lend<'t>(&self, turn: &'t Turn) -> Grid<'t, T, true> {
        if turn.worker == 0 {
            return self.grid.during(turn);
        }
        let [rows, cols] = self.grid.whole.size.map(|size| size as usize);
        let mut copies = self.copies.lock().unwrap_or_else(PoisonError::into_inner);
        let count = copies.len().max(turn.worker);
        copies.resize_with(count, Vec::new);
        let copy = &mut copies[turn.worker - 1];
        // Its elements stay where they are from here on, though the list of copies may move.
        copy.resize(rows * cols, T::default());
        Grid::new(copy.as_mut_ptr(), (rows, cols), [cols as isize, 1], true)
    }
}

impl<T: Bin> Drop for Bins<'_, T> {
    fn drop(&mut self) {
        let copies = self.copies.get_mut();
        for copy in std::mem::take(copies.unwrap_or_else(PoisonError::into_inner)) {
            for ((row, col), count) in self.positions().zip(copy) {
                self.grid.set(row, col, self.grid.at(row, col).plus(count));
            }
        }
    }
}

macro_rules! tuples {
    ($($claim:ident $t:ident),*) => {
        impl<$($t: Claims),*> Sealed for ($($t,)*) {}

        #[allow(unused, clippy::unused_unit, reason = "one form serves no claims too")]
        impl<$($t: Claims),*> Claims for ($($t,)*) {
            type Grids<'t> = ($($t::Grids<'t>,)*);

            fn conflicts(&self, rounds: usize, cost: usize, alone: &mut Vec<Range<usize>>) {
                let ($($claim,)*) = self;
                $($claim.conflicts(rounds, cost, alone);)*
            }

            #[inline]
            unsafe fn lend<'t>(&self, turn: &'t Turn) -> Self::Grids<'t> {
                let ($($claim,)*) = self;
                // SAFETY: passed on to the caller.
                ($(unsafe { $claim.lend(turn) },)*)
            }
        }
    };
}
tuples!();
tuples!(a A, b B);
tuples!(a A, b B, c C);
tuples!(a A, b B, c C, d D);
tuples!(a A, b B, c C, d D, e E);
tuples!(a A, b B, c C, d D, e E, f F);
tuples!(a A, b B, c C, d D, e E, f F, g G);
tuples!(a A, b B, c C, d D, e E, f F, g G, h H);
