//! What follows an operand: subscripts, fields, `++` and `--`.

use nom::Parser;
use nom::combinator::cond;

use super::expression::{boxed, expression};
use super::matrix::Separator;
use super::tokens::{expected, list1, word};
use super::{Input, Parsed, operand};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Subscript, UnaryOp};
use crate::syntax::grammar::{Precedence, Slices, Suffix};

pub const COMMON: &[Suffix] = &[
    Suffix {
        precedence: Precedence::Postfix,
        starts: |input| input.is("["),
        parse: index,
    },
    Suffix {
        precedence: Precedence::Postfix,
        starts: |input| input.is("."),
        parse: field,
    },
    Suffix {
        precedence: Precedence::Postfix,
        starts: starts_increment,
        parse: increment,
    },
];

fn index(input: Input<'_>, base: Expr) -> Parsed<'_, ExprKind> {
    let (mut rest, mut subscripts) = list1("[", subscript)(input)?;
    let chained = matches!(subscripts[..], [Subscript::At(_)])
        && rest.is("[")
        && !rest.group_holds(",")
        && (rest.is_joined() || rest.separator != Separator::SpaceAndLine);
    if chained {
        let column;
        (rest, column) = list1("[", subscript)(rest)?;
        subscripts.extend(column);
    }
    Ok((
        rest,
        ExprKind::Index {
            base: base.into(),
            subscripts,
            chained,
        },
    ))
}

fn subscript(input: Input<'_>) -> Parsed<'_, Subscript> {
    let (colon, start) = match cond(!input.is(":"), expression).parse(input)? {
        (rest, Some(index)) if !rest.is(":") => return Ok((rest, Subscript::At(index))),
        range => range,
    };
    let grammar = input.grammar();
    if grammar.slices == Slices::None {
        let message = format!("{} has no slices", grammar.language);
        return colon.fail(Diagnostic::error(colon.span(), message));
    }
    let has_end = !matches!(colon.next().text(), "," | "]" | ":");
    let (mut rest, end) = cond(has_end, expression).parse(colon.next())?;
    let mut step = None;
    if rest.is(":") && grammar.slices == Slices::HalfOpen {
        let has_step = !matches!(rest.next().text(), "," | "]");
        (rest, step) = cond(has_step, boxed).parse(rest.next())?;
    } else if rest.is(":") {
        let error = Diagnostic::error(rest.span(), "a slice has no step");
        return rest
            .fail(error.with_help("a slice is written `start:end`, and either may be left out"));
    }
    let inclusive = grammar.slices == Slices::Inclusive;
    Ok((
        rest,
        Subscript::Range {
            start,
            end,
            step,
            inclusive,
            span: input.span_to(rest),
        },
    ))
}

pub fn field(dot: Input<'_>, base: Expr) -> Parsed<'_, ExprKind> {
    let input = dot.next();
    if !input.token().is_word() {
        return input.fail(expected(input, &format!("a name after `{}`", dot.text())));
    }
    Ok((
        input.next(),
        ExprKind::Field {
            base: base.into(),
            name: word(input),
        },
    ))
}

pub fn transpose(input: Input<'_>, operand: Expr) -> Parsed<'_, ExprKind> {
    let (op, op_span) = (UnaryOp::Transpose, input.span());
    Ok((
        input.next(),
        ExprKind::Unary {
            op,
            op_span,
            operand: operand.into(),
        },
    ))
}

/// `++` and `--` are two tokens each, so that `a--b` can be a subtraction.
pub fn doubled_sign(input: Input) -> Option<BinaryOp> {
    let op = match input.text() {
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Sub,
        _ => return None,
    };
    (input.next().is(input.text()) && input.next().is_joined()).then_some(op)
}

fn starts_increment(input: Input) -> bool {
    let after = input.skip(2);
    doubled_sign(input).is_some() && (after.token().starts_line || !operand::surely_starts(after))
}

fn increment(input: Input<'_>, target: Expr) -> Parsed<'_, ExprKind> {
    let op = if input.is("+") {
        BinaryOp::Add
    } else {
        BinaryOp::Sub
    };
    let rest = input.skip(2);
    let op_span = input.span_to(rest);
    Ok((
        rest,
        ExprKind::Increment {
            op,
            op_span,
            prefix: false,
            target: target.into(),
        },
    ))
}
