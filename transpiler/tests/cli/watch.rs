//! `run --watch`.

use std::fs::{self, File};

use crate::sandbox::{Exits, Running, Sandbox, wait_until};

#[test]
fn each_save_reruns_even_after_an_error_or_during_a_run() {
    let sandbox = Sandbox::with(&[("a.vsc", "print(1);")]);
    let log = File::create(sandbox.path("log")).unwrap();
    let mut command = sandbox.vsc2rs("run --watch a.vsc");
    let _watcher = Running(
        command
            .stdout(log.try_clone().unwrap())
            .stderr(log)
            .spawn()
            .unwrap(),
    );
    let wait_for = |text: &str| wait_until(|| sandbox.read("log").contains(text));
    wait_for("1\nnote: ended");

    sandbox.write("a.vsc", "print(missing);");
    wait_for("a.vsc:1:7");

    let endless =
        "save(zeros(1, 1), \"started.png\");\nint n = 0;\nwhile (n >= 0) { n = (n + 1) % 9; }";
    sandbox.write("a.vsc", endless);
    wait_until(|| sandbox.path("started.png").exists());

    // Many editors save by renaming.
    sandbox.write("a.new", "print(2);");
    fs::rename(sandbox.path("a.new"), sandbox.path("a.vsc")).unwrap();
    wait_for("2\nnote: ended");
}

#[test]
fn a_missing_file_is_an_error() {
    Sandbox::with(&[])
        .vsc2rs("run --watch gone.vsc")
        .exits(1)
        .says("gone.vsc");
}
