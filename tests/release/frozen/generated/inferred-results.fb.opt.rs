use vsc_runtime as rt;
use vsc_runtime::{Array2, ArrayRef2, Matrix as _};

#[allow(clippy::only_used_in_recursion)]
pub fn halfway(n: i32) -> f64 {
    let _depth = rt::Depth::enter();
    if n > 0 {
        return halfway(n - 1) + 0.5;
    }
    0.0
}

#[allow(clippy::only_used_in_recursion)]
pub fn split(n: i32) -> (i32, i32) {
    let _depth = rt::Depth::enter();
    if n < 10 {
        return (0, n);
    }
    let (tens, ones) = split(n - 10);
    (tens + 1, ones)
}

pub fn make(made: &mut i32) {
    *made += 1;
}

#[allow(clippy::eq_op, clippy::if_same_then_else)]
pub fn second(v: &ArrayRef2<f64>) -> f64 {
    let mut v = rt::copy(v);
    rt::require(
        v.height() == 1 || v.width() == 1,
        "one index needs a matrix of one row or one column",
    );
    v.set(if v.height() == 1 { 0 } else { 0 }, if v.height() == 1 { 0 } else { 0 }, 0.0);
    rt::require(
        v.height() == 1 || v.width() == 1,
        "one index needs a matrix of one row or one column",
    );
    v.at(if v.height() == 1 { 0 } else { 1 }, if v.height() == 1 { 1 } else { 0 })
}

pub fn run() {
    let mut made = 0;
    rt::println!("{}", rt::text(&halfway(3), rt::Style::Facelab));
    let (part, part_2) = split(42);
    let wide = f64::from(part);
    let rest = part_2;
    rt::println!("{}", rt::text(&(wide + f64::from(rest)), rt::Style::Facelab));
    make(&mut made);
    make(&mut made);
    rt::println!("{made}");
    rt::println!(
        "{}",
        rt::text(
            &(second(&Array2::<f64>::from(vec![[5.0], [6.0]]))
                + second(&Array2::<f64>::from(vec![[7.0, 8.0]]))),
            rt::Style::Facelab,
        ),
    );
}

#[global_allocator]
static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;
fn main() -> std::process::ExitCode {
    let program = rt::program::Program {
        source: "case.fb",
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
    (1, 1, 1), (13, 1, 2), (23, 1, 4), (27, 1, 11), (42, 1, 1), (43, 1, 3),
    (44, 1, 5), (45, 1, 7), (48, 1, 8), (49, 1, 9), (51, 1, 10), (52, 1, 12),
    (62, 1, 1),
];
