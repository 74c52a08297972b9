//! What each form means, mostly by comparison with a plainer way to write it.

use vsc2rs::Language::{self, Facelab, Matcv, Mpl, Sip, Vscode};
use vsc2rs::internal::syntax::ast::{Expr, ExprKind, Function, FunctionKind, Item, Stmt, StmtKind};

use crate::{outline, parse, samples, tree};

#[track_caller]
fn same_as(language: Language, other: Language, pairs: &[(&str, &str)]) {
    for (text, plain) in pairs {
        assert_eq!(
            outline(&tree(language, text)),
            outline(&tree(other, plain)),
            "{text}"
        );
    }
}

#[track_caller]
fn same(language: Language, pairs: &[(&str, &str)]) {
    same_as(language, language, pairs);
}

fn expression(language: Language, text: &str) -> ExprKind {
    match tree(language, &format!("{text};")).items.remove(0) {
        Item::Stmt(Stmt {
            kind: StmtKind::Expr(Expr { kind, .. }),
            ..
        }) => kind,
        other => panic!("not an expression: {other:?}"),
    }
}

fn last_function(language: Language, text: &str) -> Function {
    match tree(language, text).items.pop() {
        Some(Item::Function(function)) => function,
        other => panic!("not a function: {other:?}"),
    }
}

#[test]
fn the_samples_parse_without_a_word() {
    for (language, source) in samples("valid") {
        tree(language, &source.text);
        assert_eq!(parse(language, &source.text).1, []);
    }
}

#[test]
fn operators_group_as_in_c() {
    for language in Language::ALL {
        same(
            language,
            &[
                ("a - b - c * d % e;", "(a - b) - ((c * d) % e);"),
                (
                    "a < b == c >= d && !e != f;",
                    "((a < b) == (c >= d)) && ((!e) != f);",
                ),
                (
                    "a = b = c ? d : e ? f : g;",
                    "a = (b = (c ? d : (e ? f : g)));",
                ),
                ("x = -a[i][j].k * +b;", "x = (-((a[i][j]).k)) * b;"),
                ("x = a--b + a--1;", "x = a - (-b) + a - (-1);"),
                ("x = a-->0;", "x = (a--) > 0;"),
                ("a++, b--;", "a++; b--;"),
                ("x = a<-1;", "x = a < (-1);"),
                ("x = a*.5;", "x = a * 0.5;"),
                ("x = --4;", "x = -(-4);"),
                (
                    "if (a) if (b) f(); else g();",
                    "if (a) { if (b) { f(); } else { g(); } }",
                ),
                ("c ? f() : x = 1;", "if (c) f(); else x = 1;"),
                ("int a = 1, b = 2;;", "int a = 1; int b = 2;"),
                ("int a, b;", "int a; int b;"),
            ],
        );
    }
}

#[test]
fn each_language_has_its_own_operators() {
    same(
        Vscode,
        &[
            ("a || b && c;", "a || (b && c);"),
            (
                "(int) a[0, 0] * (char) b;",
                "((int) (a[0, 0])) * ((char) b);",
            ),
            ("a.*2.*b;", "(a .* 2.0) .* b;"),
            ("-a' ^ b .^ -c * d;", "(-((a') ^ (b .^ (-c)))) * d;"),
            (
                "a .== b | c & d << e + f;",
                "a .== (b | (c & (d << (e + f))));",
            ),
            ("[a -b (c) d' - e];", "[a, -b, c, d' - e];"),
        ],
    );
    same(
        Facelab,
        &[("a + b * c $ k $l;", "a + (b * ((c $ k) $ l));")],
    );
    same_as(
        Facelab,
        Vscode,
        &[
            ("a * b .* c / d;", "a .* b * c ./ d;"),
            ("a | b & c;", "a || b && c;"),
            ("2.*a;", "2.0 .* a;"),
            (
                "if (a) f(); elseif (b) g(); else h();",
                "if (a) { f(); } else if (b) { g(); } else { h(); }",
            ),
            ("return a, b;", "return (a, b);"),
            ("a, m[0, 1] = f();", "(a, m[0, 1]) = f();"),
        ],
    );
    same(
        Matcv,
        &[
            ("-2^a^-b * c;", "(-(2^(a^(-b)))) * c;"),
            ("a * b'' + c';", "(a * ((b')')) + (c');"),
            ("column c:A { print c; }", "col c : A { print(c); }"),
            ("x = True;", "x = true;"),
        ],
    );
    same(
        Sip,
        &[
            ("a || b && c;", "(a || b) && c;"),
            ("a | b & c == d;", "(a | b) & (c == d);"),
            ("a ^ k ^ l in rgb;", "((a ^ k) ^ l) in (red, green, blue);"),
            ("a[0, 1]->Red;", "a[0, 1].Red;"),
            ("a[1..2;3..4];", "a[1 .. 2; 3 .. 4];"),
            ("if (a) then f(1.5f);", "if (a) f(1.5);"),
            ("int a, b = 1;", "int a; int b = 1;"),
            ("fun f() int {}", "fun f() -> int {}"),
            ("fun f() void {}", "fun f() {}"),
        ],
    );
    same(
        Mpl,
        &[
            ("2 * f @ g .@ A^ + B;", "(2 * (f @ (g @ (A^)))) + B;"),
            ("x = [a -1, f (2)];", "x = [a - 1, f(2)];"),
            ("a *. b /. c;", "a .* b ./ c;"),
            ("print (a + b) * 2;", "print((a + b) * 2);"),
            ("Mat func F = {f g;}", "fMat F = [f, g];"),
            ("x = new Img(r, g, b);", "x = Img(r, g, b);"),
        ],
    );
    same_as(
        Mpl,
        Vscode,
        &[
            ("NOT a OR b AND neg c < neg 1;", "!a || b && -c < -1;"),
            (
                "Mat int A = {1 -2 neg 3; a - b (c) f(d -1);}",
                "int matrix A = [1, -2, -3; a - b, c, f(d - 1)];",
            ),
            (
                "Mat<float>[2][3] A = [[1, 2]; [3, 4]];",
                "double matrix [2,3] A = [1, 2; 3, 4];",
            ),
        ],
    );
}

