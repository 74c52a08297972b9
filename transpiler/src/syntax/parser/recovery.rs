//! Going on after an error, without causing more.

use super::input::Stop;
use super::tokens::expected;
use super::{Input, Parsed, declaration, statement};
use crate::diagnostic::Diagnostic;
use crate::syntax::token::Kind;

/// Where the next statement begins, given the outcome of the one that began at `start`.
pub fn resume<'a>(start: Input<'a>, parsed: Parsed<'a, ()>) -> Input<'a> {
    match parsed {
        Ok((rest, ())) => rest,
        Err(nom::Err::Failure(Stop(at))) => skip_statement(start, at),
        Err(_) => {
            start.report(expected(start, "a statement"));
            skip_statement(start, start.at)
        }
    }
}

fn skip_statement(start: Input<'_>, error_at: usize) -> Input<'_> {
    let mut input = start;
    // Within an unclosed bracket, a `;` may part the rows of a matrix or the clauses of a `for`.
    let mut unclosed = false;
    while !input.is_finished() {
        let past_error = input.at >= error_at;
        if past_error && input.at > start.at && (input.is("}") || starts_statement(input)) {
            break;
        }
        let is_body = past_error && input.is("{") && may_precede_body(input.previous());
        let next = if is_body {
            // Its own errors are worth reporting.
            statement::block(input).map_or(input.next(), |(rest, _)| rest)
        } else {
            input.after_group().unwrap_or(input.next())
        };
        unclosed |= matches!(input.text(), "(" | "[" | "{") && input.after_group().is_none();
        let ends_line = next.token().starts_line;
        let ends = match input.text() {
            ";" => !unclosed || ends_line && !next.token().is_literal() && !next.is("-"),
            "}" => true,
            "{" => is_body || ends_line && input.grammar().brace_ends_statement,
            _ => ends_line && is_unclosed_quote(input),
        };
        if ends && next.at > error_at && !matches!(next.text(), "else" | "elseif") {
            return next;
        }
        input = next;
    }
    input
}

fn starts_statement(input: Input) -> bool {
    input.token().starts_line
        && (matches!(input.text(), "if" | "while" | "for" | "return")
            || declaration::starts(input)
            || (input.grammar().starts_function)(input))
}

fn may_precede_body(input: Input) -> bool {
    input.token().is_word() && !input.is("return") && !input.is("for")
        || input.token().is_literal()
        || matches!(input.text(), ")" | "]" | "->" | "+" | "-")
        || input.token().kind == Kind::Invalid
}

/// Such a token runs to the end of its line, and so holds the statement's `;`.
fn is_unclosed_quote(input: Input) -> bool {
    input.token().kind == Kind::Invalid && input.text().contains(';')
}

pub fn report_unclosed_block(opening: Input, input: Input) {
    let mut error = Diagnostic::error(opening.span(), "this `{` is never closed");
    if let Some(brace) = input
        .context
        .misaligned_brace
        .take()
        .filter(|brace| *brace > opening.span())
    {
        error = error.with_label(brace, "by the indentation, the `}` is missing for this one");
    }
    let help = match input.token().kind {
        Kind::End => "a `}` is needed before the end of the program",
        _ => "a `}` is needed before the next function",
    };
    input.report(error.with_help(help));
}

pub fn note_alignment(opening: Input, closing: Input) {
    let context = opening.context;
    let indentation = |input: Input| {
        let line = context
            .source
            .line_span(context.source.line(input.span().start));
        context.source.text[line.range()]
            .bytes()
            .take(200)
            .take_while(u8::is_ascii_whitespace)
            .count()
    };
    let unexplained = context.misaligned_brace.get().is_none();
    if unexplained && closing.token().starts_line && indentation(closing) < indentation(opening) {
        context.misaligned_brace.set(Some(opening.span()));
    }
}
