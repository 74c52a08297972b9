//! From text to tokens.

mod number;
mod quoted;
mod trivia;
mod typography;

use std::borrow::Cow;

use nom::bytes::complete::take_while;
use nom::{IResult, Offset};
use unicode_ident::{is_xid_continue, is_xid_start};

use super::grammar::Grammar;
use super::limits::MAX_ERRORS;
use super::token::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::span::Span;

/// The symbols of several characters, besides each language's binary operators.
const LONG_SYMBOLS: &[&str] = &[
    ".*=", "./=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "->", "..", ".*", "./", "<<", ">>",
];
const SHORT_SYMBOLS: &str = "()[]{},;:.=+-*/%<>!&|^~?$@'";

pub struct Lexed<'a> {
    /// The last is [`Kind::End`].
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Span>,
    pub diagnostics: Vec<Diagnostic>,
    /// False where the tokens stop short of the end of the text.
    pub complete: bool,
}

struct Lexer<'a> {
    text: &'a str,
    grammar: &'static Grammar,
    lexed: Lexed<'a>,
    /// Each kind of typographic character is warned of once.
    warned_of: Vec<&'static str>,
}

/// The tokens of one file among the texts of a source.
pub fn lex<'a>(text: &'a str, file: Span, grammar: &'static Grammar) -> Lexed<'a> {
    let text = &text[..file.end as usize];
    let tokens = Vec::with_capacity(file.range().len() / 4);
    let lexed = Lexed {
        tokens,
        comments: Vec::new(),
        diagnostics: Vec::new(),
        complete: true,
    };
    let mut lexer = Lexer {
        text,
        grammar,
        lexed,
        warned_of: Vec::new(),
    };
    let mut rest = trivia::after_shebang(&text[file.range()]);
    let mut errors = 0;
    loop {
        let start = lexer.skip_trivia(rest);
        let starts_line = text[text.offset(rest)..text.offset(start)].contains('\n');
        let Some(first) = start.chars().next() else {
            break;
        };
        if errors == MAX_ERRORS {
            lexer.lexed.complete = false;
            break;
        }
        let (after, kind, spelling) = lexer.token(start, first);
        errors += usize::from(kind == Kind::Invalid);
        let span = lexer.span(start, after);
        let text = spelling.unwrap_or(Cow::Borrowed(&text[span.range()]));
        lexer.lexed.tokens.push(Token {
            kind,
            text,
            span,
            starts_line,
        });
        rest = after;
    }
    let span = lexer.span(rest, rest);
    lexer.lexed.tokens.push(Token {
        kind: Kind::End,
        text: "".into(),
        span,
        starts_line: true,
    });
    lexer.lexed
}

/// What follows a token, its kind, and its spelling if that is not the one in the source.
type Scanned<'a> = (&'a str, Kind, Option<Cow<'a, str>>);

