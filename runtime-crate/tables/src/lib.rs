//! Matrices in CSV, TSV, spaced text and `.npy` files.
#![forbid(unsafe_code)]

mod npy;
mod text;

use glob::{MatchOptions, Pattern};
use ndarray::{Array2, ArrayRef2};
use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::panic::Location;
use std::path::Path;
use vsc_core::{Result, error};
use vsc_system::atomic::AtomicFile;

/// Why a file cannot be read or written, without its name.
type Fault = Box<dyn std::error::Error + Send + Sync>;

/// The numbers of a file, and anything about them that deserves a warning.
type Table = (Array2<f64>, Option<Fault>);

/// Bytes that can be read more than once.
pub trait Input: Read + Seek {}

impl<T: Read + Seek> Input for T {}

/// The numbers in a table or a `.npy` file. An empty cell is NaN; a title and a header are left out.
///
/// # Errors
/// If the file cannot be read, a cell is not a number, a row is ragged, or the file could be read in
/// two ways. The message gives the line and the column.
#[track_caller]
pub fn read_matrix(path: &str) -> Result<Array2<f64>> {
    read_and_warn(path, None)
}

/// The column of a table with this name in its header, whatever its case and outer spaces.
///
/// # Errors
/// As [`read_matrix`], but other columns may hold anything. If no column has the name, or several do.
#[track_caller]
pub fn read_column(path: &str, name: &str) -> Result<Array2<f64>> {
    read_and_warn(path, Some(name))
}

/// Writes a file that reads back as the same numbers, in the format that its extension names:
/// `csv`, `tsv`, `txt`, `dat` or `npy`. The file is replaced whole or not at all.
///
/// # Errors
/// On another extension, or if the file cannot be written.
#[track_caller]
pub fn write_matrix(matrix: &ArrayRef2<f64>, path: &str) -> Result<()> {
    blame("write", path, write(matrix, path))
}

/// The files that match a pattern with `*`, `?`, `[a-z]` and `**`, or that are in a folder, sorted.
///
/// # Errors
/// If it is no pattern, or a folder cannot be searched.
#[track_caller]
pub fn list_files(pattern: &str) -> Result<Vec<String>> {
    blame("list", pattern, list(pattern))
}

#[track_caller]
fn blame<T>(action: &str, path: &str, outcome: std::result::Result<T, Fault>) -> Result<T> {
    let caller = Location::caller();
    outcome.map_err(|fault| error::at(caller, format!("cannot {action} {path}: {fault}")))
}

fn extension(path: &str) -> String {
    let extension = Path::new(path).extension().unwrap_or_default();
    extension.to_string_lossy().to_ascii_lowercase()
}

#[track_caller]
fn read_and_warn(path: &str, column: Option<&str>) -> Result<Array2<f64>> {
    let (matrix, concern) = blame("read", path, read(path, column))?;
    if let Some(concern) = concern {
        vsc_system::warning::once(&format!("{path}: {concern}"));
    }
    Ok(matrix)
}

fn read(path: &str, column: Option<&str>) -> std::result::Result<Table, Fault> {
    let mut file = File::open(path)?;
    let is_npy = extension(path) == "npy";
    if file.metadata()?.is_file() {
        return parse(&mut file, is_npy, column);
    }
    let mut piped = Vec::new();
    file.read_to_end(&mut piped)?;
    parse(&mut Cursor::new(piped), is_npy, column)
}

/// Reads a file's contents, all of them or one column. The fuzz target starts here.
pub fn parse(
    input: &mut dyn Input,
    is_npy: bool,
    column: Option<&str>,
) -> std::result::Result<Table, Fault> {
    let mut start = Vec::new();
    (&mut *input).take(8).read_to_end(&mut start)?;
    let length = input.seek(io::SeekFrom::End(0))?;
    input.rewind()?;
    let other = match &start[..] {
        [b'P', b'K', 3, 4, ..] => "a zip archive, such as .xlsx or .npz; save it as CSV or .npy",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an Excel workbook; save it as CSV",
        [0x1f, 0x8b, ..] => "compressed with gzip; unpack it",
        [0x80, 2..=5, ..] => "a Python pickle, which is never loaded; write it with `numpy.save`",
        _ if !is_npy && !start.starts_with(npy::MAGIC) => return text::read(input, length, column),
        _ if column.is_some() => "a .npy file, whose columns have no names",
        _ => return Ok((npy::read(input, length)?, None)),
    };
    Err(format!("it is {other}").into())
}

fn write(matrix: &ArrayRef2<f64>, path: &str) -> std::result::Result<(), Fault> {
    let separator = match extension(path).as_str() {
        "csv" => Some(b','),
        "tsv" => Some(b'\t'),
        "txt" | "dat" => Some(b' '),
        "npy" => None,
        _ => return Err("the extension must be csv, tsv, txt, dat or npy".into()),
    };
    let mut file = AtomicFile::create(Path::new(path))?;
    let standard = matrix.as_standard_layout();
    let elements = standard.as_slice().expect("the layout is standard");
    match separator {
        Some(separator) => text::write(elements, matrix.dim(), separator, &mut file)?,
        None => npy::write(elements, matrix.dim(), &mut file)?,
    }
    Ok(file.commit()?)
}

fn list(pattern: &str) -> std::result::Result<Vec<String>, Fault> {
    // A name that exists is taken as it stands, even if it holds `[` or `*`.
    let pattern = match Path::new(pattern) {
        path if path.is_dir() => Pattern::escape(pattern.trim_end_matches('/')) + "/*",
        path if path.exists() => Pattern::escape(pattern),
        _ => pattern.to_owned(),
    };
    let as_in_a_shell = MatchOptions {
        case_sensitive: true,
        require_literal_separator: true,
        require_literal_leading_dot: false,
    };
    // `glob` can leave out hidden files itself, but then panics at a name that is not UTF-8.
    let names_hidden = pattern
        .rsplit('/')
        .next()
        .is_some_and(|name| name.starts_with('.'));
    let mut names = Vec::new();
    for path in glob::glob_with(&pattern, as_in_a_shell)? {
        let path = path?;
        let is_hidden = path
            .file_name()
            .is_some_and(|name| name.as_encoded_bytes()[0] == b'.');
        if path.is_file() && (names_hidden || !is_hidden) {
            let name = path
                .to_str()
                .ok_or_else(|| format!("{} is not UTF-8", path.display()))?;
            names.push(name.to_owned());
        }
    }
    names.sort();
    Ok(names)
}
