use vsc_runtime as rt;
use vsc_runtime::{Array2, ArrayRef2, Matrix as _};

pub fn from_right(m: &ArrayRef2<f64>) -> Array2<f64> {
    rt::map(rt::window::<0, 1, _>(m, rt::Border::Zero), |m| m.at(0, 1))
}

pub fn darken(img: &mut rt::Image) {
    *img = img.map_channels(|img| rt::map(img, |img| img * 0.5));
}

pub fn mark(channel: &mut ArrayRef2<f64>) {
    channel.set(0, 0, 99.0);
}

#[allow(clippy::redundant_closure)]
pub fn run() {
    let mut img = rt::Image::rgb(
        Array2::<f64>::from(vec![[10.0, 20.0]]),
        Array2::<f64>::from(vec![[30.0, 40.0]]),
        Array2::<f64>::from(vec![[50.0, 60.0]]),
    );
    rt::println!("{}", img.width() * 10 + img.height());
    rt::println!("{}", rt::text(&img.alpha(), rt::Style::Vscode));
    rt::println!(
        "{}",
        rt::text(
            img
                .map_channels(|img| rt::map(img, |img| img * 2.0 - img + 1.0))
                .channel("green"),
            rt::Style::Vscode,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            img.map_channels(|img| from_right(img)).channel("blue"),
            rt::Style::Vscode,
        ),
    );
    let value = Array2::<f64>::from(vec![[0.0, 1.0, 1.0]]);
    rt::println!(
        "{}",
        rt::text(
            img
                .map_channels(|img| rt::correlate(img, &value, rt::Border::Clamp))
                .channel("red"),
            rt::Style::Vscode,
        ),
    );
    let copy = img.clone();
    darken(&mut img);
    rt::println!("{}", rt::text(img.channel("red"), rt::Style::Vscode));
    rt::println!("{}", rt::text(copy.channel("red"), rt::Style::Vscode));
    let blue = rt::copy(img.channel("blue"));
    img.channel_mut("green").overwrite(&blue);
    img.channel_mut("red").set(0, 1, 7.0);
    mark(img.channel_mut("blue"));
    img.alpha_mut().overwrite(&Array2::<f64>::from(vec![[1.0, 2.0]]));
    let mut img = rt::flip_image(&img, "horizontal");
    rt::println!(
        "{}",
        rt::text(
            &rt::hcat(
                &rt::hcat(img.channel("red"), img.channel("green")),
                &rt::hcat(img.channel("blue"), &img.alpha()),
            ),
            rt::Style::Vscode,
        ),
    );
    img.set_part(.., ..1, &copy.part(.., 1..));
    rt::println!("{}", rt::text(img.channel("red"), rt::Style::Vscode));
    let mut img_2 = img.part(.., 1..);
    darken(&mut img_2);
    img.set_part(.., 1.., &img_2);
    rt::println!("{}", rt::text(img.channel("red"), rt::Style::Vscode));
    rt::println!("{}", rt::text(rt::hsv(&copy).channel("value"), rt::Style::Vscode));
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
    (1, 1, 1), (8, 1, 2), (12, 1, 3), (16, 1, 1), (18, 1, 4), (23, 1, 5),
    (24, 1, 6), (25, 1, 7), (34, 1, 8), (41, 1, 9), (51, 1, 10), (52, 1, 11),
    (53, 1, 12), (54, 1, 13), (55, 1, 14), (57, 1, 15), (58, 1, 16), (59, 1, 17),
    (60, 1, 18), (61, 1, 19), (71, 1, 20), (72, 1, 21), (73, 1, 22), (76, 1, 23),
    (77, 1, 24), (80, 1, 1),
];
