use vsc_runtime as rt;
use vsc_runtime::Matrix as _;

pub fn darken(target: &mut rt::Image) {
    target.channel_mut("red").set(0, 0, 1.0);
}

pub fn program_main() -> rt::Result<()> {
    let mut photo = rt::load_image::<f64>("small.ppm")?;
    let width = photo.width() as u32;
    rt::println!("{}", width as i32 * 100 + photo.height() * 10 + photo.channel_count());
    let blue = rt::select_channels(&photo, &["blue"]);
    rt::println!(
        "{}",
        rt::text(
            &(blue.only_channel().at(1, 2) + f64::from(blue.channel_count())),
            rt::Style::Sip,
        ),
    );
    let hsv = rt::select_channels(&photo, &["hue", "saturation", "value"]);
    rt::println!(
        "{}",
        rt::text(
            &(hsv.channel("value").at(0, 1) + hsv.channel("saturation").at(0, 1)),
            rt::Style::Sip,
        ),
    );
    let back = rt::select_channels(&hsv, &["red", "green", "blue"]);
    rt::println!("{}", rt::text(&back.channel("green").at(1, 1), rt::Style::Sip));
    let selected = rt::select_channels(&photo, &["red", "green", "blue"]);
    let mixed = rt::Image::named([
        (
            "l",
            rt::map(
                (
                    selected.channel("red"),
                    selected.channel("green"),
                    selected.channel("blue"),
                ),
                |(red, green, blue)| 3.0 * red + 2.0 * green + blue,
            ),
        ),
        (
            "dark",
            rt::map(
                selected.channel("green"),
                |green| f64::from(if green < 100.0 { 1 } else { 0 }),
            ),
        ),
    ]);
    rt::println!(
        "{}",
        rt::text(
            &(mixed.channel("l").at(1, 0) + mixed.channel("dark").at(1, 2)),
            rt::Style::Sip,
        ),
    );
    let one = rt::histograms(&rt::select_channels(&mixed, &["dark"]));
    rt::println!(
        "{}",
        one.only_channel().at(0, 0) as i32 * 10 + one.only_channel().at(0, 1) as i32,
    );
    let all = rt::histograms(&photo);
    rt::println!(
        "{}",
        all.channel_count() * 10 + all.channel("green").at(0, 255) as i32,
    );
    darken(&mut photo);
    let part = photo.part(0..1, 0..2);
    rt::println!(
        "{}",
        rt::text(
            &(f64::from(part.width() * 100) + part.channel("red").at(0, 0)
                + part.channel("red").at(0, 1)),
            rt::Style::Sip,
        ),
    );
    let photo = rt::select_channels(&photo, &["green"]);
    rt::save_image(&photo, "green.png", 95)?;
    let photo = rt::load_image::<f64>("green.png")?;
    rt::println!("{}", rt::text(&photo.channel("red").at(0, 2), rt::Style::Sip));
    let _ = rt::select_channels(&mixed, &["red"]);
    Ok(())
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
            program_main()?;
            Ok(0)
        })
}

/// For error messages: from each line and column of this file on, the line of the source.
#[rustfmt::skip]
const SOURCE_LINES: &[(u32, u32, u32)] = &[
    (1, 1, 1), (8, 1, 2), (9, 1, 3), (10, 1, 4), (11, 1, 5), (12, 1, 6),
    (13, 1, 7), (20, 1, 8), (21, 1, 9), (28, 1, 10), (29, 1, 11), (30, 1, 12),
    (51, 1, 13), (58, 1, 14), (59, 1, 15), (63, 1, 16), (64, 1, 17), (68, 1, 18),
    (69, 1, 19), (70, 1, 20), (78, 1, 21), (79, 1, 22), (80, 1, 23), (81, 1, 24),
    (82, 1, 25), (86, 1, 1),
];
