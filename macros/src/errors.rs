//! Errors and warnings for rustc to show.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use vsc2rs::internal::diagnostic::{self, Diagnostic};
use vsc2rs::internal::source::Source;

/// An error that underlines all from the first token to the last.
pub fn spanning((first, last): (Span, Span), message: &str) -> TokenStream {
    let path = quote_spanned!(first=> ::core::compile_error!);
    quote_spanned!(last=> #path { #message })
}

/// Stable Rust lets a macro warn only by using something deprecated. It stays a warning under
/// `deny(warnings)`, so that a new warning never stops a crate from building.
pub fn warning(span: Span, message: &str) -> TokenStream {
    let name = quote_spanned!(span=> vsc2rs_warning);
    quote! {
        #[warn(warnings)]
        const _: () = {
            #[deprecated(note = #message)]
            const fn vsc2rs_warning() {}
            #name()
        };
    }
}

pub fn at(span: Span, message: &str) -> TokenStream {
    spanning((span, span), message)
}

/// A message about text that is not among the macro's tokens, with the lines that hold it.
pub fn drawn(span: Span, source: &Source, message: Diagnostic) -> TokenStream {
    let is_error = message.is_error();
    let drawn = diagnostic::render(source, &[message], false);
    let (_severity, text) = drawn.trim_end().split_once(": ").unwrap_or_default();
    if is_error {
        at(span, text)
    } else {
        warning(span, text)
    }
}
