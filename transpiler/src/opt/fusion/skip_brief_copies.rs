//! Reads the original of a copy that is done with before either is changed, as in a time step.
//!
//! ```text
//! let old = u; u = stencil(u, old);      u = stencil(u, u);
//! ```

use std::collections::BTreeSet;

use crate::analysis::effects::{all_writes, mention_counts, tests_identity};
use crate::ir::edit::{rename_uses, rewrite_body};
use crate::ir::{Expr, Program, Stmt, StmtKind, Tree, Type, VarId};
use crate::lower;
use crate::opt::Context;

/// How far after a copy its readers are looked for, in statements.
const FARTHEST: usize = 32;

pub fn run(program: &mut Program, context: &mut Context) {
    if tests_identity(program) {
        return;
    }
    let effects = context.effects(program);
    for function in &mut program.functions {
        let mut reads = mention_counts(&function.body[..], function.vars.count());
        function.body.each_stmt(&mut |stmt| {
            if let StmtKind::Assign(place, _) = &stmt.kind
                && let Some(var) = place.as_var()
            {
                reads[var.0] -= 1;
            }
        });
        let mut changed = false;
        rewrite_body(&mut function.body, &mut |block| {
            for at in 0..block.len() {
                let (head, rest) = block.split_at_mut(at + 1);
                let Some((copy, original)) = as_copy(&head[at]) else {
                    continue;
                };
                let (equal, last) = while_equal(rest, [copy, original]);
                let found = equal.mentions(copy)
                    + last.as_ref().map_or(0, |(_, value)| value.mentions(copy));
                // If the copy's new value reads the original anyway, that lives no longer for it.
                let is_replaced = last
                    .as_ref()
                    .is_some_and(|(var, value)| *var == copy && value.mentions(original) > 0);
                if found == 0 || !(is_replaced || found == reads[copy.0]) {
                    continue;
                }
                let renames = [(copy, original)].into();
                rename_uses(equal, &renames);
                if let Some((_, value)) = last {
                    rename_uses(value, &renames);
                }
                reads[copy.0] -= found;
                reads[original.0] += found;
                changed = true;
            }
        });
        if changed {
            lower::simplify(function, &effects);
        }
    }
}

fn as_copy(stmt: &Stmt) -> Option<(VarId, VarId)> {
    let (copy, value) = stmt.as_store()?;
    let is_matrix = matches!(value.ty, Type::Matrix(_));
    value
        .as_var()
        .filter(|&original| is_matrix && original != copy)
        .map(|original| (copy, original))
}

/// The first statements, which write neither of the pair, and the next one's variable and value if
/// it is a store whose value does not either.
fn while_equal(block: &mut [Stmt], pair: [VarId; 2]) -> (&mut [Stmt], Option<(VarId, &mut Expr)>) {
    let spares = |written: BTreeSet<VarId>| pair.iter().all(|var| !written.contains(var));
    let near = block.iter().take(FARTHEST);
    let length = near.take_while(|stmt| spares(all_writes(*stmt))).count();
    let (equal, rest) = block.split_at_mut(length);
    let last = rest.first_mut().and_then(|stmt| {
        let (var, _) = stmt
            .as_store()
            .filter(|(_, value)| spares(all_writes(*value)))?;
        Some((var, stmt.operands_mut().pop()?))
    });
    (equal, last)
}
