use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

pub fn run() -> rt::Result<()> {
    let mut r = Array2::<i32>::from(vec![[1, 2], [3, 4]]);
    let mut g = Array2::<i32>::from(vec![[5, 6], [7, 8]]);
    let mut b = Array2::<i32>::from(vec![[1, 0], [0, 1]]);
    rt::ppm_write("planes.bin", &r, &g, &b)?;
    rt::ppm_read("planes.bin", &mut g, &mut r, &mut b)?;
    rt::println!("{}", r.at(1, 0) * 10 + g.at(1, 0));
    rt::pbm_write("bits.bin", &b)?;
    rt::pbm_read("bits.bin", &mut r)?;
    rt::println!("{}", r.at(0, 0) * 10 + r.at(0, 1));
    if r.at(0, 0) == 0 {
        rt::print!("{}", rt::text(&b, rt::Style::Board));
        rt::sleep(1);
    }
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
    (1, 1, 1), (6, 1, 2), (7, 1, 3), (8, 1, 4), (9, 1, 5), (10, 1, 6),
    (11, 1, 7), (12, 1, 8), (13, 1, 9), (14, 1, 10), (21, 1, 1),
];
