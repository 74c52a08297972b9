//! Reads the original of a copy that is done with before either is changed, so that later passes
//! see one matrix. A product reads a transposed factor where it lies.
//!
//! ```text
//! let old = u; u = stencil(u, old);      u = stencil(u, u);
//! let m = photo.red; m[i, j]             photo.red[i, j]
//! ```

use std::collections::HashMap;

use super::rewrite_scopes;
use crate::analysis::channels::{RGB, RgbImages};
use crate::analysis::effects::{all_writes, mention_counts, tests_identity};
use crate::analysis::nesting::{self, Item};
use crate::ir::edit::substitute;
use crate::ir::{
    Block, Expr, ExprKind, Function, Literal, Program, Stmt, StmtKind, Tree, Type, VarId, Vars,
};
use crate::library::Routine;
use crate::lower;
use crate::opt::Context;

pub fn run(program: &mut Program, context: &mut Context) {
    if tests_identity(program) {
        return;
    }
    let effects = context.effects(program);
    for function in &mut program.functions {
        let images = RgbImages::of(function);
        skip_needless_selections(function, &images);
        let mut reads = mention_counts(&function.body[..], function.vars.count());
        function.body.each_stmt(&mut |stmt| {
            if let (StmtKind::Assign(..), Some((var, _))) = (&stmt.kind, stmt.as_store()) {
                reads[var.0] -= 1;
            }
        });
        let mut forwarder = Forwarder {
            vars: &function.vars,
            images,
            reads,
            left_stores: false,
        };
        rewrite_scopes(&mut function.body, &mut |block| forwarder.block(block));
        if forwarder.left_stores {
            lower::simplify(function, &effects);
        }
        function.body.rewrite_exprs(&mut turn_factors_in_place);
    }
}

struct Forwarder<'a> {
    vars: &'a Vars,
    images: RgbImages,
    reads: Vec<usize>,
    /// Whether an assignment has lost readers, and may now be dead.
    left_stores: bool,
}

/// For each variable, the statements of a block that do something to it, in order.
#[derive(Default)]
struct Places(HashMap<VarId, Vec<usize>>);

impl Places {
    fn add(&mut self, var: VarId, at: usize) {
        let places = self.0.entry(var).or_default();
        if places.last() != Some(&at) {
            places.push(at);
        }
    }

    fn after(&self, var: VarId, at: usize) -> &[usize] {
        let places = self.0.get(&var).map_or(&[][..], Vec::as_slice);
        &places[places.partition_point(|&place| place <= at)..]
    }
}

impl Forwarder<'_> {
    /// The copy and the variable that it is of, if reading that again is free and cannot fail.
    fn as_copy(&self, stmt: &Stmt) -> Option<(VarId, VarId)> {
        let (copy, value) = stmt.as_store()?;
        let is_binding = stmt.as_binding().is_some();
        let original = match &value.kind {
            ExprKind::Var(var) if matches!(value.ty, Type::Matrix(_)) => *var,
            ExprKind::Var(var)
                if is_binding
                    && (value.ty.is_grid() || self.vars[copy].name == self.vars[*var].name) =>
            {
                *var
            }
            ExprKind::Routine(Routine::Transpose, args) if is_binding => args[0].as_var()?,
            _ => self.images.channel(value).filter(|_| is_binding)?.0,
        };
        (original != copy).then_some((copy, original))
    }

    fn block(&mut self, block: &mut Block) {
        if !block.iter().any(|stmt| self.as_copy(stmt).is_some()) {
            return;
        }
        let (mut uses, mut writes) = (Places::default(), Places::default());
        for (at, stmt) in block.iter().enumerate() {
            stmt.each_mention(&mut |var| uses.add(var, at));
            stmt.each_write(&mut |var| writes.add(var, at));
        }
        let mut is_kept = vec![true; block.len()];
        for at in 0..block.len() {
            let Some((copy, original)) = self.as_copy(&block[at]) else {
                continue;
            };
            let value = (*block[at].operands().last().expect("a store")).clone();
            let first_write = [copy, original]
                .into_iter()
                .filter_map(|var| writes.after(var, at).first())
                .min();
            let end = first_write.copied().unwrap_or(block.len());
            let readers = uses
                .after(copy, at)
                .iter()
                .copied()
                .take_while(|&reader| reader < end);
            let readers: Vec<_> = readers.collect();
            // The value that replaces one of the two is computed while they are still equal.
            let last = block
                .get(end)
                .and_then(Stmt::as_store)
                .filter(|(_, value)| {
                    !all_writes(*value)
                        .iter()
                        .any(|var| [copy, original].contains(var))
                });
            let found = readers
                .iter()
                .map(|&reader| block[reader].mentions(copy))
                .sum::<usize>()
                + last.map_or(0, |(_, value)| value.mentions(copy));
            // If the copy's new value reads the original anyway, that lives no longer for it.
            let is_replaced =
                last.is_some_and(|(var, new)| var == copy && new.mentions(original) > 0);
            let is_turned = value.root().is_none();
            let reads_last = last.is_some();
            let factors = || {
                readers
                    .iter()
                    .copied()
                    .chain(reads_last.then_some(end))
                    .map(|at| as_factor(&block[at], copy))
            };
            if found == 0
                || !(is_replaced || found == self.reads[copy.0])
                || (is_turned && factors().sum::<usize>() != found)
            {
                continue;
            }
            readers
                .iter()
                .for_each(|&reader| substitute(&mut block[reader], copy, &value));
            if reads_last {
                substitute(
                    block[end].operands_mut().pop().expect("a store"),
                    copy,
                    &value,
                );
            }
            self.reads[copy.0] -= found;
            self.reads[original.0] += found;
            if block[at].as_binding().is_some() && writes.after(copy, at).is_empty() {
                is_kept[at] = false;
                self.reads[original.0] -= 1;
            } else {
                self.left_stores = true;
            }
        }
        let mut is_kept = is_kept.into_iter();
        block.retain(|_| is_kept.next() == Some(true));
    }
}

/// How often `var` is a factor of a product, outside the statement's loops.
fn as_factor(stmt: &Stmt, var: VarId) -> usize {
    let mut count = 0;
    nesting::walk(std::slice::from_ref(stmt), 0, &mut |item, depth| {
        if let (Item::Expr(expr), 0) = (item, depth)
            && let ExprKind::Routine(Routine::Product, factors) = &expr.kind
        {
            count += factors
                .iter()
                .filter(|factor| factor.as_var() == Some(var))
                .count();
        }
    });
    count
}

fn turn_factors_in_place(expr: &mut Expr) {
    if let ExprKind::Routine(Routine::Product, factors) = &mut expr.kind
        && factors.iter().all(|factor| all_writes(factor).is_empty())
    {
        for factor in factors {
            if let ExprKind::Routine(routine @ Routine::Transpose, _) = &mut factor.kind {
                *routine = Routine::Transposed;
            }
        }
    }
}

/// Selecting red, green and blue of an image that has just those changes nothing.
fn skip_needless_selections(function: &mut Function, images: &RgbImages) {
    function.body.rewrite_exprs(&mut |expr| {
        if let ExprKind::Routine(Routine::SelectChannels, args) = &mut expr.kind
            && matches!(args[1].as_const(), Some(Literal::Names(names)) if names == &RGB)
            && images.holds(&args[0])
        {
            *expr = args[0].take();
        }
    });
}
