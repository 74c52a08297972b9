//! Lists: their types, their literals, and the loop over one.

use nom::Parser;

use super::declaration::{starts_type, written_type};
use super::expression::expression;
use super::statement::body;
use super::tokens::{close, expect, expected, list1, name};
use super::{Input, Parsed, mismatch};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{ExprKind, StmtKind, Type, TypeKind, Variable};

/// The `[]` that makes a type a list of it.
pub fn marks_list(input: Input) -> bool {
    input.is("[") && input.next().is("]")
}

/// The list of `item`, whose `[]` is at `input`.
pub fn list_of(input: Input<'_>, item: Type) -> Parsed<'_, TypeKind> {
    let rest = input.skip(2);
    let (message, help) = match item.kind {
        TypeKind::Matrix { shape: Some(_), .. } => (
            "the matrices of a list have no declared shape",
            "leave the dimensions out: each item has the shape of what is stored there",
        ),
        _ if marks_list(rest) => (
            "a list cannot hold lists",
            "a list of matrices, such as `int matrix[]`, can hold rows of any length",
        ),
        _ => return Ok((rest, TypeKind::List(item.into()))),
    };
    input.fail(Diagnostic::error(item.span.to(input.span_to(rest)), message).with_help(help))
}

/// `{a, b}` or `{}`.
pub fn literal(opening: Input<'_>) -> Parsed<'_, ExprKind> {
    if opening.next().is("}") {
        return Ok((opening.skip(2), ExprKind::List(Vec::new())));
    }
    if opening.group_holds(";") || opening.after_group().is_none() {
        return mismatch(opening);
    }
    list1("{", expression).map(ExprKind::List).parse(opening)
}

/// `for (var item : items) body`, where a type may stand for `var`.
pub fn for_each(keyword: Input<'_>) -> Parsed<'_, StmtKind> {
    let opening = keyword.next();
    if !(keyword.is("for") && opening.group_holds(":")) || opening.group_holds(";") {
        return mismatch(keyword);
    }
    let input = opening.next();
    if !starts_type(input) {
        let help = "write `for (var x : items) { ... }`, or `for (int i = 0; i < n; i++) { ... }`";
        return input.fail(expected(input, "`var` or a type").with_help(help));
    }
    let (input, (ty, name, _, items)) =
        (written_type, name, expect(":"), expression).parse(input)?;
    let (rest, body) = body(close(input, opening, "")?.0)?;
    let item = Variable { ty, name };
    Ok((rest, StmtKind::ForEach { item, items, body }))
}
