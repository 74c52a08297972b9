//! The library reference is what the declarations render.

use std::path::Path;

#[test]
fn the_pages_are_up_to_date() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
    let pages = vsc2rs::internal::library_reference();
    for (path, rendered) in &pages {
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(docs.join(path), rendered).unwrap();
        }
        let page = std::fs::read_to_string(docs.join(path)).unwrap_or_default();
        assert!(
            page == *rendered,
            "{path}: run this test with UPDATE_DOCS=1"
        );
    }
    let files = std::fs::read_dir(docs.join("library")).unwrap().count();
    assert_eq!(
        files + 1,
        pages.len(),
        "a page in docs/library has no topic"
    );
}
