//! A pixel times a small matrix, written out so that a `pixel` loop makes no matrix for each pixel.

use crate::check::base::Value;
use crate::check::base::nodes::{is_repeatable, matrix};
use crate::ir::{BinaryOp, Expr, ExprKind};
use crate::library::Routine;
use crate::span::Span;

const LONGEST_SIDE: usize = 4;

/// The product as a literal, if a factor is a pixel and each element of both is at hand.
pub fn written_out(left: &Value, right: &Value, span: Span) -> Option<Value> {
    let ([rows, inner], [_, cols]) = (small_shape(left)?, small_shape(right)?);
    let mut has_pixel = false;
    let mut term = |row, step, col| {
        let (a, b) = (
            element(&left.expr, row, step)?,
            element(&right.expr, step, col)?,
        );
        has_pixel |= is_channel(&a) || is_channel(&b);
        Some(Expr::binary(BinaryOp::Mul, a, b, span))
    };
    let sum = |at: usize| {
        let terms = (0..inner).map(|step| term(at / cols, step, at % cols));
        terms.reduce(|sum, term| Some(Expr::binary(BinaryOp::Add, sum?, term?, span)))?
    };
    let sums = (0..rows * cols).map(sum).collect::<Option<_>>()?;
    has_pixel.then(|| matrix(cols, sums, span))
}

fn small_shape(value: &Value) -> Option<[usize; 2]> {
    let [rows, cols] = value.shape.0.map(|side| {
        let length = usize::try_from(side.known()?).ok()?;
        (1..=LONGEST_SIDE).contains(&length).then_some(length)
    });
    Some([rows?, cols?])
}

fn is_channel(element: &Expr) -> bool {
    matches!(&element.kind, ExprKind::Index(whole, ..) if matches!(whole.kind, ExprKind::Channel(..)))
}

/// An element that is cheap and safe to evaluate several times.
fn element(whole: &Expr, row: usize, col: usize) -> Option<Expr> {
    match &whole.kind {
        ExprKind::Matrix { cols, elements } => {
            let element = &elements[row * cols + col];
            let is_cheap = matches!(
                element.kind,
                ExprKind::Const(_) | ExprKind::Var(_) | ExprKind::Index(..)
            );
            (is_cheap && is_repeatable(element)).then(|| element.clone())
        }
        ExprKind::Routine(Routine::Transpose, operands) => element(&operands[0], col, row),
        ExprKind::Var(_) => {
            let [row, col] = [row, col].map(|index| Expr::int(index as i32, whole.span));
            Some(Expr::index(whole.clone(), row, col, whole.span))
        }
        _ => None,
    }
}
