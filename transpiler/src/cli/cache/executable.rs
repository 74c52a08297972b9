//! Compiling one program against the built runtime.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use vsc2rs::internal::compile::Generated;

use super::folder::{self, Cache, Shelf};
use super::libraries;
use super::toolchain::{Toolchain, output_of};
use crate::digest::digest;
use crate::failure::{Failure, FileContext, Result};
use crate::runtime_source;

/// Symbols stay, for profilers. Overflow checks are added per program: the runtime is shared.
const FLAGS: [&str; 6] = [
    "main.rs",
    "--crate-name=program",
    "--edition=2024",
    "--cap-lints=allow",
    "-Copt-level=3",
    "-Cstrip=debuginfo",
];
/// Up to this many bytes of Rust, one codegen unit compiles as fast as several, and inlines best.
const ONE_UNIT_BYTES: usize = 16 << 10;

/// A compiled program, which stays in the cache at least as long as this value lives.
pub struct Executable {
    path: PathBuf,
    cache: Cache,
}

impl Executable {
    /// Finds the program in the cache without calling any tool, or else builds it.
    pub fn of(generated: &Generated, checked: bool) -> Result<Self> {
        let mut flags = FLAGS.to_vec();
        if generated.code.len() <= ONE_UNIT_BYTES {
            flags.push("-Ccodegen-units=1");
        }
        if checked {
            flags.push("-Coverflow-checks=on");
        }
        let platform = [std::env::consts::OS, std::env::consts::ARCH];
        let inputs = [runtime_source::DIGEST, &generated.code];
        let name = digest(inputs.iter().chain(&platform).chain(&flags)) + EXE_SUFFIX;
        let cache = Cache::open()?;
        let executable = Self {
            path: cache.shelf(Shelf::PROGRAMS)?.join(name),
            cache,
        };
        // A power cut can leave an empty file, which would run as an empty shell script.
        if executable
            .path
            .metadata()
            .is_ok_and(|metadata| metadata.len() > 0)
        {
            folder::mark_used(&executable.path);
        } else {
            executable.compile(generated, &flags)?;
        }
        Ok(executable)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    fn compile(&self, generated: &Generated, flags: &[&str]) -> Result {
        let cache = &self.cache;
        cache.trim()?;
        let toolchain = Toolchain::find(cache.root())?;
        let libraries = libraries::with_features(cache, &toolchain, &generated.features)?;
        let scratch = cache.scratch()?;
        let source = scratch.path().join("main.rs");
        fs::write(&source, &generated.code).or_cannot("write", &source)?;

        let mut rustc = toolchain.rustc(scratch.path());
        rustc.args(flags).arg(joined("-Ldependency=", &libraries));
        for library in folder::newest_first(&libraries) {
            if libraries::is_library_of("vsc_runtime", &library) {
                rustc.arg("--extern").arg(joined("vsc_runtime=", &library));
            }
        }
        let output = output_of(&mut rustc)?;
        if !output.status.success() {
            let complaint = String::from_utf8_lossy(&output.stderr);
            let message = format!(
                "rustc failed ({}):\n{}",
                output.status,
                complaint.trim_end()
            );
            return Err(Failure::new(message).with_help(
                "an error in main.rs is a bug in vsc2rs, which --no-opt may avoid; \
                 `vsc2rs clean` mends a damaged cache",
            ));
        }
        cache.shelf(Shelf::PROGRAMS)?;
        let built = scratch.path().join(format!("program{EXE_SUFFIX}"));
        fs::rename(built, &self.path).or_cannot("write", &self.path)
    }
}

fn joined(prefix: &str, path: &Path) -> OsString {
    OsString::from_iter([prefix.as_ref(), path.as_os_str()])
}
