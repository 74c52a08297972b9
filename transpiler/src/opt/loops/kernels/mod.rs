//! Runs the hand-written loops that are left as kernels: compiled for each instruction set, on
//! threads, in vectors, and with their bounds checked once. Each step reads the one
//! [dependence analysis](crate::analysis::dependence). Where a guard fails the loops run as
//! written, and so fail at the same element with the same message.
//!
//! ```text
//! for k { for i { for j { d[i, j] = min(d[i, j], d[i, k] + d[k, j]); } } }
//!
//! for k { threaded(by_rows(d).sharing(k..k + 1), |band| for i in band {
//!     for piece in cut(0..n, [k, k + 1]) {
//!         if let Some(d_i, d_ik, d_k) = lines { for j in piece { d_i[j] = min(..) } } else { as written }
//! } }) }
//! ```

mod hold;
mod lines;
mod size;
mod strips;
mod threads;
mod totals;
mod views;

use std::collections::{BTreeSet, HashMap};

use super::nest::{Obstacle, shifted};
use crate::analysis::dependence::Known;
use crate::analysis::effects::{Effects, all_writes, free_vars, mention_counts, outer_writes};
use crate::analysis::flow::returns;
use crate::analysis::ranges::Ranges;
use crate::ir::edit::{duplicate, rename_uses, rewrite_body};
use crate::ir::nest::{Cut, Kernel, Nest, Threads};
use crate::ir::{
    BinaryOp, Block, Count, Expr, FnId, Function, Program, Stmt, StmtKind, Tree, Type, VarId, Vars,
};
use crate::opt::{Context, Overflow};
use crate::span::Span;
use size::Sizes;

/// In expressions. The analysis compares every two accesses.
const LARGEST_LOOP: usize = 4000;

pub fn run(program: &mut Program, context: &mut Context) {
    let (ranges, effects) = (context.ranges(program), context.effects(program));
    for (index, function) in program.functions.iter_mut().enumerate() {
        if !function.body.any_stmt(is_loop) {
            continue;
        }
        let mut declared = BTreeSet::new();
        function.body.each_stmt(&mut |stmt| {
            if let StmtKind::Declare(var) = stmt.kind {
                declared.insert(var);
            }
        });
        let mut pass = Pass {
            known: constants(function, FnId(index), &ranges),
            sizes: Sizes(FnId(index), &ranges),
            vars: &mut function.vars,
            effects: &effects,
            views: BTreeSet::new(),
            is_on_threads: false,
            declared,
            context,
        };
        pass.block(&mut function.body, true);
        if !pass.views.is_empty() {
            drop_unused_constants(function);
        }
    }
}

fn constants(function: &Function, id: FnId, ranges: &Ranges) -> Known {
    let written = all_writes(&function.body[..]);
    let constant = |var: VarId| {
        let values = ranges.var(id, var)?.values;
        let is_exact = values.lo == values.hi && values.lo.abs() < f64::from(1 << 30);
        (is_exact && function.vars[var].ty.is_integer() && !written.contains(&var))
            .then_some((var, values.lo as i64))
    };
    Known {
        constants: function.vars.ids().filter_map(constant).collect(),
        wholes: HashMap::new(),
    }
}

/// Kernels bind constants anew, which may leave the first binding unused.
fn drop_unused_constants(function: &mut Function) {
    let mentions = mention_counts(&function.body[..], function.vars.count());
    rewrite_body(&mut function.body, &mut |block| {
        block.retain(|stmt| {
            (stmt.as_binding())
                .is_none_or(|(var, value)| mentions[var.0] > 0 || value.as_int().is_none())
        });
    });
}

fn is_loop(stmt: &Stmt) -> bool {
    matches!(stmt.kind, StmtKind::Count(_) | StmtKind::Loop { .. })
}

fn is_sweep(stmt: &Stmt) -> bool {
    matches!(stmt.kind, StmtKind::Sweep(_))
}

fn as_count(stmt: &Stmt) -> Option<&Count> {
    match &stmt.kind {
        StmtKind::Count(count) => Some(count),
        _ => None,
    }
}

fn statement(nest: Nest, span: Span) -> Stmt {
    Stmt::new(StmtKind::Nest(Box::new(nest)), span)
}

fn all_of(conditions: impl IntoIterator<Item = Expr>, span: Span) -> Option<Expr> {
    (conditions.into_iter()).reduce(|all, next| Expr::binary(BinaryOp::And, all, next, span))
}

/// The least value of a loop's counter and one more than the greatest, if it counts by one.
fn half_open(count: &Count) -> [Expr; 2] {
    if count.step > 0 {
        [
            count.start.clone(),
            shifted(&count.end, count.inclusive.into()),
        ]
    } else {
        [
            shifted(&count.end, (!count.inclusive).into()),
            shifted(&count.start, 1),
        ]
    }
}