impl<'a> Lexer<'a> {
    fn token(&mut self, input: &'a str, first: char) -> Scanned<'a> {
        let (rest, kind) = match typography::plain(first) {
            '0'..='9' => self.number(input),
            '.' if input[1..].starts_with(|c: char| c.is_ascii_digit()) => self.number(input),
            '"' => self.string(input, first),
            '\'' if self.grammar.char_literals && !self.is_transpose(input) => {
                self.character(input, first)
            }
            '#' => (word_characters(&input[1..]).0, Kind::Neighbour),
            plain if is_word_character(plain) => return self.word(input),
            _ => return self.symbol(input, first),
        };
        (rest, kind, None)
    }

    fn word(&mut self, input: &'a str) -> Scanned<'a> {
        let (rest, written) = word_characters(input);
        let mut word = Cow::Borrowed(written);
        if !written.is_ascii() {
            word = typography::without_ligatures(written).into();
            let span = self.span(input, rest);
            let unicode = self.grammar.unicode_names;
            if !(word.is_ascii() || unicode && is_identifier(&word)) {
                let letters = if unicode { "letters" } else { "ASCII letters" };
                let error = Diagnostic::error(span, format!("`{written}` cannot be a name"))
                    .with_help(format!("a name is made of {letters}, digits and `_`"));
                return (rest, self.invalid(error), None);
            }
            if word != written {
                self.warn_once(span, "ligature", &format!("`{word}`"));
            }
        }
        let reserved = self.grammar.keywords.contains(&&*word);
        (
            rest,
            if reserved { Kind::Keyword } else { Kind::Name },
            Some(word),
        )
    }

    fn symbol(&mut self, input: &'a str, first: char) -> Scanned<'a> {
        let found = typography::long_symbol(first).map(|symbol| (symbol, 1));
        let Some((symbol, characters)) = found.or_else(|| self.longest_symbol(input)) else {
            let rest = input.trim_start_matches(first);
            let span = self.span(input, rest);
            let message = format!("unexpected character `{}`", first.escape_debug());
            return (rest, self.invalid(Diagnostic::error(span, message)), None);
        };
        let (written, rest) =
            input.split_at(input.chars().take(characters).map(char::len_utf8).sum());
        if !written.is_ascii() {
            self.warn_once(self.span(input, rest), "symbol", &format!("`{symbol}`"));
        }
        (rest, Kind::Symbol, Some(symbol.into()))
    }

    /// The symbol at the start of `input`, and how many characters it takes.
    fn longest_symbol(&self, input: &str) -> Option<(&'static str, usize)> {
        let mut ahead = [b' '; 3];
        for (byte, character) in ahead.iter_mut().zip(input.chars().map(typography::plain)) {
            *byte = u8::try_from(character).unwrap_or(b' ');
        }
        let mut own = self.grammar.long_symbols.iter();
        if let Some(symbol) = own.find(|symbol| ahead.starts_with(symbol.as_bytes())) {
            return Some((symbol, symbol.len()));
        }
        // `i-->0` holds no arrow.
        let ends_decrement =
            ahead[0] == b'-' && self.text[..self.text.offset(input)].ends_with('-');
        if !ends_decrement
            && matches!(
                ahead[1],
                b'=' | b'.' | b'*' | b'/' | b'@' | b'&' | b'|' | b'<' | b'>'
            )
        {
            let long = LONG_SYMBOLS
                .iter()
                .find(|long| ahead.starts_with(long.as_bytes()))
                .copied();
            // In `x*.5` the dot is the number's.
            let before_fraction = ahead[1] == b'.' && ahead[2].is_ascii_digit();
            let operator = || {
                let pair = str::from_utf8(&ahead[..2])
                    .ok()
                    .filter(|_| !before_fraction)?;
                Some(self.grammar.operator(pair)?.0)
            };
            if let Some(symbol) = long.or_else(operator) {
                return Some((symbol, symbol.len()));
            }
        }
        let index = SHORT_SYMBOLS
            .bytes()
            .position(|symbol| symbol == ahead[0])?;
        Some((&SHORT_SYMBOLS[index..=index], 1))
    }

    /// From the start of one remainder of the text to the start of another.
    fn span(&self, from: &str, to: &str) -> Span {
        Span::new(self.text.offset(from), self.text.offset(to))
    }

    fn invalid(&mut self, error: Diagnostic) -> Kind {
        self.lexed.diagnostics.push(error);
        Kind::Invalid
    }

    fn warn_once(&mut self, span: Span, what: &'static str, read_as: &str) {
        if !self.warned_of.contains(&what) {
            self.warned_of.push(what);
            let warning =
                Diagnostic::warning(span, format!("typographic {what} read as {read_as}"));
            let help = "text copied from a PDF has these; retype it and any others like it";
            self.lexed.diagnostics.push(warning.with_help(help));
        }
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || is_xid_continue(character)
}

/// Whether Rust would take the word for a name.
fn is_identifier(word: &str) -> bool {
    word.starts_with(|first| first == '_' || is_xid_start(first))
        && word.chars().all(is_xid_continue)
}

/// The remainder, and the word.
fn word_characters(input: &str) -> (&str, &str) {
    let word: IResult<_, _, ()> = take_while(|c| is_word_character(typography::plain(c)))(input);
    word.unwrap_or((input, &input[..0]))
}
