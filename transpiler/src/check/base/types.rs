//! Types as the source languages see and name them.

use super::rules::Rules;
use crate::ir::{Expr, ExprKind, Scalar, Type};
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    Void,
    Scalar(Scalar),
    Matrix(Scalar),
    Image,
    /// Stored as an image whose channels are rows of counts.
    Histogram,
    /// A matrix of functions that give this type, stored as their numbers.
    Functions(Scalar),
    List(Box<Ty>),
    Tuple(Vec<Ty>),
}

impl Ty {
    pub const BOOL: Self = Self::Scalar(Scalar::Bool);
    pub const DOUBLE: Self = Self::Scalar(Scalar::F64);
    pub const STR: Self = Self::Scalar(Scalar::Str);
    pub const DOUBLES: Self = Self::Matrix(Scalar::F64);
    pub const FLOATS: Self = Self::Matrix(Scalar::F32);

    pub fn of(ty: &Type) -> Self {
        match ty {
            Type::Unit | Type::Setting | Type::Small(..) => Self::Void,
            Type::Scalar(scalar) => Self::Scalar(*scalar),
            Type::Matrix(element) => Self::Matrix(*element),
            Type::Image(_) => Self::Image,
            Type::List(item) => Self::List(Self::of(item).into()),
            Type::Tuple(parts) => Self::Tuple(parts.iter().map(Self::of).collect()),
        }
    }

    /// The result of a function that returns these values.
    pub fn returning(mut parts: Vec<Self>) -> Self {
        match parts.len() {
            0 => Self::Void,
            1 => parts.remove(0),
            _ => Self::Tuple(parts),
        }
    }

    pub fn ir(&self) -> Type {
        match self {
            Self::Void => Type::Unit,
            Self::Scalar(scalar) => Type::Scalar(*scalar),
            Self::Matrix(element) => Type::Matrix(*element),
            Self::Image | Self::Histogram => Type::IMAGE,
            Self::Functions(_) => Type::Matrix(Scalar::I32),
            Self::List(item) => Type::List(item.ir().into()),
            Self::Tuple(parts) => Type::Tuple(parts.iter().map(Self::ir).collect()),
        }
    }

    /// What operators work on: the scalar itself, or what a matrix or image holds.
    pub fn element(&self) -> Option<Scalar> {
        match *self {
            Self::Scalar(element) | Self::Matrix(element) => Some(element),
            Self::Image => Some(Scalar::F64),
            _ => None,
        }
    }

    pub fn with_element(&self, element: Scalar) -> Self {
        match self {
            Self::Scalar(_) => Self::Scalar(element),
            Self::Matrix(_) => Self::Matrix(element),
            other => other.clone(),
        }
    }

    pub fn is_numeric(&self) -> bool {
        self.element().is_some_and(Scalar::is_number)
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Scalar(_))
    }

    pub fn is_matrix(&self) -> bool {
        matches!(self, Self::Matrix(_))
    }

    pub fn is_grid(&self) -> bool {
        matches!(self, Self::Matrix(_) | Self::Image)
    }

    /// The type of a list's items.
    pub fn item(&self) -> Option<&Self> {
        match self {
            Self::List(item) => Some(item),
            _ => None,
        }
    }

    /// What a variable of this type holds without an initialiser.
    pub fn zero(&self, span: Span) -> Expr {
        match self {
            Self::Scalar(scalar) => Expr::zero(*scalar, span),
            Self::Matrix(_) | Self::Functions(_) => Expr::routine(
                Routine::Zeros,
                vec![Expr::int(0, span), Expr::int(0, span)],
                self.ir(),
                span,
            ),
            Self::Image | Self::Histogram => {
                Expr::routine(Routine::EmptyImage, Vec::new(), Type::IMAGE, span)
            }
            Self::Tuple(parts) => {
                Expr::tuple(parts.iter().map(|part| part.zero(span)).collect(), span)
            }
            Self::List(_) => Expr::routine(Routine::ListOf, Vec::new(), self.ir(), span),
            Self::Void => Expr::new(ExprKind::Tuple(Vec::new()), Type::Unit, span),
        }
    }
}

impl Rules {
    pub fn scalar(&self, scalar: ast::Scalar) -> Scalar {
        match scalar {
            ast::Scalar::Int => self.int,
            ast::Scalar::Uint => Scalar::U32,
            ast::Scalar::Long => Scalar::I64,
            ast::Scalar::Byte => Scalar::U8,
            ast::Scalar::Ushort => Scalar::U16,
            ast::Scalar::Single => Scalar::F32,
            ast::Scalar::Double => Scalar::F64,
            ast::Scalar::Bool => Scalar::Bool,
            ast::Scalar::Char => Scalar::Char,
            ast::Scalar::String => Scalar::Str,
        }
    }

    /// A written type, where there is no initialiser to complete it.
    pub fn resolve(&self, ty: &ast::Type) -> Ty {
        match &ty.kind {
            ast::TypeKind::Scalar(scalar) => Ty::Scalar(self.scalar(*scalar)),
            ast::TypeKind::Matrix {
                element: Some(element),
                ..
            } if !self.only_double_matrices => Ty::Matrix(self.scalar(*element)),
            ast::TypeKind::Matrix { .. } => Ty::DOUBLES,
            ast::TypeKind::FunctionMatrix => Ty::Functions(self.int),
            ast::TypeKind::Image => Ty::Image,
            ast::TypeKind::Histogram => Ty::Histogram,
            ast::TypeKind::List(item) => Ty::List(self.resolve(item).into()),
        }
    }

    /// The language's own name for a type.
    pub fn name(&self, ty: &Ty) -> String {
        let words = &self.words;
        match ty {
            Ty::Void => "void".into(),
            Ty::Scalar(Scalar::Bool) => words.bool.into(),
            Ty::Scalar(Scalar::Char) => "char".into(),
            Ty::Scalar(Scalar::U32) => "uint".into(),
            Ty::Scalar(Scalar::F64) => words.double.into(),
            Ty::Scalar(Scalar::Str) => "string".into(),
            Ty::Scalar(Scalar::U8) => "byte".into(),
            Ty::Scalar(Scalar::U16) => "ushort".into(),
            Ty::Scalar(Scalar::F32) => "float".into(),
            Ty::Scalar(Scalar::I64) if self.int != Scalar::I64 => "long".into(),
            Ty::Scalar(_) => "int".into(),
            Ty::Matrix(element) => words
                .matrix
                .replace("{}", &self.name(&Ty::Scalar(*element))),
            Ty::Image => words.image.into(),
            Ty::Histogram => "histogram".into(),
            Ty::List(item) => self.name(item) + "[]",
            Ty::Functions(result) => format!("Mat func of {}s", self.name(&Ty::Scalar(*result))),
            Ty::Tuple(parts) => format!("({})", self.names(parts)),
        }
    }

    pub fn names(&self, types: &[Ty]) -> String {
        types
            .iter()
            .map(|ty| self.name(ty))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The name with its article: "an int".
    pub fn a(&self, ty: &Ty) -> String {
        let name = self.name(ty);
        match ty {
            Ty::Void => "nothing".into(),
            Ty::Tuple(_) => name,
            _ if name.starts_with(['i', 'I']) => format!("an {name}"),
            _ => format!("a {name}"),
        }
    }
}
