//! Programs in several files.

use std::fs::File;

use crate::sandbox::{Exits, Running, Sandbox, wait_until};

const BASE: &str =
    "const int STEP = 10;\nfunc at(int i) -> int {\n    return [1, 2][0, i] * STEP;\n}";

fn diamond() -> Sandbox {
    let main = "import \"lib/left.vsc\";\nimport \"lib/deep/right.vsc\";\n\
                func sum(int a, int b) -> int { return a + b + STEP; }\n\
                func main(int i) { print(sum(left(i), right())); }";
    // This `sum` is the library's, and this `main` is not imported.
    let right = "import \"../../base.vsc\";\nfunc right() -> int { return sum([100, STEP]); }\n\
                 func main() { print(0); }";
    Sandbox::with(&[
        ("app/main.vsc", main),
        ("app/base.vsc", BASE),
        (
            "app/lib/left.vsc",
            "import \"../base.vsc\";\nfunc left(int i) -> int { return at(i); }",
        ),
        ("app/lib/deep/right.vsc", right),
    ])
}

#[test]
fn a_run_follows_imports_and_its_errors_name_their_file() {
    let sandbox = diamond();
    let run = |argument: i32| sandbox.vsc2rs(&format!("run app/main.vsc -- {argument}"));
    run(1).exits(0).prints("140\n");
    run(2).exits(1).says(" --> app/base.vsc:3\n");
    sandbox.write("app/base.vsc", &BASE.replace("10", "1"));
    run(1).exits(0).prints("104\n");
}

#[test]
fn checking_names_the_file_of_each_error() {
    let sandbox = diamond();
    sandbox.vsc2rs("check app/main.vsc").exits(0);
    sandbox.write("app/base.vsc", &BASE.replace("* STEP", "* left(0)"));
    (sandbox.vsc2rs("check app/main.vsc").exits(1))
        .says("--> app/base.vsc:3:27")
        .says("3 |     return [1, 2][0, i] * left(0);")
        .says("does not import");
    let json = sandbox
        .vsc2rs("check --message-format json app/main.vsc")
        .exits(1);
    let error: serde_json::Value = serde_json::from_str(&json.stdout).unwrap();
    assert_eq!(
        (&error["file"], &error["line"]),
        (&"app/base.vsc".into(), &3.into())
    );
    sandbox.write("app/base.vsc", "func at(int i) -> int {");
    (sandbox.vsc2rs("check app/main.vsc").exits(1)).says("--> app/base.vsc:1:23");
}

#[test]
fn checking_explains_a_wrong_import() {
    let sandbox = Sandbox::with(&[
        ("base.vsc", BASE),
        ("back.vsc", "\nimport \"./a.vsc\";"),
        ("script.vsc", "print(1);"),
        ("mask.sip", ""),
    ]);
    for (text, status, message, place) in [
        (
            "import \"gone.vsc\";",
            1,
            "cannot read gone.vsc",
            "a.vsc:1:8",
        ),
        (
            "import \"back.vsc\";",
            1,
            "a.vsc imports back.vsc imports a.vsc",
            "back.vsc:2:8",
        ),
        ("import \"a.vsc\";", 1, "circular", "a.vsc:1:8"),
        (
            "import \"base.vsc\"; func at() {}",
            1,
            "`at` is defined in both",
            "base.vsc:2: first",
        ),
        (
            "int STEP; import \"base.vsc\";",
            1,
            "`STEP` is defined in both",
            "a.vsc:1:5",
        ),
        ("import \"mask.sip\";", 1, "written in SIP", "a.vsc:1:8"),
        ("{ import \"base.vsc\"; }", 1, "inside a block", "a.vsc:1:3"),
        ("import \"script.vsc\";", 0, "do not run", "script.vsc:1:1"),
    ] {
        sandbox.write("a.vsc", text);
        sandbox
            .vsc2rs("check a.vsc")
            .exits(status)
            .says(message)
            .says(place);
    }
    sandbox.write("a.vsc", "import \"base.vsc\"; print(STEP);");
    sandbox
        .vsc2rs("build a.vsc -o base.vsc")
        .exits(2)
        .says("source file");
}

#[test]
fn watching_follows_imports_even_to_a_missing_file() {
    let sandbox = Sandbox::with(&[("a.vsc", "import \"b.vsc\"; print(N);")]);
    let log = File::create(sandbox.path("log")).unwrap();
    let mut command = sandbox.vsc2rs("run --watch a.vsc");
    let command = command.stdout(log.try_clone().unwrap()).stderr(log);
    let _watcher = Running(command.spawn().unwrap());
    let wait_for = |text: &str| wait_until(|| sandbox.read("log").contains(text));
    wait_for("cannot read b.vsc");
    sandbox.write("b.vsc", "const int N = missing;");
    wait_for("b.vsc:1:15");
    sandbox.write("b.vsc", "const int N = 7;");
    wait_for("7\nnote: ended");
}
