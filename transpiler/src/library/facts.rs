//! What the optimiser and the emitter need to know of a function of the runtime.

/// How a routine takes an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Takes {
    /// A scalar, a string, a setting or a loan for writing.
    Plain,
    /// A stored matrix or image of exactly its declared type.
    Stored,
    /// A matrix or image of exactly its declared type, read row by row, so it may be deferred.
    Rows,
    /// Like `Rows`, but the result is the same whichever type holds the numbers.
    AnyRows,
    /// Like `AnyRows`, but read out of order, so deferring it gains nothing.
    AnyStored,
    /// Like `AnyRows`, and only the byte that each number is saved as matters.
    Pixels,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Facts {
    /// Its path in the runtime.
    pub path: &'static str,
    /// For the first arguments. The rest are `Stored`, which for a scalar is as good as `Plain`.
    pub takes: &'static [Takes],
    /// The runtime's cargo feature that holds it.
    pub feature: Option<&'static str>,
    /// It returns a `Result`.
    pub fallible: bool,
    /// It reads or changes the world outside the program.
    pub effect: bool,
    /// It never panics, short of running out of memory.
    pub total: bool,
    /// The runtime's `lazy` module has a function of the same name.
    pub deferrable: bool,
    /// It is generic in the element type of its result, which the arguments do not tell.
    pub typed: bool,
    /// It adds up its first argument in that type, so that a wider one makes it exact.
    pub sums: bool,
    /// Its result holds only elements of its first argument, in whichever type holds those.
    pub picks: bool,
}

/// The runtime's function at `path`. Until told otherwise, it takes stored matrices, may panic,
/// and has no effect.
pub const fn runtime(path: &'static str) -> Facts {
    Facts {
        path,
        takes: &[],
        feature: None,
        fallible: false,
        effect: false,
        total: false,
        deferrable: false,
        typed: false,
        sums: false,
        picks: false,
    }
}

impl Facts {
    pub const fn takes(self, takes: &'static [Takes]) -> Self {
        Self { takes, ..self }
    }

    pub const fn feature(self, name: &'static str) -> Self {
        Self {
            feature: Some(name),
            ..self
        }
    }

    pub const fn effect(self) -> Self {
        Self {
            effect: true,
            ..self
        }
    }

    pub const fn fallible(self) -> Self {
        Self {
            fallible: true,
            ..self.effect()
        }
    }

    /// It reads or writes a file through the codecs.
    pub const fn file(self) -> Self {
        self.fallible().feature("codecs")
    }

    pub const fn total(self) -> Self {
        Self {
            total: true,
            ..self
        }
    }

    pub const fn deferrable(self) -> Self {
        Self {
            deferrable: true,
            ..self
        }
    }

    pub const fn picks(self) -> Self {
        Self {
            picks: true,
            ..self
        }
    }

    pub const fn sums(self) -> Self {
        Self { sums: true, ..self }
    }

    pub const fn typed(self) -> Self {
        Self {
            typed: true,
            ..self
        }
    }
}
