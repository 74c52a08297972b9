//! Checks once, before an innermost loop, the elements that it indexes, so that LLVM can vectorise
//! it. The range is first cut where an index enters or leaves its matrix, or meets another.
//!
//! ```text
//! for j in 0..n { if (j >= w) { t[i, j] = t[i - 1, j - w]; } }
//!
//! for piece in cut(0..n, [w, ..]) {
//!     if let Some(t_i, t_up) = lines { for j in piece { if (j >= w) { t_i[j] = t_up[j]; } } }
//!     else { as written }
//! }
//! ```

use super::hold::{self, Stand};
use super::{Rewriter, as_count, confine, half_open, part_of, statement};
use crate::analysis::dependence::{Access, Affine, Footprint};
use crate::analysis::flow::breaks;
use crate::ir::edit::{duplicate, hoist, rewrite_body, substitute};
use crate::ir::nest::{Cut, Lines, Nest, Pieces};
use crate::ir::{Axis, Block, Count, Expr, ExprKind, Stmt, StmtKind, Tree, Type};
use crate::library::Routine;
use crate::opt::Overflow;
use crate::span::Span;

/// LLVM unrolls a loop that is this short.
pub const MOST_UNROLLED: i64 = 4;
const MOST_LINES: usize = 32;
const MOST_CUTS: usize = 6;

pub fn run(rewriter: &mut Rewriter, block: &mut Block) {
    let known = rewriter.known;
    let is_long = |stmt: &Stmt| {
        as_count(stmt).is_some_and(|count| {
            known
                .rounds(count)
                .is_none_or(|rounds| rounds > MOST_UNROLLED)
        })
    };
    for mut stmt in std::mem::take(block) {
        match as_count(&stmt) {
            Some(count) if rewriter.fallbacks.contains(&count.var) => {}
            Some(count) if is_long(&stmt) && !count.body.any_stmt(is_long) => {
                if let Some(checked) = rewriter.check_once(count.clone(), stmt.span) {
                    block.extend(checked);
                    continue;
                }
            }
            _ => (stmt.blocks_mut().into_iter()).for_each(|inner| run(rewriter, inner)),
        }
        block.push(stmt);
    }
}

fn counting(count: Count, span: Span) -> Stmt {
    Stmt::new(StmtKind::Count(Box::new(count)), span)
}

impl Rewriter<'_> {
    fn check_once(&mut self, mut count: Count, span: Span) -> Option<Block> {
        if count.step.abs() != 1 || !matches!(count.end.ty, Type::I32 | Type::I64) {
            return None;
        }
        let (known, is_proven) = (self.known, self.proven.contains(&count.var));
        let wraps = self.context.overflow == Overflow::Wraps;
        // An index is now evaluated whether or not the loop would get to it.
        let is_checkable = |access: &Access| {
            let is_safe = |sum: &Affine| wraps || access.certain || sum.is_simple();
            access
                .matrix
                .as_var()
                .is_some_and(|var| self.views.contains(&var))
                && access.sums().is_some_and(|index| index.iter().all(is_safe))
        };
        let mut as_written = count.clone();
        let footprint = Footprint::of(&count, known);
        // LLVM 22 crashes on vectors of fused multiply-adds that are stored down columns.
        let goes_down = |access: &Access| {
            access.writes
                && access.index[0]
                    .as_ref()
                    .is_some_and(|row| row.mentions(count.var))
        };
        let is_fused = |expr: &Expr| {
            matches!(
                expr.kind,
                ExprKind::Routine(Routine::MulAdd | Routine::SmallProduct, _)
            )
        };
        if count.body.any_expr(is_fused) && footprint.accesses.iter().any(goes_down) {
            return None;
        }
        let held = hold::elements(&mut count, &footprint, self.vars, is_checkable);
        let mut with_held = count.clone();

        let footprint = Footprint::of(&count, known);
        let mut lines: Vec<Stand> = Vec::new();
        for access in footprint
            .accesses
            .iter()
            .filter(|access| is_checkable(access))
        {
            let index = access.sums()?;
            if !index.iter().any(|sum| footprint.moves_inside(sum))
                && !lines
                    .iter()
                    .any(|line| line.is_for(&access.matrix, &access.index))
            {
                lines.push(Stand::new(
                    &access.matrix,
                    index,
                    access.matrix.ty.clone(),
                    count.var,
                    self.vars,
                ));
            }
        }
        if !(1..=MOST_LINES).contains(&(lines.len() + held.len())) {
            return None;
        }
        let mut cuts = cuts(&footprint, &lines, &count);
        let is_safe = |cut: &Affine| wraps || cut.is_simple();
        if is_proven || breaks(&count.body) || cuts.len() > MOST_CUTS || !cuts.iter().all(is_safe) {
            cuts.clear();
        }
        let (ty, lane) = (count.end.element(), self.vars.add("lane", Type::I64));
        hold::replace(&mut count, &footprint, &lines, |line, span| {
            Expr::index(
                self.vars.read(line.var, span),
                Expr::int(0, span),
                self.vars.read(lane, span),
                span,
            )
        });
        drop_unused_indices(&mut count, &footprint);
        self.context
            .note(span, "checked the loop's bounds once, ahead of it");

        let mut before = Vec::new();
        for (bound, name) in [(&mut count.start, "start"), (&mut count.end, "end")] {
            if footprint.integers.sum(bound).is_none() || bound.weight() > 3 {
                let var = hoist(bound, self.vars, &mut before);
                self.vars[var].name = format!("{name}_{}", self.vars[count.var].name);
            }
        }
        for copy in [&mut as_written, &mut with_held] {
            (copy.start, copy.end) = (count.start.clone(), count.end.clone());
        }
        let stores: Block = held
            .iter()
            .filter_map(|stand| stand.store(&count, self.vars, span))
            .collect();
        let whole = half_open(&count);
        let piece = (!cuts.is_empty()).then(|| part_of(&count, ["from", "to"], self.vars));
        let bounds = piece
            .as_ref()
            .map_or(whole.clone(), |(_, bounds)| bounds.clone());
        // The elements come first, on their own, if they say where the lines or the cuts are.
        let mut sums = cuts.iter().chain(lines.iter().flat_map(|line| &line.index));
        let is_staged = sums.any(|sum| held.iter().any(|stand| sum.mentions(stand.var)));
        let mut inner_fallback = if is_staged {
            with_held
        } else {
            as_written.clone()
        };
        if piece.is_some() {
            confine(&mut inner_fallback, bounds.clone());
        }

        let backwards = count.step < 0;
        let own = count.var;
        let rounds = Pieces {
            vars: [lane, own],
            bounds: bounds.clone(),
            cut: Cut::Lanes,
            backwards,
            body: count.body,
        };
        let mut body = vec![statement(Nest::Pieces(rounds), span)];
        let mut checked = |stands: Vec<&Stand>, bounds, body, fallback: Count| {
            let counter = self.vars.twin(own);
            let line = |stand: &&Stand| {
                let mut element = stand.element(span);
                substitute(&mut element, own, &self.vars.read(counter, span));
                (stand.var, element)
            };
            let lines = Lines {
                lines: stands.iter().map(line).collect(),
                otherwise: (!is_proven).then(|| duplicate(&[counting(fallback, span)], self.vars)),
                counter,
                bounds,
                body,
            };
            statement(Nest::Lines(lines), span)
        };
        let mut stands: Vec<_> = lines.iter().collect();
        if !is_staged {
            stands.splice(0..0, &held);
            body.extend(stores.clone());
        }
        let mut result = checked(stands, bounds, body, inner_fallback);
        if let Some((vars, _)) = piece {
            let pieces = Pieces {
                vars,
                bounds: whole.clone(),
                cut: Cut::At(cuts.iter().map(|cut| cut.to_expr(ty, span)).collect()),
                backwards,
                body: vec![result],
            };
            result = statement(Nest::Pieces(pieces), span);
        }
        if is_staged {
            let body = std::iter::once(result).chain(stores).collect();
            result = checked(held.iter().collect(), whole, body, as_written);
        }
        before.push(result);
        Some(before)
    }
}

