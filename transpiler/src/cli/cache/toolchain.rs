//! Calling cargo and rustc, unaffected by the project that the user happens to be in.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::{env, io};

use crate::digest::digest;
use crate::failure::{Failure, Result};
use crate::terminal;

const INSTALL_HELP: &str =
    "building needs Rust: install it from https://rustup.rs and put cargo and rustc on the PATH";

pub struct Toolchain {
    rustc: OsString,
    /// Differs between compilers, whose libraries cannot be mixed.
    pub digest: String,
    pub host: String,
}

impl Toolchain {
    /// The toolchain in force in `folder`.
    pub fn find(folder: &Path) -> Result<Self> {
        let rustc = rustc_name();
        let output = output_of(Command::new(&rustc).arg("-vV").current_dir(folder))?;
        let version = String::from_utf8_lossy(&output.stdout);
        let Some(host) = version.lines().find_map(|line| line.strip_prefix("host: ")) else {
            let reason = String::from_utf8_lossy(&output.stderr);
            let message = format!("rustc does not work: {}", reason.trim_end());
            return Err(Failure::new(message).with_help(INSTALL_HELP));
        };
        Ok(Self {
            rustc,
            digest: digest([&output.stdout]),
            host: host.to_owned(),
        })
    }

    pub fn rustc(&self, folder: &Path) -> Command {
        let mut command = Command::new(&self.rustc);
        command.current_dir(folder);
        command
    }

    /// The variables set here outrank any cargo configuration; its registry settings still apply.
    pub fn cargo(&self, folder: &Path, subcommand: &str) -> Command {
        let mut command = Command::new("cargo");
        command
            .args([subcommand, "--target", &self.host])
            .args([
                "--color",
                if terminal::colour() {
                    "always"
                } else {
                    "never"
                },
            ])
            .current_dir(folder)
            .env("RUSTC", &self.rustc)
            .env("CARGO_TARGET_DIR", "target")
            .env("CARGO_BUILD_BUILD_DIR", "target")
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_ENCODED_RUSTFLAGS", "--cap-lints=allow");
        command
    }
}

/// A name to look up on the `PATH`, or a path that holds in any working folder.
pub fn rustc_name() -> OsString {
    let name = env::var_os("RUSTC").filter(|name| !name.is_empty());
    let name = name.unwrap_or_else(|| "rustc".into());
    match std::path::absolute(&name) {
        Ok(path) if Path::new(&name).components().count() > 1 => path.into(),
        _ => name,
    }
}

/// Runs a tool to its end. Standard input is left for the user's program.
pub fn output_of(command: &mut Command) -> Result<Output> {
    command.stdin(Stdio::null()).output().map_err(|reason| {
        let tool = command.get_program().display();
        match reason.kind() {
            io::ErrorKind::NotFound => {
                Failure::new(format!("{tool} is not on the PATH")).with_help(INSTALL_HELP)
            }
            _ => Failure::new(format!("cannot run {tool}: {reason}")),
        }
    })
}
