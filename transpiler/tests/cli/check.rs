//! The commands that build nothing: `check`, `emit` and `completions`.

use serde_json::{Value, json};

use crate::sandbox::{Exits, Sandbox};

fn sandbox() -> Sandbox {
    Sandbox::with(&[
        ("good.vsc", "func twice(int n) -> int { return 2 * n; }\n"),
        ("bad.vsc", "int a = 1;\nprint(missing);\nprint(absent);\n"),
        ("matcv.txt", "x = {1, 2};\nprint(x');\n"),
    ])
}

#[test]
fn check_reports_every_file_and_needs_no_tools() {
    let sandbox = sandbox();
    let clean = sandbox
        .vsc2rs("check good.vsc")
        .env("PATH", "")
        .exits(0)
        .prints("");
    assert_eq!(clean.stderr, "");
    let failed = sandbox
        .vsc2rs("check gone.vsc bad.vsc good.vsc")
        .exits(1)
        .prints("");
    let failed = failed
        .says("cannot read gone.vsc")
        .says("bad.vsc:2:7")
        .says("bad.vsc:3:7");
    assert!(!failed.stderr.contains('\x1b'), "a pipe gets no colour");
}

#[test]
fn json_gives_one_object_per_message() {
    let output = sandbox()
        .vsc2rs("check --message-format json bad.vsc gone.vsc")
        .exits(1);
    assert_eq!(output.stderr, "");
    let summary = |line| {
        let message: Value = serde_json::from_str(line).unwrap();
        json!(["file", "severity", "line", "column", "end_column"].map(|key| &message[key]))
    };
    let expected = [
        json!(["bad.vsc", "error", 2, 7, 14]),
        json!(["bad.vsc", "error", 3, 7, 13]),
        json!(["gone.vsc", "error", null, null, null]),
    ];
    assert_eq!(
        output.stdout.lines().map(summary).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn lang_chooses_the_language() {
    let sandbox = sandbox();
    sandbox.vsc2rs("check matcv.txt").exits(2).says("--lang");
    sandbox.vsc2rs("check matcv.txt --lang matcv").exits(0);
    sandbox.vsc2rs("check good.vsc --lang mpl").exits(1);
}

#[test]
fn a_wrong_call_is_status_2() {
    let sandbox = sandbox();
    for line in [
        "",
        "fly",
        "check",
        "check good.vsc --lang c",
        "new good.vsc",
        "completions dos",
    ] {
        sandbox.vsc2rs(line).exits(2).prints("");
    }
    sandbox
        .vsc2rs("run good.vsc")
        .exits(2)
        .says("--entry")
        .says("twice");
    sandbox
        .vsc2rs("run good.vsc --entry thrice")
        .exits(2)
        .says("thrice")
        .says("twice");
    sandbox
        .vsc2rs("build good.vsc --entry twice -o ./good.vsc")
        .exits(2)
        .says("source file");
    sandbox
        .vsc2rs("build good.vsc --entry twice -o .")
        .exits(2)
        .says("not a file");
}

#[test]
fn emit_prints_only_rust() {
    let sandbox = sandbox();
    let library = sandbox.vsc2rs("emit good.vsc").exits(0).stdout;
    assert!(library.contains("pub fn twice(n: i32) -> i32") && !library.contains("fn main"));
    assert!(
        sandbox
            .vsc2rs("emit good.vsc --entry twice")
            .exits(0)
            .stdout
            .contains("fn main")
    );
    sandbox.vsc2rs("emit bad.vsc").exits(1).prints("");
}

#[test]
fn explain_and_no_opt_reach_the_optimiser() {
    let program = "double matrix r, g, b = load(\"a.png\");\ndouble matrix y = r + g;\n\
                   save(y * 0.5, \"b.png\");\n";
    let sandbox = Sandbox::with(&[("a.vsc", program)]);
    let emit = |flag| {
        sandbox
            .vsc2rs(&format!("emit a.vsc {flag}"))
            .exits(0)
            .stdout
    };
    let (optimised, explained) = (emit(""), emit("--explain"));
    assert_ne!(optimised, emit("--no-opt"));
    assert!(
        explained.starts_with("//") && explained.len() > optimised.len(),
        "{explained}"
    );
}

#[test]
fn completions_name_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let script = sandbox()
            .vsc2rs(&format!("completions {shell}"))
            .exits(0)
            .stdout;
        assert!(
            script.contains("emit") && script.contains("no-opt"),
            "{shell}"
        );
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(
        sandbox()
            .vsc2rs("emit good.vsc")
            .stdout(writer)
            .exits(0)
            .stderr,
        ""
    );
}
