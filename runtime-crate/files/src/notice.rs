//! Says, once in a run, that loading as bytes left something out.

use std::io::Write;
use std::path::Path;
use std::sync::Once;

use super::decode::About;

pub(super) fn report_loss(path: &Path, about: &About) {
    static SAID: Once = Once::new();
    let depth = "its samples were rounded or clipped to 0..255";
    let loss = match (about.lost_depth, about.pages) {
        (false, ..=1) => return,
        (true, ..=1) => depth.to_owned(),
        (false, pages) => format!("only the first of its {pages} pages was loaded"),
        (true, pages) => format!("only the first of its {pages} pages was loaded, and {depth}"),
    };
    SAID.call_once(|| {
        vsc_system::output::flush();
        // A closed standard error is no reason to fail.
        let _ = writeln!(
            std::io::stderr(),
            "note: \"{}\": {loss}; `loadSamples(path, page)` gives a file's own values, \
             `pageCount` counts its pages, and `saveSamples` keeps their depth",
            path.display()
        );
    });
}
