use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

pub fn r#box(in_image: &rt::Image) -> rt::Image {
    rt::Image::rgb(
        rt::map(
            rt::window::<1, 1, _>(in_image.channel("red"), rt::Border::Clamp),
            |red| -> f64 {
                let mut red_out = 0.0;
                for y in -1..=1 {
                    for x in -1..=1 {
                        red_out += red.at(y, x);
                    }
                }
                red_out
            },
        ),
        rt::map(
            rt::window::<1, 0, _>(in_image.channel("green"), rt::Border::Clamp),
            |green| {
                for _ in -1..=1 {
                    for _ in -1..=1 {}
                }
                green.at(1, 0)
            },
        ),
        rt::map(
            in_image.channel("red"),
            |_| -> f64 {
                let blue_out = 0.0;
                for _ in -1..=1 {
                    for _ in -1..=1 {}
                }
                blue_out
            },
        ),
    )
}

pub fn program_main(east: &rt::Image) -> rt::Result<()> {
    let src = rt::load_image::<f64>("small.ppm")?;
    let dst = r#box(&src);
    rt::println!("{}", rt::text(&dst.channel("red").at(0, 0), rt::Style::Sip));
    rt::println!(
        "{}",
        rt::text(
            &(dst.channel("green").at(0, 1) + dst.channel("blue").at(0, 1)),
            rt::Style::Sip,
        ),
    );
    rt::expect_shape((east.height(), east.width()), (3, 3), "a kernel");
    let source = if east.channel_count() == 1 {
        let east = rt::copy(east.only_channel());
        src.map_channels(|src| rt::correlate(src, &east, rt::Border::Clamp))
    } else {
        src.zip_channels(east, |src, east| rt::correlate(src, east, rt::Border::Clamp))
    };
    rt::expect_shape((east.height(), east.width()), (3, 3), "a kernel");
    let dst = if east.channel_count() == 1 {
        let east = rt::copy(east.only_channel());
        source.map_channels(|source| rt::correlate(source, &east, rt::Border::Clamp))
    } else {
        source
            .zip_channels(
                east,
                |source, east| rt::correlate(source, east, rt::Border::Clamp),
            )
    };
    rt::println!("{}", rt::text(&dst.channel("red").at(1, 0), rt::Style::Sip));
    let selected = rt::select_channels(east, &["gray"]);
    let each = rt::Image::named([
        ("red", rt::map(selected.channel("gray"), |gray| gray)),
        ("green", rt::map(selected.channel("gray"), |gray| 2.0 * gray)),
        ("blue", rt::map(selected.channel("gray"), |gray| -gray)),
    ]);
    rt::expect_shape((each.height(), each.width()), (3, 3), "a kernel");
    let dst = if each.channel_count() == 1 {
        let each = rt::copy(each.only_channel());
        src.map_channels(|src| rt::correlate(src, &each, rt::Border::Clamp))
    } else {
        src.zip_channels(&each, |src, each| rt::correlate(src, each, rt::Border::Clamp))
    };
    rt::println!(
        "{}",
        rt::text(
            &(dst.channel("green").at(0, 0) + dst.channel("blue").at(1, 1)),
            rt::Style::Sip,
        ),
    );
    rt::expect_shape((src.height(), src.width()), (3, 3), "a kernel");
    let _ = if src.channel_count() == 1 {
        let src_2 = rt::copy(src.only_channel());
        src.map_channels(|src| rt::correlate(src, &src_2, rt::Border::Clamp))
    } else {
        src.map_channels(|src| rt::correlate(src, src, rt::Border::Clamp))
    };
    Ok(())
}

fn run() -> rt::Result<()> {
    let east = rt::Image::named([
        (
            "gray",
            Array2::<f64>::from(vec![[0.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, 0.0]]),
        ),
    ]);
    program_main(&east)
}

#[global_allocator]
static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;
fn main() -> std::process::ExitCode {
    let program = rt::program::Program {
        source: "case.sip",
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
    (1, 1, 1), (7, 35, 6), (7, 60, 1), (9, 1, 3), (10, 1, 4), (11, 1, 5),
    (12, 1, 6), (15, 1, 1), (19, 35, 9), (19, 62, 1), (21, 1, 4), (22, 1, 5),
    (24, 1, 9), (27, 1, 1), (28, 1, 6), (29, 1, 1), (30, 1, 3), (31, 1, 4),
    (32, 1, 5), (34, 1, 1), (40, 1, 12), (41, 1, 14), (42, 1, 15), (43, 1, 16),
    (44, 1, 17), (51, 1, 18), (69, 1, 19), (70, 1, 21), (76, 1, 22), (83, 1, 23),
    (90, 1, 24), (100, 1, 12), (101, 1, 11), (107, 1, 12), (110, 1, 1),
];
