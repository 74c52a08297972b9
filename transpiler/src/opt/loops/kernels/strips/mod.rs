//! Runs a strip of a loop's rounds side by side, by moving that loop inside those within it. This
//! one step is interchange, tiling, and vectors across independent results: each sum keeps its
//! order, and neighbouring sums share a vector.
//!
//! ```text
//! for j { s = 0; for k { s += a[i, k] * b[k, j]; } c[i, j] = s; }
//!
//! for strip in strips(0..n, 128) { if the matrices cover the strip {
//!     for j in strip { s[j] = 0; }
//!     for k { for j in strip { s[j] += a[i, k] * b[k, j]; } }
//!     for j in strip { c[i, j] = s[j]; }
//! } else { as written } }
//! ```

mod build;
mod guard;
mod prepare;
mod sink;

use super::{Rewriter, all_of, as_count, confine, half_open, part_of, statement, totals};
use crate::analysis::dependence::Footprint;
use crate::analysis::flow::{breaks, continues};
use crate::ir::edit::duplicate;
use crate::ir::nest::{Cut, Nest, Pieces};
use crate::ir::{BinaryOp, Block, Count, Expr, Stmt, StmtKind, Tree, Type};
use crate::opt::Overflow;
use build::Lanes;
use guard::Guard;
use sink::Sinker;

/// What the strips are for, best first.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    /// Vectors of neighbouring elements, where the inner loops cannot be vectorised.
    Vectors,
    /// A few such loops at once, on elements that lie apart, so that none waits for its own sum.
    Overlap,
    /// The inner loops vectorise, and a few rounds use what they read while it is in the cache.
    Reuse,
    /// There is no inner loop. Slow terms are computed in vectors, and then added up in order.
    Terms,
}

/// The rounds in a strip: for vectors, for vectors of slow work, to overlap, and to share a cache.
const WIDE: usize = 128;
const WIDE_AND_SLOW: usize = 64;
const OVERLAPPED: usize = 8;
const TILE_ROWS: usize = 4;
/// A shorter loop is not cut into strips, and a narrower strip runs as written.
const FEWEST_ROUNDS: i64 = 8;
const FEWEST_LANES: i64 = 4;

pub fn run(rewriter: &mut Rewriter, block: &mut Block) {
    for aim in [Aim::Vectors, Aim::Overlap, Aim::Reuse, Aim::Terms] {
        visit(rewriter, block, aim);
    }
}

/// Tries inner loops first, and tells whether the block now holds strips.
fn visit(rewriter: &mut Rewriter, block: &mut Block, aim: Aim) -> bool {
    let mut found = false;
    for stmt in block {
        found |= matches!(stmt.kind, StmtKind::Nest(_))
            || (aim == Aim::Vectors && rewriter.cut_into_strips(stmt, aim, true).is_some())
            || (stmt.blocks_mut().into_iter())
                .fold(false, |any, inner| visit(rewriter, inner, aim) | any)
            || rewriter.cut_into_strips(stmt, aim, false).is_some();
    }
    found
}

fn into_count(mut block: Block) -> Option<Count> {
    match block.pop()?.kind {
        StmtKind::Count(count) if block.is_empty() => Some(*count),
        _ => None,
    }
}

