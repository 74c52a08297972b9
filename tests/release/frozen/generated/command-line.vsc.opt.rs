use vsc_runtime as rt;

pub fn program_main(name: &str, count: i32, scale: f64, loud: bool) {
    rt::println!("{name}{:?}{}", f64::from(count) * scale, if loud { "!" } else { "" });
}

pub fn run(name: &str, count: i32, scale: f64, loud: bool) {
    rt::println!("first");
    program_main(name, count, scale, loud);
}

#[global_allocator]
static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;
fn main() -> std::process::ExitCode {
    let program = rt::program::Program {
        source: "case.vsc",
        about: "",
        params: &[
            ("name", rt::program::Kind::String),
            ("count", rt::program::Kind::Int),
            ("scale", rt::program::Kind::Double),
            ("loud", rt::program::Kind::Bool),
        ],
        file: file!(),
        lines: SOURCE_LINES,
    };
    program
        .run(|args| {
            run(args.string(0), args.int(1), args.double(2), args.bool(3));
            Ok(0)
        })
}

/// For error messages: from each line and column of this file on, the line of the source.
#[rustfmt::skip]
const SOURCE_LINES: &[(u32, u32, u32)] = &[
    (1, 1, 1), (3, 1, 3), (4, 1, 4), (7, 1, 3), (8, 1, 2), (9, 1, 3),
    (12, 1, 1),
];
