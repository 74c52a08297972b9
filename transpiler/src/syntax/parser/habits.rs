//! Syntax errors that are habits from other languages.

use super::expression::tighter_than;
use super::{Input, Parsed};
use crate::diagnostic::Diagnostic;
use crate::habits::{self, Form, Habit};
use crate::language::Language;
use crate::span::Span;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::grammar::Precedence;

fn find(input: Input, form: Form, word: &str) -> Option<&'static Habit> {
    habits::find(input.grammar().language, form, word)
}

/// A habit that is spelled by the token at `first`, or by two or three that touch.
fn spelled_from(first: Input, least: usize) -> Option<(&'static Habit, Span)> {
    (least..=3).rev().find_map(|count| {
        let tokens = first.tokens_to(first.skip(count));
        let touch = tokens.len() == count && (1..count).all(|at| first.skip(at).is_joined());
        let text: String = tokens.iter().map(|token| &*token.text).collect();
        let habit = find(first, Form::Syntax, &text).filter(|_| touch)?;
        Some((habit, first.span_to(first.skip(count))))
    })
}

/// The error with a hint, if a habit explains why parsing fails at `input`.
pub fn explained(input: Input, error: Diagnostic) -> Diagnostic {
    let previous = input.previous();
    if input.is("(") && previous.is_name() && previous.previous().is(".") {
        return method(previous, error);
    }
    let after = find(input, Form::After, previous.text()).map(|habit| (habit, previous.span()));
    let own = || spelled_from(input, 1).filter(|_| !input.is("%"));
    let before = || spelled_from(previous, 1).filter(|_| previous.is_name());
    match spelled_from(previous, 2)
        .or(after)
        .or_else(own)
        .or_else(before)
    {
        Some((habit, written)) => habit.explain(error, written),
        None => error,
    }
}

/// `np.zeros(...)` or `a.sum(...)`.
fn method(name: Input, error: Diagnostic) -> Diagnostic {
    if name.grammar().language != Language::Vscode {
        return error;
    }
    let general = "a function is called by its name alone, as in `sum(a)` or `zeros(2, 3)`";
    error.with_help(match find(name, Form::Function, name.text()) {
        Some(habit) => habit.help,
        None => general,
    })
}

/// Reports another language's comment where a statement should start, and gives the next line.
pub fn after_comment(input: Input<'_>) -> Option<Input<'_>> {
    let mark = input
        .text()
        .get(..1)
        .filter(|mark| ["%", "#"].contains(mark))?;
    let habit = find(input, Form::Syntax, mark)?;
    let start = input.span().start as usize;
    let span = Span::new(start, start + 1);
    let error = Diagnostic::error(span, format!("`{mark}` does not start a comment"));
    input.report(habit.explain(error, span));
    let mut rest = std::iter::successors(Some(input.next()), |rest| Some(rest.next()));
    rest.find(|rest| rest.token().starts_line)
}

/// MATLAB's `a \ b`, which is always an error.
pub fn left_division(sign: Input<'_>, left: Expr) -> Parsed<'_, ExprKind> {
    let (_, right) = tighter_than(sign.next(), Some(Precedence::Product))?;
    let between = Span::new(left.span.end as usize, right.span.start as usize);
    let error = Diagnostic::error(sign.span(), "`\\` is not an operator");
    let error =
        error
            .with_edit(between, ", ")
            .with_wrapping(left.span.to(right.span), "solve(", ")");
    sign.fail(explained(sign, error))
}
