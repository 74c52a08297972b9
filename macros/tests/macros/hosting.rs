//! Generated functions live among the host's own code and work on its arrays.

use vsc_macros::vscode;
use vsc_runtime::array;
use vsc_runtime::ndarray::s;

// The names that generated code uses for itself.
mod rt {
    pub(super) const MINE: u8 = 1;
}
struct Array2(u8);

vscode! {
    const int STEP = 10;
    func addStep(int matrix m) -> void { m += STEP; }
    func neverCalled(int unused) -> void { int alsoUnused = 1; }
}

vscode! {
    const int STEP = 2;
    func scaled(int matrix m) -> int matrix { return m * STEP; }
    func describe(string self, char type) -> (string, bool) { return (self + (string) type, true); }
}

#[test]
fn several_macros_share_a_module_with_the_hosts_names() {
    assert_eq!(rt::MINE, Array2(1).0);
    assert_eq!(describe("a", 'b'), ("ab".to_owned(), true));
}

#[test]
fn a_macro_can_stand_inside_a_function() {
    let n = 20;
    vscode! { func inner(int n) -> int { return n + 1; } }
    vscode! { func other(double matrix m) -> double { return m[0, 0]; } }
    assert_eq!(inner(n), 21);
    assert_eq!(other(&array![[1.5]]), 1.5);
}

#[test]
fn arrays_of_any_layout_are_read_and_written_in_place() {
    let mut m = array![[1, 2, 3], [4, 5, 6]];
    assert_eq!(scaled(&m.view()), array![[2, 4, 6], [8, 10, 12]]);
    assert_eq!(scaled(&m.t()), array![[2, 8], [4, 10], [6, 12]]);
    assert_eq!(scaled(&m.slice(s![..;-1, ..;2])), array![[8, 12], [2, 6]]);
    add_step(&mut m.slice_mut(s![.., ..;2]));
    assert_eq!(m, array![[11, 2, 13], [14, 5, 16]]);
}

#[test]
fn the_hosts_own_macros_can_write_programs() {
    macro_rules! multiplier {
        ($name:ident, $argument:ident, $factor:expr) => {
            vscode! { func $name(double $argument) -> double { return $argument * $factor + .5; } }
        };
    }
    multiplier!(triple, x, 1.0 + 2.0);
    assert_eq!(triple(2.0), 6.5);
}

#[test]
fn a_chain_at_the_limit_fits_the_stack_of_rustc() {
    macro_rules! thousandfold {
        ([$($links:tt)*]) => { vscode! { func long(int a) -> int { return $($links)* 0; } } };
        ([$($links:tt)*] x10 $($rest:tt)*) => {
            thousandfold!([$($links)* $($links)* $($links)* $($links)* $($links)*
                $($links)* $($links)* $($links)* $($links)* $($links)*] $($rest)*);
        };
    }
    thousandfold!([a +] x10 x10 x10);
    assert_eq!(long(2), 2000);
}
