//! Types, and declarations of variables.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::preceded;

use super::expression::{boxed, expression};
use super::list::marks_list;
use super::tokens::{close, enclosed, expected, name, token};
use super::{Input, Parsed};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Expr, ExprKind, Scalar, Stmt, StmtKind, Type, TypeKind, Variable};
use crate::syntax::token::Kind;

/// A type word that is not reserved counts only before another word or `[]`, as in `image img`.
pub fn starts_type(input: Input) -> bool {
    let reserved = input.token().kind == Kind::Keyword;
    (reserved || input.is_name() && (input.next().token().is_word() || marks_list(input.next())))
        && input.grammar().is_type(input.text())
}

pub fn ty(input: Input<'_>) -> Parsed<'_, Type> {
    let grammar = input.grammar();
    let (rest, kind) = match opt(grammar.compound_type).parse(input)? {
        (rest, Some(kind)) => (rest, kind),
        _ => scalar.map(TypeKind::Scalar).parse(input)?,
    };
    Ok((
        rest,
        Type {
            kind,
            span: input.span_to(rest),
        },
    ))
}

/// A type, or `None` for `var`.
pub fn written_type(input: Input<'_>) -> Parsed<'_, Option<Type>> {
    if input.is("var") {
        return Ok((input.next(), None));
    }
    ty.map(Some).parse(input)
}

pub fn scalar(input: Input<'_>) -> Parsed<'_, Scalar> {
    match input.grammar().scalar(input.text()) {
        Some(scalar) => Ok((input.next(), scalar)),
        None => input.fail(no_type(input)),
    }
}

pub fn no_type(input: Input) -> Diagnostic {
    let grammar = input.grammar();
    let mut words: Vec<_> = grammar.scalars.to_vec();
    words.dedup_by_key(|word| word.1);
    let words = words
        .iter()
        .map(|word| word.0)
        .chain(grammar.compound_types.iter().copied())
        .filter(|&word| word != "var");
    let words: Vec<String> = words.map(|word| format!("`{word}`")).collect();
    expected(input, "a type").with_help(format!(
        "the types of {} are {}",
        grammar.language,
        words.join(", ")
    ))
}

/// A matrix type's `[rows, cols]` or `[rows][cols]`, if it has one.
pub fn shape(opening: Input<'_>) -> Parsed<'_, Option<Box<[Expr; 2]>>> {
    if !opening.is("[") || marks_list(opening) {
        return Ok((opening, None));
    }
    let (input, rows) = expression(opening.next())?;
    let (rest, cols) = if input.is("]") && input.next().is("[") {
        enclosed("[", expression)(input.next())?
    } else if input.is(",") {
        let (input, cols) = expression(input.next())?;
        (close(input, opening, "")?.0, cols)
    } else {
        return input.fail(expected(input, "`,`").with_help("a shape gives both rows and columns"));
    };
    Ok((rest, Some(Box::new([rows, cols]))))
}

/// Whether the file has this type's word anywhere that it could be the name of a new variable.
pub fn may_be_variable(word: Input) -> bool {
    word.context.tokens.windows(3).any(|tokens| {
        let [before, name, after] = [0, 1, 2].map(|at| &*tokens[at].text);
        let ends_types = matches!(before, "(" | ",") && after == ")";
        name == word.text() && matches!(after, "=" | ";" | "," | ")" | "]" | ":") && !ends_types
    })
}

/// `const` is a keyword only before another word.
pub fn starts(input: Input) -> bool {
    starts_type(input)
        || (input.is("const") || input.is("var") && !input.is_name())
            && input.next().token().is_word()
}

/// A declaration without its `;`. It becomes one statement for each value or lone name.
pub fn declaration<'a>(start: Input<'a>, stmts: &mut Vec<Stmt>) -> Parsed<'a, ()> {
    let constant = start.is("const");
    let mut input = if starts_type(start) {
        start
    } else {
        start.next()
    };
    let mut group_start = start;
    let mut current_type = None;
    let mut variables = Vec::new();
    loop {
        if starts_type(input) {
            (input, current_type) = written_type(input)?;
        } else if input.is_name() && input.next().is_name() && !input.next().token().starts_line {
            return input.fail(no_type(input));
        }
        let (rest, name) = name(input)?;
        if rest.is("(")
            && rest
                .after_group()
                .is_some_and(|after| after.is("{") || after.is("->"))
        {
            return rest.fail(misspelt_function(start, rest));
        }
        variables.push(Variable {
            ty: current_type.clone(),
            name,
        });
        let (rest, value) = initialiser(rest)?;
        if value.is_some() || !rest.is(",") {
            let together = value.is_some() && input.grammar().tuples;
            let last = variables.split_off(if together { 0 } else { variables.len() - 1 });
            let span = group_start.span_to(rest);
            let declare = |variables, value| Stmt {
                kind: StmtKind::Declare {
                    constant,
                    variables,
                    value,
                },
                span,
            };
            stmts.extend(variables.drain(..).map(|lone| declare(vec![lone], None)));
            stmts.push(declare(last, value));
            group_start = rest.next();
        }
        if !rest.is(",") {
            return Ok((rest, ()));
        }
        input = rest.next();
    }
}

fn initialiser(input: Input<'_>) -> Parsed<'_, Option<Expr>> {
    if input.grammar().image_streams && input.is("<<") {
        read_image.map(Some).parse(input)
    } else {
        opt(preceded(token("="), expression)).parse(input)
    }
}

/// `<< path`.
pub fn read_image(input: Input<'_>) -> Parsed<'_, Expr> {
    let (rest, path) = boxed(input.next())?;
    Ok((
        rest,
        Expr {
            kind: ExprKind::ReadImage(path),
            span: input.span_to(rest),
        },
    ))
}

/// For what looks like a function of another language, from its start to its `(`.
pub fn misspelt_function(start: Input, parenthesis: Input) -> Diagnostic {
    let grammar = start.grammar();
    let message = format!("this is not how {} defines a function", grammar.language);
    Diagnostic::error(start.span_to(parenthesis), message)
        .with_help(format!("a function is written `{}`", grammar.function_form))
}