/// The values of the counter at which a new piece should start. Any values would be correct.
fn cuts(footprint: &Footprint, lines: &[Stand], count: &Count) -> Vec<Affine> {
    let zero = Affine::default();
    let mut cuts = Vec::new();
    let mut add = |cut: Affine| {
        if !cuts.contains(&cut) {
            cuts.push(cut);
        }
    };
    for line in lines {
        let uses = || {
            (footprint.accesses.iter()).filter(|access| line.is_for(&access.matrix, &access.index))
        };
        let [row, col] = &line.index;
        let along_row = !row.mentions(count.var) && col.factor(count.var) == 1;
        let Some(offset) = col.with(count.var, &zero).filter(|_| along_row) else {
            continue;
        };
        let reaching = |col: &Affine| col.clone().plus(-1, &offset);
        // A condition may be what keeps this index inside the matrix.
        if !uses().any(|access| access.certain) {
            let start = count.start.as_int().filter(|_| count.step > 0).unwrap_or(0);
            if offset.as_constant().is_none_or(|offset| start + offset < 0) {
                add(reaching(&zero));
            }
            if offset.as_constant().is_none_or(|offset| offset > 0) {
                add(reaching(&Affine::of_term(
                    &line.matrix.clone().size(Axis::Cols),
                )));
            }
        }
        // Every round reads an element that one round writes.
        let is_met = |other: &&Stand| {
            other.matrix.is_same_plane(&line.matrix)
                && other.index[0] == *row
                && footprint.is_fixed(&other.index[1])
        };
        for fixed in lines
            .iter()
            .filter(is_met)
            .filter(|_| uses().any(|access| access.writes))
        {
            add(reaching(&fixed.index[1]));
            add(reaching(&fixed.index[1]).shifted(1));
        }
    }
    cuts
}

/// Removes the bindings of integers that only served as indices.
fn drop_unused_indices(count: &mut Count, footprint: &Footprint) {
    let mut indices = Vec::new();
    count
        .body
        .each_stmt(&mut |stmt| indices.extend(stmt.as_binding().map(|(var, _)| var)));
    for var in indices.into_iter().rev() {
        if footprint.integers.sums.contains_key(&var) && count.body.mentions(var) == 0 {
            rewrite_body(&mut count.body, &mut |block| {
                block.retain(|stmt| stmt.as_binding().is_none_or(|(bound, _)| bound != var));
            });
        }
    }
}
