//! Reads a case's expectations from its comments.

use vsc2rs::Language;

use crate::program::Program;

/// A program, and what should come of it. These comments are removed before it is compiled:
///
/// | Comment | Meaning |
/// |---|---|
/// | `//> text` | The next line of standard output; trailing spaces are ignored |
/// | `//! check: words` | A compile error on this line holds each word. Other lines have none |
/// | `//! warning: words` | A warning on this line holds each word |
/// | `//! run: words` | The run fails with status 1, naming this line and each word |
/// | `//@ status: 3` | The exit status |
/// | `//@ stderr: words` | Standard error holds each word |
/// | `//@ args: a b` | The command line, split at spaces |
/// | `//@ entry: name`, `//@ checked` | The flags `--entry` and `--checked` |
pub struct Case {
    /// Where the case is written, for reports and for the filter.
    pub(crate) place: String,
    pub(crate) program: Program,
    pub(crate) arguments: Option<String>,
    pub(crate) stdout: Vec<String>,
    pub(crate) stderr: String,
    pub(crate) status: Option<i32>,
    pub(crate) errors: Vec<Expected>,
    pub(crate) warnings: Vec<Expected>,
    pub(crate) failure: Option<Expected>,
    /// An example need not state its output, nor its arguments.
    pub(crate) is_example: bool,
    pub(crate) is_linted: bool,
}

pub(crate) struct Expected {
    pub line: usize,
    pub words: String,
}

impl Case {
    /// Reads a test case.
    ///
    /// # Panics
    /// On a `//!` or `//@` comment that is not in the table.
    pub fn new(place: &str, text: &str, language: Language) -> Self {
        let mut case = Self {
            place: place.to_owned(),
            program: Program::new(format!("case.{}", language.extension()), "", language),
            arguments: None,
            stdout: Vec::new(),
            stderr: String::new(),
            status: None,
            errors: Vec::new(),
            warnings: Vec::new(),
            failure: None,
            is_example: false,
            is_linted: true,
        };
        for (index, line) in text.lines().enumerate() {
            let start = ["//>", "//!", "//@"]
                .iter()
                .filter_map(|mark| line.find(mark))
                .min();
            let (code, comment) = line.split_at(start.unwrap_or(line.len()));
            case.program.text += &format!("{code}\n");
            if let Some(text) = comment.strip_prefix("//>") {
                case.stdout
                    .push(text.strip_prefix(' ').unwrap_or(text).trim_end().to_owned());
            } else if !comment.is_empty() {
                case.read_directive(comment, index + 1);
            }
        }
        case
    }

    /// Makes this an example from the docs: without expectations, it only has to succeed.
    #[must_use]
    pub fn example(self) -> Self {
        Self {
            is_example: true,
            ..self
        }
    }

    /// Lets clippy object, for a program that cannot be edited when a new lint arrives.
    #[must_use]
    pub fn unlinted(self) -> Self {
        Self {
            is_linted: false,
            ..self
        }
    }

    fn read_directive(&mut self, comment: &str, line: usize) {
        let (key, value) = comment.split_once(':').unwrap_or((comment, ""));
        let value = value.trim().to_owned();
        match key.trim_end() {
            "//! check" => self.errors.push(Expected { line, words: value }),
            "//! warning" => self.warnings.push(Expected { line, words: value }),
            "//! run" => self.failure = Some(Expected { line, words: value }),
            "//@ status" => self.status = Some(value.parse().expect("a status is a number")),
            "//@ stderr" => self.stderr += &format!(" {value}"),
            "//@ args" => self.arguments = Some(value),
            "//@ entry" => self.program.entry = Some(value),
            "//@ checked" => self.program.checked = true,
            _ => panic!("{}:{line}: unknown expectation `{comment}`", self.place),
        }
    }

    pub(crate) fn expects_something_of_a_run(&self) -> bool {
        !(self.stdout.is_empty() && self.stderr.is_empty())
            || self.status.is_some()
            || self.failure.is_some()
    }
}
