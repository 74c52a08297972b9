//! Fourier transforms, against the definition.

use crate::support::*;
use std::f64::consts::TAU;
use vsc_runtime::{self as rt, Array2};

type Parts = (Array2<f64>, Array2<f64>);

/// Transforms each row, and gives the transposes.
fn by_definition((re, im): &Parts) -> Parts {
    let n = re.ncols();
    let angle = |(j, k)| -TAU * (j * k % n) as f64 / n as f64;
    let angles = Array2::from_shape_fn((n, n), angle);
    let (cos, sin) = (angles.mapv(f64::cos), angles.mapv(f64::sin));
    let times = |a: &Array2<f64>, b: &Array2<f64>| rt::product(a, &b.t());
    (
        times(&cos, re) - times(&sin, im),
        times(&sin, re) + times(&cos, im),
    )
}

#[track_caller]
fn assert_parts(actual: Parts, expected: &Parts) {
    assert_close(&actual.0, &expected.0, 1e-9);
    assert_close(&actual.1, &expected.1, 1e-9);
}

#[test]
fn transforms_of_any_size_follow_the_definition() {
    for size in [
        (0, 3),
        (3, 0),
        (1, 1),
        (1, 2),
        (7, 1),
        (4, 6),
        (5, 37),
        (101, 96),
    ] {
        let complex = (doubles(size, 1), column_major(&doubles(size, 2)));
        let real = (complex.0.clone(), Array2::zeros(size));
        assert_parts(rt::fft2(&real.0), &by_definition(&by_definition(&real)));
        let spectrum = by_definition(&by_definition(&complex));
        assert_parts(rt::fft2_complex(&complex.0, &complex.1), &spectrum);
        assert_parts(rt::ifft2(&spectrum.0, &spectrum.1), &complex);

        let (re, im) = by_definition(&real);
        let of_rows = (re.reversed_axes(), im.reversed_axes());
        let expected = if size.1 == 1 {
            rt::fft2(&real.0)
        } else {
            of_rows
        };
        assert_parts(rt::fft(&real.0), &expected);
        assert_parts(rt::ifft(&expected.0, &expected.1), &real);
    }
    assert_panics("1x2 and 2x1", || {
        rt::ifft(&doubles((1, 2), 1), &doubles((2, 1), 1))
    });
}
