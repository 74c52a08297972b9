//! The one syntax tree of all five languages.
//!
//! Parsers remove differences of spelling: `elseif`, `neg`, `AND`, `->`, `A[i][j]`, `print v;` and
//! parentheses leave no trace, and each operator is named for what it means. They know nothing of
//! names or types, so whether an expression can be assigned to is the checker's question.
//!
//! The depth of a tree is bounded by [`super::limits`], so later stages may recurse over it.

use std::collections::BTreeSet;

use crate::span::Span;

/// A source file with what it imports. After a syntax error, parts are missing and it must not be checked.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Program {
    /// In source order, and those of an imported file before those of the file that imports it.
    pub items: Vec<Item>,
    pub files: Files,
}

/// For each file, in order, its first offset and the files that it imports, directly or not.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Files(pub Vec<(u32, BTreeSet<usize>)>);

impl Files {
    fn at(&self, offset: u32) -> usize {
        let begun = self.0.partition_point(|&(start, _)| start <= offset);
        begun.saturating_sub(1)
    }

    /// Whether the code at `user` can name a function that is defined at `defined`.
    pub fn sees(&self, user: u32, defined: u32) -> bool {
        let (user, defined) = (self.at(user), self.at(defined));
        user == defined || self.0[user].1.contains(&defined)
    }

