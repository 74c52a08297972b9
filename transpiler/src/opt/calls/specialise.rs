//! Gives each call of a function on matrices a private copy of it, so that storage and constant
//! kernels can be chosen for that call while public signatures stay as the source has them.
//! Copies that end up alike are merged again.
//!
//! ```text
//! pub fn blur(m: &[f64], k)      and, for blur(r, [1, 2, 1]):      fn blur_2(m: &[u8])
//! ```

use std::collections::HashMap;

use crate::analysis::constants::Constants;
use crate::analysis::effects::tests_identity;
use crate::ir::edit::redirect_calls;
use crate::ir::{Expr, ExprKind, FnId, Function, Passing, Program, Stmt, Tree, Type};
use crate::library::Routine;
use crate::lower::prune;
use crate::opt::Context;
use crate::opt::loops::nest::is_nest;

/// In expressions, over the whole program.
const MOST_GROWTH: usize = 20_000;
const MOST_COPIES: usize = 6;

pub fn run(program: &mut Program, context: &mut Context) {
    prune::run(program);
    let calls = context.calls(program);
    let keeps_variables = tests_identity(program);
    let originals = program.functions.clone();
    let mut copies = vec![0; originals.len()];
    let mut shared = HashMap::new();
    let mut room = MOST_GROWTH;
    let mut next = 0;
    let mut pending: Vec<_> = (0..originals.len())
        .filter(|&index| originals[index].public || program.main == Some(FnId(index)))
        .collect();
    while let Some(&index) = pending.get(next) {
        next += 1;
        let mut caller = std::mem::take(&mut program.functions[index]);
        let known = if keeps_variables {
            Constants::default()
        } else {
            Constants::of(&caller)
        };
        caller.body.rewrite_exprs(&mut |expr| {
            let ExprKind::Call(callee, args) = &mut expr.kind else {
                return;
            };
            let (original, made) = (&originals[callee.0], &mut copies[callee.0]);
            let weight = original.body.weight();
            let is_worth_it = !calls.recursive[callee.0] && signature(original).any(Type::is_grid);
            if !is_worth_it || *made >= MOST_COPIES || weight > room {
                // The remaining calls share one private copy, whose signature may still change.
                if is_worth_it && original.public {
                    *callee = *shared.entry(*callee).or_insert_with(|| {
                        program.functions.push(Function {
                            public: false,
                            ..original.clone()
                        });
                        FnId(program.functions.len() - 1)
                    });
                }
                if !pending.contains(&callee.0) {
                    pending.push(callee.0);
                }
                return;
            }
            (room, *made) = (room - weight, *made + 1);
            *callee = FnId(program.functions.len());
            pending.push(callee.0);
            program
                .functions
                .push(with_constant_kernels(original, args, &known));
        });
        program.functions[index] = caller;
    }
    prune::run(program);
}

fn signature(function: &Function) -> impl Iterator<Item = &Type> {
    function
        .params
        .iter()
        .map(|param| &function.vars[param.var].ty)
        .chain([&function.result])
        .flat_map(Type::parts)
}

/// A private copy in which arguments that may be constant kernels are variables instead.
fn with_constant_kernels(original: &Function, args: &mut Vec<Expr>, known: &Constants) -> Function {
    let mut copy = Function {
        public: false,
        ..original.clone()
    };
    let reads_neighbours = |expr: &Expr| {
        matches!(
            expr.kind,
            ExprKind::Routine(Routine::Correlate | Routine::Convolute, _) | ExprKind::Neighbour(..)
        )
    };
    let filters = copy.body.any_expr(reads_neighbours) || copy.body.any_stmt(is_nest);
    let is_constant = |arg: &Expr| matches!(arg.ty, Type::Matrix(_)) && known.table(arg).is_some();
    if !filters || args.iter().all(|arg| !arg.ty.is_grid() || is_constant(arg)) {
        return copy;
    }
    for at in (0..args.len()).rev() {
        if let Some(table) = known
            .table(&args[at])
            .filter(|_| is_constant(&args[at]) && copy.params[at].passing == Passing::Value)
        {
            let Expr { ty, .. } = args.remove(at);
            let element = |literal| {
                Expr::new(
                    ExprKind::Const(literal),
                    Type::Scalar(ty.element().expect("a matrix")),
                    copy.span,
                )
            };
            let kind = ExprKind::Matrix {
                cols: table.cols,
                elements: table.elements.into_iter().map(element).collect(),
            };
            copy.body.insert(
                0,
                Stmt::bind(copy.params.remove(at).var, Expr::new(kind, ty, copy.span)),
            );
        }
    }
    copy
}

pub fn merge_twins(program: &mut Program, context: &mut Context) {
    let mut kept: HashMap<_, Vec<FnId>> = HashMap::new();
    let mut order = context.calls(program).groups.concat();
    let mut merged: Vec<_> = (0..order.len()).map(FnId).collect();
    for &id in order.iter().filter(|id| program.functions[id.0].public) {
        kept.entry(program.functions[id.0].span)
            .or_default()
            .push(id);
    }
    order.retain(|&id| !program.functions[id.0].public && program.main != Some(id));
    for id in order {
        program.functions[id.0].body.rewrite_exprs(&mut |expr| {
            if let ExprKind::Call(callee, _) = &mut expr.kind {
                *callee = merged[callee.0];
            }
        });
        let function = &program.functions[id.0];
        let twins = kept.entry(function.span).or_default();
        let serves = |twin: &Function| {
            let passes_alike = twin
                .params
                .iter()
                .map(|param| param.passing)
                .eq(function.params.iter().map(|param| param.passing));
            // A public function is right for any argument, and as good if nothing in the copy shrank.
            let as_good = twin.body == function.body
                || (twin.public
                    && twin.vars == function.vars
                    && twin.body.weight() == function.body.weight());
            twin.name == function.name
                && passes_alike
                && signature(twin).eq(signature(function))
                && as_good
        };
        match twins.iter().find(|twin| serves(&program.functions[twin.0])) {
            Some(&twin) => merged[id.0] = twin,
            None => twins.push(id),
        }
    }
    redirect_calls(program, |callee| merged[callee.0]);
    prune::run(program);
}
