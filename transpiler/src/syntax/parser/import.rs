//! `import "file.vsc";`, whose file has been looked for already.

use super::statement::terminator;
use super::{Input, Parsed};
use crate::diagnostic::Diagnostic;
use crate::syntax::token::Kind;

/// `import` is a keyword only before a string.
pub fn starts(input: Input) -> bool {
    input.is("import")
        && matches!(input.next().token().kind, Kind::String(_))
        && input.grammar().language.has_imports()
}

pub fn import(keyword: Input<'_>) -> Parsed<'_, ()> {
    let (path, imports) = (keyword.next(), &keyword.context.source.imports);
    match imports.iter().find(|import| import.span == path.span()) {
        Some(import) => (import.file.clone()).map_or_else(|error| path.report(error), drop),
        None => path.report(Diagnostic::error(
            path.span(),
            "this program is compiled without access to other files",
        )),
    }
    terminator(path.next())
}

pub fn misplaced(keyword: Input<'_>) -> Parsed<'_, ()> {
    let error = Diagnostic::error(keyword.span(), "an `import` cannot stand inside a block");
    keyword.fail(error.with_help("move it to the top of the file"))
}
