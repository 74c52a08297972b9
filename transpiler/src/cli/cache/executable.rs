//! Compiling one program against the built runtime.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use vsc2rs::internal::compile::Generated;

use super::folder::{self, Cache, Shelf};
use super::toolchain::{Toolchain, output_of};
use super::{libraries, surroundings};
use crate::digest::digest;
use crate::failure::{Failure, FileContext, Result};
use crate::files::{self, Access};
use crate::runtime_source;

/// Symbols stay, for profilers. Overflow checks are added per program: the runtime is shared.
const FLAGS: [&str; 3] = ["--cap-lints=allow", "-Copt-level=3", "-Cstrip=debuginfo"];
/// For when cargo calls rustc. The profile repeats what a user's `[profile.release]` could change.
const MANIFEST: &str = r#"
package = { name = "program", edition = "2024" }
bin = [{ name = "program", path = "main.rs" }]
workspace = {}
profile.program = { inherits = "release", lto = false, panic = "unwind", debug = false, debug-assertions = false, overflow-checks = false }
"#;
/// Up to this many bytes of Rust, one codegen unit compiles as fast as several, and inlines best.
const ONE_UNIT_BYTES: usize = 16 << 10;

/// A compiled program, which stays in the cache at least as long as this value lives.
pub struct Executable {
    path: PathBuf,
    _cache: Cache,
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
        let cache = Cache::open()?;
        let linker = surroundings::linker_settings(cache.root());
        let programs = cache.shelf(Shelf::PROGRAMS)?;
        let path_under = |toolchain: &str| {
            let inputs = [runtime_source::DIGEST, &generated.code, toolchain, &linker];
            programs.join(digest(inputs.iter().chain(&flags)) + EXE_SUFFIX)
        };
        // A power cut can leave an empty file, which would run as an empty shell script.
        let is_built = |path: &PathBuf| path.metadata().is_ok_and(|metadata| metadata.len() > 0);

        // With no compiler in sight, the programs of the last one still run.
        let stamps = cache.shelf(Shelf::STAMPS)?;
        let stamp = surroundings::compiler_stamp().map(|stamp| stamps.join(stamp));
        let remembered = (stamp.clone())
            .or_else(|| folder::newest_first(&stamps).into_iter().next())
            .and_then(|stamp| fs::read_to_string(stamp).ok());
        if let Some(path) = remembered.as_deref().map(path_under).filter(is_built) {
            folder::mark_used(&path);
            return Ok(Self {
                path,
                _cache: cache,
            });
        }

        cache.trim()?;
        let toolchain = Toolchain::find(cache.root())?;
        if let Some(stamp) = stamp {
            files::replace(&stamp, toolchain.digest.as_bytes(), Access::Plain)?;
        }
        let path = path_under(&toolchain.digest);
        if !is_built(&path) {
            let build = Build {
                cache: &cache,
                toolchain: &toolchain,
                flags: &flags,
                through_cargo: !linker.is_empty(),
            };
            build.compile(generated, &path)?;
        }
        Ok(Self {
            path,
            _cache: cache,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

struct Build<'a> {
    cache: &'a Cache,
    toolchain: &'a Toolchain,
    flags: &'a [&'a str],
    /// Only cargo can tell which linker its settings mean, but calling rustc directly is quicker.
    through_cargo: bool,
}

impl Build<'_> {
    fn compile(&self, generated: &Generated, destination: &Path) -> Result {
        let libraries = libraries::with_features(self.cache, self.toolchain, &generated.features)?;
        let scratch = self.cache.scratch()?;
        let source = scratch.path().join("main.rs");
        fs::write(&source, &generated.code).or_cannot("write", &source)?;

        let (mut rustc, output_folder) = self.compiler(scratch.path())?;
        rustc
            .args(self.flags)
            .arg(joined("-Ldependency=", &libraries));
        for library in folder::newest_first(&libraries) {
            if libraries::is_library_of("vsc_runtime", &library) {
                rustc.arg("--extern").arg(joined("vsc_runtime=", &library));
            }
        }
        let output = output_of(&mut rustc)?;
        if !output.status.success() {
            return Err(failure(&output));
        }
        self.cache.shelf(Shelf::PROGRAMS)?;
        let built = output_folder.join(format!("program{EXE_SUFFIX}"));
        fs::rename(built, destination).or_cannot("write", destination)
    }

    /// A command that compiles `main.rs` and takes rustc's flags, and the folder that it writes to.
    fn compiler(&self, folder: &Path) -> Result<(Command, PathBuf)> {
        if !self.through_cargo {
            let mut rustc = self.toolchain.rustc(folder);
            rustc.args(["main.rs", "--crate-name=program", "--edition=2024"]);
            return Ok((rustc, folder.to_owned()));
        }
        let manifest = folder.join("Cargo.toml");
        fs::write(&manifest, MANIFEST).or_cannot("write", &manifest)?;
        let mut cargo = self.toolchain.cargo(folder, "rustc");
        cargo.args(["--quiet", "--offline", "--profile=program", "--"]);
        Ok((
            cargo,
            folder.join(format!("target/{}/program", self.toolchain.host)),
        ))
    }
}

fn failure(output: &Output) -> Failure {
    let complaint = String::from_utf8_lossy(&output.stderr);
    let complaint = complaint.trim_end();
    if complaint.contains("linking with `") || complaint.contains("linker `") {
        return Failure::new(format!("the linker failed:\n{complaint}")).with_help(
            "install a C compiler as `cc`, or name one with cargo's `target.TRIPLE.linker` setting",
        );
    }
    Failure::new(format!("rustc failed ({}):\n{complaint}", output.status)).with_help(
        "an error in main.rs is a bug in vsc2rs, which --no-opt may avoid; \
         `vsc2rs clean` mends a damaged cache",
    )
}

fn joined(prefix: &str, path: &Path) -> OsString {
    OsString::from_iter([prefix.as_ref(), path.as_os_str()])
}
