//! Checked expressions.

use super::shape::Shape;
use super::types::Ty;
use crate::ir::{Block, Expr, Scalar};
use crate::span::Span;

/// An expression with what the checker knows of it.
#[derive(Clone, Debug)]
pub struct Value {
    /// Its IR type is that of `ty`, except in a place that is stored as another type.
    pub expr: Expr,
    pub ty: Ty,
    pub shape: Shape,
    /// The shapes of a tuple's parts, where known.
    pub parts: Vec<Shape>,
    /// All of it in the source, for messages.
    pub span: Span,
    pub role: Role,
}

/// What the source makes of a value, beyond its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// It is written with int literals alone, so it may stand for doubles.
    Literal,
    /// An update will store its result here, so it is never repeated to fit.
    Target,
}

impl Value {
    pub fn of(expr: Expr) -> Self {
        Self {
            ty: Ty::of(&expr.ty),
            shape: Shape::UNKNOWN,
            parts: Vec::new(),
            span: expr.span,
            role: Role::Plain,
            expr,
        }
    }

    /// The result of a call whose statements have been emitted already.
    pub fn nothing(span: Span) -> Self {
        Self::of(Ty::Void.zero(span))
    }

    pub fn shaped(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    pub fn typed(self, ty: Ty) -> Self {
        Self { ty, ..self }
    }

    /// Its value once `statements` have run.
    pub fn after(self, statements: Block) -> Self {
        let expr = self.expr.after(statements);
        Self { expr, ..self }
    }

    pub fn is_mask(&self) -> bool {
        self.ty == Ty::Matrix(Scalar::Bool)
    }

    /// Whether it is `[]`, which has elements of any type.
    pub fn is_empty_literal(&self) -> bool {
        self.role == Role::Literal && self.shape == Shape::known(0, 0)
    }

    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }
}
