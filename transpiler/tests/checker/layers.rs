//! The checker's base stands on nothing else in the checker. All parts add methods to one type, so
//! the compiler cannot enforce that, and this reads the source.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let paths = std::fs::read_dir(folder).unwrap();
    paths
        .map(|entry| entry.unwrap().path())
        .flat_map(|path| match std::fs::read_to_string(&path) {
            Ok(text) => vec![(path, text)],
            Err(_) => sources(&path),
        })
        .collect()
}

/// The word after each `mark`, and what follows that word.
fn words_after<'t>(text: &'t str, mark: &'t str) -> impl Iterator<Item = (&'t str, &'t str)> {
    text.split(mark).skip(1).map(|rest| {
        let end = rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_');
        rest.split_at(end.unwrap_or(rest.len()))
    })
}

fn checker_methods(text: &str) -> impl Iterator<Item = &str> {
    text.split("\nimpl")
        .filter(|block| {
            block
                .lines()
                .next()
                .is_some_and(|head| head.contains(" Checker<"))
        })
        .filter_map(|block| block.split("\n}").next())
        .flat_map(|block| words_after(block, " fn ").map(|(name, _)| name))
}

#[test]
fn the_base_neither_names_nor_calls_the_rest() {
    let check = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/check");
    let (base, rest): (Vec<_>, Vec<_>) = sources(&check)
        .into_iter()
        .partition(|(path, _)| path.starts_with(check.join("base")));
    let above: HashSet<_> = rest
        .iter()
        .flat_map(|(_, text)| checker_methods(text))
        .collect();
    assert!(above.contains("lower") && !above.contains("coerce"));
    for (path, text) in &base {
        let packed = text.replace(char::is_whitespace, "");
        for (module, _) in words_after(&packed, "check::") {
            assert_eq!(module, "base", "in {}", path.display());
        }
        let depth = path.strip_prefix(&check).unwrap().iter().count();
        let out_of_base = "super::".repeat(depth - usize::from(path.ends_with("mod.rs")));
        assert!(!packed.contains(&out_of_base), "in {}", path.display());

        // Another type may have a method of the same name.
        let own: HashSet<_> = words_after(text, " fn ").map(|(name, _)| name).collect();
        for mark in ["self.", "this.", "checker.", "Self::", "Checker::"] {
            for (name, after) in words_after(&packed, mark) {
                let is_field = mark.ends_with('.') && !after.starts_with('(');
                assert!(
                    is_field || own.contains(name) || !above.contains(name),
                    "{} calls `{name}`, which stands on the base",
                    path.display()
                );
            }
        }
    }
}
