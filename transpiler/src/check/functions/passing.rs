//! Rewrites each call to pass its arguments as the callee's interface asks.

use super::link::Interface;
use crate::check::base::Ty;
use crate::check::base::frame::Local;
use crate::check::base::nodes::{discard, is_quiet, pin};
use crate::check::base::shape::{Expected, Shape};
use crate::diagnostic::Diagnostic;
use crate::ir::{
    AXES, Block, Expr, ExprKind, Function, Math, Passing, Stmt, StmtKind, Tree, Type, VarId, Vars,
};
use crate::library::Routine;
use std::collections::{HashMap, HashSet};

/// The calls in one function.
pub struct Calls<'l> {
    pub interfaces: &'l [Interface],
    pub names: &'l [String],
    pub locals: &'l HashMap<VarId, Local>,
    /// The function's variable for each top-level one. Empty at the top level itself.
    pub own: &'l HashMap<VarId, VarId>,
    pub diagnostics: &'l mut Vec<Diagnostic>,
}

fn keep(name: &str, value: Expr, vars: &mut Vars, block: &mut Block) -> Expr {
    let var = vars.add(name, value.ty.clone());
    let read = vars.read(var, value.span);
    block.push(Stmt::bind(var, value));
    read
}

/// Lifts the statements out of the discarded blocks that [`Calls::call`] makes.
fn flatten(block: &mut Block) {
    for stmt in std::mem::take(block) {
        match stmt.kind {
            StmtKind::Eval(
                value @ Expr {
                    kind: ExprKind::Block(..),
                    ..
                },
            ) => discard(value, block),
            _ => block.push(stmt),
        }
    }
}

/// The variable that an argument is the widened copy of.
fn widened(arg: &Expr) -> Option<VarId> {
    match &arg.kind {
        ExprKind::Map(map)
            if matches!(
                map.body.kind,
                ExprKind::Cast(_) | ExprKind::Math(Math::Pixel, _)
            ) && map.inputs.len() == 1 =>
        {
            map.inputs[0].source.root()
        }
        _ => None,
    }
}

