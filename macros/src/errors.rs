//! Errors for rustc to show.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use vsc2rs::internal::diagnostic::{self, Diagnostic};
use vsc2rs::internal::source::Source;

/// An error that underlines all from the first token to the last.
pub fn spanning((first, last): (Span, Span), message: &str) -> TokenStream {
    let path = quote_spanned!(first=> ::core::compile_error!);
    quote_spanned!(last=> #path { #message })
}

pub fn at(span: Span, message: &str) -> TokenStream {
    spanning((span, span), message)
}

/// An error in text that is not among the macro's tokens, with the lines that hold it.
pub fn drawn(span: Span, source: &Source, error: Diagnostic) -> TokenStream {
    let drawn = diagnostic::render(source, &[error], false);
    at(span, drawn.trim_start_matches("error: ").trim_end())
}
