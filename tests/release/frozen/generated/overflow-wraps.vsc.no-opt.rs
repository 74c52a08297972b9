use vsc_runtime as rt;
use vsc_runtime::Array2;

#[allow(arithmetic_overflow)]
pub fn run() {
    rt::println!("{}", 2147483647 + 1);
    let big = 65536 * 65536;
    rt::println!("{big}");
    let least = -2147483648;
    rt::println!("{}", -least);
    rt::println!(
        "{}",
        rt::text(
            &rt::map(Array2::<i32>::from(vec![[2147483647]]), |value| value * 2),
            rt::Style::Vscode,
        ),
    );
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
    (1, 1, 1), (7, 1, 2), (8, 1, 3), (9, 1, 4), (10, 1, 5), (11, 1, 6),
    (20, 1, 1),
];
