//! How many threads a kernel may use.

use std::cell::Cell;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use super::affinity::Cores;

/// From [`set_threads`]; zero leaves the choice to us.
static CHOSEN: AtomicUsize = AtomicUsize::new(0);
static FROM_ENVIRONMENT: LazyLock<Option<usize>> = LazyLock::new(|| {
    let text = std::env::var("RAYON_NUM_THREADS").ok()?;
    text.parse().ok().filter(|&count| count > 0)
});

thread_local! {
    static SERIAL: Cell<bool> = const { Cell::new(false) };
    /// The cores that this thread had when it last asked, and how many of them it can keep busy.
    static AVAILABLE: Cell<Option<(Cores, usize)>> = const { Cell::new(None) };
}

/// Sets how many threads each later kernel may use, counting its caller. Zero restores the
/// default, which is `RAYON_NUM_THREADS` or else every core that the calling thread may run on.
///
/// Inside a rayon pool, kernels use that pool's threads, and at most `count` of them.
pub fn set_threads(count: usize) {
    CHOSEN.store(count, Relaxed);
}

/// Runs `body` with its kernels on this thread alone, for when every core is already busy.
///
/// ```
/// use vsc_runtime as rt;
/// let ones = rt::filled(1000, 1000, 1.0);
/// assert_eq!(rt::serially(|| rt::sum(&ones)), 1e6);
/// ```
pub fn serially<R>(body: impl FnOnce() -> R) -> R {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            SERIAL.set(self.0);
        }
    }
    let _restore = Restore(SERIAL.replace(true));
    body()
}

/// How many threads a kernel called from this thread may use. It can change between two calls.
pub fn threads() -> usize {
    if SERIAL.get() {
        return 1;
    }
    let chosen = Some(CHOSEN.load(Relaxed)).filter(|&count| count > 0);
    if in_callers_pool() {
        return rayon_core::current_num_threads().min(chosen.unwrap_or(usize::MAX));
    }
    chosen.or(*FROM_ENVIRONMENT).unwrap_or_else(available)
}

pub(super) fn in_callers_pool() -> bool {
    rayon_core::current_thread_index().is_some()
}

fn available() -> usize {
    let cores = Cores::of_this_thread();
    match AVAILABLE.get() {
        Some((earlier, count)) if earlier == cores => count,
        // This reads a container's quota from files, which is too slow for every kernel.
        _ => {
            let count = thread::available_parallelism().map_or(1, usize::from);
            AVAILABLE.set(Some((cores, count)));
            count
        }
    }
}
