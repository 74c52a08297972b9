//! Rewrites that several passes share.

use std::collections::HashMap;

use super::{Expr, ExprKind, FnId, Map, Program, Stmt, StmtKind, Tree, VarId, Vars};

/// Replaces each read of `var` by `value`.
pub fn substitute(tree: &mut (impl Tree + ?Sized), var: VarId, value: &Expr) {
    tree.rewrite_exprs(&mut |expr| {
        if expr.as_var() == Some(var) {
            let span = expr.span;
            *expr = value.clone();
            if matches!(value.kind, ExprKind::Const(_) | ExprKind::Var(_)) {
                expr.span = span;
            }
        }
    });
}

/// Renames variables where they are used.
pub fn rename_uses(tree: &mut (impl Tree + ?Sized), renames: &HashMap<VarId, VarId>) {
    tree.rewrite_exprs(&mut |expr| {
        if let ExprKind::Var(var) | ExprKind::Take(var) | ExprKind::Neighbour(var, ..) =
            &mut expr.kind
        {
            *var = *renames.get(var).unwrap_or(var);
        }
    });
}

/// Renames variables where they are used and where they are bound, before the optimiser's own
/// statements are made.
pub fn rename(block: &mut [Stmt], renames: &HashMap<VarId, VarId>) {
    let rename = |var: &mut VarId| *var = *renames.get(var).unwrap_or(var);
    let in_map = |map: &mut Map| {
        map.inputs
            .iter_mut()
            .map(|input| &mut input.var)
            .chain(map.position.iter_mut().flatten())
            .for_each(rename);
    };
    let in_stmts = |stmts: &mut [Stmt]| {
        for stmt in stmts {
            match &mut stmt.kind {
                StmtKind::Let(vars, _) => vars.iter_mut().for_each(rename),
                StmtKind::Declare(var) => rename(var),
                StmtKind::Count(count) => rename(&mut count.var),
                _ => {}
            }
        }
    };
    rename_uses(block, renames);
    in_stmts(block);
    block.rewrite_blocks(&mut |inner| in_stmts(inner));
    block.rewrite_exprs(&mut |expr| match &mut expr.kind {
        ExprKind::Map(map) => in_map(map),
        ExprKind::PerChannel(inputs, _) => {
            inputs.iter_mut().for_each(|input| rename(&mut input.var))
        }
        _ => {}
    });
}

/// A copy of the statements that binds variables of its own.
pub fn duplicate(block: &[Stmt], vars: &mut Vars) -> Vec<Stmt> {
    let mut renames = HashMap::new();
    block.each_binding(&mut |var| _ = renames.insert(var, vars.twin(var)));
    let mut copy = block.to_vec();
    rename(&mut copy, &renames);
    copy
}

/// A copy of the expression that binds variables of its own.
pub fn duplicate_expr(expr: &Expr, vars: &mut Vars) -> Expr {
    duplicate(&[Stmt::eval(expr.clone())], vars)[0].operands_mut()[0].take()
}

/// Rewrites every block of a function's body, inner ones first and the body itself last.
pub fn rewrite_body(body: &mut Vec<Stmt>, rewrite: &mut dyn FnMut(&mut Vec<Stmt>)) {
    body.rewrite_blocks(rewrite);
    rewrite(body);
}

/// Moves `value` into a new variable, bound at the end of `before`, and reads that instead.
pub fn hoist(value: &mut Expr, vars: &mut Vars, before: &mut Vec<Stmt>) -> VarId {
    let var = vars.add(vars.name_for(value), value.ty.clone());
    let read = vars.read(var, value.span);
    before.push(Stmt::bind(var, std::mem::replace(value, read)));
    var
}

/// Points every call at the function that `target` gives for its callee.
pub fn redirect_calls(program: &mut Program, target: impl Fn(FnId) -> FnId) {
    for function in &mut program.functions {
        function.body.rewrite_exprs(&mut |expr| {
            if let ExprKind::Call(callee, _) = &mut expr.kind {
                *callee = target(*callee);
            }
        });
    }
}

/// Rewrites each value that a map's body can give.
pub fn rewrite_results(body: &mut Expr, rewrite: &mut dyn FnMut(Expr) -> Expr) {
    fn in_block(block: &mut [Stmt], rewrite: &mut dyn FnMut(Expr) -> Expr) {
        for stmt in block {
            if let StmtKind::Return(Some(value)) = &mut stmt.kind {
                *value = rewrite(value.take());
            }
            stmt.blocks_mut()
                .into_iter()
                .for_each(|inner| in_block(inner, rewrite));
        }
    }
    if let ExprKind::Block(block, value) = &mut body.kind {
        in_block(block, rewrite);
        rewrite_results(value, rewrite);
        body.ty = value.ty.clone();
    } else {
        *body = rewrite(body.take());
    }
}

/// Replaces a map that changes nothing by its input.
pub fn skip_identity(expr: &mut Expr) {
    if matches!(expr.as_iteration(), Some(([only], body)) if body.as_var() == Some(only.var)) {
        *expr = expr.operands_mut()[0].take();
    }
}
