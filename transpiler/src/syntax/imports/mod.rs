//! `import "file.vsc";`: finding a program's files, and making one tree of them.

mod gather;

use std::collections::{BTreeSet, HashMap};

pub use gather::with_imports;

use super::ast::{Files, Item, Name, Program, StmtKind};
use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// The program's own items, after the functions and constants of the files that it imports.
pub fn joined(
    source: &Source,
    parse: impl Fn(usize) -> (Vec<Item>, Vec<Diagnostic>),
) -> (Program, Vec<Diagnostic>) {
    let start = |file| (source.file_span(file).start, BTreeSet::new());
    let mut files: Vec<_> = (0..source.file_count()).map(start).collect();
    let (mut items, mut diagnostics) = (Vec::new(), Vec::new());
    let mut is_parsed = vec![false; files.len()];
    // An import is listed after those of the file that it names.
    for import in &source.imports {
        let Ok(file) = import.file else { continue };
        let seen = files[file].1.clone().into_iter().chain([file]);
        files[source.file_at(import.span.start)].1.extend(seen);
        if std::mem::replace(&mut is_parsed[file], true) {
            continue;
        }
        let (all, problems) = parse(file);
        diagnostics.extend(problems);
        let (shared, own): (Vec<_>, Vec<_>) = all.into_iter().partition(is_shared);
        items.extend(shared);
        if let Some(Item::Stmt(first)) = own.iter().find(|item| matches!(item, Item::Stmt(_))) {
            let message = "the statements of an imported file do not run";
            let help = "only functions and `const` variables are imported; \
                        move the rest into `main`, which runs only when this file is the program";
            diagnostics.push(Diagnostic::warning(first.span, message).with_help(help));
        }
    }
    let (own, problems) = parse(0);
    items.extend(own);
    diagnostics.extend(problems);
    if files.len() > 1 {
        diagnostics.extend(clashes(&items, source));
    }
    let files = Files(files);
    (Program { items, files }, diagnostics)
}

fn is_shared(item: &Item) -> bool {
    match item {
        Item::Function(function) => function.name.text != "main",
        Item::Stmt(stmt) => matches!(stmt.kind, StmtKind::Declare { constant: true, .. }),
    }
}

/// The names that an item defines, and what it makes them.
fn defined(item: &Item) -> Vec<(&'static str, &Name)> {
    match item {
        Item::Function(function) => vec![("function", &function.name)],
        Item::Stmt(stmt) => match &stmt.kind {
            StmtKind::Declare { variables, .. } => {
                variables.iter().map(|it| ("variable", &it.name)).collect()
            }
            _ => Vec::new(),
        },
    }
}

fn clashes(items: &[Item], source: &Source) -> Vec<Diagnostic> {
    let mut firsts = HashMap::new();
    let mut errors = Vec::new();
    for (what, name) in items.iter().flat_map(defined) {
        let first = *firsts.entry((what, &name.text)).or_insert(name.span);
        let [there, here] = [first, name.span].map(|span| source.file_at(span.start));
        if there != here {
            let [there, here] = [there, here].map(|file| source.file_name(file));
            let text = &name.text;
            let message = format!("the {what} `{text}` is defined in both {there} and {here}");
            errors.push(
                Diagnostic::error(name.span, message)
                    .with_label(first, "first defined here")
                    .with_help(
                        "the files of a program share their names, so rename one of the two",
                    ),
            );
        }
    }
    errors
}
