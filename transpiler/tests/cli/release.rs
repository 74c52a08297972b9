//! The first release's commands and flags; see `tests/release/README.md`.

use std::path::Path;

use crate::sandbox::{Exits, Sandbox, VSC2RS};

#[test]
fn its_commands_and_flags_still_work() {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/release/frozen/cli.sh");
    let sandbox = Sandbox::with(&[]);
    let mut shell = sandbox.command("sh");
    shell.arg(script).arg(VSC2RS).exits(0).prints("all hold\n");
}
