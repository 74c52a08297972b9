//! Reporting errors once, with a hint where there is one.

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::habits::{self, Form, Habit};
use crate::span::Span;
use std::collections::BinaryHeap;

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

/// Like [`suggest`], among the library's functions. Many of those are a letter away from an
/// unrelated one, as `sort` is from `sqrt`, so only a slip of the fingers counts.
pub fn suggest_function<'n>(name: &str, known: impl Iterator<Item = &'n str>) -> Option<String> {
    let plain = |name: &str| name.replace('_', "").to_lowercase();
    let sorted = |name: &str| name.chars().collect::<BinaryHeap<_>>().into_sorted_vec();
    let written = plain(name);
    let is_slip = |known: &str| {
        let same_start = known.chars().next() == written.chars().next();
        let same_end = known.chars().last() == written.chars().last();
        let is_swap = sorted(known) == sorted(&written);
        let is_gap = same_end && known.len() != written.len() && known.len() > 3;
        match strsim::osa_distance(known, &written) {
            0 => true,
            1 => same_start && (is_swap || is_gap || known.len().min(written.len()) > 5),
            _ => false,
        }
    };
    let best = known
        .filter(|known| is_slip(&plain(known)))
        .min_by_key(|known| plain(known) != written)?;
    Some(format!("did you mean `{best}`?"))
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

    pub fn habit(&self, form: Form, word: &str) -> Option<&'static Habit> {
        habits::find(self.rules.language, form, word)
    }

    /// Changes the diagnostic that has just been reported.
    pub fn amend(&mut self, change: impl FnOnce(Diagnostic) -> Diagnostic) -> Reported {
        let amended = self.diagnostics.pop().map(change);
        self.diagnostics.extend(amended);
        Reported
    }

    /// Gives the diagnostic that has just been reported the hint for a habit, if this is one.
    pub fn explain(&mut self, form: Form, word: &str, written: Span) -> Reported {
        match self.habit(form, word) {
            Some(habit) => self.amend(|fault| habit.explain(fault, written)),
            None => Reported,
        }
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
