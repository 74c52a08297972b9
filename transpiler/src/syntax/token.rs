//! The tokens that all five languages are made of.

use std::borrow::Cow;

use crate::span::Span;

#[derive(Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    /// As written, but with ASCII in place of typographic symbols and ligatures.
    pub text: Cow<'a, str>,
    pub span: Span,
    /// Whether it is the first token on its line.
    pub starts_line: bool,
}

#[derive(Debug, PartialEq)]
pub enum Kind {
    Name,
    /// A word that the language's manual reserves.
    Keyword,
    Symbol,
    Int(u64),
    Double(f64),
    Char(char),
    String(String),
    /// A word that starts with `#`.
    Neighbour,
    /// Text that the lexer has already reported.
    Invalid,
    End,
}

impl Token<'_> {
    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Keyword)
    }

    pub fn is_literal(&self) -> bool {
        matches!(
            self.kind,
            Kind::Int(_) | Kind::Double(_) | Kind::Char(_) | Kind::String(_) | Kind::Neighbour
        )
    }

    /// What a message calls it.
    pub fn description(&self) -> String {
        match self.kind {
            Kind::End => "the end of the program".into(),
            Kind::String(_) => "a string".into(),
            Kind::Keyword => format!("the keyword `{}`", self.text),
            _ => format!("`{}`", self.text),
        }
    }
}
