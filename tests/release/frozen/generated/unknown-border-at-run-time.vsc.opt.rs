use vsc_runtime as rt;
use vsc_runtime::Array2;

pub fn edge(border: &str) {
    rt::println!(
        "{}",
        rt::text(
            &rt::correlate(
                Array2::<i32>::from(vec![[1]]),
                &Array2::<i32>::from(vec![[1]]),
                rt::Border::named(border),
            ),
            rt::Style::Vscode,
        ),
    );
}

pub fn run() {
    edge("sideways");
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
    (1, 1, 1), (19, 1, 2), (22, 1, 1),
];
