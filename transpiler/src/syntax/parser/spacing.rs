//! Whether a matrix literal is spaced as in MATLAB, in a language where commas came first.

use super::Input;
use super::matrix::Separator;
use crate::diagnostic::Diagnostic;

/// Spaces part the entries only where the literal could not be read without that: it has no comma,
/// and two operands stand side by side. `is_cast` tells which parentheses are not an operand.
pub fn separator(opening: Input, is_cast: fn(Input) -> bool) -> Separator {
    if opening.group_holds(",") {
        return Separator::Comma;
    }
    let mut signs = Vec::new();
    for (operand, next) in after_operands(opening, is_cast) {
        if starts_another(operand, next) {
            return Separator::SpaceAndLine;
        }
        if matches!(next.text(), "-" | "+") && !next.is_joined() && next.next().is_joined() {
            signs.push(next);
        }
    }
    if let Some(&sign) = signs.iter().find(|sign| !sign.next().is(sign.text())) {
        let (text, what) = (sign.text(), if sign.is("-") { "subtracts" } else { "adds" });
        let message = format!("this `{text}` {what}, and does not start another entry");
        let help = format!("write `[a, {text}b]` for two entries, or `[a {text} b]` for one");
        opening.warn(Diagnostic::warning(sign.span(), message).with_help(help));
    }
    Separator::Comma
}

/// Each token or group directly within the brackets that can end an operand, and what follows it.
fn after_operands(
    opening: Input<'_>,
    is_cast: fn(Input) -> bool,
) -> impl Iterator<Item = (Input<'_>, Input<'_>)> {
    let ends_operand = move |part: Input| match part.text() {
        "(" => !is_cast(part),
        "[" | "'" | "true" | "false" => true,
        _ => part.is_name() || part.token().is_literal(),
    };
    (opening.group_parts())
        .filter(move |&part| ends_operand(part))
        .map(|part| (part, part.after_part()))
}

fn starts_another(operand: Input, next: Input) -> bool {
    match next.text() {
        // `f (x)` is a call, and `m [0, 1]` an element.
        "(" => !next.is_joined() && !operand.is_name(),
        "[" => !next.is_joined() && (operand.token().is_literal() || is_no_index(next)),
        "true" | "false" | "!" | "~" => true,
        _ => next.is_name() || next.token().is_literal(),
    }
}

fn is_no_index(opening: Input) -> bool {
    let is_plain = |part: Input| part.is_name() || part.token().is_literal();
    (opening.group_parts()).any(|part| part.is(";") || is_plain(part) && is_plain(part.next()))
}