    /// Whether what is `declared` comes before `user` in one file, or is imported.
    pub fn precedes(&self, declared: u32, user: u32) -> bool {
        self.sees(user, declared) && (declared < user || self.at(declared) != self.at(user))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Item {
    Function(Function),
    Stmt(Stmt),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Function {
    /// The comment directly above, without its markers; lines are joined by `\n`.
    pub doc: Option<String>,
    pub kind: FunctionKind,
    pub name: Name,
    pub params: Vec<Variable>,
    /// Empty for void, several for a tuple, and `None` where it is inferred (Facelab, MatCV).
    pub results: Option<Vec<Type>>,
    pub body: Block,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub enum FunctionKind {
    Plain,
    /// VSCOde's `stencil`. The border is any word, not yet validated.
    Stencil {
        border: Option<Name>,
    },
    /// SIP's `kernel`.
    Kernel,
    /// Every MPL function, `main` too, since any of them may stand left of `@`.
    Entry {
        /// True for `int f() {}`; false for `int func f {}`, where outside is `null`.
        wraps: bool,
        /// Whether the body mentions `#C` or a neighbour.
        reads_neighbours: bool,
    },
}

/// A parameter, or one name in a declaration.
#[derive(Debug, Clone, PartialEq)]
pub struct Variable {
    /// `None` for MatCV's parameters, and after a `var` or `const` that has no type.
    pub ty: Option<Type>,
    pub name: Name,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub enum TypeKind {
    Scalar(Scalar),
    Matrix {
        /// `None` for a bare `matrix` or `Mat`.
        element: Option<Scalar>,
        /// Rows and columns: any expressions, so shape variables are plain names.
        shape: Option<Box<[Expr; 2]>>,
    },
    /// MPL's `Mat func` and `fMat`.
    FunctionMatrix,
    /// `image`, `Img`.
    Image,
    Histogram,
    /// `T[]`, whose items are scalars, images, or matrices without a declared shape.
    List(Box<Type>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    /// 64 bits in MatCV, else 32.
    Int,
    Uint,
    Long,
    Byte,
    Ushort,
    /// VSCOde's `float`.
    Single,
    /// `double`, and the other languages' `float`.
    Double,
    Bool,
    Char,
    String,
}

/// A scope. A lone statement after `if`, `else`, `while` or `for` is wrapped in one.
#[derive(Debug, Clone, PartialEq)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub enum StmtKind {
    /// Several variables with a value unpack a tuple: `int r, c = dim(m);` (each has a copy of the
    /// type). `int a = 1, b = 2;` and `int a, b;` become one statement per variable.
    Declare {
        constant: bool,
        variables: Vec<Variable>,
        value: Option<Expr>,
    },
    /// `a, b = f();`, with two targets or more. One target is an [`ExprKind::Assign`].
    Unpack {
        targets: Vec<Expr>,
        value: Expr,
    },
    Expr(Expr),
    Block(Block),
    /// `if`, then each `else if`, in order.
    If {
        branches: Vec<(Expr, Block)>,
        otherwise: Option<Block>,
    },
    While {
        condition: Expr,
        body: Block,
    },
    /// C's loop. `init` holds `Declare`, `Unpack` or `Expr` statements, scoped to the loop.
    For {
        init: Vec<Stmt>,
        condition: Option<Expr>,
        step: Vec<Expr>,
        body: Block,
    },
    /// MatCV's `ele e:A {}` and its kin.
    Each {
        part: Part,
        binding: Binding,
        name: Name,
        subject: Expr,
        body: Block,
    },
    /// `for (var item : items)`.
    ForEach {
        item: Variable,
        items: Expr,
        body: Block,
    },
    /// No value, one, or a tuple (`return a, b;`, `return (a, b);`).
    Return(Vec<Expr>),
    Break,
    Continue,
    /// MatCV's `exit;`.
    Exit,
    /// SIP's `image >> path;`.
    WriteImage {
        image: Expr,
        path: Expr,
    },
}

/// What a MatCV loop visits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Element,
    Row,
    Column,
    Pixel,
}

/// What assigning to the variable of a MatCV loop does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Binding {
    /// Writes to the matrix.
    Through,
    /// `var`: changes a copy.
    Copy,
    /// `const`: is an error.
    Const,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    /// Includes any parentheses round the expression.
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub enum ExprKind {
    /// A minus sign directly before a number is part of it. Not yet checked to fit 32 bits.
    Int(i64),
    /// Always finite.
    Double(f64),
    Bool(bool),
    Char(char),
    /// With escapes resolved.
    String(String),
    /// MPL's `null`.
    Null,
    /// MPL's `#C` (0, 0), `#N` (-1, 0), `#E` (0, 1) and so on.
    Neighbour {
        dy: i32,
        dx: i32,
    },
    Name(Name),
    /// Rows of entries. No row is empty, but lengths may differ, and `[]` has no rows.
    Matrix(Vec<Vec<Expr>>),
    /// `{a, b}`, or `{}`.
    List(Vec<Expr>),
    /// MatCV's `[rows][cols]`.
    Zeros {
        rows: Box<Expr>,
        cols: Box<Expr>,
    },
    Unary {
        op: UnaryOp,
        op_span: Span,
        operand: Box<Expr>,
    },
    Binary {
        op: BinaryOp,
        op_span: Span,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `target = value`, or with `op`, `target += value`. Its value is the target's new one.
    /// SIP's `img << path` assigns a [`ExprKind::ReadImage`].
    Assign {
        op: Option<BinaryOp>,
        op_span: Span,
        target: Box<Expr>,
        value: Box<Expr>,
    },
    /// `i++` (`op` is `Add`), `i--` (`Sub`), or with `prefix`, `++i`; values are as in C.
    Increment {
        op: BinaryOp,
        op_span: Span,
        prefix: bool,
        target: Box<Expr>,
    },
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    Cast {
        ty: Type,
        operand: Box<Expr>,
    },
    /// MPL's `new Img(..)` and `Img(..)` are calls of `Img`.
    Call {
        name: Name,
        args: Vec<Expr>,
    },
    /// One subscript or more. `A[i][j]` arrives as `A[i, j]`.
    Index {
        base: Box<Expr>,
        subscripts: Vec<Subscript>,
        /// It was written `A[i][j]`.
        chained: bool,
    },
    /// `base.name` or `base->name`, in the case in which it was written.
    Field {
        base: Box<Expr>,
        name: Name,
    },
    /// The right side of SIP's `<<`: the image at a path.
    ReadImage(Box<Expr>),
    /// SIP's `image[x .. width; y .. height]`.
    Crop {
        image: Box<Expr>,
        x: Box<Expr>,
        width: Box<Expr>,
        y: Box<Expr>,
        height: Box<Expr>,
    },
    /// SIP's `image in (channels)`, and with `outputs`, `... for {name: value, ...}`.
    Channels {
        image: Box<Expr>,
        channels: Vec<Name>,
        outputs: Option<Vec<(Name, Expr)>>,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub enum Subscript {
    At(Expr),
    /// `start:end:step`, each being optional. `inclusive` (Facelab) means that `end` is part of it.
    Range {
        start: Option<Expr>,
        end: Option<Expr>,
        step: Option<Box<Expr>>,
        inclusive: bool,
        span: Span,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnaryOp {
    Neg,
    Not,
    BitNot,
    /// `A'`, and MPL's `A^`.
    Transpose,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Sub,
    /// The matrix product on two matrices (Facelab's `.*`), else plain multiplication.
    Mul,
    /// Plain division; MatCV also divides by a matrix, through its inverse.
    Div,
    Rem,
    /// Per element on matrices (Facelab's `*`), and plain multiplication on scalars.
    ElementMul,
    /// Per element on matrices (Facelab's `/`), and plain division on scalars.
    ElementDiv,
    /// The matrix power of a matrix, else a plain one.
    Pow,
    ElementPow,
    Eq,
    Ne,
    /// `==` per element, even on two matrices.
    ElementEq,
    ElementNe,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
    BitAnd,
    BitOr,
    ShiftLeft,
    ShiftRight,
    /// Facelab's `x $ k`, SIP's `x ^ k`.
    Filter,
    /// MPL's `f @ A` and `F .@ A`.
    Apply,
}
