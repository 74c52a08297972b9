//! The several files of one program. File 0 is the program's own, and the rest are imported.

use std::path::{Path, PathBuf};

use super::Source;
use crate::diagnostic::Diagnostic;
use crate::span::Span;

/// Where imported files come from, since the compiler reads none itself.
pub trait Loader {
    /// The same for every path that leads to one file, whether or not it exists.
    fn identify(&self, path: &Path) -> PathBuf;

    /// # Errors
    /// A message that names the file and the cause.
    fn read(&self, path: &Path) -> Result<Source, String>;
}

/// The files on disk, whose relative paths start from this folder.
#[derive(Default)]
pub struct Disk(pub PathBuf);

impl Loader for Disk {
    fn identify(&self, path: &Path) -> PathBuf {
        let path = self.0.join(path);
        std::fs::canonicalize(&path).unwrap_or(path)
    }

    fn read(&self, path: &Path) -> Result<Source, String> {
        Source::read(self.0.join(path)).map_err(|error| error.to_string())
    }
}

#[derive(Debug, Clone)]
pub struct Import {
    /// The path's literal.
    pub span: Span,
    /// As the loader identifies it. A change there changes the program, even if it is missing now.
    pub path: PathBuf,
    pub file: Result<usize, Diagnostic>,
}

impl Source {
    /// Adds an imported file, and gives its number.
    pub(crate) fn append(&mut self, name: String, file: &Self) -> usize {
        self.text.push('\n');
        let start = self.text.len() as u32;
        self.text += &file.text;
        self.line_starts
            .extend(file.line_starts.iter().map(|line| start + line));
        self.imported.push((name, start));
        self.imported.len()
    }

    pub fn file_count(&self) -> usize {
        self.imported.len() + 1
    }

    pub fn file_at(&self, offset: u32) -> usize {
        self.imported.partition_point(|&(_, start)| start <= offset)
    }

    pub fn file_name(&self, file: usize) -> &str {
        file.checked_sub(1)
            .map_or(&self.name, |index| &self.imported[index].0)
    }

    pub fn file_span(&self, file: usize) -> Span {
        let next = self.imported.get(file);
        Span {
            start: (file.checked_sub(1)).map_or(0, |index| self.imported[index].1),
            end: next.map_or(self.text.len() as u32, |(_, start)| start - 1),
        }
    }

    /// The name of the file that holds an offset, and its line there.
    pub fn place(&self, offset: u32) -> (&str, u32) {
        let file = self.file_at(offset);
        let first_line = self.line(self.file_span(file).start);
        (self.file_name(file), self.line(offset) - first_line + 1)
    }

    /// The span itself if it is in the program's own file, or else the import there that leads to it.
    pub fn in_own_file(&self, span: Span) -> Span {
        let file = Ok(self.file_at(span.start));
        // An import is listed after those of its file, and the first to name a file loaded it.
        match self.imports.iter().find(|import| import.file == file) {
            Some(import) => self.in_own_file(import.span),
            None => span,
        }
    }
}
