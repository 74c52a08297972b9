//! How the five languages differ in meaning. Differences of spelling end in the parsers.

use crate::ir::{Scalar, Style};
use crate::language::Language;
use crate::library::Caller;
use std::f64::consts::PI;

/// When a number of one type may stand for another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mixing {
    /// Only an int literal, or beside a matrix of doubles.
    Never,
    /// An int literal may stand for a double.
    Literals,
    /// Any int may stand for a double.
    Widen,
    /// As in C, in every direction.
    Convert,
}

/// What reaching the end of a function that has a result does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FallingOff {
    Error,
    ZeroWithWarning,
    Zero,
}

/// What `a.name` can mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Channels {
    /// A channel is a matrix of doubles.
    Matrices,
    /// `.R`, `.G`, `.B` and `.A` are matrices of ints.
    Letters,
    /// A channel has any name and is an image of its own.
    Images,
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub language: Language,
    pub style: Style,
    pub int: Scalar,
    /// The type of a literal that is too large for an int.
    pub wider_int: Option<Scalar>,
    pub mixing: Mixing,
    pub falling_off: FallingOff,
    pub channels: Channels,
    /// The first assignment declares a variable, and a float anywhere makes it a float throughout.
    pub infers: bool,
    /// A variable with neither a full type nor a value takes the type of its first assignment.
    pub completes_types: bool,
    /// Unpacking a tuple declares the targets that do not exist yet.
    pub unpacking_declares: bool,
    /// Functions see top-level variables, and not only constants.
    pub shares_variables: bool,
    /// A function's writes to a matrix or image never reach its caller.
    pub by_value: bool,
    pub top_level_returns: bool,
    /// Every matrix holds doubles.
    pub only_double_matrices: bool,
    /// A bool that is stored in a matrix becomes 1 or 0.
    pub stores_bools: bool,
    /// A matrix literal may hold matrices, which are joined. Without `masks`, it holds only numbers.
    pub joins_matrices: bool,
    /// Comparing a matrix gives a matrix of bools, which may stand for zeros and ones. `==` on two
    /// matrices tests identity.
    pub masks: bool,
    /// Matrices follow algebra: no adding a scalar, division through the inverse, and a 1x1
    /// matrix compares as its element.
    pub algebraic: bool,
    /// `A / B` is `A * inv(B)` for matrices of doubles, even where `algebraic` is not set.
    pub divides_matrices: bool,
    /// `==` and `!=` take a scalar beside a 1x1 matrix, even where `algebraic` is not set.
    pub equates_single: bool,
    pub double_remainder: bool,
    /// `m[i]` indexes a matrix of one row or one column.
    pub vector_index: bool,
    /// A negative literal counts from the end, and a mask or a list of indices selects.
    pub rich_indices: bool,
    /// Per element, what is known to be one row or one column is repeated to fit.
    pub broadcasts: bool,
    /// `+` joins a string with any scalar.
    pub joins_text: bool,
    /// What a name means if the program does not declare it.
    pub constants: &'static [(&'static str, f64)],
    pub words: Words,
    /// How many calls deep in the library's own VSCOde the code is. Zero for a user's program.
    pub library_depth: u8,
}

/// What the language calls its types.
#[derive(Clone, Copy)]
pub struct Words {
    pub double: &'static str,
    pub bool: &'static str,
    pub image: &'static str,
    /// With `{}` for the element type.
    pub matrix: &'static str,
    pub element_product: &'static str,
}

const WORDS: Words = Words {
    double: "double",
    bool: "bool",
    image: "image",
    matrix: "{} matrix",
    element_product: ".*",
};

const COMMON: Rules = Rules {
    language: Language::Vscode,
    style: Style::Vscode,
    int: Scalar::I32,
    wider_int: None,
    mixing: Mixing::Widen,
    falling_off: FallingOff::ZeroWithWarning,
    channels: Channels::Matrices,
    infers: false,
    completes_types: false,
    unpacking_declares: false,
    shares_variables: true,
    by_value: false,
    top_level_returns: false,
    only_double_matrices: false,
    stores_bools: false,
    joins_matrices: false,
    masks: false,
    algebraic: false,
    divides_matrices: false,
    equates_single: false,
    double_remainder: true,
    vector_index: false,
    rich_indices: false,
    broadcasts: false,
    joins_text: false,
    constants: &[],
    words: WORDS,
    library_depth: 0,
};

impl Rules {
    /// The rules of a library function that code with these rules calls. Its ints and its text are
    /// the caller's.
    pub fn inside_library(&self) -> Self {
        Self {
            style: self.style,
            int: self.int,
            mixing: Mixing::Widen,
            by_value: true,
            library_depth: self.library_depth + 1,
            ..Self::of(Language::Vscode)
        }
    }

    pub fn is_library(&self) -> bool {
        self.library_depth > 0
    }

    pub fn caller(&self) -> Caller {
        if self.is_library() {
            Caller::Library
        } else {
            Caller::Program(self.language)
        }
    }

    pub fn of(language: Language) -> Self {
        let common = Self { language, ..COMMON };
        match language {
            Language::Vscode => Self {
                wider_int: Some(Scalar::I64),
                mixing: Mixing::Never,
                falling_off: FallingOff::Error,
                shares_variables: false,
                masks: true,
                joins_matrices: true,
                vector_index: true,
                rich_indices: true,
                broadcasts: true,
                joins_text: true,
                constants: &[("pi", PI), ("inf", f64::INFINITY), ("nan", f64::NAN)],
                ..common
            },
            Language::Facelab => Self {
                style: Style::Facelab,
                unpacking_declares: true,
                by_value: true,
                stores_bools: true,
                only_double_matrices: true,
                equates_single: true,
                vector_index: true,
                words: Words {
                    matrix: "matrix",
                    element_product: "*",
                    ..WORDS
                },
                ..common
            },
            Language::Matcv => Self {
                style: Style::Matcv,
                int: Scalar::I64,
                infers: true,
                completes_types: true,
                unpacking_declares: true,
                joins_matrices: true,
                algebraic: true,
                vector_index: true,
                words: Words {
                    double: "float",
                    bool: "boolean",
                    ..WORDS
                },
                ..common
            },
            Language::Sip => Self {
                style: Style::Sip,
                wider_int: Some(Scalar::U32),
                mixing: Mixing::Convert,
                channels: Channels::Images,
                only_double_matrices: true,
                double_remainder: false,
                words: Words {
                    double: "float",
                    matrix: "image",
                    ..WORDS
                },
                ..common
            },
            Language::Mpl => Self {
                style: Style::Mpl,
                mixing: Mixing::Literals,
                falling_off: FallingOff::Zero,
                channels: Channels::Letters,
                completes_types: true,
                top_level_returns: true,
                divides_matrices: true,
                words: Words {
                    double: "float",
                    bool: "boolean",
                    image: "Img",
                    matrix: "Mat {}",
                    ..WORDS
                },
                ..common
            },
        }
    }
}
