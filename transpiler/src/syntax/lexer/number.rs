//! Integer and floating-point literals.

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case};
use nom::character::complete::{char, digit0, digit1, hex_digit1, one_of};
use nom::combinator::{not, opt, recognize};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::{Lexer, word_characters};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::BinaryOp;
use crate::syntax::token::Kind;

/// The digits and their radix.
fn digits(input: &str) -> IResult<&str, (&str, u32), ()> {
    let fraction = (not(tag("..")), char('.'), digit0);
    let exponent = (one_of("eE"), opt(one_of("+-")), digit1);
    let decimal = recognize((digit0, opt(fraction), opt(exponent)));
    let hexadecimal = preceded(tag_no_case("0x"), hex_digit1);
    alt((
        hexadecimal.map(|digits| (digits, 16)),
        decimal.map(|digits| (digits, 10)),
    ))
    .parse(input)
}

impl<'a> Lexer<'a> {
    pub(super) fn number(&mut self, input: &'a str) -> (&'a str, Kind) {
        let (after, (digits, radix)) = digits(input).unwrap_or((input, ("", 10)));
        let (mut rest, suffix) = word_characters(after);
        let span = self.span(input, rest);
        let written = &self.text[span.range()];
        let is_double = radix == 10 && digits.contains(['.', 'e', 'E']);
        let suffix_allowed = is_double && self.grammar.float_suffix && matches!(suffix, "f" | "F");
        if !suffix.is_empty() && !suffix_allowed {
            let error = Diagnostic::error(span, format!("`{written}` is not a number")).with_help(
                "numbers look like `12`, `0.5` or `1e-3`, and a name starts with a letter",
            );
            return (rest, self.invalid(error));
        }
        if written.ends_with('.') && self.shares_dot_with(rest) {
            rest = &input[written.len() - 1..];
        }
        let value = if is_double {
            digits
                .parse()
                .ok()
                .filter(|value: &f64| value.is_finite())
                .map(Kind::Double)
        } else {
            u64::from_str_radix(digits, radix).ok().map(Kind::Int)
        };
        let too_large = || Diagnostic::error(span, "this number is too large");
        (rest, value.unwrap_or_else(|| self.invalid(too_large())))
    }

    /// `a.*2.*b` is per element to a MATLAB user, and `1./2` is a half to a C user. Both hold if
    /// the dot belongs to the number and to the operator.
    fn shares_dot_with(&self, rest: &str) -> bool {
        let per_element = self
            .grammar
            .operator(".*")
            .is_some_and(|op| op.1 == BinaryOp::ElementMul);
        let comment = rest.starts_with("//") || rest.starts_with("/*");
        per_element && rest.starts_with(['*', '/', '^']) && !comment
    }
}
