//! From a program to Rust items.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use vsc2rs::Language;
use vsc2rs::internal::compile::{self, Analysis};
use vsc2rs::internal::diagnostic::Diagnostic;
use vsc2rs::internal::source::Source;
use vsc2rs::internal::span::Span as Bytes;

use crate::files;

/// The items, or else the errors. Warnings are dropped: a macro cannot give one on stable Rust.
pub fn of(
    source: &Source,
    language: Language,
    span_of: &dyn Fn(Bytes) -> Span,
) -> Result<TokenStream, Vec<Diagnostic>> {
    let Analysis {
        program,
        mut diagnostics,
    } = compile::analyse(source, language);
    diagnostics.retain(Diagnostic::is_error);
    let (items, features) =
        compile::tokens_and_features(program.ok_or(diagnostics)?, source, span_of);
    let features: Vec<_> = features
        .iter()
        .map(|feature| format_ident!("{feature}"))
        .collect();
    let guard =
        (!features.is_empty()).then(|| quote!(::vsc_runtime::needs_features!(#(#features),*);));
    let imported = source
        .imports
        .iter()
        .map(|import| files::depend_on(&import.path));
    Ok(quote!(#guard #(#imported)* #items))
}
