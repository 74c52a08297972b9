//! Errors and warnings about a program, as data.

mod render;

pub use render::render;

use crate::span::Span;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Span,
    /// Remarks on other places, or on `span` itself.
    pub labels: Vec<(Span, String)>,
    pub help: Option<String>,
    /// Edits that together make the fix, where that is certain. They do not overlap.
    pub edits: Vec<Edit>,
}

/// Text to put in place of a span, which is empty for an insertion.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            severity: Severity::Error,
            message,
            span,
            labels: Vec::new(),
            help: None,
            edits: Vec::new(),
        }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(span, message)
        }
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn with_label(mut self, span: Span, label: impl Into<String>) -> Self {
        self.labels.push((span, label.into()));
        self
    }

    pub fn with_edit(mut self, span: Span, text: impl Into<String>) -> Self {
        let text = text.into();
        self.edits.push(Edit { span, text });
        self
    }

    /// With the edits that put text before and after a span.
    pub fn with_wrapping(self, span: Span, before: impl Into<String>, after: &str) -> Self {
        let at = |offset| Span {
            start: offset,
            end: offset,
        };
        let opened = self.with_edit(at(span.start), before);
        match after {
            "" => opened,
            _ => opened.with_edit(at(span.end), after),
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
