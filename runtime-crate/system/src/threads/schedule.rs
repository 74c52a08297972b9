//! Which thread gets which band of rows, and whose panic is reported.
//!
//! Rows are split into regions, each handed out in ascending bands. A thread starts on its own
//! region, then helps with the others. The caller takes them in order, so it claims every band
//! below a panic that no other thread has: the lowest panic is always found.

use super::count::{serially, threads};
use super::first_panic::{BAND, Crew};
use super::pool;
use crate::panics::{self, Caught};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// One region, so that a file which is still being decoded is read as it arrives.
    Ascending,
    /// A region for each thread, so that repeated kernels find their rows in the same core's cache.
    Resident,
}

/// On a cache line of its own, since each has a different thread counting through it.
#[repr(align(128))]
struct Region {
    next: AtomicUsize,
    end: usize,
}

/// One thread's supply of bands.
pub struct Bands<'a> {
    regions: &'a [Region],
    /// The regions still to try, modulo their number. If there are no regions, the rows themselves.
    route: Range<usize>,
    height: usize,
    /// The start of the lowest band that has panicked.
    stop: &'a AtomicUsize,
    current: usize,
}

impl Iterator for Bands<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        if self.regions.is_empty() {
            // A thread that works alone takes everything at once.
            let all = std::mem::take(&mut self.route);
            return (!all.is_empty()).then_some(all);
        }
        while !self.route.is_empty() {
            let region = &self.regions[self.route.start % self.regions.len()];
            let start = region.next.fetch_add(self.height, Relaxed);
            if start < region.end.min(self.stop.load(Relaxed)) {
                self.current = start;
                BAND.set(start);
                return Some(start..region.end.min(start + self.height));
            }
            self.route.start += 1;
        }
        None
    }
}

/// Calls `worker` once on each of some threads, to take the bands of `height` that make up `rows`.
pub(crate) fn share(
    rows: Range<usize>,
    height: usize,
    order: Order,
    worker: &(dyn Fn(&mut Bands<'_>) + Sync),
) {
    let stop = AtomicUsize::new(usize::MAX);
    let supply = |regions, route| Bands {
        regions,
        route,
        height,
        stop: &stop,
        current: rows.start,
    };
    if rows.len() <= height {
        return worker(&mut supply(&[], rows.clone()));
    }
    let count = rows.len().div_ceil(height);
    let workers = threads().min(count);
    let parts = if order == Order::Resident { workers } else { 1 };
    let boundary = |part: usize| rows.end.min(rows.start + count * part / parts * height);
    let regions: Vec<_> = (0..parts)
        .map(|part| Region {
            next: boundary(part).into(),
            end: boundary(part + 1),
        })
        .collect();
    if workers == 1 {
        // This may be a part of another kernel's band.
        let outer = BAND.get();
        worker(&mut supply(&regions, 0..1));
        return BAND.set(outer);
    }
    let first_panic = Mutex::new(None::<Caught>);
    let take_part = |thread: usize| {
        BAND.set(rows.start);
        let mut bands = supply(&regions, thread..thread + parts);
        if let Err(caught) = panics::catch(|| serially(|| worker(&mut bands))) {
            let mut first = first_panic.lock().unwrap_or_else(PoisonError::into_inner);
            if bands.current < stop.fetch_min(bands.current, Relaxed) {
                *first = Some(caught);
            }
        }
    };
    let crew = Crew::new();
    pool::together(workers - 1, &|thread| match &crew {
        Some(crew) => crew.work(thread == 0, || take_part(thread)),
        None => take_part(thread),
    });
    if let Some(caught) = first_panic
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
    {
        caught.resume();
    }
}
