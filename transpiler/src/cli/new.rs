//! `vsc2rs new`: a crate that holds a program and the runtime.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path};
use std::process::Command;

use vsc2rs::internal::compile::{Form, Generated};

use crate::arguments::Program;
use crate::digest::digest;
use crate::failure::{Failure, FileContext, Result};
use crate::files::{self, Access};
use crate::manifest::{manifest, package_name};
use crate::{runtime_source, terminal};

/// Lists a digest and a path for each file written, which tells our files from the user's.
const RECORD: &str = ".vsc2rs";
const PROFILES: &str = "
# Unoptimised kernels are too slow even for debugging.
[profile.dev]
opt-level = 3

[profile.dev.package.\"*\"]
debug-assertions = false
overflow-checks = false
";
const CHECKED_PROFILES: &str = "
[profile.release]
overflow-checks = true

[profile.release.package.\"*\"]
overflow-checks = false
";

type Contents = BTreeMap<String, Vec<u8>>;

pub fn new(program: &Program, folder: &Path) -> Result {
    let generated = program.translate(&program.options(Form::Crate))?;
    let verb = if generated.has_main { "run" } else { "build" };
    let contents = crate_contents(program, generated);
    let old_record = read_record(folder)?;
    let replaced = replaceable_files(folder, &old_record, &contents)?;

    // While files change the record lists both versions, so a killed run can be repeated.
    let record: String = contents
        .iter()
        .map(|(name, bytes)| format!("{} {name}\n", digest([bytes])))
        .collect();
    let write = |name: &str, bytes: &[u8]| files::replace(&folder.join(name), bytes, Access::Plain);
    write(RECORD, (old_record.clone() + &record).as_bytes())?;
    for (name, bytes) in &contents {
        // An untouched file spares cargo a rebuild.
        if fs::read(folder.join(name)).ok().as_ref() != Some(bytes) {
            write(name, bytes)?;
        }
    }
    for name in replaced
        .iter()
        .filter(|name| !contents.contains_key(**name))
    {
        files::remove(&folder.join(name))?;
    }
    write(RECORD, record.as_bytes())?;

    // Trims the lock file, so that `--locked` works. If this fails, the first build does it.
    let _ = Command::new("cargo")
        .args(["update", "--workspace", "--offline"])
        .current_dir(folder)
        .output();
    terminal::note(&format!(
        "wrote {}; `cargo {verb} --release` works there",
        folder.display()
    ));
    Ok(())
}

fn crate_contents(program: &Program, generated: Generated) -> Contents {
    let name = package_name(
        &program
            .file
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy(),
    );
    let profiles = [
        PROFILES,
        if program.checked {
            CHECKED_PROFILES
        } else {
            ""
        },
    ]
    .concat();
    let root = if generated.has_main {
        "src/main.rs"
    } else {
        "src/lib.rs"
    };
    let own = [
        (
            "Cargo.toml",
            manifest(&name, &generated.features, &profiles),
        ),
        (".gitignore", "/target\n".to_owned()),
        (root, generated.code),
    ];
    runtime_source::files()
        .map(|(name, bytes)| (name, bytes.to_vec()))
        .chain(own.map(|(name, text)| (name.to_owned(), text.into_bytes())))
        .collect()
}

/// The record of an earlier run, or nothing for a folder that is new or empty.
fn read_record(folder: &Path) -> Result<String> {
    if let Ok(record) = fs::read_to_string(folder.join(RECORD)) {
        return Ok(record);
    }
    if folder.exists()
        && fs::read_dir(folder)
            .or_cannot("use", folder)?
            .next()
            .is_some()
    {
        let message = format!(
            "{} is not empty, and `vsc2rs new` did not make it",
            folder.display()
        );
        return Err(Failure::new(message).with_help("choose a new or empty folder"));
    }
    Ok(String::new())
}

/// The files of the earlier run. Fails if the user's own work would be replaced or removed.
fn replaceable_files<'a>(folder: &Path, record: &'a str, new: &Contents) -> Result<Vec<&'a str>> {
    let is_inside = |name: &str| {
        Path::new(name)
            .components()
            .all(|part| matches!(part, Component::Normal(_)))
    };
    let recorded: Vec<(&str, &str)> = (record.lines().filter_map(|line| line.split_once(' ')))
        .filter(|(_, name)| is_inside(name) && folder.join(name).is_file())
        .collect();
    let names: Vec<&str> = recorded.iter().map(|&(_, name)| name).collect();
    for name in names.iter().copied().chain(new.keys().map(String::as_str)) {
        let path = folder.join(name);
        // Cargo rewrites the lock file by itself.
        if name == "Cargo.lock" || !path.exists() {
            continue;
        }
        let found = digest([fs::read(&path).or_cannot("read", &path)?]);
        if !recorded.contains(&(&found, name)) {
            let message = format!("{} has changes that would be lost", path.display());
            return Err(Failure::new(message).with_help("remove it, or choose another folder"));
        }
    }
    Ok(names)
}
