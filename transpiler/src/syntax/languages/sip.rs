//! SIP, as in its manual and as released.

use nom::Parser;
use nom::combinator::{cond, opt};
use nom::sequence::{preceded, separated_pair};

use crate::language::Language;
use crate::syntax::ast::{
    BinaryOp, Block, Expr, ExprKind, Function, FunctionKind, Name, Scalar, Stmt, StmtKind,
    TypeKind, UnaryOp,
};
use crate::syntax::grammar::{Grammar, Precedence, Slices, Suffix};
use crate::syntax::parser::control::if_chain;
use crate::syntax::parser::expression::{boxed, expression};
use crate::syntax::parser::function::{Signature, parameters, result};
use crate::syntax::parser::statement::{block, simple, terminator};
use crate::syntax::parser::tokens::{enclosed, expect, expected, list1, name, token};
use crate::syntax::parser::{Input, Parsed, matrix, mismatch, postfix};

pub static GRAMMAR: Grammar = Grammar {
    language: Language::Sip,
    keywords: &[
        "image",
        "histogram",
        "fun",
        "in",
        "for",
        "if",
        "else",
        "while",
        "return",
        "kernel",
        "float",
        "int",
        "bool",
        "uint",
        "true",
        "false",
        "Pixel",
        "break",
    ],
    scalars: &[
        ("int", Scalar::Int),
        ("uint", Scalar::Uint),
        ("float", Scalar::Double),
        ("bool", Scalar::Bool),
        ("string", Scalar::String),
    ],
    compound_types: &["image", "histogram"],
    prefixes: &[
        ("-", UnaryOp::Neg),
        ("!", UnaryOp::Not),
        ("~", UnaryOp::BitNot),
    ],
    operators: &[
        ("^", BinaryOp::Filter, Precedence::Filter),
        ("&", BinaryOp::BitAnd, Precedence::Bits),
        ("|", BinaryOp::BitOr, Precedence::Bits),
        ("||", BinaryOp::Or, Precedence::And),
        // As the manual's list of operators spells it.
        ("=<", BinaryOp::Le, Precedence::Comparison),
    ],
    long_symbols: &[],
    suffixes: &[
        Suffix {
            precedence: Precedence::Postfix,
            starts: |input| input.is("->"),
            parse: postfix::field,
        },
        Suffix {
            precedence: Precedence::Postfix,
            starts: |input| input.is("[") && input.group_holds(".."),
            parse: crop,
        },
        Suffix {
            precedence: Precedence::Filter,
            starts: |input| input.is("in"),
            parse: channels,
        },
    ],
    slices: Slices::None,
    nested_comments: false,
    char_literals: false,
    unicode_names: false,
    float_suffix: true,
    tuples: false,
    prefix_decrement: false,
    then: true,
    image_streams: true,
    brace_ends_statement: false,
    function_form: "fun name(int a, float b) -> int { ... }",
    matrix_form: "[[0.0, 1.0, 0.0] [1.0, 1.0, 1.0] [0.0, 1.0, 0.0]]",
    starts_function: |input| input.is("fun") || input.is("kernel"),
    function,
    compound_type,
    statement,
    operand,
};

