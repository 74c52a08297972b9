//! A position among the tokens, as nom's input type.

use std::iter::Enumerate;
use std::slice;

use nom::error::{ErrorKind, ParseError};
use nom::{IResult, Needed};

use super::context::Context;
use super::matrix::Separator;
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use crate::syntax::grammar::Grammar;
use crate::syntax::limits::{MAX_CHAIN, MAX_NESTING};
use crate::syntax::token::{Kind, Token};

/// `nom::Err::Error` is a mismatch: another parser may be tried. `Failure` is a reported error.
pub type Parsed<'a, T> = IResult<Input<'a>, T, Stop>;

/// The index of the token at which a parser gave up.
pub struct Stop(pub usize);

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) at: usize,
    end: u32,
    nesting: u16,
    /// What parts the entries of the matrix literal that this is directly within.
    pub(super) separator: Separator,
}

pub fn mismatch<T>(input: Input<'_>) -> Parsed<'_, T> {
    Err(nom::Err::Error(Stop(input.at)))
}

impl<'a> Input<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            at: 0,
            end: context.tokens.len() as u32 - 1,
            nesting: 0,
            separator: Separator::Comma,
        }
    }

    pub fn grammar(self) -> &'static Grammar {
        self.context.grammar
    }

    pub fn token(self) -> &'a Token<'a> {
        &self.context.tokens[self.at]
    }

    pub fn text(self) -> &'a str {
        &self.token().text
    }

    pub fn span(self) -> Span {
        self.token().span
    }

    pub fn is(self, text: &str) -> bool {
        self.text() == text
    }

    pub fn is_name(self) -> bool {
        self.token().kind == Kind::Name
    }

    pub fn is_finished(self) -> bool {
        self.at == self.end as usize || self.context.stopped.get()
    }

    /// Stays at the end once there.
    pub fn skip(self, count: usize) -> Self {
        Self {
            at: (self.at + count).min(self.end as usize),
            ..self
        }
    }

    pub fn next(self) -> Self {
        self.skip(1)
    }

    /// Stays at the start once there.
    pub fn previous(self) -> Self {
        Self {
            at: self.at.saturating_sub(1),
            ..self
        }
    }

    /// Whether no space parts this token from the one before.
    pub fn is_joined(self) -> bool {
        self.previous().span().end == self.span().start
    }

    /// From this token to the last one before `rest`.
    pub fn span_to(self, rest: Self) -> Span {
        self.span().to(rest.previous().span())
    }

    pub fn tokens_to(self, rest: Self) -> &'a [Token<'a>] {
        &self.context.tokens[self.at..rest.at]
    }

    /// The position after the bracket that closes this one.
    pub fn after_group(self) -> Option<Self> {
        self.context.partners[self.at].map(|partner| Self {
            at: partner as usize + 1,
            ..self
        })
    }

    /// The position after this token, or after the group that it opens.
    pub fn after_part(self) -> Self {
        self.after_group().unwrap_or(self.next())
    }

    /// The tokens in the brackets that open here, and in no inner ones.
    pub fn group_parts(self) -> impl Iterator<Item = Self> {
        let end = self.after_group().map_or(0, |after| after.at - 1);
        std::iter::successors(Some(self.next()), |inner| Some(inner.after_part()))
            .take_while(move |inner| inner.at < end)
    }

    pub fn group_holds(self, text: &str) -> bool {
        self.group_parts().any(|inner| inner.is(text))
    }

    pub fn warn(self, warning: Diagnostic) {
        self.context.warnings.borrow_mut().push(warning);
    }

    /// Reports an error after which the caller can go on.
    pub fn report(self, error: Diagnostic) {
        self.context.report(self.at, error);
    }

    pub fn fail<T>(self, error: Diagnostic) -> Parsed<'a, T> {
        self.report(error);
        Err(nom::Err::Failure(Stop(self.at)))
    }

    /// Runs a parser that may recurse, within the limit on nesting.
    pub fn nested<T>(self, parser: impl FnOnce(Self) -> Parsed<'a, T>) -> Parsed<'a, T> {
        if usize::from(self.nesting) == MAX_NESTING {
            return self.exceed(format!(
                "this is nested more than {MAX_NESTING} levels deep"
            ));
        }
        let (rest, value) = parser(Self {
            nesting: self.nesting + 1,
            ..self
        })?;
        Ok((
            Self {
                at: rest.at,
                ..self
            },
            value,
        ))
    }

    /// Runs a parser that builds a chain in a loop, calling [`Self::lengthen_chain`] at each link.
    pub fn chained<T>(self, parser: impl FnOnce(Self) -> Parsed<'a, T>) -> Parsed<'a, T> {
        let chain = &self.context.chain;
        let beside = chain.replace(0);
        let parsed = parser(self);
        chain.set(chain.get().max(beside));
        parsed
    }

    pub(super) fn lengthen_chain(self, links: &str) -> Parsed<'a, ()> {
        let chain = &self.context.chain;
        chain.set(chain.get() + 1);
        if chain.get() > MAX_CHAIN {
            return self.exceed(format!("more than {MAX_CHAIN} {links} are chained here"));
        }
        Ok((self, ()))
    }

    fn exceed<T>(self, message: String) -> Parsed<'a, T> {
        let help = "that is the limit; move a part into a variable or function of its own";
        self.context
            .stop(Diagnostic::error(self.span(), message).with_help(help));
        Err(nom::Err::Failure(Stop(self.at)))
    }
}

impl<'a> ParseError<Input<'a>> for Stop {
    fn from_error_kind(input: Input<'a>, _: ErrorKind) -> Self {
        Self(input.at)
    }

    fn append(_: Input<'a>, _: ErrorKind, other: Self) -> Self {
        other
    }
}

impl<'a> nom::Input for Input<'a> {
    type Item = &'a Token<'a>;
    type Iter = slice::Iter<'a, Token<'a>>;
    type IterIndices = Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        self.end as usize - self.at
    }

    fn take(&self, count: usize) -> Self {
        Self {
            end: (self.at + count) as u32,
            ..*self
        }
    }

    fn take_from(&self, count: usize) -> Self {
        self.skip(count)
    }

    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.take_from(count), self.take(count))
    }

    fn position<P: Fn(Self::Item) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.context.tokens[self.at..self.end as usize].iter()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.input_len() {
            Ok(count)
        } else {
            Err(Needed::Unknown)
        }
    }
}
