//! Building the runtime with cargo, and keeping the result where rustc can link against it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use serde_json::Value;

use super::folder::{self, Cache, Shelf};
use super::toolchain::{Toolchain, output_of};
use crate::digest::digest;
use crate::failure::{Failure, FileContext, Result};
use crate::files::{self, Access};
use crate::manifest::manifest;
use crate::runtime_source::{self, FEATURES};
use crate::terminal;

/// Always built, so that adding a `load` to a program does not cost a second wait.
const BASE_FEATURES: [&str; 2] = ["codecs", "program"];
/// A profile of our own, with every setting that `[profile.release]` in a user's configuration
/// could otherwise change.
const PROFILE: &str = r#"
[profile.vsc2rs]
inherits = "release"
opt-level = 3
codegen-units = 16
lto = false
panic = "unwind"
debug = false
debug-assertions = false
overflow-checks = false
"#;

type Features = BTreeSet<String>;

/// A folder that holds the compiled runtime, with at least `features`, and all its dependencies.
pub fn with_features(cache: &Cache, toolchain: &Toolchain, features: &[&str]) -> Result<PathBuf> {
    let mut features: Features = features
        .iter()
        .chain(&BASE_FEATURES)
        .map(|&name| name.into())
        .collect();
    let shelf = cache.shelf(Shelf::LIBRARIES)?;
    let version = digest([runtime_source::DIGEST, &toolchain.digest, PROFILE]);
    if let Some(found) = find(&shelf, &version, &features) {
        return Ok(found);
    }

    let workspace = cache.shelf(Shelf::BUILDS)?.join(&toolchain.digest);
    fs::create_dir_all(&workspace).or_cannot("create", &workspace)?;
    let lock = folder::open_lock(&workspace.join("build.lock"))?;
    folder::lock_exclusively(
        &lock,
        "waiting for another vsc2rs that is building the runtime",
    )
    .or_cannot("lock", &workspace)?;
    if let Some(found) = find(&shelf, &version, &features) {
        return Ok(found);
    }

    // Keeping the features of earlier builds makes it one build per feature, not per combination.
    let earlier: Features = (built_already(&shelf, &version).into_iter())
        .flat_map(|(_, earlier)| earlier)
        .collect();
    announce(&(&features - &earlier));
    features.extend(earlier);
    let features: Vec<&str> = features.iter().map(String::as_str).collect();
    write_workspace(&workspace, &toolchain.host, &features)?;
    download(toolchain, &workspace)?;
    let artifacts = build(toolchain, &workspace)?;
    let destination = shelf.join(format!("{version}+{}", features.join("+")));
    store(cache, &artifacts, &destination)?;
    Ok(destination)
}

/// `vsc2rs prepare`.
pub fn prepare() -> Result {
    let cache = Cache::open()?;
    cache.trim()?;
    let toolchain = Toolchain::find(cache.root())?;
    // Most programs need only the base, which links faster by itself.
    with_features(&cache, &toolchain, &[])?;
    let all: Vec<&str> = FEATURES.iter().map(|&(name, _)| name).collect();
    with_features(&cache, &toolchain, &all)?;
    terminal::note("every part of the runtime is built; no program needs the network now");
    Ok(())
}

fn announce(new: &Features) {
    let parts: Vec<&str> = (FEATURES.iter())
        .filter(|&&(name, _)| new.contains(name))
        .map(|&(_, purpose)| purpose)
        .collect();
    terminal::note(&format!(
        "building the runtime for {}; this happens once, and later runs reuse it",
        parts.join(", ")
    ));
}

/// The features of each build of this version. Entries are named `VERSION+FEATURE+FEATURE`.
fn built_already(shelf: &Path, version: &str) -> Vec<(PathBuf, Features)> {
    let describe = |entry: PathBuf| {
        let features = entry.file_name()?.to_str()?.strip_prefix(version)?;
        let features = features.split('+').skip(1).map(str::to_owned).collect();
        Some((entry, features))
    };
    folder::newest_first(shelf)
        .into_iter()
        .filter_map(describe)
        .collect()
}

/// A build with features to spare serves as well; the smallest links fastest.
fn find(shelf: &Path, version: &str, wanted: &Features) -> Option<PathBuf> {
    let (entry, _) = (built_already(shelf, version).into_iter())
        .filter(|(_, features)| wanted.is_subset(features))
        .min_by_key(|(_, features)| features.len())?;
    folder::mark_used(&entry);
    Some(entry)
}

