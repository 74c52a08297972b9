//! Writes a map over its own input where the old values are not needed again.
//!
//! ```text
//! m = 2 * m;      update(m, |m| 2 * m);
//! ```

use std::collections::BTreeSet;

use crate::analysis::effects::{Effects, all_writes, free_vars, mention_counts};
use crate::analysis::liveness::{self, Live, Visitor};
use crate::analysis::reach::reach;
use crate::analysis::size::has_many_maps;
use crate::ir::edit::rewrite_body;
use crate::ir::{Block, Expr, ExprKind, FnId, Program, Stmt, StmtKind, Tree, VarId, Vars};
use crate::lower::tidy;
use crate::opt::Context;

pub fn run(program: &mut Program, context: &mut Context) {
    let (ranges, effects) = (context.ranges(program), context.effects(program));
    let spares_small = has_many_maps(program);
    for (index, function) in program.functions.iter_mut().enumerate() {
        let written = all_writes(&function.body[..]);
        let mut unavailable: BTreeSet<_> = function
            .params
            .iter()
            .map(|param| param.var)
            .filter(|var| !written.contains(var))
            .collect();
        function.body.each_stmt(&mut |stmt| {
            if let StmtKind::Let(
                vars,
                value @ Expr {
                    kind: ExprKind::Defer(_),
                    ..
                },
            ) = &stmt.kind
            {
                unavailable.extend(free_vars(value).into_iter().chain(vars.iter().copied()));
            } else if let Some((view, place)) = stmt.as_borrow() {
                unavailable.extend(place.root().into_iter().chain([view]));
            }
        });
        let mut reuse = Reuse {
            effects: &effects,
            is_large: &|expr| ranges.of(FnId(index), expr).large,
            spares_small,
            unavailable,
            heirs: BTreeSet::new(),
            mentions: mention_counts(&function.body[..], function.vars.count()),
        };
        liveness::walk(function, &mut reuse);
        rewrite_body(&mut function.body, &mut |block| {
            for stmt in std::mem::take(block) {
                rewrite(stmt, block, &reuse, &function.vars, context);
            }
        });
    }
}

/// Finds the variables that can take over the storage of their map's first input.
struct Reuse<'a> {
    effects: &'a Effects,
    is_large: &'a dyn Fn(&Expr) -> bool,
    /// Borrowed from the caller, deferred or a view, or read by one of the last two.
    unavailable: BTreeSet<VarId>,
    /// Whether small matrices are left to the form of map that compiles fastest.
    spares_small: bool,
    heirs: BTreeSet<VarId>,
    mentions: Vec<usize>,
}

impl Visitor for Reuse<'_> {
    fn statement(&mut self, stmt: &mut Stmt, after: &Live) {
        if let Some((var, value)) = stmt.as_binding()
            && let Some(old) = self.overwritable(value).and_then(Expr::as_var)
            && !after.contains(old)
            && !self.unavailable.contains(&old)
            && (self.is_large)(value)
        {
            self.heirs.insert(var);
        }
    }
}

impl Reuse<'_> {
    /// The first input of a map that could be written over it.
    fn overwritable<'a>(&self, value: &'a Expr) -> Option<&'a Expr> {
        let ExprKind::Map(map) = &value.kind else {
            return None;
        };
        let own = &map.inputs[0];
        let is_sweep = || reach(map, own).is_some() && self.effects.is_total(&map.body);
        let is_alone = value.mentions(own.source.root()?) == 1 && self.effects.is_pure(value);
        (is_alone
            && !matches!(map.body.kind, ExprKind::Lanes(_))
            && (!self.spares_small || (self.is_large)(value))
            && own.source.ty == value.ty
            && (own.border.is_none() || is_sweep()))
        .then_some(&own.source)
    }
}

fn rewrite(mut stmt: Stmt, block: &mut Block, reuse: &Reuse, vars: &Vars, context: &mut Context) {
    let span = stmt.span;
    // Lowering computes a channel's new value apart, since it reads the image that it goes into.
    if let StmtKind::Assign(place, stored) = &mut stmt.kind
        && let Some((var, value)) = block.last().and_then(Stmt::as_binding)
        && stored.as_var() == Some(var)
        && reuse.mentions[var.0] == 1
        && reuse
            .overwritable(value)
            .is_some_and(|old| old.is_same_plane(place))
        // What is deferred may still have to read the old channel.
        && !(place.root().is_some_and(|image| reuse.unavailable.contains(&image))
            && free_vars(value).iter().any(|&read| vars[read].deferred))
        && let Some(value) = tidy::take_binding(block, var)
    {
        *stored = value;
    }
    let value = match &mut stmt.kind {
        StmtKind::Assign(place, value)
            if reuse
                .overwritable(value)
                .is_some_and(|old| old.is_same_plane(place)) =>
        {
            value
        }
        StmtKind::Let(bound, value) if reuse.heirs.contains(&bound[0]) => {
            let old = std::mem::replace(
                value.operands_mut().swap_remove(0),
                vars.read(bound[0], span),
            );
            let old_var = old.as_var().filter(|&old| reuse.mentions[old.0] == 1);
            let taken = old.as_var().map_or(old.kind, ExprKind::Take);
            let just_bound = old_var.and_then(|old| tidy::take_binding(block, old));
            block.push(Stmt::bind(
                bound[0],
                just_bound.unwrap_or(Expr::new(taken, old.ty, span)),
            ));
            value
        }
        _ => return block.push(stmt),
    };
    // The runtime's errors name the line of the map.
    let span = value.span;
    if let ExprKind::Map(map) = value.take().kind {
        context.note(span, "updated in place");
        block.push(Stmt::new(StmtKind::InPlace { map }, span));
    }
}
