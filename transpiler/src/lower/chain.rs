//! Merges nested maps into one, and evaluates their scalar inputs ahead of them.
//!
//! ```text
//! map(map(a, |a| 2 * a), b, |t, b| t + b)      map(a, b, |a, b| 2 * a + b)
//! ```

use std::collections::HashMap;

use crate::analysis::effects::{Effects, outer_writes};
use crate::analysis::flow::returns_early;
use crate::ir::edit::{hoist, rename_uses, substitute};
use crate::ir::{Block, Expr, ExprKind, Function, Input, Map, Stmt, StmtKind, Tree, Type, Vars};

/// The runtime zips at most this many images.
const MOST_IMAGES: usize = 5;
/// Each input is a stream to keep in registers, and a row in the cache.
const MOST_INPUTS: usize = 16;

/// Which nested maps to merge, beyond being pure.
pub trait Policy {
    fn merges(&mut self, inner: &Expr, outer_body: &Expr) -> bool;
}

/// The merging that the IR defines: a chain of per-element operators is one pass.
pub struct Operators;

impl Policy for Operators {
    fn merges(&mut self, inner: &Expr, _: &Expr) -> bool {
        match &inner.kind {
            ExprKind::Map(map) => {
                map.position.is_none() && map.inputs.iter().all(|input| input.border.is_none())
            }
            _ => true,
        }
    }
}

pub fn run(function: &mut Function, effects: &Effects, policy: &mut dyn Policy) {
    let mut merger = Merger {
        vars: &mut function.vars,
        effects,
        policy,
    };
    function.body.rewrite_exprs(&mut |expr| merger.merge(expr));
}

struct Merger<'a> {
    vars: &'a mut Vars,
    effects: &'a Effects,
    policy: &'a mut dyn Policy,
}

fn parts(expr: &mut Expr) -> Option<(&mut Vec<Input>, &mut Expr)> {
    match &mut expr.kind {
        ExprKind::Map(map) => Some((&mut map.inputs, &mut map.body)),
        ExprKind::PerChannel(inputs, body) => Some((inputs, body)),
        _ => None,
    }
}

