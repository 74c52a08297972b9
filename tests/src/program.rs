//! From source text to Rust, as the CLI does it.

use std::panic::{self, AssertUnwindSafe};

use vsc2rs::Language;
use vsc2rs::internal::compile::{self, Form, Options};
use vsc2rs::internal::diagnostic;
use vsc2rs::internal::source::Source;

/// A program and the flags to compile it with.
#[derive(Clone)]
pub struct Program {
    /// The file name that messages give.
    pub name: String,
    /// The source.
    pub text: String,
    /// The source's language.
    pub language: Language,
    /// `--entry`.
    pub entry: Option<String>,
    /// `--checked`.
    pub checked: bool,
}

/// Generated code, ready for [`build`](crate::build).
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rust {
    /// The crate's only file.
    pub code: String,
    /// False for a library, which is compiled but cannot be run.
    pub has_main: bool,
    /// Whether to compile with overflow checks.
    pub checked: bool,
}

/// A compile error or a warning.
pub struct Message {
    /// False for a warning.
    pub is_error: bool,
    /// Where it points, from 1.
    pub line: usize,
    /// As the CLI prints it.
    pub rendered: String,
}

/// What the transpiler made of a program.
pub struct Translation {
    /// Errors and warnings.
    pub messages: Vec<Message>,
    /// The code, or why there is none: compile errors, or a panic in the transpiler.
    pub rust: Result<Rust, String>,
}

impl Program {
    /// A program without flags.
    pub fn new(name: impl Into<String>, text: impl Into<String>, language: Language) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            language,
            entry: None,
            checked: false,
        }
    }

    /// Translates with or without the optimiser. A panic spoils only this program's result.
    pub fn translate(&self, optimise: bool) -> Translation {
        let attempt = panic::catch_unwind(AssertUnwindSafe(|| self.translate_or_panic(optimise)));
        attempt.unwrap_or_else(|payload| {
            let reason = payload.downcast_ref::<String>().map(String::as_str);
            let reason = reason
                .or(payload.downcast_ref::<&str>().copied())
                .unwrap_or_default();
            Translation {
                messages: Vec::new(),
                rust: Err(format!("vsc2rs panicked: {reason}")),
            }
        })
    }

    fn translate_or_panic(&self, optimise: bool) -> Translation {
        let source = Source::new(self.name.clone(), self.text.clone());
        let analysis = compile::analyse(&source, self.language);
        let messages: Vec<Message> = (analysis.diagnostics.iter())
            .map(|found| Message {
                is_error: found.is_error(),
                line: source.line(found.span.start) as usize,
                rendered: diagnostic::render(&source, std::slice::from_ref(found), false),
            })
            .collect();
        let Some(program) = analysis.program else {
            let errors = diagnostic::render(&source, &analysis.diagnostics, false);
            return Translation {
                messages,
                rust: Err(format!("does not compile:\n{errors}")),
            };
        };
        let options = |form| Options {
            optimise,
            checked: self.checked,
            explain: false,
            entry: self.entry.clone(),
            form,
        };
        let generated = compile::generate(program.clone(), &source, &options(Form::Executable))
            .or_else(|_| compile::generate(program, &source, &options(Form::Crate)));
        let rust = generated
            .map_err(|error| error.to_string())
            .map(|generated| Rust {
                code: generated.code,
                has_main: generated.has_main,
                checked: self.checked,
            });
        Translation { messages, rust }
    }
}
