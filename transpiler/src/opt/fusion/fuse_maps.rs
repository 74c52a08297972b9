//! Merges a map or stencil into the one map that reads it, across statements. What cannot merge,
//! such as the input of a stencil, is left to [`defer`](crate::opt::memory::defer).
//!
//! ```text
//! lap = laplacian(u); u = u + 0.1 * lap;      u = stencil(u, |u| u[0,0] + 0.1 * (u[-1,0] + ...));
//! ```

use std::collections::{BTreeSet, HashMap};

use crate::analysis::effects::{Effects, all_writes, free_vars, mention_counts, outer_writes};
use crate::analysis::flow::returns_early;
use crate::analysis::shapes::Shapes;
use crate::ir::edit::rewrite_body;
use crate::ir::{Block, Expr, ExprKind, Program, Stmt, StmtKind, Tree, VarId, Vars};
use crate::lower::{self, chain};
use crate::opt::Context;

/// In expressions. A larger closure would take long to compile and run out of registers.
const LARGEST_BODY: usize = 1500;
/// Merging can bring the two readers of a variable together, so it is tried again.
const ROUNDS: usize = 3;

pub fn run(program: &mut Program, context: &mut Context) {
    let effects = context.effects(program);
    for index in 0..program.functions.len() {
        for _ in 0..ROUNDS {
            let shapes = Shapes::of(&program.functions[index], program);
            let function = &mut program.functions[index];
            let mut policy = CannotFail {
                effects: &effects,
                shapes: &shapes,
            };
            let mut sinker = Sinker {
                mentions: mention_counts(&function.body[..], function.vars.count()),
                written: all_writes(&function.body[..]),
                vars: &function.vars,
                policy: &policy,
                changed: false,
                context,
            };
            rewrite_body(&mut function.body, &mut |block| sinker.block(block));
            let changed = sinker.changed;
            chain::run(function, &effects, &mut policy);
            if !changed {
                break;
            }
            lower::simplify(function, &effects);
        }
    }
}

/// Merging reorders the elements' work, which only shows if some of it can fail.
struct CannotFail<'a> {
    effects: &'a Effects,
    shapes: &'a Shapes,
}

impl CannotFail<'_> {
    fn holds(&self, inner: &Expr) -> bool {
        inner.as_iteration().is_some_and(|(inputs, body)| {
            self.shapes.agree(inputs) && self.effects.is_total(body) && !returns_early(body)
        })
    }

    /// It may be evaluated later than it is written, as far as failing goes.
    fn may_move(&self, value: &Expr) -> bool {
        let sources = value
            .as_iteration()
            .into_iter()
            .flat_map(|(inputs, _)| inputs)
            .map(|input| &input.source);
        self.holds(value)
            && sources
                .into_iter()
                .all(|source| source.as_var().is_some() || self.may_move(source))
    }
}

impl chain::Policy for CannotFail<'_> {
    fn merges(&mut self, inner: &Expr, outer_body: &Expr) -> bool {
        self.holds(inner) && inner.weight() + outer_body.weight() <= LARGEST_BODY
    }
}

/// Moves the value of a variable that is read once to where it is read.
struct Sinker<'a> {
    mentions: Vec<usize>,
    written: BTreeSet<VarId>,
    vars: &'a Vars,
    policy: &'a CannotFail<'a>,
    context: &'a mut Context,
    changed: bool,
}

impl Sinker<'_> {
    fn block(&mut self, block: &mut Block) {
        let mut kept: Vec<Option<Stmt>> = Vec::new();
        let mut bound_at: HashMap<VarId, usize> = HashMap::new();
        let mut written_at: HashMap<VarId, usize> = HashMap::new();
        for mut stmt in std::mem::take(block) {
            self.sink_previous(&mut kept, &mut stmt);
            let repeats = matches!(stmt.kind, StmtKind::Loop { .. });
            if !repeats
                && stmt
                    .operands()
                    .into_iter()
                    .all(|operand| outer_writes(operand).is_empty())
            {
                let mut sink = |source: &mut Expr, reader: &Expr| {
                    let Some((var, &at)) = source
                        .as_var()
                        .and_then(|var| Some((var, bound_at.get(&var)?)))
                    else {
                        return;
                    };
                    let is_current = |value: &Expr| {
                        free_vars(value)
                            .iter()
                            .all(|var| written_at.get(var).is_none_or(|&write| write < at))
                    };
                    let may_sink = |stmt: &mut Stmt| {
                        stmt.as_binding().is_some_and(|(_, value)| {
                            self.policy.may_move(value)
                                && is_current(value)
                                && value.weight() + reader.weight() <= LARGEST_BODY
                                && self.policy.effects.is_pure(reader)
                        })
                    };
                    if let Some(mut binding) = kept[at].take_if(may_sink) {
                        self.context.note(
                            binding.span,
                            format!(
                                "fused `{}` into its reader, in one pass",
                                self.vars[var].name
                            ),
                        );
                        self.changed = true;
                        *source = binding.operands_mut()[0].take();
                    }
                };
                stmt.operands_mut()
                    .into_iter()
                    .for_each(|operand| each_pointwise_input(operand, &mut sink));
            }
            if let Some((var, _)) = stmt.as_binding().filter(|&(var, _)| self.is_read_once(var)) {
                bound_at.insert(var, kept.len());
            }
            written_at.extend(outer_writes(&stmt).into_iter().map(|var| (var, kept.len())));
            kept.push(Some(stmt));
        }
        block.extend(kept.into_iter().flatten());
    }

    fn is_read_once(&self, var: VarId) -> bool {
        self.vars[var].ty.is_grid() && self.mentions[var.0] == 1 && !self.written.contains(&var)
    }

    /// `let t = x; y = t;` is `y = x;`, and a map reads a channel or slice where it lies.
    fn sink_previous(&mut self, kept: &mut [Option<Stmt>], stmt: &mut Stmt) {
        let Some(previous) = kept.last_mut() else {
            return;
        };
        let Some((var, value)) = previous
            .as_ref()
            .and_then(Stmt::as_binding)
            .filter(|&(var, _)| self.is_read_once(var))
        else {
            return;
        };
        let is_view = value.root().is_some() && outer_writes(value).is_empty();
        let mut reader = match &mut stmt.kind {
            StmtKind::Assign(place, stored) if place.as_var().is_some() => stored,
            StmtKind::Let(_, stored) | StmtKind::Return(Some(stored)) => stored,
            _ => return,
        };
        while is_view && matches!(reader.kind, ExprKind::Map(_)) && outer_writes(reader).is_empty()
        {
            reader = reader.operands_mut().swap_remove(0);
        }
        if reader.as_var() == Some(var)
            && let Some(mut binding) = previous.take()
        {
            *reader = binding.operands_mut()[0].take();
            self.changed = true;
        }
    }
}

/// Visits, with the body that reads it, each input without a border that is evaluated once.
fn each_pointwise_input(expr: &mut Expr, visit: &mut dyn FnMut(&mut Expr, &Expr)) {
    let (inputs, body) = match &mut expr.kind {
        ExprKind::Map(map) => (&mut map.inputs, &map.body),
        ExprKind::PerChannel(inputs, body) => (inputs, &**body),
        ExprKind::Block(..) => return,
        _ => {
            return expr
                .operands_mut()
                .into_iter()
                .for_each(|operand| each_pointwise_input(operand, visit));
        }
    };
    for input in inputs {
        each_pointwise_input(&mut input.source, visit);
        if input.border.is_none() {
            visit(&mut input.source, body);
        }
    }
}
