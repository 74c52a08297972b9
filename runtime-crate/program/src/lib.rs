//! The `main` of a generated executable: its command line, its errors, and batches of files.
#![forbid(unsafe_code)]

mod arguments;
mod batch;
mod command_line;
mod fault;
mod help;
mod stack;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

pub use arguments::{Arguments, Kind};
use command_line::Request;
use vsc_system::{output, panics};

const FAILURE: u8 = 1;
const WRONG_CALL: u8 = 2;

type Body<'a> = &'a (dyn Fn(&Arguments) -> vsc_core::Result<i32> + Sync);

/// What an executable knows about the source that it was made from.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    /// The source file's name, for messages.
    pub source: &'a str,
    /// The first paragraph of `--help`.
    pub about: &'a str,
    /// The entry's parameters, which are the command line. An `Int` whose name ends in `: long`
    /// has 64 bits.
    pub params: &'a [(&'a str, Kind)],
    /// `file!()` of the generated Rust.
    pub file: &'a str,
    /// Sorted (Rust line, Rust column, source line). A place in `file` belongs to the last entry
    /// at or before it.
    pub lines: &'a [(u32, u32, u32)],
}

impl Program<'_> {
    /// Reads the command line and calls `body`: once, or once per file of a batch.
    ///
    /// The status is what `body` returns, 1 after an error or a panic, and 2 for a wrong call.
    /// This takes over the process's panic hook and standard output.
    #[must_use]
    pub fn run(self, body: impl Fn(&Arguments) -> vsc_core::Result<i32> + Sync) -> ExitCode {
        ExitCode::from(self.main(&body))
    }

    /// Like [`Self::run`], for a program in several files. The lines of each follow those of the
    /// one before, and `imports` has the first line and the name of all but the first file.
    #[must_use]
    pub fn run_importing(
        self,
        imports: &[(u32, &str)],
        body: impl Fn(&Arguments) -> vsc_core::Result<i32> + Sync,
    ) -> ExitCode {
        let owned = imports.iter().map(|&(line, name)| (line, name.to_owned()));
        fault::IMPORTS.get_or_init(|| owned.collect());
        self.run(body)
    }

    fn main(&self, body: Body<'_>) -> u8 {
        fault::locate_warnings(self);
        panics::record_instead_of_printing();
        output::take_over();
        let mut words = std::env::args_os();
        let command = words.next().unwrap_or_default();
        let command = command.to_string_lossy();
        match command_line::parse(self.params, words) {
            Ok(Request::Help) => {
                output::write_now(help::help(self, &command).as_bytes());
                0
            }
            Ok(Request::Once(arguments)) => self.run_once(body, &arguments),
            Ok(Request::Batch(options, rest)) => batch::run(self, body, &options, &rest),
            Err(mistake) => {
                let usage = help::usage(self, &command);
                print_error(&format!("{mistake}\n\n{usage}\nFor more, pass --help."));
                WRONG_CALL
            }
        }
    }

    fn run_once(&self, body: Body<'_>, arguments: &Arguments) -> u8 {
        let outcome = stack::on_big_stacks(1, &|| fault::attempt(self, body, arguments)).remove(0);
        output::flush();
        match outcome {
            // As in C, only the low byte reaches the system.
            Ok(status) => status as u8,
            Err(message) => {
                print_error(&message);
                FAILURE
            }
        }
    }
}

fn is_smart_terminal() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn print_error(message: &str) {
    let plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let label = if is_smart_terminal() && !plain {
        "\x1b[1;91merror\x1b[0m"
    } else {
        "error"
    };
    write_stderr(&format!("{label}: {message}\n"));
}

fn write_stderr(text: &str) {
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(text.as_bytes());
}
