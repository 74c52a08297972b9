//! Runs a hand-written loop nest on whole rows, in parallel, where its iterations are independent.
//! One guard replaces the bounds checks; if it fails, the loops run as written, and so fail at
//! the same element with the same message.
//!
//! ```text
//! for i in 1..h { for j in 0..w { out[i, j] = m[i - 1, j]; } }
//!
//! if out.covers(1..h, 0..w) && m.covers(0..h - 1, 0..w) {
//!     for_rows(out, 1..h, 0..w, |i, out| { let up = m.run(i - 1, 0); for lane in .. { out[lane] = up[lane]; } })
//! } else { the loops }
//! ```

mod lanes;
mod total;

use super::nest::{Nest, Obstacle, is_nest, shifted};
use crate::analysis::effects::{Effects, outer_writes};
use crate::analysis::interval::Interval;
use crate::analysis::ranges::Ranges;
use crate::ir::edit::{duplicate, hoist, substitute};
use crate::ir::{
    BinaryOp, Block, Expr, ExprKind, FnId, Program, Rows, Scalar, Stmt, StmtKind, Tree, Type, Vars,
};
use crate::library::Routine;
use crate::lower::fold;
use crate::opt::{Context, Overflow};

/// A loop inside the body is taken to run about this often.
const INNER_ROUNDS: usize = 32;
/// With fewer iterations, setting up costs more than it saves.
const FEWEST_ITERATIONS: f64 = 1024.0;

pub fn run(program: &mut Program, context: &mut Context) {
    let (ranges, effects) = (context.ranges(program), context.effects(program));
    for (index, function) in program.functions.iter_mut().enumerate() {
        Parallel {
            id: FnId(index),
            vars: &mut function.vars,
            ranges: &ranges,
            effects: &effects,
            context,
        }
        .block(&mut function.body);
    }
}

struct Parallel<'a> {
    id: FnId,
    vars: &'a mut Vars,
    ranges: &'a Ranges,
    effects: &'a Effects,
    context: &'a mut Context,
}

