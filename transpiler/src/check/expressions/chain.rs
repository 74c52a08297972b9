//! Comparisons that run into each other. A mask may stand for numbers, so they would compile.

use super::operator::gives_bool;
use crate::check::base::{Checked, Checker};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use crate::syntax::ast::{BinaryOp as Op, Expr, ExprKind};

fn compares(op: Op) -> bool {
    gives_bool(op) && !matches!(op, Op::And | Op::Or)
}

fn orders(op: Op) -> bool {
    matches!(op, Op::Lt | Op::Le | Op::Gt | Op::Ge)
}

/// The operator and operands of an operation that is not in parentheses.
fn bare(expr: &Expr) -> Option<(Op, &Expr, &Expr)> {
    match &expr.kind {
        ExprKind::Binary {
            op, left, right, ..
        } if left.span.start == expr.span.start => Some((*op, left, right)),
        _ => None,
    }
}

impl Checker<'_> {
    /// Reports `0 < x < 9`, and `x > 0 & x < 9`, which is `x > (0 & x) < 9`.
    pub fn check_chain(&mut self, expr: &Expr) -> Checked<()> {
        let ExprKind::Binary {
            op,
            op_span,
            left,
            right,
        } = &expr.kind
        else {
            return Ok(());
        };
        let comparison = |side| bare(side).filter(|&(inner, ..)| compares(inner));
        let (inner, first, middle) = match (comparison(left), comparison(right)) {
            _ if !self.rules.masks || !compares(*op) => return Ok(()),
            (Some((inner, first, middle)), _) => (inner, first, middle),
            (_, Some((inner, middle, _))) => (inner, &**left, middle),
            _ => return Ok(()),
        };
        let error = match bare(middle) {
            Some((Op::BitAnd | Op::BitOr, before, after)) => {
                let message = "`&` and `|` bind tighter than the comparisons beside them";
                let error = Diagnostic::error(middle.span, message)
                    .with_help("put each comparison in parentheses, as in `(a > 0) & (a < 9)`");
                let is_long = |side| comparison(side).is_some();
                match is_long(first) || is_long(left) && is_long(right) {
                    true => error,
                    false => error
                        .with_wrapping(first.span.to(before.span), "(", ")")
                        .with_wrapping(
                            Span {
                                start: after.span.start,
                                ..right.span
                            },
                            "(",
                            ")",
                        ),
                }
            }
            _ if orders(*op) && orders(inner) => {
                Diagnostic::error(*op_span, "comparisons do not chain")
                    .with_help("write `0 < x && x < 9`, which works on masks too")
            }
            _ => return Ok(()),
        };
        Err(self.report(error))
    }
}
