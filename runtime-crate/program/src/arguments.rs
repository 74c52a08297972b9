//! The values of an entry's parameters.

/// The type of a parameter that can come from the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Any UTF-8 text.
    String,
    /// An `i32`.
    Int,
    /// An `f64`.
    Double,
    /// `true` or `false`.
    Bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    String(String),
    Int(i32),
    Long(i64),
    Double(f64),
    Bool(bool),
}

/// Ends the name of an `Int` that has 64 bits. A new [`Kind`] would break a caller's `match`.
pub(super) const LONG: &str = ": long";

pub(super) fn type_name(&(name, kind): &(&str, Kind)) -> &'static str {
    if name.ends_with(LONG) {
        "long"
    } else {
        kind.name()
    }
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::String => "string",
            Self::Int => "int",
            Self::Double => "double",
            Self::Bool => "bool",
        }
    }

    /// The error says what was wanted.
    pub(super) fn parse(self, name: &str, text: &str) -> Result<Value, &'static str> {
        match self {
            Self::String => Ok(Value::String(text.to_owned())),
            Self::Int if name.ends_with(LONG) => {
                (text.parse().map(Value::Long)).map_err(|_| "a whole number that fits 64 bits")
            }
            Self::Int => {
                (text.parse().map(Value::Int)).map_err(|_| "an int from -2147483648 to 2147483647")
            }
            Self::Double => text.parse().map(Value::Double).map_err(|_| "a number"),
            Self::Bool => text.parse().map(Value::Bool).map_err(|_| "true or false"),
        }
    }
}

/// The values of [`Program::params`](super::Program::params), by position.
///
/// # Panics
/// Each method panics if there is no parameter of its kind at `index`.
#[derive(Debug, PartialEq)]
pub struct Arguments(pub(super) Vec<Value>);

impl Arguments {
    /// A [`Kind::String`] parameter.
    pub fn string(&self, index: usize) -> &str {
        let Value::String(value) = &self.0[index] else {
            mismatch(index, Kind::String)
        };
        value
    }

    /// A [`Kind::Int`] parameter.
    pub fn int(&self, index: usize) -> i32 {
        let Value::Int(value) = self.0[index] else {
            mismatch(index, Kind::Int)
        };
        value
    }

    /// A [`Kind::Int`] parameter of 64 bits.
    pub fn long(&self, index: usize) -> i64 {
        let Value::Long(value) = self.0[index] else {
            return self.int(index).into();
        };
        value
    }

    /// A [`Kind::Double`] parameter.
    pub fn double(&self, index: usize) -> f64 {
        let Value::Double(value) = self.0[index] else {
            mismatch(index, Kind::Double)
        };
        value
    }

    /// A [`Kind::Bool`] parameter.
    pub fn bool(&self, index: usize) -> bool {
        let Value::Bool(value) = self.0[index] else {
            mismatch(index, Kind::Bool)
        };
        value
    }
}

fn mismatch(index: usize, kind: Kind) -> ! {
    panic!("parameter {index} is not of type {}", kind.name())
}
