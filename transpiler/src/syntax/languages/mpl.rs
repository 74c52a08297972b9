//! MPL, as in its manual and as released.

use nom::Parser;
use nom::combinator::{cond, opt};
use nom::sequence::terminated;

use crate::diagnostic::Diagnostic;
use crate::language::Language;
use crate::syntax::ast::{BinaryOp, ExprKind, Function, FunctionKind, Scalar, TypeKind, UnaryOp};
use crate::syntax::grammar::{Grammar, Precedence, Slices, Suffix};
use crate::syntax::parser::declaration::{scalar, shape, starts_type};
use crate::syntax::parser::function::{Signature, parameters, result};
use crate::syntax::parser::matrix::{self, Separator};
use crate::syntax::parser::operand::call;
use crate::syntax::parser::statement::bare_print;
use crate::syntax::parser::tokens::{expect, name, token};
use crate::syntax::parser::{Input, Parsed, mismatch, postfix};
use crate::syntax::token::Kind;

/// Row by row.
const NEIGHBOURS: [&str; 9] = ["#NW", "#N", "#NE", "#W", "#C", "#E", "#SW", "#S", "#SE"];

pub static GRAMMAR: Grammar = Grammar {
    language: Language::Mpl,
    keywords: &[
        "int", "float", "boolean", "true", "false", "print", "if", "else", "elseif", "OR", "NOT",
        "AND", "return", "neg", "Mat", "Img", "void", "imgread", "imgwrite", "printm", "new",
        "while", "func", "null",
    ],
    scalars: &[
        ("int", Scalar::Int),
        ("float", Scalar::Double),
        ("double", Scalar::Double),
        ("boolean", Scalar::Bool),
        ("bool", Scalar::Bool),
        ("string", Scalar::String),
    ],
    compound_types: &["Mat", "fMat", "Img"],
    prefixes: &[
        ("-", UnaryOp::Neg),
        ("neg", UnaryOp::Neg),
        ("!", UnaryOp::Not),
        ("NOT", UnaryOp::Not),
    ],
    // The manual's grammar puts the dots after the symbols, and its text before them.
    operators: &[
        ("@", BinaryOp::Apply, Precedence::Power),
        (".@", BinaryOp::Apply, Precedence::Power),
        ("@.", BinaryOp::Apply, Precedence::Power),
        (".*", BinaryOp::ElementMul, Precedence::Product),
        ("*.", BinaryOp::ElementMul, Precedence::Product),
        ("./", BinaryOp::ElementDiv, Precedence::Product),
        ("/.", BinaryOp::ElementDiv, Precedence::Product),
        ("AND", BinaryOp::And, Precedence::And),
        ("OR", BinaryOp::Or, Precedence::Or),
    ],
    long_symbols: &[],
    suffixes: &[Suffix {
        precedence: Precedence::Postfix,
        starts: |input| input.is("^"),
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
    brace_ends_statement: true,
    function_form: "int func name { ... }` or `int name() { ... }",
    matrix_form: "{1 2; 3 4}` or `[1, 2; 3, 4]",
    starts_function,
    function,
    compound_type,
    statement: bare_print,
    operand,
};

/// A function and a variable both start with a type, so this looks past it.
fn starts_function(start: Input) -> bool {
    /// As in `Mat<int>[2][2] func name(`, where a bracket and its content count once.
    const LONGEST_HEAD: usize = 8;

    if start.is("void") || GRAMMAR.scalar(start.text()).is_some() && start.next().is("func") {
        return true;
    }
    let steps = std::iter::successors(Some(start), |at| {
        Some(at.after_group().unwrap_or(at.next()))
    });
    let in_head = |at: &Input| at.token().is_word() || matches!(at.text(), "<" | ">" | "[");
    starts_type(start)
        && (steps.take(LONGEST_HEAD).take_while(in_head))
            .find(|at| at.is_name() && !GRAMMAR.is_type(at.text()))
            .is_some_and(|name| name.next().is("(") || name.next().is("{"))
}

fn function(start: Input<'_>) -> Parsed<'_, Function> {
    let (input, (results, func, name)) = (result, opt(token("func")), name).parse(start)?;
    let (input, params) = cond(func.is_none() || input.is("("), parameters).parse(input)?;
    let body = input.tokens_to(input.after_group().unwrap_or(input));
    let reads_neighbours = body.iter().any(|token| token.kind == Kind::Neighbour);
    let kind = FunctionKind::Entry {
        wraps: func.is_none(),
        reads_neighbours,
    };
    Signature {
        kind,
        name,
        params: params.unwrap_or_default(),
        results: Some(results),
    }
    .with_block(start, input)
}

fn compound_type(input: Input<'_>) -> Parsed<'_, TypeKind> {
    let next = input.next();
    let (rest, element) = match (input.text(), next.text()) {
        ("Img", _) => return Ok((next, TypeKind::Image)),
        ("fMat", _) => return Ok((next, TypeKind::FunctionMatrix)),
        ("Mat", "func") => return Ok((next.next(), TypeKind::FunctionMatrix)),
        ("Mat", "<") if next.next().is("func") => {
            return expect(">")
                .map(|_| TypeKind::FunctionMatrix)
                .parse(next.skip(2));
        }
        ("Mat", "<") => terminated(scalar, expect(">"))
            .map(Some)
            .parse(next.next())?,
        ("Mat", _) => cond(starts_type(next), scalar).parse(next)?,
        _ => return mismatch(input),
    };
    shape
        .map(|shape| TypeKind::Matrix { element, shape })
        .parse(rest)
}

fn operand(input: Input<'_>) -> Parsed<'_, ExprKind> {
    match input.text() {
        "[" if input.next().is("[") => matrix::bracketed_rows(input),
        "[" | "{" => matrix::literal(input, Separator::CommaOrSpace),
        "null" => Ok((input.next(), ExprKind::Null)),
        "new" => expect("Img")(input.next()).and_then(|_| call(input.next())),
        "Img" | "imgread" | "imgwrite" | "print" | "printm" => call(input),
        _ if input.token().kind == Kind::Neighbour => neighbour(input),
        _ => mismatch(input),
    }
}

fn neighbour(input: Input<'_>) -> Parsed<'_, ExprKind> {
    match (0..)
        .zip(NEIGHBOURS)
        .find(|(_, neighbour)| input.is(neighbour))
    {
        Some((at, _)) => Ok((
            input.next(),
            ExprKind::Neighbour {
                dy: at / 3 - 1,
                dx: at % 3 - 1,
            },
        )),
        None => {
            let error = Diagnostic::error(
                input.span(),
                format!("`{}` is not a neighbour", input.text()),
            );
            input.fail(error.with_help(format!("there are {}", NEIGHBOURS.join(", "))))
        }
    }
}
