//! What the user has set up for rustup and cargo, as far as it shows without calling either.

use std::env::{self, consts::EXE_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};

use super::folder::newest_first;
use super::toolchain::rustc_name;
use crate::digest::digest;

/// A digest that changes when `rustc` may have become another compiler. `None` if there is none.
pub fn compiler_stamp() -> Option<String> {
    let rustup = home("RUSTUP_HOME", ".rustup");
    let mut compilers: Vec<PathBuf> = (newest_first(&rustup.join("toolchains")).iter())
        .map(|toolchain| toolchain.join(format!("bin/rustc{EXE_SUFFIX}")))
        .collect();
    compilers.sort();
    compilers.extend([find_rustc()?, rustup.join("settings.toml")]);
    let describe = |file: &PathBuf| {
        let metadata = file.metadata().ok();
        let version = metadata.map(|metadata| (metadata.len(), metadata.modified().ok()));
        format!("{:?} {version:?}", fs::canonicalize(file).ok())
    };
    let chosen = format!("{:?}", env::var_os("RUSTUP_TOOLCHAIN"));
    Some(digest(compilers.iter().map(describe).chain([chosen])))
}

fn find_rustc() -> Option<PathBuf> {
    let name = rustc_name();
    // Joining an absolute name gives that name.
    (env::split_paths(&env::var_os("PATH").unwrap_or_default()))
        .map(|folder| folder.join(&name))
        .flat_map(|path| [path.with_extension(env::consts::EXE_EXTENSION), path])
        .find(|path| path.is_file())
}

/// The settings that may give cargo a linker in `folder`. Empty if there are none.
pub fn linker_settings(folder: &Path) -> String {
    let variables = env::vars_os()
        .map(|(name, value)| format!("{}={}\n", name.display(), value.display()))
        .filter(|setting| setting.starts_with("CARGO_TARGET_") && setting.contains("_LINKER="));
    let files = (folder.ancestors().map(|folder| folder.join(".cargo")))
        .chain([home("CARGO_HOME", ".cargo")])
        .flat_map(|folder| ["config", "config.toml"].map(|name| folder.join(name)))
        .filter_map(|file| fs::read_to_string(file).ok())
        .filter(|text| text.contains("linker"));
    variables.chain(files).collect()
}

fn home(variable: &str, usual: &str) -> PathBuf {
    let chosen = env::var_os(variable).filter(|path| !path.is_empty());
    chosen.map_or_else(
        || env::home_dir().unwrap_or_default().join(usual),
        PathBuf::from,
    )
}
