//! Why a command stopped, and the exit status that says so.

use std::fmt::Display;
use std::path::Path;

use crate::terminal;

pub type Result<T = ()> = std::result::Result<T, Failure>;

pub struct Failure {
    /// Absent when the reasons have been printed already.
    message: Option<String>,
    help: Option<String>,
    status: u8,
}

impl Failure {
    /// A fault in the program, its input or the machine.
    pub fn new(message: impl Display) -> Self {
        Self {
            message: Some(message.to_string()),
            ..Self::reported(1)
        }
    }

    pub fn wrong_call(message: impl Display) -> Self {
        Self {
            status: 2,
            ..Self::new(message)
        }
    }

    pub fn reported(status: u8) -> Self {
        Self {
            message: None,
            help: None,
            status,
        }
    }

    pub fn with_help(self, help: impl Display) -> Self {
        Self {
            help: Some(help.to_string()),
            ..self
        }
    }

    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }

    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    pub fn status(&self) -> u8 {
        self.status
    }

    pub fn report(&self) {
        if let Some(message) = &self.message {
            terminal::error(message);
        }
        if let Some(help) = &self.help {
            terminal::help(help);
        }
    }
}

/// The user's program is not to blame for a panic, and a backtrace is of no use to its author.
pub fn report_panics_as_bugs() {
    if std::env::var_os("RUST_BACKTRACE").is_some_and(|value| value == "full") {
        return;
    }
    std::panic::set_hook(Box::new(|info| {
        terminal::error(&format!("a bug in vsc2rs: it {info}"));
        terminal::help("please report it with the program; --no-opt may avoid it meanwhile");
        std::process::exit(1);
    }));
}

pub trait FileContext<T> {
    /// Words a failure as "cannot ACTION PATH: REASON".
    fn or_cannot(self, action: &str, path: &Path) -> Result<T>;
}

impl<T> FileContext<T> for std::io::Result<T> {
    fn or_cannot(self, action: &str, path: &Path) -> Result<T> {
        self.map_err(|reason| Failure::new(format!("cannot {action} {}: {reason}", path.display())))
    }
}
