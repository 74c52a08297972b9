//! Putting a checked library function where it is called: a straight run of statements in place,
//! so that it fuses with its surroundings, and anything else as a call.

use std::collections::HashMap;

use crate::check::base::nodes::is_quiet;
use crate::ir::edit::{rename, substitute};
use crate::ir::{Block, Expr, ExprKind, FnId, Function, Stmt, StmtKind, Tree, Type, VarId, Vars};
use crate::library::Routine;
use crate::span::Span;

pub enum Expansion {
    /// The function's value and its parameters, in the caller's variables.
    InPlace(Expr, Vec<VarId>),
    Call(FnId, Type),
}

/// Whether the statement may end the function.
pub fn leaves(stmt: &Stmt) -> bool {
    match &stmt.kind {
        StmtKind::Return(_) => true,
        StmtKind::If(_, first, second)
        | StmtKind::Loop {
            body: first,
            step: second,
            ..
        } => first.iter().chain(second).any(leaves),
        _ => false,
    }
}

/// Whether it has no loop or branch.
pub fn is_straight(body: &Block) -> bool {
    !body
        .iter()
        .any(|stmt| matches!(stmt.kind, StmtKind::If(..) | StmtKind::Loop { .. }))
}

/// Writes the constant arguments into the function, and gives those that it still takes.
pub fn without_constants(function: &mut Function, args: Vec<Expr>) -> Vec<Expr> {
    let mut kept = Vec::new();
    for (param, arg) in std::mem::take(&mut function.params).into_iter().zip(args) {
        if arg.as_const().is_some() && !function.body.writes(param.var) {
            substitute(&mut function.body[..], param.var, &arg);
        } else {
            function.params.push(param);
            kept.push(arg);
        }
    }
    kept
}

/// The variables that it is sure to read, in order.
fn strict_reads(expr: &Expr) -> Vec<VarId> {
    let operands = expr.operands().into_iter().take(expr.strict_count());
    operands
        .flat_map(strict_reads)
        .chain(expr.as_var())
        .collect()
}

impl Expansion {
    pub fn in_place(mut function: Function, vars: &mut Vars) -> Self {
        let own = &function.vars;
        let renames: HashMap<_, _> = own
            .ids()
            .map(|var| (var, vars.add(own[var].name.clone(), own[var].ty.clone())))
            .collect();
        rename(&mut function.body, &renames);
        let value = match function
            .body
            .pop_if(|last| leaves(last))
            .map(|last| last.kind)
        {
            Some(StmtKind::Return(Some(value))) => value,
            _ => Expr::new(ExprKind::Tuple(Vec::new()), Type::Unit, function.span),
        };
        let params = function.params.iter().map(|param| renames[&param.var]);
        Self::InPlace(value.after(function.body), params.collect())
    }

    /// The call's value. Its arguments are evaluated once each, from left to right.
    pub fn apply(self, args: Vec<Expr>, span: Span) -> Expr {
        let (mut value, params) = match self {
            Self::InPlace(value, params) => (value, params),
            Self::Call(id, result) => return Expr::new(ExprKind::Call(id, args), result, span),
        };
        let writes_nothing = args.iter().all(is_quiet);
        let (variables, pending): (Vec<_>, Vec<_>) =
            (params.into_iter().zip(args)).partition(|(param, arg)| {
                writes_nothing && arg.as_var().is_some() && !value.writes(*param)
            });
        let mut reads = strict_reads(&value);
        reads.retain(|&var| pending.iter().any(|&(param, _)| param == var));
        let nests = is_quiet(&value)
            && reads.iter().eq(pending.iter().map(|(param, _)| param))
            && reads.iter().all(|&param| value.mentions(param) == 1);
        for (param, arg) in variables {
            substitute(&mut value, param, &arg);
        }
        let mut bindings = Block::new();
        for (param, arg) in pending {
            if nests {
                substitute(&mut value, param, &arg);
            } else {
                bindings.push(Stmt::bind(param, arg));
            }
        }
        // A function that it is passed to must not write through it to the argument.
        if (value.ty.is_grid() || value.ty.is_list()) && value.root().is_some() {
            let ty = value.ty.clone();
            value = Expr::routine(Routine::Copy, vec![value], ty, span);
        }
        value.after(bindings)
    }
}
