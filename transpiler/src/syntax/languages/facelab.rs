//! Facelab.

use nom::Parser;

use crate::language::Language;
use crate::syntax::ast::{BinaryOp, ExprKind, Function, FunctionKind, Scalar, TypeKind};
use crate::syntax::grammar::{C_PREFIXES, Grammar, Precedence, Slices};
use crate::syntax::parser::function::{Signature, parameters};
use crate::syntax::parser::matrix::{self, Separator};
use crate::syntax::parser::statement::body;
use crate::syntax::parser::tokens::{expected, name};
use crate::syntax::parser::{Input, Parsed, mismatch};

pub static GRAMMAR: Grammar = Grammar {
    language: Language::Facelab,
    keywords: &[
        "for", "while", "if", "elseif", "else", "break", "continue", "return", "func", "true",
        "false", "int", "double", "bool", "string", "matrix", "image",
    ],
    scalars: &[
        ("int", Scalar::Int),
        ("double", Scalar::Double),
        ("bool", Scalar::Bool),
        ("string", Scalar::String),
        ("String", Scalar::String),
    ],
    compound_types: &["matrix", "image"],
    prefixes: C_PREFIXES,
    operators: &[
        ("*", BinaryOp::ElementMul, Precedence::Product),
        ("/", BinaryOp::ElementDiv, Precedence::Product),
        (".*", BinaryOp::Mul, Precedence::Product),
        ("$", BinaryOp::Filter, Precedence::Filter),
        ("&", BinaryOp::And, Precedence::And),
        ("|", BinaryOp::Or, Precedence::Or),
    ],
    long_symbols: &[],
    suffixes: &[],
    slices: Slices::Inclusive,
    nested_comments: false,
    char_literals: false,
    unicode_names: false,
    float_suffix: false,
    tuples: true,
    prefix_decrement: false,
    then: false,
    image_streams: false,
    brace_ends_statement: false,
    function_form: "func name(int a, matrix m) { ... }",
    matrix_form: "[1, 2; 3, 4]",
    starts_function: |input| input.is("func"),
    function,
    compound_type,
    statement: mismatch,
    operand,
};

fn function(start: Input<'_>) -> Parsed<'_, Function> {
    let (input, (name, params)) = (name, parameters).parse(start.next())?;
    if input.is("->") {
        return input
            .fail(expected(input, "`{`").with_help("Facelab infers what a function returns"));
    }
    let (rest, body) = body(input)?;
    Signature {
        kind: FunctionKind::Plain,
        name,
        params,
        results: None,
    }
    .define(start, rest, body)
}

/// `image` or `matrix`, with no more said.
pub fn compound_type(input: Input<'_>) -> Parsed<'_, TypeKind> {
    match input.text() {
        "image" => Ok((input.next(), TypeKind::Image)),
        "matrix" => Ok((
            input.next(),
            TypeKind::Matrix {
                element: None,
                shape: None,
            },
        )),
        _ => mismatch(input),
    }
}

fn operand(input: Input<'_>) -> Parsed<'_, ExprKind> {
    if input.is("[") {
        matrix::literal(input, Separator::Comma)
    } else {
        mismatch(input)
    }
}
