//! Frees a large matrix after its last use, so that the next one reuses its memory. A deferred
//! variable is also dropped before anything that it reads is written.
//!
//! ```text
//! b = a * a; c = b * b;      b = a * a; drop(a); c = b * b;
//! ```

use std::collections::{BTreeSet, HashMap};

use crate::analysis::effects::{disturbed, free_vars};
use crate::analysis::flow::diverges;
use crate::ir::edit::rewrite_body;
use crate::ir::{Block, Expr, ExprKind, FnId, Program, Stmt, StmtKind, Tree, VarId, Vars};
use crate::opt::Context;

pub fn run(program: &mut Program, context: &mut Context) {
    let ranges = context.ranges(program);
    for (index, function) in program.functions.iter_mut().enumerate() {
        let mut taken = BTreeSet::new();
        function.body.each_expr(&mut |expr| {
            if let ExprKind::Take(var) = expr.kind {
                taken.insert(var);
            }
        });
        let is_worth_freeing = |var| {
            !taken.contains(&var)
                && ranges
                    .var(FnId(index), var)
                    .is_some_and(|range| range.large)
        };
        // The value that ends a block inside an expression is not among its statements.
        let mut in_values = BTreeSet::new();
        function.body.each_expr(&mut |expr| {
            if let ExprKind::Block(_, value) = &expr.kind {
                in_values.extend(free_vars(&**value));
            }
        });
        // What such a value reads may be a view of another matrix, which must then live as long.
        let mut views = Vec::new();
        function.body.each_stmt(&mut |stmt| {
            if let Some((var, value)) = stmt.as_binding()
                && (function.vars[var].deferred || stmt.as_borrow().is_some())
            {
                views.push((var, free_vars(value)));
            }
        });
        for (view, viewed) in views.into_iter().rev() {
            if in_values.contains(&view) {
                in_values.extend(viewed);
            }
        }
        rewrite_body(&mut function.body, &mut |block| {
            free(block, &function.vars, &|var| {
                is_worth_freeing(var) && !in_values.contains(&var)
            })
        });
    }
}

fn allocates(stmt: &Stmt) -> bool {
    let makes_grid = |expr: &Expr| {
        expr.ty.parts().iter().any(|ty| ty.is_grid())
            && expr.root().is_none()
            && !matches!(expr.kind, ExprKind::Take(_) | ExprKind::Matrix { .. })
    };
    let (mut made, mut deferred) = (0, 0);
    stmt.each_expr(&mut |expr| {
        made += usize::from(makes_grid(expr));
        deferred += 2 * usize::from(matches!(expr.kind, ExprKind::Defer(_)));
    });
    made > deferred || stmt.any_expr(|expr| matches!(expr.kind, ExprKind::Call(..)))
}

fn free(block: &mut Block, vars: &Vars, is_worth_freeing: &dyn Fn(VarId) -> bool) {
    let mut last_use: HashMap<VarId, usize> = HashMap::new();
    let mut freed_after: HashMap<usize, Vec<VarId>> = HashMap::new();
    let last_allocation = block.iter().rposition(allocates);
    let last_write = block.iter().rposition(|stmt| !disturbed(stmt).is_empty());
    for (at, stmt) in block.iter().enumerate().rev() {
        let mut needed_until = at;
        if let StmtKind::Let(bound, _) = &stmt.kind {
            for (&var, &last) in bound
                .iter()
                .filter_map(|var| Some((var, last_use.get(var)?)))
            {
                let deferred = vars[var].deferred;
                needed_until = if deferred || stmt.as_borrow().is_some() {
                    needed_until.max(last)
                } else {
                    needed_until
                };
                let matters_until = if deferred {
                    last_allocation.max(last_write)
                } else {
                    last_allocation.filter(|_| is_worth_freeing(var))
                };
                if matters_until > Some(last) {
                    freed_after.entry(last).or_default().push(var);
                }
            }
        }
        stmt.each_mention(&mut |var| {
            _ = last_use
                .entry(var)
                .and_modify(|last| *last = needed_until.max(*last))
                .or_insert(needed_until)
        });
    }
    for (at, stmt) in std::mem::take(block).into_iter().enumerate() {
        let (span, ends) = (stmt.span, diverges(std::slice::from_ref(&stmt)));
        block.push(stmt);
        block.extend(
            freed_after
                .remove(&at)
                .filter(|_| !ends)
                .into_iter()
                .flatten()
                .map(|var| Stmt::new(StmtKind::Drop(var), span)),
        );
    }
}
