//! Takes a sum, a minimum or a maximum over a rectangle of neighbours in two passes, where that is
//! exact. The work then grows with the radius and not with its square.
//!
//! ```text
//! for i in -8..=8 { for j in -8..=8 { s += m[i, j]; } }
//!
//! across = stencil(m, for j in -8..=8 { s += m[0, j]; });      for i in -8..=8 { s += across[i, 0]; }
//! ```

use crate::analysis::effects::{Effects, free_vars};
use crate::analysis::interval::Interval;
use crate::ir::edit::{hoist, rename_uses, substitute};
use crate::ir::{
    BinaryOp, Block, Border, Count, Expr, ExprKind, Input, Map, Math, Scalar, Stmt, StmtKind, Tree,
    Type, VarId, Vars,
};

/// With fewer neighbours than this, a second pass costs more than it saves.
const FEWEST: i64 = 26;

/// What the facts of the whole function tell about a stencil.
pub struct Separator<'a> {
    pub values: &'a dyn Fn(&Expr) -> Interval,
    pub effects: &'a Effects,
    pub vars: &'a mut Vars,
}

#[derive(Clone, Copy, PartialEq)]
enum Fold {
    Sum,
    Extreme(Math),
}

/// Two loops whose one statement folds a function of a neighbour into `total`.
struct Nest<'a> {
    loops: [&'a Count; 2],
    total: &'a Expr,
    fold: Fold,
    term: &'a Expr,
    /// The input, and the axis that the inner loop walks.
    input: VarId,
    axis: usize,
}

/// How often a loop with constant bounds runs.
pub fn rounds(count: &Count) -> Option<i64> {
    let span = count
        .end
        .as_int()?
        .checked_sub(count.start.as_int()?)?
        .checked_mul(count.step.signum())?;
    Some(
        (span
            .checked_sub((!count.inclusive).into())?
            .div_euclid(count.step.abs())
            .checked_add(1)?)
        .max(0),
    )
}

