//! Parsers of single tokens and of bracketed lists, and the errors they give.

use nom::Parser;
use nom::multi::separated_list1;

use super::input::Stop;
use super::{Input, Parsed, habits, mismatch};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use crate::syntax::ast::Name;
use crate::syntax::token::Kind;

/// A symbol or word, or else a mismatch.
pub fn token<'a>(text: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Span> {
    move |input| {
        if input.is(text) {
            Ok((input.next(), input.span()))
        } else {
            mismatch(input)
        }
    }
}

/// A symbol or word, or else an error.
pub fn expect<'a>(text: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Span> {
    move |input| token(text)(input).or_else(|_| input.fail(expected(input, &format!("`{text}`"))))
}

/// "expected ..., found ...", with a hint where the token found suggests one.
pub fn expected(input: Input, what: &str) -> Diagnostic {
    let found = input.token().description();
    let error = Diagnostic::error(input.span(), format!("expected {what}, found {found}"));
    let help = hint(input);
    habits::explained(input, Diagnostic { help, ..error })
}

fn hint(input: Input) -> Option<String> {
    let grammar = input.grammar();
    let language = grammar.language;
    let is_path_part =
        |part: Input| part.is_name() || matches!(part.text(), "." | ".." | "./" | "/");
    let mut path = (0..8)
        .map(|count| input.skip(count))
        .skip_while(|&part| is_path_part(part));
    let before_string = path
        .next()
        .is_some_and(|part| matches!(part.token().kind, Kind::String(_)));
    let star = if input.is("/") {
        input.previous()
    } else {
        input
    };
    let ends_comment = star.is("*") && star.next().is("/") && star.next().is_joined();
    Some(match input.text() {
        "." | ".." | "./" | "/" if before_string => "the whole path goes inside the quotes".into(),
        "*" | "/" if ends_comment && !grammar.nested_comments => {
            format!("comments do not nest in {language}")
        }
        "'" if !grammar.char_literals => "a string goes in double quotes".into(),
        "else" | "elseif" => "it must directly follow the body of an `if`".into(),
        "void" if input.next().is_name() && input.skip(2).is("(") => {
            format!("a function is written `{}`", grammar.function_form)
        }
        "{" if input.at > 0 && input.previous().is("do") => {
            format!("{language} has no `do` loop: write `while (true) {{ ... }}` and `break`")
        }
        symbol @ ("&" | "|") if grammar.operator(symbol).is_none() => {
            format!("{language} has no bit operators; the logical one is `{symbol}{symbol}`")
        }
        "and" | "AND" => "write `&&`".into(),
        "or" | "OR" => "write `||`".into(),
        symbol @ ("^" | "~" | "$" | "@" | "<<" | ">>" | ".*" | "./")
            if grammar.operator(symbol).is_none() && !grammar.image_streams =>
        {
            format!("{language} has no `{symbol}` operator here")
        }
        _ if input.token().kind == Kind::Neighbour => "a comment starts with `//`".into(),
        _ => return None,
    })
}

/// The word at `input`, reserved or not.
pub fn word(input: Input) -> Name {
    Name {
        text: input.text().to_owned(),
        span: input.span(),
    }
}

pub fn name(input: Input<'_>) -> Parsed<'_, Name> {
    match input.token().kind {
        Kind::Name => Ok((input.next(), word(input))),
        Kind::Keyword => {
            let help = format!(
                "{} reserves this word; choose another",
                input.grammar().language
            );
            input.fail(expected(input, "a name").with_help(help))
        }
        _ => input.fail(expected(input, "a name")),
    }
}

/// The bracket that closes the one at `opening`. `others` lists what else could have come.
pub fn close<'a>(input: Input<'a>, opening: Input<'a>, others: &str) -> Parsed<'a, ()> {
    let closing = closing_for(opening);
    if input.is(closing) {
        return Ok((input.next(), ()));
    }
    let mut error = expected(input, &format!("{others}`{closing}`"));
    if opening.after_group().is_none() {
        error = error.with_label(opening.span(), "this is never closed");
    }
    input.fail(error)
}

pub fn closing_for(opening: Input) -> &'static str {
    match opening.text() {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

/// One item in brackets.
pub fn enclosed<'a, T>(
    bracket: &'static str,
    item: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> impl Fn(Input<'a>) -> Parsed<'a, T> {
    move |opening| {
        let (input, (_, value)) = (expect(bracket), &item).parse(opening)?;
        Ok((close(input, opening, "")?.0, value))
    }
}

pub fn comma_separated<'a, T>(
    item: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> impl Parser<Input<'a>, Output = Vec<T>, Error = Stop> {
    separated_list1(token(","), item)
}

/// One item or more in brackets, with commas between.
pub fn list1<'a, T>(
    bracket: &'static str,
    item: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> impl Fn(Input<'a>) -> Parsed<'a, Vec<T>> {
    move |opening| {
        let (input, (_, items)) = (expect(bracket), comma_separated(&item)).parse(opening)?;
        Ok((close(input, opening, "`,` or ")?.0, items))
    }
}

/// Any number of items in parentheses.
pub fn list0<'a, T>(
    item: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> impl Fn(Input<'a>) -> Parsed<'a, Vec<T>> {
    move |input| {
        if input.is("(") && input.next().is(")") {
            Ok((input.skip(2), Vec::new()))
        } else {
            list1("(", &item)(input)
        }
    }
}
