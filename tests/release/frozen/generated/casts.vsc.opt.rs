use vsc_runtime as rt;
use vsc_runtime::Array2;

#[allow(clippy::cast_nan_to_int, clippy::eq_op, clippy::zero_divided_by_zero)]
pub fn run() {
    rt::println!("{}", 7);
    rt::println!("{}", -7);
    rt::println!("{}", 2147483647);
    rt::println!("{}", (0.0_f64 / 0.0) as i32);
    rt::println!("{}", rt::parse_int("-42") + 1);
    rt::println!("{:?}", rt::parse_double("2.5") * 2.0);
    rt::println!("{:?}", 3.0 / 2.0);
    rt::println!("{}", 65);
    rt::println!("{}", rt::char_from(98));
    rt::println!(
        "{:?}true{}{}",
        1.0,
        'x',
        rt::text(&Array2::<i32>::from(vec![[1], [2]]), rt::Style::Vscode),
    );
    rt::println!("{}", rt::text(&Array2::<i32>::from(vec![[1, -1]]), rt::Style::Vscode));
    rt::println!(
        "{}",
        rt::text(&Array2::<f64>::from(vec![[1.0, 2.0]]), rt::Style::Vscode),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(Array2::<i32>::from(vec![[3, 1]]), |value| i32::from(value > 2)),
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
    (12, 1, 7), (13, 1, 8), (14, 1, 9), (15, 1, 10), (21, 1, 11), (22, 1, 12),
    (26, 1, 13), (35, 1, 1),
];
