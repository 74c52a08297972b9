//! The threads that help with a kernel: those of the caller's rayon pool, or else our own.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Instant;

use super::affinity::Cores;
use super::count::in_callers_pool;
use super::job::{Job, PATIENCE, Work, poll};
use crate::{depth, output};

/// A main thread's usual stack. Only an executable's helpers get room for deeper recursion.
const GUEST_STACK: usize = 8 << 20;

static QUEUE: Mutex<Queue> = Mutex::new(Queue {
    seats: Vec::new(),
    started: 0,
    asleep: 0,
});
static SEAT_OFFERED: Condvar = Condvar::new();
/// The length of `Queue::seats`, to poll without the lock.
static SEATS: AtomicUsize = AtomicUsize::new(0);

struct Queue {
    /// One entry for each helper that a job wants, with the cores of its caller.
    seats: Vec<(Arc<Job>, Cores)>,
    started: usize,
    asleep: usize,
}

fn queue() -> MutexGuard<'static, Queue> {
    QUEUE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` on this thread, and on up to `helpers` others if they arrive before it is done.
pub(super) fn together(helpers: usize, work: &Work<'_>) {
    Job::run(work, |job| {
        if in_callers_pool() {
            for number in 1..=helpers {
                let job = job.clone();
                rayon_core::spawn(move || job.join(number));
            }
        } else {
            offer_seats(job, helpers);
        }
    });
}

fn offer_seats(job: &Arc<Job>, helpers: usize) {
    let seat = (job.clone(), Cores::of_this_thread());
    let mut queue = queue();
    queue.seats.retain(|(job, _)| job.is_open());
    queue.seats.extend(std::iter::repeat_n(seat, helpers));
    SEATS.store(queue.seats.len(), Relaxed);
    // Where threads cannot be had, the caller does all the work.
    while queue.started < helpers && start_helper(queue.started + 1, helpers) {
        queue.started += 1;
    }
    let sleepers = queue.asleep.min(helpers);
    drop(queue);
    for _ in 0..sleepers {
        SEAT_OFFERED.notify_one();
    }
}

fn start_helper(number: usize, helpers: usize) -> bool {
    let mut stack = depth::stack_bytes(helpers + 1);
    if !output::is_executable() {
        stack = stack.min(GUEST_STACK);
    }
    let builder = thread::Builder::new().name(format!("vsc-helper-{number}"));
    let started = builder.stack_size(stack).spawn(move || {
        depth::declare_stack(stack);
        help(number);
    });
    started.is_ok()
}

fn help(number: usize) {
    let mut own_cores = Cores::of_this_thread();
    // Polling saves a wake-up only while kernels follow each other closely.
    let mut in_a_rush = true;
    loop {
        let idle_since = Instant::now();
        if in_a_rush {
            poll(|| SEATS.load(Relaxed) > 0);
        }
        let (job, cores) = next_seat();
        in_a_rush = idle_since.elapsed() < PATIENCE;
        if cores != own_cores {
            cores.adopt();
            own_cores = cores;
        }
        job.join(number);
    }
}

fn next_seat() -> (Arc<Job>, Cores) {
    let mut queue = queue();
    loop {
        if let Some(seat) = queue.seats.pop() {
            SEATS.store(queue.seats.len(), Relaxed);
            return seat;
        }
        queue.asleep += 1;
        queue = (SEAT_OFFERED.wait(queue)).unwrap_or_else(PoisonError::into_inner);
        queue.asleep -= 1;
    }
}
