//! However a program was saved or pasted, it means the same.

use vsc2rs::Language::{self, Vscode};
use vsc2rs::internal::source::Source;
use vsc2rs::internal::syntax;

use crate::{outline, parse, samples, tree};

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for (language, Source { text, .. }) in samples("valid") {
        let marked = format!("\u{feff}{text}");
        let variants: [Vec<u8>; 11] = [
            marked.clone().into(),
            utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            marked
                .chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace("    ", "\t").into(),
            text.trim_end().into(),
            format!("#!/usr/bin/env -S vsc2rs run\n{text}\x1a").into(),
        ];
        let clean = outline(&tree(language, &text));
        for (index, bytes) in variants.iter().enumerate() {
            let (program, diagnostics) =
                syntax::parse(&Source::decode("test", bytes).unwrap(), language);
            assert_eq!(diagnostics, [], "{language}, variant {index}");
            assert_eq!(outline(&program), clean, "{language}, variant {index}");
        }
    }
}

#[test]
fn what_is_not_utf8_is_windows_1252() {
    let source = Source::decode("test", b"\x93caf\xe9 \x80\x94 \x96").unwrap();
    assert_eq!(source.text, "“café €” –");
}

#[test]
fn a_binary_file_is_refused() {
    let error = Source::decode("a.vsc", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").unwrap_err();
    assert_eq!(
        error.to_string(),
        "a.vsc is not a program: it is not a text file"
    );
}

#[test]
fn text_from_a_pdf_works_with_one_warning_for_each_kind() {
    let pasted = "f(“a”,\u{a0}”b”, −1 – 2 ≤ 3,\u{2009}ﬁlter ∗ 2, \"c”);";
    let typed = r#"f("a", "b", -1 - 2 <= 3, filter * 2, "c");"#;
    for language in Language::ALL {
        assert_eq!(
            outline(&tree(language, pasted)),
            outline(&tree(language, typed))
        );
        assert_eq!(parse(language, pasted).1.len(), 4);
    }
    let pasted = tree(Vscode, "func f() −> char { return ’a’; }");
    assert_eq!(
        outline(&pasted),
        outline(&tree(Vscode, "func f() -> char { return 'a'; }"))
    );
}

#[test]
fn columns_count_characters() {
    let bytes = utf16("\u{feff}f();\r\n\tf(“é”)\u{a0}?;", u16::to_le_bytes);
    let source = Source::decode("test", &bytes).unwrap();
    let error = syntax::parse(&source, Vscode).1.pop().unwrap();
    assert_eq!(source.line_column(error.span.start), (2, 10));
}
