//! Programs that stand in a string literal, or in the file that one names.

use proc_macro2::{Span, TokenStream};
use vsc2rs::Language;

use vsc2rs::internal::source::Source;

use crate::{errors, items};

/// All that Rust can underline is the literal at `span`, so each error draws its own excerpt.
pub fn expand(source: &Source, language: Language, span: Span) -> TokenStream {
    let report = |error| errors::drawn(span, source, error);
    items::of(source, language, &|_| span, &report)
}
