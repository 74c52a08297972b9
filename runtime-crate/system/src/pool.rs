//! Threads that help with a kernel.
//!
//! A program may call thousands of kernels that each take microseconds. So the caller starts at once
//! and never waits for a helper that has not yet arrived, and helpers linger for the next call
//! instead of going to sleep.

use super::depth;
use rayon_core::{ThreadPool, ThreadPoolBuilder};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

/// How long a thread polls before it sleeps: about what sleeping and waking would cost.
const PATIENCE: Duration = Duration::from_micros(200);

/// The threads that share a kernel, the caller's included.
pub(super) static THREADS: LazyLock<usize> = LazyLock::new(|| {
    let chosen = std::env::var("RAYON_NUM_THREADS").ok();
    let chosen = chosen.and_then(|text| text.parse().ok()).filter(|&n| n > 0);
    chosen.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from))
});

/// A pool of our own, for stacks that allow deep recursion. `None` if threads cannot be had.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
    let stack = depth::stack_bytes(*THREADS);
    ThreadPoolBuilder::new()
        .num_threads(*THREADS - 1)
        .stack_size(stack)
        .start_handler(move |_| depth::declare_stack(stack))
        .build()
        .ok()
});

static QUEUE: Mutex<Queue> = Mutex::new(Queue {
    seats: Vec::new(),
    helpers: 0,
    busy: 0,
});
/// The length of `Queue::seats`, to poll without the lock.
static SEATS: AtomicUsize = AtomicUsize::new(0);

struct Queue {
    /// One entry for each helper that a job still wants.
    seats: Vec<Arc<Job>>,
    /// Helpers that will look at the seats before they sleep, of which `busy` are in a job.
    helpers: usize,
    busy: usize,
}

struct Job {
    work: *const (dyn Fn(usize) + Sync),
    /// The helpers that are running `work`. It rises only under the queue's lock.
    inside: AtomicUsize,
    caller: Thread,
}

// SAFETY: `work` is `Sync`, and `together` outlives every use of it.
unsafe impl Send for Job {}
// SAFETY: as above.
unsafe impl Sync for Job {}

fn queue() -> MutexGuard<'static, Queue> {
    QUEUE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` on this thread, and on up to `helpers` others if they arrive before it is done.
/// `work` gets the thread's lasting number, which is 0 for this one, and must not panic.
pub(super) fn together(helpers: usize, work: &(dyn Fn(usize) + Sync)) {
    let Some(pool) = POOL.as_ref() else {
        return work(0);
    };
    let posted = Posted(Arc::new(Job {
        // SAFETY: only the lifetime changes, and dropping `posted` waits for all who took a seat.
        work: unsafe {
            std::mem::transmute::<&(dyn Fn(usize) + Sync), &'static (dyn Fn(usize) + Sync)>(work)
        },
        inside: AtomicUsize::new(0),
        caller: thread::current(),
    }));
    let mut queue = queue();
    queue
        .seats
        .extend(std::iter::repeat_n(&posted.0, helpers).cloned());
    SEATS.store(queue.seats.len(), Ordering::Relaxed);
    let missing = (queue.busy + queue.seats.len())
        .min(*THREADS - 1)
        .saturating_sub(queue.helpers);
    queue.helpers += missing;
    drop(queue);
    for _ in 0..missing {
        pool.spawn(help);
    }
    work(0);
}

/// A job that helpers may join until this is dropped.
struct Posted(Arc<Job>);

impl Drop for Posted {
    fn drop(&mut self) {
        let mut queue = queue();
        queue.seats.retain(|job| !Arc::ptr_eq(job, &self.0));
        SEATS.store(queue.seats.len(), Ordering::Relaxed);
        drop(queue);
        let all_left = || self.0.inside.load(Ordering::Acquire) == 0;
        poll(all_left);
        while !all_left() {
            thread::park();
        }
    }
}

fn help() {
    let number = rayon_core::current_thread_index().unwrap_or(0) + 1;
    loop {
        let offered = poll(|| SEATS.load(Ordering::Relaxed) > 0);
        let mut waiting = queue();
        let Some(job) = waiting.seats.pop() else {
            if offered {
                continue;
            }
            waiting.helpers -= 1;
            return;
        };
        SEATS.store(waiting.seats.len(), Ordering::Relaxed);
        waiting.busy += 1;
        job.inside.fetch_add(1, Ordering::Relaxed);
        drop(waiting);
        // SAFETY: the job was still posted, so its caller now waits for `inside` to fall.
        unsafe { (*job.work)(number) };
        queue().busy -= 1;
        job.inside.fetch_sub(1, Ordering::Release);
        job.caller.unpark();
    }
}

/// Waits a short while for `ready`, giving way to any other thread that could use this core.
fn poll(ready: impl Fn() -> bool) -> bool {
    let start = Instant::now();
    while !ready() {
        if start.elapsed() > PATIENCE {
            return false;
        }
        thread::yield_now();
    }
    true
}