/// Leaves alone the layers that are there already, so that cargo does not build them again.
fn write_workspace(workspace: &Path, host: &str, features: &[&str]) -> Result {
    let write = |name: &str, bytes| files::replace(&workspace.join(name), bytes, Access::Plain);
    let lean: Vec<&str> = features
        .iter()
        .map(|&name| without_image_crate(name))
        .collect();
    let manifest = manifest("vsc2rs-cache", &lean, PROFILE);
    write("Cargo.toml", manifest.as_bytes())?;
    write("src/lib.rs", b"")?;
    let built = folder::newest_first(&workspace.join(format!("target/{host}/vsc2rs/deps")));
    // Without its library, cargo builds a crate again whatever the files' dates say.
    let forget_library_of = |name: &str| {
        let owner = runtime_source::crate_of(name);
        (built.iter())
            .filter(|file| {
                owner
                    .as_ref()
                    .is_some_and(|owner| is_library_of(owner, file))
            })
            .try_for_each(|file| files::remove(file))
    };
    let wanted: BTreeMap<String, &[u8]> = runtime_source::files().collect();
    for name in files::below(workspace, runtime_source::FOLDER) {
        if !wanted.contains_key(&name) {
            forget_library_of(&name)?;
            files::remove(&workspace.join(name))?;
        }
    }
    for (name, bytes) in wanted {
        if !fs::read(workspace.join(&name)).is_ok_and(|found| found == bytes) {
            forget_library_of(&name)?;
            write(&name, bytes)?;
        }
    }
    Ok(())
}

/// The feature `NAME-only`, if there is one. The `image` crate is slow to build, and serves only
/// Rust that is written by hand.
fn without_image_crate(name: &str) -> &str {
    let is_twin = |lean: &&str| lean.strip_suffix("-only") == Some(name);
    runtime_source::LEAN_FEATURES
        .iter()
        .copied()
        .find(is_twin)
        .unwrap_or(name)
}

/// Uses the network only if a dependency is missing.
fn download(toolchain: &Toolchain, workspace: &Path) -> Result {
    let fetch = || toolchain.cargo(workspace, "fetch");
    if output_of(fetch().arg("--offline"))?.status.success()
        || output_of(fetch().stderr(Stdio::inherit()))?
            .status
            .success()
    {
        return Ok(());
    }
    Err(Failure::new("cargo cannot download the runtime's dependencies").with_help(
        "the first build needs the network: connect and run this again; later runs work offline",
    ))
}

/// Shows cargo's progress, and returns every library file that it built or found fresh.
fn build(toolchain: &Toolchain, workspace: &Path) -> Result<Vec<PathBuf>> {
    let mut cargo = toolchain.cargo(workspace, "build");
    cargo.args([
        "--offline",
        "--profile=vsc2rs",
        "--message-format=json-render-diagnostics",
    ]);
    let output = output_of(cargo.stderr(Stdio::inherit()))?;
    if !output.status.success() {
        return Err(
            Failure::new("cargo cannot build the runtime").with_help(format!(
                "it needs Rust {} or later and a linker; `vsc2rs clean` mends a damaged cache",
                env!("CARGO_PKG_RUST_VERSION")
            )),
        );
    }
    let mut artifacts = Vec::new();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let message: Value = serde_json::from_str(line).unwrap_or_default();
        let target = &message["target"];
        if target["kind"][0] != "custom-build" && target["name"] != "vsc2rs_cache" {
            let files = message["filenames"].as_array().into_iter().flatten();
            artifacts.extend(files.filter_map(Value::as_str).map(PathBuf::from));
        }
    }
    Ok(artifacts)
}

pub fn is_library_of(name: &str, file: &Path) -> bool {
    let prefix = format!("lib{name}-");
    (file.file_name()).is_some_and(|name| name.to_string_lossy().starts_with(&prefix))
}

fn store(cache: &Cache, artifacts: &[PathBuf], destination: &Path) -> Result {
    let scratch = cache.scratch()?;
    for artifact in artifacts {
        let stored = scratch
            .path()
            .join(artifact.file_name().unwrap_or_default());
        (fs::hard_link(artifact, &stored).or_else(|_| fs::copy(artifact, &stored).map(drop)))
            .or_cannot("write", &stored)?;
    }
    fs::rename(scratch.path(), destination).or_cannot("write", destination)
}
