//! Reporting errors once, with a hint where there is one.

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::span::Span;

/// The cause has been reported, so whatever depends on it is skipped in silence.
#[derive(Clone, Copy, Debug)]
pub struct Reported;

pub type Checked<T> = Result<T, Reported>;

/// A suggestion scans every name, so a file full of errors gets only this many.
pub const MOST_SUGGESTIONS: usize = 50;

/// "did you mean ...", if one of `known` is near enough to `name`.
pub fn suggest<'n>(name: &str, known: impl IntoIterator<Item = &'n str>) -> Option<String> {
    let lower = name.to_lowercase();
    let allowed = name.len() / 3;
    let near = known
        .into_iter()
        .filter(|known| *known != name && known.len().abs_diff(name.len()) <= allowed);
    let (distance, best) = near
        .map(|known| (strsim::osa_distance(&lower, &known.to_lowercase()), known))
        .min()?;
    (distance <= allowed).then(|| format!("did you mean `{best}`?"))
}

/// "1 value", "2 values".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a, b or c".
pub fn alternatives(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<_> = items.into_iter().collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        last
    } else {
        format!("{} or {last}", items.join(", "))
    }
}

/// Keeps going after a failure, so that every item's errors are reported.
pub fn all<T>(results: impl IntoIterator<Item = Checked<T>>) -> Checked<Vec<T>> {
    let mut failed = false;
    let items = results
        .into_iter()
        .filter_map(|result| result.inspect_err(|_| failed = true).ok())
        .collect();
    if failed { Err(Reported) } else { Ok(items) }
}

impl Checker<'_> {
    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        self.errors += usize::from(diagnostic.is_error());
        self.diagnostics.push(diagnostic);
        Reported
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.report(Diagnostic::error(span, message.into()))
    }

    pub fn error_with(
        &mut self,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        self.error_hinted(span, message, Some(help.into()))
    }

    pub fn error_hinted(
        &mut self,
        span: Span,
        message: impl Into<String>,
        help: Option<String>,
    ) -> Reported {
        let error = Diagnostic::error(span, message.into());
        self.report(match help {
            Some(help) => error.with_help(help),
            None => error,
        })
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.report(Diagnostic::warning(span, message.into()).with_help(help.into()));
    }

    /// Adds a remark to the errors from this one on that have none.
    pub fn label_since(&mut self, first: usize, span: crate::span::Span, remark: &str) {
        let is_bare = |error: &&mut Diagnostic| error.is_error() && error.labels.is_empty();
        self.diagnostics[first..]
            .iter_mut()
            .filter(is_bare)
            .for_each(|error| error.labels.push((span, remark.into())));
    }
}
