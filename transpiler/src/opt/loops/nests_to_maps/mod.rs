//! Turns a nest that visits every element of its matrices, or all but a margin, into maps. Those
//! can then be fused, narrowed, streamed and iterated like any other.
//!
//! ```text
//! for i in 0..rows(m) { for j in 0..cols(m) { m[i, j] = 2 * m[i, j]; } }      m = 2 * m;
//! ```

mod accesses;
mod cells;
mod indices;
mod inputs;
mod neighbourhood;

use super::margins;
use super::nest::{Nest, is_nest};
use crate::analysis::channels::RgbImages;
use crate::analysis::effects::{Effects, free_vars, outer_writes};
use crate::analysis::flow::continues;
use crate::analysis::shapes::Shapes;
use crate::ir::edit::{duplicate, hoist, rename_uses, rewrite_body, substitute};
use crate::ir::{
    Axis, Block, Border, Expr, ExprKind, FnId, Function, Input, Map, Program, Stmt, StmtKind, Tree,
    Type, VarId, Vars,
};
use crate::lower;
use crate::opt::{Context, Overflow};
use cells::{Cell, Cells};

/// Each matrix written gets a map of its own, which repeats the work that they share.
const MOST_SHARED_WORK: usize = 120;

pub fn run(program: &mut Program, context: &mut Context) {
    if context.is_checked() {
        return;
    }
    let (ranges, effects) = (context.ranges(program), context.effects(program));
    for index in 0..program.functions.len() {
        if !program.functions[index].body.any_stmt(is_nest) {
            continue;
        }
        let shapes = Shapes::of(&program.functions[index], program);
        let function = &mut program.functions[index];
        let facts = Facts {
            shapes: &shapes,
            images: &RgbImages::of(function),
            effects: &effects,
            is_large: &|matrix| ranges.of(FnId(index), matrix).large,
            wraps: context.overflow == Overflow::Wraps,
        };
        let mut changed = false;
        rewrite_body(&mut function.body, &mut |block| {
            for stmt in std::mem::take(block) {
                let nest = Nest::of(&stmt, &function.vars, &effects).ok();
                let Some(maps) = nest.and_then(|nest| as_maps(nest, &facts, &mut function.vars))
                else {
                    block.push(stmt);
                    continue;
                };
                context.note(
                    stmt.span,
                    "the loops became one per-element pass: vectorised and \
                    parallel, with no bounds checks",
                );
                changed = true;
                block.extend(maps);
            }
        });
        if changed {
            settle(function, &shapes, &effects);
        }
    }
}

/// Tidies a function in which stores to parts of matrices have become maps of the whole.
pub fn settle(function: &mut Function, shapes: &Shapes, effects: &Effects) {
    lower::simplify(function, effects);
    lower::late_init::run(function, effects);
    inputs::drop_needless(function, shapes);
    lower::simplify(function, effects);
}

struct Facts<'a> {
    shapes: &'a Shapes,
    images: &'a RgbImages,
    effects: &'a Effects,
    is_large: &'a dyn Fn(&Expr) -> bool,
    wraps: bool,
}

fn as_maps(mut nest: Nest, facts: &Facts, vars: &mut Vars) -> Option<Block> {
    let swapped = nest.put_rows_first();
    let written = outer_writes(&nest.body[..]);
    let Cells {
        mut body,
        cells,
        margins,
    } = Cells::of(&nest, facts, vars)?;
    // A map would run an inner loop for one element at a time, with every index checked.
    let indexes = |expr: &Expr| matches!(expr.kind, ExprKind::Index(..));
    if body.any_stmt(|stmt| matches!(stmt.kind, StmtKind::Count(_)) && stmt.any_expr(indexes)) {
        return None;
    }
    let mut computed = Vec::new();
    hoist_sizes(&mut body, vars, &mut computed);
    let targets: Vec<_> = cells.iter().filter(|cell| body.writes(cell.var)).collect();
    let is_target = |var: &VarId| {
        targets
            .iter()
            .any(|target| target.matrix.root() == Some(*var))
    };
    let is_elementwise = written
        .iter()
        .all(|var| is_target(var) && body.mentions(*var) == 0);
    let effect = facts.effects.of(&body[..]);
    // An error must be met in the same order, and only once.
    let keeps_errors = !effect.fails || (!swapped && targets.len() == 1);
    // The body also runs in the margin, where its result is dropped.
    let has_margin = margins != [[0; 2]; 2];
    let may_overrun = facts.wraps && !effect.fails && !effect.hangs && !continues(&body);
    let is_worth_it = targets
        .iter()
        .any(|target| (facts.is_large)(&target.matrix))
        && (targets.len() == 1 || !is_costly(&body));
    if !is_elementwise || !keeps_errors || !is_worth_it || (has_margin && !may_overrun) {
        return None;
    }

    let mut stores = Vec::new();
    let inside = margins::inside(&mut nest.loops, margins, vars, &mut computed);
    for target in &targets {
        let map = map_for(
            target,
            &cells,
            &body,
            inside.clone(),
            [nest.loops[0].0, nest.loops[1].0],
            vars,
        )?;
        if targets.len() == 1 {
            stores.push(Stmt::assign(target.matrix.clone(), map));
        } else {
            let new = vars.add(vars.name_for(&target.matrix), map.ty.clone());
            stores.push(Stmt::assign(
                target.matrix.clone(),
                vars.read(new, map.span),
            ));
            computed.push(Stmt::bind(new, map));
        }
    }
    Some([computed, stores].concat())
}

