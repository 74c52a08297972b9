//! `print`, formats and `assert`.

use super::Call;
use crate::check::base::nodes::array;
use crate::check::base::report::counted;
use crate::check::base::{Checked, Checker, Value};
use crate::ir::{Expr, ExprKind, Literal, Scalar, Stmt, StmtKind, Style, Type, UnaryOp};
use crate::library::Routine;
use crate::span::Span;

const CONVERSIONS: &str = "`%d` and `%x` take an integer, `%f`, `%e` and `%g` a double, \
    and `%s` any value; `%%` is a percent sign";

/// The greatest width or precision.
const WIDEST: usize = 1000;

enum Piece<'f> {
    Text(&'f str),
    /// From its `%` to its letter.
    Conversion(&'f str),
}

/// The pieces of a format, or what is no conversion.
fn pieces(mut format: &str) -> Result<Vec<Piece<'_>>, &str> {
    let mut pieces = Vec::new();
    while let Some(at) = format.find('%') {
        pieces.push(Piece::Text(&format[..at]));
        format = &format[at..];
        let numbers = format[1..].trim_start_matches(['-', '+', ' ', '#', '0']);
        let rest = numbers.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let numbers: Vec<_> = numbers[..numbers.len() - rest.len()].split('.').collect();
        let is_modest =
            |number: &&str| number.is_empty() || number.parse().is_ok_and(|n: usize| n <= WIDEST);
        // C's `l` tells the width of an argument, which is known here anyway.
        let mut rest = rest.trim_start_matches('l').chars();
        let is_known = rest
            .next()
            .is_some_and(|letter| "dixXfFeEgGsc".contains(letter));
        let (written, after) = format.split_at(format.len() - rest.as_str().len());
        pieces.push(match written {
            "%%" => Piece::Text("%"),
            _ if is_known && numbers.len() <= 2 && numbers.iter().all(is_modest) => {
                Piece::Conversion(written)
            }
            _ => return Err(written),
        });
        format = after;
    }
    pieces.push(Piece::Text(format));
    pieces.retain(|piece| !matches!(piece, Piece::Text("")));
    Ok(pieces)
}

fn joined(mut parts: Vec<Expr>, span: Span) -> Expr {
    match parts.len() {
        0 => Expr::string("", span),
        1 => parts.remove(0),
        _ => Expr::new(ExprKind::Concat(parts), Type::STR, span),
    }
}

impl Checker<'_> {
    pub fn print(&mut self, call: Call, newline: bool) -> Checked<Value> {
        let span = call.span;
        // Its text ends each row, the last one too.
        let is_ended = self.rules.style == Style::Facelab && call.args[0].ty.is_matrix();
        let mut parts = Vec::new();
        for value in call.args {
            parts.extend((!parts.is_empty()).then(|| Expr::string(" ", span)));
            parts.push(self.text(value)?);
        }
        let (text, newline) = (joined(parts, span), newline && !is_ended);
        self.emit(StmtKind::Print { text, newline }, span);
        Ok(Value::nothing(span))
    }

    /// The text of a format, which is the first argument, and its values.
    pub fn format(&mut self, mut call: Call) -> Checked<Expr> {
        let (written, span) = (call.args.remove(0), call.span);
        let Some(Literal::Str(format)) = self.constant_scalar(&written.expr) else {
            return Err(self.error_with(
                written.span,
                "a format must be a constant, so that it can be checked",
                "pass text that varies as a value, as in `printf(\"%s\\n\", text)`",
            ));
        };
        let pieces = pieces(&format).map_err(|unknown| {
            let message = format!(
                "`{}` in this format is not a conversion",
                unknown.escape_debug()
            );
            self.error_with(written.span, message, CONVERSIONS)
        })?;
        let wanted = (pieces.iter()).filter(|piece| matches!(piece, Piece::Conversion(_)));
        let (wanted, given) = (wanted.count(), call.args.len());
        if wanted != given {
            let message = format!(
                "this format takes {}, but the call gives {given}",
                counted(wanted, "value")
            );
            return Err(self.error_with(written.span, message, CONVERSIONS));
        }
        let mut parts = Vec::new();
        for piece in pieces {
            parts.push(match piece {
                Piece::Text(text) => Expr::string(text, span),
                Piece::Conversion(conversion) => self.converted(conversion, call.args.remove(0))?,
            });
        }
        Ok(joined(parts, span))
    }

    fn converted(&mut self, conversion: &str, value: Value) -> Checked<Expr> {
        let span = value.span;
        let element = value.ty.element().filter(|_| value.ty.is_scalar());
        let is_fraction =
            element.is_some_and(|element| element.is_number() && !element.is_integer());
        let value = match (conversion.chars().last(), element) {
            (Some('s'), _) | (Some('c'), Some(Scalar::Char)) => self.text(value)?,
            (Some('d' | 'i' | 'x' | 'X'), Some(Scalar::Bool)) => {
                self.cast_to(value, Scalar::I32).expr
            }
            (Some('d' | 'i' | 'x' | 'X'), Some(element)) if element.is_integer() => value.expr,
            (Some('f' | 'F' | 'e' | 'E' | 'g' | 'G'), Some(_))
                if is_fraction || self.converts(&value, Scalar::F64) =>
            {
                self.with_element(value, Scalar::F64).expr
            }
            _ => {
                let message = format!(
                    "`{conversion}` in the format does not fit {}",
                    self.rules.a(&value.ty)
                );
                let help = match element {
                    _ if is_fraction => "write `%f` or `%g` for it, or `%.0f` to round it",
                    Some(element) if element.is_integer() => {
                        "write `%d` for it, or cast it with `(double)`"
                    }
                    _ => "write `%s` for it, which shows a value as `print` does",
                };
                return Err(self.error_with(span, message, help));
            }
        };
        if matches!(conversion, "%s" | "%c" | "%d" | "%i") {
            return self.text(Value::of(value));
        }
        let args = vec![Expr::string(conversion, span), value];
        Ok(Expr::routine(Routine::Formatted, args, Type::STR, span))
    }

    /// The message is made only if the condition fails.
    pub fn assert(&mut self, call: Call) -> Value {
        let span = call.span;
        let [holds, message] = array(call.exprs());
        let require = |holds, message| {
            Expr::routine(Routine::Require, vec![holds, message], Type::Unit, span)
        };
        let failed = "assertion failed";
        match message.as_const() {
            Some(Literal::Str(text)) => {
                let colon = if text.is_empty() { "" } else { ": " };
                Value::of(require(
                    holds,
                    Expr::string(format!("{failed}{colon}{text}"), span),
                ))
            }
            _ => {
                let message = joined(
                    vec![Expr::string(format!("{failed}: "), span), message],
                    span,
                );
                let fail = vec![Stmt::eval(require(Expr::bool(false, span), message))];
                let fails = Expr::unary(UnaryOp::Not, holds, span);
                self.emit(StmtKind::If(fails, fail, Vec::new()), span);
                Value::nothing(span)
            }
        }
    }
}
