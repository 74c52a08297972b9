//! Leaves a matrix unstored where its readers take it row by row. Each of its rows is then
//! computed when it is wanted, and is still in the cache when it is read.
//!
//! ```text
//! grey = map(r, g, b, ..); save(sobel(grey))      grey = lazy::map(r, g, b, ..); save(lazy::sobel(grey))
//! ```

use std::collections::{BTreeSet, HashMap};

use super::Context;
use crate::analysis::effects::{Effects, disturbed, free_vars, mention_counts};
use crate::analysis::ranges::Ranges;
use crate::analysis::reach::streams;
use crate::ir::edit::rewrite_body;
use crate::ir::{Block, Expr, ExprKind, FnId, Program, Stmt, StmtKind, Tree, Type, VarId, Vars};
use crate::library::{Routine, Takes};

/// In expressions per element: the most work worth repeating for several readers.
const MOST_REPEATED_WORK: usize = 48;

pub fn run(program: &mut Program, context: &mut Context) {
    let (ranges, effects) = (Ranges::new(program), context.effects(program));
    for (index, function) in program.functions.iter_mut().enumerate() {
        let mentions = mention_counts(&function.body[..], function.vars.count());
        let mut stepped = BTreeSet::new();
        function.body.each_stmt(&mut |stmt| {
            if let StmtKind::Loop { step, .. } = &stmt.kind {
                stepped.extend(disturbed(&step[..]));
            }
        });
        let mut deferrer = Deferrer {
            stepped,
            id: FnId(index),
            vars: &mut function.vars,
            ranges: &ranges,
            effects: &effects,
            mentions,
            context,
        };
        rewrite_body(&mut function.body, &mut |block| deferrer.block(block));
    }
}

struct Deferrer<'a> {
    id: FnId,
    vars: &'a mut Vars,
    ranges: &'a Ranges,
    effects: &'a Effects,
    mentions: Vec<usize>,
    /// Written by the step of a loop, which runs while the variables of its body are in scope.
    stepped: BTreeSet<VarId>,
    context: &'a mut Context,
}

/// How the statements after a variable's own use it.
#[derive(Clone, Copy, Default)]
struct Uses {
    /// Mentions that a deferred value would serve.
    streamed: usize,
    /// How often each row would be computed.
    passes: usize,
    /// The last statement that reads it, perhaps through deferred variables.
    last: usize,
}

impl Deferrer<'_> {
    fn block(&mut self, block: &mut Block) {
        let mut uses: HashMap<VarId, Uses> = HashMap::new();
        let mut next_disturbed: HashMap<VarId, usize> = HashMap::new();
        for (at, stmt) in block.iter_mut().enumerate().rev() {
            if stmt
                .operands()
                .into_iter()
                .all(|operand| disturbed(operand).is_empty())
            {
                stmt.operands_mut()
                    .into_iter()
                    .for_each(|operand| self.nested(operand));
            }
            let mut reader = Uses {
                streamed: 0,
                passes: 1,
                last: at,
            };
            if let Some((var, value)) = stmt.as_binding()
                && let Some(&own) = uses
                    .get(&var)
                    .filter(|own| own.streamed == self.mentions[var.0] && own.passes > 0)
                && self.may_defer(value)
                && borrows_only_variables(value)
                && (own.passes == 1 || own.passes * work(value) <= MOST_REPEATED_WORK)
                && free_vars(value).iter().all(|read| {
                    !self.stepped.contains(read)
                        && next_disturbed
                            .get(read)
                            .is_none_or(|&write| write > own.last)
                })
            {
                self.context.note(
                    stmt.span,
                    format!(
                        "fused `{}` into its readers: computed row by row, never stored",
                        self.vars[var].name
                    ),
                );
                self.vars[var].deferred = true;
                defer(stmt.operands_mut()[0]);
                reader = own;
            }
            each_streamed_in(stmt, &mut |var, passes| {
                let own = uses.entry(var).or_default();
                *own = Uses {
                    streamed: own.streamed + 1,
                    passes: own.passes + passes * reader.passes,
                    last: own.last.max(reader.last),
                };
            });
            next_disturbed.extend(disturbed(stmt).into_iter().map(|var| (var, at)));
        }
    }

    /// Defers the operands that their node takes row by row.
    fn nested(&mut self, expr: &mut Expr) {
        let streamed = streamed_operands(expr);
        for (at, operand) in expr.operands_mut().into_iter().enumerate() {
            self.nested(operand);
            if streamed.get(at) == Some(&true) && self.may_defer(operand) {
                self.context.note(operand.span, "fused an intermediate result into its reader: computed row by row, never stored");
                defer(operand);
            }
        }
    }

    fn may_defer(&self, value: &Expr) -> bool {
        value.ty.is_grid() && self.has_lazy_form(value) && self.ranges.of(self.id, value).large
    }

    fn has_lazy_form(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Map(map) => self.effects.is_total(&map.body),
            ExprKind::PerChannel(_, body) => {
                self.has_lazy_form(body) && borrows_only_variables(body)
            }
            // Its sums could overflow.
            ExprKind::Routine(Routine::Correlate | Routine::Convolute, _)
                if value.element().is_integer() =>
            {
                !self.effects.checked
            }
            ExprKind::Routine(routine, _) => routine.facts().deferrable,
            _ => false,
        }
    }
}

