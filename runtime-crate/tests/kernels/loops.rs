use crate::naive::*;
use vsc_runtime::{self as rt, Array2, ArrayRef2, Matrix as _};

#[test]
fn only_the_given_block_of_each_target_changes() {
    for (height, width) in [(3, 4), (90, 100), LARGE] {
        let from = ints((height, width), 1);
        let (mut a, mut b) = (rt::copy(&from), doubles((height + 1, width), 2));
        let (rows, cols) = (1..height as i32, 2..width as i32 - 1);
        let inside =
            |(r, c): (usize, usize)| rows.contains(&(r as i32)) && cols.contains(&(c as i32));
        let expected_a = Array2::from_shape_fn(a.dim(), |i| {
            if inside(i) {
                from[(i.0 - 1, i.1 + 1)]
            } else {
                a[i]
            }
        });
        let expected_b =
            Array2::from_shape_fn(b.dim(), |i| if inside(i) { b[i] + 1.0 } else { b[i] });
        let borrowed: &mut ArrayRef2<f64> = &mut b;
        let total = rt::for_rows(
            (&mut a, borrowed),
            rows.clone(),
            cols.clone(),
            100,
            |i, (a, b)| {
                a.copy_from_slice(from.run(i - 1, 3, a.len()));
                b.iter_mut().for_each(|b| *b += 1.0);
                i64::from(i)
            },
        );
        assert_eq!(
            (a, b, total),
            (expected_a, expected_b, rows.map(i64::from).sum())
        );
    }
}

#[test]
fn without_targets_any_range_is_summed() {
    assert_eq!(
        rt::for_rows((), -1000..1002, 0..0, 1, |i, ()| i64::from(i)),
        1001
    );
    assert_eq!(rt::for_rows((), 0..2, 0..9, 1 << 30, |_, ()| i64::MAX), -2);
    assert_eq!(rt::for_rows((), 5..5, 0..9, 1, |_, ()| 1i64), 0);
}

#[test]
fn a_block_that_is_not_covered_is_refused() {
    let mut m = ints((3, 4), 3);
    assert!(m.covers(0..3, 0..4) && !m.t().covers(0..1, 0..1));
    for (rows, cols) in [(0..4, 0..4), (0..3, -1..2), (1..1, 0..4), (0..3, 0..5)] {
        assert!(!m.covers(rows.clone(), cols.clone()));
        assert!(panic_message(|| rt::for_rows(&mut m, rows, cols, 1, |_, _| ())).contains("3x4"));
    }
    assert_eq!(
        panic_message(|| m.run(0, 2, 3).len()),
        "3 elements from [0, 2] are not a slice of a 3x4 matrix"
    );
}

#[test]
fn the_first_row_to_panic_is_reported() {
    for first in [0, 300, 499, 500, 999] {
        let run = || {
            rt::for_rows((), 0..1000, 0..1000, 1000, |i, ()| {
                assert!(i < first, "row {i}")
            })
        };
        assert_eq!(panic_message(run), format!("row {first}"));
    }
}

fn depth(n: i64) -> i64 {
    let _depth = rt::Depth::enter();
    if n == 0 {
        0
    } else {
        1 + std::hint::black_box(depth(n - 1))
    }
}

#[test]
fn deep_recursion_works_on_every_thread_and_endless_recursion_panics() {
    let deep = || rt::for_rows((), 0..16, 0..1000, 1000, |_, ()| depth(100_000));
    let thread = std::thread::Builder::new().stack_size(64 << 20).spawn(deep);
    assert_eq!(thread.unwrap().join().unwrap(), 1_600_000);
    assert!(panic_message(|| depth(-1)).starts_with("recursion is too deep"));
    assert_eq!(depth(100), 100);
}
