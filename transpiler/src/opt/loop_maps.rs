//! Turns a nest that visits every element of its matrices, and only the current one, into maps.
//! Those can then be fused, narrowed and streamed like any other.
//!
//! ```text
//! for i in 0..rows(m) { for j in 0..cols(m) { m[i, j] = 2 * m[i, j]; } }      m = 2 * m;
//! ```

use super::Context;
use super::nest::{Nest, is_nest};
use crate::analysis::channels::RgbImages;
use crate::analysis::effects::{Effects, mention_counts, outer_writes};
use crate::analysis::ranges::Ranges;
use crate::analysis::shapes::{Dim, Shapes};
use crate::ir::edit::{duplicate, rewrite_body, substitute};
use crate::ir::{
    Block, Expr, ExprKind, FnId, Function, Input, Map, Program, Stmt, StmtKind, Tree, Type, VarId,
    Vars,
};
use crate::library::Routine;
use crate::lower;

/// Each matrix written gets a map of its own, which repeats the work that they share.
const MOST_SHARED_WORK: usize = 120;

pub fn run(program: &mut Program, context: &mut Context) {
    let (ranges, effects) = (Ranges::new(program), context.effects(program));
    for index in 0..program.functions.len() {
        if !program.functions[index].body.any_stmt(is_nest) {
            continue;
        }
        let shapes = Shapes::of(&program.functions[index], program);
        let function = &mut program.functions[index];
        let images = RgbImages::of(function);
        let mut changed = false;
        rewrite_body(&mut function.body, &mut |block| {
            for stmt in std::mem::take(block) {
                let is_large = |matrix: &Expr| ranges.of(FnId(index), matrix).large;
                let nest = Nest::of(&stmt, &function.vars, &effects).ok();
                match nest.and_then(|nest| {
                    as_maps(
                        nest,
                        &shapes,
                        &images,
                        &effects,
                        &mut function.vars,
                        is_large,
                    )
                }) {
                    Some(maps) => {
                        context.note(stmt.span, "the loops became one per-element pass: vectorised and parallel, with no bounds checks");
                        changed = true;
                        block.extend(maps);
                    }
                    None => block.push(stmt),
                }
            }
        });
        if changed {
            lower::simplify(function, &effects);
            lower::late_init::run(function, &effects);
            drop_unread(function, &shapes);
            lower::simplify(function, &effects);
        }
    }
}

