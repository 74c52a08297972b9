//! What is known of shapes at compile time, and the run-time checks for the rest.

use super::Checker;
use super::report::Checked;
use super::value::Value;
use crate::ir::{AXES, Axis, Expr, ExprKind, Stmt, Type};
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast;
use std::fmt;

/// A number of rows or columns. Of two facts about one size, the greater is the more useful.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dim {
    Unknown,
    /// Not known, but the same wherever this symbol stands.
    Symbol(u32),
    /// One, unless the matrix is empty. It is enough for broadcasting, and never causes an error.
    AtMostOne,
    Known(i64),
    /// The size along this axis that the target of an in-place update has before it.
    Own(usize),
}

impl Dim {
    pub fn known(self) -> Option<i64> {
        match self {
            Self::Known(size) => Some(size),
            _ => None,
        }
    }

    pub fn is(self, other: Self) -> bool {
        self == other && !matches!(self, Self::Unknown | Self::AtMostOne)
    }

    /// Whether a matrix with this side is a row or a column.
    pub fn is_unit(self) -> bool {
        matches!(self, Self::Known(1) | Self::AtMostOne)
    }

    pub fn is_at_most_one(self) -> bool {
        self.is_unit() || self == Self::Known(0)
    }

    pub fn differs(self, other: Self) -> bool {
        matches!((self, other), (Self::Known(a), Self::Known(b)) if a != b)
    }