fn function(start: Input<'_>) -> Parsed<'_, Function> {
    let (input, (name, params, arrow)) =
        (name, parameters, opt(token("->"))).parse(start.next())?;
    let (input, results) = cond(arrow.is_some() || input.token().is_word(), result).parse(input)?;
    let kind = if start.is("kernel") {
        FunctionKind::Kernel
    } else {
        FunctionKind::Plain
    };
    Signature {
        kind,
        name,
        params,
        results: Some(results.unwrap_or_default()),
    }
    .with_block(start, input)
}

fn compound_type(input: Input<'_>) -> Parsed<'_, TypeKind> {
    match input.text() {
        "image" => Ok((input.next(), TypeKind::Image)),
        "histogram" => Ok((input.next(), TypeKind::Histogram)),
        _ => mismatch(input),
    }
}

fn statement(input: Input<'_>) -> Parsed<'_, StmtKind> {
    // As the manual spells it, unless it is a call.
    if input.is("If") && input.next().is("(") && is_before(input.next(), "then") {
        return input.chained(if_chain);
    }
    if !starts_choice(input) {
        return mismatch(input);
    }
    let (rest, choice) = choice(input)?;
    let ends_with_block = rest.previous().is("}") && !rest.is(";");
    Ok((
        if ends_with_block {
            rest
        } else {
            terminator(rest)?.0
        },
        choice,
    ))
}

fn is_before(group: Input, text: &str) -> bool {
    group.after_group().is_some_and(|after| after.is(text))
}

fn starts_choice(input: Input) -> bool {
    input.is("(") && is_before(input, "?")
}

/// `(condition) ? statement : statement`, without its `;`.
fn choice(input: Input<'_>) -> Parsed<'_, StmtKind> {
    let (rest, (condition, _, then, _, otherwise)) = (
        enclosed("(", expression),
        expect("?"),
        branch,
        expect(":"),
        branch,
    )
        .parse(input)?;
    Ok((
        rest,
        StmtKind::If {
            branches: vec![(condition, then)],
            otherwise: Some(otherwise),
        },
    ))
}

fn branch(start: Input<'_>) -> Parsed<'_, Block> {
    if start.is("{") {
        return block(start);
    }
    let mut stmts = Vec::new();
    let (rest, ()) = start.nested(|input| {
        let next = input.next();
        let (rest, kind) = match input.text() {
            "break" => (next, StmtKind::Break),
            "return" => cond(!next.is(":") && !next.is(";"), expression)
                .map(|value| StmtKind::Return(value.into_iter().collect()))
                .parse(next)?,
            _ if starts_choice(input) => choice(input)?,
            _ => return simple(input, &mut stmts),
        };
        stmts.push(Stmt {
            kind,
            span: input.span_to(rest),
        });
        Ok((rest, ()))
    })?;
    Ok((
        rest,
        Block {
            stmts,
            span: start.span_to(rest),
        },
    ))
}

fn operand(input: Input<'_>) -> Parsed<'_, ExprKind> {
    if input.is("[") && input.next().is("[") {
        matrix::bracketed_rows(input)
    } else {
        mismatch(input)
    }
}

/// `[x .. width; y .. height]`.
fn crop(input: Input<'_>, image: Expr) -> Parsed<'_, ExprKind> {
    let extent = || separated_pair(boxed, expect(".."), boxed);
    let both = |input| separated_pair(extent(), expect(";"), extent()).parse(input);
    let (rest, ((x, width), (y, height))) = enclosed("[", both)(input)?;
    Ok((
        rest,
        ExprKind::Crop {
            image: image.into(),
            x,
            width,
            y,
            height,
        },
    ))
}

/// `in (red, green)`, and optionally `for {name: value, ...}`.
fn channels(input: Input<'_>, image: Expr) -> Parsed<'_, ExprKind> {
    let (rest, (channels, outputs)) =
        (channel_names, opt(preceded(token("for"), outputs))).parse(input.next())?;
    Ok((
        rest,
        ExprKind::Channels {
            image: image.into(),
            channels,
            outputs,
        },
    ))
}

/// The manual also speaks of `in rgb`.
fn channel_names(input: Input<'_>) -> Parsed<'_, Vec<Name>> {
    let names = match input.text() {
        "rgb" => ["red", "green", "blue"],
        "hsv" => ["hue", "saturation", "value"],
        _ => return list1("(", name)(input),
    };
    Ok((
        input.next(),
        names
            .map(|name| Name {
                text: name.into(),
                span: input.span(),
            })
            .into(),
    ))
}

fn outputs(input: Input<'_>) -> Parsed<'_, Vec<(Name, Expr)>> {
    let output = |input| separated_pair(name, expect(":"), expression).parse(input);
    match input.text() {
        "{" => list1("{", output)(input),
        "(" => list1("(", output)(input),
        _ => input
            .fail(expected(input, "`{`").with_help("new channels are written `for {name: value}`")),
    }
}
