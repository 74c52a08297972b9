use vsc_runtime as rt;
use vsc_runtime::Matrix as _;

pub fn run() {
    let mut start = rt::zeros::<f64>(40, 50);
    for i in 0..40 {
        for j in 0..50 {
            start.set(i, j, f64::from((i * 7 + j * 13) % 31));
        }
    }
    let mut a = rt::copy(&start);
    for _ in 0..5 {
        let value = rt::map(
            (a.part(..40 - 2, ..50 - 2), a.part(2.., 1..50 - 1), a.part(1..40 - 1, 2..)),
            |(a, a_2, a_3)| a + 2.0 * a_2 - a_3,
        );
        a.part_mut(1..40 - 1, 2..).overwrite(&value);
    }
    rt::println!("{:?}", rt::sum(&a));
    rt::println!("{:?}", a.at(0, 7));
    rt::println!("{:?}", a.at(1, 1));
    rt::println!("{:?}", a.at(1, 2));
    rt::println!("{:?}", a.at(38, 49));
    rt::println!("{:?}", a.at(39, 49));
    let mut b = rt::copy(&start);
    for _ in 0..3 {
        let step = rt::map((b.part(.., 1..), b.part(.., ..50 - 1)), |(b, b_2)| b - b_2);
        let value = rt::map(
            (b.part(.., ..50 - 1), &step),
            |(b, step)| b + (step * step - step),
        );
        b.part_mut(.., ..50 - 1).overwrite(&value);
        b = rt::map(&b, |b| b % 17.0);
    }
    rt::println!("{:?}", rt::sum(&b));
    rt::println!("{:?}", b.at(3, 0));
    rt::println!("{:?}", b.at(3, 49));
    let mut c = rt::copy(&start);
    let mut old = start;
    for _ in 0..4 {
        old = rt::copy(&c);
        for i in 1..40 - 1 {
            for j in 1..50 - 1 {
                c.set(i, j, old.at(i - 1, j) - old.at(i, j + 1));
            }
        }
    }
    rt::println!("{:?}", rt::sum(&c));
    rt::println!("{:?}", c.at(1, 1));
    rt::println!("{:?}", rt::sum(rt::map((&c, &old), |(c, old)| c - old)));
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
    (1, 1, 1), (5, 1, 4), (6, 1, 5), (7, 1, 6), (11, 1, 9), (12, 1, 10),
    (13, 1, 11), (19, 1, 13), (20, 1, 14), (21, 1, 15), (22, 1, 16), (23, 1, 17),
    (24, 1, 18), (25, 1, 20), (26, 1, 21), (27, 1, 22), (28, 1, 23), (33, 1, 24),
    (35, 1, 26), (36, 1, 27), (37, 1, 28), (38, 1, 31), (39, 1, 32), (40, 1, 33),
    (41, 1, 34), (42, 1, 35), (43, 1, 36), (48, 1, 39), (49, 1, 40), (50, 1, 41),
    (53, 1, 1),
];
