//! Each fenced block in the docs that is tagged with a language's extension is a case.

use std::fs;
use std::path::Path;

use vsc_tests::{Case, assert_cases, files_under, workspace};
use vsc2rs::Language;

#[test]
fn every_example_holds() {
    let mut pages = files_under(&workspace().join("docs"));
    pages.push(workspace().join("README.md"));
    pages.retain(|page| page.exists() && page.extension().is_some_and(|found| found == "md"));
    assert_cases(pages.iter().flat_map(|page| examples(page)).collect());
}

fn examples(page: &Path) -> Vec<Case> {
    let name = page.strip_prefix(workspace()).unwrap().display();
    let text = fs::read_to_string(page).unwrap();
    let mut lines = text.lines().zip(1..);
    let mut cases = Vec::new();
    while let Some((line, number)) = lines.next() {
        let Some(tag) = line.trim().strip_prefix("```") else {
            continue;
        };
        let block = lines
            .by_ref()
            .map(|(line, _)| line)
            .take_while(|line| line.trim() != "```");
        let code = block.collect::<Vec<_>>().join("\n");
        if let Some(language) = Language::ALL
            .into_iter()
            .find(|language| language.extension() == tag)
        {
            cases.push(Case::new(&format!("{name}:{number}"), &code, language).example());
        }
    }
    cases
}
