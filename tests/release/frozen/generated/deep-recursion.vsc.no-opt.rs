use vsc_runtime as rt;

#[allow(clippy::only_used_in_recursion, unconditional_recursion)]
pub fn depth(n: i32) -> i32 {
    let _depth = rt::Depth::enter();
    if n == 0 { 0 } else { 1 + depth(n - 1) }
}

pub fn run() {
    rt::println!("{}", depth(100000));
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
    (1, 1, 1), (10, 1, 2), (13, 1, 1),
];