    pub fn combine(self, other: Self, op: fn(i64, i64) -> Option<i64>) -> Self {
        self.known()
            .zip(other.known())
            .and_then(|(a, b)| op(a, b))
            .map_or(Self::Unknown, Self::Known)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape(pub [Dim; 2]);

impl Shape {
    pub const UNKNOWN: Self = Self([Dim::Unknown; 2]);

    pub fn known(rows: usize, cols: usize) -> Self {
        Self([Dim::Known(rows as i64), Dim::Known(cols as i64)])
    }

    pub fn rows(self) -> Dim {
        self.0[0]
    }

    pub fn cols(self) -> Dim {
        self.0[1]
    }

    pub fn transposed(self) -> Self {
        Self([self.cols(), self.rows()])
    }

    /// Whether the two are certainly equal.
    pub fn is(self, other: Self) -> bool {
        self.rows().is(other.rows()) && self.cols().is(other.cols())
    }

    /// Whether the two are certainly not equal.
    pub fn differs(self, other: Self) -> bool {
        self.rows().differs(other.rows()) || self.cols().differs(other.cols())
    }

    /// The shape of something that has both.
    pub fn both(self, other: Self) -> Self {
        Self([0, 1].map(|axis| self.0[axis].max(other.0[axis])))
    }

    /// The shape of something that has one or the other.
    pub fn either(self, other: Self) -> Self {
        Self([0, 1].map(|axis| match (self.0[axis], other.0[axis]) {
            (a, b) if a == b => a,
            (a, b) if a.is_at_most_one() && b.is_at_most_one() => Dim::AtMostOne,
            _ => Dim::Unknown,
        }))
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [rows, cols] = self.0.map(|dim| match dim {
            Dim::Known(size) => size.to_string(),
            Dim::AtMostOne => "1".into(),
            _ => "?".into(),
        });
        write!(f, "{rows}x{cols}")
    }
}

/// A shape that something must have.
#[derive(Clone)]
pub struct Expected {
    pub shape: Shape,
    /// Give the same numbers, without effects, whenever they are evaluated.
    pub sizes: [Expr; 2],
}

impl Expected {
    pub fn known(rows: i32, cols: i32, span: Span) -> Self {
        Self {
            shape: Shape::known(rows as usize, cols as usize),
            sizes: [rows, cols].map(|size| Expr::int(size, span)),
        }
    }

    /// The run-time check of a variable, which the message calls `what`.
    pub fn check(&self, variable: &Expr, what: Expr) -> Stmt {
        let span = what.span;
        let args = vec![
            variable.sizes(),
            Expr::tuple(self.sizes.to_vec(), span),
            what,
        ];
        Stmt::eval(Expr::routine(Routine::ExpectShape, args, Type::Unit, span))
    }
}

pub fn written_shape(ty: Option<&ast::Type>) -> Option<&[ast::Expr; 2]> {
    match &ty?.kind {
        ast::TypeKind::Matrix { shape, .. } => shape.as_deref(),
        _ => None,
    }
}

impl Checker<'_> {
    /// `dim`, or a new symbol if nothing is known.
    pub fn named_dim(&mut self, dim: Dim) -> Dim {
        if dim != Dim::Unknown {
            return dim;
        }
        self.symbols += 1;
        Dim::Symbol(self.symbols)
    }

    pub fn named_shape(&mut self, shape: Shape) -> Shape {
        Shape(shape.0.map(|dim| self.named_dim(dim)))
    }

    /// What is known of an integer as a size.
    pub fn dim_of(&self, size: &Expr) -> Dim {
        if let Some(size) = self.constant_int(size) {
            return Dim::Known(size);
        }
        match &size.kind {
            ExprKind::Cast(inner) if inner.ty.is_integer() => self.dim_of(inner),
            _ => self.recorded_dim(size),
        }
    }

    /// What is known of an int variable, or of the rows or columns of a matrix variable.
    pub fn recorded_dim(&self, size: &Expr) -> Dim {
        let local = |expr: &Expr| self.frame.locals.get(&expr.as_var()?);
        match &size.kind {
            ExprKind::Size(axis, grid) => local(grid).map_or(Dim::Unknown, |grid| {
                grid.shape.0[usize::from(*axis == Axis::Cols)]
            }),
            _ => local(size).map_or(Dim::Unknown, |local| local.dim),
        }
    }

    pub fn keep_sizes(&mut self, sizes: [(Expr, Dim); 2]) -> Expected {
        let shape = self.named_shape(Shape([sizes[0].1, sizes[1].1]));
        let [rows, cols] = sizes;
        let sizes = [(rows, "rows"), (cols, "cols")].map(|((size, dim), name)| match dim {
            Dim::Unknown | Dim::AtMostOne => self.temporary(name, size),
            _ => size,
        });
        Expected { shape, sizes }
    }

    /// The shape that a variable has now, to compare with after it is assigned.
    pub fn present_shape(&mut self, variable: &Expr, shape: Shape) -> Expected {
        let sizes = [(0, "rows"), (1, "cols")].map(|(axis, name)| {
            match shape.0[axis].known().map(i32::try_from) {
                Some(Ok(size)) => Expr::int(size, variable.span),
                _ => self.temporary(name, variable.clone().size(AXES[axis])),
            }
        });
        Expected { shape, sizes }
    }

    /// Reports a value that certainly lacks the shape of `what`.
    pub fn fit_shape(&mut self, value: &Value, shape: Shape, what: &str) -> Checked<()> {
        if value.shape.differs(shape) {
            return Err(self.error(
                value.span,
                format!("{what} must be {shape}, but this is {}", value.shape),
            ));
        }
        Ok(())
    }

    /// The one shape of all the matrices and images among `values`.
    pub fn shared_shape(&mut self, values: &[Value], what: &str, span: Span) -> Checked<Shape> {
        let mut shared = Shape::UNKNOWN;
        let mut known = Shape::UNKNOWN;
        for value in values.iter().filter(|value| value.ty.ir().is_grid()) {
            if known.differs(value.shape) {
                return Err(self.error(
                    span,
                    format!(
                        "{what} needs matrices of one shape, but these are {known} and {}",
                        value.shape
                    ),
                ));
            }
            shared = shared.both(value.shape);
            known = known.both(Shape(
                value
                    .shape
                    .0
                    .map(|dim| dim.known().map_or(Dim::Unknown, Dim::Known)),
            ));
        }
        Ok(shared)
    }

    pub fn require_square(&mut self, value: &Value, what: &str) -> Checked<()> {
        if value.shape.rows().differs(value.shape.cols()) {
            return Err(self.error(
                value.span,
                format!("{what} must be square, but this is {}", value.shape),
            ));
        }
        Ok(())
    }

    /// The shape of `a` with `b` below it (axis 0) or beside it (axis 1).
    pub fn joined_shape(&mut self, a: Shape, b: Shape, axis: usize, span: Span) -> Checked<Shape> {
        let (across, empty) = (1 - axis, Shape::known(0, 0));
        if a == empty || b == empty {
            return Ok(if a == empty { b } else { a });
        }
        if a.0[across].differs(b.0[across]) {
            let (how, what) = [("one above the other", "columns"), ("side by side", "rows")][axis];
            return Err(self.error(
                span,
                format!("cannot join {a} and {b} {how}: their numbers of {what} differ"),
            ));
        }
        let mut shape = a.both(b);
        // What may be empty says nothing of the other.
        if shape.0[across] == Dim::AtMostOne && a.0[across] != b.0[across] {
            shape.0[across] = Dim::Unknown;
        }
        shape.0[axis] = a.0[axis].combine(b.0[axis], i64::checked_add);
        Ok(shape)
    }
}
