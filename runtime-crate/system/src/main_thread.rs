//! Work that only the process's first thread may do, such as opening a window on macOS.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, PoisonError};

use crate::panics;

enum Request {
    Run(Box<dyn FnOnce() + Send>),
    WorkerLeft,
}

static SERVER: Mutex<Option<Sender<Request>>> = Mutex::new(None);

fn replace_server(sender: Option<Sender<Request>>) {
    *SERVER.lock().unwrap_or_else(PoisonError::into_inner) = sender;
}

/// Lets an executable's main thread serve the threads that run its program.
pub struct Server(Sender<Request>, Receiver<Request>);

/// Keeps the server serving until it is dropped.
pub struct Worker(Sender<Request>);

impl Drop for Worker {
    fn drop(&mut self) {
        // A server that has gone is waiting for nobody.
        let _ = self.0.send(Request::WorkerLeft);
    }
}

impl Server {
    pub fn open() -> Self {
        let (sender, receiver) = mpsc::channel();
        replace_server(Some(sender.clone()));
        Self(sender, receiver)
    }

    pub fn worker(&self) -> Worker {
        Worker(self.0.clone())
    }

    /// Serves until this many [`Worker`]s have been dropped.
    pub fn serve(self, mut workers: usize) {
        while workers > 0 {
            match self.1.recv() {
                Ok(Request::Run(task)) => task(),
                _ => workers -= 1,
            }
        }
        replace_server(None);
    }
}

/// Runs `task` on the main thread if that is serving, and otherwise here. `None` if this system
/// insists on the main thread and it cannot be had.
pub fn run<R: Send + 'static>(task: impl FnOnce() -> R + Send + 'static) -> Option<R> {
    let server = SERVER
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .clone();
    let Some(server) = server else {
        return may_run_here().then(task);
    };
    let (reply, answer) = mpsc::channel();
    let request = Request::Run(Box::new(move || drop(reply.send(panics::catch(task)))));
    server.send(request).ok()?;
    Some(answer.recv().ok()?.unwrap_or_else(|caught| caught.resume()))
}

#[cfg(target_os = "macos")]
fn may_run_here() -> bool {
    // SAFETY: the call only reads the description of the current thread.
    unsafe { libc::pthread_main_np() != 0 }
}

#[cfg(not(target_os = "macos"))]
fn may_run_here() -> bool {
    true
}

#[cfg(test)]
mod tests {
    use std::thread;

    #[test]
    fn a_task_runs_on_the_thread_that_serves() {
        let server = super::Server::open();
        let worker = server.worker();
        let asking = thread::spawn(move || {
            let _worker = worker;
            super::run(|| thread::current().id())
        });
        server.serve(1);
        assert_eq!(asking.join().unwrap(), Some(thread::current().id()));
    }
}
