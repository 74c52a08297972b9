//! `vscode!`.

use std::fmt::Write;

use proc_macro2::{Span, TokenStream};
use vsc2rs::Language;
use vsc2rs::internal::diagnostic::Diagnostic;
use vsc2rs::internal::source::Source;

use crate::text::Text;
use crate::{errors, items, quoted};

pub fn expand(input: TokenStream) -> TokenStream {
    let file = Span::call_site().unwrap().file();
    if input.clone().into_iter().nth(1).is_none()
        && let Ok(literal) = syn::parse2::<syn::LitStr>(input.clone())
    {
        // Blank lines in front make the excerpts' line numbers those of the Rust file.
        let padding = "\n".repeat(literal.span().unwrap().line().saturating_sub(1));
        let source = Source::new(file, padding + &literal.value());
        return quoted::expand(&source, Language::Vscode, literal.span());
    }
    let text = Text::of(input);
    let source = Source::new(file, &text.text);
    let report =
        |error: Diagnostic| errors::spanning(text.tokens_of(error.span), &message(&error, &text));
    items::of(&source, Language::Vscode, &|bytes| text.tokens_of(bytes).0)
        .unwrap_or_else(|errors| errors.into_iter().map(report).collect())
}

/// `compile_error!` takes one place and one text, so labels and help become lines of the text.
fn message(error: &Diagnostic, text: &Text) -> String {
    let mut message = error.message.clone();
    for (bytes, label) in &error.labels {
        let place = text.tokens_of(*bytes).0.unwrap();
        let _ = write!(
            message,
            "\nnote: at {}:{}: {label}",
            place.line(),
            place.column()
        );
    }
    if let Some(help) = &error.help {
        let _ = write!(message, "\nhelp: {help}");
    }
    message
}
