//! Writing to the standard streams without panicking when they are closed.

use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};

use crate::failure::{Failure, Result};

/// Whether messages, which go to standard error, are coloured.
pub fn colour() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

pub fn error(message: &str) {
    labelled("error", "1;91", message);
}

pub fn help(message: &str) {
    labelled("help", "1;96", message);
}

pub fn note(message: &str) {
    labelled("note", "1;92", message);
}

fn labelled(label: &str, style: &str, message: &str) {
    if colour() {
        write_stderr(&format!("\x1b[{style}m{label}\x1b[0m: {message}\n"));
    } else {
        write_stderr(&format!("{label}: {message}\n"));
    }
}

pub fn write_stderr(text: &str) {
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// A reader that has seen enough, such as `head`, is not an error.
pub fn write_stdout(bytes: &[u8]) -> Result {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(reason) if reason.kind() != ErrorKind::BrokenPipe => Err(Failure::new(format!(
            "cannot write to standard output: {reason}"
        ))),
        _ => Ok(()),
    }
}
