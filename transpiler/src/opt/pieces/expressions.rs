//! Lowers what lies inside expressions. Each keeps its type: a small value is seen through a view.

use super::choice::reads_neighbours;
use super::formula::read;
use super::statements::{is_transpose, is_view};
use super::stores::sized;
use super::{Lowering, as_matrix};
use crate::analysis::effects::outer_writes;
use crate::ir::{Axis, Expr, ExprKind, Scalar, Stmt, Tree, Type};
use crate::library::Routine;

impl Lowering<'_> {
    pub fn expr(&mut self, expr: &mut Expr) {
        let span = expr.span;
        if let Some(value) = self.reduction(expr).or_else(|| self.element(expr)) {
            self.noted.push(span);
            *expr = value;
        } else if let ExprKind::Size(axis, of) = &expr.kind
            && let Some(var) = of.as_var()
            && (matches!(self.vars[var].ty, Type::Small(..)) || self.remembered(var).is_some())
        {
            let formula = self.derive((**of).clone(), &mut Vec::new());
            *expr = formula.size[usize::from(*axis == Axis::Cols)].clone();
        } else if self.depth > 0
            && expr.root().is_none()
            && self.sees_into(expr)
            && let Some(ty) = self.small_type_of(expr)
            && self.effects.is_pure(expr)
        {
            *expr = self.small_argument(expr.take(), &ty);
            self.view(expr);
        } else {
            self.operands(expr);
            self.view(expr);
        }
    }

    /// Makes a small value a matrix.
    fn view(&mut self, expr: &mut Expr) {
        if matches!(expr.ty, Type::Small(..)) {
            let mut before = Vec::new();
            let mut small = super::formula::unwrapped(expr.take(), &mut before);
            if small.as_var().is_none() {
                small = self.bind("value", small, &mut before);
            }
            *expr = as_matrix(small).after(before);
        }
    }

    /// Lowers the operands alone. A variable or a call may come out as a small value.
    pub fn operands(&mut self, expr: &mut Expr) {
        let keeps_kernel = reads_neighbours(expr);
        match &mut expr.kind {
            ExprKind::Var(var) => expr.ty = self.vars[*var].ty.clone(),
            ExprKind::Mut(place) => self.place(place),
            ExprKind::Call(callee, args) => {
                let (params, result) = &self.signatures[callee.0];
                for (arg, ty) in args.iter_mut().zip(params) {
                    match ty {
                        Type::Small(..) => *arg = self.small_argument(arg.take(), ty),
                        _ => self.expr(arg),
                    }
                }
                expr.ty = result.clone();
            }
            ExprKind::Block(block, value) => {
                block.push(Stmt::eval(value.take()));
                self.statements(block);
                **value = block.pop().expect("it was pushed").operands_mut()[0].take();
            }
            ExprKind::Map(map) => {
                map.inputs
                    .iter_mut()
                    .for_each(|input| self.expr(&mut input.source));
                self.deeper(|this| this.expr(&mut map.body));
            }
            ExprKind::Routine(_, args) if keeps_kernel => {
                let depth = std::mem::take(&mut self.depth);
                let known = std::mem::take(&mut self.known);
                args.iter_mut().for_each(|arg| self.expr(arg));
                (self.depth, self.known) = (depth, known);
            }
            _ => expr
                .operands_mut()
                .into_iter()
                .for_each(|operand| self.expr(operand)),
        }
    }

    /// Lowers the indices of a place.
    pub fn place(&mut self, place: &mut Expr) {
        let mut parts = place.operands_mut().into_iter();
        if let Some(whole) = parts.next() {
            self.place(whole);
        }
        parts.for_each(|index| self.expr(index));
    }

    /// A matrix as a value of the small type that it is known to fit.
    pub fn small_argument(&mut self, matrix: Expr, ty: &Type) -> Expr {
        let mut before = Vec::new();
        let formula = sized(self.formula(matrix, &mut before), ty);
        let value = self.last_use(&formula, ty, &mut before);
        let value = value.unwrap_or_else(|| {
            self.stored(formula, &mut before)
                .whole
                .expect("it is small")
        });
        value.after(before)
    }

    /// One element of a piece or of a small value, if that is what this reads.
    fn element(&mut self, expr: &mut Expr) -> Option<Expr> {
        let span = expr.span;
        let ExprKind::Index(matrix, row, col) = &mut expr.kind else {
            return None;
        };
        let var = matrix.as_var();
        let is_formula = match var {
            Some(var) => self.remembered(var).is_some(),
            None => {
                self.depth > 0
                    && self.sees_into(matrix)
                    && (is_view(matrix) || self.is_piece(matrix))
            }
        };
        let is_inside = |(index, size): (&Expr, Option<_>)| {
            let index = self.sizes.linear(index);
            let room = size.zip(index.clone()).and_then(
                |(size, index): (crate::analysis::sizes::Linear, _)| {
                    size.plus(-1, &index)?.plus(-1, &1.into())
                },
            );
            self.sizes.is_natural(index) && self.sizes.is_natural(room)
        };
        let mut before = Vec::new();
        if is_formula
            && [&**row, &**col]
                .into_iter()
                .zip(self.sizes.dims(matrix))
                .all(is_inside)
        {
            let formula = self.formula(matrix.take(), &mut before);
            let position =
                [row, col].map(|index| self.scalar(index.take(), &mut before).cast(Scalar::I32));
            return Some(self.at(&formula.element, &position).after(before));
        }
        let is_pure = [&**matrix, row, col]
            .into_iter()
            .all(|part| outer_writes(part).is_empty());
        if is_transpose(matrix)
            && is_pure
            && let ExprKind::Routine(routine, _) = &mut matrix.kind
        {
            *routine = Routine::Transposed;
        }
        let small = self.vars.read(var?, span);
        matches!(small.ty, Type::Small(..)).then(|| {
            [&mut **row, &mut **col]
                .into_iter()
                .for_each(|index| self.expr(index));
            read(small, [row.take(), col.take()])
        })
    }
}
