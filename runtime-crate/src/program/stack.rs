//! Threads with room for deep recursion.

use std::{panic, thread};

use crate::system::depth;

/// With less than this, a new thread is no better than the current one.
const SMALLEST_STACK: usize = 2 << 20;
/// Under a cap on memory, stacks may reserve one part in this many.
const SHARE_OF_CAP: usize = 8;

/// Runs `work` on `threads` threads at once, or on as many as can be had, and at least once.
pub(super) fn on_big_stacks<R: Send>(threads: usize, work: &(dyn Fn() -> R + Sync)) -> Vec<R> {
    let bytes = (memory_cap() / SHARE_OF_CAP / threads).clamp(SMALLEST_STACK, depth::STACK_BYTES);
    let start = || {
        depth::declare_stack(bytes);
        work()
    };
    let mut results: Vec<R> = thread::scope(|scope| {
        let spawn = |_| {
            thread::Builder::new()
                .stack_size(bytes)
                .spawn_scoped(scope, start)
                .ok()
        };
        let running: Vec<_> = (0..threads).map_while(spawn).collect();
        let joined = running.into_iter().map(thread::ScopedJoinHandle::join);
        joined
            .map(|result| result.unwrap_or_else(|payload| panic::resume_unwind(payload)))
            .collect()
    });
    if results.is_empty() {
        results.push(work());
    }
    results
}

/// The tighter of `ulimit -v` and `ulimit -d`. Both count a stack whole, used or not.
#[cfg(target_os = "linux")]
fn memory_cap() -> usize {
    let caps = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit {
            rlim_cur: libc::RLIM_INFINITY,
            rlim_max: 0,
        };
        // SAFETY: the call only writes to `limit`, and leaves it alone if it fails.
        unsafe { libc::getrlimit(resource, &mut limit) };
        usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
    });
    caps[0].min(caps[1])
}

#[cfg(not(target_os = "linux"))]
fn memory_cap() -> usize {
    usize::MAX
}
