//! The one declaration of a library function, which the checker and the reference read.

use super::{Composition, Facts, Gives, Kind, Preset, Routine};
use crate::ir::Math;

/// One way to call a library function. Signatures with the same name are tried in order.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub name: &'static str,
    pub params: &'static [Parameter],
    pub gives: Gives,
    pub lowering: Lowering,
    pub update: Update,
    /// Only the library's own VSCOde can call it.
    pub private: bool,
    /// Its optional arguments are given all or none.
    pub together: bool,
    /// It takes any number of values after its parameters.
    pub variadic: bool,
    /// All its matrices must have one shape.
    pub one_shape: bool,
    pub doc: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// Empty for an argument that the routine needs but the language cannot pass.
    pub name: &'static str,
    pub kind: Kind,
    pub default: Option<Preset>,
}

/// What a call becomes in the IR.
#[derive(Clone, Copy, Debug)]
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
    Composed(&'static Composition),
}

/// The functions that the checker builds itself, as VSCOde cannot say what they do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compound {
    Print {
        newline: bool,
    },
    PrintBoard,
    PrintFormatted,
    Format,
    Assert,
    Xor,
    Dim,
    Rows,
    Cols,
    Load,
    Multiply,
    Replace,
    Where,
    Require,
    Show,
    Push,
    Pop,
    /// The argument as the type of the result.
    Convert,
}

/// What a call does as a statement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Update {
    #[default]
    Nothing,
    /// Stores the result in its first argument.
    First,
    /// Likewise, and rounds a result that goes into a matrix of ints.
    FirstRounded,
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
            private: false,
            together: false,
            variadic: false,
            one_shape: false,
            doc,
        }
    }

    /// A function that is one call of the runtime.
    pub const fn kernel(
        name: &'static str,
        params: &'static [Parameter],
        gives: Gives,
        facts: &'static Facts,
        doc: &'static str,
    ) -> Self {
        let lowering = Lowering::Routine(Routine::Declared(facts));
        Self::new(name, params, gives, lowering, doc)
    }

    /// Its kernel gives nothing, and changes the image that it is lent first.
    pub const fn draws(self) -> Self {
        let Lowering::Routine(routine) = self.lowering else {
            panic!("only a kernel can draw")
        };
        Self {
            lowering: Lowering::Draw(routine),
            ..self.updates()
        }
    }

    pub const fn private(self) -> Self {
        Self {
            private: true,
            ..self
        }
    }

    pub const fn together(self) -> Self {
        Self {
            together: true,
            ..self
        }
    }

    pub const fn variadic(self) -> Self {
        Self {
            variadic: true,
            ..self
        }
    }

    pub const fn of_one_shape(self) -> Self {
        Self {
            one_shape: true,
            ..self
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

    pub fn first_kind(&self) -> Option<Kind> {
        self.params.first().map(|param| param.kind)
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
        let most = self.visible().count();
        self.variadic && count > most
            || count == required
            || count == most
            || !self.together && (required..most).contains(&count)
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
pub(crate) use params;
