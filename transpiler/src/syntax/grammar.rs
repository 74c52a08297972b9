//! What the shared lexer and parser need to know of a language.

use super::ast::{BinaryOp, Expr, ExprKind, Function, Scalar, StmtKind, TypeKind, UnaryOp};
use super::parser::{Input, Parsed};
use crate::language::Language;

/// Parses a form that only one language has. It gives a mismatch where the input holds another.
pub type Hook<T> = for<'a> fn(Input<'a>) -> Parsed<'a, T>;

pub struct Grammar {
    pub language: Language,
    /// Only the manual's own. Any other word is special only where a name could not stand.
    pub keywords: &'static [&'static str],
    pub scalars: &'static [(&'static str, Scalar)],
    /// Words that name, or begin, the other types.
    pub compound_types: &'static [&'static str],
    pub prefixes: &'static [(&'static str, UnaryOp)],
    /// Searched before [`C_OPERATORS`], which every language has.
    pub operators: &'static [Operator],
    /// Its own symbols of several characters, which the lexer tries first.
    pub long_symbols: &'static [&'static str],
    pub suffixes: &'static [Suffix],
    pub slices: Slices,
    pub nested_comments: bool,
    pub char_literals: bool,
    /// A name may hold any letter, and not only those of ASCII.
    pub unicode_names: bool,
    /// `1.5f`.
    pub float_suffix: bool,
    /// `return a, b;` and `a, b = f();`.
    pub tuples: bool,
    /// Without it, `--x` within an expression negates twice.
    pub prefix_decrement: bool,
    /// `if (c) then ...`.
    pub then: bool,
    /// `img << path;` and `img >> path;`.
    pub image_streams: bool,
    /// Whether a statement that ends with a literal's `}` may leave out its `;`.
    pub brace_ends_statement: bool,
    /// Examples for hints.
    pub function_form: &'static str,
    pub matrix_form: &'static str,
    pub starts_function: fn(Input) -> bool,
    pub function: Hook<Function>,
    pub compound_type: Hook<TypeKind>,
    pub statement: Hook<StmtKind>,
    pub operand: Hook<ExprKind>,
}

impl Grammar {
    pub fn operator(&self, text: &str) -> Option<&'static Operator> {
        self.operators
            .iter()
            .chain(C_OPERATORS)
            .find(|operator| operator.0 == text)
    }

    pub fn scalar(&self, text: &str) -> Option<Scalar> {
        self.scalars
            .iter()
            .find(|scalar| scalar.0 == text)
            .map(|scalar| scalar.1)
    }

    pub fn is_type(&self, text: &str) -> bool {
        self.scalar(text).is_some() || self.compound_types.contains(&text)
    }
}

pub type Operator = (&'static str, BinaryOp, Precedence);

/// A form that continues an expression, other than a binary operator.
pub struct Suffix {
    pub precedence: Precedence,
    pub starts: fn(Input) -> bool,
    pub parse: for<'a> fn(Input<'a>, Expr) -> Parsed<'a, ExprKind>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slices {
    None,
    /// With an optional step.
    HalfOpen,
    Inclusive,
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Assignment,
    Or,
    And,
    /// SIP's `&` and `|`, which are where C has them.
    Bits,
    Equality,
    Comparison,
    BitOr,
    BitAnd,
    Shift,
    Sum,
    Product,
    Filter,
    Prefix,
    /// The only level of binary operators that groups to the right.
    Power,
    Postfix,
}

pub const C_PREFIXES: &[(&str, UnaryOp)] = &[("-", UnaryOp::Neg), ("!", UnaryOp::Not)];

const C_OPERATORS: &[Operator] = &[
    ("+", BinaryOp::Add, Precedence::Sum),
    ("-", BinaryOp::Sub, Precedence::Sum),
    ("*", BinaryOp::Mul, Precedence::Product),
    ("/", BinaryOp::Div, Precedence::Product),
    ("%", BinaryOp::Rem, Precedence::Product),
    ("<", BinaryOp::Lt, Precedence::Comparison),
    ("<=", BinaryOp::Le, Precedence::Comparison),
    (">", BinaryOp::Gt, Precedence::Comparison),
    (">=", BinaryOp::Ge, Precedence::Comparison),
    ("==", BinaryOp::Eq, Precedence::Equality),
    ("!=", BinaryOp::Ne, Precedence::Equality),
    ("&&", BinaryOp::And, Precedence::And),
    ("||", BinaryOp::Or, Precedence::Or),
];
