//! Why a file could not be read or written.

use std::panic::Location;
use std::path::Path;
use std::{fmt, io};

use vsc_core::Error;

/// A cause of failure, before the file's name and the caller's line are added.
#[derive(Clone, Debug)]
pub enum Fault {
    Truncated,
    /// What is wrong with the data.
    Damaged(String),
    /// The name of a format or feature that we lack.
    Unsupported(String),
    /// Any other cause, in full.
    Other(String),
}

impl Fault {
    pub(super) fn invalid(what: &str) -> Self {
        Self::Damaged(format!("invalid {what}"))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Truncated => f.write_str("the file is truncated"),
            Self::Damaged(what) => write!(f, "the file is damaged: {what}"),
            Self::Unsupported(what) => {
                write!(
                    f,
                    "{what} is not supported; convert the file to PNG or plain JPEG"
                )
            }
            Self::Other(cause) => f.write_str(cause),
        }
    }
}

impl From<String> for Fault {
    fn from(cause: String) -> Self {
        Self::Other(cause)
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        let text = error.to_string();
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::Truncated,
            _ if error.raw_os_error().is_some() => {
                let cause = text.split(" (os error").next().unwrap_or_default();
                Self::Other(cause.to_lowercase())
            }
            _ => Self::Other(text),
        }
    }
}

/// What a caller asked for, to word an [`Error`] with.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub verb: &'static str,
    pub path: &'a Path,
    pub location: &'static Location<'static>,
}

impl<'a> Request<'a> {
    #[track_caller]
    pub fn new(verb: &'static str, path: &'a Path) -> Self {
        let location = Location::caller();
        Self {
            verb,
            path,
            location,
        }
    }

    pub fn failed(self, fault: Fault) -> Error {
        let (verb, path) = (self.verb, self.path.display());
        vsc_core::error::at(self.location, format!("cannot {verb} \"{path}\": {fault}"))
    }
}
