//! Branches, loops and jumps.

use nom::Parser;
use nom::combinator::cond;

use super::expression::expression;
use super::statement::{block, body, simple, terminator};
use super::tokens::{close, comma_separated, enclosed, expect, expected, list1};
use super::{Input, Parsed, mismatch};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Expr, StmtKind};

pub fn control(input: Input<'_>) -> Parsed<'_, StmtKind> {
    // Where the manual does not reserve the word, the next token decides.
    let before = |next| !input.is_name() || input.next().is(next);
    match input.text() {
        "{" => block.map(StmtKind::Block).parse(input),
        "if" => input.chained(if_chain),
        "while" if before("(") => (condition, body)
            .map(|(condition, body)| StmtKind::While { condition, body })
            .parse(input.next()),
        "for" if before("(") => for_loop(input.next()),
        "return" => return_values(input.next()),
        "break" if before(";") => jump(input, StmtKind::Break),
        "continue" if before(";") => jump(input, StmtKind::Continue),
        _ => mismatch(input),
    }
}

/// A statement of one word.
pub fn jump(input: Input<'_>, kind: StmtKind) -> Parsed<'_, StmtKind> {
    Ok((terminator(input.next())?.0, kind))
}

fn condition(input: Input<'_>) -> Parsed<'_, Expr> {
    if !input.is("(") {
        return input.fail(expected(input, "`(`").with_help("a condition goes in parentheses"));
    }
    enclosed("(", expression)(input)
}

pub fn if_chain(mut keyword: Input<'_>) -> Parsed<'_, StmtKind> {
    let mut branches = Vec::new();
    loop {
        let (input, condition) = condition(keyword.next())?;
        let (rest, then) = body(after_then(input))?;
        branches.push((condition, then));
        keyword = if rest.is("else") && rest.next().is("if") {
            rest.next()
        } else if is_elseif(rest) {
            rest
        } else if rest.is("else") {
            let (rest, otherwise) = body(rest.next())?;
            return Ok((
                rest,
                StmtKind::If {
                    branches,
                    otherwise: Some(otherwise),
                },
            ));
        } else {
            return Ok((
                rest,
                StmtKind::If {
                    branches,
                    otherwise: None,
                },
            ));
        };
        keyword.lengthen_chain("branches")?;
    }
}

fn after_then(input: Input<'_>) -> Input<'_> {
    let next = input.next();
    let is_keyword = next.token().is_word() || matches!(next.text(), "{" | "(" | ";");
    if input.grammar().then && input.is("then") && is_keyword {
        next
    } else {
        input
    }
}

/// Another language's spelling is reported, and then read as what it means.
fn is_elseif(input: Input) -> bool {
    if !input.is_name() {
        return input.is("elseif");
    }
    let has_block = input
        .next()
        .after_group()
        .is_some_and(|after| after.is("{"));
    let foreign = has_block && matches!(input.text(), "elseif" | "elif" | "elsif");
    if foreign {
        let message = format!("{} has no `{}`", input.grammar().language, input.text());
        input.report(Diagnostic::error(input.span(), message).with_help("write `else if`"));
    }
    foreign
}

fn for_loop(opening: Input<'_>) -> Parsed<'_, StmtKind> {
    let help = "a loop is written `for (i = 0; i < n; i = i + 1) { ... }`";
    let need = |input: Input<'_>, symbol: &str| {
        let mut error = (!input.is(symbol)).then(|| expected(input, &format!("`{symbol}`")))?;
        error.help.get_or_insert(help.into());
        Some(error)
    };
    if let Some(error) = need(opening, "(") {
        return opening.fail(error);
    }
    let mut init = Vec::new();
    let mut input = opening.next();
    if !input.is(";") {
        (input, ()) = simple(input, &mut init)?;
    }
    if let Some(error) = need(input, ";") {
        return input.fail(error);
    }
    let input = input.next();
    let (input, (condition, _)) = (cond(!input.is(";"), expression), expect(";")).parse(input)?;
    let (input, step) = cond(!input.is(")"), comma_separated(expression)).parse(input)?;
    let (rest, body) = body(close(input, opening, "")?.0)?;
    Ok((
        rest,
        StmtKind::For {
            init,
            condition,
            step: step.unwrap_or_default(),
            body,
        },
    ))
}

fn return_values(input: Input<'_>) -> Parsed<'_, StmtKind> {
    let (rest, values) = if input.is(";") || input.is("}") {
        (input, Vec::new())
    } else if !input.grammar().tuples {
        expression.map(|value| vec![value]).parse(input)?
    } else if input.is("(") && input.group_holds(",") {
        list1("(", expression)(input)?
    } else {
        comma_separated(expression).parse(input)?
    };
    Ok((terminator(rest)?.0, StmtKind::Return(values)))
}
