//! One subscript: an index, a range or a list, and how much of a matrix it covers.

use crate::check::base::convert::narrow;
use crate::check::base::shape::Dim;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::ir::{BinaryOp, Expr, ExprKind, Extent, Scalar};
use crate::syntax::ast::{self, ExprKind as Ast, Subscript};

/// An index, or the bound of a range.
pub struct Bound {
    /// An integer of any type.
    pub expr: Expr,
    /// How far back from the end it counts, if it is a negative literal.
    back: Option<i64>,
}

pub struct Range {
    pub start: Option<Bound>,
    pub end: Option<Bound>,
    /// Never the constant one.
    pub step: Option<Expr>,
    inclusive: bool,
}

/// A checked subscript.
pub enum Side {
    One(Bound),
    Range(Range),
    /// A matrix of `I32`s or of bools, and which of its elements count from the end.
    List(Value, Vec<usize>),
}

/// The length of the axis that a subscript is on.
pub struct Length {
    /// Without effects, if the subscript [needs](Side::needs_length) it.
    pub expr: Expr,
    pub dim: Dim,
}

impl Bound {
    /// As a bound: its distance from the start.
    pub fn resolved(self, length: &Length) -> Expr {
        let span = self.expr.span;
        match self.back {
            Some(back) if length.dim.known().is_none_or(|length| back <= length) => {
                let back = Expr::whole(back, Scalar::I32, span);
                Expr::binary(BinaryOp::Sub, length.expr.clone(), back, span)
            }
            _ => self.expr,
        }
    }

    /// As an index. One that reaches before the start stays as written, for the error to quote.
    /// The last two are spared that test, as the optimiser looks for them in borders.
    pub fn index(self, length: &Length) -> Expr {
        let (written, span) = (self.expr.clone(), self.expr.span);
        let Some(back) = self
            .back
            .filter(|&back| back > 2 && length.dim.known().is_none())
        else {
            return self.resolved(length);
        };
        let back = Expr::whole(back, Scalar::I32, span);
        let fits = Expr::binary(BinaryOp::Ge, length.expr.clone(), back, span);
        Expr::select(fits, self.resolved(length), narrow(written), span)
    }
}

impl Side {
    pub fn selects(&self) -> bool {
        matches!(
            self,
            Self::List(..) | Self::Range(Range { step: Some(_), .. })
        )
    }

    pub fn needs_length(&self) -> bool {
        match self {
            Self::One(index) => index.back.is_some(),
            Self::Range(range) => {
                let mut bounds = range.start.iter().chain(&range.end);
                range.step.is_some() || bounds.any(|bound| bound.back.is_some())
            }
            Self::List(..) => true,
        }
    }

    /// For a side that does not [select](Self::selects).
    pub fn extent(self, length: &Length) -> Extent {
        match self {
            Self::One(index) => Extent::One(narrow(index.index(length))),
            Self::Range(range) => Extent::Range {
                start: range.start.map(|start| start.resolved(length)),
                end: range.end.map(|end| end.resolved(length)),
                inclusive: range.inclusive,
            },
            Self::List(..) => unreachable!("a list selects"),
        }
    }
}

/// Whether `end` is written as `start + 1`, or `start` as `end - 1`.
fn are_adjacent(start: &Expr, end: &Expr) -> bool {
    let is_beside = |sum: &Expr, op, other: &Expr| match &sum.kind {
        ExprKind::Binary(found, base, one) if *found == op && one.as_int() == Some(1) => {
            base.as_var().is_some() && base.as_var() == other.as_var()
        }
        _ => false,
    };
    is_beside(end, BinaryOp::Add, start) || is_beside(start, BinaryOp::Sub, end)
}

impl<'a> Checker<'a> {
    pub fn side(&mut self, subscript: &'a Subscript) -> Checked<Side> {
        match subscript {
            Subscript::At(index) => self.index_or_list(index),
            Subscript::Range {
                start,
                end,
                step,
                inclusive,
                ..
            } => {
                let [start, end] = [start, end].map(|bound| {
                    let checked = |bound| {
                        let expr = self.int32(bound, "the bound of a slice")?;
                        Ok(self.bound(bound, expr))
                    };
                    bound.as_ref().map(checked).transpose()
                });
                let step = step.as_ref().map(|step| self.step(step)).transpose();
                let (start, end) = (start?, end?);
                Ok(Side::Range(Range {
                    inclusive: *inclusive && end.is_some(),
                    start,
                    end,
                    step: step?.filter(|step| step.as_int() != Some(1)),
                }))
            }
        }
    }

    fn bound(&self, written: &ast::Expr, expr: Expr) -> Bound {
        let back = match written.kind {
            Ast::Int(index @ ..0) if self.rules.rich_indices && index > i32::MIN.into() => {
                Some(-index)
            }
            _ => None,
        };
        Bound { expr, back }
    }

