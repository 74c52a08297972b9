//! Syntax errors, as a user sees them.

use vsc2rs::Language::{self, Matcv, Mpl, Vscode};
use vsc2rs::internal::diagnostic::{Diagnostic, render};
use vsc2rs::internal::source::Source;
use vsc2rs::internal::span::Span;
use vsc2rs::internal::syntax;

use crate::{parse, samples};

fn drawn(language: Language, text: &str) -> String {
    render(&Source::new("test", text), &parse(language, text).1, false)
}

#[test]
fn each_faulty_line_gets_one_error_and_no_other_line_gets_any() {
    for (language, source) in samples("invalid") {
        let diagnostics = syntax::parse(&source, language).1;
        let errors = diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error());
        let found: Vec<u32> = errors.map(|error| source.line(error.span.start)).collect();
        let lines = (1..).zip(source.text.lines());
        let marked = lines
            .filter(|line| line.1.ends_with("// wrong"))
            .map(|line| line.0);
        let each = diagnostics.chunks(1).map(|one| render(&source, one, false));
        let all = each.collect::<Vec<_>>().join("\n");
        assert_eq!(found, marked.collect::<Vec<_>>(), "{all}");
        insta::assert_snapshot!(language.name(), all);
    }
}

#[test]
fn what_is_left_open_is_reported_once() {
    let cases = [
        (
            Vscode,
            "func f() {\n    if (a) {\n        g();\n}\nfunc g() { }\n",
        ),
        (Vscode, "func f() { if (a) { while (b) { g();"),
        (Vscode, "func f() {\n    int a = /* never closed\n}\n"),
        (Matcv, "/* outer /* inner */\nx = 1;\n"),
        (
            Mpl,
            "int main() {\n    return 0;\n\nint f() { return #C; }\n",
        ),
        (Vscode, "int a = 1 +"),
    ];
    for (language, text) in cases {
        assert_eq!(
            parse(language, text).1.len(),
            1,
            "{}",
            drawn(language, text)
        );
    }
    insta::assert_snapshot!(
        cases
            .map(|(language, text)| drawn(language, text))
            .join("\n")
    );
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    for line in ["int = 1;\n", "` \n"] {
        let text = drawn(Vscode, &line.repeat(5000));
        assert_eq!(text.matches("error:").count(), 20);
        assert!(text.ends_with("and 80 more errors\n"), "{text}");
    }
}

#[test]
fn a_huge_line_gives_a_short_message_with_the_right_column() {
    for width in [5_000, 500_000] {
        let text = drawn(Vscode, &format!("/*{}*/ int = 1;", "é".repeat(width)));
        assert!(text.contains(&format!("test:1:{}", width + 10)), "{text}");
        assert!(text.len() < 1000, "{text}");
    }
    assert!(drawn(Vscode, &format!("a = 1 {};", "b".repeat(50_000))).len() < 2000);
}

#[test]
fn any_span_can_be_drawn() {
    let source = Source::new("test", "é\t界\n\nx\n");
    for start in 0..14 {
        for end in start..14 {
            let error = Diagnostic::error(Span { start, end }, "wrong");
            let error = error.with_label(
                Span {
                    start: 0,
                    end: start,
                },
                "here",
            );
            assert!(render(&source, &[error], false).starts_with("error: wrong"));
        }
    }
}
