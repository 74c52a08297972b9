use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

#[allow(unused_assignments)]
pub fn numbered(src: &rt::Image, visits: &mut i32) -> rt::Image {
    let mut green = rt::zeros::<f64>(src.height(), src.width());
    let mut blue = rt::zeros::<f64>(src.height(), src.width());
    let red = rt::map_in_order(
        (rt::window::<0, 1, _>(src.channel("red"), rt::Border::Clamp), rt::position()),
        #[inline(always)]
        |(red, (row, col))| {
            let mut blue_out = 0.0;
            *visits += 1;
            let red_out = *visits;
            let green_out = red.at(0, 1);
            if *visits > 1 {
                green.set(row, col, green_out);
                blue.set(row, col, blue_out);
                f64::from(red_out)
            } else {
                blue_out = f64::from(src.width());
                green.set(row, col, green_out);
                blue.set(row, col, blue_out);
                f64::from(red_out)
            }
        },
    );
    rt::Image::rgb(red, green, blue)
}

pub fn program_main(visits: &mut i32) {
    let flat = rt::Image::named([
        (
            "gray",
            Array2::<f64>::from(vec![[1.0, 2.0, 3.0], [4.0, 5.0, 6.0], [7.0, 8.0, 9.0]]),
        ),
    ]);
    let selected = rt::select_channels(&flat, &["gray"]);
    let a = numbered(
        &rt::Image::named([
            ("red", rt::map(selected.channel("gray"), |gray| gray)),
            ("green", rt::map(selected.channel("gray"), |_| -> f64 { 0.0 })),
            ("blue", rt::map(selected.channel("gray"), |_| -> f64 { 0.0 })),
        ]),
        visits,
    );
    rt::println!("{visits}");
    rt::println!("{}", rt::text(&a.channel("red").at(2, 1), rt::Style::Sip));
    rt::println!("{}", rt::text(&a.channel("green").at(1, 0), rt::Style::Sip));
    rt::println!("{}", rt::text(&a.channel("blue").at(0, 0), rt::Style::Sip));
    rt::println!("{}", rt::text(&a.channel("blue").at(0, 1), rt::Style::Sip));
    rt::expect_shape((flat.height(), flat.width()), (3, 3), "a kernel");
    rt::println!(
        "{}",
        rt::text(
            &(if flat.channel_count() == 1 {
                let flat_2 = rt::copy(flat.only_channel());
                flat.map_channels(|flat| rt::correlate(flat, &flat_2, rt::Border::Clamp))
            } else {
                flat.map_channels(|flat| rt::correlate(flat, flat, rt::Border::Clamp))
            })
                .only_channel()
                .at(1, 1),
            rt::Style::Sip,
        ),
    );
    let mut part = flat.part(0..1, 1..1 + 2);
    let value = part.only_channel().at(0, 1) + 0.5;
    part.only_channel_mut().set(0, 1, value);
    rt::println!("{}", rt::text(&part.only_channel().at(0, 1), rt::Style::Sip));
}

fn run() {
    let mut visits = 0;
    program_main(&mut visits);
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
            run();
            Ok(0)
        })
}

/// For error messages: from each line and column of this file on, the line of the source.
#[rustfmt::skip]
const SOURCE_LINES: &[(u32, u32, u32)] = &[
    (1, 1, 1), (4, 1, 2), (9, 32, 5), (9, 52, 2), (13, 1, 3), (14, 1, 4),
    (15, 1, 5), (16, 1, 2), (16, 17, 6), (20, 1, 2), (21, 1, 7), (22, 1, 2),
    (31, 1, 9), (32, 1, 10), (38, 1, 11), (47, 1, 12), (48, 1, 13), (49, 1, 14),
    (50, 1, 15), (51, 1, 16), (52, 1, 17), (67, 1, 18), (68, 1, 19), (70, 1, 20),
    (73, 1, 9), (74, 1, 1), (75, 1, 9), (78, 1, 1),
];
