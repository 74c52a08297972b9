//! Inlines the small functions through which nested loops read their matrices, so that the passes
//! on loops see every index.
//!
//! ```text
//! func at(m, y, x) { return m[y % rows(m), x]; }
//! for i in .. { for j in .. { s = at(m, i + 1, j); } }      s = m[(i + 1) % rows(m), j];
//! ```

use super::nest::is_nest;
use crate::analysis::effects::Effects;
use crate::ir::edit::rewrite_body;
use crate::ir::{Expr, ExprKind, Function, Passing, Program, Stmt, StmtKind, Tree, Type};
use crate::lower::{self, tidy};
use crate::opt::Context;
use crate::opt::calls::inline::{expansion, is_simple};

/// In expressions: the largest function that reads elements, the largest that only works out an
/// index, and the most that a caller may grow by.
const LARGEST_READER: usize = 300;
const LARGEST_INDEXER: usize = 30;
const MOST_GROWTH: usize = 3000;

pub fn run(program: &mut Program, context: &mut Context) {
    if context.is_checked() {
        return;
    }
    let (calls, effects) = (context.calls(program), context.effects(program));
    let helpers: Vec<_> = (program
        .functions
        .iter()
        .zip(calls.recursive.iter().copied()))
    .map(|(function, recursive)| {
        (!recursive && is_helper(function, &effects)).then(|| function.clone())
    })
    .collect();
    for function in &mut program.functions {
        let Function { body, vars, .. } = function;
        let mut room = MOST_GROWTH;
        let mut expand = |call: &mut Expr| {
            let ExprKind::Call(callee, args) = &mut call.kind else {
                return false;
            };
            let Some(helper) = (helpers[callee.0].as_ref())
                .filter(|helper| helper.body.weight() <= room && args.iter().all(is_simple))
            else {
                return false;
            };
            room -= helper.body.weight();
            context.note(call.span, format!("inlined `{}`", helper.name));
            let (block, value) = expansion(helper, std::mem::take(args), vars);
            let value = value.unwrap_or_else(|| Expr::zero(call.element(), call.span));
            *call = tidy::into_value(block, value);
            true
        };
        rewrite_body(body, &mut |block| {
            for nest in block.iter_mut().filter(|stmt| is_nest(stmt)) {
                let mut changed = nest.any_stmt(stores_element);
                // A helper may call another.
                while std::mem::take(&mut changed) {
                    nest.rewrite_exprs(&mut |call| changed |= expand(call));
                }
            }
        });
        if room < MOST_GROWTH {
            lower::simplify(function, &effects);
        }
    }
    lower::prune::run(program);
}

fn stores_element(stmt: &Stmt) -> bool {
    matches!(&stmt.kind, StmtKind::Assign(place, _) if matches!(place.kind, ExprKind::Index(..)))
}

fn is_helper(function: &Function, effects: &Effects) -> bool {
    let mut types = (function.params.iter()).map(|param| &function.vars[param.var].ty);
    let largest = if types.clone().any(Type::is_grid) {
        LARGEST_READER
    } else if types.all(Type::is_integer)
        && function.result.is_integer()
        && !(function.body).any_stmt(|stmt| matches!(stmt.kind, StmtKind::Count(_)))
    {
        LARGEST_INDEXER
    } else {
        return false;
    };
    let effect = effects.of(&function.body[..]);
    matches!(function.result, Type::Scalar(_))
        && !function.result.is_heap()
        && function.body.weight() <= largest
        && !effect.io
        && !effect.hangs
        && function
            .params
            .iter()
            .all(|param| param.passing == Passing::Value)
        && !function
            .body
            .any_expr(|expr| expr.ty.is_grid() && expr.root().is_none())
        && tidy::returns_in_tail(&function.body)
}
