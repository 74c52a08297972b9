//! Blocks, and the statements that end with `;`.

use nom::Parser;
use nom::combinator::opt;

use super::expression::expression;
use super::tokens::{comma_separated, expect, expected, list1, word};
use super::{Input, Parsed, control, declaration, habits, import, mismatch, recovery};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use crate::syntax::ast::{Block, Expr, ExprKind, Stmt, StmtKind};

/// Adds what one statement of the source becomes: nothing, for a lone `;`.
pub fn statement<'a>(input: Input<'a>, stmts: &mut Vec<Stmt>) -> Parsed<'a, ()> {
    if input.is(";") {
        return Ok((input.next(), ()));
    }
    if let Some(rest) = habits::after_comment(input) {
        return Ok((rest, ()));
    }
    match opt(input.grammar().statement.or(control::control)).parse(input)? {
        (rest, Some(kind)) => {
            stmts.push(Stmt {
                kind,
                span: input.span_to(rest),
            });
            Ok((rest, ()))
        }
        _ => terminator(simple(input, stmts)?.0),
    }
}

/// A declaration, an unpacking or an expression, without its `;`.
pub fn simple<'a>(input: Input<'a>, stmts: &mut Vec<Stmt>) -> Parsed<'a, ()> {
    if import::starts(input) {
        return import::misplaced(input);
    }
    if declaration::starts(input) {
        return declaration::declaration(input, stmts);
    }
    if input.is_name() && input.next().is_name() && !input.next().token().starts_line {
        return input.fail(habits::explained(input, two_names(input)));
    }
    let grammar = input.grammar();
    let (mut rest, exprs) = if input.is("(") && grammar.tuples && input.group_holds(",") {
        list1("(", expression)(input)?
    } else {
        comma_separated(expression).parse(input)?
    };
    let has_effect = |expr: &Expr| {
        matches!(
            expr.kind,
            ExprKind::Assign { .. } | ExprKind::Increment { .. }
        )
    };
    let kind = if exprs.len() > 1 && grammar.tuples && !has_effect(&exprs[0]) {
        let kind;
        (rest, kind) = unpack(rest, exprs)?;
        kind
    } else if let (true, [image]) = (
        grammar.image_streams && (rest.is("<<") || rest.is(">>")),
        &exprs[..],
    ) {
        let kind;
        (rest, kind) = stream(rest, image.clone())?;
        kind
    } else {
        stmts.extend(exprs.into_iter().map(for_effect));
        return Ok((rest, ()));
    };
    stmts.push(Stmt {
        kind,
        span: input.span_to(rest),
    });
    Ok((rest, ()))
}

fn two_names(input: Input) -> Diagnostic {
    let third = input.skip(2);
    let has_body = third
        .after_group()
        .is_some_and(|after| after.is("{") || after.is("->"));
    if third.is("(") && has_body {
        declaration::misspelt_function(input, third)
    } else if matches!(third.text(), "=" | "," | "<<") {
        declaration::no_type(input)
    } else {
        let message = format!("`{}` does not start a statement", input.text());
        let help = "it is not a type or a keyword, and a call needs parentheses";
        Diagnostic::error(input.span(), message).with_help(help)
    }
}

