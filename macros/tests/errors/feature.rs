vsc_macros::vscode! {
    func volume(double matrix m) -> double { return det(m); }
}

fn main() {}
