//! Lets a photo decode in the background where its rows only flow on to a save, so that decoding
//! overlaps computing and encoding. The save waits for the decoder's verdict before it commits.
//!
//! ```text
//! r, g, b = load(a); save(lazy(r), g, b)      r, g, b = lazy::load(a); save(lazy(r), g, b)
//! ```

use std::collections::BTreeSet;

use crate::analysis::effects::{Effects, all_writes, mention_counts};
use crate::analysis::streaming::each_streamed_in;
use crate::ir::edit::{hoist, rewrite_body};
use crate::ir::{Expr, ExprKind, Program, Scalar, Stmt, StmtKind, Tree, VarId};
use crate::library::Routine;
use crate::lower::sequence::first_evaluated;
use crate::opt::Context;

/// Gives a variable to an image that a statement loads before it does anything else, so that
/// what reads it can be deferred.
pub fn name_loads(program: &mut Program, _: &mut Context) {
    for function in &mut program.functions {
        rewrite_body(&mut function.body, &mut |block| {
            for mut stmt in std::mem::take(block) {
                let is_load =
                    |expr: &Expr| matches!(expr.kind, ExprKind::Routine(Routine::LoadImage, _));
                if let StmtKind::Let(_, value) | StmtKind::Eval(value) = &mut stmt.kind
                    && let Some(load) =
                        first_evaluated(value, &is_load).filter(|load| all_writes(*load).is_empty())
                {
                    hoist(load, &mut function.vars, block);
                }
                block.push(stmt);
            }
        });
    }
}

pub fn run(program: &mut Program, context: &mut Context) {
    let effects = context.effects(program);
    for function in &mut program.functions {
        let mentions = mention_counts(&function.body[..], function.vars.count());
        rewrite_body(&mut function.body, &mut |block| {
            for at in 0..block.len() {
                let (head, rest) = block.split_at_mut(at + 1);
                let StmtKind::Let(planes, load) = &mut head[at].kind else {
                    continue;
                };
                let is_load = matches!(
                    load.kind,
                    ExprKind::Routine(Routine::Load | Routine::LoadImage, _)
                );
                if !is_load
                    || load.ty.parts()[0].element() != Some(Scalar::U8)
                    || !flows_to_save(planes, rest, &effects)
                {
                    continue;
                }
                let mut streamed = 0;
                rest.iter().for_each(|stmt| {
                    each_streamed_in(stmt, &mut |var, _| {
                        streamed += usize::from(planes.contains(&var))
                    })
                });
                if streamed == planes.iter().map(|var| mentions[var.0]).sum() {
                    context.note(
                        load.span,
                        "decoded in the background, while earlier rows are saved",
                    );
                    planes
                        .iter()
                        .for_each(|&var| function.vars[var].deferred = true);
                    *load = Expr::new(
                        ExprKind::Defer(Box::new(load.clone())),
                        load.ty.clone(),
                        load.span,
                    );
                }
            }
        });
    }
}

/// Whether nothing shows, and no row is read, before a save that reads the planes.
fn flows_to_save(planes: &[VarId], following: &[Stmt], effects: &Effects) -> bool {
    let mut downstream: BTreeSet<_> = planes.iter().copied().collect();
    for stmt in following {
        let mut reads = Reads::default();
        stmt.operands()
            .into_iter()
            .for_each(|operand| reads.note(operand, &downstream, false));
        match &stmt.kind {
            StmtKind::Eval(Expr {
                kind:
                    ExprKind::Routine(
                        Routine::Save
                        | Routine::SaveGrey
                        | Routine::SaveImage
                        | Routine::SaveImageAs,
                        args,
                    ),
                ..
            }) => {
                let mut reads = Reads::default();
                args.iter()
                    .for_each(|arg| reads.note(arg, &downstream, true));
                return reads.deferred && !reads.now && args.iter().all(|arg| effects.is_pure(arg));
            }
            StmtKind::Let(..) | StmtKind::Eval(_)
                if !reads.now
                    && effects.is_pure(stmt)
                    && !stmt.any_expr(|expr| matches!(expr.kind, ExprKind::Call(..))) =>
            {
                downstream.extend(
                    stmt.as_binding()
                        .map(|(var, _)| var)
                        .filter(|_| reads.deferred),
                );
            }
            _ => return false,
        }
    }
    false
}

#[derive(Default)]
struct Reads {
    now: bool,
    deferred: bool,
}

impl Reads {
    /// `passed_on` tells whether the rows of `expr` go to something that is itself deferred.
    fn note(&mut self, expr: &Expr, downstream: &BTreeSet<VarId>, passed_on: bool) {
        match &expr.kind {
            ExprKind::Size(_, of) if of.as_var().is_some() => {}
            ExprKind::Var(var) if downstream.contains(var) => {
                *(if passed_on {
                    &mut self.deferred
                } else {
                    &mut self.now
                }) = true
            }
            ExprKind::Channel(image, _) => self.note(image, downstream, passed_on),
            ExprKind::Defer(inner) => inner
                .operands()
                .into_iter()
                .for_each(|operand| self.note(operand, downstream, true)),
            _ => expr
                .operands()
                .into_iter()
                .for_each(|operand| self.note(operand, downstream, false)),
        }
    }
}
