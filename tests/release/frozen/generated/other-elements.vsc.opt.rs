use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

pub fn run() {
    let letters = Array2::<char>::from(vec![['a', 'b'], ['c', 'a']]);
    let mut words = Array2::<String>::from(vec![["x".to_owned(), "y".to_owned()]]);
    let flags = Array2::<bool>::from(vec![[true, false]]);
    rt::println!("{}", rt::count(rt::map(&letters, |letters| letters == 'a')));
    let letters = rt::map(
        &letters,
        |letters| if letters == 'a' { 'z' } else { letters },
    );
    rt::println!("{}", letters.at(1, 1));
    words.set(0, 0, format!("{}!", words.at(0, 0)));
    rt::println!("{}{}", rt::transpose(&words).at(0, 0), words.at(0, 1));
    rt::println!(
        "{}",
        rt::equal(&words, &rt::flip(&rt::flip(&words, "horizontal"), "horizontal")),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(
                (&flags, Array2::<bool>::from(vec![[false, false]])),
                |(flags, value)| !flags || value,
            ),
            rt::Style::Vscode,
        ),
    );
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
    (14, 1, 7), (15, 1, 8), (16, 1, 9), (20, 1, 10), (32, 1, 1),
];