impl Calls<'_> {
    pub fn rewrite(mut self, function: &mut Function) {
        let borrowed = function
            .params
            .iter()
            .filter(|param| param.passing == Passing::Elements)
            .map(|param| param.var)
            .collect();
        let mut staged = false;
        function
            .body
            .rewrite_exprs(&mut |expr| staged |= self.call(expr, &borrowed, &mut function.vars));
        if staged {
            function.body.rewrite_blocks(&mut flatten);
            flatten(&mut function.body);
        }
    }

    /// Whether the call became a block. `borrowed` holds the caller's `Elements` parameters.
    fn call(&mut self, expr: &mut Expr, borrowed: &HashSet<VarId>, vars: &mut Vars) -> bool {
        let span = expr.span;
        let ExprKind::Call(callee, args) = &mut expr.kind else {
            return false;
        };
        let (interface, name) = (&self.interfaces[callee.0], &self.names[callee.0]);
        let mut modes = interface.params.clone();
        for (outer, &written) in &interface.captures {
            args.push(vars.read(*self.own.get(outer).unwrap_or(outer), span));
            modes.push(if written {
                Passing::Variable
            } else {
                Passing::Value
            });
        }
        if modes.iter().all(|&mode| mode == Passing::Value) {
            return false;
        }
        let (given, captured) = args.split_at_mut(interface.params.len());
        self.check_aliases(name, given, captured, &modes, vars);
        let is_direct = |arg: &Expr, mode| match mode {
            Passing::Value => true,
            Passing::Elements => arg.root().is_some(),
            Passing::Variable => arg.as_var().is_some_and(|var| !borrowed.contains(&var)),
        };
        let keeps_order = given
            .iter()
            .zip(&modes)
            .any(|(arg, &mode)| !is_direct(arg, mode))
            && !given.iter().all(is_quiet);
        let (mut before, mut after) = (Block::new(), Block::new());
        for (arg, &mode) in given.iter_mut().zip(&modes) {
            if mode == Passing::Value {
                if keeps_order && arg.as_const().is_none() {
                    *arg = keep(&vars.name_for(arg), arg.take(), vars, &mut before);
                }
            } else if !is_direct(arg, mode) {
                // The callee works on a copy, which then goes back if it came from a place.
                pin(arg, arg.root().is_some(), vars, &mut before);
                let place = arg.root().map(|_| arg.clone());
                *arg = keep(&vars.name_for(arg), arg.take(), vars, &mut before);
                after.extend(place.map(|place| Stmt::assign(place, arg.clone())));
            } else if mode == Passing::Variable
                && arg
                    .root()
                    .and_then(|var| self.locals.get(&var))
                    .is_some_and(|local| local.fixed)
            {
                let sizes = [(0, "rows"), (1, "cols")].map(|(axis, name)| {
                    keep(name, arg.clone().size(AXES[axis]), vars, &mut before)
                });
                after.push(
                    Expected {
                        shape: Shape::UNKNOWN,
                        sizes,
                    }
                    .check(arg, Expr::string(format!("`{}`", vars.name_for(arg)), span)),
                );
            } else if keeps_order {
                pin(arg, true, vars, &mut before);
            }
        }
        args.iter_mut()
            .zip(modes)
            .filter(|(_, mode)| *mode != Passing::Value)
            .for_each(|(arg, _)| *arg = arg.take().lend());
        if !after.is_empty() {
            *expr = finish_first(expr.take(), vars, &mut before);
            before.append(&mut after);
        }
        let staged = !before.is_empty();
        *expr = expr.take().after(before);
        staged
    }

    fn check_aliases(
        &mut self,
        callee: &str,
        given: &mut [Expr],
        captured: &[Expr],
        modes: &[Passing],
        vars: &Vars,
    ) {
        let written_captures: Vec<_> = captured
            .iter()
            .zip(&modes[given.len()..])
            .filter(|(_, mode)| **mode != Passing::Value)
            .map(|(arg, _)| arg.root())
            .collect();
        for index in 0..given.len() {
            let (arg, span) = (&given[index], given[index].span);
            if modes[index] == Passing::Value {
                if arg.ty.is_heap()
                    && arg.root().is_some()
                    && written_captures.contains(&arg.root())
                {
                    let ty = arg.ty.clone();
                    given[index] =
                        Expr::routine(Routine::Copy, vec![given[index].take()], ty, span);
                }
                continue;
            }
            let Some(var) = arg.root() else {
                self.diagnostics.extend(widened(arg).map(|var| {
                    let message = format!(
                        "`{callee}` writes to a converted copy, so `{}` does not change",
                        vars[var].name
                    );
                    Diagnostic::warning(span, message)
                        .with_help("give the variable and the parameter the same element type")
                }));
                continue;
            };
            let name = &vars[var].name;
            let twin = given.iter().enumerate().find(|&(other, arg)| {
                other != index && (arg.ty.is_grid() || arg.ty.is_list()) && arg.root() == Some(var)
            });
            let problem = match (
                self.locals.get(&var).and_then(|local| local.read_only),
                twin,
            ) {
                (Some(reason), _) => Diagnostic::error(
                    span,
                    format!(
                        "`{callee}` changes this argument, but cannot change `{name}`: {reason}"
                    ),
                ),
                (_, Some((other, _))) if other < index && modes[other] != Passing::Value => {
                    continue;
                }
                (_, Some((_, twin))) => Diagnostic::error(
                    span,
                    format!("`{name}` is passed twice to `{callee}`, which writes to it"),
                )
                .with_label(twin.span, "also passed here"),
                _ if captured.iter().any(|arg| arg.root() == Some(var)) => Diagnostic::error(
                    span,
                    format!(
                        "`{callee}` writes to this argument, and also uses `{name}` by its name"
                    ),
                ),
                _ => continue,
            };
            self.diagnostics
                .push(problem.with_help("pass a copy, made by assigning it to another variable"));
        }
    }
}

/// Makes the call in `block`, and gives its result.
fn finish_first(call: Expr, vars: &mut Vars, block: &mut Block) -> Expr {
    let span = call.span;
    match &call.ty {
        Type::Unit => {
            block.push(Stmt::eval(call));
            Ty::Void.zero(span)
        }
        Type::Tuple(types) => {
            let parts: Vec<_> = types
                .iter()
                .map(|ty| vars.add("result", ty.clone()))
                .collect();
            block.push(Stmt::new(StmtKind::Let(parts.clone(), call), span));
            Expr::tuple(
                parts
                    .into_iter()
                    .map(|part| vars.read(part, span))
                    .collect(),
                span,
            )
        }
        _ => keep("result", call, vars, block),
    }
}
