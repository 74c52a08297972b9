use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

pub fn run() {
    let mut m = Array2::<i32>::from(vec![[0, 1, 2, 3], [4, 5, 6, 7], [8, 9, 10, 11]]);
    rt::println!("{}", rt::text(&m.part(1, ..), rt::Style::Vscode));
    rt::println!("{}", rt::text(&m.part(..2, 3), rt::Style::Vscode));
    rt::println!("{}", m.part(1.., 1..3).at(1, 1));
    let measured = rt::copy(&m.part(2..2, ..));
    let part = measured.height();
    let part_2 = measured.width();
    rt::println!("({part}, {part_2})");
    let m_3 = rt::copy(&m.part(.., ..3));
    m.part_mut(.., 1..).overwrite(&m_3);
    rt::println!("{}", rt::text(&m, rt::Style::Vscode));
    m.part_mut(1.., ..2).fill(-1);
    let value = rt::map((m.part(0, ..), m.part(2, ..)), |(m, m_2)| m + m_2);
    m.part_mut(0, ..).overwrite(&value);
    rt::println!("{}", rt::text(&m, rt::Style::Vscode));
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
            run();
            Ok(0)
        })
}

/// For error messages: from each line and column of this file on, the line of the source.
#[rustfmt::skip]
const SOURCE_LINES: &[(u32, u32, u32)] = &[
    (1, 1, 1), (6, 1, 2), (7, 1, 3), (8, 1, 4), (9, 1, 5), (13, 1, 6),
    (15, 1, 7), (16, 1, 8), (17, 1, 9), (19, 1, 10), (22, 1, 1),
];
