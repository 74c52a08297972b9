//! Generating Rust from a build script.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), vsc2rs::build::Error> {
//!     vsc2rs::build::compile("src/filters.vsc")
//! }
//! ```
//!
//! The crate then takes the functions in with `include!(concat!(env!("OUT_DIR"), "/filters.rs"));`,
//! and depends on `vsc-runtime`. Cargo runs the script again when a source changes, and shows any
//! warnings about the sources as its own.

mod output;
mod sources;

use std::path::{Path, PathBuf};
use std::{env, error, fmt};

use crate::compile::{self, Form, Options};
use crate::diagnostic;
use crate::language::Language;
use crate::source::{Disk, Source};
use crate::syntax;
use sources::Job;

/// Translates one file, in the language of its extension, to `OUT_DIR/<its stem>.rs`.
///
/// # Errors
///
/// As for [`Builder::compile`].
pub fn compile(path: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new().file(path).compile()
}

/// Translates several files or whole folders, with a choice of language and output folder.
///
/// ```
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// # let root = tempfile::tempdir()?;
/// # let (programs, generated) = (root.path().join("programs"), root.path().join("generated"));
/// # std::fs::create_dir(&programs)?;
/// std::fs::write(programs.join("maths.vsc"), "func addOne(int n) -> int { return n + 1; }")?;
///
/// vsc2rs::build::Builder::new().folder(&programs).out_dir(&generated).compile()?;
///
/// let rust = std::fs::read_to_string(generated.join("maths.rs"))?;
/// assert!(rust.contains("pub fn add_one(n: i32) -> i32"));
/// # Ok(()) }
/// ```
#[derive(Debug, Clone, Default)]
pub struct Builder {
    files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
    language: Option<Language>,
    out_dir: Option<PathBuf>,
}

impl Builder {
    /// A builder with no sources.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file. `src/blur.sip` becomes `blur.rs`.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.files.push(path.as_ref().to_owned());
        self
    }

    /// Adds each file below a folder that has the extension of a language, hidden ones apart.
    /// Subfolders are mirrored: `<path>/colour/grade.vsc` becomes `colour/grade.rs`.
    pub fn folder(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.folders.push(path.as_ref().to_owned());
        self
    }

    /// Reads every source as this language, whatever its extension.
    pub fn language(&mut self, language: Language) -> &mut Self {
        self.language = Some(language);
        self
    }

    /// Writes to this folder, which is made if need be, in place of `OUT_DIR`.
    pub fn out_dir(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.out_dir = Some(path.as_ref().to_owned());
        self
    }

    /// Translates every source. An output that would not change is left untouched.
    ///
    /// # Errors
    ///
    /// If any source cannot be read or has errors, those of all sources are given and nothing is
    /// written. It is also an error if there is no source, if two would share an output, or if an
    /// output would replace a file that vsc2rs did not generate.
    pub fn compile(&self) -> Result<(), Error> {
        for path in self.files.iter().chain(&self.folders) {
            tell_cargo("rerun-if-changed", &path.to_string_lossy());
        }
        let out_dir = self
            .out_dir
            .clone()
            .or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let out_dir = out_dir.ok_or_else(|| {
            Error::new("OUT_DIR is not set; outside a build script, call `Builder::out_dir`")
        })?;
        let mut outputs = Vec::new();
        let mut failures = Vec::new();
        for Job { source, output } in sources::find(&self.files, &self.folders)? {
            match self.translate(&source) {
                Ok(code) => outputs.push((out_dir.join(output), code)),
                Err(error) => failures.push(error.message),
            }
        }
        if !failures.is_empty() {
            return Err(Error::new(failures.join("\n")));
        }
        outputs
            .iter()
            .try_for_each(|(path, code)| output::write(path, code))
    }

    fn translate(&self, path: &Path) -> Result<String, Error> {
        let source = Source::read(path).map_err(Error::new)?;
        let name = &source.name.clone();
        let language = self
            .language
            .or_else(|| Language::from_path(path))
            .ok_or_else(|| {
                Error::new(format!(
                    "cannot tell the language of {name}; \
                 name it .vsc, .fb, .mcv, .sip or .mpl, or call `Builder::language`"
                ))
            })?;
        let source = syntax::with_imports(source, language, Some(path), &Disk::default());
        for import in &source.imports {
            tell_cargo("rerun-if-changed", &import.path.to_string_lossy());
        }
        let analysis = compile::analyse(&source, language);
        let drawn = diagnostic::render(&source, &analysis.diagnostics, false);
        let Some(program) = analysis.program else {
            return Err(Error::new(format!("could not compile {name}\n\n{drawn}")));
        };
        for line in drawn.lines() {
            tell_cargo("warning", line.strip_prefix("warning: ").unwrap_or(line));
        }
        let options = Options {
            form: Form::Module,
            ..Options::default()
        };
        let generated = compile::generate(program, &source, &options).map_err(Error::new)?;
        Ok(match generated.features.join(", ").as_str() {
            "" => generated.code,
            features => format!(
                "vsc_runtime::needs_features!({features});\n\n{}",
                generated.code
            ),
        })
    }
}

/// A line break would start an instruction of its own.
fn tell_cargo(instruction: &str, value: &str) {
    println!("cargo::{instruction}={}", value.replace(['\n', '\r'], " "));
}

/// Why Rust could not be generated.
///
/// `Debug` gives the same text as `Display`, so that `?` in `main` and `unwrap` both show errors in
/// a program as the command-line tool does.
pub struct Error {
    message: String,
}

impl Error {
    fn new(message: impl fmt::Display) -> Self {
        Self {
            message: message.to_string(),
        }
    }

    fn cannot(action: &str, path: &Path, reason: impl fmt::Display) -> Self {
        Self::new(format!("cannot {action} {}: {reason}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl error::Error for Error {}
