//! Matrix and image programs inside Rust crates.
//!
//! [`vscode!`] takes VSCOde inline, and [`include_vsc!`] a file in any language of vsc2rs. Each
//! defines one `pub fn` for each function of the program, named in snake case. The crate that uses
//! them must also depend on `vsc-runtime`.
//!
//! | In the program | In Rust |
//! |---|---|
//! | `int`, `double`, `bool`, `char` | `i32`, `f64`, `bool`, `char` |
//! | `string` | `&str` in, `String` out |
//! | matrix parameter | `&ArrayRef2<T>`, or `&mut ArrayRef2<T>` if written through; any memory layout |
//! | matrix result, tuple result | `Array2<T>`, a tuple |
//! | a function that loads or saves, directly or not | returns `vsc_runtime::Result<T>` |

mod errors;
mod files;
mod include;
mod inline;
mod items;
mod quoted;
mod text;

use proc_macro::TokenStream;

/// Defines Rust functions from VSCOde, at module level or inside a function.
///
/// ```
/// use vsc_runtime::array;
///
/// vsc_macros::vscode! {
///     /// Blends two planes.
///     func crossFade(double matrix a, double matrix b, double t) -> double matrix {
///         return (1.0 - t) * a + t * b;
///     }
/// }
///
/// let plane = array![[0.0, 4.0], [8.0, 12.0]];
/// assert_eq!(cross_fade(&plane, &plane.t(), 0.25), array![[0.0, 5.0], [7.0, 12.0]]);
/// ```
///
/// A program that Rust cannot split into tokens, such as one with typographic quotes, goes in one
/// string literal:
///
/// ```
/// vsc_macros::vscode!(r"func greeting() -> string { return “hello”; }");
///
/// assert_eq!(greeting(), "hello");
/// ```
///
/// An error in the program underlines its token, and a panic at run time names its line.
#[proc_macro]
pub fn vscode(input: TokenStream) -> TokenStream {
    inline::expand(input.into()).into()
}

/// Defines Rust functions from a `.vsc`, `.fb`, `.mcv`, `.sip` or `.mpl` file.
///
/// The path is relative to the folder of the crate's `Cargo.toml`. The crate is rebuilt when the
/// file changes.
///
/// ```
/// vsc_macros::include_vsc!("tests/programs/steps.fb");
///
/// assert_eq!(collatz_steps(7), 16);
/// ```
#[proc_macro]
pub fn include_vsc(input: TokenStream) -> TokenStream {
    include::expand(input.into()).into()
}
