use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

pub fn ramp(n: i32) -> Array2<i32> {
    let mut m = rt::zeros::<i32>(1, n);
    for i in 0..n {
        m.set(0, i, i * i);
    }
    m
}

fn run(n: i32) {
    let result = ramp(n);
    rt::println!("{}", rt::text(&result, rt::Style::Vscode));
}

#[global_allocator]
static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;
fn main() -> std::process::ExitCode {
    let program = rt::program::Program {
        source: "case.vsc",
        about: "",
        params: &[("n", rt::program::Kind::Int)],
        file: file!(),
        lines: SOURCE_LINES,
    };
    program
        .run(|args| {
            run(args.int(0));
            Ok(0)
        })
}

/// For error messages: from each line and column of this file on, the line of the source.
#[rustfmt::skip]
const SOURCE_LINES: &[(u32, u32, u32)] = &[
    (1, 1, 1), (4, 1, 3), (5, 1, 4), (6, 1, 5), (9, 1, 6), (12, 1, 3),
    (17, 1, 1),
];
