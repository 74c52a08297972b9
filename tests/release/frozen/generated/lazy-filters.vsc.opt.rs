use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

/// Each filter reads a photo and is only saved. Red is 4 * col and green is 5 * row.
pub fn pixel_of(path: &str, y: i32, x: i32) -> rt::Result<i32> {
    let (r, _, _) = rt::load::<u8>(path)?;
    Ok(i32::from(r.at(y, x)))
}

#[allow(clippy::redundant_closure)]
pub fn weights(n: i32) -> Array2<f64> {
    let mut k = rt::zeros::<u8>(1, n);
    k.set(0, 0, 1);
    rt::map(&k, |k| f64::from(k))
}

#[allow(clippy::redundant_closure)]
pub fn run() -> rt::Result<()> {
    let (r, g, b) = rt::load::<u8>("photo.png")?;
    rt::save(
        rt::lazy::gaussian(&r, 1.0),
        rt::lazy::sobel(&g),
        rt::lazy::rotate(&b, 180.0, false),
        "filtered.png",
        95,
    )?;
    drop(g);
    drop(b);
    let filtered = rt::load_image::<u8>("filtered.png")?;
    rt::println!("{:?}", f64::from(filtered.channel("red").at(20, 20)));
    rt::println!("{:?}", f64::from(filtered.channel("green").at(20, 20)));
    rt::println!("{:?}", f64::from(filtered.channel("blue").at(23, 31)));
    drop(filtered);
    let k = weights_2(3);
    rt::save_grey(
        rt::lazy::correlate(rt::lazy::map(&r, |r| f64::from(r)), &k, rt::Border::Clamp),
        "left.png",
        95,
    )?;
    rt::save_grey(
        rt::lazy::convolute(rt::lazy::map(&r, |r| f64::from(r)), &k, rt::Border::Clamp),
        "right.png",
        95,
    )?;
    drop(r);
    rt::println!("{}", pixel_of("left.png", 5, 10)?);
    rt::println!("{}", pixel_of("right.png", 5, 10)?);
    let photo = rt::lazy::load_image("photo.png")?;
    rt::save_grey(rt::lazy::grayscale(&photo), "grey.png", 95)?;
    drop(photo);
    rt::println!("{}", pixel_of("grey.png", 0, 10)?);
    let photo = rt::lazy::load_image("photo.png")?;
    rt::save_image(&rt::lazy::saturation(&photo, 0.0), "dull.png", 95)?;
    drop(photo);
    rt::println!("{}", pixel_of("dull.png", 0, 10)?);
    let photo = rt::load_image::<u8>("photo.png")?;
    rt::save_image(&rt::lazy::rotate_image(&photo, 180.0, false), "turned.png", 95)?;
    drop(photo);
    rt::println!("{}", pixel_of("turned.png", 0, 0)?);
    let (red, green, blue) = rt::lazy::load("photo.png")?;
    rt::save(rt::lazy::map(&red, |red| 255 - red), &green, &blue, "inverted.png", 95)?;
    drop(red);
    drop(green);
    drop(blue);
    rt::println!("{}", pixel_of("inverted.png", 0, 10)?);
    Ok(())
}

fn weights_2(n: i32) -> Array2<f64> {
    let mut k = rt::zeros::<f64>(1, n);
    k.set(0, 0, 1.0);
    k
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
    (1, 1, 1), (5, 1, 2), (6, 1, 3), (7, 1, 4), (10, 1, 6), (12, 1, 7),
    (13, 1, 8), (14, 1, 9), (17, 1, 1), (19, 1, 11), (20, 1, 12), (29, 1, 13),
    (30, 1, 14), (31, 1, 15), (32, 1, 16), (34, 1, 17), (35, 1, 18), (40, 1, 19),
    (46, 1, 20), (47, 1, 21), (48, 1, 22), (51, 1, 23), (52, 1, 24), (55, 1, 25),
    (56, 1, 26), (59, 1, 27), (60, 1, 28), (61, 1, 29), (65, 1, 30), (69, 1, 6),
    (70, 1, 7), (71, 1, 8), (72, 1, 9), (75, 1, 1),
];
