use vsc_runtime as rt;
use vsc_runtime::{Array2, ArrayRef2, Matrix as _};

pub fn keep(m: &ArrayRef2<i32>) -> rt::Result<Array2<i32>> {
    Ok(
        rt::try_map_in_order(
            m,
            |m| -> rt::Result<i32> {
                rt::save_grey(Array2::<i32>::from(vec![[m]]), "element.png", 95)?;
                Ok(m + 1)
            },
        )?,
    )
}

pub fn run() -> rt::Result<()> {
    let none = <rt::Image>::default();
    rt::println!("{}", none.width());
    let mut img = rt::load_image::<f64>("small.png")?;
    rt::println!(
        "{}",
        rt::text(
            &rt::map(rt::rgb(&rt::hsv(&img)).channel("red"), |red| red.round()),
            rt::Style::Vscode,
        ),
    );
    rt::println!("{:?}", rt::map(rt::grayscale(&img), |value| value.round()).at(0, 0));
    rt::println!(
        "{:?}",
        rt::map(rt::saturation(&img, 0.0).channel("blue"), |blue| blue.round()).at(0, 0),
    );
    rt::println!(
        "{}",
        rt::text(
            &img
                .map_channels(|img| rt::map(img, |img| img + 5.0))
                .channel("red")
                .part(0, ..),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &img
                .map_channels(|img| rt::map(img, |img| img - 127.5 + 127.5))
                .channel("red")
                .part(0, ..),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::rotate_image(&img, 180.0, false).channel("red").part(0, ..),
            rt::Style::Vscode,
        ),
    );
    let measured = rt::resize_image(&img, 4, 6);
    let part = measured.height();
    let part_2 = measured.width();
    rt::println!("({part}, {part_2})");
    rt::println!(
        "{}",
        rt::text(
            &rt::resize(Array2::<f64>::from(vec![[2.0, 2.0]]), 1, 3),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(&rt::sobel(Array2::<i32>::from(vec![[0, 1, 2]])), rt::Style::Vscode),
    );
    rt::println!(
        "{}",
        rt::text(&rt::equalize(Array2::<i32>::from(vec![[10, 20]])), rt::Style::Vscode),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::solve(
                &Array2::<f64>::from(vec![[2.0, 0.0], [0.0, 4.0]]),
                &Array2::<f64>::from(vec![[2.0], [2.0]]),
            ),
            rt::Style::Vscode,
        ),
    );
    img.fill_part(0, .., 7.0);
    rt::println!("{}", rt::text(img.channel("green"), rt::Style::Vscode));
    rt::println!(
        "{}",
        rt::text(&keep(&Array2::<i32>::from(vec![[1, 2]]))?, rt::Style::Vscode),
    );
    if img.width() == 0 {
        rt::show(&img, "VSCOde")?;
    }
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
    (1, 1, 1), (4, 1, 17), (9, 1, 18), (10, 1, 17), (10, 20, 19), (16, 1, 1),
    (18, 1, 2), (19, 1, 3), (20, 1, 4), (27, 1, 5), (28, 1, 6), (32, 1, 7),
    (42, 1, 8), (52, 1, 9), (59, 1, 10), (63, 1, 11), (70, 1, 12), (74, 1, 13),
    (78, 1, 14), (88, 1, 15), (89, 1, 16), (90, 1, 21), (94, 1, 22), (100, 1, 1),
];
