//! Vectorises a map whose body is one scalar loop, such as the Mandelbrot set's, by running the
//! loops of neighbouring elements together until the last of them ends.
//!
//! ```text
//! map(|c| { x = 0; while (x < 4) { x = x * x + c; } x })      map_while(start, round, finish)
//! ```

use crate::analysis::effects::{Effects, free_vars};
use crate::analysis::flow::returns;
use crate::ir::edit::rewrite_body;
use crate::ir::{
    BinaryOp, Block, Count, Expr, ExprKind, Function, Map, Program, Stmt, StmtKind, Tree, Type,
    Vars,
};
use crate::lower::{self, tidy};
use crate::opt::Context;
use crate::opt::calls::inline::expansion;

/// In expressions. Beyond this the variables no longer fit in registers.
const LARGEST_LOOP: usize = 300;

/// Brings such a loop into the map's own body, as a `Loop` without a `Return`.
pub fn gather(program: &mut Program, context: &mut Context) {
    let (calls, effects) = (context.calls(program), context.effects(program));
    let is_one_loop = |function: &Function| {
        function
            .vars
            .ids()
            .all(|var| !function.vars[var].ty.is_heap())
            && the_loop(&function.body, &effects).is_some()
    };
    let loops: Vec<_> = program
        .functions
        .iter()
        .zip(calls.recursive.iter().copied())
        .map(|(function, recursive)| {
            !recursive
                && is_one_loop(function)
                && function
                    .params
                    .iter()
                    .all(|param| param.passing == crate::ir::Passing::Value)
        })
        .collect();
    for index in 0..program.functions.len() {
        let mut function = std::mem::take(&mut program.functions[index]);
        let mut changed = false;
        function.body.rewrite_exprs(&mut |expr| {
            let ExprKind::Map(map) = &mut expr.kind else {
                return;
            };
            let is_looping_call = |expr: &Expr| {
                matches!(expr.kind, ExprKind::Call(callee, _) if loops[callee.0])
                    && matches!(expr.ty, Type::Scalar(_))
            };
            let mut calls = 0;
            map.body
                .each_expr(&mut |expr| calls += usize::from(is_looping_call(expr)));
            if let ExprKind::Block(block, value) = &mut map.body.kind
                && the_loop(block, &effects).is_some()
            {
                map.body = single_exit(std::mem::take(block), value.take(), &mut function.vars);
            } else if calls == 1 {
                map.body.rewrite_exprs(&mut |call| {
                    if let (true, ExprKind::Call(callee, args)) =
                        (is_looping_call(call), &mut call.kind)
                    {
                        let (block, value) = expansion(
                            &program.functions[callee.0],
                            std::mem::take(args),
                            &mut function.vars,
                        );
                        *call = single_exit(
                            block,
                            value.unwrap_or_else(|| Expr::zero(call.element(), call.span)),
                            &mut function.vars,
                        );
                    }
                });
            } else {
                return;
            }
            lower::sequence::flatten_value(&mut map.body);
            changed = true;
        });
        if changed {
            lower::sequence::run(&mut function);
        }
        program.functions[index] = function;
    }
}

/// Marks the maps whose bodies are now in that form.
pub fn mark(program: &mut Program, context: &mut Context) {
    let effects = context.effects(program);
    for function in &mut program.functions {
        function.body.rewrite_exprs(&mut |expr| {
            if matches!(&expr.kind, ExprKind::Map(map) if is_ready(map, &function.vars, &effects)) {
                context.note(
                    expr.span,
                    "vectorised the loop at each element, by running neighbours in lockstep",
                );
                let (ty, span) = (expr.ty.clone(), expr.span);
                *expr = Expr::new(ExprKind::Lockstep(Box::new(expr.take())), ty, span);
            }
        });
    }
}

fn is_loop(stmt: &Stmt) -> bool {
    matches!(stmt.kind, StmtKind::Loop { .. } | StmtKind::Count(_))
}

