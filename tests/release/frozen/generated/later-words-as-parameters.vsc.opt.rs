use vsc_runtime as rt;
use vsc_runtime::{Array2, ArrayRef2, Matrix as _};

pub fn area(float: f64, long: i32) -> f64 {
    3.0 * float * f64::from(long)
}

pub fn count(var: &ArrayRef2<i32>) -> i32 {
    let size = var.height();
    let length = var.width();
    size * length
}

pub fn sort(range: &mut ArrayRef2<i32>) {
    range.set(0, 0, 9);
}

pub fn erode(label: &ArrayRef2<i32>, byte: i32) -> Array2<i32> {
    rt::map(
        rt::window::<1, 1, _>(label, rt::Border::Zero),
        move |label| label.at(0, -1) + label.at(-1, 0) + byte,
    )
}

pub fn run() {
    rt::println!("{:?}", area(0.5, 4));
    let mut m = Array2::<i32>::from(vec![[1, 2], [3, 4]]);
    rt::println!("{}", count(&m));
    sort(&mut m);
    rt::println!("{}", rt::text(&m, rt::Style::Vscode));
    rt::println!(
        "{}",
        rt::text(
            &rt::map(
                rt::window::<1, 1, _>(&m, rt::Border::Zero),
                |label| label.at(0, -1) + label.at(-1, 0) + 10,
            ),
            rt::Style::Vscode,
        ),
    );
    let mut m = m;
    rt::iterate::<1, 1, _, _>(&mut m, 1, rt::Border::Zero, (), |label, ()| label.at(0, -1) + label.at(-1, 0));
    rt::println!("{}", rt::text(&m, rt::Style::Vscode));
}

#[global_allocator]
static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;
fn main() -> std::process::ExitCode {
    let program = rt::program::Program {
        source: "case.vsc",
        about: "",
        params: &[],
        file: file!(),
        lines: SOURCE_LINES,
    };
    program
        .run(|_| {
            run();
            Ok(0)
        })
}

/// For error messages: from each line and column of this file on, the line of the source.
#[rustfmt::skip]
const SOURCE_LINES: &[(u32, u32, u32)] = &[
    (1, 1, 1), (4, 1, 2), (8, 1, 3), (14, 1, 4), (18, 1, 5), (25, 1, 1),
    (26, 1, 6), (27, 1, 7), (28, 1, 8), (29, 1, 9), (30, 1, 10), (31, 1, 12),
    (34, 1, 5), (38, 1, 12), (41, 1, 13), (42, 1, 5), (43, 1, 14), (46, 1, 1),
];
