//! The build script's half: turns the runtime's folder into the constants of `runtime_source`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use crate::digest::digest;

/// What a program's build has no use for, in the folder of any crate.
const SKIPPED: [&str; 7] = [
    "tests",
    "benches",
    "examples",
    "target",
    "Cargo.lock",
    "Cargo.toml",
    "Cargo.toml.orig",
];
const SKIPPED_SECTIONS: [&str; 4] = ["dev-dependencies", "[test]", "[bench]", "[example]"];

type Files = Vec<(String, Vec<u8>)>;

/// Writes `runtime_source.rs`, and the files that it includes, to `OUT_DIR`.
pub fn embed() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let own = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets this too"));
    let beside = own.parent().unwrap_or(&own);
    let checkout = beside.join("runtime-crate");
    let in_checkout = checkout.is_dir();
    let (runtime, lock) = if in_checkout {
        (checkout, beside.join("Cargo.lock"))
    } else {
        let runtime = package(beside, "runtime")?;
        (runtime.clone(), runtime.join("Cargo.lock"))
    };
    watch(&lock);
    let mut files = vec![("Cargo.lock".to_owned(), fs::read(lock)?)];
    let manifest = gather_crate(&runtime, "", &mut files)?;
    for layer in layers(&manifest) {
        let folder = if in_checkout {
            runtime.join(layer)
        } else {
            package(beside, layer)?
        };
        gather_crate(&folder, &format!("{layer}/"), &mut files)?;
    }
    files.sort();

    let mut table = String::new();
    for (index, (name, contents)) in files.iter().enumerate() {
        fs::write(out.join(format!("file{index}")), contents)?;
        table += &format!("    ({name:?}, include_bytes!(\"file{index}\")),\n");
    }
    let digest = digest(
        files
            .iter()
            .flat_map(|(name, contents)| [name.as_bytes(), contents]),
    );
    let constants = format!(
        "pub const DIGEST: &str = {digest:?};
        /// Each cargo feature, and what it is for.
        pub const FEATURES: &[(&str, &str)] = &{:?};
        pub const LEAN_FEATURES: &[&str] = &{:?};
        static FILES: &[(&str, &[u8])] = &[\n{table}];\n",
        features(&manifest),
        lean_features(&manifest)
    );
    fs::write(out.join("runtime_source.rs"), constants)
}

/// The unpacked or vendored package `vsc-NAME`.
fn package(folder: &Path, name: &str) -> io::Result<PathBuf> {
    let versioned = format!("vsc-{name}-{}", env!("CARGO_PKG_VERSION"));
    let places = [folder.join(&versioned), folder.join(format!("vsc-{name}"))];
    let missing = || format!("unpack the package {versioned} in {}", folder.display());
    (places.into_iter().find(|place| place.is_dir())).ok_or_else(|| io::Error::other(missing()))
}

/// The subfolders that the facade's manifest depends on.
fn layers(manifest: &str) -> impl Iterator<Item = &str> {
    (manifest.split("path = \"").skip(1)).filter_map(|rest| rest.split('"').next())
}

/// The features that have a comment above them, with the comment.
fn features(manifest: &str) -> Vec<(&str, &str)> {
    let lines: Vec<&str> = (manifest.lines().skip_while(|line| *line != "[features]"))
        .take_while(|line| !line.is_empty())
        .collect();
    (lines.windows(2))
        .filter_map(|pair| Some((pair[1].split_once(" = ")?.0, pair[0].strip_prefix("# ")?)))
        .collect()
}

/// The features that stand in for others, without the `image` crate.
fn lean_features(manifest: &str) -> Vec<&str> {
    let names = manifest
        .lines()
        .filter_map(|line| Some(line.split_once(" = [")?.0));
    names.filter(|name| name.ends_with("-only")).collect()
}

/// Adds the files of one crate, and returns its manifest.
fn gather_crate(folder: &Path, prefix: &str, files: &mut Files) -> io::Result<String> {
    // Packaging takes the paths out of a manifest, and keeps the original beside it.
    let original = folder.join("Cargo.toml.orig");
    let path = if original.exists() {
        original
    } else {
        folder.join("Cargo.toml")
    };
    watch(&path);
    let manifest = standalone_manifest(&fs::read_to_string(path)?);
    files.push((format!("{prefix}Cargo.toml"), manifest.clone().into()));
    gather(folder, prefix, &SKIPPED, files)?;
    Ok(manifest)
}

fn gather(folder: &Path, prefix: &str, skipped: &[&str], files: &mut Files) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, name) = (entry.path(), entry.file_name());
        let name = name.to_string_lossy();
        let is_another_crate = path.join("Cargo.toml").exists();
        if skipped.contains(&&*name) || name.starts_with('.') || is_another_crate {
            continue;
        }
        watch(&path);
        if path.is_dir() {
            gather(&path, &format!("{prefix}{name}/"), &[], files)?;
        } else {
            files.push((format!("{prefix}{name}"), fs::read(path)?));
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
