//! What the checker proves and infers, seen in the Rust of programs that are not optimised.

use std::fmt::Write as _;

use vsc2rs::Language::{self, Facelab, Matcv, Sip, Vscode};
use vsc2rs::internal::compile::{self, Options};
use vsc2rs::internal::source::Source;

use crate::analyse;

/// The Rust of a program, on one line.
fn rust(language: Language, text: &str) -> String {
    let analysis = analyse(language, text);
    let program = analysis
        .program
        .unwrap_or_else(|| panic!("{:?}", analysis.diagnostics));
    let options = Options {
        optimise: false,
        ..Options::default()
    };
    let code = compile::generate(program, &Source::new("test", text), &options)
        .unwrap()
        .code;
    code.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_holds(code: &str, parts: &[&str]) {
    for part in parts {
        assert!(code.contains(part), "no `{part}` in {code}");
    }
}

#[test]
fn shapes_that_are_proven_are_not_checked_again() {
    let proven = "
        stencil step(int matrix m) -> int wrap { return m[1,0]; }
        func f(double matrix [n,k] a, int size) -> double matrix [k,n] {
            int matrix [size,size] board;
            step(board);
            board = board * 2 + board;
            int r, c = dim(a);
            double matrix [r,c] like = sqrt(a);
            double matrix [n,n] gram = a * transpose(like);
            print(board);
            return transpose(gram * a);
        }";
    assert!(!rust(Vscode, proven).contains("expect_shape"));
    let unproven = "func f(double matrix [n,k] a) -> double matrix [k,n] { return a; }";
    assert_holds(&rust(Vscode, unproven), &["expect_shape"]);
}

#[test]
fn signatures_follow_from_what_the_source_writes() {
    let code = rust(
        Vscode,
        "const int N = 3; const int matrix K = [1, 2];
         func reads(int matrix m) -> int { return m[0,0] + N + K[0,1]; }
         func writes(int matrix m) { m[0,0] = 1; }
         func relays(int matrix m) { writes(m); }
         func owns(int matrix m) -> int matrix { m[0,0] = 1; m = m + 1; return m; }",
    );
    assert_holds(
        &code,
        &[
            "fn reads(m: &ArrayRef2<i32>)",
            "fn relays(m: &mut ArrayRef2<i32>)",
            "fn owns(m: &ArrayRef2<i32>)",
        ],
    );
    assert_holds(
        &rust(Facelab, "func f(matrix m) { m[0,0] = 1; return m; }"),
        &["fn f(m: &ArrayRef2<f64>)"],
    );
}

#[test]
fn a_function_that_is_never_called_gets_the_types_that_its_body_suggests() {
    let code = rust(
        Matcv,
        "function half(x) { return x / 2; } function at(m, i) { return m[i][0]; } function shout(s) { return s + \"!\"; }",
    );
    assert_holds(
        &code,
        &[
            "fn half(x: f64) -> f64",
            "fn at(m: &ArrayRef2<f64>, i: i64) -> f64",
            "fn shout(s: &str) -> String",
        ],
    );
}

#[test]
fn a_literal_that_is_only_a_kernel_stays_a_matrix() {
    let code = rust(
        Sip,
        "image k = [[0.0, 1.0, 0.0] [1.0, 2.0, 1.0] [0.0, 1.0, 0.0]]; fun f(image a) -> image { return a ^ k; }",
    );
    assert!(!code.contains("Image::named"), "{code}");
}

#[test]
fn a_float_travels_back_along_a_long_chain_of_assignments() {
    const LINKS: usize = 1000;
    let mut text = String::new();
    (0..=LINKS).for_each(|link| writeln!(text, "x{link} = 0;").unwrap());
    (0..LINKS).for_each(|link| writeln!(text, "x{link} = x{} + 1;", link + 1).unwrap());
    writeln!(text, "x{LINKS} = 0.5; A = {{1}}; print(A[x0][0]);").unwrap();
    let messages: Vec<_> = analyse(Matcv, &text)
        .diagnostics
        .into_iter()
        .map(|error| error.message)
        .collect();
    assert_eq!(messages, ["an index must be an int, but this is a float"]);
}

#[test]
fn recursion_cannot_ask_for_endless_instances() {
    let text = "function f(a, b, c, d, e, g, h, i) { f(b, c, d, e, g, h, i, a); f(1.5, b, c, d, e, g, h, i); } f(1, 1, 1, 1, 1, 1, 1, 1);";
    let diagnostics = analyse(Matcv, text).diagnostics;
    assert!(
        diagnostics[0].message.contains("combinations of types"),
        "{diagnostics:?}"
    );
}

#[test]
fn a_float_travels_down_a_long_chain_of_calls() {
    const LINKS: usize = 300;
    let mut text = format!("function f{LINKS}(x) {{ return x; }} A = {{1}}; print(A[f0(0.5)][0]);");
    for (link, next) in (0..LINKS).zip(1..) {
        writeln!(
            text,
            "function f{link}(x) {{ t = 0; r = f{next}(t); t = x; return r; }}"
        )
        .unwrap();
    }
    let diagnostics = analyse(Matcv, &text).diagnostics;
    assert_eq!(
        diagnostics[0].message,
        "an index must be an int, but this is a float"
    );
}
