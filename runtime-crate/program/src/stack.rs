//! Threads with room for deep recursion.

use std::{panic, thread};

use vsc_system::depth;

/// Runs `work` on `threads` threads at once, or on as many as can be had, and at least once.
pub(super) fn on_big_stacks<R: Send>(threads: usize, work: &(dyn Fn() -> R + Sync)) -> Vec<R> {
    let bytes = depth::stack_bytes(threads);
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
