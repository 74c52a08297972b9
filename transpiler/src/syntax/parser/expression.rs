//! Expressions, by precedence climbing over the language's table of operators.

use nom::Parser;

use super::matrix::Separator;
use super::tokens::expect;
use super::{Input, Parsed, operand, postfix};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind};
use crate::syntax::grammar::{Operator, Precedence, Suffix};
use crate::syntax::token::Kind;

/// What can follow an expression and make a longer one.
enum Continuation {
    Suffix(&'static Suffix),
    Binary(&'static Operator),
    Assign(Option<BinaryOp>),
    Conditional,
}

pub fn expression(input: Input<'_>) -> Parsed<'_, Expr> {
    entry(input, Separator::Comma)
}

/// An expression that ends where `separator` parts it from the next entry of a matrix.
pub fn entry(input: Input<'_>, separator: Separator) -> Parsed<'_, Expr> {
    input.nested(|mut input| {
        input.separator = separator;
        tighter_than(input, None)
    })
}

pub fn boxed(input: Input<'_>) -> Parsed<'_, Box<Expr>> {
    expression.map(Box::new).parse(input)
}

/// An expression whose operators, outside brackets, all bind tighter than `floor`.
pub fn tighter_than(start: Input<'_>, floor: Option<Precedence>) -> Parsed<'_, Expr> {
    start.chained(|start| {
        let (mut input, mut left) = operand::operand(start)?;
        while let Some((_, next)) = continuation(input).filter(|next| Some(next.0) > floor) {
            let (rest, kind) = extend(input, left, next)?;
            input.lengthen_chain("operators")?;
            (input, left) = (
                rest,
                Expr {
                    kind,
                    span: start.span_to(rest),
                },
            );
        }
        Ok((input, left))
    })
}

fn continuation(input: Input) -> Option<(Precedence, Continuation)> {
    let (text, grammar) = (input.text(), input.grammar());
    let may_continue = matches!(input.token().kind, Kind::Symbol | Kind::Keyword);
    if !may_continue || matches!(text, ";" | "," | ")" | "]") || starts_next_entry(input) {
        return None;
    }
    let mut suffixes = grammar.suffixes.iter().chain(postfix::COMMON);
    if let Some(suffix) = suffixes.find(|suffix| (suffix.starts)(input)) {
        return Some((suffix.precedence, Continuation::Suffix(suffix)));
    }
    if let Some(operator) = grammar.operator(text) {
        return Some((operator.2, Continuation::Binary(operator)));
    }
    let loosest = match text {
        "?" => Continuation::Conditional,
        "=" => Continuation::Assign(None),
        _ => Continuation::Assign(Some(grammar.operator(text.strip_suffix('=')?)?.1)),
    };
    Some((Precedence::Assignment, loosest))
}

/// Where spaces part entries, `1 -2` and `a (b)` are two of them, and `1 - 2` is one.
pub fn starts_next_entry(input: Input) -> bool {
    input.separator != Separator::Comma
        && !input.is_joined()
        && match input.text() {
            "(" | "[" => true,
            "-" | "+" => input.next().is_joined() || input.separator.ends_row_at(input),
            _ => false,
        }
}

fn extend(input: Input<'_>, left: Expr, next: Continuation) -> Parsed<'_, ExprKind> {
    let op_span = input.span();
    match next {
        Continuation::Suffix(suffix) => (suffix.parse)(input, left),
        Continuation::Binary(&(_, op, precedence)) => {
            let (rest, right) = if precedence == Precedence::Power {
                input
                    .next()
                    .nested(|input| tighter_than(input, Some(Precedence::Prefix)))?
            } else {
                tighter_than(input.next(), Some(precedence))?
            };
            Ok((
                rest,
                ExprKind::Binary {
                    op,
                    op_span,
                    left: left.into(),
                    right: right.into(),
                },
            ))
        }
        Continuation::Assign(op) => {
            let (rest, value) = boxed(input.next())?;
            Ok((
                rest,
                ExprKind::Assign {
                    op,
                    op_span,
                    target: left.into(),
                    value,
                },
            ))
        }
        Continuation::Conditional => {
            let (rest, (then, _, otherwise)) = (boxed, expect(":"), boxed).parse(input.next())?;
            Ok((
                rest,
                ExprKind::Conditional {
                    condition: left.into(),
                    then,
                    otherwise,
                },
            ))
        }
    }
}
