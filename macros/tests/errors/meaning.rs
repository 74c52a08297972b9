vsc_macros::vscode! {
    func names(int width) -> int { return widht; }
    func types(int a, double b) -> double { return a + b; }
    func shapes(int matrix [2,3] a, int matrix [2,2] b) -> int matrix { return a * b; }
    func returns(int a) -> int { if (a > 0) { return 1; } }
    func arguments() -> int { return names(1, 2); }
}

vsc_macros::vscode! {
    func fill(int matrix target, int matrix from) -> void { target[0, 0] = from[0, 0]; }
    func aliasing(int matrix m) -> void { fill(m, m); }
}

fn main() {}
