//! Matrix literals.

use nom::Parser;
use nom::combinator::opt;

use super::expression::entry;
use super::tokens::{close, closing_for, expected, token};
use super::{Input, Parsed, operand};
use crate::syntax::ast::{Expr, ExprKind};

/// What parts the entries of a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Comma,
    /// Spaces, in brackets that hold no comma: `{1 -2}` has two entries, `[1 -2, 3]` two as well.
    CommaOrSpace,
    /// Spaces, and the end of a line ends a row.
    SpaceAndLine,
}

impl Separator {
    fn within(self, opening: Input) -> Self {
        if opening.group_holds(",") {
            Self::Comma
        } else {
            self
        }
    }

    pub(super) fn ends_row_at(self, input: Input) -> bool {
        self == Self::SpaceAndLine && input.token().starts_line
    }
}

/// `[1, 2; 3, 4]`, in the brackets that open at `opening`. A last `;` is allowed.
pub fn literal(opening: Input<'_>, separator: Separator) -> Parsed<'_, ExprKind> {
    let closing = closing_for(opening);
    let separator = separator.within(opening);
    let mut rows = Vec::new();
    let mut input = opening.next();
    while !input.is(closing) {
        let (rest, entries) = row(input, separator)?;
        rows.push(entries);
        input = rest;
        if separator.ends_row_at(rest) && !rest.is(";") {
            continue;
        }
        // In a literal that is never closed, a `;` at the end of a line may be the statement's.
        let runs_on = opening.after_group().is_none() && rest.next().token().starts_line;
        if !rest.is(";") || runs_on && !starts_number(rest.next()) {
            break;
        }
        input = rest.next();
    }
    if operand::surely_starts(input) && opening.after_group().is_some() {
        let help = format!("a matrix is written `{}`", input.grammar().matrix_form);
        return input.fail(expected(input, &format!("`,`, `;` or `{closing}`")).with_help(help));
    }
    let (rest, ()) = close(
        input,
        opening,
        if input.is(";") { "" } else { "`,`, `;` or " },
    )?;
    Ok((rest, ExprKind::Matrix(rows)))
}

/// `[[1, 2] [3, 4]]`, with or without a `,` or `;` between the rows.
pub fn bracketed_rows(opening: Input<'_>) -> Parsed<'_, ExprKind> {
    let mut rows = Vec::new();
    let mut input = opening.next();
    while input.is("[") {
        let (rest, entries) = row(input.next(), Separator::CommaOrSpace.within(input))?;
        rows.push(entries);
        let (rest, ()) = close(rest, input, "`,` or ")?;
        (input, _) = opt(token(",").or(token(";"))).parse(rest)?;
    }
    let (rest, ()) = close(input, opening, "`[` or ")?;
    Ok((rest, ExprKind::Matrix(rows)))
}

fn row(mut input: Input<'_>, separator: Separator) -> Parsed<'_, Vec<Expr>> {
    let spaced = separator != Separator::Comma;
    let mut entries = Vec::new();
    loop {
        let (rest, entry) = entry(input, separator)?;
        entries.push(entry);
        input = match rest.text() {
            "," => rest.next(),
            _ if separator.ends_row_at(rest) => return Ok((rest, entries)),
            "-" | "+" | "~" if spaced => rest,
            _ if spaced && operand::surely_starts(rest) => rest,
            _ => return Ok((rest, entries)),
        };
    }
}

fn starts_number(input: Input) -> bool {
    input.token().is_literal() || input.is("-") || input.is("neg")
}
