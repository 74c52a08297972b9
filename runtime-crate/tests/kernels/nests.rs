//! Grids, lines and threaded loops, against plain indexing.

use std::panic::{AssertUnwindSafe, catch_unwind};

use vsc_runtime::Array2;
use vsc_runtime::loops::{Pace, bins, by_cols, by_rows, cut, lanes, read, strips, threaded, write};

/// Enough for threads to be used on any loop.
const COSTLY: Pace = Pace::costing(1 << 22);

fn numbered(rows: usize, cols: usize) -> Array2<i32> {
    Array2::from_shape_fn((rows, cols), |(i, j)| {
        ((i * 31 + j * 17 + i * j) % 97) as i32
    })
}

#[test]
fn a_line_exists_only_if_each_of_its_elements_does() {
    let matrix = numbered(5, 7);
    let grid = read(&matrix);
    for (row, col, down, right, len) in (0..9 * 11 * 25 * 6).map(|n: i32| {
        (
            n % 9 - 2,
            n / 9 % 11 - 2,
            n / 99 % 5 - 2,
            n / 495 % 5 - 2,
            n / 2475,
        )
    }) {
        let index = |n: i32| (row + down * n, col + right * n);
        let element = |n| {
            matrix
                .get((index(n).0 as usize, index(n).1 as usize))
                .copied()
        };
        let expected: Option<Vec<_>> = (-1..len - 1).map(element).collect();
        let line = grid.line(-1..len - 1, index).ok();
        let actual = line.map(|line| lanes(-1..len - 1).map(|(lane, _)| line.at(lane)).collect());
        assert_eq!(actual, expected.filter(|all| !all.is_empty()));
    }
    assert!(
        grid.line(0..i64::MAX, |n| (0, n.wrapping_mul(1 << 62)))
            .is_err()
    );
    assert!(
        catch_unwind(AssertUnwindSafe(|| grid
            .line(0..3, |j| (0, j))
            .unwrap()
            .at(3)))
        .is_err()
    );
}

#[test]
fn a_transposed_matrix_has_elements_but_no_lines() {
    let mut matrix = numbered(3, 4).reversed_axes();
    let mut grid = write(&mut matrix);
    grid.set(3, 1, -1);
    assert!(grid.line(0..2, |j| (0, j)).is_err() && !grid.covers(0..1, 0..1));
    assert_eq!((grid.at(3, 1), grid.get(1, 3)), (-1, None));
    assert_eq!(matrix[(3, 1)], -1);
}

#[test]
fn pieces_cover_their_range_in_order() {
    assert_eq!(
        cut(0..9, [7, -3, 2, 2, 9]).collect::<Vec<_>>(),
        [(0, 2), (2, 7), (7, 9)]
    );
    assert_eq!(
        cut(0..9, [7, 2]).rev().collect::<Vec<_>>(),
        [(7, 9), (2, 7), (0, 2)]
    );
    assert_eq!(
        strips(i32::MAX - 5..i32::MAX, 4).last(),
        Some((i32::MAX - 1, i32::MAX))
    );
    assert_eq!(strips(3..3, 4).count(), 0);
}

#[test]
fn the_round_that_writes_a_shared_row_runs_in_its_place() {
    let (mut actual, mut expected) = (numbered(40, 9), numbered(40, 9));
    for k in [0, 17, 39] {
        for (i, j) in (0..40).flat_map(|i| (0..9).map(move |j| (i, j))) {
            expected[(i, j)] += expected[(k as usize, j)];
        }
        let rows = by_rows(&mut actual, 0, 1).sharing(k..k + 1);
        let bands = threaded(0..40, COSTLY, rows, |first, end, mut m| {
            for (i, j) in (first..end).flat_map(|i| (0..9).map(move |j| (i, j))) {
                m.set(i, j, m.at(i, j) + m.at(k, j));
            }
            first..end
        });
        assert!(bands.into_iter().flatten().eq(0..40));
    }
    assert_eq!(actual, expected);
}

#[test]
fn a_thread_cannot_reach_the_columns_of_another() {
    let mut matrix = numbered(3, 50);
    threaded(
        0..40,
        COSTLY,
        by_cols(&mut matrix, 0, 1),
        |first, end, m| {
            let is_alone = (first, end) == (0, 40);
            let other = if first == 0 { 39 } else { 0 };
            assert_eq!(m.get(1, other).is_some(), is_alone);
            assert_eq!(m.line(0..50, |j| (1, j)).is_ok(), is_alone);
            assert!(
                m.line(0..3, |i| (i, 45)).is_ok() && m.line_mut(first..end, |j| (2, j)).is_ok()
            );
        },
    );
}

#[test]
fn bins_hold_what_every_thread_counted() {
    for start in [3.0, 0.1] {
        let mut counts = Array2::from_elem((1, 7), start);
        threaded(
            0..7000,
            COSTLY,
            bins(&mut counts),
            |first, end, mut counts| {
                (first..end).for_each(|i: i32| counts.set(0, i % 7, counts.at(0, i % 7) + 1.0));
            },
        );
        let expected = (0..1000).fold(start, |count, _| count + 1.0);
        assert_eq!(counts, Array2::from_elem((1, 7), expected));
    }
}
