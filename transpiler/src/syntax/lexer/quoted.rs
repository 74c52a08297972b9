//! String and character literals.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while_m_n};
use nom::character::complete::{anychar, char};
use nom::combinator::map_opt;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::{Lexer, typography};
use crate::diagnostic::Diagnostic;
use crate::syntax::limits::MAX_ERRORS;
use crate::syntax::token::Kind;

/// What follows a backslash: C's escapes, and Rust's `\u{...}`.
fn escape(input: &str) -> IResult<&str, char, ()> {
    let code = |least, most, radix| {
        let digits = take_while_m_n(least, most, move |c: char| c.is_digit(radix));
        map_opt(digits, move |digits| {
            char::from_u32(u32::from_str_radix(digits, radix).ok()?)
        })
    };
    let letter = map_opt(anychar, |letter| match typography::plain(letter) {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        'a' => Some('\x07'),
        'b' => Some('\x08'),
        'v' => Some('\x0b'),
        'f' => Some('\x0c'),
        itself @ ('\\' | '"' | '\'' | '?') => Some(itself),
        _ => None,
    });
    let unicode = delimited(tag("u{"), code(1, 6, 16), char('}'));
    alt((
        letter,
        code(1, 3, 8),
        preceded(char('x'), code(2, 2, 16)),
        unicode,
    ))
    .parse(input)
}

/// Splits `body` at the quote that closes it on the same line, giving the content and the rest.
/// A straight quote is closed by a straight one and a curly by a curly, if there is one.
fn closed(body: &str, opening: char) -> Option<(&str, &str)> {
    let mut other_style = None;
    let mut escaped = false;
    for (at, character) in body.char_indices().take_while(|&(_, c)| c != '\n') {
        if !escaped && typography::plain(character) == typography::plain(opening) {
            let split = (&body[..at], &body[at + character.len_utf8()..]);
            // Stopping at a second candidate keeps the search linear over a whole line.
            if character.is_ascii() == opening.is_ascii() {
                return Some(split);
            } else if other_style.is_some() && !opening.is_ascii() {
                break;
            }
            other_style = other_style.or(Some(split));
        }
        escaped = !escaped && character == '\\';
    }
    other_style
}

impl<'a> Lexer<'a> {
    pub(super) fn string(&mut self, input: &'a str, opening: char) -> (&'a str, Kind) {
        match self.quoted(input, opening) {
            Some((rest, value)) => (rest, Kind::String(value)),
            None => self.unclosed(
                input,
                "string",
                "end it with `\"`; a line break is written `\\n`",
            ),
        }
    }

    /// Whether a quote touches the operand before it. After a `)`, which may end a cast or a
    /// condition, it can still open a character.
    pub(super) fn is_transpose(&self, input: &'a str) -> bool {
        let [earlier @ .., last] = &self.lexed.tokens[..] else {
            return false;
        };
        if last.span.end != self.span(input, input).start {
            return false;
        }
        match &*last.text {
            ")" => {
                let is_cast = matches!(earlier, [.., opening, word]
                    if opening.text == "(" && self.grammar.is_type(&word.text));
                let ahead: Vec<char> = input.chars().take(3).map(typography::plain).collect();
                match ahead[..] {
                    [_, '\\', _] => !is_cast,
                    [_, inside, '\''] => !is_cast && ")]'".contains(inside),
                    _ => true,
                }
            }
            "]" | "'" | "." => true,
            _ => matches!(last.kind, Kind::Name | Kind::Int(_) | Kind::Double(_)),
        }
    }

    pub(super) fn character(&mut self, input: &'a str, opening: char) -> (&'a str, Kind) {
        let Some((rest, value)) = self.quoted(input, opening) else {
            return self.unclosed(
                input,
                "character",
                "a character is written `'a'`, and a transpose has no space before it",
            );
        };
        let kind = value.parse().map(Kind::Char).unwrap_or_else(|_| {
            let message = "single quotes hold exactly one character";
            let span = self.span(input, rest);
            let error = Diagnostic::error(span, message).with_edit(span, format!("{value:?}"));
            self.invalid(error.with_help("a string goes in double quotes"))
        });
        (rest, kind)
    }

    fn quoted(&mut self, input: &'a str, opening: char) -> Option<(&'a str, String)> {
        let (content, rest) = closed(&input[opening.len_utf8()..], opening)?;
        let span = self.span(input, rest);
        if span.range().len() > content.len() + 2 {
            self.warn_once(span, "quotes", "straight ones");
        }
        Some((rest, self.unescaped(content)))
    }

    fn unescaped(&mut self, mut content: &'a str) -> String {
        let mut value = String::with_capacity(content.len());
        let mut warned = self.lexed.diagnostics.len() >= MAX_ERRORS;
        while let Some((before, after)) = content.split_once('\\') {
            value.push_str(before);
            let (rest, character) = escape(after).unwrap_or((after, '\\'));
            if rest.len() == after.len() && !std::mem::replace(&mut warned, true) {
                let span = self.span(&content[before.len()..], after);
                let warning =
                    Diagnostic::warning(span, "this backslash starts no escape, and is kept");
                self.lexed
                    .diagnostics
                    .push(warning.with_help("a backslash is written `\\\\`"));
            }
            value.push(character);
            content = rest;
        }
        value + content
    }

    fn unclosed(&mut self, input: &'a str, what: &str, help: &str) -> (&'a str, Kind) {
        let rest = input.trim_start_matches(|c| c != '\n');
        let message = format!("this {what} is not closed on its line");
        let error = Diagnostic::error(self.span(input, rest), message).with_help(help);
        (rest, self.invalid(error))
    }
}
