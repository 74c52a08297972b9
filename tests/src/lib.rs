//! Builds many programs at once and runs each as a process.
//!
//! [`Program::translate`] gives Rust, [`build`] turns any number of those into [`Executable`]s,
//! and [`Executable::run`] runs one. A [`Case`] is a program with its expectations in comments,
//! and [`assert_cases`] does all of the above for a list of them.

mod allocations;
mod build;
mod case;
mod fixtures;
mod judge;
mod parallel;
mod program;
mod run;
mod runtime;
mod target;

use std::path::{Path, PathBuf};

pub use allocations::Allocations;
pub use build::{build, build_without_clippy};
pub use case::Case;
pub use judge::{assert_cases, assert_generated, faults};
pub use parallel::map_in_parallel;
pub use program::{Message, Program, Rust, Translation};
pub use run::{Executable, Outcome};

/// The root of the checkout.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("this package is in a workspace")
}

/// Every file below `folder`, sorted.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in folder.read_dir().into_iter().flatten() {
        let path = entry.expect("the folder is readable").path();
        if path.is_dir() {
            files.extend(files_under(&path))
        } else {
            files.push(path)
        }
    }
    files.sort();
    files
}
