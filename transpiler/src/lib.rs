//! Turns matrix and image programs into fast, idiomatic Rust.

mod analysis;
pub mod build;
mod check;
mod compile;
mod diagnostic;
mod emit;
mod habits;
mod ir;
mod language;
mod library;
mod lower;
mod opt;
mod source;
mod span;
mod syntax;

pub use language::Language;

/// For the command-line tool, the macros and the tests. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub mod compile {
        pub use crate::compile::*;
    }
    pub use crate::library::reference as library_reference;
    pub mod diagnostic {
        pub use crate::diagnostic::*;
    }
    pub mod source {
        pub use crate::source::*;
    }
    pub mod span {
        pub use crate::span::*;
    }
    pub mod syntax {
        pub use crate::syntax::*;
    }
}