impl Parallel<'_> {
    fn block(&mut self, block: &mut Block) {
        for mut stmt in std::mem::take(block) {
            match is_nest(&stmt).then(|| self.nest(&stmt)) {
                Some(Ok(replacement)) => {
                    self.context.note(
                        stmt.span,
                        "parallelised the loops over rows, and vectorised \
                         them with their bounds checked once",
                    );
                    block.extend(replacement);
                    continue;
                }
                Some(Err(obstacle)) => self.context.note(
                    stmt.span,
                    format!("this loop is not parallelised: {obstacle}"),
                ),
                None => self.explain_plain_loop(&stmt),
            }
            stmt.blocks_mut()
                .into_iter()
                .for_each(|inner| self.block(inner));
            block.push(stmt);
        }
    }

    fn explain_plain_loop(&mut self, stmt: &Stmt) {
        let (body, obstacle) = match &stmt.kind {
            StmtKind::Loop { body, .. } => (
                body,
                "it does not count between fixed bounds, or its counter is read afterwards",
            ),
            StmtKind::Count(count) => (
                &count.body,
                "the outer loop does more than run an inner one that counts",
            ),
            _ => return,
        };
        if body
            .iter()
            .any(|inner| matches!(inner.kind, StmtKind::Loop { .. } | StmtKind::Count(_)))
        {
            self.context.note(
                stmt.span,
                format!("this loop is not parallelised: {obstacle}"),
            );
        }
    }

    fn nest(&mut self, stmt: &Stmt) -> Result<Block, Obstacle> {
        let span = stmt.span;
        if self.effects.checked {
            return Err("with `--checked`, its bounds could overflow before its body does".into());
        }
        Nest::of(stmt, self.vars, self.effects)?;
        let has_matrix_work = stmt
            .any_stmt(|inner| matches!(inner.kind, StmtKind::InPlace { .. } | StmtKind::Drop(_)))
            || stmt.any_expr(|expr| expr.as_iteration().is_some());
        if has_matrix_work {
            return Err("its body works on whole matrices, which is parallel itself".into());
        }
        self.check_size(stmt)?;
        let copy = duplicate(std::slice::from_ref(stmt), self.vars);
        let mut nest = Nest::of(&copy[0], self.vars, self.effects)?;
        let swapped = nest.put_rows_first();
        let mut before = Vec::new();
        let written = outer_writes(stmt);
        let total = total::extract(
            &mut nest.body,
            &written,
            self.vars,
            self.context.overflow == Overflow::Wraps,
        );
        let lanes = lanes::extract(&mut nest, self.vars, &mut before)?;
        if let Some(var) = outer_writes(&nest.body[..])
            .into_iter()
            .find(|var| written.contains(var))
        {
            return Err(format!(
                "`{}` is carried from one iteration to the next",
                self.vars[var].name
            ));
        } else if swapped && self.effects.of(&nest.body[..]).fails {
            return Err("it goes column by column, and may fail".into());
        } else if lanes.targets.is_empty() && total.is_none() {
            return Err("it has no result".into());
        }

        let mut guards = Vec::new();
        let (position, bounds) = self.as_i32(&mut nest, &mut before, &mut guards);
        // A target's guard also shows that there are columns.
        if lanes.targets.is_empty() {
            guards.push(Expr::binary(
                BinaryOp::Lt,
                bounds[2].clone(),
                bounds[3].clone(),
                span,
            ));
        }
        for (matrix, [least, most]) in &lanes.extents {
            guards.extend(channel_guard(matrix));
            let reach = [least[0], most[0], least[1], most[1]];
            let args = std::iter::once(matrix.clone()).chain(
                bounds
                    .iter()
                    .zip(reach)
                    .map(|(bound, offset)| shifted(bound, offset)),
            );
            guards.push(Expr::routine(
                Routine::Covers,
                args.collect(),
                Type::BOOL,
                span,
            ));
        }
        let row = self.vars.read(position[0], span);
        let runs = lanes.runs.into_iter().map(|(var, matrix, [down, right])| {
            (
                var,
                Expr::index(
                    matrix,
                    shifted(&row, down),
                    shifted(&bounds[2], right),
                    span,
                ),
            )
        });
        let loops = nest
            .body
            .any_stmt(|inner| matches!(inner.kind, StmtKind::Loop { .. } | StmtKind::Count(_)))
            || nest
                .body
                .any_expr(|expr| matches!(expr.kind, ExprKind::Call(..)));
        let rows = Rows {
            runs: runs.collect(),
            targets: lanes.targets,
            total: total.as_ref().map(|total| total.vars),
            cost: (nest.body.weight() / 2 + 1) * if loops { INNER_ROUNDS } else { 1 },
            prologue: nest.prologue,
            body: nest.body,
            position,
            bounds,
        };
        let fast: Block = std::iter::once(Stmt::new(StmtKind::Rows(Box::new(rows)), span))
            .chain(total.map(|total| total.finish))
            .collect();
        let guard = guards
            .into_iter()
            .reduce(|all, guard| Expr::binary(BinaryOp::And, all, guard, span));
        before.extend(
            guard.map(|guard| Stmt::new(StmtKind::If(guard, fast, vec![stmt.clone()]), span)),
        );
        Ok(before)
    }

    fn check_size(&self, stmt: &Stmt) -> Result<(), Obstacle> {
        let mut iterations = 1.0;
        stmt.each_stmt(&mut |inner| match &inner.kind {
            StmtKind::Count(count) => {
                iterations *= Interval::binary(
                    BinaryOp::Sub,
                    self.ranges.values(self.id, &count.end),
                    self.ranges.values(self.id, &count.start),
                    Scalar::F64,
                )
                .hi
                .max(1.0)
            }
            StmtKind::Loop { .. } => iterations *= INNER_ROUNDS as f64,
            _ => {}
        });
        let mut matrices = Vec::new();
        stmt.each_expr(&mut |expr| {
            matrices.extend(
                expr.ty
                    .is_grid()
                    .then(|| self.ranges.of(self.id, expr).large),
            )
        });
        if iterations < FEWEST_ITERATIONS || (!matrices.is_empty() && !matrices.contains(&true)) {
            return Err("it is too small to gain".into());
        }
        Ok(())
    }

    /// The loops' variables and bounds as `I32`s, each bound a constant or a variable.
    fn as_i32(
        &mut self,
        nest: &mut Nest,
        before: &mut Block,
        guards: &mut Vec<Expr>,
    ) -> ([crate::ir::VarId; 2], [Expr; 4]) {
        let [(row, top, bottom), (col, left, right)] = nest.loops.clone();
        let span = top.span;
        let position = [row, col].map(|counter| {
            let declared = self.vars.read(counter, span);
            let var = self.vars.add(self.vars[counter].name.clone(), Type::I32);
            let read = self.vars.read(var, span).cast(declared.element());
            [&mut nest.prologue, &mut nest.body]
                .into_iter()
                .for_each(|block| substitute(&mut block[..], counter, &read));
            var
        });
        let bounds = [
            (top, "top"),
            (bottom, "bottom"),
            (left, "left"),
            (right, "right"),
        ]
        .map(|(mut bound, name)| {
            let ty = bound.element();
            let mut narrow = bound.clone().cast(Scalar::I32);
            fold::literals(&mut narrow);
            if ty != Scalar::I32
                && bound
                    .as_int()
                    .is_none_or(|value| narrow.as_int() != Some(value))
            {
                guards.push(Expr::binary(
                    BinaryOp::Eq,
                    narrow.clone().cast(Scalar::I64),
                    bound.take().cast(Scalar::I64),
                    span,
                ));
            }
            if narrow.as_const().is_none() && narrow.as_var().is_none() {
                let var = hoist(&mut narrow, self.vars, before);
                self.vars[var].name = name.to_owned();
            }
            narrow
        });
        (position, bounds)
    }
}

/// What must hold for a channel to be looked at without an error.
fn channel_guard(matrix: &Expr) -> Option<Expr> {
    let ExprKind::Channel(image, name) = &matrix.kind else {
        return None;
    };
    let (image, span) = ((**image).clone(), matrix.span);
    Some(match name {
        Some(name) => Expr::routine(
            Routine::HasChannel,
            vec![image, Expr::string(name, span)],
            Type::BOOL,
            span,
        ),
        None => Expr::binary(
            BinaryOp::Eq,
            Expr::routine(Routine::ChannelCount, vec![image], Type::I32, span),
            Expr::int(1, span),
            span,
        ),
    })
}
