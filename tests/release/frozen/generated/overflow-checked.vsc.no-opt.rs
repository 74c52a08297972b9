use vsc_runtime as rt;

#[allow(arithmetic_overflow)]
pub fn run() {
    rt::println!("{}", 1);
    rt::println!("{}", 2147483647 + 1);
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
    (1, 1, 1), (5, 1, 2), (6, 1, 3), (9, 1, 1),
];
