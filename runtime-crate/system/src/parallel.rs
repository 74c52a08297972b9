//! Shares bands of rows among threads.
//!
//! Unless asked otherwise, bands are handed out in ascending order. If several bands panic, the
//! lowest one's panic is the one that the caller sees.

use crate::alloc;
pub use crate::threads::count::{serially, set_threads, threads};
use crate::threads::schedule::share;
pub use crate::threads::schedule::{Bands, Order};
use ndarray::Array2;
use std::ops::Range;
use std::time::Instant;

/// Below this many operations, waking another thread takes longer than it saves.
const THREADED_OPERATIONS: usize = 1 << 18;
const DOUBTFUL_OPERATIONS: Range<usize> = 1 << 13..1 << 22;
const BANDS_PER_THREAD: usize = 32;

/// What it takes to compute rows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    /// A rough count of operations per element.
    pub cost: usize,
    /// How many extra rows are computed when a reader starts or jumps.
    pub halo: usize,
}

impl Effort {
    pub const fn new(cost: usize, halo: usize) -> Self {
        Self { cost, halo }
    }

    /// This, and a step that reads its rows.
    pub fn then(self, cost: usize, halo: usize) -> Self {
        Self::new(
            self.cost.saturating_add(cost),
            self.halo.saturating_add(halo),
        )
    }

    /// This and `other`, side by side.
    pub fn beside(self, other: Self) -> Self {
        Self::new(
            self.cost.saturating_add(other.cost),
            self.halo.max(other.halo),
        )
    }

    /// The rows in each band of a matrix: all of them if threads would not pay. Never zero.
    pub fn band_height(self, (rows, cols): (usize, usize)) -> usize {
        let operations = rows.saturating_mul(cols).saturating_mul(self.cost.max(1));
        band_height(rows, operations, self.halo)
    }
}

fn band_height(rows: usize, operations: usize, halo: usize) -> usize {
    let threads = if operations < THREADED_OPERATIONS {
        1
    } else {
        threads()
    };
    if threads == 1 {
        return rows.max(1);
    }
    let worthwhile =
        (operations / (THREADED_OPERATIONS / 8)).min(rows / halo.saturating_mul(16).max(1));
    let per_thread = (worthwhile / threads).clamp(1, BANDS_PER_THREAD);
    rows.div_ceil(per_thread.saturating_mul(threads))
}

/// Splits `0..rows` into bands of `height`, and calls `worker` once on each thread to take them.
pub fn bands(rows: usize, height: usize, worker: &(dyn Fn(&mut Bands<'_>) + Sync)) {
    share(0..rows, height, Order::Ascending, worker);
}

/// As [`bands`], for a user's closure, of which `effort` may be far too low a guess.
///
/// Unless the work is plainly small or large, a few rows are timed before the rest is shared out.
pub fn measured_bands(
    (rows, cols): (usize, usize),
    effort: Effort,
    order: Order,
    worker: &(dyn Fn(&mut Bands<'_>) + Sync),
) {
    let operations = rows.saturating_mul(cols).saturating_mul(effort.cost.max(1));
    if !DOUBTFUL_OPERATIONS.contains(&operations) || rows < 4 || threads() == 1 {
        return share(0..rows, effort.band_height((rows, cols)), order, worker);
    }
    let sample = rows.div_ceil(32);
    let start = Instant::now();
    bands(sample, sample, worker);
    // A nanosecond is worth a few vectorised operations.
    let operations = start.elapsed().as_nanos() as usize * 8 * (rows / sample);
    share(
        sample..rows,
        band_height(rows - sample, operations, effort.halo),
        order,
        worker,
    );
}

/// One thread's supply of bands, each with its rows of the output.
pub type BandsMut<'a, 'data, T> = dyn Iterator<Item = (Range<usize>, &'data mut [T])> + 'a;

/// As [`bands`], over `data` in rows of `cols`. Does nothing if `data` is empty.
pub fn bands_mut<'data, T: Send>(
    data: &'data mut [T],
    cols: usize,
    height: usize,
    worker: &(dyn Fn(&mut BandsMut<'_, 'data, T>) + Sync),
) {
    if data.is_empty() {
        return;
    }
    let start = SharedPointer(data.as_mut_ptr());
    bands(data.len() / cols, height, &|bands| {
        worker(&mut bands.map(|rows| {
            // SAFETY: bands lie within `data`, do not overlap, and are each handed out once.
            let band = unsafe {
                std::slice::from_raw_parts_mut(
                    start.get().add(rows.start * cols),
                    rows.len() * cols,
                )
            };
            (rows, band)
        }));
    });
}

/// Does each job on whichever thread is free.
pub fn each<J: Send>(jobs: impl IntoIterator<Item = J>, work: impl Fn(J) + Sync) {
    let mut jobs: Vec<_> = jobs.into_iter().map(Some).collect();
    bands_mut(&mut jobs, 1, 1, &|turns| {
        turns.filter_map(|(_, job)| job[0].take()).for_each(&work);
    });
}

/// A new matrix, made in bands. `worker` should write every element, since they start as anything.
#[track_caller]
pub fn build<T: Copy + Default + Send + 'static>(
    (rows, cols): (usize, usize),
    effort: Effort,
    worker: &(dyn Fn(&mut BandsMut<'_, '_, T>) + Sync),
) -> Array2<T> {
    let mut data = alloc::unfilled(rows, cols);
    bands_mut(
        &mut data,
        cols,
        effort.band_height((rows, cols)),
        &|bands| worker(bands),
    );
    alloc::matrix(rows, cols, data)
}

/// The address of elements of which each thread touches only its own.
pub struct SharedPointer<T>(pub *mut T);

// SAFETY: sharing an address is harmless; each use of it has its own argument.
unsafe impl<T: Send> Sync for SharedPointer<T> {}

impl<T> SharedPointer<T> {
    /// A method, so that closures capture the wrapper rather than its field.
    pub fn get(&self) -> *mut T {
        self.0
    }
}
