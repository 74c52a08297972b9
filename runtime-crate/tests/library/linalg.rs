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

/// Gauss and Jordan's elimination.
fn naive_solve(a: &Array2<f64>, b: &Array2<f64>) -> Array2<f64> {
    let n = a.nrows();
    let both = rt::hcat(a, b);
    let mut rows: Vec<Vec<f64>> = both.outer_iter().map(|row| row.to_vec()).collect();
    for k in 0..n {
        let pivot = (k..n).max_by(|&i, &j| rows[i][k].abs().total_cmp(&rows[j][k].abs()));
        rows.swap(k, pivot.unwrap());
        let scaled: Vec<f64> = rows[k].iter().map(|value| value / rows[k][k]).collect();
        for row in &mut rows {
            let factor = row[k];
            for (value, above) in row.iter_mut().zip(&scaled) {
                *value -= factor * above;
            }
        }
        rows[k] = scaled;
    }
    Array2::from_shape_fn(b.dim(), |(r, c)| rows[r][n + c])
}

#[test]
fn systems_on_both_sides_of_each_block_size_match_naive_elimination() {
    for (n, sides) in [
        (1, 1),
        (2, 2),
        (4, 3),
        (5, 44),
        (32, 1),
        (33, 2),
        (70, 9),
        (97, 140),
    ] {
        let (a, b) = (doubles((n, n), 3), doubles((n, sides), 4));
        let x = rt::solve(&a, &b);
        assert_close(&x, &naive_solve(&a, &b), 1e-9);
        assert_close(&rt::inv(&a), &naive_solve(&a, &Array2::eye(n)), 1e-9);
        assert_eq!(rt::solve(&column_major(&a), &column_major(&b)), x);
    }
}

#[test]
fn fits_match_the_normal_equations() {
    for (rows, cols, sides) in [
        (2, 1, 1),
        (9, 4, 2),
        (90, 37, 1),
        (150, 83, 17),
        (110, 70, 140),
    ] {
        let (a, b) = (doubles((rows, cols), 5), doubles((rows, sides), 6));
        let x = rt::solve(&a, &b);
        let expected = naive_solve(&rt::product(&a.t(), &a), &rt::product(&a.t(), &b));
        assert_close(&x, &expected, 1e-9);
        assert_eq!(rt::solve(&column_major(&a), &column_major(&b)), x);
    }
}

#[test]
fn views_with_gaps_give_what_their_copies_do() {
    let whole = doubles((80, 120), 7);
    let a = whole.slice(ndarray::s![..;-2, ..;3]);
    let copy = rt::copy(&a);
    assert_eq!(rt::inv(&a), rt::inv(&copy));
    assert_eq!(rt::solve(&a, &a), rt::solve(&copy, &copy));
    assert_eq!((rt::det(&a), rt::rank(&a)), (rt::det(&copy), 40));
}

#[test]
fn a_large_determinant_matches_numpy() {
    let a = Array2::from_shape_fn((70, 70), |(r, c)| {
        (((r + 7) * (c + 3) + c * c * r) as f64).sin()
    });
    assert!((rt::det(&a) / -2.02425795229e+24 - 1.0).abs() < 1e-9);
}

