//! The one typed IR. Every language is lowered to it, and its doc comments are its specification.
//!
//! # Evaluation
//!
//! Operands run left to right and give *values*: a matrix read by one operand is not changed by
//! a later operand's writes. Nothing converts implicitly: both sides of an operator, an argument
//! and its parameter, and a value and its variable have exactly one [`Type`]. Shapes are not part
//! of types. The checker proves what it can and leaves the rest to run-time checks.
//!
//! # Meaning and storage
//!
//! The checker gives each value the type that the source means. The optimiser may then store it
//! in a narrower type that holds the same numbers, or [defer](ExprKind::Defer) it and never store
//! it at all. Nodes marked *optimiser only* never come from the checker.

mod build;
pub mod edit;
mod expr;
pub mod nest;
mod print;
mod stmt;
mod types;
mod validate;
mod visit;

pub use expr::{AXES, Axis, BinaryOp, Expr, ExprKind, Extent, Input, Map, Math, UnaryOp};
pub use stmt::{Block, Count, Stmt, StmtKind, Sweep};
pub use types::{Border, Literal, Scalar, Style, Type};
pub use validate::assert_valid;
pub use visit::{Node, NodeMut, Tree};

use crate::span::Span;

/// An index into [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FnId(pub usize);

/// An index into the [`Function::vars`] of the function that mentions it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VarId(pub usize);

/// A checked source file.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub functions: Vec<Function>,
    /// The top-level statements, as a function with no parameters and no result. It does not
    /// call `main`: the chosen entry is appended to it, and a `Return` in it ends the program.
    pub top_level: Function,
    /// Whether the top level does more than declare, so that the file runs without a `main`.
    pub is_script: bool,
    pub main: Option<FnId>,
    /// How the result of an `--entry` function is printed.
    pub style: Style,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Function {
    /// As the user spelled it. Names need not be unique or valid in Rust.
    pub name: String,
    /// The comment above the function, without comment marks.
    pub doc: String,
    /// The function's name in the source.
    pub span: Span,
    /// The user's parameters, then one for each of `captures`.
    pub params: Vec<Param>,
    /// The variables of [`Program::top_level`] that it uses, directly or through calls. They
    /// must be declared in the top level's outermost block.
    pub captures: Vec<VarId>,
    pub result: Type,
    pub vars: Vars,
    /// Ends in a `Return` on every path, unless `result` is `Unit`.
    pub body: Block,
    /// Whether Rust code may call it, which fixes its signature.
    pub public: bool,
    /// Whether it touches a file, directly or not, and so returns a `Result`. Filled in after
    /// checking, and never changed by optimisation.
    pub fallible: bool,
    /// Whether it was cut out of a very long function, into which nothing should put it back.
    pub is_part: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Param {
    pub var: VarId,
    pub passing: Passing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// The caller never sees a write. A matrix is borrowed, and copied only if it is written.
    Value,
    /// The caller's own matrix or list, whose shape or length cannot change. The argument is an
    /// [`ExprKind::Mut`] of a variable, channel, slice or item.
    Elements,
    /// The caller's own variable, of any type, which may be assigned whole: an image, a
    /// top-level variable, or a matrix that an in-place call may reshape. The argument is an
    /// [`ExprKind::Mut`] of a variable that is not itself an `Elements` parameter.
    Variable,
}

/// A function's variables. Each is bound in exactly one place: by a parameter, a `Let`, a
/// `Count` or an [`Input`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Vars(Vec<Variable>);

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// As the user spelled it, or a readable word for a temporary. Need not be unique.
    pub name: String,
    /// Never `Unit` or a tuple.
    pub ty: Type,
    /// *Optimiser only.* It holds a [deferred](ExprKind::Defer) matrix or image.
    pub deferred: bool,
}

impl Vars {
    pub fn add(&mut self, name: impl Into<String>, ty: Type) -> VarId {
        self.0.push(Variable {
            name: name.into(),
            ty,
            deferred: false,
        });
        VarId(self.0.len() - 1)
    }

    /// A new variable with the name and type of `var`.
    pub fn twin(&mut self, var: VarId) -> VarId {
        self.add(self[var].name.clone(), self[var].ty.clone())
    }

    /// An expression that reads `var`.
    pub fn read(&self, var: VarId, span: Span) -> Expr {
        Expr::new(ExprKind::Var(var), self[var].ty.clone(), span)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = VarId> + use<> {
        (0..self.0.len()).map(VarId)
    }
}

impl std::ops::Index<VarId> for Vars {
    type Output = Variable;
    fn index(&self, var: VarId) -> &Variable {
        &self.0[var.0]
    }
}

impl std::ops::IndexMut<VarId> for Vars {
    fn index_mut(&mut self, var: VarId) -> &mut Variable {
        &mut self.0[var.0]
    }
}
