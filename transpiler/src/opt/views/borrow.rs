//! Binds a slice or a channel as a view where nothing is written while it lives, and looks up a
//! channel once for a whole loop.
//!
//! ```text
//! let row = copy(m[i, :]);                 let row = &m[i, :];
//! for i in .. { s += photo.red[i, 0]; }    let red = &photo.red; for i in .. { s += red[i, 0]; }
//! ```

use std::collections::{BTreeSet, HashMap};

use super::rewrite_scopes;
use crate::analysis::channels::RgbImages;
use crate::analysis::effects::{disturbed, free_vars, mention_counts, tests_identity};
use crate::analysis::nesting::{self, Item};
use crate::ir::{Block, Expr, ExprKind, Program, Stmt, StmtKind, Tree, Type, VarId, Vars};
use crate::library::Routine;
use crate::opt::Context;

pub fn run(program: &mut Program, context: &mut Context) {
    if tests_identity(program) {
        return;
    }
    for function in &mut program.functions {
        let images = RgbImages::of(function);
        let mut stepped = BTreeSet::new();
        function.body.each_stmt(&mut |stmt| {
            if let StmtKind::Loop { step, .. } = &stmt.kind {
                stepped.extend(disturbed(&step[..]));
            }
        });
        let changed = disturbed_anywhere(&function.body);
        let mentions = mention_counts(&function.body[..], function.vars.count());
        let vars = &mut function.vars;
        rewrite_scopes(&mut function.body, &mut |block| {
            let may_borrow = |var: VarId, whole: VarId| {
                mentions[var.0] > 0
                    && !changed.contains(&var)
                    && !vars[var].deferred
                    && !vars[whole].deferred
                    && !stepped.contains(&whole)
            };
            for (var, span) in borrow(block, vars, &may_borrow) {
                context.note(span, format!("`{}` is a view, not a copy", vars[var].name));
            }
        });
        name_channels(&mut function.body, &images, vars);
    }
}

fn disturbed_anywhere(body: &[Stmt]) -> BTreeSet<VarId> {
    let mut changed = disturbed(body);
    body.each_write(&mut |var| _ = changed.insert(var));
    changed
}

/// The variable whose memory a matrix lies in.
fn owner(value: &Expr) -> Option<VarId> {
    let is_copy = |part: &Expr| {
        part.is_alpha()
            || matches!(
                (&part.kind, &part.ty),
                (ExprKind::Slice(..), Type::Image(_))
            )
    };
    let mut chain = std::iter::successors(Some(value), |part| part.operands().first().copied());
    value
        .root()
        .filter(|_| matches!(value.ty, Type::Matrix(_)) && !chain.any(is_copy))
}

fn borrowed(place: Expr) -> Expr {
    let (ty, span) = (place.ty.clone(), place.span);
    Expr::routine(Routine::Borrow, vec![place], ty, span)
}

/// Gives the variables that became views.
fn borrow(
    block: &mut Block,
    vars: &Vars,
    may_borrow: &dyn Fn(VarId, VarId) -> bool,
) -> Vec<(VarId, crate::span::Span)> {
    let mut views = Vec::new();
    if !block
        .iter()
        .filter_map(Stmt::as_binding)
        .any(|(_, value)| owner(value).is_some())
    {
        return views;
    }
    let (mut last_use, mut next_disturbed) = (HashMap::new(), HashMap::new());
    for (at, stmt) in block.iter_mut().enumerate().rev() {
        let mut needed_until = at;
        if let Some((var, value)) = stmt.as_binding() {
            let last = last_use.get(&var).copied().unwrap_or(at);
            let is_view = owner(value).is_some_and(|whole| {
                may_borrow(var, whole)
                    && disturbed(value).is_empty()
                    && next_disturbed.get(&whole).is_none_or(|&write| write > last)
            });
            if is_view {
                views.push((var, stmt.span));
                let value = stmt.operands_mut().swap_remove(0);
                *value = borrowed(value.take());
            }
            if is_view || vars[var].deferred {
                needed_until = last;
            }
        }
        stmt.each_mention(&mut |var| {
            let last = last_use.entry(var).or_insert(at);
            *last = needed_until.max(*last);
        });
        next_disturbed.extend(disturbed(stmt).into_iter().map(|var| (var, at)));
    }
    views
}

/// Binds the channels that a statement reads in its loops before it, if it leaves their image alone.
fn name_channels(block: &mut Block, images: &RgbImages, vars: &mut Vars) {
    for mut stmt in std::mem::take(block) {
        let mut channels: Vec<Expr> = Vec::new();
        nesting::walk(std::slice::from_ref(&stmt), 0, &mut |item, depth| {
            if let (Item::Expr(expr), 1..) = (item, depth)
                && images
                    .channel(expr)
                    .is_some_and(|(image, _)| !vars[image].deferred)
                && !channels.iter().any(|known| known.is_same_plane(expr))
            {
                channels.push(expr.clone());
            }
        });
        if !channels.is_empty() {
            let steady = &free_vars(&stmt) - &disturbed(&stmt);
            for channel in channels
                .iter()
                .filter(|channel| channel.root().is_some_and(|image| steady.contains(&image)))
            {
                let var = vars.add(vars.name_for(channel), channel.ty.clone());
                stmt.rewrite_exprs(&mut |expr| {
                    if expr.is_same_plane(channel) {
                        expr.kind = ExprKind::Var(var);
                    }
                });
                block.push(Stmt::bind(var, borrowed(channel.clone())));
            }
            stmt.blocks_mut()
                .into_iter()
                .for_each(|inner| name_channels(inner, images, vars));
        }
        block.push(stmt);
    }
}
