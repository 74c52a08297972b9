//! A program's text, as every later stage sees it: UTF-8, with `\n` line ends.

mod encoding;
mod files;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::{error, fmt};

use crate::span::Span;
use crate::syntax::limits::MAX_SOURCE_BYTES;

pub use files::{Disk, Import, Loader};

/// The texts of [imported](crate::syntax::with_imports) files follow the program's own, so that
/// one offset, or one line number, tells a place in any of them.
#[derive(Debug, Clone)]
pub struct Source {
    /// What messages call the file.
    pub name: String,
    pub text: String,
    line_starts: Vec<u32>,
    /// The name and the first offset of each imported file.
    imported: Vec<(String, u32)>,
    /// Every `import` in any of the files, with what came of it.
    pub imports: Vec<Import>,
}

impl Source {
    /// Drops a byte-order mark, and turns CRLF and CR into `\n`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text: String = text.into();
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        let breaks = text
            .match_indices('\n')
            .map(|(offset, _)| offset as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Self {
            name: name.into(),
            text,
            line_starts,
            imported: Vec::new(),
            imports: Vec::new(),
        }
    }

    /// Reads UTF-8, UTF-16, UTF-32 or Windows-1252.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, SourceError> {
        let name = name.into();
        if bytes.len() > MAX_SOURCE_BYTES {
            return Err(SourceError {
                name,
                cause: Cause::TooLarge(Some(bytes.len() as u64)),
            });
        }
        match encoding::decode(bytes) {
            Some(text) => Ok(Self::new(name, text)),
            None => Err(SourceError {
                name,
                cause: Cause::NotText,
            }),
        }
    }

    pub fn read(path: impl AsRef<Path>) -> Result<Self, SourceError> {
        let path = path.as_ref();
        let name = path.display().to_string();
        match read_limited(path) {
            Ok(bytes) => Self::decode(name, &bytes),
            Err(cause) => Err(SourceError { name, cause }),
        }
    }

    /// The line of a byte offset, from 1.
    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// The line and column of a byte offset in its own file, both from 1. Columns count characters.
    pub fn line_column(&self, offset: u32) -> (u32, u32) {
        let line = self.line(offset);
        let start = self.line_starts[line as usize - 1] as usize;
        let before = &self.text[start..self.boundary(offset as usize)];
        (self.place(offset).1, before.chars().count() as u32 + 1)
    }

    /// A line, counted from 1, without its line end.
    pub fn line_span(&self, line: u32) -> Span {
        let start = self.line_starts[line as usize - 1];
        let next = self.line_starts.get(line as usize);
        Span {
            start,
            end: next.map_or(self.text.len() as u32, |next| next - 1),
        }
    }

    /// The last character boundary at or before `offset`.
    pub fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.text.len()))
            .rfind(|&at| self.text.is_char_boundary(at))
            .unwrap_or(0)
    }
}

/// A pipe or a device has no size to ask for, so the read itself is bounded too.
fn read_limited(path: &Path) -> Result<Vec<u8>, Cause> {
    let file = File::open(path).map_err(Cause::Io)?;
    let size = file.metadata().map_err(Cause::Io)?.len();
    if size > MAX_SOURCE_BYTES as u64 {
        return Err(Cause::TooLarge(Some(size)));
    }
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(MAX_SOURCE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(Cause::Io)?;
    if bytes.len() > MAX_SOURCE_BYTES {
        Err(Cause::TooLarge(None))
    } else {
        Ok(bytes)
    }
}

/// Why a file cannot be a program's source.
#[derive(Debug)]
pub struct SourceError {
    name: String,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    Io(io::Error),
    TooLarge(Option<u64>),
    NotText,
}

impl fmt::Display for SourceError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        match &self.cause {
            Cause::Io(error) => write!(formatter, "cannot read {name}: {error}"),
            Cause::NotText => write!(formatter, "{name} is not a program: it is not a text file"),
            Cause::TooLarge(size) => {
                let size = size.map_or("too long".into(), |size| format!("{size} bytes long"));
                let limit = MAX_SOURCE_BYTES >> 20;
                write!(
                    formatter,
                    "{name} is {size}; the limit for a source file is {limit} MiB"
                )
            }
        }
    }
}

impl error::Error for SourceError {}
