//! Unrolls the short loops that walk a neighbourhood, so that every offset is a constant.
//!
//! ```text
//! for x in -1..=1 { n += b[0, x]; }      n += b[0, -1]; n += b[0, 0]; n += b[0, 1];
//! ```

use super::separate::{Separator, rounds};
use crate::analysis::constants::Constants;
use crate::analysis::effects::{Effects, all_writes, mention_counts};
use crate::analysis::flow::{breaks, continues};
use crate::analysis::lanes::runs_in_lanes;
use crate::analysis::ranges::Ranges;
use crate::ir::edit::{duplicate, rewrite_body, substitute};
use crate::ir::{
    BinaryOp, Block, Count, Expr, ExprKind, FnId, Function, Map, Program, Stmt, StmtKind, Tree,
    Type, UnaryOp, Vars,
};
use crate::lower::{self, fold, tidy};
use crate::opt::{Context, Overflow};

const MOST_ROUNDS: usize = 15;
/// For a loop that only adds, and so becomes one expression.
const MOST_TERMS: usize = 33;
/// A stencil that visits more neighbours than this keeps its loops, and runs them in lanes.
const MOST_NEIGHBOURS: i64 = 49;
const MOST_COSTLY_ROUNDS: i64 = 9;
/// In expressions, for one loop with those inside it.
const LARGEST_RESULT: usize = 2500;

/// Leaves the long loops in nests, which may yet become stencils that keep them.
pub fn run_sparing(program: &mut Program, context: &mut Context) {
    unroll(program, context, true);
}

pub fn run(program: &mut Program, context: &mut Context) {
    unroll(program, context, false);
}

fn unroll(program: &mut Program, context: &mut Context, spares_long: bool) {
    let (ranges, effects) = (context.ranges(program), context.effects(program));
    let strict = context.effects_if_checked(program, context.overflow != Overflow::Wraps);
    for (index, function) in program.functions.iter_mut().enumerate() {
        let known = constants(function, FnId(index), &ranges);
        let mut unroller = Unroller {
            vars: &mut function.vars,
            known,
            context,
            spares_long: false,
            changed: false,
        };
        function.body.rewrite_exprs(&mut |expr| {
            if let ExprKind::Map(map) = &mut expr.kind
                && map.inputs.iter().any(|input| input.border.is_some())
            {
                unroller.fold_bounds(&mut map.body);
                let values = &|expr: &Expr| ranges.values(FnId(index), expr);
                let (effects, vars) = (&*strict, &mut *unroller.vars);
                let before = Separator {
                    values,
                    effects,
                    vars,
                }
                .separate(map);
                for input in map.inputs.iter_mut().filter(|_| before.is_some()) {
                    if let ExprKind::Map(first_pass) = &mut input.source.kind {
                        unroller.in_stencil(first_pass, effects);
                    }
                }
                unroller.in_stencil(map, effects);
                if let Some(before) = before {
                    unroller
                        .context
                        .note(expr.span, "took the neighbourhood in two passes");
                    *expr = expr.take().after(before);
                }
            }
        });
        unroller.spares_long = spares_long;
        unroller.block(&mut function.body, 0);
        if unroller.changed {
            lower::simplify(function, &effects);
            join_sums(function);
        }
    }
}

/// The function's constants, with the parameters that every caller gives the same value.
fn constants(function: &Function, id: FnId, ranges: &Ranges) -> Constants {
    let written = all_writes(&function.body[..]);
    let mut known = Constants::default();
    for var in function
        .params
        .iter()
        .map(|param| param.var)
        .filter(|var| !written.contains(var))
    {
        if let Some(values) = ranges
            .var(id, var)
            .map(|range| range.values)
            .filter(|values| values.lo == values.hi)
            && function.vars[var].ty.is_integer()
        {
            known.learn(
                var,
                &Expr::whole(
                    values.lo as i64,
                    function.vars.read(var, function.span).element(),
                    function.span,
                ),
            );
        }
    }
    known.learn_bindings(&function.body);
    known
}

