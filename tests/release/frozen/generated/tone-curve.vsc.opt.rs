use vsc_runtime as rt;
use vsc_runtime::Matrix as _;

pub fn run() -> rt::Result<()> {
    let (r, _, _) = rt::load::<u8>("photo.png")?;
    let curved = rt::map(
        &r,
        {
            let table = rt::table(|r| f64::from(r).powf(0.5));
            move |r| table[usize::from(r)]
        },
    );
    rt::println!("{:?}", curved.at(0, 16));
    rt::println!("{}", rt::max(&curved) < 16.0);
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
    (1, 1, 1), (6, 1, 2), (13, 1, 3), (14, 1, 4), (18, 1, 1),
];