/// New variables for the half-open bounds of a part of the loop's range.
fn part_of(count: &Count, names: [&str; 2], vars: &mut Vars) -> ([VarId; 2], [Expr; 2]) {
    let counter = vars[count.var].clone();
    let part = names.map(|name| vars.add(format!("{name}_{}", counter.name), counter.ty.clone()));
    (part, part.map(|var| vars.read(var, count.start.span)))
}

/// Makes the loop run over these half-open bounds, in its own direction.
fn confine(count: &mut Count, [start, end]: [Expr; 2]) {
    (count.start, count.end, count.inclusive) = if count.step > 0 {
        (start, end, false)
    } else {
        (shifted(&end, -1), start, true)
    };
}

/// What the steps inside one kernel share.
struct Rewriter<'a> {
    vars: &'a mut Vars,
    known: &'a Known,
    effects: &'a Effects,
    context: &'a mut Context,
    views: &'a mut BTreeSet<VarId>,
    scratch: Vec<(VarId, [usize; 2])>,
    /// The counters of loops that a guard has shown to run, and to stay inside their matrices.
    proven: BTreeSet<VarId>,
    /// The counters of loops that run only when a guard fails.
    fallbacks: BTreeSet<VarId>,
}

struct Pass<'a> {
    vars: &'a mut Vars,
    known: Known,
    sizes: Sizes<'a>,
    effects: &'a Effects,
    context: &'a mut Context,
    /// The variables that are bound without a value.
    declared: BTreeSet<VarId>,
    views: BTreeSet<VarId>,
    is_on_threads: bool,
}

