use crate::naive::*;
use vsc_runtime::{self as rt, array};

#[test]
fn reductions_match_in_every_layout() {
    for shape in SHAPES.into_iter().chain([(2, 9000), (9000, 1), LARGE]) {
        let m = ints(shape, 1);
        let sum: i32 = m.iter().sum();
        for m in layouts(&m) {
            assert_eq!(rt::sum(&m), sum);
        }
        assert_eq!(
            rt::sum(rt::lazy::map(&m, |v| i64::from(v) * 0x1_2345_6789)),
            i64::from(sum) * 0x1_2345_6789
        );
        assert_eq!(rt::sum(rt::lazy::map(&m, f64::from)), f64::from(sum));
        assert_eq!(
            rt::count(rt::lazy::map(&m, |v| v > -90)) as usize,
            m.iter().filter(|&&v| v > -90).count()
        );
        if !m.is_empty() {
            assert_eq!(rt::mean(&m), f64::from(sum) / m.len() as f64);
            assert_eq!(
                (Some(&rt::min(&m)), Some(&rt::max(&m))),
                (m.iter().min(), m.iter().max())
            );
        }
    }
}

#[test]
fn a_sum_of_doubles_is_accurate_and_independent_of_layout() {
    let shapes = [
        (70, 131),
        (2100, 33),
        (33, 4200),
        (5000, 3),
        (40, 31),
        (3, 3),
        (1, 7),
        (6, 5),
    ];
    for shape in shapes {
        let m = doubles(shape, 2);
        let rows = rt::lazy::map(&m, |v| v);
        for copy in layouts(&m) {
            assert_eq!(rt::sum(&copy), rt::sum(&rows), "{shape:?}");
            assert_eq!(
                (rt::min(&copy), rt::mean(&copy)),
                (rt::min(&rows), rt::mean(&rows))
            );
        }
    }
    // Adding these one by one is out by 1e-6.
    assert!((rt::sum(rt::filled(1000, 1000, 0.1)) - 1e5).abs() < 1e-9);
    assert_eq!(rt::sum(array![[0.1, 0.2, 0.3]]), 0.1 + 0.2 + 0.3);
}

#[test]
fn nan_wins_wherever_it_is() {
    for at in 0..140 {
        let mut m = doubles((2, 70), 3);
        m[(at / 70, at % 70)] = f64::NAN;
        assert!(rt::min(&m).is_nan() && rt::max(&m).is_nan());
    }
}

#[test]
fn an_empty_matrix_has_no_extreme() {
    let m = rt::zeros::<f64>(0, 3);
    assert_eq!(
        panic_message(|| rt::max(&m)),
        "cannot take the max of an empty 0x3 matrix"
    );
    assert!(rt::mean(&m).is_nan());
}

#[test]
fn a_sum_overflows_only_if_its_total_does() {
    assert_eq!(rt::sum(array![[i32::MAX, 5, -6]]), i32::MAX - 1);
    let (narrow, wide) = (
        || rt::sum(array![[i32::MAX, 1]]),
        || rt::sum(array![[i64::MIN, -1]]),
    );
    if cfg!(debug_assertions) {
        assert!(
            panic_message(narrow).contains("overflow") && panic_message(wide).contains("overflow")
        );
    } else {
        assert_eq!((narrow(), wide()), (i32::MIN, i64::MAX));
    }
}
