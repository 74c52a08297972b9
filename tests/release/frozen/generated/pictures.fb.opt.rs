use vsc_runtime as rt;
use vsc_runtime::Matrix as _;

#[allow(clippy::manual_swap, clippy::redundant_closure)]
pub fn run() -> rt::Result<()> {
    let before = rt::lazy::load_image("small.ppm")?;
    let after = before
        .map_channels(|before| rt::lazy::map(
            rt::window::<1, 1, _>(before, rt::Border::Zero),
            #[inline(always)]
            |before| rt::pixel(
                0 - i16::from(before.at(-1, 0)) - i16::from(before.at(0, -1))
                    + 5 * i16::from(before.at(0, 0)) - i16::from(before.at(0, 1))
                    - i16::from(before.at(1, 0)),
            ),
        ));
    rt::save_image(&after, "sharp.png", 95)?;
    drop(after);
    drop(before);
    let (part, _, part_3) = rt::load::<u8>("sharp.png")?;
    rt::print!(
        "{}",
        rt::text(&rt::map(&part, |part| f64::from(part)), rt::Style::Facelab),
    );
    rt::save(
        &part_3,
        rt::lazy::map(&part, |r| rt::pixel(f64::from(r) / 4.0)),
        &part,
        "swapped.png",
        95,
    )?;
    drop(part);
    drop(part_3);
    let (_, part_4, _) = rt::load::<u8>("swapped.png")?;
    rt::print!(
        "{}",
        rt::text(
            &rt::map(part_4.part(1, ..), |part| f64::from(part)),
            rt::Style::Facelab,
        ),
    );
    drop(part_4);
    let photo = rt::load_image::<f64>("photo.png")?;
    let mut canvas = photo.clone();
    rt::draw_rect(&mut canvas, 4, 6, 20, 10, 255.0, 0.0, 0.0);
    let boxed = canvas;
    rt::println!(
        "{}",
        rt::text(
            &(boxed.channel("red").at(6, 4) - photo.channel("red").at(6, 4)),
            rt::Style::Facelab,
        ),
    );
    let mut canvas = rt::load_image::<f64>("photo.png")?;
    rt::draw_rect(&mut canvas, 4, 6, 20, 10, 255.0, 0.0, 0.0);
    rt::println!("{}", rt::equal(canvas.channel("red"), boxed.channel("red")));
    drop(canvas);
    drop(boxed);
    let mut canvas = rt::load_image::<f64>("photo.png")?;
    rt::pixelize(&mut canvas, 0, 0, 32, 32);
    let coarse = canvas;
    rt::println!("{}", coarse.channel("red").at(0, 0) == coarse.channel("red").at(1, 1));
    rt::println!("{}", rt::text(&coarse.channel("red").at(40, 40), rt::Style::Facelab));
    let mut canvas = photo.clone();
    rt::draw_text(&mut canvas, "Ann", 2, 2, 255.0, 0.0, 0.0);
    rt::println!("{}", !rt::equal(canvas.channel("red"), photo.channel("red")));
    Ok(())
}

#[global_allocator]
static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;
fn main() -> std::process::ExitCode {
    let program = rt::program::Program {
        source: "case.fb",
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
    (1, 1, 1), (7, 1, 6), (17, 1, 7), (20, 1, 9), (21, 1, 10), (25, 1, 12),
    (34, 1, 13), (35, 1, 14), (43, 1, 15), (44, 1, 16), (47, 1, 17), (54, 1, 18),
    (59, 1, 19), (62, 1, 20), (63, 1, 21), (64, 1, 22), (70, 1, 1),
];