impl Rewriter<'_> {
    fn may_be_cut(&self, count: &Count) -> bool {
        count.step == 1
            && matches!(count.end.ty, Type::I32 | Type::I64)
            && self
                .known
                .rounds(count)
                .is_none_or(|rounds| rounds >= FEWEST_ROUNDS)
            && !breaks(&count.body)
    }

    /// With `tiled`, the loop holds only another, and strips of both make a tile.
    fn cut_into_strips(&mut self, stmt: &mut Stmt, aim: Aim, tiled: bool) -> Option<()> {
        let (known, span) = (self.known, stmt.span);
        let written = as_count(stmt).filter(|count| self.may_be_cut(count))?;
        let is_nest = written.body.any_stmt(|inner| as_count(inner).is_some());
        if is_nest == (aim == Aim::Terms) || (tiled && written.body.len() != 1) {
            return None;
        }
        let mut outer = into_count(duplicate(std::slice::from_ref(stmt), self.vars))?;
        if let Some(whole) = known.wholes.get(&written.var) {
            confine(&mut outer, whole.clone());
        }
        prepare::run(&mut outer, known, self.vars, aim, tiled);
        let wraps = self.context.overflow == Overflow::Wraps;
        let footprint = Footprint::of(&outer, known);
        let guard = Guard {
            footprint: &footprint,
            effects: self.effects,
            views: self.views,
            wraps,
        };
        let inner = if tiled {
            into_count(outer.body.clone())?
        } else {
            outer.clone()
        };
        let is_tileable = || self.may_be_cut(&inner) && self.makes_a_tile(&outer, &inner, &guard);
        if continues(&inner.body) || (tiled && !is_tileable()) {
            return None;
        }
        let counters = if tiled {
            vec![outer.var, inner.var]
        } else {
            vec![inner.var]
        };
        let steps = Sinker::plan(&inner, &counters, aim, &guard, known, self.vars)?;

        let is_slow = inner.body.any_expr(prepare::is_slow);
        let width = match aim {
            Aim::Vectors | Aim::Terms if is_slow => WIDE_AND_SLOW,
            Aim::Vectors | Aim::Terms => WIDE,
            Aim::Overlap => OVERLAPPED,
            Aim::Reuse => TILE_ROWS,
        };
        let (strip, bounds) = part_of(&outer, ["from", "to"], self.vars);
        let inner_strip = tiled.then(|| part_of(&inner, ["from", "to"], self.vars));
        let mut lanes = vec![Lanes {
            counter: outer.var,
            bounds: bounds.clone(),
            width: if tiled { 2 * TILE_ROWS } else { width },
        }];
        lanes.extend(inner_strip.clone().map(|(_, bounds)| Lanes {
            counter: inner.var,
            bounds,
            width,
        }));
        let [from, to] = if tiled {
            half_open(&inner)
        } else {
            bounds.clone()
        };
        let whole = |value: i64| Expr::whole(value, from.element(), span);
        let (op, least) = match aim {
            Aim::Overlap => (BinaryOp::Eq, whole(OVERLAPPED as i64)),
            _ => (BinaryOp::Ge, whole(FEWEST_LANES)),
        };
        let mut length = Expr::binary(BinaryOp::Sub, to, from, span);
        crate::lower::fold::literals(&mut length);
        let is_wide_enough = Expr::binary(op, length, least.clone(), span);
        let is_sure = tiled && known.rounds(&inner).is_some();
        let conditions = (!is_sure).then_some(is_wide_enough).into_iter();
        let condition = all_of(conditions.chain(guard.conditions(&bounds, span)), span)?;
        let built = build::run(steps, &lanes, aim == Aim::Overlap, &guard, self.vars, span)?;

        let strips = |vars: [_; 2], bounds, width, body| {
            let pieces = Pieces {
                vars,
                bounds,
                cut: Cut::Every(width),
                backwards: false,
                body,
            };
            statement(Nest::Pieces(pieces), span)
        };
        let body = match inner_strip {
            Some((vars, _)) => vec![strips(vars, half_open(&inner), width, built.body)],
            None => built.body,
        };
        let (whole, mut fallback) = (half_open(written), written.clone());
        confine(&mut fallback, bounds);
        self.fallbacks.insert(fallback.var);
        self.views.extend(built.scratch.iter().map(|(var, _)| *var));
        self.scratch.extend(built.scratch);
        self.proven.extend(built.proven);
        let fallback = vec![Stmt::new(StmtKind::Count(Box::new(fallback)), span)];
        let guarded = Stmt::new(StmtKind::If(condition, body, fallback), span);
        *stmt = strips(strip, whole, lanes[0].width, vec![guarded]);
        let note = match aim {
            Aim::Vectors if tiled => "tiled the loops, with vectors across independent results",
            Aim::Vectors => "moved the loop innermost, in strips, with vectors across its rounds",
            Aim::Overlap => {
                "interleaved eight rounds of the loop, so that their inner loops overlap"
            }
            Aim::Reuse => "tiled the loop, so that its rounds share what they read",
            Aim::Terms => "split the loop, so that its slow terms are computed in vectors",
        };
        self.context.note(span, note);
        Some(())
    }

    /// Whether the outer loop's rounds may run in any order, and read the same block of a matrix.
    fn makes_a_tile(&self, outer: &Count, inner: &Count, guard: &Guard) -> bool {
        let footprint = guard.footprint;
        let is_fixed = |bound| {
            footprint
                .integers
                .sum(bound)
                .is_some_and(|sum| footprint.is_fixed(&sum))
        };
        let within = Footprint::of(inner, self.known);
        let is_shared = within
            .accesses
            .iter()
            .filter_map(|access| access.sums())
            .any(|[row, col]| {
                within.moves_inside(&row)
                    && col.mentions(inner.var)
                    && !row.mentions(outer.var)
                    && !col.mentions(outer.var)
            });
        is_shared
            && is_fixed(&inner.start)
            && is_fixed(&inner.end)
            && footprint.accesses.iter().all(|access| access.certain)
            && totals::carried(&outer.body, self.vars).is_empty()
            && !guard.may_fail(&outer.body)
            && footprint.dependences().next().is_none()
    }
}
