//! When several threads of a kernel panic in a host, only the panic that is passed on is printed.
//!
//! Rust prints a panic before anything can catch it. So a hook, put in front of the host's, holds
//! each of those threads back until it is known whose band is the lowest. It passes every other
//! panic straight on.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;
use std::{panic, thread};

use crate::output;

/// A thread may panic while it holds a lock that the others need, so it cannot wait for ever.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

thread_local! {
    static CREW: RefCell<Option<Arc<Crew>>> = const { RefCell::new(None) };
    /// The first row of the band that this thread has taken.
    pub(super) static BAND: Cell<usize> = const { Cell::new(0) };
}

/// The threads that share one kernel.
pub(super) struct Crew {
    state: Mutex<State>,
    changed: Condvar,
}

struct State {
    /// The threads that have neither finished nor panicked.
    working: usize,
    /// The lowest band that has panicked.
    lowest: usize,
    printed: bool,
}

impl Crew {
    /// A crew of the caller alone. `None` in an executable, which prints no panics.
    pub(super) fn new() -> Option<Arc<Self>> {
        static HOOK: Once = Once::new();
        if output::is_executable() || thread::panicking() {
            return None;
        }
        HOOK.call_once(|| {
            let hosts_hook = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                match CREW.try_with(RefCell::take).ok().flatten() {
                    Some(crew) => crew.print_if_lowest(|| hosts_hook(info)),
                    None => hosts_hook(info),
                }
            }));
        });
        Some(Arc::new(Self {
            state: Mutex::new(State {
                working: 1,
                lowest: usize::MAX,
                printed: false,
            }),
            changed: Condvar::new(),
        }))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs one thread's share, which must catch its own panics.
    pub(super) fn work(self: &Arc<Self>, is_caller: bool, share: impl FnOnce()) {
        self.state().working += usize::from(!is_caller);
        let outer = CREW.replace(Some(self.clone()));
        share();
        // The hook takes the crew away from a thread that panics.
        if CREW.replace(outer).is_some() {
            let mut state = self.state();
            state.working -= 1;
            if state.lowest != usize::MAX {
                self.changed.notify_all();
            }
        }
    }

    fn print_if_lowest(&self, print: impl FnOnce()) {
        let band = BAND.get();
        let mut state = self.state();
        state.working -= 1;
        state.lowest = state.lowest.min(band);
        self.changed.notify_all();
        // The others wait too: under `panic = "abort"` the first to return ends the process.
        let must_wait =
            |state: &mut State| !state.printed && (state.working > 0 || state.lowest != band);
        let waited = self
            .changed
            .wait_timeout_while(state, LONGEST_WAIT, must_wait);
        let (mut state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        if state.lowest == band && !state.printed {
            print();
            state.printed = true;
            self.changed.notify_all();
        }
    }
}
