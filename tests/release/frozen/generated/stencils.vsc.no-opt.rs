use vsc_runtime as rt;
use vsc_runtime::{Array2, ArrayRef2, Matrix as _};

pub fn left(m: &ArrayRef2<i32>) -> Array2<i32> {
    rt::map(rt::window::<0, 1, _>(m, rt::Border::Clamp), |m| m.at(0, -1))
}

pub fn left_or_zero(m: &ArrayRef2<i32>) -> Array2<i32> {
    rt::map(rt::window::<0, 1, _>(m, rt::Border::Zero), |m| m.at(0, -1))
}

pub fn two_left(m: &ArrayRef2<i32>) -> Array2<i32> {
    rt::map(rt::window::<0, 2, _>(m, rt::Border::Mirror), |m| m.at(0, -2))
}

pub fn shifted(m: &ArrayRef2<i32>, by: i32) -> Array2<i32> {
    rt::map(
        rt::around(m, rt::Border::Wrap),
        move |m| {
            let by = by;
            let by = by + 1;
            m.at(0, by)
        },
    )
}

pub fn weighted(m: &ArrayRef2<i32>) -> Array2<i32> {
    let weights = Array2::<i32>::from(vec![[1, 2, 3]]);
    rt::map(
        rt::window::<0, 1, _>(m, rt::Border::Zero),
        #[inline(always)]
        |m| -> i32 {
            let mut total = 0;
            for x in -1..=1 {
                total += weights.at(0, x + 1) * m.at(0, x);
            }
            total
        },
    )
}

pub fn above(a: &ArrayRef2<f64>, b: &ArrayRef2<f64>) -> Array2<bool> {
    rt::map((a, b), |(a, b)| a > b)
}

pub fn from_end(m: &ArrayRef2<i32>) -> Array2<i32> {
    rt::map((m, rt::position()), move |(_, (row, col))| m.width() - col + 10 * row)
}

#[allow(clippy::redundant_closure)]
pub fn run() {
    let m = Array2::<i32>::from(vec![[1, 2, 3]]);
    rt::println!("{}", rt::text(&left(&m), rt::Style::Vscode));
    rt::println!("{}", rt::text(&left_or_zero(&m), rt::Style::Vscode));
    rt::println!("{}", rt::text(&two_left(&m), rt::Style::Vscode));
    rt::println!("{}", rt::text(&shifted(&m, 0), rt::Style::Vscode));
    rt::println!("{}", rt::text(&weighted(&m), rt::Style::Vscode));
    rt::println!(
        "{}",
        rt::text(
            &above(
                &rt::map(&m, |m| f64::from(m)),
                &Array2::<f64>::from(vec![[2.0, 2.0, 2.0]]),
            ),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &from_end(&Array2::<i32>::from(vec![[0, 0], [0, 0]])),
            rt::Style::Vscode,
        ),
    );
    let m = left_or_zero(&m);
    rt::println!("{}", rt::text(&m, rt::Style::Vscode));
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
    (1, 1, 1), (4, 1, 2), (8, 1, 3), (12, 1, 4), (16, 1, 5), (27, 1, 6),
    (28, 1, 1), (29, 1, 6), (33, 1, 7), (34, 1, 8), (37, 1, 9), (42, 1, 11),
    (46, 1, 12), (50, 1, 1), (52, 1, 13), (53, 1, 14), (54, 1, 15), (55, 1, 16),
    (56, 1, 17), (57, 1, 18), (58, 1, 19), (68, 1, 20), (75, 1, 21), (76, 1, 22),
    (79, 1, 1),
];
