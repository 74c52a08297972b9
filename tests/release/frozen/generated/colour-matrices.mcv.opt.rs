use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

#[allow(clippy::manual_memcpy, clippy::needless_range_loop)]
pub fn run() -> rt::Result<()> {
    let mut img = rt::load_image::<f64>("small.ppm")?;
    let m = Array2::<f64>::from(vec![[0.0, 1.0, 0.0], [0.0, 0.0, 2.0], [1.0, 0.0, 0.5]]);
    let bottom = img.height();
    let right = img.width();
    if img.has_channel("red") && img.channel("red").covers(0..bottom, 0..right)
        && img.has_channel("green") && img.channel("green").covers(0..bottom, 0..right)
        && img.has_channel("blue") && img.channel("blue").covers(0..bottom, 0..right)
    {
        let [red_row, green_row, blue_row] = img.channels_mut(["red", "green", "blue"]);
        rt::for_rows(
            (red_row, green_row, blue_row),
            0..bottom,
            0..right,
            34,
            #[inline(always)]
            |_, (red_row, green_row, blue_row)| {
                let lanes = red_row.len();
                for lane in 0..lanes {
                    let red = red_row[lane] * m.at(0, 0) + green_row[lane] * m.at(1, 0)
                        + blue_row[lane] * m.at(2, 0);
                    let green = red_row[lane] * m.at(0, 1) + green_row[lane] * m.at(1, 1)
                        + blue_row[lane] * m.at(2, 1);
                    let blue = red_row[lane] * m.at(0, 2) + green_row[lane] * m.at(1, 2)
                        + blue_row[lane] * m.at(2, 2);
                    red_row[lane] = red;
                    green_row[lane] = green;
                    blue_row[lane] = blue;
                }
            },
        );
    } else {
        for row in 0..img.height() {
            for col in 0..img.width() {
                let red = img.channel("red").at(row, col) * m.at(0, 0)
                    + img.channel("green").at(row, col) * m.at(1, 0)
                    + img.channel("blue").at(row, col) * m.at(2, 0);
                let green = img.channel("red").at(row, col) * m.at(0, 1)
                    + img.channel("green").at(row, col) * m.at(1, 1)
                    + img.channel("blue").at(row, col) * m.at(2, 1);
                let blue = img.channel("red").at(row, col) * m.at(0, 2)
                    + img.channel("green").at(row, col) * m.at(1, 2)
                    + img.channel("blue").at(row, col) * m.at(2, 2);
                img.channel_mut("red").set(row, col, red);
                img.channel_mut("green").set(row, col, green);
                img.channel_mut("blue").set(row, col, blue);
            }
        }
    }
    for row in 0..img.height() {
        for col in 0..img.width() {
            let p = Array2::<f64>::from(
                vec![
                    [
                        img.channel("red").at(row, col),
                        img.channel("green").at(row, col),
                        img.channel("blue").at(row, col),
                    ],
                ],
            );
            if i64::from(row) == 1 && i64::from(col) == 2 {
                rt::println!("{}", rt::text(&p, rt::Style::Matcv));
            }
        }
    }
    let bottom = img.height();
    let right = img.width();
    if img.has_channel("red") && img.channel("red").covers(0..bottom, 0..right)
        && img.has_channel("green") && img.channel("green").covers(0..bottom, 0..right)
        && img.has_channel("blue") && img.channel("blue").covers(0..bottom, 0..right)
    {
        let [red_row, green_row, blue_row] = img.channels_mut(["red", "green", "blue"]);
        rt::for_rows(
            (red_row, green_row, blue_row),
            0..bottom,
            0..right,
            34,
            #[inline(always)]
            |_, (red_row, green_row, blue_row)| {
                let lanes = red_row.len();
                for lane in 0..lanes {
                    let red = m.at(0, 0) * red_row[lane] + m.at(0, 1) * green_row[lane]
                        + m.at(0, 2) * blue_row[lane];
                    let green = m.at(1, 0) * red_row[lane] + m.at(1, 1) * green_row[lane]
                        + m.at(1, 2) * blue_row[lane];
                    let blue = m.at(2, 0) * red_row[lane] + m.at(2, 1) * green_row[lane]
                        + m.at(2, 2) * blue_row[lane];
                    red_row[lane] = red;
                    green_row[lane] = green;
                    blue_row[lane] = blue;
                }
            },
        );
    } else {
        for row in 0..img.height() {
            for col in 0..img.width() {
                let red = m.at(0, 0) * img.channel("red").at(row, col)
                    + m.at(0, 1) * img.channel("green").at(row, col)
                    + m.at(0, 2) * img.channel("blue").at(row, col);
                let green = m.at(1, 0) * img.channel("red").at(row, col)
                    + m.at(1, 1) * img.channel("green").at(row, col)
                    + m.at(1, 2) * img.channel("blue").at(row, col);
                let blue = m.at(2, 0) * img.channel("red").at(row, col)
                    + m.at(2, 1) * img.channel("green").at(row, col)
                    + m.at(2, 2) * img.channel("blue").at(row, col);
                img.channel_mut("red").set(row, col, red);
                img.channel_mut("green").set(row, col, green);
                img.channel_mut("blue").set(row, col, blue);
            }
        }
    }
    for row in 0..img.height() {
        for col in 0..img.width() {
            let p = Array2::<f64>::from(
                vec![
                    [
                        img.channel("red").at(row, col),
                        img.channel("green").at(row, col),
                        img.channel("blue").at(row, col),
                    ],
                ],
            );
            if i64::from(row) == 1 && i64::from(col) == 2 {
                rt::println!("{}", rt::text(&p, rt::Style::Matcv));
                rt::println!(
                    "{}",
                    rt::text(
                        &rt::product(
                            &p,
                            &Array2::<f64>::from(vec![[1.0], [1.0], [2.0]]),
                        ),
                        rt::Style::Matcv,
                    ),
                );
                rt::println!(
                    "{}",
                    rt::text(
                        &rt::product(&rt::transpose(&p), &p).at(0_i64, 1_i64),
                        rt::Style::Matcv,
                    ),
                );
            }
        }
    }
    Ok(())
}

#[global_allocator]
static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;
fn main() -> std::process::ExitCode {
    let program = rt::program::Program {
        source: "case.mcv",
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
    (1, 1, 1), (7, 1, 2), (8, 1, 3), (54, 1, 4), (70, 1, 5), (116, 1, 6),
    (127, 1, 7), (128, 1, 8), (129, 1, 9), (139, 1, 10), (149, 1, 6), (152, 1, 1),
];
