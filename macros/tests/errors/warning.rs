#![deny(warnings)]

vsc_macros::vscode! {
    func same(int matrix a, int matrix b) -> bool { return a == b; }
}

vsc_macros::vscode!("func other(int matrix a, int matrix b) -> bool { return a != b; }");

// The warnings stop nothing, and only a failed build shows them here.
#[deny(unused_variables)]
fn main() {
    let unused = (same, other);
}
