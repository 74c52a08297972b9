//! The checker: what it rejects and in which words, what it proves, and its library reference.

mod edits;
mod errors;
mod layers;
mod lowering;
mod reference;

use vsc2rs::Language;
use vsc2rs::internal::compile::{self, Analysis};
use vsc2rs::internal::source::Source;

fn analyse(language: Language, text: &str) -> Analysis {
    compile::analyse(&Source::new("test", text), language)
}
