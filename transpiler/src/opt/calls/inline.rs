//! Inlines stencils and other short runs of matrix operations, so that later passes see them
//! beside what feeds and follows them.
//!
//! ```text
//! func edges(m) { return abs(convolute(m, k)); }
//! e = edges(r) * 2;                                  e = abs(convolute(r, k)) * 2;
//! ```

use std::collections::HashMap;

use crate::analysis::effects::{all_writes, outer_writes};
use crate::analysis::flow::returns;
use crate::ir::edit::{rename, rewrite_body, substitute};
use crate::ir::{Block, Expr, ExprKind, Function, Program, Stmt, StmtKind, Tree, Type, Vars};
use crate::lower;
use crate::opt::Context;

/// In expressions: the largest function to inline, and the most that a caller may grow by.
const LARGEST_CALLEE: usize = 800;
const MOST_GROWTH: usize = 6000;

pub fn run(program: &mut Program, context: &mut Context) {
    let (calls, effects) = (context.calls(program), context.effects(program));
    let mut weights: Vec<Option<usize>> = vec![None; program.functions.len()];
    for id in calls.groups.concat() {
        let mut caller = std::mem::take(&mut program.functions[id.0]);
        let mut room = MOST_GROWTH;
        let mut expand = |call: &mut Expr| {
            let ExprKind::Call(callee, args) = &mut call.kind else {
                return None;
            };
            let weight =
                weights[callee.0].filter(|&weight| weight <= room && args.iter().all(is_simple))?;
            room -= weight;
            let callee = &program.functions[callee.0];
            context.note(call.span, format!("inlined `{}`", callee.name));
            Some(expansion(callee, std::mem::take(args), &mut caller.vars))
        };
        caller.body.rewrite_exprs(&mut |expr| {
            if expr.ty != Type::Unit
                && let Some((block, Some(value))) = expand(expr)
            {
                *expr = nest_last_binding(block, value);
            }
        });
        rewrite_body(&mut caller.body, &mut |block| {
            for mut stmt in std::mem::take(block) {
                match &mut stmt.kind {
                    StmtKind::Eval(call) if call.ty == Type::Unit => {
                        block.extend(expand(call).map_or(vec![stmt], |(body, _)| body))
                    }
                    _ => block.push(stmt),
                }
            }
        });
        if room < MOST_GROWTH {
            lower::simplify(&mut caller, &effects);
        }
        weights[id.0] = Some(caller.body.weight()).filter(|&weight| {
            weight <= LARGEST_CALLEE && !calls.recursive[id.0] && is_worth_it(&caller)
        });
        program.functions[id.0] = caller;
    }
    lower::prune::run(program);
}

/// `{ let m = x; f(m) }` as `f(x)`, which can be fused wherever it stands.
fn nest_last_binding(mut block: Block, mut value: Expr) -> Expr {
    if let Some((var, _)) = block.last().and_then(Stmt::as_binding)
        && block.len() == 1
        && value.mentions(var) == 1
        && outer_writes(&value).is_empty()
        && let Some(read) =
            lower::sequence::first_evaluated(&mut value, &|expr| expr.as_var() == Some(var))
        && let Some(argument) = lower::tidy::take_binding(&mut block, var)
    {
        *read = argument;
    }
    value.after(block)
}

/// It writes nothing, except by lending a whole variable.
pub fn is_simple(arg: &Expr) -> bool {
    match &arg.kind {
        ExprKind::Mut(place) => place.as_var().is_some(),
        _ => all_writes(arg).is_empty(),
    }
}

fn is_worth_it(function: &Function) -> bool {
    let Some((last, rest)) = function.body.split_last() else {
        return false;
    };
    let passes_grids = function
        .params
        .iter()
        .map(|param| &function.vars[param.var].ty)
        .chain(function.result.parts())
        .any(Type::is_grid);
    let is_straight = |stmt: &Stmt| {
        !matches!(
            stmt.kind,
            StmtKind::Loop { .. } | StmtKind::Count(_) | StmtKind::If(..)
        )
    };
    let works_on_rows = |expr: &Expr| match expr.kind {
        ExprKind::Routine(routine, _) => routine.facts().deferrable,
        _ => expr.as_iteration().is_some(),
    };
    let gives_result = function.result == Type::Unit || matches!(last.kind, StmtKind::Return(_));
    passes_grids
        && gives_result
        && !function.is_part
        && !returns(rest)
        && is_straight(last)
        && rest.iter().all(is_straight)
        && function.body.any_expr(works_on_rows)
}

/// The callee's statements and result, in the caller's variables.
pub fn expansion(callee: &Function, args: Vec<Expr>, vars: &mut Vars) -> (Block, Option<Expr>) {
    let mut renames = HashMap::new();
    callee.body.each_binding(&mut |var| {
        _ = renames.insert(
            var,
            vars.add(callee.vars[var].name.clone(), callee.vars[var].ty.clone()),
        )
    });
    let lent: Vec<_> = args
        .iter()
        .filter(|arg| matches!(arg.kind, ExprKind::Mut(_)))
        .filter_map(Expr::root)
        .collect();
    let mut block = Vec::new();
    let mut body = callee.body.clone();
    for (param, arg) in callee.params.iter().zip(args) {
        if arg.as_const().is_some() && !body.writes(param.var) {
            substitute(&mut body[..], param.var, &arg);
            continue;
        }
        let same = match arg.kind {
            ExprKind::Mut(_) => arg.root(),
            _ => arg
                .as_var()
                .filter(|var| !lent.contains(var) && !callee.body.writes(param.var)),
        };
        let var = same.unwrap_or_else(|| {
            let own = vars.add(callee.vars[param.var].name.clone(), arg.ty.clone());
            block.push(Stmt::bind(own, arg));
            own
        });
        renames.insert(param.var, var);
    }
    lower::fold::literals(&mut body[..]);
    rename(&mut body, &renames);
    let result = body
        .pop_if(|last| matches!(last.kind, StmtKind::Return(_)))
        .and_then(|mut last| last.operands_mut().pop().map(Expr::take));
    block.append(&mut body);
    (block, result)
}
