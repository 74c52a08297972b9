//! Tests of source decoding, the five parsers and the drawing of diagnostics.

mod errors;
mod forms;
mod limits;
mod properties;
mod saved_files;

use std::path::Path;

use vsc2rs::Language;
use vsc2rs::internal::diagnostic::{Diagnostic, render};
use vsc2rs::internal::source::Source;
use vsc2rs::internal::syntax::{self, ast};

fn parse(language: Language, text: &str) -> (ast::Program, Vec<Diagnostic>) {
    syntax::parse(&Source::new("test", text), language)
}

/// The tree of a program that must have no errors.
#[track_caller]
fn tree(language: Language, text: &str) -> ast::Program {
    let (program, diagnostics) = parse(language, text);
    let drawn = render(&Source::new("test", text), &diagnostics, false);
    assert!(!diagnostics.iter().any(Diagnostic::is_error), "{drawn}");
    program
}

/// A tree as text, without its spans.
fn outline(program: &ast::Program) -> String {
    let text = format!("{program:?}");
    let mut parts = text.split("Span {");
    let first = parts.next();
    let others = parts.map(|part| part.split_once('}').unwrap().1);
    first.into_iter().chain(others).collect()
}

/// The programs in a folder beside this file: one for each language.
fn samples(folder: &str) -> impl Iterator<Item = (Language, Source)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/syntax")
        .join(folder);
    Language::ALL.into_iter().map(move |language| {
        let name = format!("sample.{}", language.extension());
        let text = std::fs::read_to_string(folder.join(&name)).unwrap();
        (language, Source::new(name, text))
    })
}
