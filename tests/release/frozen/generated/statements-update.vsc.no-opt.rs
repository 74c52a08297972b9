use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

pub fn run() {
    let m = Array2::<f64>::from(vec![[1.0, 2.0], [3.0, 4.0]]);
    rt::println!("{}", rt::text(&rt::transpose(&m), rt::Style::Vscode));
    rt::println!("{}", rt::text(&m, rt::Style::Vscode));
    let m = rt::map(&m, |m| m * 2.0);
    let m = rt::product(&m, &Array2::<f64>::from(vec![[0.0, 1.0], [1.0, 0.0]]));
    rt::println!("{}", rt::text(&m, rt::Style::Vscode));
    let m = rt::map(&m, |m| rt::minimum(rt::maximum(m, 3.0), 7.0));
    let mut m = rt::map(&m, |m| if m == 6.0 { 0.0 } else { m });
    rt::println!("{}", rt::text(&m, rt::Style::Vscode));
    let value = rt::flip(&m.part(0, ..), "horizontal");
    m.part_mut(0, ..).overwrite(&value);
    let m = rt::reshape(&m, 1, 4);
    rt::println!("{}", rt::text(&m, rt::Style::Vscode));
    let flat = Array2::<i32>::from(vec![[9, 9], [9, 9]]);
    let flat = rt::map(rt::gaussian(&flat, 1.0), |value| value.round() as i32);
    rt::println!("{}", rt::text(&flat, rt::Style::Vscode));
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
    (1, 1, 1), (6, 1, 2), (7, 1, 3), (8, 1, 4), (9, 1, 5), (10, 1, 6),
    (11, 1, 7), (12, 1, 8), (13, 1, 9), (14, 1, 10), (16, 1, 11), (17, 1, 12),
    (18, 1, 13), (19, 1, 14), (20, 1, 15), (23, 1, 1),
];
