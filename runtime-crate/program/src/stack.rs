//! Threads with room for deep recursion.

use std::{panic, thread};

use vsc_system::{depth, main_thread};

/// Runs `work` on `threads` threads at once, or on as many as can be had, and at least once.
pub(super) fn on_big_stacks<R: Send>(threads: usize, work: &(dyn Fn() -> R + Sync)) -> Vec<R> {
    let bytes = depth::stack_bytes(threads);
    let server = main_thread::Server::open();
    let mut results: Vec<R> = thread::scope(|scope| {
        let spawn = |_| {
            let worker = server.worker();
            let start = move || {
                let _worker = worker;
                depth::declare_stack(bytes);
                work()
            };
            let builder = thread::Builder::new().stack_size(bytes);
            builder.spawn_scoped(scope, start).ok()
        };
        let running: Vec<_> = (0..threads).filter_map(spawn).collect();
        server.serve(threads);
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
