//! Checked expressions.

use super::shape::Shape;
use super::types::Ty;
use crate::ir::Expr;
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
}

impl Value {
    pub fn of(expr: Expr) -> Self {
        Self {
            ty: Ty::of(&expr.ty),
            shape: Shape::UNKNOWN,
            parts: Vec::new(),
            span: expr.span,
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

    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }
}