fn as_maps(
    mut nest: Nest,
    shapes: &Shapes,
    images: &RgbImages,
    effects: &Effects,
    vars: &mut Vars,
    is_large: impl Fn(&Expr) -> bool,
) -> Option<Block> {
    let swapped = nest.put_rows_first();
    let [(row, top, bottom), (col, left, right)] = nest.loops.clone();
    let shape = [shapes.dim(&bottom)?, shapes.dim(&right)?];
    let span = top.span;
    let written = outer_writes(&nest.body[..]);
    if top.as_int() != Some(0) || left.as_int() != Some(0) || written.is_empty() || effects.checked
    {
        return None;
    }

    // Each matrix, with a variable for its current element.
    let mut cells: Vec<(Expr, VarId)> = Vec::new();
    let mut body = [nest.prologue.clone(), nest.body.clone()].concat();
    let mut local = Vec::new();
    body.each_binding(&mut |var| local.push(var));
    body.rewrite_exprs(&mut |expr| {
        if let Some((matrix, [0, 0])) = nest.access(expr)
            && (matrix.as_var().is_some() || images.channel(matrix).is_some())
            && matrix.root().is_some_and(|var| !local.contains(&var))
            && shapes.shape(matrix) == Some(shape)
        {
            let known = cells
                .iter()
                .find(|(known, _)| known.is_same_plane(matrix))
                .map(|(_, cell)| *cell);
            let cell = known.unwrap_or_else(|| vars.add(vars.name_for(matrix), expr.ty.clone()));
            cells.extend(known.is_none().then(|| (matrix.clone(), cell)));
            expr.kind = ExprKind::Var(cell);
        }
    });
    let targets: Vec<_> = cells
        .iter()
        .filter(|(_, cell)| body.writes(*cell))
        .cloned()
        .collect();
    let is_target = |var: &VarId| {
        targets
            .iter()
            .any(|(matrix, _)| matrix.root() == Some(*var))
    };
    let is_elementwise = written
        .iter()
        .all(|var| is_target(var) && body.mentions(*var) == 0);
    // An error must be met in the same order, and only once.
    let keeps_errors = !effects.of(&body[..]).fails || (!swapped && targets.len() == 1);
    if !is_elementwise
        || !keeps_errors
        || !targets.iter().any(|(matrix, _)| is_large(matrix))
        || (targets.len() > 1 && is_costly(&body))
    {
        return None;
    }

    let (mut computed, mut stores) = (Vec::new(), Vec::new());
    for (target, result) in &targets {
        let mut inputs: Vec<_> = cells
            .iter()
            .map(|(matrix, cell)| Input {
                source: matrix.clone(),
                var: vars.twin(*cell),
                border: None,
            })
            .collect();
        let mut block: Block = cells
            .iter()
            .zip(&inputs)
            .map(|((_, cell), input)| Stmt::bind(*cell, vars.read(input.var, span)))
            .collect();
        inputs.sort_by_key(|input| !input.source.is_same_plane(target));
        block.extend(body.iter().cloned());
        let finish = Stmt::new(StmtKind::Return(Some(vars.read(*result, span))), span);
        finish_at_continue(&mut block, &finish);
        block.push(finish);
        let mut block = duplicate(&block, vars);
        let position = [row, col].map(|counter| {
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
        forward_copies(&mut block, cells.len());
        let value = block.pop()?.operands_mut().pop()?.take();
        let map = Expr::map(
            Map {
                inputs,
                position: Some(position),
                body: value.after(block),
            },
            span,
        );
        if targets.len() == 1 {
            return Some(vec![Stmt::assign(target.clone(), map)]);
        }
        let new = vars.add(vars.name_for(target), target.ty.clone());
        computed.push(Stmt::bind(new, map));
        stores.push(Stmt::assign(target.clone(), vars.read(new, span)));
    }
    Some([computed, stores].concat())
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

/// Of the first `count` statements, which copy the elements, drops those whose copy is only read.
fn forward_copies(block: &mut Block, count: usize) {
    for at in (0..count).rev() {
        if let Some((copy, element)) = block[at]
            .as_binding()
            .map(|(var, value)| (var, value.clone()))
            && !block.writes(copy)
        {
            block.remove(at);
            substitute(&mut block[..], copy, &element);
        }
    }
}

/// Drops inputs that only give a shape that another gives too, and then the zeros that a result
/// was to be written over.
fn drop_unread(function: &mut Function, shapes: &Shapes) {
    function.body.rewrite_exprs(&mut |expr| {
        if let ExprKind::Map(map) = &mut expr.kind {
            map.position = map
                .position
                .filter(|position| position.iter().any(|&var| map.body.mentions(var) > 0));
            let is_read = |input: &Input| map.body.mentions(input.var) > 0;
            if shapes.agree(&map.inputs) && map.inputs.iter().any(is_read) {
                map.inputs
                    .retain(|input| is_read(input) || input.source.as_var().is_none());
            }
        }
    });
    let mentions = mention_counts(&function.body[..], function.vars.count());
    let is_unused_zeros = |stmt: &Stmt| {
        stmt.as_binding().is_some_and(|(var, value)| {
            let is_sized_like_another = shapes
                .shape(value)
                .is_some_and(|shape| shape.iter().all(|dim| matches!(dim, Dim::Of(..))));
            mentions[var.0] == 0
                && matches!(value.kind, ExprKind::Routine(Routine::Zeros, _))
                && is_sized_like_another
        })
    };
    rewrite_body(&mut function.body, &mut |block| {
        block.retain(|stmt| !is_unused_zeros(stmt))
    });
}
