//! `vscode!`.

use std::fmt::Write;

use proc_macro2::{Span, TokenStream};
use vsc2rs::Language;
use vsc2rs::internal::diagnostic::Diagnostic;
use vsc2rs::internal::source::Source;
use vsc2rs::internal::syntax;

use crate::text::Text;
use crate::{errors, files, items, quoted};

pub fn expand(input: TokenStream) -> TokenStream {
    let source_of = |text: &str| {
        let source = Source::new(Span::call_site().unwrap().file(), text);
        syntax::with_imports(source, Language::Vscode, None, &files::of_crate())
    };
    if input.clone().into_iter().nth(1).is_none()
        && let Ok(literal) = syn::parse2::<syn::LitStr>(input.clone())
    {
        // Blank lines in front make the excerpts' line numbers those of the Rust file.
        let padding = "\n".repeat(literal.span().unwrap().line().saturating_sub(1));
        let source = source_of(&(padding + &literal.value()));
        return quoted::expand(&source, Language::Vscode, literal.span());
    }
    let text = Text::of(input);
    let source = source_of(&text.text);
    let span_of = |bytes| text.tokens_of(source.in_own_file(bytes)).0;
    let report = |error: Diagnostic| match source.file_at(error.span.start) {
        0 if error.is_error() => {
            errors::spanning(text.tokens_of(error.span), &message(&error, &text, &source))
        }
        0 => errors::warning(span_of(error.span), &message(&error, &text, &source)),
        _ => errors::drawn(span_of(error.span), &source, error),
    };
    items::of(&source, Language::Vscode, &span_of, &report)
}

/// `compile_error!` takes one place and one text, so labels and help become lines of the text.
fn message(error: &Diagnostic, text: &Text, source: &Source) -> String {
    let mut message = error.message.clone();
    for (bytes, label) in &error.labels {
        if source.file_at(bytes.start) > 0 {
            let (file, line) = source.place(bytes.start);
            let _ = write!(message, "\nnote: at {file}:{line}: {label}");
            continue;
        }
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