fn defer(value: &mut Expr) {
    if let ExprKind::PerChannel(_, body) = &mut value.kind {
        defer(body);
    }
    let (ty, span) = (value.ty.clone(), value.span);
    *value = Expr::new(ExprKind::Defer(Box::new(value.take())), ty, span);
}

/// A rough cost for each element. A stencil or a library filter is never worth repeating.
fn work(value: &Expr) -> usize {
    match &value.kind {
        ExprKind::Map(map) if map.inputs.iter().all(|input| input.border.is_none()) => {
            let is_slow = map.body.any_expr(|expr| {
                matches!(&expr.kind, ExprKind::Call(..))
                    || matches!(&expr.kind, ExprKind::Math(function, _) if function.is_slow())
            });
            map.inputs
                .iter()
                .map(|input| work(&input.source))
                .sum::<usize>()
                + if is_slow {
                    MOST_REPEATED_WORK
                } else {
                    map.body.weight()
                }
        }
        ExprKind::Routine(Routine::Grayscale, args) => 12 + work(&args[0]),
        ExprKind::Defer(inner) => work(inner),
        _ if value.root().is_some() => 0,
        _ => MOST_REPEATED_WORK,
    }
}

/// For each operand, whether the node can take it deferred.
fn streamed_operands(expr: &Expr) -> Vec<bool> {
    match &expr.kind {
        ExprKind::Map(map) => map.inputs.iter().map(|input| streams(map, input)).collect(),
        ExprKind::Routine(Routine::Median, _) => Vec::new(),
        ExprKind::Routine(routine, args) => (0..args.len())
            .map(|at| {
                matches!(
                    routine.takes(at),
                    Takes::Rows | Takes::AnyRows | Takes::Pixels
                )
            })
            .collect(),
        _ => Vec::new(),
    }
}

/// Whether every temporary that a deferred `value` reads is moved into it, not borrowed.
fn borrows_only_variables(value: &Expr) -> bool {
    let is_borrowed_variable =
        |operand: &Expr| operand.is_same_plane(operand) && !operand.is_alpha();
    let is_moved = |operand: &Expr| match &operand.kind {
        ExprKind::Slice(whole, _) => is_borrowed_variable(whole),
        ExprKind::Channel(image, _) => image.as_var().is_some(),
        ExprKind::Defer(inner) => borrows_only_variables(inner),
        _ => true,
    };
    let takes_any_matrix = |at: usize| match &value.kind {
        ExprKind::Map(map) => map.inputs.get(at).is_some_and(|input| streams(map, input)),
        ExprKind::Routine(routine, _) => routine.takes(at) != Takes::Stored,
        _ => false,
    };
    let operands = value.operands();
    let sources = &operands[..value
        .as_iteration()
        .map_or(operands.len(), |(inputs, _)| inputs.len())];
    sources
        .iter()
        .enumerate()
        .all(|(at, operand)| match operand.ty {
            Type::Matrix(_) if takes_any_matrix(at) => is_moved(operand),
            _ => !operand.ty.is_grid() || is_borrowed_variable(operand),
        })
}

/// Visits each mention that a deferred variable would serve, with the passes over it that it makes.
pub fn each_streamed_in(stmt: &Stmt, visit: &mut dyn FnMut(VarId, usize)) {
    match &stmt.kind {
        StmtKind::Loop { .. } | StmtKind::Count(_) => return,
        StmtKind::If(_, yes, no) => yes
            .iter()
            .chain(no)
            .for_each(|stmt| each_streamed_in(stmt, visit)),
        _ => {}
    }
    stmt.operands()
        .into_iter()
        .for_each(|operand| each_streamed(operand, visit));
}

fn each_streamed(expr: &Expr, visit: &mut dyn FnMut(VarId, usize)) {
    match &expr.kind {
        ExprKind::Size(_, of) => of.as_var().into_iter().for_each(|var| visit(var, 0)),
        ExprKind::PerChannel(inputs, body) => {
            for input in inputs {
                let (mut streamed, mut passes) = (0, 0);
                each_streamed(body, &mut |var, more| {
                    (streamed, passes) = if var == input.var {
                        (streamed + 1, passes + more)
                    } else {
                        (streamed, passes)
                    }
                });
                input
                    .source
                    .as_var()
                    .filter(|_| streamed == body.mentions(input.var))
                    .into_iter()
                    .for_each(|var| visit(var, passes));
            }
        }
        _ => {}
    }
    let streamed = streamed_operands(expr);
    let operands = expr.operands();
    let once = expr
        .as_iteration()
        .map_or(operands.len(), |(inputs, _)| inputs.len());
    // Saving computes a plane once however many channels it fills.
    let mut saved = BTreeSet::new();
    for (at, operand) in operands.into_iter().take(once).enumerate() {
        match operand.root().filter(|_| {
            streamed.get(at) == Some(&true) && operand.is_same_plane(operand) && !operand.is_alpha()
        }) {
            Some(var) => visit(
                var,
                usize::from(
                    !matches!(expr.kind, ExprKind::Routine(Routine::Save, _))
                        || operand.as_var().is_none()
                        || saved.insert(var),
                ),
            ),
            None => each_streamed(operand, visit),
        }
    }
}
