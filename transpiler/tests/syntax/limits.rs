//! Programs at the limits parse, and those past them get one error that names the limit.

use vsc2rs::Language::{self, Matcv, Mpl, Vscode};
use vsc2rs::internal::source::Source;
use vsc2rs::internal::syntax::limits::{MAX_CHAIN, MAX_NESTING, MAX_SOURCE_BYTES};

use crate::parse;

/// The messages, from a thread with a stack such as the compiler gives the parser.
fn messages(language: Language, text: String) -> Vec<String> {
    let run = move || {
        parse(language, &text)
            .1
            .into_iter()
            .map(|error| error.message)
            .collect()
    };
    std::thread::Builder::new()
        .stack_size(64 << 20)
        .spawn(run)
        .unwrap()
        .join()
        .unwrap()
}

#[track_caller]
fn assert_limited(language: Language, limit: usize, program: impl Fn(usize) -> String) {
    assert_eq!(
        messages(language, program(limit - 2)),
        [""; 0],
        "{}",
        program(2)
    );
    let errors = messages(language, program(limit * 10));
    assert!(
        errors.len() == 1 && errors[0].contains(&limit.to_string()),
        "{errors:?}"
    );
}

#[test]
fn nesting_is_limited() {
    let forms = [
        (Vscode, "(", "a", ")", ";"),
        (Vscode, "f(", "a", ")", ";"),
        (Vscode, "[", "a", "]", ";"),
        (Vscode, "m[0, ", "a", "]", ";"),
        (Vscode, "!", "a", "", ";"),
        (Vscode, "(int)", "a", "", ";"),
        (Vscode, "a = ", "a", "", ";"),
        (Vscode, "a ? b : ", "a", "", ";"),
        (Vscode, "{", "a;", "}", ""),
        (Vscode, "if (a) ", "a;", "", ""),
        (Vscode, "for (;;) {", "a;", "}", ""),
        (Matcv, "a ^ ", "a", "", ";"),
        (Mpl, "f @ ", "a", "", ";"),
    ];
    for (language, open, core, close, end) in forms {
        assert_limited(language, MAX_NESTING, |depth| {
            [&open.repeat(depth), core, &close.repeat(depth), end].concat()
        });
    }
}

#[test]
fn chains_are_limited() {
    for link in [" + a", ".b", "[0, 0]", "'"] {
        assert_limited(Matcv, MAX_CHAIN, |length| {
            format!("a{};", link.repeat(length))
        });
    }
    assert_limited(Vscode, MAX_CHAIN, |length| {
        format!("{}f();", "if (a) f(); else ".repeat(length))
    });
    assert_limited(Vscode, MAX_CHAIN, |length| {
        format!(
            "((((a{};",
            format!("{})", " + a".repeat(length / 4)).repeat(4)
        )
    });
}

#[test]
fn the_entries_of_a_literal_are_no_chain() {
    let row = vec!["1 + a"; 100].join(", ");
    assert_eq!(
        messages(Vscode, format!("m = [{}];", vec![row; 100].join(";"))),
        [""; 0]
    );
}

#[test]
fn a_file_past_the_limit_is_refused_with_its_size() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(MAX_SOURCE_BYTES as u64 + 1).unwrap();
    let message = Source::read(file.path()).unwrap_err().to_string();
    assert!(
        message.contains("16777217 bytes") && message.contains("16 MiB"),
        "{message}"
    );
}
