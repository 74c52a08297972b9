//! The runtime's source and lock file, which the CLI carries because the runtime is not published.

include!(concat!(env!("OUT_DIR"), "/runtime_source.rs"));

/// The runtime's folder inside a generated crate.
pub const FOLDER: &str = "vsc-runtime";

/// Each file, with its path from the root of a generated crate.
///
/// The lock file names more packages than a crate needs; cargo drops the rest and keeps the versions.
pub fn files() -> impl Iterator<Item = (String, &'static [u8])> {
    FILES.iter().map(|&(name, contents)| match name {
        "Cargo.lock" => (name.to_owned(), contents),
        _ => (format!("{FOLDER}/{name}"), contents),
    })
}

/// The library that one of the [`files`] goes into.
pub fn crate_of(name: &str) -> Option<String> {
    let layer = match name.strip_prefix(FOLDER)?.split('/').collect::<Vec<_>>()[1..] {
        ["src", ..] | [_] => "runtime",
        [layer, ..] => layer,
        [] => return None,
    };
    Some(format!("vsc_{layer}"))
}