impl Separator<'_> {
    /// Gives the statements that must now come before the stencil, if it changed.
    pub fn separate(&mut self, map: &mut Map) -> Option<Block> {
        let ExprKind::Block(block, _) = &mut map.body.kind else {
            return None;
        };
        let (mut separated, mut before) = (Vec::new(), Vec::new());
        for stmt in std::mem::take(block) {
            let passes = self.nest(&stmt).and_then(|nest| {
                let at = map
                    .inputs
                    .iter()
                    .position(|input| input.var == nest.input)?;
                let input = &mut map.inputs[at];
                let ty = self.exact_type(&nest, input, block)?;
                if input.source.as_var().is_none() {
                    (at == 0).then(|| hoist(&mut input.source, self.vars, &mut before))?;
                }
                Some((nest.input, self.passes(&nest, input, ty)?))
            });
            match passes {
                Some((input, (first, second))) => {
                    map.inputs.push(first);
                    block.extend(second);
                    separated.push(input);
                }
                None => block.push(stmt),
            }
        }
        map.inputs
            .retain(|input| !separated.contains(&input.var) || map.body.mentions(input.var) > 0);
        (!separated.is_empty()).then_some(before)
    }

    fn nest<'a>(&self, stmt: &'a Stmt) -> Option<Nest<'a>> {
        let only = |stmt: &'a Stmt| match &stmt.kind {
            StmtKind::Count(count) if count.body.len() == 1 => Some((&**count, &count.body[0])),
            _ => None,
        };
        let (outer, inner) = only(stmt)?;
        let (inner, update) = only(inner)?;
        let (total, fold, term) = self.fold(update)?;
        let mut neighbours = Vec::new();
        term.each_expr(&mut |expr| {
            neighbours.extend(matches!(expr.kind, ExprKind::Neighbour(..)).then_some(expr))
        });
        let ExprKind::Neighbour(input, down, right) = &neighbours.first()?.kind else {
            return None;
        };
        let offsets = [down.as_var()?, right.as_var()?];
        let axis = offsets.iter().position(|&offset| offset == inner.var)?;
        // Nothing else in the term may change from one neighbour or element to the next.
        let is_alone = neighbours
            .iter()
            .all(|other| other.is_written_like(neighbours[0]))
            && free_vars(term).len() == 3
            && [*input, inner.var, outer.var]
                .iter()
                .all(|&var| term.mentions(var) == neighbours.len());
        let is_large = rounds(outer)?.checked_mul(rounds(inner)?)? >= FEWEST
            && rounds(outer)?.min(rounds(inner)?) > 2;
        (offsets[1 - axis] == outer.var && is_alone && is_large && self.effects.is_total(term))
            .then_some(Nest {
                loops: [outer, inner],
                total,
                fold,
                term,
                input: *input,
                axis,
            })
    }

    fn fold<'a>(&self, update: &'a Stmt) -> Option<(&'a Expr, Fold, &'a Expr)> {
        let other = |total: &Expr, a: &'a Expr, b: &'a Expr| match total.as_var() {
            Some(var) if a.as_var() == Some(var) => Some(b),
            Some(var) if b.as_var() == Some(var) && self.is_whole(a) && self.is_whole(total) => {
                Some(a)
            }
            _ => None,
        };
        match &update.kind {
            StmtKind::Assign(total, value) => match &value.kind {
                ExprKind::Binary(BinaryOp::Add, a, b) => {
                    Some((total, Fold::Sum, other(total, a, b)?))
                }
                ExprKind::Math(pick @ (Math::Min | Math::Max), args) => Some((
                    total,
                    Fold::Extreme(*pick),
                    other(total, &args[0], &args[1])?,
                )),
                _ => None,
            },
            // `if (x < best) { best = x; }` differs from a minimum only for NaN and `-0.0`.
            StmtKind::If(
                Expr {
                    kind: ExprKind::Binary(op, a, b),
                    ..
                },
                yes,
                no,
            ) if yes.len() == 1 && no.is_empty() => {
                let StmtKind::Assign(total, term) = &yes[0].kind else {
                    return None;
                };
                let is_less = matches!(op, BinaryOp::Lt | BinaryOp::Le);
                let is_order = is_less || matches!(op, BinaryOp::Gt | BinaryOp::Ge);
                let pick = if is_less == a.is_written_like(term) {
                    Math::Min
                } else {
                    Math::Max
                };
                (is_order
                    && other(total, a, b)?.is_written_like(term)
                    && self.is_whole(term)
                    && self.is_whole(total))
                .then_some((total, Fold::Extreme(pick), term))
            }
            _ => None,
        }
    }

    fn is_whole(&self, expr: &Expr) -> bool {
        let values = (self.values)(expr);
        expr.ty.is_integer() || (values.whole && !values.minus_zero)
    }

    /// The type in which two passes give what one does, after the statements `before`.
    fn exact_type(&self, nest: &Nest, input: &Input, before: &[Stmt]) -> Option<Scalar> {
        let [outer, inner] = nest.loops;
        // Beyond a border of zeros the first pass is taken to be zero.
        let keeps_zero =
            input.border != Some(Border::Zero) || matches!(nest.term.kind, ExprKind::Neighbour(..));
        if !keeps_zero {
            return None;
        }
        Some(match (nest.fold, nest.total.element()) {
            (Fold::Sum, Scalar::F64) => {
                let var = nest.total.as_var()?;
                let start = before.iter().rfind(|stmt| {
                    stmt.writes(var) || stmt.as_binding().is_some_and(|(bound, _)| bound == var)
                })?;
                let (start, values) =
                    ((self.values)(start.as_store()?.1), (self.values)(nest.term));
                let most =
                    values.lo.abs().max(values.hi.abs()) * (rounds(outer)? * rounds(inner)?) as f64;
                (start.narrowest().is_some()
                    && !start.minus_zero
                    && values.narrowest().is_some()
                    && most <= i32::MAX.into())
                .then_some(Scalar::I32)?
            }
            (Fold::Sum, ty) => (ty.is_integer() && !self.effects.checked).then_some(ty)?,
            (_, ty) => ty,
        })
    }

    /// The input that holds the first pass, and the statements of the second.
    fn passes(&mut self, nest: &Nest, input: &Input, ty: Scalar) -> Option<(Input, Block)> {
        let ([outer, inner], span) = (nest.loops, nest.term.span);
        let combined = |total: Expr, term: Expr| match nest.fold {
            Fold::Sum => Expr::binary(BinaryOp::Add, total, term, span),
            Fold::Extreme(pick) => Expr::math(pick, vec![total, term], span),
        };
        let name = self.vars[nest.total.as_var()?].name.clone();
        // One loop that folds `term` into a new variable, and that variable.
        let pass = |vars: &mut Vars, count: &Count, term: Expr| {
            let mut first = term.clone();
            substitute(&mut first, count.var, &count.start);
            let var = vars.add(name.clone(), Type::Scalar(ty));
            let total = vars.read(var, span);
            let body = vec![Stmt::assign(total.clone(), combined(total.clone(), term))];
            let start = if nest.fold == Fold::Sum {
                Expr::zero(ty, span)
            } else {
                first
            };
            let repeated = StmtKind::Count(Box::new(Count {
                body,
                ..count.clone()
            }));
            (
                vec![Stmt::bind(var, start), Stmt::new(repeated, span)],
                total,
            )
        };

        let (own, mut term) = (self.vars.twin(input.var), nest.term.clone().cast(ty));
        rename_uses(&mut term, &[(input.var, own)].into());
        substitute(&mut term, outer.var, &Expr::int(0, span));
        let (statements, total) = pass(self.vars, inner, term);
        let first = Map {
            inputs: vec![Input {
                var: own,
                ..input.clone()
            }],
            position: None,
            body: total.after(statements),
            table_key: None,
        };

        let var = self
            .vars
            .add(["down", "across"][nest.axis], Type::Scalar(ty));
        let mut offsets = [self.vars.read(outer.var, span), Expr::int(0, span)].map(Box::new);
        offsets.rotate_left(1 - nest.axis);
        let [down, right] = offsets;
        let (mut statements, total) = pass(
            self.vars,
            outer,
            Expr::new(
                ExprKind::Neighbour(var, down, right),
                Type::Scalar(ty),
                span,
            ),
        );
        statements.push(Stmt::assign(
            nest.total.clone(),
            combined(nest.total.clone(), total.cast(nest.total.element())),
        ));
        Some((
            Input {
                source: Expr::map(first, span),
                var,
                border: input.border,
            },
            statements,
        ))
    }
}