struct Unroller<'a> {
    vars: &'a mut Vars,
    known: Constants,
    context: &'a mut Context,
    spares_long: bool,
    changed: bool,
}

/// Loops nested this deep, or inside a stencil, run for each element.
const PER_ELEMENT: usize = 2;

impl Unroller<'_> {
    fn fold_bounds(&self, code: &mut (impl Tree + ?Sized)) {
        code.rewrite_blocks(&mut |block| block.iter_mut().for_each(|stmt| self.fold_count(stmt)));
    }

    fn fold_count(&self, stmt: &mut Stmt) {
        if let StmtKind::Count(count) = &mut stmt.kind {
            for bound in [&mut count.start, &mut count.end] {
                fold::everything(bound, &self.known);
            }
        }
    }

    fn in_stencil(&mut self, map: &mut Map, effects: &Effects) {
        let most = if map.body.any_expr(Expr::is_slow) {
            MOST_COSTLY_ROUNDS
        } else {
            MOST_NEIGHBOURS
        };
        let is_long =
            matches!(&map.body.kind, ExprKind::Block(block, _) if most_rounds(block) > most);
        // Unrolling turns a table of weights into constants.
        let has_weights = map
            .body
            .any_expr(|expr| matches!(expr.kind, ExprKind::Index(..)));
        let stays_loops = is_long && !has_weights && runs_in_lanes(map, effects);
        map.body.rewrite_exprs(&mut |expr| match &mut expr.kind {
            ExprKind::Neighbour(_, down, right) => [down, right]
                .into_iter()
                .for_each(|offset| fold::everything(&mut **offset, &self.known)),
            ExprKind::Index(..) => fold::everything(expr, &self.known),
            ExprKind::Block(block, _) if !stays_loops => self.block(block, PER_ELEMENT),
            _ => {}
        });
        self.changed = true;
    }

    fn block(&mut self, block: &mut Block, depth: usize) {
        for mut stmt in std::mem::take(block) {
            let is_loop = matches!(stmt.kind, StmtKind::Count(_));
            if is_loop && depth == PER_ELEMENT && self.spares_long {
                let mut folded = stmt.clone();
                self.fold_count(&mut folded);
                self.fold_bounds(&mut folded);
                if is_long_walk(&folded) {
                    block.push(folded);
                    continue;
                }
            }
            if let StmtKind::Count(count) = &stmt.kind
                && depth >= PER_ELEMENT
                && let Some(rounds) = self.unrolled(count)
            {
                self.context.note(stmt.span, "unrolled the loop");
                self.changed = true;
                block.extend(rounds);
                continue;
            }
            stmt.blocks_mut()
                .into_iter()
                .for_each(|inner| self.block(inner, depth + usize::from(is_loop)));
            block.push(stmt);
        }
    }

    fn unrolled(&mut self, count: &Count) -> Option<Block> {
        let (start, end) = (self.known.int(&count.start)?, self.known.int(&count.end)?);
        let is_within = |value: &i64| {
            (count.inclusive && *value == end) || (end.cmp(value) as i64) == count.step.signum()
        };
        let only_adds = matches!(&count.body[..], [stmt] if stmt.as_store().is_some_and(|(_, value)| {
            matches!(value.kind, ExprKind::Binary(BinaryOp::Add, ..)) && value.ty.is_integer()
        }));
        let most = if only_adds { MOST_TERMS } else { MOST_ROUNDS };
        let values: Vec<_> =
            std::iter::successors(Some(start), |value| value.checked_add(count.step))
                .take_while(is_within)
                .take(most + 1)
                .collect();
        let reads_elements = count
            .body
            .any_expr(|expr| matches!(expr.kind, ExprKind::Neighbour(..) | ExprKind::Index(..)));
        let writes_elements = count.body.any_stmt(|stmt| {
            matches!(&stmt.kind, StmtKind::Assign(place, _) if place.as_var().is_none())
                || matches!(stmt.kind, StmtKind::Print { .. })
        });
        if values.len() > most || !reads_elements || writes_elements || breaks(&count.body) {
            return None;
        }
        let mut rounds = Vec::new();
        for value in values {
            let mut round = duplicate(&count.body, self.vars);
            substitute(
                &mut round[..],
                count.var,
                &Expr::whole(value, count.start.element(), count.start.span),
            );
            self.known.learn_bindings(&round);
            fold::everything(&mut round[..], &self.known);
            rewrite_body(&mut round, &mut tidy::straighten);
            self.block(&mut round, PER_ELEMENT);
            rounds.extend(without_continue(round)?.into_iter().map(as_choice));
            if rounds.weight() > LARGEST_RESULT {
                return None;
            }
        }
        Some(rounds)
    }
}

