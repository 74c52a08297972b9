use vsc_runtime as rt;
use vsc_runtime::{Array2, ArrayRef2};

pub fn same(x: &ArrayRef2<i32>, y: &ArrayRef2<i32>) -> bool {
    std::ptr::eq(x, y)
}

pub fn run() {
    let a = Array2::<i32>::from(vec![[1, 2]]);
    let b = rt::copy(&a);
    rt::println!("{}", std::ptr::eq(&*a, &*b));
    rt::println!("true");
    rt::println!("{}", !std::ptr::eq(&*a, &*b));
    rt::println!("{}", rt::equal(&a, &b));
    rt::println!("{}", rt::equal(&a, &Array2::<i32>::from(vec![[1], [2]])));
    rt::println!("{}", same(&a, &a));
    rt::println!("{}", same(&a, &b));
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
    (1, 1, 1), (4, 1, 14), (8, 1, 1), (10, 1, 2), (11, 1, 3), (12, 1, 4),
    (13, 1, 5), (14, 1, 6), (15, 1, 7), (16, 1, 15), (17, 1, 16), (20, 1, 1),
];
