//! The `Cargo.toml` of a generated crate.

use crate::runtime_source::FOLDER;

/// Names that cargo refuses for a package or an executable, or that would hide a crate in use.
const RESERVED: &str = "abstract alloc as async await become box break build const continue core \
    crate deps do dyn else enum examples extern false final fn for gen if impl in incremental let \
    loop macro match mod move mut override priv proc_macro pub ref return self static std struct \
    super test trait true try type typeof unsafe unsized use virtual vsc_runtime where while yield";
const LONGEST_NAME: usize = 48;

/// A package name like `text`. It holds only lower-case ASCII letters, digits, `_` and `-`.
pub fn package_name(text: &str) -> String {
    let words: Vec<&str> = text
        .split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_')
        .filter(|word| !word.is_empty())
        .collect();
    let mut name = words.join("-").to_ascii_lowercase();
    name.truncate(LONGEST_NAME);
    let identifier = name.replace('-', "_");
    if name.is_empty() {
        "program".to_owned()
    } else if !name.starts_with(|letter: char| letter.is_ascii_alphabetic())
        || RESERVED.split(' ').any(|word| word == identifier)
    {
        format!("program-{name}")
    } else {
        name
    }
}

/// A manifest for a crate with the runtime in a subfolder. `name` is from [`package_name`].
pub fn manifest(name: &str, features: &[&str], profiles: &str) -> String {
    let rust_version = env!("CARGO_PKG_RUST_VERSION");
    format!(
        r#"[package]
name = "{name}"
version = "0.1.0"
edition = "2024"
rust-version = "{rust_version}"

[dependencies]
vsc-runtime = {{ path = "{FOLDER}", default-features = false, features = {features:?} }}

# A workspace of its own, so that it builds inside any other.
[workspace]
exclude = ["{FOLDER}"]
{profiles}"#
    )
}

#[cfg(test)]
mod tests {
    use super::package_name;

    #[test]
    fn any_text_gives_a_name_that_cargo_accepts() {
        for (text, name) in [
            ("edge_filter", "edge_filter"),
            ("My Blur (2)", "my-blur-2"),
            ("a\"\n[patch]\\", "a-patch"),
            ("3d", "program-3d"),
            ("test", "program-test"),
            ("vsc-runtime", "program-vsc-runtime"),
            ("画像", "program"),
        ] {
            assert_eq!(package_name(text), name);
        }
    }
}
