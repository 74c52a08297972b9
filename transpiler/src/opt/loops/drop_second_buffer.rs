//! Takes the second buffer out of a loop that computes into it and copies it back. From the second
//! round on the two are equal, so the rest of the loop is a stencil on one matrix.
//!
//! ```text
//! for _ in 0..n { next = step(next, u); u = next; }
//!
//! if 0 < n { next = step(next, u); u = next; for _ in 1..n { u = step(u, u); } next = u; }
//! ```

use crate::analysis::effects::{Effects, free_vars};
use crate::ir::edit::{duplicate, rename_uses, rewrite_body};
use crate::ir::{Count, Expr, ExprKind, Program, Stmt, StmtKind, Tree, Vars};
use crate::lower;
use crate::opt::Context;

pub fn run(program: &mut Program, context: &mut Context) {
    let effects = context.effects(program);
    for function in &mut program.functions {
        let mut changed = false;
        rewrite_body(&mut function.body, &mut |block| {
            for stmt in block {
                if let StmtKind::Count(count) = &stmt.kind
                    && let Some(peeled) = peeled(count, &effects, &mut function.vars)
                {
                    context.note(stmt.span, "only the first round needs the second buffer");
                    stmt.kind = peeled;
                    changed = true;
                }
            }
        });
        if changed {
            lower::fold::literals(&mut function.body[..]);
            lower::simplify(function, &effects);
        }
    }
}

fn peeled(count: &Count, effects: &Effects, vars: &mut Vars) -> Option<StmtKind> {
    let [compute, copy_back] = &count.body[..] else {
        return None;
    };
    let ((next, map), (current, copied)) = (compute.as_store()?, copy_back.as_store()?);
    let is_assigned = |stmt: &Stmt| stmt.as_binding().is_none();
    let is_fixed = |value: &Expr| {
        effects.is_total(value) && free_vars(value).iter().all(|&var| !count.body.writes(var))
    };
    let is_two_buffers = is_assigned(compute)
        && is_assigned(copy_back)
        && copied.as_var() == Some(next)
        && matches!(map.kind, ExprKind::Map(_));
    if !is_two_buffers
        || !effects.is_pure(map)
        || !is_fixed(&count.end)
        || count.step != 1
        || count.body.mentions(count.var) > 0
    {
        return None;
    }
    let span = count.start.span;
    let start = Expr::whole(
        count
            .start
            .as_int()
            .filter(|start| (0..1 << 30).contains(start))?
            + 1,
        count.start.element(),
        span,
    );
    let mut step = duplicate(std::slice::from_ref(compute), vars);
    rename_uses(&mut step[..], &[(next, current)].into());
    let rest = Count {
        start,
        body: step,
        ..count.clone()
    };
    let mut rounds = count.body.clone();
    rounds.push(Stmt::new(StmtKind::Count(Box::new(rest)), compute.span));
    rounds.push(Stmt::assign(
        vars.read(next, span),
        vars.read(current, span),
    ));
    Some(StmtKind::If(count.runs(), rounds, Vec::new()))
}
