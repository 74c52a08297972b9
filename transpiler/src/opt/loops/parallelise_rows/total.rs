//! Lets each row of a nest keep its own part of an integer sum, which is the same in any order.

use std::collections::BTreeSet;

use crate::ir::edit::rewrite_body;
use crate::ir::{BinaryOp, Block, Expr, ExprKind, Scalar, Stmt, StmtKind, Tree, Type, VarId, Vars};

pub struct Total {
    /// The sum within a row, and over all rows.
    pub vars: [VarId; 2],
    /// Adds the sum over all rows to the user's variable.
    pub finish: Stmt,
}

/// What `stmt` adds to `var`.
fn addend(stmt: &Stmt, var: VarId) -> Option<&Expr> {
    let (_, value) = stmt
        .as_store()
        .filter(|&(stored, value)| stored == var && value.mentions(var) == 1)?;
    match &value.kind {
        ExprKind::Binary(BinaryOp::Add, left, right) if left.as_var() == Some(var) => Some(right),
        _ => None,
    }
}

/// Where overflow may be an error, only a count is taken out, since its partial sums only grow.
pub fn extract(
    body: &mut Block,
    written: &BTreeSet<VarId>,
    vars: &mut Vars,
    wraps: bool,
) -> Option<Total> {
    let is_only_added_to = |&var: &VarId| {
        let mut additions = 0;
        body.each_stmt(&mut |stmt| {
            additions += usize::from(
                addend(stmt, var).is_some_and(|amount| wraps || amount.as_int() == Some(1)),
            )
        });
        matches!(vars[var].ty, Type::I32 | Type::I64) && body.mentions(var) == 2 * additions
    };
    let var = written.iter().copied().find(is_only_added_to)?;
    let span = body.first()?.span;
    let [in_row, overall] = ["in_row", "in_rows"]
        .map(|suffix| vars.add(format!("{}_{suffix}", vars[var].name), Type::I64));
    let add = |sum: Expr, amount: Expr| {
        Stmt::new(
            StmtKind::Assign(
                sum.clone(),
                Expr::binary(BinaryOp::Add, sum.clone(), amount, sum.span),
            ),
            sum.span,
        )
    };
    rewrite_body(body, &mut |block| {
        for stmt in block {
            if let Some(amount) = addend(stmt, var) {
                let mut amount = amount.clone().cast(Scalar::I64);
                crate::lower::fold::literals(&mut amount);
                *stmt = add(vars.read(in_row, stmt.span), amount);
            }
        }
    });
    let sum = vars.read(var, span);
    let amount = vars.read(overall, span).cast(sum.element());
    Some(Total {
        vars: [in_row, overall],
        finish: add(sum, amount),
    })
}
