//! Types and constants.

/// The numbers are in order of width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scalar {
    Bool,
    Char,
    /// The checker only stores these, and casts them to and from wider integers that they hold.
    U8,
    /// *Optimiser only*, and never an element of a matrix.
    I8,
    /// *Optimiser only.*
    I16,
    /// Used as `U8` is by the checker. No routine computes with it.
    U16,
    I32,
    /// Never an element of a matrix.
    U32,
    I64,
    /// No routine computes with it, and a literal of it is exact in single precision.
    F32,
    F64,
    /// A matrix of strings can be built, indexed, sliced, rearranged and printed, but is never
    /// an input or the result of a [`Map`](super::Map).
    Str,
}

impl Scalar {
    /// The least and greatest value of an integer type.
    pub fn bounds(self) -> Option<(i64, i64)> {
        match self {
            Self::U8 => Some((0, u8::MAX.into())),
            Self::I8 => Some((i8::MIN.into(), i8::MAX.into())),
            Self::I16 => Some((i16::MIN.into(), i16::MAX.into())),
            Self::U16 => Some((0, u16::MAX.into())),
            Self::I32 => Some((i32::MIN.into(), i32::MAX.into())),
            Self::U32 => Some((0, u32::MAX.into())),
            Self::I64 => Some((i64::MIN, i64::MAX)),
            Self::Bool | Self::Char | Self::F32 | Self::F64 | Self::Str => None,
        }
    }

    pub fn is_integer(self) -> bool {
        self.bounds().is_some()
    }

    pub fn is_real(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    pub fn is_number(self) -> bool {
        self.is_integer() || self.is_real()
    }

    /// Whether routines take it as a number.
    pub fn is_computed_with(self) -> bool {
        self.is_number() && !matches!(self, Self::U16 | Self::F32)
    }

    /// The number of this type that is nearest to a result in doubles. One operation on two floats
    /// gives the same in doubles, once it is rounded.
    pub fn nearest(self, value: f64) -> f64 {
        if self == Self::F32 {
            (value as f32).into()
        } else {
            value
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Type {
    #[default]
    Unit,
    Scalar(Scalar),
    Matrix(Scalar),
    /// Named channels of one shape, with alpha and a colour profile. The checker's images all
    /// hold `F64`; an integer channel is a cast on reading.
    Image(Scalar),
    /// Any number of scalars, matrices or images of one type. Only routines look inside it.
    List(Box<Type>),
    /// *Optimiser only.* A matrix with these few rows and columns, which is a plain value as a
    /// number is. Only routines look inside it.
    Small(Scalar, [usize; 2]),
    /// Only returned, or taken apart by a `Let`.
    Tuple(Vec<Type>),
    /// A border, a print style or a list of channel names, passed straight to a routine.
    Setting,
}

impl Type {
    pub const BOOL: Self = Self::Scalar(Scalar::Bool);
    pub const I32: Self = Self::Scalar(Scalar::I32);
    pub const I64: Self = Self::Scalar(Scalar::I64);
    pub const F32: Self = Self::Scalar(Scalar::F32);
    pub const F64: Self = Self::Scalar(Scalar::F64);
    pub const STR: Self = Self::Scalar(Scalar::Str);
    pub const IMAGE: Self = Self::Image(Scalar::F64);

    /// The scalar itself, or what a matrix or image holds.
    pub fn element(&self) -> Option<Scalar> {
        match *self {
            Self::Scalar(element) | Self::Matrix(element) | Self::Image(element) => Some(element),
            _ => None,
        }
    }

    /// The same kind of value, holding `element`.
    pub fn with_element(&self, element: Scalar) -> Self {
        match self {
            Self::Matrix(_) => Self::Matrix(element),
            Self::Image(_) => Self::Image(element),
            _ => Self::Scalar(element),
        }
    }

    /// The values that it is made of: those of a tuple, none for `Unit`, else itself.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Unit => &[],
            Self::Tuple(parts) => parts,
            other => std::slice::from_ref(other),
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Unit => &mut [],
            Self::Tuple(parts) => parts,
            other => std::slice::from_mut(other),
        }
    }

    /// Whether it is a matrix or an image.
    pub fn is_grid(&self) -> bool {
        matches!(self, Self::Matrix(_) | Self::Image(_))
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Self::List(_))
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Scalar(scalar) if scalar.is_integer())
    }

    /// Whether it lives on the heap, so that Rust moves or borrows it rather than copying it.
    pub fn is_heap(&self) -> bool {
        self.is_grid() || self.is_list() || *self == Self::STR
    }
}

#[derive(Clone, Debug)]
pub enum Literal {
    Bool(bool),
    Char(char),
    /// Of any integer type, and within its bounds.
    Int(i64),
    /// May be infinite or NaN.
    Float(f64),
    Str(String),
    Border(Border),
    Style(Style),
    Names(Vec<String>),
}

/// Equal literals can stand for each other, so `0.0` differs from `-0.0`, and a NaN equals itself.
impl PartialEq for Literal {
    fn eq(&self, other: &Self) -> bool {
        match self {
            Self::Bool(a) => matches!(other, Self::Bool(b) if a == b),
            Self::Char(a) => matches!(other, Self::Char(b) if a == b),
            Self::Int(a) => matches!(other, Self::Int(b) if a == b),
            Self::Float(a) => matches!(other, Self::Float(b) if a.to_bits() == b.to_bits()),
            Self::Str(a) => matches!(other, Self::Str(b) if a == b),
            Self::Border(a) => matches!(other, Self::Border(b) if a == b),
            Self::Style(a) => matches!(other, Self::Style(b) if a == b),
            Self::Names(a) => matches!(other, Self::Names(b) if a == b),
        }
    }
}

/// What lies outside a matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Border {
    /// The nearest element.
    #[default]
    Clamp,
    Zero,
    Wrap,
    /// A reflection that does not repeat the edge.
    Mirror,
}

impl Border {
    pub const NAMED: [(&str, Self); 4] = [
        ("clamp", Self::Clamp),
        ("zero", Self::Zero),
        ("wrap", Self::Wrap),
        ("mirror", Self::Mirror),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED
            .iter()
            .find(|(known, _)| *known == name)
            .map(|&(_, border)| border)
    }
}

/// How values are written as text; the variants are those of the runtime's `Style`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Style {
    #[default]
    Vscode,
    Facelab,
    Matcv,
    Sip,
    Mpl,
    Board,
}
