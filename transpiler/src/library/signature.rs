//! The vocabulary in which the tables of library functions are written.

use super::Routine;
use crate::ir::Math;

/// One way to call a library function. Signatures with the same name are tried in order.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub name: &'static str,
    pub params: &'static [Parameter],
    pub gives: Gives,
    pub lowering: Lowering,
    pub update: Update,
    pub doc: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// Empty for an argument that the routine needs but the language cannot pass.
    pub name: &'static str,
    pub kind: Kind,
    pub default: Option<Preset>,
}

/// What a parameter accepts. Arguments whose kinds are [shared](Kind::is_shared) are brought to
/// one element type, by the language's rule for mixing numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Int,
    /// An int within these bounds.
    Bounded(i32, i32),
    Double,
    /// A double that is not negative.
    Spread,
    /// An int or a double, as it is.
    Amount,
    Str,
    /// A string that is one of these.
    Word(&'static [&'static str]),
    /// This string, passed on as `true`.
    Flag(&'static str),
    Border,
    /// A scalar like the elements of the matrix beside it.
    Element,
    /// A number, a matrix of numbers or an image.
    Numeric,
    /// A bool or a matrix of them.
    Mask,
    /// A matrix of anything.
    Matrix,
    /// A matrix of numbers.
    Numbers,
    /// A matrix of numbers or an image, whose channels are then treated alike.
    Grid,
    /// A matrix of numbers, which keeps its element type.
    Plane,
    /// A matrix of numbers that the call fills.
    Target,
    /// A matrix of numbers, widened to doubles.
    Doubles,
    /// Like `Doubles`, and square.
    Square,
    Bools,
    Image,
    /// An image, or the path of one to load.
    Picture,
    /// Any matrix or an image, as it is.
    Sized,
    Any,
}

/// The value of an argument that is left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Preset {
    Int(i32),
    Double(f64),
    Str(&'static str),
    /// For a [`Kind::Flag`].
    Off,
}

/// The type of the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    Nothing,
    /// Whether a file was written. Left unused, a failure ends the program.
    Outcome,
    /// Like `Outcome`, as zero or a negative int.
    Status,
    Bool,
    Int,
    Double,
    /// An element of the first argument.
    Element,
    /// A value of the first argument's type.
    Alike(Sizing),
    Doubles(Sizing),
    Ints(Sizing),
    Image,
    /// A tuple, described for the reader.
    Parts(&'static str),
}

/// How the shape of a result follows from the arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sizing {
    /// That of the first argument.
    Same,
    /// That which all matrix arguments must have.
    Shared,
    Transposed,
    /// The last two arguments.
    Given,
    /// The last two arguments, which must hold as many elements as the first has.
    Reshaped,
    Beside,
    Below,
    /// That of `x` in `a * x = b`.
    Solution,
    /// That of the first argument, unless the last one is set.
    Expandable,
    /// These rows and columns, where known.
    Fixed(Option<i32>, Option<i32>),
}

/// What a call becomes in the IR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lowering {
    Routine(Routine),
    /// The routine with its first two arguments exchanged.
    Swapped(Routine),
    /// A routine that gives doubles, rounded if the first argument holds ints.
    Rounded(Routine),
    /// A routine that changes its first argument, so an expression gives it a copy.
    Draw(Routine),
    /// Per element. Gives ints if the signature says so.
    Math(Math),
    Compound(Compound),
}

/// The functions that are made of several IR nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compound {
    Print {
        newline: bool,
    },
    PrintBoard,
    Dim,
    Rows,
    Cols,
    Load,
    Ones,
    Multiply,
    Replace,
    Clamp,
    Where,

    Brightness,
    Contrast,
    Show,
    /// The argument as the type of the result.
    Convert,
    Recognize,
    HasFace,
    FaceCentres,
}

/// What a call does as a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    Nothing,
    /// Stores the result in its first argument.
    First,
    /// Likewise, and rounds a result that goes into a matrix of ints.
    FirstRounded,
}

/// A section of the reference.
pub struct Group {
    pub title: &'static str,
    pub signatures: &'static [Signature],
}

impl Kind {
    pub fn is_shared(self) -> bool {
        matches!(
            self,
            Self::Element | Self::Numeric | Self::Matrix | Self::Numbers | Self::Grid
        )
    }
}

impl Signature {
    pub const fn new(
        name: &'static str,
        params: &'static [Parameter],
        gives: Gives,
        lowering: Lowering,
        doc: &'static str,
    ) -> Self {
        Self {
            name,
            params,
            gives,
            lowering,
            update: Update::Nothing,
            doc,
        }
    }

    pub const fn updates(self) -> Self {
        Self {
            update: Update::First,
            ..self
        }
    }

    pub const fn updates_rounded(self) -> Self {
        Self {
            update: Update::FirstRounded,
            ..self
        }
    }

    /// The same function in another language, where no call updates its argument.
    pub const fn named(self, name: &'static str) -> Self {
        Self {
            name,
            update: Update::Nothing,
            ..self
        }
    }

    /// The parameters that a program can pass.
    pub fn visible(&self) -> impl Iterator<Item = &'static Parameter> + use<> {
        self.params.iter().filter(|param| !param.name.is_empty())
    }

    pub fn takes_count(&self, count: usize) -> bool {
        let required = self
            .params
            .iter()
            .filter(|param| param.default.is_none())
            .count();
        count == required || count == self.visible().count()
    }
}

/// Lists parameters as `name: Kind = Preset`, with `_` for a name that programs cannot pass.
macro_rules! params {
    (@name _) => { "" };
    (@name $name:ident) => { stringify!($name) };
    (@default) => { None };
    (@default $default:expr) => { Some($default) };
    ($($name:tt: $kind:ident $(($($detail:expr),*))? $(= $default:expr)?),*) => {
        &[$($crate::library::Parameter {
            name: params!(@name $name),
            kind: $crate::library::Kind::$kind $(($($detail),*))?,
            default: params!(@default $($default)?),
        }),*]
    };
}
pub(super) use params;
