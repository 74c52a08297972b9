use vsc_runtime as rt;
use vsc_runtime::{Array2, ArrayRef2, Matrix as _};

pub fn evolve(entries: &ArrayRef2<i32>) -> Array2<i32> {
    rt::map(
        rt::window::<1, 1, _>(entries, rt::Border::Wrap),
        #[inline(always)]
        |entries| -> i32 {
            let sum = entries.at(-1, -1) + entries.at(-1, 0) + entries.at(-1, 1)
                + entries.at(0, -1) + entries.at(0, 1) + entries.at(1, -1)
                + entries.at(1, 0) + entries.at(1, 1);
            if entries.at(0, 0) == 1 {
                if sum == 2 || sum == 3 { 1 } else { 0 }
            } else if sum == 3 {
                1
            } else {
                0
            }
        },
    )
}

pub fn show(entries: &ArrayRef2<i32>) -> Array2<i32> {
    rt::map_in_order(
        entries,
        |entries| {
            rt::println!("{entries}");
            entries
        },
    )
}

pub fn halve(entries: &ArrayRef2<f64>) -> Array2<f64> {
    rt::map(entries, |entries| entries / 2.0)
}

pub fn step(steps: &mut i32, board: &mut Array2<i32>) {
    *board = evolve(board);
    *steps += 1;
}

#[allow(clippy::only_used_in_recursion)]
pub fn fib(n: i32) -> i32 {
    let _depth = rt::Depth::enter();
    if n < 2 {
        return n;
    }
    fib(n - 1) + fib(n - 2)
}

pub fn program_main(steps: &mut i32, board: &mut Array2<i32>) -> rt::Result<i32> {
    let mut saved = rt::zeros::<i32>(5, 5);
    board.set(0, 4, 1);
    board.set(0, 0, 1);
    board.set(0, 1, 1);
    let mut i = 0;
    while i < 3 {
        step(steps, board);
        i += 1;
    }
    rt::println!("{}", rt::status(rt::raw_write("board.bin", board)));
    rt::raw_read("board.bin", &mut saved)?;
    rt::println!(
        "{}",
        saved.at(4, 0) + saved.at(0, 0) + saved.at(1, 0) - saved.at(0, 1),
    );
    let pair = Array2::<i32>::from(vec![[fib(10), -*steps]]);
    let mut pair = show(&pair);
    let reals = Array2::<f64>::from(vec![[1.0, -2.5]]);
    let reals = halve(&reals);
    rt::println!("{}", rt::text(&reals, rt::Style::Mpl));
    rt::println!("{}", rt::text(&(i == 3), rt::Style::Mpl));
    rt::pgm_write("pair.pgm", &Array2::<i32>::from(vec![[7, 200]]))?;
    rt::pgm_read("pair.pgm", &mut pair)?;
    rt::println!("{}", pair.at(0, 1));
    rt::println!(
        "{}",
        rt::text(
            &(rt::status(rt::pbm_read("missing.pbm", &mut pair)) < 0),
            rt::Style::Mpl,
        ),
    );
    rt::println!("bye");
    Ok(*steps)
}

fn run() -> rt::Result<i32> {
    let mut steps = 0;
    let mut board = rt::zeros::<i32>(5, 5);
    program_main(&mut steps, &mut board)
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
    program.run(|_| run())
}

/// For error messages: from each line and column of this file on, the line of the source.
#[rustfmt::skip]
const SOURCE_LINES: &[(u32, u32, u32)] = &[
    (1, 1, 1), (4, 1, 5), (9, 1, 7), (12, 1, 5), (12, 16, 8), (13, 1, 5),
    (13, 20, 9), (13, 47, 5), (14, 23, 10), (16, 1, 5), (23, 1, 12), (33, 1, 13),
    (37, 1, 14), (42, 1, 15), (51, 1, 17), (52, 1, 20), (53, 1, 23), (56, 1, 24),
    (61, 1, 25), (62, 1, 26), (63, 1, 27), (67, 1, 28), (68, 1, 29), (69, 1, 31),
    (70, 1, 32), (71, 1, 33), (72, 1, 34), (73, 1, 35), (74, 1, 36), (75, 1, 37),
    (76, 1, 38), (83, 1, 39), (84, 1, 40), (87, 1, 17), (88, 1, 2), (89, 1, 3),
    (90, 1, 17), (93, 1, 1),
];