/// Where the block's one loop is, if it is plain arithmetic and nothing returns before it.
fn the_loop(block: &[Stmt], effects: &Effects) -> Option<usize> {
    let at = block.iter().position(is_loop)?;
    let mut loops = 0;
    block.each_stmt(&mut |stmt| loops += usize::from(is_loop(stmt)));
    let is_scalar_work = |expr: &Expr| match &expr.kind {
        ExprKind::Math(function, _) => !function.is_slow() || *function == crate::ir::Math::Sqrt,
        ExprKind::Call(..) | ExprKind::Routine(..) | ExprKind::Neighbour(..) => false,
        _ => !expr.ty.is_heap(),
    };
    let effect = effects.of(block);
    let counts_plainly = !matches!(&block[at].kind, StmtKind::Count(count) if count.step != 1);
    let is_plain =
        block[at].weight() <= LARGEST_LOOP && !block[at].any_expr(|expr| !is_scalar_work(expr));
    (loops == 1
        && is_plain
        && counts_plainly
        && !effect.io
        && !effect.fails
        && !returns(&block[..at])
        && tidy::returns_in_tail(&block[at + 1..]))
    .then_some(at)
}

/// The value of statements that hold one loop, with no `Return` left in them.
fn single_exit(mut block: Block, otherwise: Expr, vars: &mut Vars) -> Expr {
    let (ty, span) = (otherwise.element(), otherwise.span);
    let Some(at) = block.iter().position(is_loop) else {
        return otherwise.after(block);
    };
    let mut value = tidy::into_value(block.split_off(at + 1), otherwise);
    let Some(mut repeated) = block.pop() else {
        return value;
    };
    if let StmtKind::Count(count) = &mut repeated.kind {
        repeated.kind = as_loop(count, &mut block, vars);
    }
    if returns(std::slice::from_ref(&repeated)) {
        let [returned, result] = [("returned", Type::BOOL), ("result", Type::Scalar(ty))]
            .map(|(name, ty)| vars.add(name, ty));
        block.extend([
            Stmt::bind(returned, Expr::bool(false, span)),
            Stmt::bind(result, Expr::zero(ty, span)),
        ]);
        let [returned, result] = [returned, result].map(|var| vars.read(var, span));
        rewrite_body(repeated.blocks_mut()[0], &mut |inner| {
            if let Some(Stmt {
                kind: StmtKind::Return(Some(given)),
                span,
            }) = inner.pop_if(|last| matches!(last.kind, StmtKind::Return(_)))
            {
                inner.extend([
                    Stmt::assign(result.clone(), given),
                    Stmt::assign(returned.clone(), Expr::bool(true, span)),
                    Stmt::new(StmtKind::Break, span),
                ]);
            }
        });
        value = Expr::select(returned, result, value, span);
    }
    block.push(repeated);
    value.after(block)
}

fn as_loop(count: &mut Count, before: &mut Block, vars: &mut Vars) -> StmtKind {
    let span = count.start.span;
    let counter = vars.read(count.var, span);
    before.push(Stmt::bind(count.var, count.start.take()));
    if count.end.as_const().is_none() && count.end.as_var().is_none_or(|end| count.body.writes(end))
    {
        crate::ir::edit::hoist(&mut count.end, vars, before);
    }
    let next = Expr::binary(
        BinaryOp::Add,
        counter.clone(),
        Expr::whole(1, counter.element(), span),
        span,
    );
    StmtKind::Loop {
        condition: count.admits(counter.clone()),
        body: std::mem::take(&mut count.body),
        step: vec![Stmt::assign(counter, next)],
    }
}

fn is_ready(map: &Map, vars: &Vars, effects: &Effects) -> bool {
    let ExprKind::Block(block, value) = &map.body.kind else {
        return false;
    };
    let Some(at) = the_loop(block, effects) else {
        return false;
    };
    let carried: Vec<_> = free_vars(&block[at..])
        .into_iter()
        .chain(free_vars(&**value))
        .collect();
    let is_window = |var| {
        map.inputs
            .iter()
            .any(|input| input.var == var && input.border.is_some())
    };
    let is_carriable = |&var: &_| {
        !vars[var].ty.is_heap()
            && !is_window(var)
            && !block[..at]
                .iter()
                .any(|stmt| stmt.kind == StmtKind::Declare(var))
    };
    matches!(block[at].kind, StmtKind::Loop { .. })
        && !returns(block)
        && effects.is_pure(&map.body)
        && !effects.of(&**value).fails
        && carried.iter().all(is_carriable)
}
