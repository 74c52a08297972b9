//! Starting a test binary again, for settings that hold for a whole process.

use std::env;
use std::ffi::OsString;
use std::process::Command;

/// This binary, after the emulator that `VSC_RUNNER` names, if any.
pub fn words() -> Vec<OsString> {
    let binary = env::current_exe().unwrap().into();
    env::var_os("VSC_RUNNER")
        .into_iter()
        .chain([binary])
        .collect()
}

#[allow(dead_code, reason = "each test binary has a copy of this module")]
pub fn command() -> Command {
    let words = words();
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]);
    command
}
