//! Leaves a matrix unstored where its readers take it row by row. Each of its rows is then
//! computed when it is wanted, and is still in the cache when it is read.
//!
//! ```text
//! grey = map(r, g, b, ..); save(sobel(grey))      grey = lazy::map(r, g, b, ..); save(lazy::sobel(grey))
//! ```

use std::collections::{BTreeSet, HashMap};

use crate::analysis::effects::{Effects, disturbed, free_vars, mention_counts};
use crate::analysis::ranges::Ranges;
use crate::analysis::reach::streams;
use crate::analysis::streaming::{WHOLE, each_streamed_in, passes, streamed_operands};
use crate::ir::edit::rewrite_body;
use crate::ir::{Block, Expr, ExprKind, FnId, Program, Stmt, StmtKind, Tree, Type, VarId, Vars};
use crate::library::{Routine, Takes};
use crate::opt::Context;

/// In expressions per element: the most work worth repeating for several readers.
const MOST_REPEATED_WORK: usize = 64;

pub fn run(program: &mut Program, context: &mut Context) {
    let (ranges, effects) = (context.ranges(program), context.effects(program));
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
            let lent = lend_planes(stmt);
            if stmt
                .operands()
                .into_iter()
                .all(|operand| disturbed(operand).is_empty())
            {
                // A deferred image is borrowed, not moved, and so lasts to the end of its statement.
                let may_borrow = !matches!(stmt.kind, StmtKind::Assign(..));
                stmt.operands_mut()
                    .into_iter()
                    .for_each(|operand| self.nested(operand, may_borrow));
            }
            let mut reader = Uses {
                streamed: 0,
                passes: WHOLE,
                last: at,
            };
            if let Some((var, value)) = stmt.as_binding()
                && let Some(&own) = uses
                    .get(&var)
                    .filter(|own| own.streamed == self.mentions[var.0] && own.passes > 0)
                && self.may_defer(value)
                && borrows_only_variables(value)
                && disturbed(value).is_empty()
                && is_worth_repeating(value, own.passes)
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
                defer(stmt.operands_mut()[0], self.vars);
                reader = own;
            }
            take_planes(stmt, &lent);
            each_streamed_in(stmt, &mut |var, passes| {
                let own = uses.entry(var).or_default();
                *own = Uses {
                    streamed: own.streamed + 1,
                    passes: own.passes + (passes * reader.passes).div_ceil(WHOLE),
                    last: own.last.max(reader.last),
                };
            });
            next_disturbed.extend(disturbed(stmt).into_iter().map(|var| (var, at)));
        }
    }

    /// Defers the operands that their node takes row by row.
    fn nested(&mut self, expr: &mut Expr, may_borrow: bool) {
        let may_borrow = may_borrow && !matches!(expr.kind, ExprKind::Block(..));
        let (streamed, passes) = (streamed_operands(expr), passes(expr));
        for (at, operand) in expr.operands_mut().into_iter().enumerate() {
            self.nested(operand, may_borrow);
            if streamed.get(at) == Some(&true)
                && (may_borrow || matches!(operand.ty, Type::Matrix(_)))
                && operand.root().is_none()
                && is_worth_repeating(operand, passes)
                && self.may_defer(operand)
            {
                self.context.note(
                    operand.span,
                    "fused an intermediate result into its reader: \
                     computed row by row, never stored",
                );
                defer(operand, self.vars);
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
                body.as_var().is_some()
                    || (self.has_lazy_form(body) && borrows_only_variables(body))
            }
            // Its sums could overflow.
            ExprKind::Routine(Routine::Correlate | Routine::Convolute, _)
                if value.element().is_integer() =>
            {
                !self.effects.checked
            }
            ExprKind::Routine(routine, args) if routine.joins_planes() => args
                .iter()
                .all(|arg| !arg.ty.is_grid() || arg.root().is_some() || self.has_lazy_form(arg)),
            ExprKind::Routine(routine, _) => routine.facts().deferrable,
            ExprKind::Channel(image, _) => image.as_var().is_some() && !value.is_alpha(),
            _ => false,
        }
    }
}

fn defer(value: &mut Expr, vars: &mut Vars) {
    match &mut value.kind {
        ExprKind::PerChannel(_, body) => defer(body, vars),
        ExprKind::Routine(routine, args) if routine.joins_planes() => args
            .iter_mut()
            .filter(|arg| arg.ty.is_grid())
            .for_each(|plane| defer(plane, vars)),
        // What would have been a copy.
        ExprKind::Var(_)
        | ExprKind::Channel(..)
        | ExprKind::Slice(..)
        | ExprKind::Routine(Routine::Item, _) => {
            *value = vars.per_element(vec![value.take()], value.span, |mut element| {
                element.remove(0)
            })
        }
        _ => {}
    }
    let (ty, span) = (value.ty.clone(), value.span);
    *value = Expr::new(ExprKind::Defer(Box::new(value.take())), ty, span);
}

/// An image that is deferred reads its planes, where a stored one takes them. This makes the
/// statement's images read them, and tells which those are.
fn lend_planes(stmt: &mut Stmt) -> Vec<VarId> {
    let mut lent = Vec::new();
    each_plane(stmt, &mut |plane| {
        if let ExprKind::Take(var) = plane.kind {
            lent.push(var);
            plane.kind = ExprKind::Var(var);
        }
    });
    lent
}

/// Undoes [`lend_planes`] for the images that are stored after all.
fn take_planes(stmt: &mut Stmt, lent: &[VarId]) {
    each_plane(stmt, &mut |plane| {
        if let Some(var) = plane.as_var().filter(|var| lent.contains(var)) {
            plane.kind = ExprKind::Take(var);
        }
    });
}

fn each_plane(stmt: &mut Stmt, visit: &mut dyn FnMut(&mut Expr)) {
    if let StmtKind::Let(
        _,
        Expr {
            kind: ExprKind::Routine(routine, planes),
            ..
        },
    ) = &mut stmt.kind
        && routine.joins_planes()
    {
        planes.iter_mut().for_each(visit);
    }
}

fn is_worth_repeating(value: &Expr, passes: usize) -> bool {
    passes <= WHOLE || passes * work(value) <= MOST_REPEATED_WORK * WHOLE
}

/// A rough cost for each element. A stencil or a library filter is never worth repeating.
fn work(value: &Expr) -> usize {
    match &value.kind {
        ExprKind::Map(map) if map.inputs.iter().all(|input| input.border.is_none()) => {
            let is_slow = map.body.any_expr(Expr::is_slow);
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
        ExprKind::Routine(Routine::Grayscale | Routine::Saturation, args) => 10 + work(&args[0]),
        ExprKind::PerChannel(inputs, body) => {
            inputs
                .iter()
                .map(|input| work(&input.source))
                .sum::<usize>()
                + work(body)
        }
        ExprKind::Defer(inner) => work(inner),
        _ if value.root().is_some() => 0,
        _ => MOST_REPEATED_WORK,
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
    if let ExprKind::Routine(routine, args) = &value.kind
        && routine.joins_planes()
    {
        return args.iter().all(|arg| {
            !arg.ty.is_grid()
                || if arg.root().is_some() {
                    is_moved(arg)
                } else {
                    borrows_only_variables(arg)
                }
        });
    }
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
