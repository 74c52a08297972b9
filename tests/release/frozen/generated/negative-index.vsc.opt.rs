use vsc_runtime as rt;
use vsc_runtime::{Array2, ArrayRef2, Matrix as _};

pub fn before(m: &ArrayRef2<f64>, c: i32) -> f64 {
    m.at(0, c - 3)
}

pub fn run() {
    rt::println!("{:?}", before(&Array2::<f64>::from(vec![[1.0, 2.0]]), 0));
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
    (1, 1, 1), (9, 1, 2), (12, 1, 1),
];
