//! Reductions, sorting and random numbers, against plain loops and the distributions' definitions.

use crate::support::*;
use std::cmp::Ordering;
use vsc_runtime::ndarray::{ArrayView1, Axis};
use vsc_runtime::{self as rt, Array2, array};

const AXES: [(&str, Axis); 2] = [("eachRow", Axis(1)), ("eachCol", Axis(0))];

fn each_line<T>(m: &Array2<f64>, axis: Axis, f: impl Fn(ArrayView1<f64>) -> T) -> Array2<T> {
    m.map_axis(axis, f).insert_axis(axis)
}

fn nan_last(a: &f64, b: &f64) -> Ordering {
    a.partial_cmp(b).unwrap_or(a.is_nan().cmp(&b.is_nan()))
}

fn first_greatest<'a>(values: impl IntoIterator<Item = &'a f64>) -> i32 {
    let best = (0..).zip(values).min_by(|a, b| nan_last(b.1, a.1));
    best.unwrap().0
}

#[test]
fn reductions_agree_with_plain_loops_in_any_layout() {
    for size in [(1, 1), (5, 31), (3, 4200), (700, 65)] {
        let m = doubles(size, 1) + 1e9;
        for (name, axis) in AXES {
            let variance = |line: ArrayView1<f64>| (&line - 1e9).var(0.0);
            assert_close(
                &rt::variance_along(&m, name),
                &each_line(&m, axis, variance),
                1e-9,
            );
            let sums = rt::sum_along(&m, name);
            assert_close(&sums, &each_line(&m, axis, |line| line.sum()), 0.1);
            assert_eq!(rt::sum_along(column_major(&m), name), sums);
            assert_eq!(rt::sum_along(rt::lazy::map(&m, |v| v), name), sums);
            let least = each_line(&m, axis, |line| line.fold(f64::MAX, |a, &b| a.min(b)));
            assert_eq!(rt::min_along(&m, name), least);
            let mut running = m.clone();
            running.accumulate_axis_inplace(axis, |before, value| *value += before);
            assert_eq!(rt::cumsum_along(&m, name), running);
        }
    }
}

#[test]
fn the_first_extreme_or_nan_is_found() {
    let mut m = doubles((300, 70), 2);
    for _ in 0..2 {
        assert_eq!(rt::argmax(&m), first_greatest(&m));
        assert_eq!(rt::argmin(column_major(&-&m)), first_greatest(&m));
        for (name, axis) in AXES {
            let expected = each_line(&m, axis, |line| first_greatest(line));
            assert_eq!(rt::argmax_along(&m, name), expected);
            assert_eq!(rt::argmin_along(-&m, name), expected);
        }
        (m[[250, 40]], m[[250, 66]], m[[299, 40]]) = (f64::NAN, f64::NAN, f64::NAN);
    }
    assert!(rt::max_along(&m, "eachRow")[[250, 0]].is_nan() && rt::quantile(&m, 0.1).is_nan());
}

#[test]
fn empty_lines_have_a_sum_but_no_extreme() {
    let empty = rt::zeros::<f64>(2, 0);
    assert_eq!(rt::prod_along(&empty, "eachRow"), array![[1.0], [1.0]]);
    assert!(rt::mean_along(&empty, "eachRow")[[1, 0]].is_nan());
    assert_eq!(rt::max_along(&empty, "eachCol").dim(), (1, 0));
    assert_eq!(rt::sort_along(&empty, "eachCol").dim(), (2, 0));
    assert_panics("argmin of an empty 2x0", || {
        rt::argmin_along(&empty, "eachRow")
    });
    assert_panics("\"rows\"", || rt::sum_along(&empty, "rows"));
    assert_panics("overflow", || {
        rt::sum_along(array![[i32::MAX, 1]], "eachRow")
    });
}

#[test]
fn sorting_is_stable_for_any_spread_of_values() {
    let odd = [
        f64::NAN,
        -f64::NAN,
        0.0,
        -0.0,
        f64::INFINITY,
        -1e300,
        5e-324,
    ];
    for count in [20, 3000, 140_000] {
        // Ties, values that differ only in their last bits, and values of every size.
        let mut v = rt::randn_matrix(1, count);
        for (at, value) in v.iter_mut().enumerate() {
            *value = [*value, 1.0 + *value * 1e-13, value.round(), odd[at % 7]][at % 4];
        }
        let mut order: Vec<i32> = (0..count).collect();
        order.sort_by(|&a, &b| nan_last(&v[[0, a as usize]], &v[[0, b as usize]]));
        assert!(rt::argsort(&v).iter().eq(&order));
        let expected = order.iter().map(|&at| v[[0, at as usize]].to_bits());
        assert!(
            rt::sort(&v.t())
                .iter()
                .map(|value| value.to_bits())
                .eq(expected)
        );
    }
    assert_eq!(
        rt::unique(&array![[i64::MAX, i64::MIN, i64::MAX]]),
        array![[i64::MIN], [i64::MAX]]
    );
}

#[test]
fn a_histogram_has_numpys_edges() {
    // 0.3 lies below the edge 3 * 0.1, and 0.7 below 7 * 0.1.
    let values = array![[0.0, 0.3, 0.7, 1.0, 1.1, f64::NAN]];
    assert_eq!(
        rt::bin_counts(&values, 10, 0.0, 1.0),
        array![[1, 0, 1, 0, 0, 0, 1, 0, 0, 1]]
    );
    assert_panics("lo must be below hi", || {
        rt::bin_counts(&values, 2, 1.0, 1.0)
    });
}

/// Pearson's statistic for 40 bins, which chance takes over 80 about once in 10,000 times.
fn misfit(values: &Array2<f64>, (lo, hi): (f64, f64), below: impl Fn(f64) -> f64) -> f64 {
    let edge = |bin: i32| below(lo + (hi - lo) * f64::from(bin) / 40.0);
    let counts = (0..).zip(rt::bin_counts(values, 40, lo, hi));
    let term = |(bin, count): (i32, i32)| {
        let expected = values.len() as f64 * (edge(bin + 1) - edge(bin));
        (f64::from(count) - expected).powi(2) / expected
    };
    counts.map(term).sum()
}

#[test]
fn random_numbers_follow_their_distributions() {
    let normal = |x: f64| 0.5 * rt::erf(x / 2f64.sqrt());
    assert!(misfit(&rt::randn_matrix(1000, 1000), (-4.2, 4.2), normal) < 80.0);
    assert!(misfit(&rt::rand_matrix(300, 300), (0.0, 1.0), |x| x) < 80.0);
    let whole = rt::randi_matrix(40, 300, 300).mapv(f64::from);
    assert!(misfit(&whole, (0.0, 40.0), |x| x / 40.0) < 80.0);
}
