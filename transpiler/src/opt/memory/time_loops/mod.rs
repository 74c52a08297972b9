//! Hands a time loop to the runtime's `Sweep`, which takes several of its steps in each pass over
//! memory. The loop runs as written, but each statement on a matrix only checks its slices and
//! shapes, and becomes a stage of one pipeline over rows.
//!
//! ```text
//! for t in 0..n { e[1:, :] -= h[1:, :] - h[:last, :]; e[0, :] = t; old = e; }
//!
//! for t in 0..n { e.update(e.part(1.., ..), (h.part(..), h.part(..)), ..); e.fill(0, .., t); old = e.clone(); }
//! ```

mod borders;
mod stages;

use std::collections::BTreeSet;

use crate::analysis::effects::{Effects, disturbed, free_vars, mention_counts, tests_identity};
use crate::analysis::flow::returns;
use crate::analysis::liveness::{self, Live, Visitor};
use crate::analysis::shapes::{Dim, Shapes};
use crate::ir::{
    Block, Expr, ExprKind, Extent, FnId, Function, Param, Program, Stmt, StmtKind, Sweep, Tree,
    Type, VarId, Vars,
};
use crate::opt::Context;
use stages::Stager;

/// A matrix with fewer columns than this spends its time between rows.
const NARROWEST: i64 = 8;

pub fn run(program: &mut Program, context: &mut Context) {
    if tests_identity(program) {
        return;
    }
    let (ranges, effects) = (context.ranges(program), context.effects(program));
    for index in 0..program.functions.len() {
        let function = &program.functions[index];
        if !function
            .body
            .any_stmt(|stmt| step_of(stmt).is_some_and(has_stencil))
        {
            continue;
        }
        let mut finder = Finder {
            shapes: Shapes::of(function, program),
            is_large: &|matrix| ranges.of(FnId(index), matrix).large,
            effects: &effects,
            vars: function.vars.clone(),
            params: function.params.clone(),
            mentions: mention_counts(&function.body[..], function.vars.count()),
            emptied: emptied(function),
            context,
        };
        liveness::walk(&mut program.functions[index], &mut finder);
        program.functions[index].vars = finder.vars;
    }
}

struct Finder<'a> {
    shapes: Shapes,
    is_large: &'a dyn Fn(&Expr) -> bool,
    effects: &'a Effects,
    vars: Vars,
    params: Vec<Param>,
    mentions: Vec<usize>,
    /// The variables that at some point hold no value.
    emptied: BTreeSet<VarId>,
    context: &'a mut Context,
}

impl Visitor for Finder<'_> {
    fn statement(&mut self, stmt: &mut Stmt, after: &Live) {
        if !step_of(stmt).is_some_and(|step| step.iter().any(|stmt| self.is_worth_it(stmt))) {
            return;
        }
        match self.swept(stmt, after) {
            Ok(sweep) => {
                let is_read = stages::reads_each_step(&sweep);
                self.context.note(stmt.span, match is_read {
                    true => "the steps copy no matrix, but each takes a sweep over memory, since it reads its own result",
                    false => "the loop takes several steps in each sweep over memory",
                });
                stmt.kind = StmtKind::Sweep(Box::new(sweep));
            }
            Err(reason) => self
                .context
                .note(stmt.span, format!("each step sweeps over memory: {reason}")),
        }
    }
}

