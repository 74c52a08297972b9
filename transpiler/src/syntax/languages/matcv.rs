//! MatCV.

use nom::Parser;
use nom::combinator::cond;

use super::facelab;
use crate::language::Language;
use crate::syntax::ast::{
    BinaryOp, Binding, ExprKind, Function, FunctionKind, Part, Scalar, StmtKind, Variable,
};
use crate::syntax::grammar::{C_PREFIXES, Grammar, Precedence, Slices, Suffix};
use crate::syntax::parser::control::jump;
use crate::syntax::parser::declaration::{starts_type, ty};
use crate::syntax::parser::expression::{boxed, expression};
use crate::syntax::parser::function::Signature;
use crate::syntax::parser::matrix::{self, Separator};
use crate::syntax::parser::statement::{bare_print, body};
use crate::syntax::parser::tokens::{enclosed, expect, expected, list0, name};
use crate::syntax::parser::{Input, Parsed, mismatch, postfix};

pub static GRAMMAR: Grammar = Grammar {
    language: Language::Matcv,
    keywords: &[
        "row", "col", "ele", "var", "const", "if", "else", "for", "break", "continue", "pixel",
        "exit", "return", "true", "false", "True", "False",
    ],
    scalars: &[
        ("int", Scalar::Int),
        ("float", Scalar::Double),
        ("boolean", Scalar::Bool),
        ("string", Scalar::String),
    ],
    compound_types: &["matrix"],
    prefixes: C_PREFIXES,
    operators: &[("^", BinaryOp::Pow, Precedence::Power)],
    long_symbols: &[],
    suffixes: &[Suffix {
        precedence: Precedence::Postfix,
        starts: |input| input.is("'"),
        parse: postfix::transpose,
    }],
    slices: Slices::None,
    nested_comments: true,
    char_literals: false,
    unicode_names: false,
    float_suffix: false,
    tuples: false,
    prefix_decrement: false,
    then: false,
    image_streams: false,
    brace_ends_statement: false,
    function_form: "function name(a, b) { ... }",
    matrix_form: "{1, 2; 3, 4}",
    starts_function: |input| input.is("function") && input.next().token().is_word(),
    function,
    compound_type: facelab::compound_type,
    statement,
    operand,
};

fn function(start: Input<'_>) -> Parsed<'_, Function> {
    let (input, (name, params)) = (name, list0(parameter)).parse(start.next())?;
    Signature {
        kind: FunctionKind::Plain,
        name,
        params,
        results: None,
    }
    .with_block(start, input)
}

fn parameter(input: Input<'_>) -> Parsed<'_, Variable> {
    (cond(starts_type(input), ty), name)
        .map(|(ty, name)| Variable { ty, name })
        .parse(input)
}

fn statement(input: Input<'_>) -> Parsed<'_, StmtKind> {
    let next = input.next();
    match input.text() {
        "ele" | "row" | "col" | "pixel" if next.is("=") => mismatch(input),
        "ele" => each(next, Part::Element),
        "row" => each(next, Part::Row),
        "col" => each(next, Part::Column),
        "column" if next.token().is_word() => each(next, Part::Column),
        "pixel" => each(next, Part::Pixel),
        "exit" if next.is("(") && next.next().is(")") => jump(input.skip(2), StmtKind::Exit),
        "exit" => jump(input, StmtKind::Exit),
        "print" if next.is_name() || next.token().is_literal() => bare_print(input),
        _ => mismatch(input),
    }
}

/// `var e:A { ... }`, after the word that names the part.
fn each(input: Input<'_>, part: Part) -> Parsed<'_, StmtKind> {
    let (input, binding) = match input.text() {
        "var" => (input.next(), Binding::Copy),
        "const" => (input.next(), Binding::Const),
        _ => (input, Binding::Through),
    };
    (name, expect(":"), expression, body)
        .map(|(name, _, subject, body)| StmtKind::Each {
            part,
            binding,
            name,
            subject,
            body,
        })
        .parse(input)
}

fn operand(input: Input<'_>) -> Parsed<'_, ExprKind> {
    match input.text() {
        "{" => matrix::literal(input, Separator::Comma),
        "[" if input.after_group().is_some_and(|after| after.is("[")) => {
            (enclosed("[", boxed), enclosed("[", boxed))
                .map(|(rows, cols)| ExprKind::Zeros { rows, cols })
                .parse(input)
        }
        "[" => {
            let help = "a matrix is written `{1, 2; 3, 4}`, and one of zeros `[rows][cols]`";
            input.fail(expected(input, "an expression").with_help(help))
        }
        _ => mismatch(input),
    }
}