impl Pass<'_> {
    fn block(&mut self, block: &mut Block, is_outermost: bool) {
        for mut stmt in std::mem::take(block) {
            if is_sweep(&stmt) {
                block.push(stmt);
                continue;
            }
            if is_loop(&stmt)
                && let Some(threaded) = self.choose(&stmt, is_outermost)
            {
                block.extend(self.kernel(stmt, threaded));
                continue;
            }
            let is_outermost = is_outermost && !is_loop(&stmt);
            (stmt.blocks_mut().into_iter()).for_each(|inner| self.block(inner, is_outermost));
            block.push(stmt);
        }
    }

    /// Whether the loop is to be a kernel on threads, one without, or with `None` no kernel.
    fn choose(&mut self, stmt: &Stmt, is_outermost: bool) -> Option<bool> {
        let is_nest = stmt.any_stmt(|inner| is_loop(inner) && !std::ptr::eq(inner, stmt));
        let obstacle = self.obstacle(stmt).err();
        let is_possible = obstacle.is_none();
        let Some(obstacle) = obstacle.or_else(|| self.may_thread(stmt, is_outermost).err()) else {
            return Some(true);
        };
        let is_hot = self.sizes.is_hot(stmt, &self.known);
        // A lone loop that waits on its own sum of doubles has time to spare for its checks.
        let waits = !is_nest
            && !stmt.any_expr(Expr::is_slow)
            && (outer_writes(stmt).iter()).all(|&var| self.vars[var].ty == Type::F64);
        if (is_nest || (is_hot && is_outermost)) && !self.is_on_threads {
            (self.context).note(
                stmt.span,
                format!("this loop is not parallelised: {obstacle}"),
            );
        }
        let threads_inside = || {
            stmt.any_stmt(|inner| {
                !std::ptr::eq(inner, stmt) && self.may_thread(inner, false).is_ok()
            })
        };
        (is_possible && is_hot && !waits && !views::makes_matrices(stmt) && !threads_inside())
            .then_some(false)
    }

    /// What keeps a loop from being a kernel of either sort.
    fn obstacle(&self, stmt: &Stmt) -> Result<(), Obstacle> {
        if self.effects.checked {
            return Err("with `--checked`, its bounds could overflow before its body does".into());
        } else if stmt.weight() > LARGEST_LOOP {
            return Err("it is too long to analyse".into());
        } else if stmt.any_stmt(is_sweep) {
            return Err("it holds a time loop, which has the threads".into());
        } else if self.effects.of(stmt).io {
            return Err("it prints, or has some other effect".into());
        } else if returns(std::slice::from_ref(stmt)) {
            return Err("it may stop early".into());
        }
        let is_unset = |var: &&VarId| self.declared.contains(var) && !self.vars[**var].ty.is_heap();
        if let Some(var) = outer_writes(stmt).iter().find(is_unset) {
            return Err(format!(
                "`{}` may get its first value in it",
                self.vars[*var].name
            ));
        }
        views::check(stmt, self.vars)
    }

    fn may_thread(&self, stmt: &Stmt, is_outermost: bool) -> Result<(), Obstacle> {
        let count = as_count(stmt).filter(|_| !self.is_on_threads);
        let count = count
            .ok_or("it does not count between fixed bounds, or its counter is read afterwards")?;
        self.obstacle(stmt)?;
        self.plan(count)?;
        let pays = self.sizes.pays_for_threads(stmt, &self.known, is_outermost);
        pays.then_some(()).ok_or("it is too small to gain".into())
    }

    fn plan(&self, count: &Count) -> Result<threads::Plan, Obstacle> {
        threads::plan(
            count,
            self.vars,
            &self.known,
            self.context.overflow == Overflow::Wraps,
        )
    }

    fn kernel(&mut self, mut stmt: Stmt, threaded: bool) -> Block {
        let span = stmt.span;
        let guard = views::channel_guard(&stmt);
        let fallback =
            guard.map(|guard| (guard, duplicate(std::slice::from_ref(&stmt), self.vars)));
        let cost = self.sizes.round_cost(&stmt, &self.known);
        let makes_matrices = views::makes_matrices(&stmt);
        let (mut block, views) = views::introduce(&mut stmt, self.vars, &mut self.views);
        let mut kernel = Kernel {
            views,
            scratch: Vec::new(),
            threads: None,
            body: Vec::new(),
            results: Vec::new(),
            after: Vec::new(),
        };
        let mut totals = Vec::new();
        if let StmtKind::Count(count) = &mut stmt.kind
            && threaded
            && let Ok(mut plan) = self.plan(count)
        {
            self.context.note(span, plan.describe(self.vars));
            for view in &mut kernel.views {
                view.claim = plan.take_claim(view.var);
            }
            kernel.views.sort_by_key(|view| view.claim.is_none());
            let bounds = half_open(count);
            let (band, band_bounds) = part_of(count, ["first", "end"], self.vars);
            self.known.wholes.insert(count.var, bounds.clone());
            confine(count, band_bounds);
            kernel.threads = Some(Threads {
                bounds,
                band,
                step: count.step,
                grain: 1,
                cost,
            });
            totals = plan.totals;
        }
        if makes_matrices {
            let outer = std::mem::replace(&mut self.is_on_threads, true);
            (stmt.blocks_mut().into_iter()).for_each(|inner| self.block(inner, false));
            self.is_on_threads = outer;
            kernel.body.push(stmt);
        } else {
            kernel.body.push(stmt);
            self.vectorise(&mut kernel);
        }
        self.copy_scalars(&mut kernel, &totals, span);
        block.push(statement(Nest::Kernel(kernel), span));
        match fallback {
            Some((guard, loops)) => vec![Stmt::new(StmtKind::If(guard, block, loops), span)],
            None => block,
        }
    }

    fn vectorise(&mut self, kernel: &mut Kernel) {
        let mut rewriter = Rewriter {
            vars: self.vars,
            known: &self.known,
            effects: self.effects,
            context: self.context,
            views: &mut self.views,
            scratch: Vec::new(),
            proven: BTreeSet::new(),
            fallbacks: BTreeSet::new(),
        };
        strips::run(&mut rewriter, &mut kernel.body);
        if let (Some(threads), StmtKind::Nest(nest)) = (&mut kernel.threads, &kernel.body[0].kind)
            && let Nest::Pieces(pieces) = &**nest
            && let Cut::Every(width) = pieces.cut
        {
            threads.grain = width;
        }
        lines::run(&mut rewriter, &mut kernel.body);
        kernel.scratch = rewriter.scratch;
    }

    /// Gives the kernel scalars of its own, which stay in registers, and hands back those it changes.
    fn copy_scalars(&mut self, kernel: &mut Kernel, totals: &[totals::Total], span: Span) {
        let band: Vec<_> = kernel
            .threads
            .iter()
            .flat_map(|threads| threads.band)
            .collect();
        let written = outer_writes(&kernel.body[..]);
        let (mut copies, mut parts, mut opening) = (HashMap::new(), HashMap::new(), Vec::new());
        for var in free_vars(&kernel.body[..]) {
            let outer = self.vars.read(var, span);
            if !matches!(outer.ty, Type::Scalar(_)) || outer.ty.is_heap() || band.contains(&var) {
                continue;
            }
            let copy = self.vars.twin(var);
            copies.insert(var, copy);
            let constant = self.known.constants.get(&var);
            let start = (constant.map(|&value| Expr::whole(value, outer.element(), span)))
                .or_else(|| totals.iter().find_map(|total| total.start(&outer)));
            opening.push(Stmt::bind(copy, start.unwrap_or(outer.clone())));
            if written.contains(&var) {
                let name = format!("{}_in_band", self.vars[var].name);
                let last = self.vars.add(name, outer.ty.clone());
                kernel.results.push([copy, last]);
                parts.insert(var, last);
                if kernel.threads.is_none() {
                    kernel
                        .after
                        .push(Stmt::assign(outer, self.vars.read(last, span)));
                }
            }
        }
        (kernel.after).extend(
            totals
                .iter()
                .map(|total| total.merge(&parts, self.vars, span)),
        );
        rename_uses(&mut kernel.body[..], &copies);
        kernel.body.splice(0..0, opening);
    }
}
