//! From a file named on the command line to Rust source.

use std::path::{Path, PathBuf};

use vsc2rs::Language;
use vsc2rs::internal::compile::{self, Form, Generated, Options};
use vsc2rs::internal::diagnostic::{self, Diagnostic};
use vsc2rs::internal::source::{Disk, Source};
use vsc2rs::internal::syntax;

use crate::arguments::{LanguageChoice, Program};
use crate::failure::{Failure, Result};
use crate::terminal;

pub fn read(file: &Path, choice: LanguageChoice) -> Result<(Source, Language)> {
    let source = Source::read(file).map_err(Failure::new)?;
    let language = choice.lang.or_else(|| Language::from_path(file)).ok_or_else(|| {
        Failure::wrong_call(format!("cannot tell the language of {}", file.display())).with_help(
            "name the file .vsc, .fb, .mcv, .sip or .mpl, or pass --lang vscode|facelab|matcv|sip|mpl",
        )
    })?;
    let source = syntax::with_imports(source, language, Some(file), &Disk::default());
    Ok((source, language))
}

pub fn show(source: &Source, diagnostics: &[Diagnostic]) {
    if !diagnostics.is_empty() {
        let text = diagnostic::render(source, diagnostics, terminal::colour());
        terminal::write_stderr(&format!("{}\n", text.trim_end()));
    }
}

impl Program {
    /// The files that it imports or tries to, as far as it can be read now.
    pub fn imported_files(&self) -> Vec<PathBuf> {
        // A pipe can be read only once.
        let read = self
            .file
            .is_file()
            .then(|| read(&self.file, self.language).ok());
        let imports = read.flatten().map(|(source, _)| source.imports);
        imports
            .into_iter()
            .flatten()
            .map(|import| import.path)
            .collect()
    }

    pub fn options(&self, form: Form) -> Options {
        Options {
            optimise: !self.no_opt,
            checked: self.checked,
            explain: false,
            entry: self.entry.clone(),
            form,
        }
    }

    /// Prints any errors and warnings on the way.
    pub fn translate(&self, options: &Options) -> Result<Generated> {
        let (source, language) = read(&self.file, self.language)?;
        let analysis = compile::analyse(&source, language);
        show(&source, &analysis.diagnostics);
        let program = analysis.program.ok_or(Failure::reported(1))?;
        compile::generate(program, &source, options).map_err(Failure::wrong_call)
    }
}
