//! Compiles many programs as the modules of one crate.
//!
//! The compiler is `clippy-driver`, which lints and builds in one pass.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;
use std::sync::Arc;

use serde_json::Value;
use tempfile::TempDir;

use crate::allocations::{COUNTING_SOURCE, COUNTS_VARIABLE};
use crate::parallel::{cores, map_in_parallel};
use crate::program::Rust;
use crate::run::{Executable, MODULE_VARIABLE};
use crate::runtime::runtime;

/// Linking costs as much as compiling about this many programs.
const SMALLEST_CRATE: usize = 30;
const LARGEST_CRATE: usize = 250;

type Built = Result<Executable, String>;

/// Builds each program, unoptimised. The error is what rustc said of that program alone.
///
/// # Panics
/// If the runtime does not build, or clippy is not installed.
pub fn build(programs: &[&Rust]) -> Vec<Built> {
    build_with("clippy-driver", programs)
}

/// As [`build`], but sooner, and with only rustc's lints.
pub fn build_without_clippy(programs: &[&Rust]) -> Vec<Built> {
    build_with("rustc", programs)
}

fn build_with(compiler: &str, programs: &[&Rust]) -> Vec<Built> {
    let mut distinct = programs.to_vec();
    distinct.sort_by_key(|rust| (rust.checked, &rust.code));
    distinct.dedup();
    let crate_size = distinct
        .len()
        .div_ceil(cores())
        .clamp(SMALLEST_CRATE, LARGEST_CRATE);
    let crates: Vec<&[&Rust]> = (distinct.chunk_by(|a, b| a.checked == b.checked))
        .flat_map(|alike| alike.chunks(crate_size))
        .collect();
    let results = map_in_parallel(&crates, |modules| build_crate(compiler, modules));
    let built: HashMap<&Rust, Built> = distinct
        .iter()
        .copied()
        .zip(results.into_iter().flatten())
        .collect();
    programs.iter().map(|rust| built[rust].clone()).collect()
}

/// Leaves out the modules that have errors and tries again, until the rest build.
fn build_crate(compiler: &str, modules: &[&Rust]) -> Vec<Built> {
    let folder = Arc::new(TempDir::with_prefix("vsc-tests-").expect("a temporary folder"));
    let write = |name: &str, text: String| {
        fs::write(folder.path().join(name), text).expect("the folder is writable");
    };
    for (index, rust) in modules.iter().enumerate() {
        write(&format!("module_{index}.rs"), module_source(rust));
    }
    let mut errors = BTreeMap::new();
    let mut lints = loop {
        let remaining = modules
            .iter()
            .enumerate()
            .filter(|(index, _)| !errors.contains_key(index));
        write(
            "main.rs",
            main_source(remaining.map(|(index, rust)| (index, rust.has_main))),
        );
        match compile(compiler, folder.path(), modules[0].checked) {
            Ok(lints) => break lints,
            Err(found) => errors.extend(found),
        }
    };
    (0..modules.len())
        .map(|module| match errors.remove(&module) {
            Some(error) => Err(format!("rustc rejects the generated code:\n{error}")),
            None => Ok(Executable {
                folder: Arc::clone(&folder),
                module,
                lints: lints.remove(&module).unwrap_or_default(),
            }),
        })
        .collect()
}

/// Keeps every line and column, which the program's table of source lines refers to.
fn module_source(rust: &Rust) -> String {
    if !rust.has_main {
        return rust.code.clone();
    }
    let code = rust
        .code
        .replace("\n#[global_allocator]\n", "\n#[allow(dead_code)]\n");
    code + "\npub(crate) const START_HERE: fn() -> std::process::ExitCode = main;\n"
}

fn main_source(modules: impl Iterator<Item = (usize, bool)>) -> String {
    let (mut declarations, mut arms) = (String::new(), String::new());
    for (index, has_main) in modules {
        declarations += &format!("pub mod module_{index};\n");
        if has_main {
            arms += &format!("Ok(\"{index}\") => module_{index}::START_HERE(),\n");
        }
    }
    format!(
        "{declarations}
        {COUNTING_SOURCE}
        fn main() -> std::process::ExitCode {{
            let status = match std::env::var({MODULE_VARIABLE:?}).as_deref() {{
                {arms}
                _ => panic!(\"a library cannot be run\"),
            }};
            report_counts(std::env::var({COUNTS_VARIABLE:?}).unwrap());
            status
        }}"
    )
}

type ByModule = BTreeMap<usize, String>;

/// The lints if the crate builds, else the errors.
fn compile(compiler: &str, folder: &Path, checked: bool) -> Result<ByModule, ByModule> {
    let runtime = runtime();
    let output = crate::target::compiler(compiler)
        .args([
            "main.rs",
            // The stricter about temporaries, and what a host crate may use. The CLI's tests use 2024.
            "--edition=2021",
            "--error-format=json",
            "--cap-lints=warn",
        ])
        .args(["-Cstrip=symbols", &format!("-Coverflow-checks={checked}")])
        .arg(format!(
            "--extern=vsc_runtime={}",
            runtime.library.display()
        ))
        .arg(format!("-Ldependency={}", runtime.dependencies.display()))
        .current_dir(folder)
        .output()
        .expect("clippy is installed");
    let succeeded = output.status.success();
    let mut by_module = ByModule::new();
    let mut elsewhere = String::new();
    for line in String::from_utf8_lossy(&output.stderr).lines() {
        let message: Value = serde_json::from_str(line).unwrap_or_default();
        let rendered = message["rendered"].as_str().unwrap_or(line);
        if succeeded || message["level"] != "warning" {
            match message["spans"]
                .as_array()
                .into_iter()
                .flatten()
                .find_map(module_of)
            {
                Some(module) => *by_module.entry(module).or_default() += rendered,
                None => elsewhere += rendered,
            }
        }
    }
    assert!(
        succeeded || !by_module.is_empty(),
        "the test crate does not build:\n{elsewhere}"
    );
    if succeeded {
        Ok(by_module)
    } else {
        Err(by_module)
    }
}

/// Follows a span out of any macros to the module that called them.
fn module_of(span: &Value) -> Option<usize> {
    let file = span["file_name"].as_str()?;
    let own = file
        .strip_prefix("module_")
        .and_then(|rest| rest.strip_suffix(".rs")?.parse().ok());
    own.or_else(|| module_of(&span["expansion"]["span"]))
}