/// Whether it is loops over many neighbours, none of which is far.
fn is_long_walk(repeated: &Stmt) -> bool {
    let is_near = |bound: &Expr| bound.as_int().is_some_and(|bound| bound.abs() <= 64);
    let strays = |stmt: &Stmt| matches!(&stmt.kind, StmtKind::Count(count) if !is_near(&count.start) || !is_near(&count.end));
    most_rounds(std::slice::from_ref(repeated)) > MOST_NEIGHBOURS && !repeated.any_stmt(strays)
}

/// How often the innermost of the loops with constant bounds runs.
fn most_rounds(block: &[Stmt]) -> i64 {
    let of_stmt = |stmt: &Stmt| match &stmt.kind {
        StmtKind::Count(count) => rounds(count)
            .unwrap_or(1)
            .saturating_mul(most_rounds(&count.body)),
        StmtKind::If(_, yes, no) => most_rounds(yes).max(most_rounds(no)),
        _ => 1,
    };
    block.iter().map(of_stmt).max().unwrap_or(1)
}

/// `let n = a; let n = n + b;` as `let n = a + b;`, which is how one would write it.
fn join_sums(function: &mut Function) {
    let mentions = mention_counts(&function.body[..], function.vars.count());
    rewrite_body(&mut function.body, &mut |block| {
        for mut stmt in std::mem::take(block) {
            if let StmtKind::Let(
                bound,
                Expr {
                    kind: ExprKind::Binary(_, left, _),
                    ..
                },
            ) = &mut stmt.kind
                && let Some(sum) = left.as_var().filter(|&sum| {
                    mentions[sum.0] == 1 && function.vars[sum] == function.vars[bound[0]]
                })
                && let Some(so_far) = tidy::take_binding(block, sum)
            {
                **left = so_far;
            }
            block.push(stmt);
        }
    });
    fold::literals(&mut function.body[..]);
}

/// One round, with `if (c) { continue; } rest` as `if (!c) { rest }`.
fn without_continue(mut round: Block) -> Option<Block> {
    let Some(at) = round
        .iter()
        .position(|stmt| continues(std::slice::from_ref(stmt)))
    else {
        return Some(round);
    };
    let rest = without_continue(round.split_off(at + 1))?;
    let Stmt { kind, span } = round.pop()?;
    match kind {
        StmtKind::Continue => {}
        StmtKind::If(condition, yes, no)
            if no.is_empty()
                && matches!(
                    yes[..],
                    [Stmt {
                        kind: StmtKind::Continue,
                        ..
                    }]
                ) =>
        {
            round.push(Stmt::new(
                StmtKind::If(Expr::unary(UnaryOp::Not, condition, span), rest, no),
                span,
            ));
        }
        _ => return None,
    }
    Some(round)
}

/// `if (c) { n = x; }` as `n = c ? x : n`, after which each round's `n` has a range of its own.
fn as_choice(mut stmt: Stmt) -> Stmt {
    if let StmtKind::If(condition, yes, no) = &mut stmt.kind
        && let (
            [
                Stmt {
                    kind: StmtKind::Assign(place, value),
                    ..
                },
            ],
            [],
        ) = (&mut yes[..], &no[..])
        && place.as_var().is_some()
        && matches!(place.ty, Type::Scalar(scalar) if scalar.is_number())
    {
        return Stmt::assign(
            place.clone(),
            Expr::select(condition.take(), value.take(), place.clone(), stmt.span),
        );
    }
    stmt
}
