vsc_macros::vscode! {
    func first(int a) -> int {
        int b = a +;
        real c = 1.5;
        int d = 2
        return [1, 2 3];
    }
}

vsc_macros::vscode!(
    "func second() -> int {
        return 1 1;
    }"
);

fn main() {}
