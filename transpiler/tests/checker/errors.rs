//! Each file in `invalid` holds one family of errors. A line that ends in `// wrong` must get
//! exactly one error, one that ends in `// odd` one warning, and no other line anything.

use std::path::Path;

use vsc2rs::Language;
use vsc2rs::internal::compile;
use vsc2rs::internal::diagnostic::render;
use vsc2rs::internal::source::Source;

#[test]
fn each_faulty_line_gets_one_message_and_no_other_line_gets_any() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/checker/invalid");
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        let source = Source::new(name, std::fs::read_to_string(&path).unwrap());
        let diagnostics =
            compile::analyse(&source, Language::from_path(&path).unwrap()).diagnostics;
        let drawn: Vec<_> = diagnostics
            .chunks(1)
            .map(|one| render(&source, one, false))
            .collect();
        let drawn = drawn.join("\n");

        let found: Vec<_> = diagnostics
            .iter()
            .map(|found| (source.line(found.span.start), found.is_error()))
            .collect();
        let marked = (1..).zip(source.text.lines()).filter_map(|(number, line)| {
            let is_error = line.ends_with("// wrong");
            (is_error || line.ends_with("// odd")).then_some((number, is_error))
        });
        assert_eq!(found, marked.collect::<Vec<_>>(), "{drawn}");
        insta::assert_snapshot!(name, drawn);
    }
}
