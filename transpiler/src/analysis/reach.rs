//! How far from its centre a stencil reads.

use std::collections::HashMap;

use crate::ir::{BinaryOp, Expr, ExprKind, Input, Map, StmtKind, Tree, UnaryOp, VarId};

/// Beyond this, keeping a window of rows costs more than checking each read.
const FARTHEST: i64 = 64;

/// The most rows and columns between an element and a neighbour that the body reads of `input`,
/// if its offsets are sums of literals and of the variables of loops with literal bounds.
pub fn reach(map: &Map, input: &Input) -> Option<[usize; 2]> {
    let mut counters = HashMap::new();
    map.body.each_stmt(&mut |stmt| {
        if let StmtKind::Count(count) = &stmt.kind
            && let (Some(start), Some(end)) = (
                bounds(&count.start, &counters),
                bounds(&count.end, &counters),
            )
        {
            let short = i64::from(!count.inclusive);
            let span = if count.step > 0 {
                (start.0, end.1 - short)
            } else {
                (end.0 + short, start.1)
            };
            counters.insert(count.var, span);
        }
    });
    let mut reach = Some([0, 0]);
    map.body.each_expr(&mut |expr| {
        if let ExprKind::Neighbour(var, down, right) = &expr.kind
            && *var == input.var
        {
            let distance = |offset| {
                let (least, greatest) = bounds(offset, &counters)?;
                Some(least.abs().max(greatest.abs()))
                    .filter(|&far| far <= FARTHEST)
                    .map(|far| far as usize)
            };
            reach = reach.and_then(|[rows, cols]| {
                Some([distance(down)?.max(rows), distance(right)?.max(cols)])
            });
        }
    });
    reach
}

/// Whether the map reads the input row by row, so that it need not be stored.
pub fn streams(map: &Map, input: &Input) -> bool {
    input.border.is_none() || reach(map, input).is_some()
}

fn bounds(expr: &Expr, counters: &HashMap<VarId, (i64, i64)>) -> Option<(i64, i64)> {
    let (least, greatest) = match &expr.kind {
        ExprKind::Var(var) => *counters.get(var)?,
        ExprKind::Unary(UnaryOp::Neg, operand) => {
            bounds(operand, counters).map(|(low, high)| (-high, -low))?
        }
        ExprKind::Binary(op @ (BinaryOp::Add | BinaryOp::Sub), left, right) => {
            let (a, b) = (bounds(left, counters)?, bounds(right, counters)?);
            if *op == BinaryOp::Add {
                (a.0 + b.0, a.1 + b.1)
            } else {
                (a.0 - b.1, a.1 - b.0)
            }
        }
        _ => expr.as_int().map(|value| (value, value))?,
    };
    // Small enough that no step on the way overflows.
    [least, greatest]
        .iter()
        .all(|bound| bound.unsigned_abs() < 1 << 20)
        .then_some((least, greatest))
}
