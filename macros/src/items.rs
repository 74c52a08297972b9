//! From a program to Rust items.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use vsc2rs::Language;
use vsc2rs::internal::compile::{self, Analysis};
use vsc2rs::internal::diagnostic::Diagnostic;
use vsc2rs::internal::source::Source;
use vsc2rs::internal::span::Span as Bytes;

use crate::files;

/// The items and their warnings, or else the errors. `report` words either.
pub fn of(
    source: &Source,
    language: Language,
    span_of: &dyn Fn(Bytes) -> Span,
    report: &dyn Fn(Diagnostic) -> TokenStream,
) -> TokenStream {
    let Analysis {
        program,
        diagnostics,
    } = compile::analyse(source, language);
    let Some(program) = program else {
        return diagnostics
            .into_iter()
            .filter(Diagnostic::is_error)
            .map(report)
            .collect();
    };
    let warnings = diagnostics.into_iter().map(report);
    let (items, features) = compile::tokens_and_features(program, source, span_of);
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
    quote!(#guard #(#warnings)* #(#imported)* #items)
}
