//! The library reference is what the table of functions renders.

use std::path::Path;

#[test]
fn the_page_is_up_to_date() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/library.md");
    let rendered = vsc2rs::internal::library_reference();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, &rendered).unwrap();
    }
    let page = std::fs::read_to_string(path).unwrap();
    assert!(page == rendered, "run this test with UPDATE_DOCS=1");
}
