//! The harness notices each way in which a case can fall short.

use vsc_tests::{Case, Rust, build, faults};
use vsc2rs::Language;

#[test]
fn a_wrong_expectation_is_a_fault() {
    let table = [
        ("print(1); //> 1", None),
        ("print(1); //> 2", Some("output line 1")),
        ("print(1); //> 1\nprint(2);", Some("output line 2")),
        ("print(1);", Some("expects nothing")),
        ("print(1); //> 1\n//@ status: 3", Some("exit status")),
        ("print(1); //> 1\n//@ stderr: absent", Some("lacks")),
        ("print(1); //! check: anything", Some("no error on line 1")),
        (
            "print(1); //! warning: anything",
            Some("no warning on line 1"),
        ),
        ("print(x); //! check: x\nprint(y);", Some("not expected")),
        ("print(x); //> 1", Some("does not compile")),
        (
            "image a = loadImage(\"no.png\"); //! run: no.png\nsave(a, \"a.png\");",
            None,
        ),
        (
            "image a = loadImage(\"no.png\");\nsave(a, \"a.png\"); //! run: no.png",
            Some("case.vsc:2"),
        ),
    ];
    let cases = table.map(|(text, _)| Case::new("harness", text, Language::Vscode));
    for ((text, expected), fault) in table.iter().zip(faults(&cases)) {
        match (expected, fault) {
            (None, None) => {}
            (Some(words), Some(fault)) if fault.contains(words) => {}
            (_, fault) => panic!("{text}\nexpected {expected:?}, found {fault:?}"),
        }
    }
}

#[test]
fn errors_and_lints_are_charged_to_their_own_program() {
    let programs = [
        "pub fn f() -> i32 { 1 }",
        "pub fn f() -> i32 { 1.0 }",
        "pub fn f() -> i32 { return 1; }",
    ]
    .map(|code| Rust {
        code: code.into(),
        has_main: false,
        checked: false,
    });
    let built = build(&programs.each_ref());
    assert_eq!(built[0].as_ref().unwrap().lints, "");
    assert!(
        built[1]
            .as_ref()
            .is_err_and(|error| error.contains("mismatched types"))
    );
    assert!(
        built[2]
            .as_ref()
            .unwrap()
            .lints
            .contains("unneeded `return`")
    );
}
