//! VSCOde.

use nom::Parser;
use nom::combinator::{cond, opt};

use crate::language::Language;
use crate::syntax::ast::{
    BinaryOp, ExprKind, Function, FunctionKind, Scalar, Type, TypeKind, UnaryOp,
};
use crate::syntax::grammar::{Grammar, Precedence, Slices, Suffix};
use crate::syntax::parser::declaration::{may_be_variable, shape, ty};
use crate::syntax::parser::function::{Signature, parameters, result};
use crate::syntax::parser::list;
use crate::syntax::parser::operand::{after_prefix, surely_starts};
use crate::syntax::parser::tokens::{enclosed, expected, list1, name};
use crate::syntax::parser::{Input, Parsed, habits, matrix, mismatch, postfix, spacing};

pub static GRAMMAR: Grammar = Grammar {
    language: Language::Vscode,
    keywords: &[
        "func", "return", "void", "true", "false", "int", "double", "bool", "string", "matrix",
        "for", "while", "if", "else", "continue", "break",
    ],
    scalars: &[
        ("int", Scalar::Int),
        ("double", Scalar::Double),
        ("bool", Scalar::Bool),
        ("boolean", Scalar::Bool),
        ("char", Scalar::Char),
        ("string", Scalar::String),
        ("long", Scalar::Long),
        ("float", Scalar::Single),
        ("byte", Scalar::Byte),
        ("ushort", Scalar::Ushort),
    ],
    compound_types: &["matrix", "image", "var"],
    prefixes: &[
        ("-", UnaryOp::Neg),
        ("!", UnaryOp::Not),
        ("~", UnaryOp::BitNot),
    ],
    operators: &[
        (".*", BinaryOp::ElementMul, Precedence::Product),
        ("./", BinaryOp::ElementDiv, Precedence::Product),
        ("^", BinaryOp::Pow, Precedence::Power),
        (".^", BinaryOp::ElementPow, Precedence::Power),
        (".==", BinaryOp::ElementEq, Precedence::Equality),
        (".!=", BinaryOp::ElementNe, Precedence::Equality),
        ("|", BinaryOp::BitOr, Precedence::BitOr),
        ("&", BinaryOp::BitAnd, Precedence::BitAnd),
        ("<<", BinaryOp::ShiftLeft, Precedence::Shift),
        (">>", BinaryOp::ShiftRight, Precedence::Shift),
        // As the manual's table of precedence spells it.
        ("=>", BinaryOp::Ge, Precedence::Comparison),
    ],
    long_symbols: &[".==", ".!=", ".^=", ".^", "<<=", ">>=", "\\"],
    suffixes: &[
        Suffix {
            precedence: Precedence::Postfix,
            starts: |input| input.is("'"),
            parse: postfix::transpose,
        },
        Suffix {
            precedence: Precedence::Product,
            starts: |input| input.is("\\"),
            parse: habits::left_division,
        },
    ],
    slices: Slices::HalfOpen,
    nested_comments: false,
    char_literals: true,
    unicode_names: true,
    float_suffix: false,
    tuples: true,
    prefix_decrement: true,
    then: false,
    image_streams: false,
    brace_ends_statement: false,
    function_form: "func name(int a, double b) -> int { ... }",
    matrix_form: "[1, 2; 3, 4]",
    starts_function: |input| {
        input.is("func") || input.is("stencil") && input.next().token().is_word()
    },
    function,
    compound_type,
    statement: list::for_each,
    operand,
};

fn function(start: Input<'_>) -> Parsed<'_, Function> {
    let (input, (name_of, params, results)) = (name, parameters, results).parse(start.next())?;
    let (input, kind) = if start.is("stencil") {
        cond(input.is_name(), name)
            .map(|border| FunctionKind::Stencil { border })
            .parse(input)?
    } else {
        (input, FunctionKind::Plain)
    };
    Signature {
        kind,
        name: name_of,
        params,
        results: Some(results),
    }
    .with_block(start, input)
}

fn results(input: Input<'_>) -> Parsed<'_, Vec<Type>> {
    match (input.text(), input.next().text()) {
        ("->", "(") => list1("(", ty)(input.next()),
        ("->", _) => result(input.next()),
        ("{", _) => Ok((input, Vec::new())),
        _ => {
            let help = format!("a function is written `{}`", GRAMMAR.function_form);
            input.fail(expected(input, "`->` or `{`").with_help(help))
        }
    }
}

/// A matrix, an image, or a list of those or of scalars.
fn compound_type(input: Input<'_>) -> Parsed<'_, TypeKind> {
    let (rest, kind) = match (opt(grid_type).parse(input)?, GRAMMAR.scalar(input.text())) {
        ((rest, Some(kind)), _) => (rest, kind),
        (_, Some(scalar)) => (input.next(), TypeKind::Scalar(scalar)),
        _ => return mismatch(input),
    };
    if !list::marks_list(rest) {
        return Ok((rest, kind));
    }
    let span = input.span_to(rest);
    list::list_of(rest, Type { kind, span })
}

/// `image`, or `matrix` with an optional element type before it and shape after it.
fn grid_type(input: Input<'_>) -> Parsed<'_, TypeKind> {
    if input.is("image") {
        return Ok((input.next(), TypeKind::Image));
    }
    let element = input.grammar().scalar(input.text());
    let keyword = if element.is_some() {
        input.next()
    } else {
        input
    };
    if !keyword.is("matrix") {
        return mismatch(input);
    }
    shape
        .map(|shape| TypeKind::Matrix { element, shape })
        .parse(keyword.next())
}

fn operand(input: Input<'_>) -> Parsed<'_, ExprKind> {
    if input.is("[") {
        matrix::literal(input, spacing::separator(input, starts_cast))
    } else if input.is("{") {
        list::literal(input)
    } else if starts_cast(input) {
        (enclosed("(", ty), after_prefix)
            .map(|(ty, operand)| ExprKind::Cast { ty, operand })
            .parse(input)
    } else if !input.is_name() && GRAMMAR.scalar(input.text()).is_some() && input.next().is("(") {
        let help = format!("a cast is written `({}) value`", input.text());
        input.fail(expected(input, "an expression").with_help(help))
    } else {
        mismatch(input)
    }
}

/// `char`, `long` and their kin are not reserved, so `(long) - 1` may subtract from a variable.
fn starts_cast(input: Input) -> bool {
    let (word, after) = (input.next(), input.skip(2));
    let casts = |next: Input| match next.text() {
        "-" | "+" | "[" => !may_be_variable(word),
        _ => surely_starts(next) || next.is("~"),
    };
    input.is("(")
        && (GRAMMAR.scalar(word.text()).is_some() || word.is("matrix"))
        && (!word.is_name() || after.is("matrix") || after.is(")") && casts(after.next()))
}
