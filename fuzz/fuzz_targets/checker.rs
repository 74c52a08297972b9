//! Any program that parses is either refused with an error or translated to Rust.
#![no_main]

use vsc2rs::Language;
use vsc2rs::internal::compile::{self, Form, Options};
use vsc2rs::internal::diagnostic::Diagnostic;
use vsc2rs::internal::source::Source;
use vsc2rs::internal::syntax;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = Source::new("input", text);
    for language in Language::ALL {
        // This spares `analyse` a thread for each of the many inputs that do not parse.
        if syntax::parse(&source, language)
            .1
            .iter()
            .any(Diagnostic::is_error)
        {
            continue;
        }
        let analysis = compile::analyse(&source, language);
        for found in &analysis.diagnostics {
            assert!(source.text.get(found.span.range()).is_some(), "{found:?}");
        }
        assert_eq!(
            analysis.program.is_none(),
            analysis.diagnostics.iter().any(Diagnostic::is_error)
        );
        if let Some(program) = analysis.program {
            let options = Options {
                form: Form::Module,
                ..Options::default()
            };
            compile::generate(program, &source, &options).expect("a module needs no entry");
        }
    }
});
