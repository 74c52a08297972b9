use vsc_runtime as rt;
use vsc_runtime::{ArrayRef2, Matrix as _};

/// Counts where a matrix rises from its left neighbour to its right one.
#[allow(
    clippy::eq_op,
    clippy::manual_memcpy,
    clippy::needless_range_loop,
    unused_assignments,
    unused_variables
)]
pub fn rises(m: &ArrayRef2<i32>) -> i32 {
    let mut count = 0;
    let bottom = m.height();
    let right = m.width() - 1;
    if 1 < right && m.covers(0..bottom, 0..right + 1) {
        let count_in_rows = rt::for_rows(
            (),
            0..bottom,
            1..right,
            4,
            #[inline(always)]
            move |i, ()| {
                let lanes = i32::abs_diff(1, right) as usize;
                let m_right = m.run(i, 2, lanes);
                let m_left = m.run(i, 0, lanes);
                let mut count_in_row: i64 = 0;
                for lane in 0..lanes {
                    if m_right[lane] > m_left[lane] {
                        count_in_row += 1;
                    }
                }
                count_in_row
            },
        );
        count += count_in_rows as i32;
    } else {
        for i in 0..m.height() {
            for j in 1..m.width() - 1 {
                if m.at(i, j + 1) > m.at(i, j - 1) {
                    count += 1;
                }
            }
        }
    }
    count
}

#[allow(clippy::manual_memcpy, clippy::needless_range_loop, clippy::redundant_closure)]
pub fn run() -> rt::Result<()> {
    let (red, green, _) = rt::load::<u8>("photo.png")?;
    rt::println!("{}", rises_2(&red));
    rt::println!("{}", rises_2(&green));
    rt::println!("{}", rises_2(&red.part(.., 0..1)));
    let mut slope = rt::zeros::<i16>(48, 64);
    if slope.covers(1..48, 1..64) && red.covers(1..48, 0..64)
        && green.covers(0..48, 1..64)
    {
        rt::for_rows(
            &mut slope,
            1..48,
            1..64,
            7,
            #[inline(always)]
            |i, slope_row| {
                let lanes = slope_row.len();
                let red_row = red.run(i, 1, lanes);
                let red_left = red.run(i, 0, lanes);
                let green_row = green.run(i, 1, lanes);
                let green_up = green.run(i - 1, 1, lanes);
                for lane in 0..lanes {
                    slope_row[lane] = i16::from(red_row[lane])
                        - i16::from(red_left[lane]) + i16::from(green_row[lane])
                        - i16::from(green_up[lane]);
                }
            },
        );
    } else {
        for j in 1..64 {
            for i in 1..48 {
                slope
                    .set(
                        i,
                        j,
                        i16::from(red.at(i, j)) - i16::from(red.at(i, j - 1))
                            + i16::from(green.at(i, j)) - i16::from(green.at(i - 1, j)),
                    );
            }
        }
    }
    drop(red);
    drop(green);
    rt::println!(
        "{}",
        rt::text(
            &rt::map(slope.part(..2, ..3), |slope| i32::from(slope)),
            rt::Style::Vscode,
        ),
    );
    rt::println!("{}", rt::sum(rt::lazy::map(&slope, |slope| i32::from(slope))));
    Ok(())
}

/// Counts where a matrix rises from its left neighbour to its right one.
#[allow(
    clippy::eq_op,
    clippy::manual_memcpy,
    clippy::needless_range_loop,
    unused_assignments,
    unused_variables
)]
fn rises_2(m: &ArrayRef2<u8>) -> i32 {
    let mut count = 0;
    let bottom = m.height();
    let right = m.width() - 1;
    if 1 < right && m.covers(0..bottom, 0..right + 1) {
        let count_in_rows = rt::for_rows(
            (),
            0..bottom,
            1..right,
            5,
            #[inline(always)]
            move |i, ()| {
                let lanes = i32::abs_diff(1, right) as usize;
                let m_right = m.run(i, 2, lanes);
                let m_left = m.run(i, 0, lanes);
                let mut count_in_row: i64 = 0;
                for lane in 0..lanes {
                    let m_left_now = m_left[lane];
                    let m_right_now = m_right[lane];
                    if m_right_now > m_left_now {
                        count_in_row += 1;
                    }
                }
                count_in_row
            },
        );
        count += count_in_rows as i32;
    } else {
        for i in 0..m.height() {
            for j in 1..m.width() - 1 {
                if m.at(i, j + 1) > m.at(i, j - 1) {
                    count += 1;
                }
            }
        }
    }
    count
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
    (1, 1, 1), (5, 1, 2), (13, 1, 3), (14, 1, 4), (15, 1, 5), (16, 1, 4),
    (16, 12, 5), (16, 21, 6), (16, 23, 4), (16, 44, 5), (17, 1, 4), (20, 1, 5),
    (22, 1, 4), (24, 46, 5), (24, 53, 4), (25, 31, 6), (25, 33, 4), (26, 30, 6),
    (26, 32, 4), (29, 1, 6), (33, 1, 4), (36, 1, 6), (37, 1, 4), (39, 1, 5),
    (40, 1, 6), (46, 1, 9), (49, 1, 1), (51, 1, 12), (52, 1, 13), (53, 1, 14),
    (54, 1, 16), (55, 1, 18), (56, 1, 19), (56, 8, 20), (56, 14, 19), (56, 38, 20),
    (56, 42, 19), (57, 1, 20), (57, 18, 19), (67, 31, 20), (67, 35, 19), (68, 32, 20),
    (68, 36, 19), (69, 33, 20), (69, 39, 19), (70, 32, 20), (70, 38, 19), (72, 1, 20),
    (78, 1, 19), (80, 1, 20), (91, 1, 19), (93, 1, 22), (100, 1, 23), (105, 1, 2),
    (113, 1, 3), (114, 1, 4), (115, 1, 5), (116, 1, 4), (116, 12, 5), (116, 21, 6),
    (116, 23, 4), (116, 44, 5), (117, 1, 4), (120, 1, 5), (122, 1, 4), (124, 46, 5),
    (124, 53, 4), (125, 31, 6), (125, 33, 4), (126, 30, 6), (126, 32, 4), (129, 1, 6),
    (135, 1, 4), (138, 1, 6), (139, 1, 4), (141, 1, 5), (142, 1, 6), (148, 1, 9),
    (151, 1, 1),
];