#[test]
fn the_units_of_rows_and_columns_are_not_singularity() {
    let diagonal = array![[1e-9, 0.0], [0.0, 1e9]];
    assert_eq!(rt::inv(&diagonal), array![[1.0 / 1e-9, 0.0], [0.0, 1e-9]]);
    assert_eq!(rt::solve(&diagonal, &diagonal), Array2::eye(2));
    let huge = array![[1e308, 1e308], [1e308, -1e308]];
    assert_eq!(rt::solve(&huge, &huge), Array2::eye(2));

    let with_zero = array![[1.0, 1.0, 1.0], [0.0, 1.0, 2.0], [1.0, 3.0, 1.0]];
    let unit = |i: usize, power: i32| 10f64.powi([2, 0, -1, 0][i % 4] * power);
    for plain in [with_zero, doubles((40, 40), 8)] {
        let (size, inverse) = (
            plain.dim(),
            naive_solve(&plain, &Array2::eye(plain.nrows())),
        );
        for (down, across) in [(20, 0), (0, 20), (-30, 15)] {
            let units = Array2::from_shape_fn(size, |(r, c)| unit(r, down) * unit(c, across));
            let a = &plain * &units;
            assert_close(&(rt::inv(&a) * units.t()), &inverse, 1e-9);
            assert_close(
                &(rt::solve(&a, &Array2::eye(size.0)) * units.t()),
                &inverse,
                1e-9,
            );
        }
    }
    let tall = array![[1e-200, 0.0], [0.0, 1e200], [1e-200, 1e200]];
    let fit = rt::solve(&tall, &array![[1.0], [2.0], [3.0]]) * array![[1e-200], [1e200]];
    assert_close(&fit, &array![[1.0], [2.0]], 1e-12);
    assert_panics("singular", || rt::inv(&array![[1e-9, 2e-9], [3e9, 6e9]]));
}

#[test]
fn dependent_columns_are_refused_at_any_height() {
    let constant = Array2::from_shape_fn((20_000, 2), |(_, c)| [0.1, 0.7][c]);
    let deficient = rt::product(&doubles((90, 39), 1), &doubles((39, 40), 2));
    for a in [constant, deficient, Array2::zeros((3, 2))] {
        assert_panics("singular", || rt::solve(&a, &Array2::ones((a.nrows(), 1))));
    }
}

#[test]
fn ranks_are_cut_where_numpy_cuts_them() {
    let ranks = [4, 10, 11, 12, 20, 50].map(|n| rt::rank(&hilbert(n)));
    assert_eq!(ranks, [4, 10, 10, 11, 13, 16]);
    // The largest singular value is 2, so the cut is at 6 epsilon.
    for (last, rank) in [(5.9, 1), (6.1, 2)] {
        let a = array![
            [1.0, 1.0, 0.0],
            [1.0, 1.0, 0.0],
            [0.0, 0.0, last * f64::EPSILON]
        ];
        assert_eq!(rt::rank(&a), rank);
    }
    for (rows, inner, cols) in [(1, 1, 5), (60, 41, 60), (45, 33, 100), (100, 1, 45)] {
        let a = rt::product(&doubles((rows, inner), 1), &doubles((inner, cols), 2));
        assert_eq!(rt::rank(&a), inner as i32);
    }
    assert_eq!(rt::rank(&Array2::ones((70, 70))), 1);
}

#[test]
fn nan_is_refused_in_the_matrix_and_passed_on_from_the_right_side() {
    for size in [(3, 3), (40, 40), (40, 3)] {
        let (mut a, mut b) = (doubles(size, 1), doubles((size.0, 2), 2));
        b[[1, 0]] = f64::NAN;
        let x = rt::solve(&a, &b);
        assert!(x[[0, 0]].is_nan() && x.column(1).iter().all(|value| value.is_finite()));
        for bad in [f64::NAN, f64::INFINITY] {
            a[[2, 1]] = bad;
            assert_panics("holds NaN or an infinity", || rt::solve(&a, &b));
            assert_panics("holds NaN or an infinity", || rt::rank(&a));
            if a.is_square() {
                assert_panics("holds NaN or an infinity", || rt::inv(&a));
            }
        }
    }
}

#[test]
fn small_whole_systems_come_out_exactly() {
    assert_eq!(
        rt::inv(&array![[1.0, 2.0], [3.0, 4.0]]),
        array![[-2.0, 1.0], [1.5, -0.5]]
    );
    let a = array![[4.0, 7.0], [2.0, 6.0]];
    assert_eq!(rt::solve(&a, &array![[18.0], [14.0]]), array![[1.0], [2.0]]);
    for n in [3, 5] {
        let inverse = rt::inv(&(Array2::eye(n) * -2.0));
        assert!(
            inverse
                .iter()
                .all(|&value| value == -0.5 || value.to_bits() == 0)
        );
    }
}
