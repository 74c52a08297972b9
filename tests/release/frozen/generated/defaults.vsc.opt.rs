use vsc_runtime as rt;
use vsc_runtime::Matrix as _;

#[allow(clippy::cmp_owned, clippy::comparison_to_empty)]
pub fn run() {
    let n = 0;
    let x = 0.0;
    let b = false;
    let s = "";
    let counts = rt::zeros::<i32>(1, 2);
    let flags = rt::zeros::<bool>(2, 1);
    let names = rt::zeros::<String>(1, 2);
    let open = rt::zeros::<f64>(0, 0);
    rt::println!("{n}");
    rt::println!("{x:?}");
    rt::println!("{b}");
    rt::println!("<{s}>");
    rt::println!("{}", rt::text(&counts, rt::Style::Vscode));
    rt::println!("{}", rt::text(&flags, rt::Style::Vscode));
    rt::println!("{}", names.at(0, 1) == "");
    let part = open.height();
    let part_2 = open.width();
    rt::println!("({part}, {part_2})");
    for _ in 0..2 {
        let fresh = 0;
        let fresh = fresh + 5;
        rt::println!("{fresh}");
    }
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
    (1, 1, 1), (10, 1, 2), (11, 1, 3), (12, 1, 4), (13, 1, 5), (14, 1, 6),
    (15, 1, 7), (16, 1, 8), (17, 1, 9), (18, 1, 10), (19, 1, 11), (20, 1, 12),
    (21, 1, 13), (24, 1, 14), (25, 1, 15), (26, 1, 16), (27, 1, 17), (31, 1, 1),
];
