use vsc_runtime as rt;
use vsc_runtime::Matrix as _;

pub fn smoothed(h: i32, steps: i32) -> f64 {
    let mut u = rt::filled::<f64>(h, 2000, 1.0);
    if 0 < steps {
        rt::expect_part((u.height(), u.width()), 2..h, ..);
    }
    let bottom = u.height() - 1;
    rt::iterate::<1, 0, _, _>(
        &mut u,
        steps,
        rt::Border::Clamp,
        rt::position(),
        #[inline(always)]
        move |u, (i, _)| {
            if i >= 1 && i < bottom {
                u.at(0, 0) + (u.at(1, 0) + u.at(-1, 0))
            } else {
                u.at(0, 0)
            }
        },
    );
    rt::sum(&u)
}

pub fn run() {
    rt::println!("{:?}", smoothed(3, 1));
    rt::println!("{:?}", smoothed(2, 1));
    rt::println!("{:?}", smoothed(1, 0));
    rt::println!("{:?}", smoothed(1, 1));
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
    (1, 1, 1), (5, 1, 2), (6, 1, 4), (6, 12, 3), (7, 1, 4), (10, 1, 5),
    (12, 1, 3), (13, 1, 5), (17, 30, 4), (18, 1, 5), (18, 31, 4), (19, 1, 5),
    (24, 1, 7), (27, 1, 1), (28, 1, 10), (29, 1, 11), (30, 1, 12), (31, 1, 13),
    (34, 1, 1),
];
