use vsc_runtime as rt;
use vsc_runtime::{Array2, ArrayRef2, Matrix as _};

pub fn soften(entries: &ArrayRef2<f64>) -> Array2<f64> {
    rt::map(
        rt::window::<0, 1, _>(entries, rt::Border::Zero),
        |entries| entries.at(0, 0) * 0.5 + entries.at(0, 1) * 0.25,
    )
}

pub fn invert(entries: &ArrayRef2<i32>) -> Array2<i32> {
    rt::map(entries, |entries| 255 - entries)
}

#[allow(clippy::redundant_closure)]
pub fn run() -> rt::Result<()> {
    let image = rt::load_image::<f64>("alpha.png")?;
    rt::println!("{}", image.alpha_at(0, 1) as i32);
    let soft_r = soften(&rt::map(image.channel("red"), |red| f64::from(red as i32)));
    let output = rt::Image::rgb(
        soft_r,
        rt::map(image.channel("green"), |green| f64::from(green as i32)),
        rt::map(image.channel("blue"), |blue| f64::from(blue as i32)),
    );
    rt::save_image_as(&output, "soft.dat", "png")?;
    let back = rt::load_image::<f64>("soft.dat")?;
    rt::println!(
        "{}",
        rt::text(&rt::map(back.channel("red"), |red| red as i32), rt::Style::Mpl),
    );
    let image = image
        .map_channels(|image| rt::map(
            invert(&rt::map(image, |image| image as i32)),
            |value| f64::from(value),
        ));
    rt::save_image(
        &image
            .zip_channels(
                &back,
                |image, back| rt::map((image, back), |(image, back)| image - back),
            ),
        "difference.png",
        95,
    )?;
    let back = rt::load_image::<f64>("difference.png")?;
    rt::println!(
        "{}",
        back.channel("red").at(0, 0) as i32 * 1000 + back.alpha_at(0, 1) as i32,
    );
    let small = rt::load_image::<f64>("small.ppm")?;
    let operand = small.clone();
    let turned = rt::Image::rgb(
        rt::transpose(operand.channel("red")),
        rt::transpose(operand.channel("green")),
        rt::transpose(operand.channel("blue")),
    );
    rt::println!("{}", turned.channel("green").at(2, 1) as i32);
    let operand = small.clone();
    let operand_2 = turned;
    let square = rt::Image::rgb(
        rt::product(operand.channel("red"), operand_2.channel("red")),
        rt::product(operand.channel("green"), operand_2.channel("green")),
        rt::product(operand.channel("blue"), operand_2.channel("blue")),
    );
    rt::println!("{}", square.channel("red").at(0, 1) as i32);
    let operand = small;
    let operand_3 = Array2::<f64>::from(vec![[1.0], [1.0], [1.0]]);
    rt::println!(
        "{}",
        rt::Image::rgb(
                rt::product(operand.channel("red"), &operand_3),
                rt::product(operand.channel("green"), &operand_3),
                rt::product(operand.channel("blue"), &operand_3),
            )
            .channel("blue")
            .at(1, 0) as i32,
    );
    Ok(())
}

#[global_allocator]
static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;
fn main() -> std::process::ExitCode {
    let program = rt::program::Program {
        source: "case.mpl",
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
    (1, 1, 1), (11, 1, 2), (15, 1, 1), (17, 1, 3), (18, 1, 4), (19, 1, 5),
    (20, 1, 6), (25, 1, 7), (26, 1, 8), (27, 1, 9), (31, 1, 13), (36, 1, 14),
    (45, 1, 15), (46, 1, 16), (50, 1, 17), (51, 1, 18), (57, 1, 19), (58, 1, 20),
    (65, 1, 21), (66, 1, 22), (81, 1, 1),
];
