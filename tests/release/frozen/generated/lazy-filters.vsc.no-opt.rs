use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

/// Each filter reads a photo and is only saved. Red is 4 * col and green is 5 * row.
pub fn pixel_of(path: &str, y: i32, x: i32) -> rt::Result<i32> {
    let (r, _, _) = rt::load::<i32>(path)?;
    Ok(r.at(y, x))
}

pub fn weights(n: i32) -> Array2<f64> {
    let mut k = rt::zeros::<f64>(1, n);
    k.set(0, 0, 1.0);
    k
}

pub fn run() -> rt::Result<()> {
    let (r, g, b) = rt::load::<f64>("photo.png")?;
    rt::save(
        rt::gaussian(&r, 1.0),
        rt::sobel(&g),
        rt::rotate(&b, 180.0, false),
        "filtered.png",
        95,
    )?;
    let filtered = rt::load_image::<f64>("filtered.png")?;
    rt::println!("{:?}", filtered.channel("red").at(20, 20));
    rt::println!("{:?}", filtered.channel("green").at(20, 20));
    rt::println!("{:?}", filtered.channel("blue").at(23, 31));
    let k = weights(3);
    rt::save_grey(rt::correlate(&r, &k, rt::Border::Clamp), "left.png", 95)?;
    rt::save_grey(rt::convolute(&r, &k, rt::Border::Clamp), "right.png", 95)?;
    rt::println!("{}", pixel_of("left.png", 5, 10)?);
    rt::println!("{}", pixel_of("right.png", 5, 10)?);
    rt::save_grey(rt::grayscale(&rt::load_image::<f64>("photo.png")?), "grey.png", 95)?;
    rt::println!("{}", pixel_of("grey.png", 0, 10)?);
    rt::save_image(
        &rt::saturation(&rt::load_image::<f64>("photo.png")?, 0.0),
        "dull.png",
        95,
    )?;
    rt::println!("{}", pixel_of("dull.png", 0, 10)?);
    rt::save_image(
        &rt::rotate_image(&rt::load_image::<f64>("photo.png")?, 180.0, false),
        "turned.png",
        95,
    )?;
    rt::println!("{}", pixel_of("turned.png", 0, 0)?);
    let (red, green, blue) = rt::load::<f64>("photo.png")?;
    rt::save(rt::map(&red, |red| 255.0 - red), &green, &blue, "inverted.png", 95)?;
    rt::println!("{}", pixel_of("inverted.png", 0, 10)?);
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
    (1, 1, 1), (5, 1, 2), (6, 1, 3), (7, 1, 4), (10, 1, 6), (11, 1, 7),
    (12, 1, 8), (13, 1, 9), (16, 1, 1), (17, 1, 11), (18, 1, 12), (25, 1, 13),
    (26, 1, 14), (27, 1, 15), (28, 1, 16), (29, 1, 17), (30, 1, 18), (31, 1, 19),
    (32, 1, 20), (33, 1, 21), (34, 1, 22), (35, 1, 23), (36, 1, 24), (41, 1, 25),
    (42, 1, 26), (47, 1, 27), (48, 1, 28), (49, 1, 29), (50, 1, 30), (54, 1, 1),
];
