//! Factorisations, against their definitions.

use crate::support::*;
use vsc_runtime::{self as rt, Array2, array, product};

#[track_caller]
fn assert_orthonormal(columns: &Array2<f64>) {
    let gram = product(&columns.t(), columns);
    assert_close(&gram, &Array2::eye(columns.ncols()), 1e-12);
}

#[test]
fn the_factors_multiply_to_the_matrix_at_any_scale() {
    for size in [(0, 0), (0, 2), (3, 0), (1, 1), (2, 5), (5, 2), (75, 70)] {
        for scale in [1.0, 1e200, 1e-200] {
            let plain = doubles(size, 1);
            let a = column_major(&(&plain * scale));
            let (q, r) = rt::qr(&a);
            assert_orthonormal(&q);
            assert!(
                r.indexed_iter()
                    .all(|((i, j), &value)| i <= j || value == 0.0)
            );
            assert_close(&(product(&q, &r) / scale), &plain, 1e-10);

            let (u, s, v) = rt::svd(&a);
            assert_orthonormal(&u);
            assert_orthonormal(&v);
            assert!(s.iter().chain([&0.0]).is_sorted_by(|a, b| a >= b));
            assert_close(&product(&(&u * &s.t() / scale), &v.t()), &plain, 1e-10);

            let gram = product(&plain.t(), &plain) + Array2::<f64>::eye(size.1);
            let l = rt::chol(&(&gram * scale));
            assert!(
                l.indexed_iter()
                    .all(|((i, j), &value)| i >= j || value == 0.0)
            );
            assert_close(&(product(&l, &l.t()) / scale), &gram, 1e-8);

            let (values, vectors) = rt::eig_sym(&(&gram * scale));
            assert_orthonormal(&vectors);
            assert!(values.iter().is_sorted());
            assert_close(
                &product(&gram, &vectors),
                &(&vectors * &values.t() / scale),
                1e-8,
            );
            assert_close(
                &(rt::eig(&(&gram * scale)).0 / scale),
                &(values / scale),
                1e-8,
            );
        }
    }
}

#[test]
fn eigenvalues_survive_rows_in_very_different_units() {
    // Similar to [2, 1, 0; 1, 2, 1; 0, 1, 2].
    let (re, im) = rt::eig(&array![
        [2.0, 1e12, 0.0],
        [1e-12, 2.0, 1e-9],
        [0.0, 1e9, 2.0]
    ]);
    let root = 2f64.sqrt();
    assert_close(&re, &array![[2.0 - root], [2.0], [2.0 + root]], 1e-13);
    assert_eq!(im, Array2::<f64>::zeros((3, 1)));
}

#[test]
fn a_matrix_that_does_not_suit_is_refused_by_name() {
    let mut late = Array2::eye(50);
    late[[40, 40]] = 0.0;
    assert_panics("not positive definite, as its first 41x41", || {
        rt::chol(&late)
    });
    let lopsided = array![[2.0, 1.0], [0.0, 2.0]];
    assert_panics("chol: the matrix must be symmetric, but [0, 1]", || {
        rt::chol(&lopsided)
    });
    assert_panics("eigSym: the matrix must be symmetric", || {
        rt::eig_sym(&lopsided)
    });
    assert_panics("svd: the 1x2 matrix holds NaN", || {
        rt::svd(&array![[1.0, f64::NAN]])
    });
    assert_panics("qr: the 1x1 matrix holds NaN", || {
        rt::qr(&array![[f64::INFINITY]])
    });
    assert_panics("eig: the matrix must be square", || rt::eig(&sample()));
}
