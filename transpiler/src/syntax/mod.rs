//! From text to a syntax tree.
//!
//! One lexer and one parser, both built with nom, serve all five languages. Each file in
//! `languages` fills in a [`grammar::Grammar`]: tables, and hooks for the forms that are its own.

pub mod ast;
mod doc_comment;
mod grammar;
mod imports;
mod languages;
mod lexer;
pub mod limits;
mod parser;
mod token;

pub use imports::with_imports;

use crate::diagnostic::Diagnostic;
use crate::language::Language;
use crate::source::Source;
use crate::span::Span;

/// The tree, and the errors and warnings in source order. After an error, the tree is partial.
pub fn parse(source: &Source, language: Language) -> (ast::Program, Vec<Diagnostic>) {
    // Decoding to UTF-8 can make a file up to three times as long.
    let (length, limit) = (source.text.chars().count(), limits::MAX_SOURCE_BYTES);
    if length > limit {
        let message = format!(
            "the program is {length} characters long; the limit is {} MiB",
            limit >> 20
        );
        return (
            ast::Program::default(),
            vec![Diagnostic::error(Span::default(), message)],
        );
    }
    let grammar = languages::grammar(language);
    let parse_file = |file| {
        let lexed = lexer::lex(&source.text, source.file_span(file), grammar);
        parser::parse(source, grammar, lexed)
    };
    let (program, mut diagnostics) = imports::joined(source, parse_file);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    (program, diagnostics)
}
