use vsc_runtime as rt;
use vsc_runtime::{Array2, ArrayRef2, Matrix as _};

pub fn divide(a: i32, b: i32) -> (i32, i32) {
    (rt::div(a, b), rt::rem(a, b))
}

pub fn again(a: i32) -> (i32, i32) {
    divide(a, 4)
}

#[allow(clippy::redundant_closure)]
pub fn halves(m: &ArrayRef2<i32>) -> (Array2<f64>, String) {
    (rt::map(m, |m| f64::from(m)), "widened".to_owned())
}

pub fn run() {
    let (q, r) = divide(17, 5);
    rt::println!("{}", q * 10 + r);
    let (part, part_2) = again(q * 10 + r + 3);
    let r = part;
    let q = part_2;
    rt::println!("{}", q * 10 + r);
    let mut out = Array2::<i32>::from(vec![[0, 0]]);
    let (part, part_3) = divide(9, 2);
    out.set(0, 1, part);
    out.set(0, 0, part_3);
    rt::println!("{}", rt::text(&out, rt::Style::Vscode));
    let (part, part_4) = halves(&out);
    let wide = part;
    let how = part_4;
    rt::println!("{}", rt::text(&rt::map(&wide, |wide| wide / 2.0), rt::Style::Vscode));
    rt::println!("{how}");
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
    (1, 1, 1), (8, 1, 2), (12, 1, 3), (17, 1, 1), (18, 1, 4), (19, 1, 5),
    (20, 1, 6), (23, 1, 7), (24, 1, 8), (25, 1, 9), (28, 1, 10), (29, 1, 12),
    (32, 1, 13), (33, 1, 14), (36, 1, 1),
];
