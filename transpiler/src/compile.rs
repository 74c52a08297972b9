//! The whole pipeline: text, syntax tree, IR, lowered and optimised IR, Rust.

use std::fmt::Write as _;

use crate::diagnostic::Diagnostic;
pub use crate::emit::Generated;
use crate::ir::{self, Program};
use crate::language::Language;
pub use crate::lower::entry::EntryError;
use crate::opt::{self, Note, Overflow};
use crate::source::Source;
use crate::span::Span;
use crate::{check, emit, lower, syntax};

/// Every stage recurses over the tree, whose depth the parser limits to fit in this.
const STACK_BYTES: usize = 256 << 20;

pub struct Analysis {
    /// `None` if any diagnostic is an error.
    pub program: Option<Program>,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct Options {
    pub optimise: bool,
    /// The program will be built with overflow checks on.
    pub checked: bool,
    /// The code starts with a comment on what the optimiser did at each line.
    pub explain: bool,
    /// The function to run in place of `main`.
    pub entry: Option<String>,
    pub form: Form,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            optimise: true,
            checked: false,
            explain: false,
            entry: None,
            form: Form::Crate,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// A `main` and only what it reaches.
    Executable,
    /// Every function, and a `main` if there is something to run.
    Crate,
    /// Every function, to include in a host's module. Top-level statements become `run`.
    Module,
}

pub fn analyse(source: &Source, language: Language) -> Analysis {
    on_large_stack(|| parse_and_check(source, language).1)
}

/// Only the errors and warnings, without waiting for the trees to be freed, which is slow.
pub fn diagnose(source: &Source, language: Language) -> Vec<Diagnostic> {
    let (tree, analysis) = on_large_stack(|| parse_and_check(source, language));
    let program = analysis.program;
    _ = large_stack_thread().spawn(move || drop((tree, program)));
    analysis.diagnostics
}

fn parse_and_check(source: &Source, language: Language) -> (syntax::ast::Program, Analysis) {
    let (tree, mut diagnostics) = syntax::parse(source, language);
    let (program, more) = if diagnostics.iter().any(Diagnostic::is_error) {
        (None, Vec::new())
    } else {
        check::check(&tree, language)
    };
    diagnostics.extend(more);
    let analysis = Analysis {
        program,
        diagnostics,
    };
    (tree, analysis)
}

/// # Errors
/// If the entry is unknown or cannot be run from a command line, or an executable has none.
pub fn generate(
    program: Program,
    source: &Source,
    options: &Options,
) -> Result<Generated, EntryError> {
    on_large_stack(|| {
        let (program, notes) = prepare(program, options)?;
        let mut generated = if options.form == Form::Module {
            emit::module(&program, source)
        } else {
            emit::crate_root(&program, source)
        };
        if options.explain {
            generated.code.insert_str(0, &explanation(&notes, source));
        }
        Ok(generated)
    })
}

/// The optimised program in [`Form::Module`], with the features of the runtime that it needs.
pub fn tokens_and_features(
    program: Program,
    source: &Source,
    span_of: &dyn Fn(Span) -> proc_macro2::Span,
) -> (proc_macro2::TokenStream, Vec<&'static str>) {
    let options = Options {
        form: Form::Module,
        ..Options::default()
    };
    let (program, _) =
        on_large_stack(|| prepare(program, &options)).expect("a module needs no entry");
    emit::tokens(&program, source, span_of)
}

/// The IR as the emitter gets it, and what the optimiser has to say.
///
/// # Errors
/// As for [`generate`].
pub fn prepare(
    mut program: Program,
    options: &Options,
) -> Result<(Program, Vec<Note>), EntryError> {
    ir::assert_valid(&program, "checking");
    lower::entry::run(&mut program, options.entry.as_deref())?;
    match (options.form, program.main) {
        (Form::Executable, None) => return Err(EntryError::nothing_to_run(&program)),
        (Form::Module, _) => program.main = None,
        (_, Some(entry)) => lower::entry::check_parameters(
            &program,
            entry,
            options.entry.as_deref().unwrap_or("main"),
        )?,
        _ => {}
    }
    if options.form == Form::Executable {
        program
            .functions
            .iter_mut()
            .for_each(|function| function.public = false);
    }
    lower::signatures::front_reshaping_functions(&mut program);
    lower::outline::run(&mut program);
    lower::signatures::mark_fallible(&mut program);
    lower::prune::run(&mut program);
    lower::normalise(&mut program, options.checked);
    ir::assert_valid(&program, "lowering");

    let overflow = match (options.checked, options.form) {
        (true, _) => Overflow::Fails,
        (false, Form::Module) => Overflow::UpToTheHost,
        (false, _) => Overflow::Wraps,
    };
    let notes = if options.optimise {
        opt::run(&mut program, overflow)
    } else {
        lower::settle_ownership(&mut program, options.checked);
        Vec::new()
    };
    lower::prune::run(&mut program);
    ir::assert_valid(&program, "the last pass");
    Ok((program, notes))
}

fn explanation(notes: &[Note], source: &Source) -> String {
    let mut lines: Vec<_> = notes
        .iter()
        .map(|note| {
            (
                source.file_at(note.span.start),
                source.place(note.span.start),
                &note.text,
            )
        })
        .collect();
    lines.sort();
    lines.dedup();
    let mut comment = String::from(if lines.is_empty() {
        "// The optimiser found nothing to do.\n"
    } else {
        "// What the optimiser did:\n"
    });
    for (file, (name, line), text) in lines {
        let note = match file {
            0 => format!("line {line}: {text}"),
            _ => format!("{name}, line {line}: {text}"),
        };
        _ = writeln!(comment, "// {}", note.replace(char::is_control, " "));
    }
    comment + "\n"
}

fn large_stack_thread() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(STACK_BYTES)
}

fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let finished = std::thread::scope(|scope| {
        let thread = large_stack_thread().spawn_scoped(scope, || work.take().map(|work| work()));
        thread
            .ok()?
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    // Under a cap on memory there may be no room for that stack.
    finished
        .or_else(|| work.take().map(|work| work()))
        .expect("the work runs on one thread or the other")
}
