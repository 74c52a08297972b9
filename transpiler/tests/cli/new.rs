//! `new`.

use std::fs;
use std::path::Path;

use crate::sandbox::{Exits, Sandbox};

#[test]
fn the_crate_builds_where_it_is_moved_with_only_the_features_it_uses() {
    let name = "2 \"odd\"\n[name].vsc";
    let program = "func main(int n) -> void {\n    print([1, 2] * 2);\n    print(n + 1);\n}\n";
    let sandbox = Sandbox::with(&[(name, program), ("other/Cargo.toml", "[workspace]\n")]);
    sandbox
        .vsc2rs("new --checked -o made")
        .arg(name)
        .exits(0)
        .prints("");
    assert!(
        sandbox
            .read("made/Cargo.toml")
            .contains("features = [\"program\"]")
    );
    fs::rename(sandbox.path("made"), sandbox.path("other/moved")).unwrap();

    // Unoptimised, to be quick; the release profile's other settings stand.
    let mut cargo = sandbox.command(env!("CARGO"));
    cargo.args([
        "run",
        "--release",
        "--locked",
        "--offline",
        "--",
        "2147483647",
    ]);
    cargo.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0");
    cargo.env(
        "CARGO_TARGET_DIR",
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("new-crate"),
    );
    cargo.current_dir(sandbox.path("other/moved"));
    let run = cargo.exits(1).prints("[2, 4]\n").says("integer overflow");
    assert!(
        !run.stderr.contains("src/main.rs"),
        "no warnings: {}",
        run.stderr
    );
}

#[test]
fn it_replaces_its_own_files_and_nobody_elses() {
    let sandbox = Sandbox::with(&[("a.vsc", "print(1);"), ("mine/notes.txt", "keep")]);
    sandbox
        .vsc2rs("new a.vsc -o mine")
        .exits(1)
        .says("not empty");
    sandbox.vsc2rs("new a.vsc -o a.vsc").exits(1).says("a.vsc");
    assert_eq!(sandbox.list("mine"), ["notes.txt"]);

    sandbox.vsc2rs("new a.vsc -o made").exits(0);
    sandbox.write("made/src/extra.rs", "// mine");
    sandbox.write("a.vsc", "func one() -> int { return 1; }");
    sandbox.vsc2rs("new a.vsc -o made").exits(0);
    assert_eq!(sandbox.list("made/src"), ["extra.rs", "lib.rs"]);

    sandbox.write("made/src/lib.rs", "// edited");
    sandbox
        .vsc2rs("new a.vsc -o made")
        .exits(1)
        .says("lib.rs has changes");
    assert_eq!(sandbox.read("made/src/lib.rs"), "// edited");
}

#[test]
fn a_program_with_errors_makes_no_folder() {
    let sandbox = Sandbox::with(&[("a.vsc", "print(missing);")]);
    sandbox.vsc2rs("new a.vsc -o made").exits(1);
    assert!(!sandbox.path("made").exists());
}

#[test]
fn the_runtime_comes_whole_with_its_assets_and_licences() {
    let sandbox = Sandbox::with(&[("a.vsc", "print(1);")]);
    sandbox.vsc2rs("new a.vsc -o made").exits(0);
    let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime-crate");
    for folder in ["src", "core/src", "text/assets", "faces/assets"] {
        let (original, copy) = (
            format!("{runtime}/{folder}"),
            format!("made/vsc-runtime/{folder}"),
        );
        sandbox
            .command("diff")
            .args(["-r", &original, &copy])
            .exits(0);
    }
    assert!(sandbox.read("made/vsc-runtime/LICENSE").contains("MIT"));
}
