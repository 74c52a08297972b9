//! What running a piece of code may do besides giving a value.

use std::collections::BTreeSet;

use super::calls::Calls;
use crate::ir::{BinaryOp, Expr, ExprKind, Input, Math, Program, StmtKind, Tree, UnaryOp, VarId};
use crate::library::Routine;

#[derive(Clone, Copy, Debug, Default)]
pub struct Effect {
    /// It prints, waits, exits or touches a file.
    pub io: bool,
    /// It may stop with an error. Running out of memory does not count.
    pub fails: bool,
    /// It may never finish.
    pub hangs: bool,
}

impl std::ops::BitOrAssign for Effect {
    fn bitor_assign(&mut self, other: Self) {
        self.io |= other.io;
        self.fails |= other.fails;
        self.hangs |= other.hangs;
    }
}

pub struct Effects {
    of_function: Vec<Effect>,
    /// Whether integer overflow counts as a failure.
    pub checked: bool,
}

impl Effects {
    pub fn new(program: &Program, checked: bool) -> Self {
        Self::given(program, &Calls::of(program), checked)
    }

    pub(super) fn given(program: &Program, calls: &Calls, checked: bool) -> Self {
        let mut effects = Self {
            of_function: vec![Effect::default(); program.functions.len()],
            checked,
        };
        for group in &calls.groups {
            let mut effect = Effect {
                fails: calls.recursive[group[0].0],
                ..Effect::default()
            };
            for id in group {
                effect |= effects.of(&program.functions[id.0].body[..]);
            }
            group
                .iter()
                .for_each(|id| effects.of_function[id.0] = effect);
        }
        effects
    }

    pub fn of(&self, tree: &(impl Tree + ?Sized)) -> Effect {
        let mut effect = Effect::default();
        tree.each_expr(&mut |expr| effect |= self.of_node(expr));
        tree.each_stmt(&mut |stmt| match stmt.kind {
            StmtKind::Print { .. } => effect.io = true,
            StmtKind::Loop { .. } => effect.hangs = true,
            StmtKind::InPlace { .. } => effect.fails = true,
            _ => {}
        });
        effect
    }

    /// It changes nothing outside itself, though it may fail.
    pub fn is_pure(&self, tree: &(impl Tree + ?Sized)) -> bool {
        !self.of(tree).io && outer_writes(tree).is_empty()
    }

    /// It is pure and cannot fail, so it may be moved, repeated or left out.
    pub fn is_total(&self, tree: &(impl Tree + ?Sized)) -> bool {
        let effect = self.of(tree);
        !effect.io && !effect.fails && !effect.hangs && outer_writes(tree).is_empty()
    }

    fn of_node(&self, expr: &Expr) -> Effect {
        let integer = expr.ty.is_integer();
        let fails = match &expr.kind {
            ExprKind::Call(callee, _) => return self.of_function[callee.0],
            _ if expr.as_small_element().is_some() => false,
            ExprKind::Routine(routine, args) => {
                let facts = routine.facts();
                return Effect {
                    io: facts.effect,
                    fails: !facts.total && !is_modest_allocation(*routine, args),
                    hangs: false,
                };
            }
            ExprKind::Index(..)
            | ExprKind::Slice(..)
            | ExprKind::Channel(..)
            | ExprKind::ExpectPart(..) => true,
            ExprKind::Map(map) => compares_shapes(&map.inputs),
            ExprKind::PerChannel(inputs, _) => compares_shapes(inputs),
            ExprKind::Binary(BinaryOp::Div | BinaryOp::Rem, _, divisor) => {
                integer && !is_safe_divisor(divisor)
            }
            ExprKind::Math(Math::Pow, _) => integer,
            ExprKind::Binary(BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul, ..)
            | ExprKind::Unary(UnaryOp::Neg, _)
            | ExprKind::Math(Math::Abs, _) => integer && self.checked,
            _ => false,
        };
        Effect {
            fails,
            ..Effect::default()
        }
    }
}

/// Whether dividing an integer by this can neither fail nor overflow.
pub fn is_safe_divisor(divisor: &Expr) -> bool {
    divisor
        .as_int()
        .is_some_and(|value| value != 0 && value != -1)
}

fn compares_shapes(inputs: &[Input]) -> bool {
    inputs
        .iter()
        .filter(|input| input.source.ty.is_grid())
        .count()
        > 1
}

fn is_modest_allocation(routine: Routine, args: &[Expr]) -> bool {
    let is_modest = |size: &Expr| size.as_int().is_some_and(|size| (0..=8192).contains(&size));
    matches!(routine, Routine::Zeros | Routine::Filled | Routine::Eye)
        && args[..2].iter().all(is_modest)
}

/// The variables that the code writes and does not itself bind.
pub fn outer_writes(tree: &(impl Tree + ?Sized)) -> BTreeSet<VarId> {
    let mut written = all_writes(tree);
    if !written.is_empty() {
        tree.each_binding(&mut |var| _ = written.remove(&var));
    }
    written
}

pub fn all_writes(tree: &(impl Tree + ?Sized)) -> BTreeSet<VarId> {
    let mut written = BTreeSet::new();
    tree.each_write(&mut |var| _ = written.insert(var));
    written
}

/// The variables that the code uses and does not itself bind.
pub fn free_vars(tree: &(impl Tree + ?Sized)) -> BTreeSet<VarId> {
    let mut used = BTreeSet::new();
    tree.each_mention(&mut |var| _ = used.insert(var));
    tree.each_binding(&mut |var| _ = used.remove(&var));
    used
}

/// The outer variables that the code writes or takes the storage of.
pub fn disturbed(tree: &(impl Tree + ?Sized)) -> BTreeSet<VarId> {
    let mut disturbed = outer_writes(tree);
    tree.each_expr(&mut |expr| {
        if let ExprKind::Take(var) = expr.kind {
            disturbed.insert(var);
        }
    });
    disturbed
}

/// Whether the program can tell a matrix from a copy of it.
pub fn tests_identity(program: &Program) -> bool {
    program.functions.iter().any(|function| {
        function
            .body
            .any_expr(|expr| matches!(expr.kind, ExprKind::Routine(Routine::Identical, _)))
    })
}

/// How often each variable is mentioned.
pub fn mention_counts(tree: &(impl Tree + ?Sized), vars: usize) -> Vec<usize> {
    let mut counts = vec![0; vars];
    tree.each_mention(&mut |var| counts[var.0] += 1);
    counts
}

/// The variables that the code may replace whole, and so reshape.
pub fn replaced_whole(tree: &(impl Tree + ?Sized)) -> BTreeSet<VarId> {
    let mut replaced = BTreeSet::new();
    tree.each_stmt(&mut |stmt| {
        if let StmtKind::Assign(place, _) = &stmt.kind {
            replaced.extend(place.as_var());
        }
    });
    tree.each_expr(&mut |expr| {
        if let ExprKind::Mut(place) = &expr.kind {
            replaced.extend(place.as_var());
        }
    });
    replaced
}
