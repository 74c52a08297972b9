use vsc_runtime as rt;
use vsc_runtime::Matrix as _;

pub fn run() -> rt::Result<()> {
    let blank = rt::Image::rgb(
        rt::zeros::<f64>(24, 24),
        rt::zeros::<f64>(24, 24),
        rt::zeros::<f64>(24, 24),
    );
    let measured = rt::detect_faces(&blank);
    let part = measured.height();
    let part_2 = measured.width();
    rt::println!("({part}, {part_2})");
    let _ = rt::recognize("nobody", &blank)?;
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
    (1, 1, 1), (10, 1, 2), (14, 1, 4), (18, 1, 1),
];
