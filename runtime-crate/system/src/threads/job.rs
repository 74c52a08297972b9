//! Work that other threads may join while its caller does it.
//!
//! A program may call thousands of kernels that each take microseconds. So the caller starts at once
//! and never waits for a helper that has not yet arrived.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

/// How long a thread polls before it sleeps: about what sleeping and waking would cost.
pub(super) const PATIENCE: Duration = Duration::from_micros(200);
const CLOSED: usize = 1 << (usize::BITS - 1);

/// It gets a number that stays with its thread, 0 for the caller, and must not panic.
pub(super) type Work<'a> = dyn Fn(usize) + Sync + 'a;

pub(super) struct Job {
    work: *const Work<'static>,
    /// How many helpers are running `work`, and [`CLOSED`] once no more may.
    inside: AtomicUsize,
    caller: Thread,
}

// SAFETY: `work` is `Sync`, and `Job::run` outlives every use of it.
unsafe impl Send for Job {}
// SAFETY: as above.
unsafe impl Sync for Job {}

impl Job {
    /// Lets `invite` hand the job to other threads, does the work, and waits for those that came.
    pub(super) fn run(work: &Work<'_>, invite: impl FnOnce(&Arc<Self>)) {
        let open = Open(Arc::new(Self {
            // SAFETY: only the lifetime changes, and dropping `open` waits for all who joined.
            work: unsafe { std::mem::transmute::<&Work<'_>, &'static Work<'static>>(work) },
            inside: AtomicUsize::new(0),
            caller: thread::current(),
        }));
        invite(&open.0);
        work(0);
    }

    pub(super) fn is_open(&self) -> bool {
        self.inside.load(Ordering::Relaxed) & CLOSED == 0
    }

    /// Helps as thread `number`, unless the caller has finished.
    pub(super) fn join(&self, number: usize) {
        let enter = |inside| (inside & CLOSED == 0).then_some(inside + 1);
        if (self
            .inside
            .fetch_update(Ordering::Acquire, Ordering::Relaxed, enter))
        .is_ok()
        {
            // SAFETY: the job was open, so its caller now waits for `inside` to fall.
            unsafe { (*self.work)(number) };
            self.inside.fetch_sub(1, Ordering::Release);
            self.caller.unpark();
        }
    }
}

struct Open(Arc<Job>);

impl Drop for Open {
    fn drop(&mut self) {
        self.0.inside.fetch_or(CLOSED, Ordering::Relaxed);
        let all_left = || self.0.inside.load(Ordering::Acquire) == CLOSED;
        poll(all_left);
        while !all_left() {
            thread::park();
        }
    }
}

/// Waits a short while for `ready`, giving way to any other thread that could use this core.
pub(super) fn poll(ready: impl Fn() -> bool) {
    let start = Instant::now();
    while !ready() && start.elapsed() < PATIENCE {
        thread::yield_now();
    }
}