impl Finder<'_> {
    /// Whether the statement, or a branch of it, holds a stencil on rows that may be long.
    fn is_worth_it(&self, stmt: &Stmt) -> bool {
        let is_wide = |source: &Expr| {
            let shape = source
                .root()
                .and_then(|var| self.shapes.shape(&self.vars.read(var, source.span)));
            (self.is_large)(source) && !matches!(shape, Some([_, Dim::Const(..NARROWEST)]))
        };
        match &stmt.kind {
            StmtKind::If(_, yes, no) => yes.iter().chain(no).any(|stmt| self.is_worth_it(stmt)),
            StmtKind::Let(_, value) | StmtKind::Assign(_, value) => {
                value.any_expr(|expr| stencil_input(expr).is_some_and(is_wide))
            }
            _ => false,
        }
    }

    fn swept(&mut self, stmt: &Stmt, after: &Live) -> Result<Sweep, String> {
        let mut repeated = stmt.clone();
        let step = step_of(stmt).expect("it is a loop");
        if returns(step) {
            return Err("it may return".to_owned());
        }
        let mut varying = disturbed(stmt);
        stmt.each_binding(&mut |var| _ = varying.insert(var));
        let mut stager = Stager {
            fields: fields(stmt, &varying, &self.vars),
            varying,
            steady: BTreeSet::new(),
            shapes: &self.shapes,
            effects: self.effects,
            params: &self.params,
            mentions: &self.mentions,
            vars: &mut self.vars,
        };
        if stager.fields.is_empty() {
            return Err("it changes no matrix".to_owned());
        }
        stager.repeated(&mut repeated)?;
        let outer = &free_vars(stmt) & &stager.fields;
        for &var in &outer {
            let first = step.iter().find(|stmt| stmt.mentions(var) > 0);
            let is_replaced = first.is_some_and(|first| replaces(first, var));
            if is_replaced && !after.contains(var) && self.emptied.contains(&var) {
                return Err(format!(
                    "`{}` may have no value before the loop",
                    self.vars[var].name
                ));
            }
        }
        Ok(Sweep {
            results: outer
                .iter()
                .copied()
                .filter(|&var| after.contains(var))
                .collect(),
            fields: outer.into_iter().collect(),
            body: vec![repeated],
        })
    }
}

fn step_of(stmt: &Stmt) -> Option<&Block> {
    match &stmt.kind {
        StmtKind::Count(count) => Some(&count.body),
        StmtKind::Loop { body, .. } => Some(body),
        _ => None,
    }
}

fn has_stencil(step: &Block) -> bool {
    step.any_expr(|expr| stencil_input(expr).is_some())
}

/// A matrix that a map reads at more than one offset: through a border, or by two slices of rows.
fn stencil_input(expr: &Expr) -> Option<&Expr> {
    let ExprKind::Map(map) = &expr.kind else {
        return None;
    };
    let is_rows = |source: &Expr| matches!(&source.kind, ExprKind::Slice(_, extents) if matches!(extents[1], Extent::Range { .. }));
    let slices = |root| {
        map.inputs
            .iter()
            .filter(move |input| is_rows(&input.source) && input.source.root() == root)
    };
    let found = map
        .inputs
        .iter()
        .find(|input| input.border.is_some() || slices(input.source.root()).count() > 1)?;
    Some(&found.source)
}

/// The matrices that the loop changes, apart from any that only takes notes, element by element.
fn fields(repeated: &Stmt, varying: &BTreeSet<VarId>, vars: &Vars) -> BTreeSet<VarId> {
    let mut moved = BTreeSet::new();
    repeated.each_stmt(&mut |stmt| match &stmt.kind {
        StmtKind::Let(bound, value) if value.ty.is_grid() => {
            moved.extend(free_vars(value).iter().chain(bound))
        }
        StmtKind::Assign(_, value) if value.ty.is_grid() => moved.extend(free_vars(stmt)),
        _ => {}
    });
    moved.retain(|var| varying.contains(var) && matches!(vars[*var].ty, Type::Matrix(_)));
    moved
}

/// Whether the statement may give `var` a value without having read it.
fn replaces(stmt: &Stmt, var: VarId) -> bool {
    stmt.any_stmt(|stmt| {
        stmt.as_store()
            .is_some_and(|(stored, value)| stored == var && value.mentions(var) == 0)
    })
}

fn emptied(function: &Function) -> BTreeSet<VarId> {
    let mut emptied = BTreeSet::new();
    function.body.each_stmt(&mut |stmt| {
        if let StmtKind::Declare(var) = stmt.kind {
            emptied.insert(var);
        }
    });
    function.body.each_expr(&mut |expr| {
        if let ExprKind::Take(var) = expr.kind {
            emptied.insert(var);
        }
    });
    emptied
}
