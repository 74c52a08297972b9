//! Panics as data, so that one from any thread is reported once and with its place.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, Location};

/// The line of Rust at which a panic began.
#[derive(Clone, Debug)]
pub struct Place {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

impl From<&Location<'_>> for Place {
    fn from(location: &Location<'_>) -> Self {
        Self {
            file: location.file().to_owned(),
            line: location.line(),
            column: location.column(),
        }
    }
}

thread_local! {
    static LAST_PLACE: Cell<Option<Place>> = const { Cell::new(None) };
}

/// From now on a panic prints nothing, and [`catch`] learns its place.
pub fn record_instead_of_printing() {
    panic::set_hook(Box::new(|info| {
        let place = info.location().map(Place::from);
        // A thread that is ending has nobody left to tell.
        let _ = LAST_PLACE.try_with(|last| last.set(place));
    }));
}

/// The payload with which `exit` unwinds.
pub(super) struct Exit;

/// A panic that was stopped by [`catch`].
pub struct Caught {
    payload: Box<dyn Any + Send>,
    pub place: Option<Place>,
}

impl Caught {
    /// Whether this is a call of `exit` rather than an error.
    pub fn is_exit(&self) -> bool {
        self.payload.is::<Exit>()
    }

    pub fn message(&self) -> &str {
        let formatted = self.payload.downcast_ref::<String>().map(String::as_str);
        formatted
            .or_else(|| self.payload.downcast_ref::<&str>().copied())
            .unwrap_or("the program stopped unexpectedly")
    }

    /// Goes on unwinding, on this thread, keeping the message and place.
    pub fn resume(self) -> ! {
        LAST_PLACE.set(self.place);
        panic::resume_unwind(self.payload)
    }
}

pub fn catch<R>(body: impl FnOnce() -> R) -> Result<R, Caught> {
    panic::catch_unwind(AssertUnwindSafe(body)).map_err(|payload| Caught {
        payload,
        place: LAST_PLACE.take(),
    })
}
