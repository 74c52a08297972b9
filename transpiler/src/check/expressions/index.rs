//! Elements and slices of matrices and images.

use super::extent::{Bound, Length, Side};
use crate::check::base::nodes::{is_repeatable, slice};
use crate::check::base::report::all;
use crate::check::base::rules::Channels;
use crate::check::base::shape::{Dim, Shape};
use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::ir::{AXES, Axis, BinaryOp, Expr, ExprKind, Extent, Scalar, Stmt, Type};
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast::Subscript;

const NEEDS_VECTOR: &str = "one index needs a matrix of one row or one column";

/// An index is an integer of any type, so it need not be widened.
fn unwidened(index: Expr) -> Expr {
    match index.kind {
        ExprKind::Cast(inner) if inner.ty == Type::I32 && index.ty == Type::I64 => *inner,
        _ => index,
    }
}

/// The rows (0) or columns (1) of a matrix or image, or with `None` its elements.
pub fn length(whole: &Value, axis: Option<usize>) -> Length {
    let Some(axis) = axis else {
        let [rows, cols] = [0, 1].map(|axis| length(whole, Some(axis)));
        return Length {
            expr: Expr::binary(BinaryOp::Mul, rows.expr, cols.expr, whole.span),
            dim: rows.dim.combine(cols.dim, i64::checked_mul),
        };
    };
    Length {
        expr: whole.expr.clone().size(AXES[axis]),
        dim: whole.shape.0[axis],
    }
}

/// The axis that a matrix lies along, if it is known to be a vector.
pub fn long_axis(shape: Shape) -> Option<usize> {
    let known = shape.0.iter().position(|&dim| dim == Dim::Known(1));
    let unit = known.or_else(|| shape.0.iter().position(|dim| dim.is_unit()));
    unit.map(|unit| 1 - unit)
}

impl<'a> Checker<'a> {
    /// What one subscript or two give of a matrix or image.
    pub fn part(
        &mut self,
        whole: Value,
        subscripts: &'a [Subscript],
        span: Span,
    ) -> Checked<Value> {
        let sides = all(subscripts.iter().map(|subscript| self.side(subscript)))?;
        self.part_at(whole, sides, span)
    }

    /// `m[i][j]` is `m[i, j]`, unless the first subscript selects.
    pub fn chained_part(
        &mut self,
        whole: Value,
        subscripts: &'a [Subscript],
        span: Span,
    ) -> Checked<Value> {
        let mut sides = all(subscripts.iter().map(|subscript| self.side(subscript)))?;
        if !sides[0].selects() {
            return self.part_at(whole, sides, span);
        }
        let rest = sides.split_off(1);
        let selected = self.part_at(whole, sides, span)?;
        self.part_at(selected, rest, span)
    }

    fn part_at(&mut self, mut whole: Value, mut sides: Vec<Side>, span: Span) -> Checked<Value> {
        let is_measured = match &sides[..] {
            [Side::List(_, from_end)] => !from_end.is_empty(),
            [side] => side.needs_length() || long_axis(whole.shape).is_none(),
            _ => sides.iter().any(Side::needs_length),
        };
        self.staged(|this| {
            if is_measured {
                this.hold(&mut whole);
            }
            match (sides.pop(), sides.pop()) {
                (Some(cols), Some(rows)) => this.crossing(whole, [rows, cols], span),
                (Some(Side::List(mask, _)), _) if mask.is_mask() => this.masked(whole, mask, span),
                (Some(_), _) if whole.ty == Ty::Image => Err(this.error(
                    span,
                    "an image takes two indices, row and column, but this has 1",
                )),
                (Some(side), _) => {
                    this.require_vector(&whole, &side, span)?;
                    this.along_vector(whole, side, span)
                }
                (None, _) => Err(Reported),
            }
        })
    }

    /// Evaluates as much now as lets the rest be named twice. A place stays that place.
    fn hold(&mut self, whole: &mut Value) {
        if self.rules.rich_indices
            && let ExprKind::Block(block, last) = &mut whole.expr.kind
        {
            self.frame.block.append(block);
            whole.expr = last.take();
        }
        if whole.expr.root().is_none() {
            whole.expr = self.temporary("whole", whole.expr.take());
        }
        self.pin(whole, false);
    }

