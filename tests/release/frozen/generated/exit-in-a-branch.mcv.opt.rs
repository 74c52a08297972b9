use vsc_runtime as rt;

pub fn positive(x: i64) -> i64 {
    if x > 0 {
        x
    } else {
        rt::exit();
    }
}

pub fn run() {
    rt::println!("{}", positive(4));
    rt::println!("{}", positive(-4));
}

#[global_allocator]
static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;
fn main() -> std::process::ExitCode {
    let program = rt::program::Program {
        source: "case.mcv",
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
    (1, 1, 1), (4, 1, 2), (11, 1, 1), (12, 1, 4), (13, 1, 5), (16, 1, 1),
];
