//! The build script's half: turns the runtime's folder into the constants of `runtime_source`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use crate::digest::digest;

/// What a program's build has no use for.
const SKIPPED: [&str; 5] = ["tests", "benches", "examples", "target", "Cargo.toml.orig"];
const SKIPPED_SECTIONS: [&str; 4] = ["dev-dependencies", "[test]", "[bench]", "[example]"];

type Files = Vec<(String, Vec<u8>)>;

/// Writes `runtime_source.rs`, and the files that it includes, to `OUT_DIR`.
pub fn embed(runtime: &Path) -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let mut files = Files::new();
    gather(runtime, "", &mut files)?;
    // A packaged runtime has a lock file of its own; a checkout has the workspace's.
    if !runtime.join("Cargo.lock").exists() {
        let lock = runtime.join("../Cargo.lock");
        watch(&lock);
        files.push(("Cargo.lock".to_owned(), fs::read(lock)?));
    }
    files.sort();

    let mut table = String::new();
    for (index, (name, contents)) in files.iter_mut().enumerate() {
        if name == "Cargo.toml" {
            *contents = standalone_manifest(&String::from_utf8_lossy(contents)).into_bytes();
        }
        fs::write(out.join(format!("file{index}")), contents)?;
        table += &format!("    ({name:?}, include_bytes!(\"file{index}\")),\n");
    }
    let digest = digest(
        files
            .iter()
            .flat_map(|(name, contents)| [name.as_bytes(), contents]),
    );
    let constants = format!(
        "pub const DIGEST: &str = {digest:?};\nstatic FILES: &[(&str, &[u8])] = &[\n{table}];\n"
    );
    fs::write(out.join("runtime_source.rs"), constants)
}

fn gather(folder: &Path, prefix: &str, files: &mut Files) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if SKIPPED.contains(&name.as_str()) || name[prefix.len()..].starts_with('.') {
            continue;
        }
        watch(&entry.path());
        if entry.path().is_dir() {
            gather(&entry.path(), &format!("{name}/"), files)?;
        } else {
            files.push((name, fs::read(entry.path())?));
        }
    }
    Ok(())
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

/// The manifest without its tests, and with the values that it inherits spelled out.
fn standalone_manifest(manifest: &str) -> String {
    let inherited = [
        ("version", env!("CARGO_PKG_VERSION")),
        ("edition", "2024"),
        ("rust-version", env!("CARGO_PKG_RUST_VERSION")),
        ("license", env!("CARGO_PKG_LICENSE")),
    ];
    let mut standalone = String::new();
    let mut wanted = true;
    for line in manifest.lines() {
        if line.starts_with('[') {
            wanted = !SKIPPED_SECTIONS
                .iter()
                .any(|section| line.contains(section));
        }
        if !wanted {
            continue;
        }
        standalone += &match line.strip_suffix(".workspace = true") {
            Some(key) => match inherited.iter().find(|(name, _)| *name == key) {
                Some((_, value)) => format!("{key} = {value:?}\n"),
                None => panic!(
                    "the runtime inherits `{key}`: give its value in {}",
                    file!()
                ),
            },
            None => format!("{line}\n"),
        };
    }
    standalone
}