    fn crossing(&mut self, whole: Value, sides: [Side; 2], span: Span) -> Checked<Value> {
        if sides.iter().any(Side::selects) {
            return self.picked(whole, sides, span);
        }
        let lengths = [0, 1].map(|axis| length(&whole, Some(axis)));
        match sides {
            [Side::One(_), Side::One(_)] if whole.ty == Ty::Image => {
                let example = match self.rules.channels {
                    Channels::Letters => "R",
                    _ => "red",
                };
                Err(self.error_with(
                    span,
                    "a pixel has several channels",
                    format!("pick one first, as in `img.{example}[row, col]`"),
                ))
            }
            [Side::One(row), Side::One(col)] => {
                let indices = [row.index(&lengths[0]), col.index(&lengths[1])];
                Ok(self.element(whole, indices, span))
            }
            sides => {
                let shape =
                    Shape([0, 1].map(|axis| self.count_of(&sides[axis], lengths[axis].dim)));
                let [rows, cols] = sides;
                let extents = [rows.extent(&lengths[0]), cols.extent(&lengths[1])];
                Ok(Value {
                    expr: slice(whole.expr, extents, span),
                    shape,
                    ..whole
                })
            }
        }
    }

    fn element(&mut self, whole: Value, indices: [Expr; 2], span: Span) -> Value {
        let [row, col] = indices.map(unwidened);
        let outside = |index: &Expr, size: Dim| {
            self.constant_int(index)
                .is_some_and(|index| index < 0 || size.known().is_some_and(|size| index >= size))
        };
        if whole.shape.0.iter().all(|dim| dim.known().is_some())
            && (outside(&row, whole.shape.rows()) || outside(&col, whole.shape.cols()))
        {
            self.warn(
                span,
                format!(
                    "this index is outside a {} matrix, so reaching it is an error",
                    whole.shape
                ),
                "indices start at 0",
            );
        }
        let ty = Ty::Scalar(whole.ty.element().unwrap_or(Scalar::F64));
        Value::of(Expr::index(whole.expr, row, col, span)).typed(ty)
    }

    fn require_vector(&mut self, whole: &Value, side: &Side, span: Span) -> Checked<()> {
        if !whole.shape.0.iter().all(|dim| dim.differs(Dim::Known(1))) {
            return Ok(());
        }
        let help = match side {
            _ if !self.rules.rich_indices => "give a row and a column",
            Side::One(_) => "give a row and a column; `m[i, :]` is a whole row",
            Side::Range(_) => {
                "`m[a:b, :]` takes rows, and `reshape(m, -1, 1)` is a column of every element"
            }
            Side::List(..) => "`m[picks, :]` takes rows, and `m[:, picks]` columns",
        };
        Err(self.error_with(
            span,
            format!("{NEEDS_VECTOR}, but this is {}", whole.shape),
            help,
        ))
    }

    /// `v[i]`, `v[a:b]` or `v[picks]`, along whichever side of `v` is not one long.
    fn along_vector(&mut self, whole: Value, side: Side, span: Span) -> Checked<Value> {
        let axis = long_axis(whole.shape);
        let length = length(&whole, axis);
        match (side, axis) {
            (Side::One(index), Some(axis)) => {
                let index = index.index(&length);
                let mut indices = [Expr::zero(index.element(), span), index];
                indices.swap(axis, 1);
                Ok(self.element(whole, indices, span))
            }
            (Side::One(index), None) => Ok(self.any_vector_element(whole, index, &length, span)),
            (side, Some(axis)) if !side.selects() => {
                let mut shape = whole.shape;
                shape.0[axis] = self.count_of(&side, length.dim);
                let across = Extent::Range {
                    start: None,
                    end: None,
                    inclusive: false,
                };
                let mut extents = [across, side.extent(&length)];
                extents.swap(axis, 1);
                let expr = slice(whole.expr, extents, span);
                Ok(Value {
                    expr,
                    shape,
                    ..whole
                })
            }
            (side, _) => self.gathered(whole, side, span),
        }
    }

    fn any_vector_element(
        &mut self,
        whole: Value,
        index: Bound,
        length: &Length,
        span: Span,
    ) -> Value {
        let mut index = index.index(length);
        if !is_repeatable(&index) {
            index = self.temporary("index", index);
        }
        let is_one = |axis| {
            let size = whole.expr.clone().size(axis);
            Expr::binary(BinaryOp::Eq, size, Expr::int(1, span), span)
        };
        let is_vector = Expr::binary(BinaryOp::Or, is_one(Axis::Rows), is_one(Axis::Cols), span);
        let args = vec![is_vector, Expr::string(NEEDS_VECTOR, span)];
        let require = Stmt::eval(Expr::routine(Routine::Require, args, Type::Unit, span));
        let zero = Expr::zero(index.element(), span);
        let row = Expr::select(is_one(Axis::Rows), zero.clone(), index.clone(), span);
        let col = Expr::select(is_one(Axis::Rows), index, zero, span);
        self.element(whole, [row.after(vec![require]), col], span)
    }
}
