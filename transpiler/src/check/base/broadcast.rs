//! Repeating what is known to be a row or a column, to fit the other operands.

use super::nodes::is_repeatable;
use super::shape::{Dim, Shape};
use super::{Checked, Checker, Role, Value};
use crate::ir::{AXES, Expr, ExprKind, Extent, Tree, Type};
use crate::library::Routine;
use crate::span::Span;

fn is_unit(operand: &Value, axis: usize) -> bool {
    operand.role != Role::Target && operand.shape.0[axis].is_unit()
}

/// The rows (0) or columns (1) of a matrix or image, if they can be had without computing it.
/// It then stays one expression, and so one pass, with the operation that it is an operand of.
fn measure(grid: &Expr, axis: usize) -> Option<Expr> {
    match &grid.kind {
        ExprKind::Slice(whole, extents)
            if matches!(
                extents[axis],
                Extent::Range {
                    start: None,
                    end: None,
                    ..
                }
            ) =>
        {
            measure(whole, axis)
        }
        // A part of an image would be copied.
        ExprKind::Slice(..) if grid.ty == Type::IMAGE => None,
        ExprKind::Routine(Routine::Transpose, args) => measure(&args[0], 1 - axis),
        ExprKind::Routine(Routine::Broadcast, args) => Some(args[1 + axis].clone()),
        _ if grid.root().is_some() && is_repeatable(grid) => Some(grid.clone().size(AXES[axis])),
        ExprKind::Map(map) => (map.inputs.iter().filter(|input| input.source.ty.is_grid()))
            .find_map(|input| measure(&input.source, axis)),
        _ => None,
    }
}

impl Checker<'_> {
    /// Brings the operands of a per-element operation to one shape. It may emit statements.
    pub fn broadcast(&mut self, operands: &mut [Value], what: &str, span: Span) -> Checked<()> {
        let grids: Vec<_> = (0..operands.len())
            .filter(|&at| operands[at].ty.is_grid())
            .collect();
        if !self.rules.broadcasts || grids.len() < 2 {
            return Ok(());
        }
        self.check_sides(grids.iter().map(|&at| &operands[at]).collect(), what, span)?;
        // For each axis, the operand that tells most of the result's size.
        let givers = [0, 1].map(|axis| {
            let telling = |&at: &usize| (!is_unit(&operands[at], axis), operands[at].shape.0[axis]);
            grids.iter().copied().rev().max_by_key(telling).unwrap_or(0)
        });
        let shape = Shape([0, 1].map(|axis| operands[givers[axis]].shape.0[axis]));
        let grows = |operand: &Value| {
            operand.ty.is_grid()
                && (0..2).any(|axis| is_unit(operand, axis) && !shape.0[axis].is_unit())
        };
        if !operands.iter().any(grows) {
            return Ok(());
        }
        let sizes = self.sizes_from(operands, givers, span);
        for operand in operands.iter_mut().filter(|operand| grows(operand)) {
            let [rows, cols] = sizes.clone();
            let repeat = |_: &mut _, mut vector: Vec<Expr>| {
                let ty = vector[0].ty.clone();
                vector.extend([rows, cols]);
                Expr::routine(Routine::Broadcast, vector, ty, span)
            };
            operand.expr = (self.frame.vars).per_channel(vec![operand.expr.take()], span, repeat);
            operand.shape = shape;
        }
        Ok(())
    }

    /// Reports two operands that cannot fit, however they are repeated.
    fn check_sides(&mut self, grids: Vec<&Value>, what: &str, span: Span) -> Checked<()> {
        let clash = |a: &Value, b: &Value| {
            (0..2).any(|axis| {
                a.shape.0[axis].differs(b.shape.0[axis]) && !is_unit(a, axis) && !is_unit(b, axis)
            })
        };
        let mut pairs = (grids.iter()).flat_map(|a| grids.iter().map(move |b| (*a, *b)));
        let Some((a, b)) = pairs.find(|(a, b)| clash(a, b)) else {
            return Ok(());
        };
        let turned = |value: &Value| value.clone().shaped(value.shape.transposed());
        let help = if !clash(a, &turned(b)) {
            "they would fit with the second transposed, as in `b'`"
        } else if a.role == Role::Target {
            "an update keeps the shape of its target"
        } else {
            "a row is repeated only to fit as many columns, and a column as many rows"
        };
        let (a, b) = (a.shape, b.shape);
        let message = format!("{what} needs matrices of one shape, but these are {a} and {b}");
        Err(self.error_with(span, message, help))
    }

    /// The sizes of the givers. If need be, operands are evaluated now, in their order.
    fn sizes_from(&mut self, operands: &mut [Value], givers: [usize; 2], span: Span) -> [Expr; 2] {
        let size = |operands: &[Value], axis: usize| {
            let giver = &operands[givers[axis]];
            match giver.shape.0[axis] {
                Dim::Known(size) => Some(Expr::int(i32::try_from(size).ok()?, span)),
                _ => measure(&giver.expr, axis),
            }
        };
        let disturbs = operands
            .iter()
            .any(|operand| self.may_reshape(&operand.expr));
        let unmeasured = (0..2).filter(|&axis| size(operands, axis).is_none());
        let held = match unmeasured.map(|axis| givers[axis] + 1).max() {
            _ if disturbs => operands.len(),
            held => held.unwrap_or(0),
        };
        for Value { expr, .. } in &mut operands[..held] {
            if expr.as_const().is_none() && (disturbs || expr.as_var().is_none()) {
                *expr = self.temporary(&self.frame.vars.name_for(expr), expr.take());
            }
        }
        [0, 1].map(|axis| {
            size(operands, axis)
                .unwrap_or_else(|| operands[givers[axis]].expr.clone().size(AXES[axis]))
        })
    }

    /// Whether evaluating it may change the shape of one of the program's variables.
    fn may_reshape(&self, expr: &Expr) -> bool {
        let mut writes = false;
        expr.each_write(&mut |var| writes |= self.frame.locals.contains_key(&var));
        writes
            || self.survey.reshapes_arguments
                && expr.any_expr(|part| matches!(part.kind, ExprKind::Call(..)))
    }
}