    fn step(&mut self, written: &'a ast::Expr) -> Checked<Expr> {
        let step = self.int32(written, "the step of a slice")?;
        if self.constant_int(&step) == Some(0) {
            return Err(self.error_with(
                written.span,
                "the step of a slice cannot be zero",
                "a slice is `start:end:step`: `::2` takes every second, and `::-1` reverses",
            ));
        }
        Ok(step)
    }

    fn index_or_list(&mut self, written: &'a ast::Expr) -> Checked<Side> {
        let value = self.expr(written)?;
        let list = match value.ty {
            Ty::Matrix(element) if self.rules.rich_indices => match element {
                Scalar::Bool => value,
                _ if element.is_integer() => {
                    let list = self.load(value.clone()).expr;
                    let expr = match list.element() {
                        Scalar::I64 => {
                            (self.frame.vars).per_element(vec![list], value.span, |mut index| {
                                narrow(index.remove(0))
                            })
                        }
                        _ => self.cast_elements(list, Scalar::I32),
                    };
                    Value::of(expr).shaped(value.shape).at(value.span)
                }
                _ => {
                    let found = self.rules.a(&value.ty);
                    return Err(self.error_with(
                        value.span,
                        format!("a list of indices must hold ints or bools, but this is {found}"),
                        "if its numbers are whole, cast it with `(int matrix)`",
                    ));
                }
            },
            _ => {
                let index = self.as_integer(value, "an index")?;
                return Ok(Side::One(self.bound(written, index)));
            }
        };
        let from_end = match (&written.kind, &list.expr.kind) {
            (Ast::Matrix(rows), ExprKind::Matrix { .. }) => (rows.iter().flatten().enumerate())
                .filter_map(|(at, entry)| matches!(entry.kind, Ast::Int(..0)).then_some(at))
                .collect(),
            _ => Vec::new(),
        };
        Ok(Side::List(list, from_end))
    }

    /// How many indices a subscript covers on an axis of this size.
    pub fn count_of(&self, side: &Side, size: Dim) -> Dim {
        match side {
            Side::One(_) => Dim::Known(1),
            Side::List(list, _) if list.is_mask() => Dim::Unknown,
            Side::List(list, _) => match list.shape.0 {
                [Dim::Known(1), count] | [count, Dim::Known(1)] => count,
                _ => Dim::Unknown,
            },
            Side::Range(range) => match range.step.as_ref().map(|step| self.constant_int(step)) {
                None => self.width_of(range, size),
                Some(Some(-1)) if range.start.is_none() && range.end.is_none() => size,
                Some(Some(step)) if step > 0 || range.start.is_none() && range.end.is_none() => {
                    let width = self.width_of(range, size);
                    let every = |width, step| Some((width + step - 1) / step);
                    match width.is_unit() {
                        true => width,
                        false => width.combine(Dim::Known(step.abs()), every),
                    }
                }
                Some(_) if size.is_unit() => Dim::AtMostOne,
                Some(_) => Dim::Unknown,
            },
        }
    }

    /// How far a range's end is from its start.
    fn width_of(&self, range: &Range, size: Dim) -> Dim {
        let (start, end) = (range.start.as_ref(), range.end.as_ref());
        match (start, end) {
            (
                Some(Bound {
                    back: Some(first), ..
                }),
                None,
            ) if size.known().is_none() => {
                return Dim::Known(*first);
            }
            (Some(start), Some(end)) if self.rules.broadcasts => {
                if are_adjacent(&start.expr, &end.expr) {
                    return Dim::AtMostOne;
                }
                if let (Some(first), Some(past), None) = (start.back, end.back, size.known()) {
                    return if first >= past {
                        Dim::Known(first - past)
                    } else {
                        Dim::Unknown
                    };
                }
            }
            _ => {}
        }
        let position = |bound: &Bound| match bound.back {
            Some(back) => size.combine(Dim::Known(back), i64::checked_sub),
            None => self.dim_of(&bound.expr),
        };
        let (first, mut past) = (
            start.map_or(Dim::Known(0), position),
            end.map_or(size, position),
        );
        if range.inclusive {
            past = past.combine(Dim::Known(1), i64::checked_add);
        }
        // A slice that is out of range has no shape: it is a run-time error of its own.
        let fits = |past: i64| past >= 0 && size.known().is_none_or(|size| past <= size);
        match first {
            _ if past.known().is_some_and(|past| !fits(past)) => Dim::Unknown,
            Dim::Known(0) => past,
            _ => past.combine(first, |past, first| {
                (0..=past).contains(&first).then(|| past - first)
            }),
        }
    }
}