impl Merger<'_> {
    fn merge(&mut self, expr: &mut Expr) {
        let is_map = matches!(expr.kind, ExprKind::Map(_));
        let Some((inputs, body)) = parts(expr) else {
            return;
        };
        let iterates = |ty: &Type| matches!(ty, Type::Image(_)) || (is_map && ty.is_grid());
        let before = self.hoist_fixed_inputs(inputs, body, iterates);
        match &mut expr.kind {
            ExprKind::Map(map) => self.merge_maps(map),
            ExprKind::PerChannel(inputs, body) => self.merge_channels(inputs, body),
            _ => {}
        }
        *expr = expr.take().after(before);
    }

    /// Leaves only the inputs that are iterated over, and none of them a block.
    fn hoist_fixed_inputs(
        &mut self,
        inputs: &mut Vec<Input>,
        body: &mut Expr,
        iterates: impl Fn(&Type) -> bool,
    ) -> Block {
        let mut written = outer_writes(body);
        inputs
            .iter()
            .for_each(|input| written.extend(outer_writes(&input.source)));
        let is_settled = |source: &Expr| {
            source.as_const().is_some()
                || source.as_var().is_some_and(|var| !written.contains(&var))
        };
        let runs_first = |source: &Expr| {
            !is_settled(source)
                && (!iterates(&source.ty) || matches!(source.kind, ExprKind::Block(..)))
        };
        let mut before = Vec::new();
        let last = inputs.iter().rposition(|input| runs_first(&input.source));
        for (at, Input { source, .. }) in inputs
            .iter_mut()
            .enumerate()
            .take(last.map_or(0, |last| last + 1))
        {
            while let ExprKind::Block(block, value) = &mut source.kind {
                before.append(block);
                *source = value.take();
            }
            let may_wait = Some(at) == last || (written.is_empty() && self.may_wait(source));
            if !(is_settled(source) || (iterates(&source.ty) && may_wait)) {
                hoist(source, self.vars, &mut before);
            }
        }
        inputs.retain(|input| {
            if !iterates(&input.source.ty) {
                substitute(body, input.var, &input.source);
            }
            iterates(&input.source.ty)
        });
        before
    }

    /// Whether it is part of the chain, which runs once the chain's scalars are known.
    fn may_wait(&self, source: &Expr) -> bool {
        let is_link = |inputs: &[Input], body| {
            self.effects.is_pure(body) && inputs.iter().all(|input| self.may_wait(&input.source))
        };
        match &source.kind {
            ExprKind::Map(map) => is_link(&map.inputs, &map.body),
            ExprKind::PerChannel(inputs, body) => is_link(inputs, body),
            ExprKind::Channel(image, _) => image.as_var().is_some(),
            _ => self.effects.is_total(source),
        }
    }

    fn merges(&mut self, input: &Input, outer_body: &Expr, room: usize) -> bool {
        let Some((inputs, body)) = input.source.as_iteration() else {
            return false;
        };
        input.border.is_none()
            && inputs.len() <= room
            && !returns_early(body)
            && self.effects.is_pure(body)
            && self.policy.merges(&input.source, outer_body)
    }

    fn can_absorb(&self, inputs: &[Input], body: &Expr) -> bool {
        self.effects.is_pure(body)
            && inputs
                .iter()
                .all(|input| outer_writes(&input.source).is_empty())
    }

    fn merge_maps(&mut self, map: &mut Map) {
        if !self.can_absorb(&map.inputs, &map.body) {
            return;
        }
        let mut room = MOST_INPUTS.saturating_sub(map.inputs.len());
        let mut first = Vec::new();
        share_inputs(&mut map.inputs, &mut map.body);
        for input in std::mem::take(&mut map.inputs) {
            if !self.merges(&input, &map.body, room + 1) {
                map.inputs.push(input);
                continue;
            }
            let ExprKind::Map(mut inner) = input.source.kind else {
                continue;
            };
            room = room + 1 - inner.inputs.len();
            match (inner.position, map.position) {
                (Some(theirs), Some(ours)) => {
                    rename_uses(&mut inner.body, &theirs.into_iter().zip(ours).collect())
                }
                (theirs, ours) => map.position = ours.or(theirs),
            }
            map.inputs.append(&mut inner.inputs);
            self.feed(input.var, inner.body, &mut map.body, &mut first);
        }
        prepend(first, &mut map.body);
        share_inputs(&mut map.inputs, &mut map.body);
    }

    fn merge_channels(&mut self, inputs: &mut Vec<Input>, body: &mut Expr) {
        if !self.can_absorb(inputs, body) {
            return;
        }
        let mut room = MOST_IMAGES.saturating_sub(inputs.len());
        share_inputs(inputs, body);
        for input in std::mem::take(inputs) {
            if body.mentions(input.var) != 1 || !self.merges(&input, body, room + 1) {
                inputs.push(input);
                continue;
            }
            let ExprKind::PerChannel(mut inner_inputs, inner_body) = input.source.kind else {
                continue;
            };
            room = room + 1 - inner_inputs.len();
            inputs.append(&mut inner_inputs);
            substitute(body, input.var, &inner_body);
        }
        share_inputs(inputs, body);
        body.rewrite_exprs(&mut |expr| self.merge(expr));
    }

    /// Makes `var` in `body` stand for `value`: in place if that changes nothing, else by a `Let`.
    fn feed(&mut self, var: crate::ir::VarId, mut value: Expr, body: &mut Expr, first: &mut Block) {
        if let ExprKind::Block(block, result) = &mut value.kind {
            first.append(block);
            value = result.take();
        }
        let is_read_once = body.mentions(var) == 1
            && !body
                .any_stmt(|stmt| matches!(stmt.kind, StmtKind::Loop { .. } | StmtKind::Count(_)));
        if value.as_var().is_some() || (is_read_once && self.effects.is_total(&value)) {
            substitute(body, var, &value);
        } else {
            first.push(Stmt::bind(var, value));
        }
    }
}

fn prepend(mut first: Block, body: &mut Expr) {
    if let ExprKind::Block(block, value) = &mut body.kind {
        first.append(block);
        *body = value.take();
    }
    *body = body.take().after(first);
}

/// Reads a variable or channel once where it is an input several times.
fn share_inputs(inputs: &mut Vec<Input>, body: &mut Expr) {
    let mut renames = HashMap::new();
    for input in std::mem::take(inputs) {
        let borders_agree =
            |kept: &Input| kept.border.zip(input.border).is_none_or(|(a, b)| a == b);
        match inputs
            .iter_mut()
            .find(|kept| kept.source.is_same_plane(&input.source) && borders_agree(kept))
        {
            Some(kept) => {
                kept.border = kept.border.or(input.border);
                renames.insert(input.var, kept.var);
            }
            None => inputs.push(input),
        }
    }
    if !renames.is_empty() {
        rename_uses(body, &renames);
    }
}
