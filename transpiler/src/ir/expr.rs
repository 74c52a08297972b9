//! Expressions.

use super::{Block, Border, FnId, Literal, Type, VarId};
use crate::library::Routine;
use crate::span::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    /// A run-time error here names the line on which this starts.
    pub span: Span,
}

/// A *place* is a `Var`, or a `Channel`, `Slice`, `Index` or [`Routine::Item`] of a place.
#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Const(Literal),
    Var(VarId),
    /// On a scalar.
    Unary(UnaryOp, Box<Expr>),
    /// On two scalars of one type.
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// On scalars of the result's type.
    Math(Math, Vec<Expr>),
    /// A scalar as this expression's type, like Rust's `as`: from a double it truncates and
    /// saturates, between integers it wraps. A bool or char may become a number.
    Cast(Box<Expr>),
    /// `condition ? a : b`, of any type. Only the chosen side runs.
    Select(Box<Expr>, Box<Expr>, Box<Expr>),
    /// Strings joined.
    Concat(Vec<Expr>),
    Call(FnId, Vec<Expr>),
    /// A call into the runtime. A file error ends the function, unless the call is the argument
    /// of `Succeeded` or `Status`.
    Routine(Routine, Vec<Expr>),
    /// A place lent to a call for writing. No other argument of that call may be the same
    /// variable or a part of it that is a matrix or image, unless wrapped in `Routine::Copy`.
    Mut(Box<Expr>),
    Tuple(Vec<Expr>),
    /// At least one scalar, in row-major order.
    Matrix {
        cols: usize,
        elements: Vec<Expr>,
    },
    /// The `I32` size of a matrix or image.
    Size(Axis, Box<Expr>),
    /// `matrix[row, col]`, by integers of any type. Out of range is an error.
    Index(Box<Expr>, Box<Expr>, Box<Expr>),
    /// Rows and columns of a matrix or image. Out of range is an error.
    Slice(Box<Expr>, Box<[Extent; 2]>),
    /// A matrix of an image: a named colour channel, `"alpha"`, or with `None` its only channel.
    /// A missing one is an error.
    Channel(Box<Expr>, Option<String>),
    /// The one node for everything per element and every stencil.
    Map(Box<Map>),
    /// Inside a [`Map`]: the element at `I32` offsets (down, right) in an input with a border.
    Neighbour(VarId, Box<Expr>, Box<Expr>),
    /// An image like the first image input, each colour channel of which is the matrix that the
    /// body gives when every image input's variable holds that channel of it. Other inputs are
    /// evaluated once and bound as they are. At most five inputs are images.
    PerChannel(Vec<Input>, Box<Expr>),
    /// Statements, then a value. A `Break` or `Continue` does not leave it, and a `Return` does
    /// only when it is the body of a [`Map`].
    Block(Block, Box<Expr>),
    /// *Optimiser only.* A variable's last use, which takes its storage.
    Take(VarId),
    /// *Optimiser only.* A `Map`, `PerChannel` or routine whose shapes and arguments are checked
    /// now, but whose rows are computed when they are read. Computing them cannot fail.
    Defer(Box<Expr>),
    /// *Optimiser only.* A `Map` whose body is scalar statements round one `Loop`, and cannot
    /// fail. The loops of neighbouring elements run together.
    Lockstep(Box<Expr>),
    /// *Optimiser only.* The whole body of a `Map`, whose loops go the same way for every element,
    /// and so run once for many.
    Lanes(Box<Expr>),
    /// *Optimiser only.* Inside a [`Sweep`](super::Sweep): `Zeros`, `Filled`, or a `Map` of fields and
    /// of matrices that the loop leaves alone, whose body cannot fail and captures only scalars.
    /// If its own type is `F64`, it is the `Greatest` of the magnitudes of such a `Map`.
    Staged(Box<Expr>),
    /// *Optimiser only.* The error, if any, of a `Slice` of a matrix with this pair of sizes.
    ExpectPart(Box<Expr>, Box<[Extent; 2]>),
}

/// A matrix of the shape that all matrix inputs share (anything else is an error), holding the
/// body's value at each position. It behaves as if run in row-major order on the inputs' old
/// values. The body may use any variable in scope.
///
/// A `Map` without borders or position that is an input of another merges into it, so a chain
/// of per-element operators checks all its shapes first and then makes one pass.
#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    /// At least one is a matrix, whose variable holds the current element. A scalar input is
    /// evaluated once. The body does not assign these variables.
    pub inputs: Vec<Input>,
    /// `I32` variables that hold the row and column.
    pub position: Option<[VarId; 2]>,
    /// A `Return` inside gives the element, and does not leave the function.
    pub body: Expr,
    /// *Optimiser only.* A `U8` input that alone varies in the body, which is safe to run for
    /// every byte. Elements are looked up in a table of those results.
    pub table_key: Option<VarId>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    pub source: Expr,
    pub var: VarId,
    /// Present if the body reads [neighbours](ExprKind::Neighbour) of it.
    pub border: Option<Border>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Rows,
    Cols,
}

pub const AXES: [Axis; 2] = [Axis::Rows, Axis::Cols];

/// The rows or columns of a slice, by `I32`s.
#[derive(Clone, Debug, PartialEq)]
pub enum Extent {
    One(Expr),
    Range {
        start: Option<Expr>,
        end: Option<Expr>,
        inclusive: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    /// Of a signed number.
    Neg,
    /// Of a bool, or of each bit of an integer.
    Not,
}

/// Integer arithmetic wraps, or is an error where overflow checks are on. Integer division
/// truncates, the remainder has the dividend's sign, and a zero divisor is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    /// Short-circuits.
    And,
    /// Short-circuits.
    Or,
    BitAnd,
    BitOr,
    BitXor,
    /// By a count from zero to one less than the type's bits. Bits that leave are lost.
    Shl,
    /// Likewise, and keeps the sign.
    Shr,
}

impl BinaryOp {
    pub fn is_comparison(self) -> bool {
        matches!(
            self,
            Self::Eq | Self::Ne | Self::Lt | Self::Le | Self::Gt | Self::Ge
        )
    }
}

/// On doubles, unless noted. `Sqrt` and those that are not slow also take floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Math {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Hypot,
    Log2,
    Log10,
    Atan2,
    Exp,
    Log,
    Sqrt,
    /// Also on integers, where a negative exponent is an error.
    Pow,
    /// Also on signed integers.
    Abs,
    Floor,
    Ceil,
    /// Half away from zero.
    Round,
    /// Also on integers. NaN if either is.
    Min,
    /// Also on integers. NaN if either is.
    Max,
    /// The `U8` that a double or an integer is saved as.
    Pixel,
}

impl Math {
    /// Whether it takes many times as long as a multiplication.
    pub fn is_slow(self) -> bool {
        !matches!(
            self,
            Self::Abs
                | Self::Floor
                | Self::Ceil
                | Self::Round
                | Self::Min
                | Self::Max
                | Self::Pixel
        )
    }
}
