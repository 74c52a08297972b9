//! What passes share: the meaning of overflow, the analyses, and the notes that they leave.

use std::rc::Rc;

use crate::analysis::cache::Cache;
use crate::analysis::calls::Calls;
use crate::analysis::effects::Effects;
use crate::analysis::ranges::Ranges;
use crate::ir::Program;
use crate::span::Span;

/// What integer overflow does in the generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overflow {
    Wraps,
    /// It is an error, and the first one must stay the first.
    Fails,
    /// The host's profile decides. It must still be caught, but of two either may come first.
    UpToTheHost,
}

/// Something that a pass did, or could not do, for `emit --explain`.
#[derive(Clone, Debug)]
pub struct Note {
    pub span: Span,
    pub text: String,
}

/// An analysis from here describes the program as it was when it was asked for.
pub struct Context {
    pub overflow: Overflow,
    analyses: Cache,
    notes: Vec<Note>,
}

impl Context {
    pub fn new(overflow: Overflow) -> Self {
        Self {
            overflow,
            analyses: Cache::default(),
            notes: Vec::new(),
        }
    }

    pub fn is_checked(&self) -> bool {
        self.overflow == Overflow::Fails
    }

    pub fn calls(&mut self, program: &Program) -> Rc<Calls> {
        self.analyses.calls(program)
    }

    pub fn ranges(&mut self, program: &Program) -> Rc<Ranges> {
        self.analyses.ranges(program)
    }

    pub fn effects(&mut self, program: &Program) -> Rc<Effects> {
        self.effects_if_checked(program, self.is_checked())
    }

    /// For a pass that runs arithmetic where the program would not, and so is stricter.
    pub fn effects_if_checked(&mut self, program: &Program, checked: bool) -> Rc<Effects> {
        self.analyses.effects(program, checked)
    }

    pub fn note(&mut self, span: Span, text: impl Into<String>) {
        self.notes.push(Note {
            span,
            text: text.into(),
        });
    }

    pub fn into_notes(self) -> Vec<Note> {
        self.notes
    }
}
