//! The rule that the optimiser moves no copy and no allocation into a loop.
//!
//! What is made at one place in the source must lie in no more loops afterwards, counting those
//! round calls. What the optimiser adds must lie no deeper than the deepest that the program had.

use std::collections::HashMap;

use crate::analysis::calls::Calls;
use crate::analysis::nesting::{self, Item};
use crate::ir::{Expr, ExprKind, Program, StmtKind, Tree, Type};
use crate::library::Routine;
use crate::span::Span;

/// For each place where a matrix or image is made or copied, the most loops round it.
pub struct Allocations(HashMap<Span, usize>);

impl Allocations {
    pub fn of(program: &Program) -> Self {
        let mut found = HashMap::new();
        let depths = nesting::of_functions(program, &Calls::of(program));
        for (function, depth) in program.functions.iter().zip(depths) {
            let mut unstored = Vec::new();
            nesting::walk(&function.body, depth, &mut |item, depth| {
                let made = match item {
                    Item::Stmt(stmt) => match &stmt.kind {
                        StmtKind::Return(value) => value.as_ref(),
                        _ => stmt.as_store().map(|(_, value)| value),
                    }
                    .filter(|value| value.ty.is_grid() && value.root().is_some()),
                    Item::Expr(expr) => {
                        let is_stored = unstored.pop_if(|next| std::ptr::eq(*next, expr)).is_none();
                        if let ExprKind::Routine(Routine::SumOf, _) | ExprKind::Defer(_) = expr.kind
                        {
                            unstored.push(expr.operands()[0]);
                        }
                        Some(expr).filter(|expr| is_stored && allocates(expr))
                    }
                };
                if let Some(made) = made {
                    let deepest = found.entry(made.span).or_insert(depth);
                    *deepest = depth.max(*deepest);
                }
            });
        }
        Self(found)
    }

    /// The first place at which `after` breaks the rule.
    pub fn moved_inwards(&self, after: &Self) -> Option<Span> {
        let deepest = self.0.values().copied().max().unwrap_or(0);
        let moved = after
            .0
            .iter()
            .filter(|&(span, &depth)| depth > self.0.get(span).copied().unwrap_or(deepest));
        moved.map(|(&span, _)| span).min_by_key(|span| span.start)
    }
}

fn allocates(expr: &Expr) -> bool {
    use Routine::{Borrow, Item, SmallView, Transposed};
    expr.ty.is_grid()
        && match expr.kind {
            ExprKind::Routine(routine, _) => {
                !matches!(routine, Borrow | Item | SmallView | Transposed)
            }
            ExprKind::Map(_) | ExprKind::PerChannel(..) | ExprKind::Matrix { .. } => true,
            ExprKind::Slice(..) => matches!(expr.ty, Type::Image(_)),
            _ => expr.is_alpha(),
        }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Function, Scalar, Stmt};

    /// A program that copies a matrix inside this many loops.
    fn copying(loops: usize) -> Allocations {
        let (span, mut function) = (Span::default(), Function::default());
        let [copy, original] =
            ["a", "b"].map(|name| function.vars.add(name, Type::Matrix(Scalar::F64)));
        function.body = vec![Stmt::bind(copy, function.vars.read(original, span))];
        for _ in 0..loops {
            let (condition, body) = (Expr::bool(true, span), function.body);
            function.body = vec![Stmt::new(
                StmtKind::Loop {
                    condition,
                    body,
                    step: Vec::new(),
                },
                span,
            )];
        }
        Allocations::of(&Program {
            functions: vec![function],
            ..Program::default()
        })
    }

    #[test]
    fn a_copy_may_leave_a_loop_but_not_enter_one() {
        assert!(copying(1).moved_inwards(&copying(2)).is_some());
        assert!(copying(1).moved_inwards(&copying(1)).is_none());
        assert!(copying(1).moved_inwards(&copying(0)).is_none());
    }
}