/// A closure that asks a matrix for its size is not vectorised.
fn hoist_sizes(body: &mut Block, vars: &mut Vars, before: &mut Block) {
    let outer = free_vars(&body[..]);
    let mut sizes: Vec<((Axis, VarId), VarId)> = Vec::new();
    body.rewrite_exprs(&mut |expr| {
        let ExprKind::Size(axis, of) = &expr.kind else {
            return;
        };
        let Some(key) = of
            .as_var()
            .filter(|of| outer.contains(of))
            .map(|of| (*axis, of))
        else {
            return;
        };
        if let Some((_, size)) = sizes.iter().find(|(known, _)| *known == key) {
            *expr = vars.read(*size, expr.span);
        } else {
            let size = hoist(expr, vars, before);
            vars[size].name = if key.0 == Axis::Rows {
                "height"
            } else {
                "width"
            }
            .to_owned();
            sizes.push((key, size));
        }
    });
}

/// The map that gives the new `target`.
fn map_for(
    target: &Cell,
    cells: &[Cell],
    body: &[Stmt],
    inside: Option<Expr>,
    counters: [VarId; 2],
    vars: &mut Vars,
) -> Option<Expr> {
    let span = target.matrix.span;
    let (mut inputs, mut block) = (Vec::new(), body.to_vec());
    let mut result = vars.read(target.var, span);
    for cell in cells {
        let var = vars.twin(cell.var);
        if body.writes(cell.var) {
            block.insert(0, Stmt::bind(cell.var, vars.read(var, span)));
        } else {
            rename_uses(&mut block[..], &[(cell.var, var)].into());
        }
        let input = Input {
            source: cell.matrix.clone(),
            var,
            border: cell
                .has_neighbours
                .then_some(cell.border.unwrap_or(Border::Clamp)),
        };
        if cell.var != target.var {
            inputs.push(input);
            continue;
        }
        inputs.insert(0, input);
        if let Some(inside) = inside.clone() {
            result = Expr::select(inside, result, vars.read(var, span), span);
        }
    }
    let finish = Stmt::new(StmtKind::Return(Some(result)), span);
    finish_at_continue(&mut block, &finish);
    block.push(finish);
    let mut block = duplicate(&block, vars);
    let position = counters.map(|counter| {
        let var = vars.add(vars[counter].name.clone(), Type::I32);
        substitute(
            &mut block[..],
            counter,
            &vars
                .read(var, span)
                .cast(vars.read(counter, span).element()),
        );
        var
    });
    let value = block.pop()?.operands_mut().pop()?.take();
    Some(Expr::map(
        Map {
            inputs,
            position: Some(position),
            body: value.after(block),
            table_key: None,
        },
        span,
    ))
}

fn is_costly(body: &[Stmt]) -> bool {
    let repeats =
        body.any_stmt(|stmt| matches!(stmt.kind, StmtKind::Loop { .. } | StmtKind::Count(_)));
    repeats || body.weight() > MOST_SHARED_WORK || body.any_expr(Expr::is_slow)
}

fn finish_at_continue(block: &mut Block, finish: &Stmt) {
    for stmt in block {
        match &mut stmt.kind {
            StmtKind::Continue => *stmt = finish.clone(),
            StmtKind::If(_, yes, no) => [yes, no]
                .into_iter()
                .for_each(|branch| finish_at_continue(branch, finish)),
            _ => {}
        }
    }
}
