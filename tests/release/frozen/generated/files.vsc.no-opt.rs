use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

#[allow(clippy::eq_op, clippy::erasing_op, clippy::zero_divided_by_zero)]
pub fn run() -> rt::Result<()> {
    rt::println!(
        "{}",
        rt::succeeded(
            rt::save_grey(
                Array2::<f64>::from(vec![[-5.0, 0.5, 1.5, 254.5, 300.0, 0.0 / 0.0]]),
                "grey.png",
                95,
            ),
        ),
    );
    let (r, g, b) = rt::load::<i32>("grey.png")?;
    rt::println!("{}", rt::text(&r, rt::Style::Vscode));
    rt::println!("{}", rt::equal(&r, &g) && rt::equal(&g, &b));
    let (x, _, _) = rt::load::<f64>("grey.png")?;
    rt::expect_within((x.height(), x.width()), (100, 100));
    let part = x.height();
    let part_2 = x.width();
    rt::println!("({part}, {part_2})");
    rt::save(&r, rt::map(&g, |g| g / 2), rt::map(&b, |b| b * 0), "colour.bmp", 95)?;
    let (part, part_3, _) = rt::load::<i32>("colour.bmp")?;
    let r = part;
    let g = part_3;
    rt::println!("{}", rt::text(&g, rt::Style::Vscode));
    rt::println!(
        "{}",
        rt::succeeded(
            rt::save_image(&rt::load_image::<f64>("colour.bmp")?, "small.jpg", 50),
        ),
    );
    rt::println!("{}", rt::succeeded(rt::save_grey(&r, "nowhere/a.png", 95)));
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
    (1, 1, 1), (16, 1, 2), (17, 1, 3), (18, 1, 4), (19, 1, 5), (21, 1, 6),
    (24, 1, 7), (25, 1, 8), (28, 1, 9), (29, 1, 10), (35, 1, 11), (39, 1, 1),
];