#[test]
fn literals_have_their_values() {
    let cases = [
        (".5", ExprKind::Double(0.5)),
        ("2.", ExprKind::Double(2.0)),
        ("1e-3", ExprKind::Double(0.001)),
        ("007", ExprKind::Int(7)),
        ("0xFe", ExprKind::Int(254)),
        ("-9223372036854775808", ExprKind::Int(i64::MIN)),
        (r"'\''", ExprKind::Char('\'')),
        (
            r#""a\n\"\\\x41\101\u{e9} // /*""#,
            ExprKind::String("a\n\"\\AAé // /*".into()),
        ),
        (r#""c:\images""#, ExprKind::String(r"c:\images".into())),
        (
            "\"“kept” – as is\"",
            ExprKind::String("“kept” – as is".into()),
        ),
    ];
    for (text, value) in cases {
        assert_eq!(expression(Vscode, text), value);
    }
    assert_eq!(
        expression(Mpl, "#NE"),
        ExprKind::Neighbour { dy: -1, dx: 1 }
    );
    assert_eq!(expression(Mpl, "#S"), ExprKind::Neighbour { dy: 1, dx: 0 });
}

#[test]
fn a_word_that_a_manual_does_not_reserve_is_a_name() {
    let words: [(Language, &[&str]); 5] = [
        (
            Vscode,
            &[
                "stencil", "image", "const", "char", "boolean", "row", "wrap", "elseif", "var",
            ],
        ),
        (Facelab, &["String", "const", "void", "then", "print"]),
        (
            Matcv,
            &[
                "function", "column", "while", "matrix", "int", "print", "func",
            ],
        ),
        (Sip, &["then", "string", "continue", "void", "pixel", "rgb"]),
        (
            Mpl,
            &["for", "double", "bool", "fMat", "image", "break", "string"],
        ),
    ];
    let program = "int @ = 1; @ = (@) + @; if (@) @ = f(@); @[0, 0] = (@) - 1;";
    for (language, words) in words {
        let plain = outline(&tree(language, &program.replace('@', "NAME")));
        for word in words {
            let found = outline(&tree(language, &program.replace('@', word)));
            assert_eq!(found, plain.replace("NAME", word));
        }
    }
}

#[test]
fn only_the_comment_directly_above_documents_a_function() {
    let doc = |before: &str| last_function(Vscode, &format!("{before}func f() {{}}")).doc;
    assert_eq!(
        doc("// far\n\n// one\n/// two\n").as_deref(),
        Some("one\ntwo")
    );
    assert_eq!(
        doc("/**\n * one\n * two\n */\n").as_deref(),
        Some("one\ntwo")
    );
    assert_eq!(doc("int a; // trailing\n"), None);
    assert_eq!(doc("// apart\n\n"), None);
    assert_eq!(doc("/**/"), None);
}

#[test]
fn the_form_of_an_mpl_function_sets_its_border() {
    let kind = |text| last_function(Mpl, text).kind;
    let entry = |wraps, reads_neighbours| FunctionKind::Entry {
        wraps,
        reads_neighbours,
    };
    assert_eq!(kind("int func f { return #N; }"), entry(false, true));
    assert_eq!(
        kind("Mat<int>[2][2] f(int a) { return a; }"),
        entry(true, false)
    );
}
