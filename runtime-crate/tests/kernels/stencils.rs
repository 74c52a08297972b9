use crate::naive::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use vsc_runtime::{self as rt, Array2, Border, array};

fn check_window<const RY: usize, const RX: usize>(m: &Array2<i32>, border: Border) {
    let (ry, rx) = (RY as i32, RX as i32);
    let expected = digests(m, border, ry, rx);
    let windowed = rt::map(rt::window::<RY, RX, _>(m, border), |w| {
        digest(ry, rx, |y, x| w.at(y, x))
    });
    assert_eq!(windowed, expected, "{border:?}, reach {RY}x{RX}");
    assert_eq!(
        rt::map(rt::around(m, border), |w| digest(ry, rx, |y, x| w.at(y, x))),
        expected
    );
}

#[test]
fn windows_match_at_every_border() {
    for border in BORDERS {
        for shape in SHAPES {
            let m = ints(shape, 1);
            layouts(&m)
                .iter()
                .for_each(|m| check_window::<1, 1>(m, border));
            check_window::<0, 2>(&m, border);
            check_window::<3, 0>(&m, border);
            check_window::<5, 4>(&m, border);
        }
        check_window::<1, 0>(&ints(LARGE, 2), border);
    }
}

#[test]
fn wide_rows_match_at_their_ends_and_in_the_middle() {
    let (m, narrow) = (ints((4, 2101), 12), ints((4, 2101), 13).mapv(|v| v as u8));
    for border in BORDERS {
        let wide = digests(&m, border, 1, 2);
        let expected = Array2::from_shape_fn(m.dim(), |i| {
            wide[i]
                ^ near(&m, Border::Wrap, i, 0, -70)
                ^ i32::from(near(&narrow, border, i, -1, 1))
                ^ i.1 as i32
        });
        for m in &layouts(&m)[..5] {
            let input = (
                rt::window::<1, 2, _>(m, border),
                rt::window::<0, 70, _>(m, Border::Wrap),
                rt::window::<1, 1, _>(&narrow, border),
                rt::position(),
            );
            let lazy = rt::lazy::map(input, |(a, b, c, (_, col))| {
                digest(1, 2, |y, x| a.at(y, x)) ^ b.at(0, -70) ^ i32::from(c.at(-1, 1)) ^ col
            });
            assert!(lazy.eval() == expected, "{border:?}");
        }
        let mut sum = m.clone();
        rt::update(
            &mut sum,
            (rt::window::<1, 0, _>(&m, border), &m),
            |old, (w, v)| old + w.at(1, 0) - v,
        );
        assert!(sum == Array2::from_shape_fn(m.dim(), |i| near(&m, border, i, 1, 0)));
    }
}

#[test]
fn an_offset_beyond_the_window_panics() {
    let window = rt::window::<1, 0, _>(array![[1]], Border::Clamp);
    for (dy, dx) in [(2, 0), (-2, 0), (0, 1), (0, -1), (i32::MIN, i32::MAX)] {
        let message = panic_message(|| rt::map(window.clone(), |w| w.at(dy, dx)));
        assert_eq!(
            message,
            format!("offset [{dy}, {dx}] is outside a 3x1 window")
        );
    }
}

#[test]
fn deep_chains_match_and_compute_few_rows_twice() {
    let [clamp, zero, wrap, mirror] = BORDERS;
    for borders in [
        [clamp; 2],
        [zero; 2],
        [wrap; 2],
        [mirror; 2],
        [wrap, clamp],
        [mirror, wrap],
    ] {
        for rows in [1, 4, 6, 100] {
            let m = ints((rows, 1), 3);
            let reads = AtomicUsize::new(0);
            let mut lazy = rt::lazy::map(&m, |v| {
                reads.fetch_add(1, Relaxed);
                v
            });
            let mut expected = m.clone();
            for border in borders.repeat(10) {
                lazy = rt::lazy::map(rt::window::<2, 0, _>(lazy, border), |w| {
                    digest(2, 0, |y, x| w.at(y, x))
                });
                expected = digests(&expected, border, 2, 0);
            }
            assert_eq!(lazy.eval(), expected);
            let reads = reads.load(Relaxed);
            assert!(
                reads <= rows + 20 * 4 * 3,
                "{reads} reads of {rows} rows with {borders:?}"
            );
        }
    }
}

fn check_iterate<const RY: usize, const RX: usize>(
    m: &mut Array2<i32>,
    steps: i32,
    border: Border,
) {
    let (ry, rx) = (RY as i32, RX as i32);
    let expected = (0..steps).fold(m.clone(), |m, _| digests(&m, border, ry, rx));
    rt::iterate::<RY, RX, _, _>(m, steps, border, (), |w, ()| {
        digest(ry, rx, |y, x| w.at(y, x))
    });
    assert!(
        *m == expected,
        "{:?}, {border:?}, reach {RY}x{RX}, {steps} steps",
        m.dim()
    );
}

#[test]
fn iterate_matches_repeated_maps() {
    for border in BORDERS {
        for shape in SHAPES {
            let m = ints(shape, 4);
            layouts(&m)
                .iter_mut()
                .for_each(|m| check_iterate::<1, 1>(m, 2, border));
            for steps in [-1, 0, 1, 5] {
                check_iterate::<0, 1>(&mut m.clone(), steps, border);
                check_iterate::<4, 2>(&mut m.clone(), steps, border);
            }
        }
        // More steps than one pass takes, on more rows than its rings hold.
        check_iterate::<1, 1>(&mut ints((200, 2), 5), 101, border);
        check_iterate::<2, 0>(&mut ints((301, 1), 6), 53, border);
    }
}

#[test]
fn iterate_matches_across_bands_and_on_wide_rows() {
    for border in BORDERS {
        check_iterate::<1, 0>(&mut ints((1801, 2), 7), 60, border);
        check_iterate::<1, 0>(&mut ints((53, 2600), 8), 3, border);
    }
    check_iterate::<3, 0>(&mut ints((3, 90_000), 9), 1, Border::Mirror);
}

#[test]
fn iterate_reads_other_inputs_at_the_right_row() {
    for border in BORDERS {
        let (mut m, other) = (ints((60, 5), 10), ints((60, 5), 11));
        let mut expected = m.clone();
        for _ in 0..7 {
            expected = Array2::from_shape_fn(m.dim(), |i| {
                let own = near(&expected, border, i, -1, 0) - near(&expected, border, i, 1, 1);
                own + other[i] * near(&other, Border::Mirror, i, 1, 0) + (i.0 * i.1) as i32
            });
        }
        let others = (
            &other,
            rt::window::<1, 0, _>(&other, Border::Mirror),
            rt::position(),
        );
        rt::iterate::<1, 1, _, _>(&mut m, 7, border, others, |w, (a, b, (r, c))| {
            w.at(-1, 0) - w.at(1, 1) + a * b.at(1, 0) + r * c
        });
        assert_eq!(m, expected);
    }
}

#[test]
fn iterate_checks_shapes_only_if_it_runs() {
    let run = |steps| {
        rt::iterate::<1, 1, _, _>(
            &mut array![[1]],
            steps,
            Border::Zero,
            array![[1, 2]],
            |_, v| v,
        )
    };
    run(0);
    assert!(panic_message(|| run(1)).starts_with("matrix shapes differ: 1x1 and 1x2"));
}
