//! Errors for rustc to show.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

/// An error that underlines all from the first token to the last.
pub fn spanning((first, last): (Span, Span), message: &str) -> TokenStream {
    let path = quote_spanned!(first=> ::core::compile_error!);
    quote_spanned!(last=> #path { #message })
}

pub fn at(span: Span, message: &str) -> TokenStream {
    spanning((span, span), message)
}
