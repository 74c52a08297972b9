use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

#[allow(clippy::manual_clamp, clippy::min_max, clippy::unnecessary_min_or_max)]
pub fn run() {
    rt::println!(
        "{}",
        rt::text(
            &rt::map(Array2::<f64>::from(vec![[4.0, 9.0]]), |value| value.sqrt()),
            rt::Style::Vscode,
        ),
    );
    rt::println!("{}", rt::int_pow(2, 10));
    rt::println!(
        "{}",
        rt::text(
            &rt::map(Array2::<f64>::from(vec![[2.0, 3.0]]), |value| value.powf(2.0)),
            rt::Style::Vscode,
        ),
    );
    rt::println!("{}", i32::abs(-3) + i32::min(2, 5) + i32::max(2, 5));
    rt::println!(
        "{}",
        rt::text(
            &rt::map(Array2::<f64>::from(vec![[2.5, -2.5, 0.4]]), |value| value.round()),
            rt::Style::Vscode,
        ),
    );
    rt::println!("{:?}", f64::floor(-1.5) + f64::ceil(1.25));
    rt::println!(
        "{:?}",
        f64::exp(0.0) + f64::ln(1.0) + f64::sin(0.0) + f64::cos(0.0) + f64::tan(0.0)
            + f64::atan2(0.0, 1.0),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(
                Array2::<i32>::from(vec![[-4, 3, 12]]),
                |value| value.max(0).min(10),
            ),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(
                (Array2::<i32>::from(vec![[1, 8]]), Array2::<i32>::from(vec![[5, 2]])),
                |(value, value_2)| value.max(value_2),
            ),
            rt::Style::Vscode,
        ),
    );
    rt::println!("{}", rt::min(Array2::<i32>::from(vec![[4, 2], [9, 7]])));
    rt::println!("{:?}", rt::mean(Array2::<i32>::from(vec![[1, 2]])));
    rt::println!(
        "{:?}",
        rt::sum(
            rt::map(
                (rt::filled::<f64>(2, 3, 1.0), rt::eye::<f64>(2, 3)),
                |(value, value_3)| value + value_3,
            ),
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::hcat(
                &Array2::<i32>::from(vec![[1], [2]]),
                &Array2::<i32>::from(vec![[3], [4]]),
            ),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::reshape(&Array2::<i32>::from(vec![[1, 2, 3, 4, 5, 6]]), 3, 2),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::median(Array2::<i32>::from(vec![[1, 9, 2, 3]]), 1),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::histogram(Array2::<f64>::from(vec![[0.4, 1.5, 2.5, 300.0]]))
                .part(0, ..3),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(
                Array2::<f64>::from(vec![[127.5, 137.5]]),
                |value| (value - 127.5) * 2.0 + 127.5,
            ),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(Array2::<i32>::from(vec![[1, 2]]), |value| value + 3),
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
    (1, 1, 1), (13, 1, 2), (14, 1, 3), (21, 1, 4), (22, 1, 5), (29, 1, 6),
    (30, 1, 7), (35, 1, 8), (45, 1, 9), (55, 1, 10), (56, 1, 11), (57, 1, 12),
    (66, 1, 13), (76, 1, 14), (83, 1, 15), (90, 1, 16), (98, 1, 17), (108, 1, 18),
    (117, 1, 1),
];
