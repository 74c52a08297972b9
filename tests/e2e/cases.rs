//! Each source file under `tests/cases` is one case; `vsc_tests::Case` describes the comments.

use std::fs;

use vsc_tests::{Case, assert_cases, files_under, workspace};
use vsc2rs::Language;

#[test]
fn every_case_holds() {
    let folder = workspace().join("tests/cases");
    let cases = files_under(&folder).into_iter().filter_map(|path| {
        let language = Language::from_path(&path)?;
        let place = path.strip_prefix(&folder).unwrap().to_string_lossy();
        let text = fs::read_to_string(&path).unwrap();
        Some(Case::new(&place, &text, language))
    });
    // In one call, a released program that is still a case too is compiled once.
    assert_cases(cases.chain(crate::release::programs()).collect());
}
