//! The parts from which each language builds its function definitions.

use nom::Parser;

use super::declaration::ty;
use super::tokens::{expected, list0, name};
use super::{Input, Parsed, statement};
use crate::syntax::ast::{Block, Function, FunctionKind, Name, Type, Variable};
use crate::syntax::doc_comment;

/// All of a function but its body.
pub struct Signature {
    pub kind: FunctionKind,
    pub name: Name,
    pub params: Vec<Variable>,
    pub results: Option<Vec<Type>>,
}

impl Signature {
    /// The function whose tokens run from `start` to `rest`.
    pub fn define<'a>(
        self,
        start: Input<'a>,
        rest: Input<'a>,
        body: Block,
    ) -> Parsed<'a, Function> {
        let Self {
            kind,
            name,
            params,
            results,
        } = self;
        let context = start.context;
        let after = if start.at == 0 {
            0
        } else {
            start.previous().span().end
        };
        let doc =
            doc_comment::between(context.source, &context.comments, after, start.span().start);
        Ok((
            rest,
            Function {
                doc,
                kind,
                name,
                params,
                results,
                body,
                span: start.span_to(rest),
            },
        ))
    }

    /// Parses the body in braces at `input`.
    pub fn with_block<'a>(self, start: Input<'a>, input: Input<'a>) -> Parsed<'a, Function> {
        if !input.is("{") {
            let help = format!("a function is written `{}`", input.grammar().function_form);
            return input.fail(expected(input, "`{`").with_help(help));
        }
        let (rest, body) = statement::block(input)?;
        self.define(start, rest, body)
    }
}

/// `(int a, matrix b)`, `()` or `(void)`.
pub fn parameters(input: Input<'_>) -> Parsed<'_, Vec<Variable>> {
    if input.is("(") && input.next().is("void") && input.skip(2).is(")") {
        return Ok((input.skip(3), Vec::new()));
    }
    list0(parameter)(input)
}

fn parameter(input: Input<'_>) -> Parsed<'_, Variable> {
    if input.is_name() && matches!(input.next().text(), "," | ")" | ":") {
        let help = format!("a function is written `{}`", input.grammar().function_form);
        return input.fail(expected(input, "a type before the name").with_help(help));
    }
    (ty, name)
        .map(|(ty, name)| Variable { ty: Some(ty), name })
        .parse(input)
}

/// One type, or `void`.
pub fn result(input: Input<'_>) -> Parsed<'_, Vec<Type>> {
    if input.is("void") {
        Ok((input.next(), Vec::new()))
    } else {
        ty.map(|ty| vec![ty]).parse(input)
    }
}
