//! What the generated Rust looks like, and which passes shape it. That it behaves is tested end
//! to end, in the workspace's `tests/`.

mod kernels;
mod passes;
mod snapshots;
mod views;

use vsc2rs::Language;
use vsc2rs::internal::compile::{self, Options};
use vsc2rs::internal::diagnostic;
use vsc2rs::internal::source::Source;

fn generate(text: &str, options: &Options) -> String {
    let source = Source::new("example.vsc", text);
    let analysis = compile::analyse(&source, Language::Vscode);
    let program = analysis.program.unwrap_or_else(|| {
        panic!(
            "{}",
            diagnostic::render(&source, &analysis.diagnostics, false)
        )
    });
    compile::generate(program, &source, options).unwrap().code
}
