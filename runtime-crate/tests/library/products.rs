use crate::support::*;
use vsc_runtime::ndarray::s;
use vsc_runtime::{self as rt, Array2, array};

fn naive<T: Copy + Default>(a: &Array2<T>, b: &Array2<T>, step: fn(T, T, T) -> T) -> Array2<T> {
    Array2::from_shape_fn((a.nrows(), b.ncols()), |(r, c)| {
        a.row(r)
            .iter()
            .zip(b.column(c))
            .fold(T::default(), |sum, (&x, &y)| step(sum, x, y))
    })
}

/// Empty, tiny, thin, ragged in every direction, deeper than one block and wider than one.
const SHAPES: [(usize, usize, usize); 16] = [
    (0, 3, 2),
    (2, 0, 3),
    (2, 3, 0),
    (1, 1, 1),
    (3, 4, 5),
    (1, 70, 40),
    (41, 70, 1),
    (40, 20, 5),
    (12, 16, 64),
    (13, 17, 71),
    (7, 1100, 35),
    (5, 260, 270),
    (1, 3000, 1),
    (90, 80, 2),
    (523, 517, 1),
    (1, 517, 523),
];

#[test]
fn doubles_add_their_terms_in_order_in_any_layout() {
    for (rows, depth, cols) in SHAPES {
        let (a, b) = (doubles((rows, depth), 1), doubles((depth, cols), 2));
        let expected = naive(&a, &b, |sum, x, y| x.mul_add(y, sum));
        assert_eq!(rt::product(&a, &b), expected);
        assert_eq!(rt::product(&column_major(&a), &column_major(&b)), expected);
        assert_eq!(rt::product(&column_major(&a), &b), expected);
        assert_eq!(rt::product(&a, &column_major(&b)), expected);
        let backwards = |m: &Array2<f64>| rt::copy(&m.slice(s![..;-1, ..;-1]));
        let (a, b) = (backwards(&a), backwards(&b));
        assert_eq!(
            rt::product(&a.slice(s![..;-1, ..;-1]), &b.slice(s![..;-1, ..;-1])),
            expected
        );
    }
}

#[test]
fn integers_match_the_naive_product() {
    for (rows, depth, cols) in SHAPES {
        let signed = |size, seed| bytes(size, seed).mapv(|v| i32::from(v) - 100);
        let (a, b) = (signed((rows, depth), 3), signed((depth, cols), 4));
        let expected = naive(&a, &b, |sum, x, y| sum + x * y);
        assert_eq!(rt::product(&a, &b), expected);
        let shifted = |m: &Array2<i32>| m.mapv(|v| i64::from(v) << 20);
        assert_eq!(
            rt::product(&shifted(&a), &b.mapv(i64::from)),
            shifted(&expected)
        );
    }
}

#[test]
fn overflow_follows_the_calling_crate() {
    let (row, ones) = (array![[i32::MAX, 1, -5]], array![[1], [1], [1]]);
    if cfg!(debug_assertions) {
        assert_panics("overflow", || rt::product(&row, &ones));
        assert_panics("overflow", || rt::matrix_power(&array![[2_i64]], 63));
    } else {
        assert_eq!(rt::product(&row, &ones), array![[i32::MAX - 4]]);
    }
    assert_eq!(
        rt::product(&array![[i32::MAX, -5, 1]], &ones),
        array![[i32::MAX - 4]]
    );
    assert_eq!(rt::matrix_power(&array![[2_i64]], 62), array![[1 << 62]]);
}

#[test]
fn powers_are_repeated_products() {
    let a = array![[1, 2], [-1, 3]];
    let mut expected = Array2::eye(2);
    for exponent in 0..12 {
        assert_eq!(rt::matrix_power(&a, exponent), expected);
        expected = expected.dot(&a);
    }
}

#[test]
fn wrong_arguments_are_named() {
    let wide = sample();
    assert_panics("a 3x4 matrix by a 3x4 matrix", || rt::product(&wide, &wide));
    assert_panics("is 3x4", || rt::matrix_power(&wide, 2));
    assert_panics("exponent", || rt::matrix_power(&array![[1]], -1));
}
