//! What a declaration can say of parameters and results.

// The words are there for whichever topic needs them.
#![allow(dead_code)]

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
    Bool,
    Str,
    /// A string that is one of these.
    Word(&'static [&'static str]),
    /// One of [`AXIS_WORDS`].
    Axis,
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
    /// Like `Plane`, or a mask, which becomes black and white.
    Shades,
    /// A mask, or a matrix of numbers, which is true where it is not zero.
    Footprint,
    /// A matrix of numbers that the call fills.
    Target,
    /// A matrix of numbers, widened to doubles.
    Doubles,
    /// Like `Doubles`, and square.
    Square,
    /// A matrix of ints.
    Ints,
    Bools,
    Image,
    /// An image, or the path of one to load.
    Picture,
    /// A list, whose items are each converted as an argument of this kind would be.
    List(&'static Kind),
    /// Any matrix or an image, as it is.
    Sized,
    Any,
}

impl Kind {
    /// The strings that it is limited to.
    pub fn words(self) -> Option<&'static [&'static str]> {
        match self {
            Self::Word(words) => Some(words),
            Self::Axis => Some(&AXIS_WORDS),
            _ => None,
        }
    }

    pub fn is_shared(self) -> bool {
        matches!(
            self,
            Self::Element | Self::Numeric | Self::Matrix | Self::Numbers | Self::Grid
        )
    }
}

/// One result for each row, or for each column.
pub const AXIS_WORDS: [&str; 2] = ["eachRow", "eachCol"];

/// The value of an argument that is left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Preset {
    Int(i32),
    Double(f64),
    Bool(bool),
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
    Str,
    /// An element of the first argument.
    Element,
    /// A value of the first argument's type.
    Alike(Sizing),
    Doubles(Sizing),
    Ints(Sizing),
    Mask(Sizing),
    Image,
    /// A list of these.
    List(&'static Gives),
    /// Several values, each with a name for the reader.
    Tuple(&'static [(&'static str, Gives)]),
    /// Whatever the compound or composition makes, in words for the reader.
    Described(&'static str),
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
    /// That of the first argument, with one column for `"eachRow"` or one row for `"eachCol"`.
    Reduced,
    /// These rows and columns.
    Of(Size, Size),
}

/// A number of rows or columns. Arguments are counted from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Unknown,
    Is(i32),
    /// The rows of this argument.
    Rows(usize),
    /// The columns of this argument.
    Cols(usize),
    /// This argument, which is an int.
    Value(usize),
}
