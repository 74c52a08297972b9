//! Building and running the programs for another processor, as `.ci/other-systems` does.

use std::env;
use std::path::Path;
use std::process::Command;

/// Cargo's and rustc's flag for the target that `VSC_TARGET` names.
pub(crate) fn flag() -> Option<String> {
    Some(format!("--target={}", env::var("VSC_TARGET").ok()?))
}

/// Rustc, or clippy, which lints as it builds. Another target needs `VSC_RUSTC`, and `VSC_LINKER` to link.
pub(crate) fn compiler(name: &str) -> Command {
    let mut command = Command::new(env::var_os("VSC_RUSTC").unwrap_or(name.into()));
    command.args(flag());
    command.args(env::var("VSC_LINKER").map(|linker| format!("-Clinker={linker}")));
    command
}

/// The executable, in the emulator that `VSC_RUNNER` names, if any.
pub(crate) fn runner(executable: &Path) -> Command {
    let Some(emulator) = env::var_os("VSC_RUNNER") else {
        return Command::new(executable);
    };
    let mut command = Command::new(emulator);
    command.arg(executable);
    command
}
