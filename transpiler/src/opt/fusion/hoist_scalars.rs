//! Binds scalars and checks sizes earlier where that bares a map to other passes: before a loop that
//! does so the same way each round, or before the statement in one of whose operands they stand.
//!
//! ```text
//! for _ in 0..n { let last = size - 1; u = step(u, last); }      let last = size - 1; for _ in 0..n { .. }
//! ```

use crate::analysis::effects::{Effects, all_writes, free_vars, outer_writes};
use crate::analysis::shapes::Shapes;
use crate::ir::edit::rewrite_body;
use crate::ir::{Block, Expr, ExprKind, Program, Stmt, StmtKind, Tree, VarId};
use crate::opt::Context;

pub fn run(program: &mut Program, context: &mut Context) {
    let effects = context.effects(program);
    for index in 0..program.functions.len() {
        let shapes = Shapes::of(&program.functions[index], program);
        let function = &mut program.functions[index];
        rewrite_body(&mut function.body, &mut |block| {
            for mut stmt in std::mem::take(block) {
                if matches!(
                    stmt.kind,
                    StmtKind::Let(..)
                        | StmtKind::Assign(..)
                        | StmtKind::Eval(_)
                        | StmtKind::Return(_)
                ) && stmt
                    .operands()
                    .into_iter()
                    .all(|operand| outer_writes(operand).is_empty())
                {
                    stmt.operands_mut()
                        .into_iter()
                        .for_each(|operand| out_of_operands(operand, &effects, block));
                }
                // LLVM does this for scalar loops. It matters where it bares a repeated map.
                if let StmtKind::Count(count) = &mut stmt.kind
                    && count.body.any_expr(|expr| expr.as_iteration().is_some())
                {
                    let written = all_writes(&count.body[..]);
                    // All that can be read of a matrix here is its size.
                    let keeps_shape =
                        |var| shapes.shape(&function.vars.read(var, stmt.span)).is_some();
                    let varies =
                        |var| var == count.var || (written.contains(&var) && !keeps_shape(var));
                    let runs = count.runs();
                    let is_countable = effects.is_total(&runs);
                    let fixed = count.body.iter().take_while(|stmt| {
                        let may_move = scalar_binding(stmt, &effects)
                            .is_some_and(|(var, _)| !varies(var))
                            || (is_countable && is_size_check(stmt));
                        may_move && !free_vars(*stmt).into_iter().any(varies)
                    });
                    let fixed = fixed.count();
                    block.extend(count.body.drain(..fixed).map(|stmt| {
                        if is_size_check(&stmt) {
                            let span = stmt.span;
                            Stmt::new(StmtKind::If(runs.clone(), vec![stmt], Vec::new()), span)
                        } else {
                            stmt
                        }
                    }));
                }
                block.push(stmt);
            }
        });
    }
}

/// A `Let` of a cheap scalar that cannot fail.
fn scalar_binding<'a>(stmt: &'a Stmt, effects: &Effects) -> Option<(VarId, &'a Expr)> {
    stmt.as_binding().filter(|(_, value)| {
        !value.ty.is_heap() && effects.is_total(*value) && !value.any_expr(Expr::is_slow)
    })
}

fn is_size_check(stmt: &Stmt) -> bool {
    matches!(&stmt.kind, StmtKind::Eval(check) if matches!(check.kind, ExprKind::ExpectPart(..)))
}

fn out_of_operands(expr: &mut Expr, effects: &Effects, before: &mut Block) {
    if let ExprKind::Block(block, value) = &mut expr.kind {
        if !value.ty.is_grid()
            || !block
                .iter()
                .all(|stmt| scalar_binding(stmt, effects).is_some())
        {
            return;
        }
        before.append(block);
        *expr = value.take();
    }
    let once = expr
        .as_iteration()
        .map_or(usize::MAX, |(inputs, _)| inputs.len());
    for operand in expr.operands_mut().into_iter().take(once) {
        out_of_operands(operand, effects, before);
    }
}
