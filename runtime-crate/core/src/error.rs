//! Failures that come from outside the program, such as an unreadable file.

use std::cell::Cell;
use std::fmt;
use std::panic::Location;

/// A file that could not be read, written or shown. Its text names the file and the cause.
#[derive(Clone, Debug)]
pub struct Error {
    message: Box<str>,
    location: &'static Location<'static>,
}

/// The result of an operation on files.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The call that failed.
    pub fn location(&self) -> &'static Location<'static> {
        self.location
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// An error that is blamed on the call at `location`.
pub fn at(location: &'static Location<'static>, message: impl Into<String>) -> Error {
    let message = message.into().into();
    Error { message, location }
}

thread_local! {
    static LATE: Cell<Option<(u64, Error)>> = const { Cell::new(None) };
}

/// Keeps an error that came to light after its call had returned. The lowest `turn` wins.
pub fn keep_late(turn: u64, error: Error) {
    // A thread that is ending has nobody left to tell.
    let _ = LATE.try_with(|first| {
        let earlier = first.take().filter(|other| other.0 < turn);
        first.set(earlier.or(Some((turn, error))));
    });
}

/// The first error that this thread has kept, such as that of a file which was loaded lazily.
///
/// A program reports it before anything else, as an eager call would have failed first.
pub fn take_late() -> Option<Error> {
    LATE.take().map(|first| first.1)
}
