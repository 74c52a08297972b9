//! What all positions in one file share.

use std::cell::{Cell, RefCell};

use super::brackets;
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::span::Span;
use crate::syntax::grammar::Grammar;
use crate::syntax::lexer::Lexed;
use crate::syntax::limits::MAX_ERRORS;
use crate::syntax::token::{Kind, Token};

pub struct Context<'a> {
    pub source: &'a Source,
    pub grammar: &'static Grammar,
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Span>,
    pub partners: Vec<Option<u32>>,
    /// The longest chain of operators so far in the expression being parsed.
    pub chain: Cell<usize>,
    /// The first `{` whose `}` is indented less: the likely culprit when one is missing.
    pub misaligned_brace: Cell<Option<Span>>,
    pub stopped: Cell<bool>,
    pub warnings: RefCell<Vec<Diagnostic>>,
    complete: bool,
    lexer_diagnostics: Vec<Diagnostic>,
    errors: RefCell<Vec<Diagnostic>>,
    last_error_at: Cell<Option<usize>>,
}

impl<'a> Context<'a> {
    pub fn new(source: &'a Source, grammar: &'static Grammar, lexed: Lexed<'a>) -> Self {
        Self {
            source,
            grammar,
            partners: brackets::partners(&lexed.tokens),
            tokens: lexed.tokens,
            comments: lexed.comments,
            chain: Cell::new(0),
            misaligned_brace: Cell::new(None),
            stopped: Cell::new(false),
            warnings: RefCell::default(),
            complete: lexed.complete,
            lexer_diagnostics: lexed.diagnostics,
            errors: RefCell::default(),
            last_error_at: Cell::new(None),
        }
    }

    /// Records an error met at a token, unless it merely follows from an earlier one.
    pub fn report(&self, at: usize, error: Diagnostic) {
        let follows = match self.tokens[at].kind {
            Kind::Invalid => true,
            Kind::End if !self.complete => true,
            _ => self.last_error_at.get() == Some(at),
        };
        self.last_error_at.set(Some(at));
        if !follows && !self.stopped.get() {
            let mut errors = self.errors.borrow_mut();
            errors.push(error);
            self.stopped.set(errors.len() == MAX_ERRORS);
        }
    }

    /// Records an error past which parsing cannot go on.
    pub fn stop(&self, error: Diagnostic) {
        if !self.stopped.replace(true) {
            self.errors.borrow_mut().push(error);
        }
    }

    pub fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        self.lexer_diagnostics.append(self.errors.get_mut());
        self.lexer_diagnostics.append(self.warnings.get_mut());
        self.lexer_diagnostics
    }
}
