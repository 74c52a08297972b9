//! Statements.

use super::nest::Nest;
use super::{Expr, Map, VarId};
use crate::span::Span;

/// Statements in order. A variable is in scope from its `Let` to the end of the block.
pub type Block = Vec<Stmt>;

#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// Binds one variable to a copy of the value, or several to the parts of a tuple.
    Let(Vec<VarId>, Expr),
    /// Evaluates the place's indices, then the value, then stores a copy. A variable or a list's
    /// item takes the value's shape; a slice, a channel or an `Elements` parameter must have that
    /// shape already. A scalar fills a slice or a channel.
    Assign(Expr, Expr),
    /// Evaluates and discards.
    Eval(Expr),
    /// Writes a string to standard output.
    Print {
        text: Expr,
        newline: bool,
    },
    If(Expr, Block, Block),
    /// `while` and C's `for`. The step runs after the body and after a `Continue`. It does not
    /// see the body's variables, and holds no `Break`, `Continue` or `Return` of its own.
    Loop {
        condition: Expr,
        body: Block,
        step: Block,
    },
    Count(Box<Count>),
    Break,
    Continue,
    Return(Option<Expr>),
    /// *Optimiser only.* A variable that is assigned before it is read.
    Declare(VarId),
    /// *Optimiser only.* Frees a variable that is not used again.
    Drop(VarId),
    /// *Optimiser only.* Stores a map over its own first input, which is a place. With a border
    /// on that input, its body cannot fail.
    InPlace {
        map: Box<Map>,
    },
    /// *Optimiser only.*
    Nest(Box<Nest>),
    /// *Optimiser only.*
    Sweep(Box<Sweep>),
}

/// A loop whose work on some matrices, its fields, the runtime may put off and do many steps of
/// together. A matrix that the loop binds to a field or a [`Staged`](super::ExprKind::Staged)
/// value is a field too.
///
/// Only assignments write a field: of another field or a `Staged` value to all of it, of a `Staged`
/// map or a scalar to a slice, or of a scalar to an element. Their values are evaluated before
/// their places. No map's body mentions a field, and the loop holds no `Return`.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub fields: Vec<VarId>,
    /// The fields that are read afterwards. The others are left without a value.
    pub results: Vec<VarId>,
    /// The one loop.
    pub body: Block,
}

/// A counting loop. Its bounds are evaluated once, and the body does not assign its variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Count {
    /// Of the bounds' integer type.
    pub var: VarId,
    pub start: Expr,
    pub end: Expr,
    pub inclusive: bool,
    /// Not zero. A negative one counts down from `start` to `end`.
    pub step: i64,
    pub body: Block,
}
