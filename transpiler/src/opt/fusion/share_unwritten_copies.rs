//! Reads the original where a copy of a matrix or image is made and neither is ever written.
//!
//! ```text
//! b = a in (red, green, blue); print(b.red);      print(a.red);
//! ```

use std::collections::HashMap;

use crate::analysis::channels::{RGB, RgbImages};
use crate::analysis::effects::{all_writes, tests_identity};
use crate::ir::edit::{rename_uses, rewrite_body};
use crate::ir::{ExprKind, Function, Literal, Program, Tree, VarId};
use crate::library::Routine;
use crate::opt::Context;

pub fn run(program: &mut Program, _: &mut Context) {
    if tests_identity(program) {
        return;
    }
    for function in &mut program.functions {
        skip_needless_selections(function);
        let written = all_writes(&function.body[..]);
        let mut originals: HashMap<VarId, VarId> = HashMap::new();
        function.body.each_stmt(&mut |stmt| {
            if let Some((copy, value)) = stmt
                .as_binding()
                .filter(|(copy, _)| !written.contains(copy))
                && let Some(original) = value
                    .as_var()
                    .filter(|original| !written.contains(original))
                && (value.ty.is_grid() || function.vars[copy].name == function.vars[original].name)
            {
                originals.insert(copy, originals.get(&original).copied().unwrap_or(original));
            }
        });
        rename_uses(&mut function.body[..], &originals);
        rewrite_body(&mut function.body, &mut |block| {
            block.retain(|stmt| {
                stmt.as_binding()
                    .is_none_or(|(var, _)| !originals.contains_key(&var))
            })
        });
    }
}

/// Selecting red, green and blue of an image that has just those changes nothing.
fn skip_needless_selections(function: &mut Function) {
    let images = RgbImages::of(function);
    function.body.rewrite_exprs(&mut |expr| {
        if let ExprKind::Routine(Routine::SelectChannels, args) = &mut expr.kind
            && matches!(args[1].as_const(), Some(Literal::Names(names)) if names == &RGB)
            && images.holds(&args[0])
        {
            *expr = args[0].take();
        }
    });
}
