//! Folds operations on constants.
//!
//! ```text
//! (double) 3, -(1), true && x      3.0, -1, x
//! ```

use crate::analysis::constants::Constants;
use crate::ir::{BinaryOp, Expr, ExprKind, Literal, Tree, UnaryOp};

/// Folds what Rust could not say as it stands, and leaves the user's arithmetic as written.
pub fn literals(tree: &mut (impl Tree + ?Sized)) {
    let nothing_known = Constants::default();
    tree.rewrite_exprs(&mut |expr| {
        let is_literal = |operand: &Expr| operand.as_const().is_some();
        let folds = match &expr.kind {
            ExprKind::Unary(_, operand) | ExprKind::Cast(operand) => is_literal(operand),
            ExprKind::Binary(op, left, right) => {
                op.is_comparison() && is_literal(left) && is_literal(right)
            }
            _ => false,
        };
        if folds {
            evaluate(expr, &nothing_known);
        }
        identities(expr);
    });
}

/// Folds everything whose value is known.
pub fn everything(tree: &mut (impl Tree + ?Sized), known: &Constants) {
    tree.rewrite_exprs(&mut |expr| {
        evaluate(expr, known);
        identities(expr);
    });
}

fn evaluate(expr: &mut Expr, known: &Constants) {
    if let Some(value) = known.scalar(expr) {
        expr.kind = ExprKind::Const(value);
    }
}

fn identities(expr: &mut Expr) {
    use BinaryOp::{Add, And, Div, Eq, Mul, Ne, Or, Sub};
    use Literal::{Bool, Float, Int};
    let span = expr.span;
    let negated = |operand: &mut Expr| Expr::unary(UnaryOp::Not, operand.take(), span);
    *expr = match &mut expr.kind {
        ExprKind::Select(condition, yes, no) => {
            match (condition.as_const(), yes.as_const(), no.as_const()) {
                (Some(Bool(true)), ..) => yes.take(),
                (Some(_), ..) => no.take(),
                (_, Some(Bool(true)), Some(Bool(false))) => condition.take(),
                (_, Some(Bool(false)), Some(Bool(true))) => negated(condition),
                _ => return,
            }
        }
        // A channel of a part is a part of the channel, which needs no copy and can be assigned.
        ExprKind::Channel(image, name) if matches!(image.kind, ExprKind::Slice(..)) => {
            let (mut part, ty) = (image.take(), expr.ty.clone());
            if let ExprKind::Slice(whole, _) = &mut part.kind {
                **whole = Expr::new(
                    ExprKind::Channel(Box::new(whole.take()), name.take()),
                    ty.clone(),
                    span,
                );
                identities(whole);
            }
            Expr { ty, ..part }
        }
        ExprKind::Unary(UnaryOp::Not, operand) => match &mut operand.kind {
            ExprKind::Unary(UnaryOp::Not, inner) => inner.take(),
            ExprKind::Binary(op @ (Eq | Ne), left, right) => Expr::binary(
                if *op == Eq { Ne } else { Eq },
                left.take(),
                right.take(),
                span,
            ),
            _ => return,
        },
        ExprKind::Binary(op, left, right) => match (*op, left.as_const(), right.as_const()) {
            (And, Some(Bool(false)), _) | (Or, Some(Bool(true)), _) => left.take(),
            (And | Eq, Some(Bool(true)), _)
            | (Or | Ne, Some(Bool(false)), _)
            | (Add, Some(Int(0)), _)
            | (Mul, Some(Int(1) | Float(1.0)), _) => right.take(),
            (And | Eq, _, Some(Bool(true)))
            | (Or | Ne, _, Some(Bool(false)))
            | (Add | Sub, _, Some(Int(0)))
            | (Mul | Div, _, Some(Int(1) | Float(1.0))) => left.take(),
            (Eq, _, Some(Bool(false))) | (Ne, _, Some(Bool(true))) => negated(left),
            (Mul, _, Some(Int(-1) | Float(-1.0))) => Expr::unary(UnaryOp::Neg, left.take(), span),
            (Mul, Some(Int(-1) | Float(-1.0)), _) => Expr::unary(UnaryOp::Neg, right.take(), span),
            (Add, _, Some(&Int(amount))) if (-0x7fff..0).contains(&amount) => Expr::binary(
                Sub,
                left.take(),
                Expr::whole(-amount, right.element(), span),
                span,
            ),
            _ => return,
        },
        _ => return,
    };
}
