//! Selecting by a mask, by lists of indices, or by a range with a step.

use super::extent::{Length, Side};
use super::index::{length, long_axis};
use crate::check::base::convert::narrow;
use crate::check::base::nodes::matrix;
use crate::check::base::shape::{Dim, Shape};
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::ir::{BinaryOp, Expr, ExprKind, Scalar, Type};
use crate::library::Routine;
use crate::span::Span;

const INDICES: Type = Type::Matrix(Scalar::I32);

fn selection(routine: Routine, whole: Value, by: Vec<Expr>, shape: Shape, span: Span) -> Value {
    let ty = whole.expr.ty.clone();
    let args = [whole.expr].into_iter().chain(by).collect();
    Value::of(Expr::routine(routine, args, ty, span))
        .typed(whole.ty)
        .shaped(shape)
}

/// Adds the length to these elements of a literal.
fn counted_from_end(mut list: Expr, from_end: &[usize], length: &Length) -> Expr {
    if let ExprKind::Matrix { elements, .. } = &mut list.kind {
        for &at in from_end {
            let span = elements[at].span;
            let back = elements[at]
                .as_int()
                .map_or(0, |index| (-index).min(i32::MAX.into()));
            let back = Expr::whole(back, Scalar::I32, span);
            elements[at] = Expr::binary(BinaryOp::Sub, length.expr.clone(), back, span);
        }
    }
    list
}

impl Checker<'_> {
    /// `m[mask]`.
    pub fn masked(&mut self, whole: Value, mask: Value, span: Span) -> Checked<Value> {
        if mask.shape.differs(whole.shape) {
            let help = match mask.shape.0 {
                _ if long_axis(whole.shape).is_some()
                    && !mask.shape.transposed().differs(whole.shape) =>
                {
                    "transpose the mask, as in `v[mask']`"
                }
                [rows, cols] if rows.is_unit() || cols.is_unit() => {
                    "`m[mask, :]` takes rows, and `m[:, mask]` columns"
                }
                _ => "make the mask by comparing a matrix of this shape",
            };
            let (wanted, found) = (whole.shape, mask.shape);
            let message =
                format!("a mask must have the shape of its matrix, {wanted}, but this is {found}");
            return Err(self.error_with(mask.span, message, help));
        }
        let column = Shape([Dim::Unknown, Dim::Known(1)]);
        let routine = match whole.ty {
            Ty::Image => Routine::MaskedImage,
            _ => Routine::Masked,
        };
        Ok(selection(routine, whole, vec![mask.expr], column, span))
    }

    /// `m[rows, cols]`, where either selects.
    pub fn picked(&mut self, whole: Value, sides: [Side; 2], span: Span) -> Checked<Value> {
        let shape = Shape([0, 1].map(|axis| self.count_of(&sides[axis], whole.shape.0[axis])));
        let [rows, cols] = sides;
        let rows = self.indices(&whole, rows, Some(0), span);
        let cols = self.indices(&whole, cols, Some(1), span);
        let routine = match whole.ty {
            Ty::Image => Routine::PickImage,
            _ => Routine::Pick,
        };
        Ok(selection(routine, whole, vec![rows?, cols?], shape, span))
    }

    /// `v[picks]`, or a range of a vector that is no plain slice.
    pub fn gathered(&mut self, whole: Value, side: Side, span: Span) -> Checked<Value> {
        let table = match &side {
            Side::List(list, _) if long_axis(list.shape).is_none() => Some(list.shape),
            _ => None,
        };
        let (Some(axis), None) = (long_axis(whole.shape), table) else {
            let is_wide = |shape: &Shape| shape.0.iter().all(|dim| dim.known() > Some(1));
            let shape = table.filter(is_wide).unwrap_or(Shape::UNKNOWN);
            let indices = self.indices(&whole, side, None, span)?;
            return Ok(selection(
                Routine::Gather,
                whole,
                vec![indices],
                shape,
                span,
            ));
        };
        let mut shape = Shape::known(1, 1);
        shape.0[axis] = self.count_of(&side, whole.shape.0[axis]);
        let only = matrix(1, vec![Expr::int(0, span)], span).expr;
        let mut by = vec![only, self.indices(&whole, side, Some(axis), span)?];
        by.swap(axis, 1);
        Ok(selection(Routine::Pick, whole, by, shape, span))
    }

    /// The indices that a subscript stands for, among the rows (0), the columns (1) or the elements.
    fn indices(
        &mut self,
        whole: &Value,
        side: Side,
        axis: Option<usize>,
        span: Span,
    ) -> Checked<Expr> {
        let length = length(whole, axis);
        let along = axis.map_or("elements", |axis| ["rows", "columns"][axis]);
        let among = |routine, more: Vec<Expr>| {
            let args = [whole.expr.sizes(), Expr::string(along, span)];
            Expr::routine(
                routine,
                args.into_iter().chain(more).collect(),
                INDICES,
                span,
            )
        };
        Ok(match side {
            Side::One(index) => matrix(1, vec![narrow(index.index(&length))], span).expr,
            Side::Range(range) => {
                let [start, end] = [range.start, range.end].map(|bound| {
                    bound.map_or(Expr::bool(false, span), |bound| bound.resolved(&length))
                });
                among(
                    Routine::Steps,
                    vec![start, end, range.step.unwrap_or(Expr::int(1, span))],
                )
            }
            Side::List(list, from_end) => {
                if axis.is_some() {
                    self.check_list(&list, length.dim, along)?;
                }
                match list.is_mask() {
                    true => among(Routine::Flagged, vec![list.expr]),
                    false => counted_from_end(list.expr, &from_end, &length),
                }
            }
        })
    }

    fn check_list(&mut self, list: &Value, length: Dim, along: &str) -> Checked<()> {
        let (shape, span) = (list.shape, list.span);
        if shape.0.iter().all(|dim| dim.known() > Some(1)) {
            let message = format!("a list of {along} must be a vector, but this is {shape}");
            let help = "`m[mask]` takes the elements under a mask of the matrix's own shape";
            return Err(self.error_hinted(span, message, list.is_mask().then(|| help.into())));
        }
        let count = shape.rows().combine(shape.cols(), i64::checked_mul);
        match (length, count.differs(length)) {
            (Dim::Known(length), true) if list.is_mask() => Err(self.error_with(
                span,
                format!("a mask for {length} {along} must have as many bools, but this is {shape}"),
                "compare one column to choose rows, as in `m[m[:, 0] > 0, :]`",
            )),
            _ => Ok(()),
        }
    }
}
