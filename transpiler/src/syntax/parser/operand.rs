//! What an expression starts with: a literal, a name, a call, parentheses or a prefix operator.

use nom::Parser;
use nom::combinator::opt;

use super::expression::{expression, starts_next_entry, tighter_than};
use super::tokens::{enclosed, expected, list0, word};
use super::{Input, Parsed, postfix};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Expr, ExprKind, UnaryOp};
use crate::syntax::grammar::Precedence;
use crate::syntax::token::Kind;

pub fn operand(input: Input<'_>) -> Parsed<'_, Expr> {
    let (rest, kind) = match opt(input.grammar().operand).parse(input)? {
        (rest, Some(kind)) => (rest, kind),
        _ => common(input)?,
    };
    Ok((
        rest,
        Expr {
            kind,
            span: input.span_to(rest),
        },
    ))
}

fn common(input: Input<'_>) -> Parsed<'_, ExprKind> {
    let literal = match &input.token().kind {
        Kind::Name if input.next().is("(") && !starts_next_entry(input.next()) => {
            return call(input);
        }
        Kind::Name => ExprKind::Name(word(input)),
        &Kind::Int(value) => return integer(input, value.into()),
        &Kind::Double(value) => ExprKind::Double(value),
        &Kind::Char(value) => ExprKind::Char(value),
        Kind::String(value) => ExprKind::String(value.clone()),
        _ if input.is("true") || input.is("True") => ExprKind::Bool(true),
        _ if input.is("false") || input.is("False") => ExprKind::Bool(false),
        _ if input.is("(") => return parenthesised(input),
        _ => return prefixed(input),
    };
    Ok((input.next(), literal))
}

pub fn call(input: Input<'_>) -> Parsed<'_, ExprKind> {
    let (rest, args) = list0(expression)(input.next())?;
    Ok((
        rest,
        ExprKind::Call {
            name: word(input),
            args,
        },
    ))
}

fn integer(input: Input<'_>, value: i128) -> Parsed<'_, ExprKind> {
    match i64::try_from(value) {
        Ok(value) => Ok((input.next(), ExprKind::Int(value))),
        Err(_) => input.fail(Diagnostic::error(input.span(), "this number is too large")),
    }
}

fn parenthesised(input: Input<'_>) -> Parsed<'_, ExprKind> {
    if input.grammar().tuples && input.group_holds(",") {
        let span = input.span_to(input.after_group().unwrap_or(input));
        let error = Diagnostic::error(span, "a tuple is not a value");
        return input
            .fail(error.with_help("a tuple can only be returned, and unpacked by `a, b = f();`"));
    }
    enclosed("(", expression)
        .map(|inner| inner.kind)
        .parse(input)
}

/// The operand of a prefix operator or a cast.
pub fn after_prefix(input: Input<'_>) -> Parsed<'_, Box<Expr>> {
    let (rest, operand) = input.nested(|input| tighter_than(input, Some(Precedence::Prefix)))?;
    Ok((rest, operand.into()))
}

fn prefixed(input: Input<'_>) -> Parsed<'_, ExprKind> {
    let grammar = input.grammar();
    let starts_statement = input.at == 0 || matches!(input.previous().text(), ";" | "{" | "}");
    if let Some(op) = postfix::doubled_sign(input)
        && input.skip(2).is_name()
        && (input.is("+") || grammar.prefix_decrement || starts_statement)
    {
        let (rest, target) = after_prefix(input.skip(2))?;
        let op_span = input.span_to(input.skip(2));
        return Ok((
            rest,
            ExprKind::Increment {
                op,
                op_span,
                prefix: true,
                target,
            },
        ));
    }
    if input.is("+") {
        return after_prefix.map(|operand| operand.kind).parse(input.next());
    }
    let Some(&(_, op)) = grammar.prefixes.iter().find(|prefix| input.is(prefix.0)) else {
        return input.fail(no_expression(input));
    };
    // The least integer has no positive twin to negate.
    if op == UnaryOp::Neg && input.next().token().kind == Kind::Int(i64::MIN.unsigned_abs()) {
        return integer(input.next(), i64::MIN.into());
    }
    let (rest, operand) = after_prefix(input.next())?;
    let kind = match operand.kind {
        ExprKind::Int(value @ 0..) if op == UnaryOp::Neg => ExprKind::Int(-value),
        ExprKind::Double(value) if op == UnaryOp::Neg => ExprKind::Double(-value),
        _ => ExprKind::Unary {
            op,
            op_span: input.span(),
            operand,
        },
    };
    Ok((rest, kind))
}

fn no_expression(input: Input) -> Diagnostic {
    let (error, grammar) = (expected(input, "an expression"), input.grammar());
    if input.is("[") || input.is("{") {
        error.with_help(format!("a matrix is written `{}`", grammar.matrix_form))
    } else if input.token().kind == Kind::Keyword && input.next().is("=") {
        error.with_help(format!(
            "{} reserves this word; choose another",
            grammar.language
        ))
    } else if input.is("*") && input.previous().is("*") && input.is_joined() && error.help.is_none()
    {
        error.with_help("`**` is not an operator")
    } else {
        error
    }
}

/// Whether an operand surely starts here: a sign might be a binary operator.
pub fn surely_starts(input: Input) -> bool {
    input.is_name()
        || input.token().is_literal()
        || matches!(
            input.text(),
            "(" | "[" | "!" | "true" | "false" | "neg" | "null"
        )
}