/// `a, b = f()` has been read as the list `a` and `b = f()`; `(a, b) = f()` as far as its `=`.
fn unpack(input: Input<'_>, mut targets: Vec<Expr>) -> Parsed<'_, StmtKind> {
    let (rest, last, value) = match targets.pop() {
        Some(Expr {
            kind:
                ExprKind::Assign {
                    op: None,
                    target,
                    value,
                    ..
                },
            ..
        }) => (input, Some(*target), *value),
        last => {
            let (rest, (_, value)) = (expect("="), expression).parse(input)?;
            (rest, last, value)
        }
    };
    targets.extend(last);
    Ok((rest, StmtKind::Unpack { targets, value }))
}

fn stream(input: Input<'_>, image: Expr) -> Parsed<'_, StmtKind> {
    if input.is(">>") {
        let (rest, path) = expression(input.next())?;
        return Ok((rest, StmtKind::WriteImage { image, path }));
    }
    let (rest, value) = declaration::read_image(input)?;
    let (span, op_span) = (image.span.to(value.span), input.span());
    let kind = ExprKind::Assign {
        op: None,
        op_span,
        target: image.into(),
        value: value.into(),
    };
    Ok((rest, StmtKind::Expr(Expr { kind, span })))
}

/// `c ? f() : g();` is an `if`, so its branches need no value.
fn for_effect(expr: Expr) -> Stmt {
    let span = expr.span;
    let block = |expr: Expr| Block {
        span: expr.span,
        stmts: vec![for_effect(expr)],
    };
    let kind = match expr.kind {
        ExprKind::Conditional {
            condition,
            then,
            otherwise,
        } => StmtKind::If {
            branches: vec![(*condition, block(*then))],
            otherwise: Some(block(*otherwise)),
        },
        _ => StmtKind::Expr(expr),
    };
    Stmt { kind, span }
}

/// `print value;`, unless parentheses make it an ordinary call.
pub fn bare_print(input: Input<'_>) -> Parsed<'_, StmtKind> {
    let value = input.next();
    if !input.is("print") || value.is("(") && value.after_group().is_none_or(|after| after.is(";"))
    {
        return mismatch(input);
    }
    let (rest, value) = expression(value)?;
    let kind = ExprKind::Call {
        name: word(input),
        args: vec![value],
    };
    Ok((
        terminator(rest)?.0,
        StmtKind::Expr(Expr {
            kind,
            span: input.span_to(rest),
        }),
    ))
}

/// The `;`. Where it is missing at the end of a line, parsing goes on as if it were there.
pub fn terminator(input: Input<'_>) -> Parsed<'_, ()> {
    if input.is(";") {
        return Ok((input.next(), ()));
    }
    let previous = input.previous();
    if !(previous.is("}") && input.grammar().brace_ends_statement) {
        if !input.token().starts_line && !input.is("}") {
            return input.fail(expected(input, "`;`"));
        }
        let end = previous.span().end;
        let span = Span { start: end, end };
        let error = Diagnostic::error(span, "expected `;` after this statement");
        input.report(match habits::explained(input, error) {
            habit if habit.help.is_some() => habit,
            error => error
                .with_help("every statement ends with `;`")
                .with_edit(span, ";"),
        });
    }
    Ok((input, ()))
}

/// Statements in braces. Errors within them are reported and passed over.
pub fn block(opening: Input<'_>) -> Parsed<'_, Block> {
    expect("{")(opening)?;
    let (rest, stmts) = opening.nested(|opening| {
        let mut stmts = Vec::new();
        let mut input = opening.next();
        while !input.is("}") {
            let is_function = (input.grammar().starts_function)(input);
            if input.is_finished() || is_function && opening.after_group().is_none() {
                recovery::report_unclosed_block(opening, input);
                return Ok((input, stmts));
            }
            let parsed = if is_function {
                nested_function(input)
            } else {
                statement(input, &mut stmts)
            };
            input = recovery::resume(input, parsed);
        }
        recovery::note_alignment(opening, input);
        stmts.shrink_to_fit(); // most blocks are short, and a statement is large
        Ok((input.next(), stmts))
    })?;
    Ok((
        rest,
        Block {
            stmts,
            span: opening.span_to(rest),
        },
    ))
}

fn nested_function(input: Input<'_>) -> Parsed<'_, ()> {
    let error = Diagnostic::error(input.span(), "a function cannot be defined inside a block");
    input.report(error.with_help("move it to the top level"));
    input
        .nested(input.grammar().function)
        .map(|(rest, _)| (rest, ()))
}

/// A block, or one statement in place of one.
pub fn body(input: Input<'_>) -> Parsed<'_, Block> {
    if input.is("{") {
        return block(input);
    }
    let mut stmts = Vec::new();
    let (rest, ()) = input.nested(|input| statement(input, &mut stmts))?;
    Ok((
        rest,
        Block {
            stmts,
            span: input.span_to(rest),
        },
    ))
}
