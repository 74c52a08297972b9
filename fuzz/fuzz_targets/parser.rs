//! Any bytes, read as each language, give a tree and diagnostics that can be drawn.
#![no_main]

use vsc2rs::Language;
use vsc2rs::internal::source::Source;
use vsc2rs::internal::{diagnostic, syntax};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("input", bytes) else {
        return;
    };
    for language in Language::ALL {
        let (_, diagnostics) = syntax::parse(&source, language);
        for found in &diagnostics {
            assert!(source.text.get(found.span.range()).is_some(), "{found:?}");
        }
        // Drawing is slow beside parsing, and one at a time reaches all of its code.
        diagnostic::render(&source, &diagnostics[..diagnostics.len().min(1)], false);
    }
});
