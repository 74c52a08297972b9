use crate::support::*;
use vsc_runtime::{self as rt, Array2, array};

fn hilbert(n: usize) -> Array2<f64> {
    Array2::from_shape_fn((n, n), |(r, c)| 1.0 / (r + c + 1) as f64)
}

#[test]
fn results_match_numpy() {
    let a = array![[2.5, -1.0, 0.3], [1.0, 4.0, -2.0], [0.5, 1.5, 3.0]];
    let inverse = array![
        [0.362756953, 0.083434099, 0.019347037],
        [-0.096735187, 0.177750907, 0.128174123],
        [-0.012091898, -0.102781137, 0.266021765]
    ];
    assert_close(&rt::inv(&a), &inverse, 1e-9);
    assert!((rt::det(&a) - 41.35).abs() < 1e-12);
    let fit = rt::solve(&sample().t(), &array![[1e3], [2e3], [3e3], [4e3]]);
    assert_close(
        &fit,
        &array![[12.391972506], [5.826071889], [4.837596939]],
        1e-9,
    );
}

#[test]
fn a_system_of_several_blocks_is_solved_in_any_layout() {
    let (a, b) = (doubles((131, 131), 1), doubles((131, 130), 2));
    let inverse = rt::inv(&a);
    assert_close(&rt::product(&a, &inverse), &Array2::eye(131), 1e-10);
    assert_close(&rt::product(&a, &rt::solve(&a, &b)), &b, 1e-9);
    assert_eq!(rt::inv(&column_major(&a)), inverse);
}

#[test]
fn determinants_of_whole_numbers_are_exact() {
    assert_eq!(rt::det(&array![[1.0, 2.0], [3.0, 4.0]]), -2.0);
    assert_eq!(
        rt::det(&array![[0.0, 2.0, 1.0], [3.0, 0.0, 4.0], [5.0, 6.0, 0.0]]),
        58.0
    );
    assert_eq!(
        rt::det(&array![[1.0, 2.0, 3.0], [4.0, 5.0, 6.0], [7.0, 8.0, 9.0]]),
        0.0
    );
}

#[test]
fn determinants_survive_zero_pivots_and_extreme_ones() {
    assert_eq!(rt::det(&Array2::from_elem((20, 20), 0.5)), 0.0);
    assert_eq!(rt::det(&array![[0.0, 0.5], [0.5, 0.0]]), -0.25);
    let diagonal = Array2::from_diag(&array![1e200, 1e200, 1e-200, 1e-200]);
    assert!((rt::det(&diagonal) - 1.0).abs() < 1e-12);
    assert!(rt::det(&array![[0.0, f64::NAN], [0.0, 1.0]]).is_nan());
}

#[test]
fn singular_matrices_are_refused() {
    let tenths = Array2::from_shape_fn((3, 3), |(r, c)| (3 * r + c + 1) as f64 / 10.0);
    let deficient = rt::product(&doubles((30, 29), 1), &doubles((29, 30), 2));
    for a in [
        tenths,
        deficient,
        hilbert(13),
        Array2::zeros((2, 2)),
        Array2::ones((3, 3)),
    ] {
        assert_panics("singular", || rt::inv(&a));
        assert_panics("singular", || rt::solve(&a, &Array2::ones((a.nrows(), 1))));
        assert!((rt::rank(&a) as usize) < a.nrows());
    }
    let twice = array![[0.1, 0.3], [0.2, 0.6], [0.7, 2.1]];
    assert_panics("singular", || rt::solve(&twice, &Array2::ones((3, 1))));
}

#[test]
fn scale_and_poor_conditioning_are_not_singularity() {
    for scale in [1e-200, 1e200] {
        let a = array![[2.0, 1.0], [1.0, 1.0]] * scale;
        assert_close(
            &(rt::inv(&a) * scale),
            &array![[1.0, -1.0], [-1.0, 2.0]],
            1e-12,
        );
        assert_eq!(rt::rank(&a), 2);
    }
    assert!((rt::inv(&hilbert(10))[[0, 0]] - 100.0).abs() < 0.1);
    let years = Array2::from_shape_fn((30, 4), |(r, c)| (1990.0 + r as f64).powi(c as i32));
    let wanted = Array2::from_shape_fn((30, 1), |(r, _)| (r * r) as f64);
    assert_close(
        &rt::product(&years, &rt::solve(&years, &wanted)),
        &wanted,
        1e-4,
    );
}

#[test]
fn ranks_of_any_shape() {
    assert_eq!(rt::rank(&sample()), 3);
    assert_eq!(
        rt::rank(&rt::product(&doubles((40, 3), 1), &doubles((3, 9), 2))),
        3
    );
    assert_eq!(rt::rank(&Array2::zeros((2, 3))), 0);
}

#[test]
fn empty_matrices_work() {
    let empty = Array2::zeros((0, 0));
    assert_eq!(
        (rt::inv(&empty), rt::det(&empty), rt::rank(&empty)),
        (empty.clone(), 1.0, 0)
    );
    assert_eq!(rt::solve(&empty, &Array2::zeros((0, 2))).dim(), (0, 2));
    assert_eq!(
        rt::solve(&Array2::zeros((3, 0)), &Array2::zeros((3, 2))).dim(),
        (0, 2)
    );
}

#[test]
fn wrong_arguments_are_named() {
    assert_panics("inv: the matrix must be square, but is 3x4", || {
        rt::inv(&sample())
    });
    assert_panics("det: the matrix must be square", || rt::det(&sample()));
    assert_panics("3x4 and 4x3", || rt::solve(&sample(), &sample().t()));
    assert_panics("square or tall", || rt::solve(&sample(), &sample()));
    assert_panics("NaN", || rt::inv(&array![[f64::NAN]]));
    assert_panics("infinity", || rt::rank(&array![[f64::INFINITY, 1.0]]));
}
