//! Failures that come from outside the program, such as an unreadable file.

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

#[cfg_attr(
    not(feature = "faces"),
    allow(dead_code, reason = "only optional features can fail")
)]
impl Error {
    #[track_caller]
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::at(Location::caller(), message)
    }

    /// For closures and other threads, which `#[track_caller]` does not reach.
    pub(crate) fn at(location: &'static Location<'static>, message: impl Into<String>) -> Self {
        let message = message.into().into();
        Self { message, location }
    }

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
