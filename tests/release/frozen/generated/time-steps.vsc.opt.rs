use vsc_runtime as rt;
use vsc_runtime::Matrix as _;

pub fn run() {
    let start = rt::zeros::<u8>(40, 50);
    let start = rt::lazy::map(
        (&start, rt::position()),
        |(_, (i, j))| f64::from((i * 7 + j * 13) % 31) as i16,
    );
    let mut a = rt::map(&start, |start| f64::from(start as i8));
    rt::expect_part((a.height(), a.width()), ..40 - 2, ..50 - 2);
    let bottom = a.height() - 1;
    rt::iterate::<1, 2, _, _>(
        &mut a,
        5,
        rt::Border::Clamp,
        rt::position(),
        #[inline(always)]
        move |a, (i, j)| {
            if i >= 1 && i < bottom && j >= 2 {
                a.at(-1, -2) + 2.0 * a.at(1, -1) - a.at(0, 0)
            } else {
                a.at(0, 0)
            }
        },
    );
    rt::println!("{:?}", rt::sum(&a));
    rt::println!("{:?}", a.at(0, 7));
    rt::println!("{:?}", a.at(1, 1));
    rt::println!("{:?}", a.at(1, 2));
    rt::println!("{:?}", a.at(38, 49));
    rt::println!("{:?}", a.at(39, 49));
    drop(a);
    let mut b = rt::map(&start, |start| f64::from(start as i8));
    rt::expect_part((b.height(), b.width()), .., 1..);
    let right = b.width() - 1;
    for _ in 0..3 {
        rt::iterate::<0, 1, _, _>(
            &mut b,
            1,
            rt::Border::Clamp,
            rt::position(),
            #[inline(always)]
            move |b, (_, j)| {
                let step = b.at(0, 1) - b.at(0, 0);
                if j < right { b.at(0, 0) + (step * step - step) } else { b.at(0, 0) }
            },
        );
        rt::update(&mut b, (), |b, ()| b % 17.0);
    }
    rt::println!("{:?}", rt::sum(&b));
    rt::println!("{:?}", b.at(3, 0));
    rt::println!("{:?}", b.at(3, 49));
    drop(b);
    let mut c = rt::map(&start, |start| f64::from(start as i8));
    let mut old = rt::map(&start, |start| f64::from(start as i8));
    drop(start);
    for _ in 0..4 {
        old = rt::copy(&c);
        let bottom = 40 - 1;
        let right = 50 - 1;
        rt::update(
            &mut c,
            (rt::window::<1, 1, _>(&old, rt::Border::Clamp), rt::position()),
            #[inline(always)]
            move |c, (old, (i, j))| {
                let c_2 = old.at(-1, 0) - old.at(0, 1);
                if i >= 1 && i < bottom && j >= 1 && j < right { c_2 } else { c }
            },
        );
    }
    rt::println!("{:?}", rt::sum(&c));
    rt::println!("{:?}", c.at(1, 1));
    rt::println!("{:?}", rt::sum(rt::lazy::map((&c, &old), |(c, old)| c - old)));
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
    (1, 1, 1), (5, 1, 4), (6, 1, 6), (10, 1, 9), (11, 1, 11), (27, 1, 13),
    (28, 1, 14), (29, 1, 15), (30, 1, 16), (31, 1, 17), (32, 1, 18), (34, 1, 20),
    (35, 1, 22), (37, 1, 21), (38, 1, 23), (45, 1, 22), (46, 1, 23), (46, 24, 22),
    (46, 32, 23), (49, 1, 24), (51, 1, 26), (52, 1, 27), (53, 1, 28), (55, 1, 31),
    (56, 1, 32), (58, 1, 33), (59, 1, 34), (60, 1, 35), (61, 1, 36), (68, 20, 35),
    (68, 44, 36), (72, 1, 39), (73, 1, 40), (74, 1, 41), (77, 1, 1),
];
