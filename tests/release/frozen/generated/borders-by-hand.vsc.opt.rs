use vsc_runtime as rt;
use vsc_runtime::{Array2, ArrayRef2, Matrix as _};

pub fn wrapped(k: i32, n: i32) -> i32 {
    rt::rem(k + n, n)
}

/// The tens are from two columns to the left, wrapping round, and the units from the row below.
pub fn turned(m: &ArrayRef2<i32>) -> Array2<i32> {
    rt::map(
        rt::window::<1, 2, _>(m, rt::Border::Wrap),
        |m| 10 * m.at(0, -2) + m.at(1, 0),
    )
}

/// The tens are from two columns to the right, clamped, and the units from the row above, if any.
#[allow(unused_assignments)]
pub fn held(m: &ArrayRef2<i32>) -> Array2<i32> {
    rt::map(
        (rt::window::<1, 2, _>(m, rt::Border::Clamp), rt::position()),
        #[inline(always)]
        |(m, (i, _))| {
            let mut result = 10 * m.at(0, 2);
            if i == 0 {
                result
            } else {
                result += m.at(-1, 0);
                result
            }
        },
    )
}

/// A size that the optimiser cannot know.
pub fn opaque(m: &ArrayRef2<i32>) -> Array2<i32> {
    rt::reshape(m, rt::parse_int(&m.height().to_string()), m.width())
}

#[allow(unused_assignments)]
pub fn run() -> rt::Result<()> {
    rt::println!(
        "{}",
        rt::text(
            &rt::map(
                rt::window::<1, 2, _>(opaque(&Array2::<i32>::from(vec![[7]])), rt::Border::Wrap),
                |m| 10 * m.at(0, -2) + m.at(1, 0),
            ),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(
                rt::window::<1, 2, _>(opaque(&Array2::<i32>::from(vec![[1, 2]])), rt::Border::Wrap),
                |m| 10 * m.at(0, -2) + m.at(1, 0),
            ),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(
                rt::window::<1, 2, _>(
                    opaque(&Array2::<i32>::from(vec![[1, 2, 3], [4, 5, 6]])),
                    rt::Border::Wrap,
                ),
                |m| 10 * m.at(0, -2) + m.at(1, 0),
            ),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(
                (
                    rt::window::<1, 2, _>(opaque(&Array2::<i32>::from(vec![[7]])), rt::Border::Clamp),
                    rt::position(),
                ),
                #[inline(always)]
                |(m, (i, _))| {
                    let mut result = 10 * m.at(0, 2);
                    if i == 0 {
                        result
                    } else {
                        result += m.at(-1, 0);
                        result
                    }
                },
            ),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(
                (
                    rt::window::<1, 2, _>(
                        opaque(&Array2::<i32>::from(vec![[1, 2, 3, 4], [5, 6, 7, 8]])),
                        rt::Border::Clamp,
                    ),
                    rt::position(),
                ),
                #[inline(always)]
                |(m, (i, _))| {
                    let mut result = 10 * m.at(0, 2);
                    if i == 0 {
                        result
                    } else {
                        result += m.at(-1, 0);
                        result
                    }
                },
            ),
            rt::Style::Vscode,
        ),
    );
    let (red, green, _) = rt::load::<u8>("photo.png")?;
    let h = red.height();
    let _ = rt::map(
        (&red, rt::position()),
        |(_, (i, j))| i32::from(green.at(rt::rem(i - 1, h), j)),
    );
    Ok(())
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
            run()?;
            Ok(0)
        })
}

/// For error messages: from each line and column of this file on, the line of the source.
#[rustfmt::skip]
const SOURCE_LINES: &[(u32, u32, u32)] = &[
    (1, 1, 1), (9, 1, 4), (10, 1, 9), (17, 1, 15), (19, 1, 22), (24, 16, 23),
    (25, 1, 22), (27, 1, 24), (28, 1, 22), (35, 1, 31), (39, 1, 1), (41, 1, 33),
    (44, 1, 9), (45, 39, 33), (45, 80, 9), (48, 1, 33), (51, 1, 34), (54, 1, 9),
    (55, 39, 34), (55, 83, 9), (58, 1, 34), (61, 1, 35), (64, 1, 9), (66, 1, 35),
    (67, 1, 9), (71, 1, 35), (74, 1, 36), (77, 1, 22), (79, 43, 36), (79, 84, 22),
    (85, 24, 23), (86, 1, 22), (88, 1, 24), (89, 1, 22), (93, 1, 36), (96, 1, 37),
    (99, 1, 22), (102, 1, 37), (103, 1, 22), (110, 24, 23), (111, 1, 22), (113, 1, 24),
    (114, 1, 22), (118, 1, 37), (121, 1, 40), (122, 1, 41), (123, 1, 43), (130, 1, 1),
];
