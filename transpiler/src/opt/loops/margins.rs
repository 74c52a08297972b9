//! The rows and columns at the edges of a matrix that some work leaves as they are.

use crate::analysis::shapes::{Dim, Shapes};
use crate::ir::edit::hoist;
use crate::ir::{BinaryOp, Block, Expr, ExprKind, VarId, Vars};

/// Work that leaves out more may be far less than work on the whole matrix.
const WIDEST: i64 = 16;

/// The rows, then the columns, that are left out at the start and at the end.
pub type Margins = [[i64; 2]; 2];

/// What `start..end` leaves out of `0..size`, if that is little. A missing bound leaves nothing.
pub fn along(
    size: Dim,
    start: Option<&Expr>,
    end: Option<&Expr>,
    shapes: &Shapes,
) -> Option<[i64; 2]> {
    let margins = [
        start.map_or(Some(0), |start| constant(start, shapes))?,
        end.map_or(Some(0), |end| short_of(size, end, shapes))?,
    ];
    let is_thin = |margin| (0..=WIDEST).contains(margin);
    margins.iter().all(is_thin).then_some(margins)
}

fn constant(number: &Expr, shapes: &Shapes) -> Option<i64> {
    match shapes.dim(number)? {
        Dim::Const(value) => Some(value),
        _ => None,
    }
}

/// How much less than `size` the bound is.
fn short_of(size: Dim, bound: &Expr, shapes: &Shapes) -> Option<i64> {
    match (size, shapes.dim(bound), &bound.kind) {
        (Dim::Const(size), Some(Dim::Const(bound)), _) => size.checked_sub(bound),
        (_, Some(same), _) if same == size => Some(0),
        (_, _, ExprKind::Binary(BinaryOp::Sub, from, less)) => {
            short_of(size, from, shapes)?.checked_add(constant(less, shapes)?)
        }
        _ => None,
    }
}

/// Whether each row or column variable is within its half-open bounds, unless they always are.
pub fn inside(
    bounds: &mut [(VarId, Expr, Expr); 2],
    margins: Margins,
    vars: &mut Vars,
    before: &mut Block,
) -> Option<Expr> {
    let mut tests = Vec::new();
    for (((counter, start, end), [leading, trailing]), name) in
        bounds.iter_mut().zip(margins).zip(["bottom", "right"])
    {
        let (counter, span) = (vars.read(*counter, start.span), start.span);
        if leading > 0 {
            tests.push(Expr::binary(
                BinaryOp::Ge,
                counter.clone(),
                start.clone(),
                span,
            ));
        }
        if trailing > 0 {
            if end.as_const().is_none() {
                let var = hoist(end, vars, before);
                vars[var].name = name.to_owned();
            }
            tests.push(Expr::binary(BinaryOp::Lt, counter, end.clone(), span));
        }
    }
    tests.into_iter().reduce(|all, test| {
        let span = test.span;
        Expr::binary(BinaryOp::And, all, test, span)
    })
}
