//! The frozen sample of the first release, which `tests/release/README.md` describes.

use std::fs;
use std::path::{Path, PathBuf};

use vsc_tests::{Case, assert_generated, files_under, workspace};
use vsc2rs::Language;

/// The CRC-32 of the sample's names and contents.
const DIGEST: u32 = 0x2d41_fde7;

fn frozen() -> PathBuf {
    workspace().join("tests/release/frozen")
}

fn name_of(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn case(program: &Path, name: &str) -> Case {
    let text = fs::read_to_string(program).unwrap();
    let language = Language::from_path(program).unwrap();
    Case::new(&format!("release/{name}"), &text, language).unlinted()
}

/// These run with the other cases.
pub fn programs() -> impl Iterator<Item = Case> {
    let paths = files_under(&frozen().join("programs"));
    paths.into_iter().map(|path| case(&path, name_of(&path)))
}

#[test]
fn the_rust_that_it_generated_still_runs() {
    let with_case = |path: &PathBuf| {
        // `PROGRAM.opt.rs` or `PROGRAM.no-opt.rs`
        let program = name_of(path).rsplitn(3, '.').last().unwrap();
        let case = case(&frozen().join("programs").join(program), name_of(path));
        (case, fs::read_to_string(path).unwrap())
    };
    let paths = files_under(&frozen().join("generated"));
    assert_generated(paths.iter().map(with_case).collect());
}

#[test]
fn the_sample_is_unchanged() {
    let mut hasher = crc32fast::Hasher::new();
    for path in files_under(&frozen()) {
        hasher.update(name_of(&path).as_bytes());
        hasher.update(&fs::read(&path).unwrap());
    }
    let digest = hasher.finalize();
    assert!(
        digest == DIGEST,
        "tests/release/frozen has changed, to {digest:#010x}: restore it, and mend the product"
    );
}
