//! What Rust's tokenizer splits or joins means the same as in a file.

use vsc_macros::vscode;
use vsc_runtime::array;

vscode! {
    //! An inner comment.

    /// A line comment, with */ and /* in it.
    /** A block comment. */
    func numbers() -> double matrix {
        /// One where Rust would allow none.
        return [.5, 2., 1e-3, -.25, 1.e2, 2.5E+1];
    }
    func perElement(double matrix m)->double matrix { return m.*m./[2., 4.].*2.*m; }
    func compare(int a) -> (bool, int, int) { int b = a--1; b--; return (a<-1, b, a>0?1:-1); }
    func slices(int matrix m) -> int matrix { return hcat(m[:,1:], m[0:1,:1]); }
    func everyday(int matrix m) -> int matrix { return [m.^2 -m[:,::-1] (m.==m)+(0x1<<2)]; }
    func größe(double x) -> string { return format("%.1f", x^2); }
    func quoted() -> (char, char, string) { return ('a', '\'', "q\"\\\t{}\u{e9} // /*"); }
}

vscode!(
    r#"
    func windowsPath() -> string { return "c:\images" + “!”; }
    "#
);

#[test]
fn numbers_keep_their_dots_and_exponents() {
    assert_eq!(numbers(), array![[0.5, 2.0, 0.001, -0.25, 100.0, 25.0]]);
}

#[test]
fn operators_are_cut_as_in_a_file() {
    assert_eq!(per_element(&array![[2.0, 4.0]]), array![[8.0, 32.0]]);
    assert_eq!(compare(-2), (true, -2, -1));
    assert_eq!(slices(&array![[1, 2, 3]]), array![[2, 3, 1]]);
    assert_eq!(everyday(&array![[2, 3]]), array![[4, 9, -3, -2, 5, 5]]);
    assert_eq!(größe(1.1), "1.2");
}

#[test]
fn quoted_text_is_kept() {
    assert_eq!(quoted(), ('a', '\'', "q\"\\\t{}é // /*".to_owned()));
}

#[test]
fn a_string_literal_holds_what_rust_cannot_split() {
    assert_eq!(windows_path(), r"c:\images!");
}
