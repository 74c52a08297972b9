//! The rule that the optimiser moves no copy and no allocation into a loop.
//!
//! What is made at one place in the source must lie in no more loops afterwards, counting those
//! round calls. A copy that the optimiser adds must lie no deeper than the deepest allocation
//! that the program had. A map that it adds stands for loops, which pay for its result.

use std::collections::HashMap;

use crate::analysis::calls::Calls;
use crate::analysis::nesting::{self, Item};
use crate::ir::{Expr, ExprKind, Program, Stmt, StmtKind, Type};
use crate::library::Routine;
use crate::span::Span;

#[derive(Default)]
pub struct Allocations {
    /// For each place where a matrix or image is copied, and where one is made, the most loops round it.
    copied: HashMap<Span, usize>,
    made: HashMap<Span, usize>,
}

impl Allocations {
    pub fn of(program: &Program) -> Self {
        let mut found = Self::default();
        let depths = nesting::of_functions(program, &Calls::of(program));
        for (function, depth) in program.functions.iter().zip(depths) {
            let mut unstored: Option<&Expr> = None;
            nesting::walk(&function.body, depth, &mut |item, depth| {
                let (places, value) = match item {
                    Item::Stmt(stmt) => (&mut found.copied, copied_by(stmt)),
                    Item::Expr(expr) => {
                        let is_stored = !unstored.is_some_and(|next| std::ptr::eq(next, expr));
                        unstored = unstored_operand(expr);
                        (
                            &mut found.made,
                            Some(expr).filter(|expr| is_stored && allocates(expr)),
                        )
                    }
                };
                if let Some(value) = value {
                    let deepest = places.entry(value.span).or_insert(depth);
                    *deepest = depth.max(*deepest);
                }
            });
        }
        found
    }

    /// The first place at which `after` breaks the rule.
    pub fn moved_inwards(&self, after: &Self) -> Option<Span> {
        let deepest = self
            .copied
            .values()
            .chain(self.made.values())
            .copied()
            .max()
            .unwrap_or(0);
        let before = |span| self.copied.get(span).max(self.made.get(span)).copied();
        let copies = after
            .copied
            .iter()
            .filter(|&(span, &depth)| depth > before(span).unwrap_or(deepest));
        let made = after
            .made
            .iter()
            .filter(|&(span, &depth)| depth > before(span).unwrap_or(depth));
        copies
            .chain(made)
            .map(|(&span, _)| span)
            .min_by_key(|span| span.start)
    }
}

fn copied_by(stmt: &Stmt) -> Option<&Expr> {
    let value = match &stmt.kind {
        StmtKind::Return(value) => value.as_ref()?,
        _ => stmt.as_store()?.1,
    };
    (value.ty.is_grid() && value.root().is_some()).then_some(value)
}

fn unstored_operand(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        ExprKind::Defer(inner) | ExprKind::Staged(inner) => Some(inner),
        ExprKind::Routine(Routine::SumOf, args) => args.first(),
        _ => None,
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
    use crate::ir::{Function, Scalar};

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
