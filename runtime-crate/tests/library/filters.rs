use crate::support::*;
use vsc_runtime::{self as rt, Array2, array};

#[test]
fn gaussian_matches_scipy() {
    let expected = array![
        [85.742434215, 107.385923266, 84.574444008, 77.205757274],
        [130.805270477, 110.033607705, 102.570000524, 74.985661539],
        [112.030740396, 132.775555004, 144.404250631, 75.481388154]
    ];
    assert_close(&rt::gaussian(sample(), 0.8), &expected, 1e-9);
    let wider_than_the_matrix = rt::gaussian(sample(), 5.0);
    let top = array![[68.36627126, 69.544706951, 70.206337888, 70.330815401]];
    assert_close(
        &wider_than_the_matrix.slice(rt::ndarray::s![..1, ..]),
        &top,
        1e-9,
    );
    assert_eq!(rt::gaussian(sample(), 0.0), sample());
}

#[test]
fn gaussian_matches_its_definition() {
    for size in [(1, 1), (1, 40), (9, 1), (12, 32), (11, 75)] {
        let m = bytes(size, 1);
        let bell = |d: isize| (-0.5 * (d * d) as f64).exp();
        let total: f64 = (-4..=4).map(bell).sum();
        let expected = Array2::from_shape_fn(size, |at| {
            let row = |dy| {
                (-4..=4)
                    .map(|dx| bell(dx) * f64::from(clamped(&m, at, dy, dx)))
                    .sum::<f64>()
            };
            (-4..=4).map(|dy| bell(dy) * row(dy)).sum::<f64>() / (total * total)
        });
        assert_close(&rt::gaussian(&m, 1.0), &expected, 1e-11);
    }
}

#[test]
fn gaussian_keeps_a_constant_exactly() {
    for (value, sigma) in [(255.0, 0.5), (255.0, 3.3), (0.1, 1.7), (-1e-7, 900.0)] {
        let flat = Array2::from_elem((5, 37), value);
        assert_eq!(rt::gaussian(&flat, sigma), flat);
    }
}

#[test]
fn sobel_and_median_match_scipy() {
    let gradient = array![
        [610.573500899, 98.994949366, 274.590604355, 120.0],
        [268.3281573, 173.925271309, 338.378486314, 295.381109755],
        [401.995024845, 485.643902464, 476.340214553, 765.147044691]
    ];
    assert_close(&rt::sobel(sample()), &gradient, 1e-9);
    let medians = array![
        [10.0, 30.0, 90.0, 90.0],
        [70.0, 120.0, 90.0, 60.0],
        [70.0, 140.0, 120.0, 60.0]
    ];
    assert_eq!(rt::median(sample(), 1), medians);
}

fn naive_median(m: &Array2<u8>, radius: isize) -> Array2<u8> {
    Array2::from_shape_fn(m.dim(), |at| {
        let mut counts = [0; 256];
        for dy in -radius..=radius {
            (-radius..=radius).for_each(|dx| counts[usize::from(clamped(m, at, dy, dx))] += 1);
        }
        let mut left = (2 * radius + 1).pow(2) / 2;
        (0..=255)
            .find(|&value| {
                left -= counts[usize::from(value)];
                left < 0
            })
            .unwrap()
    })
}

#[test]
fn every_median_method_matches_counting() {
    let cases: [((usize, usize), &[i32]); 6] = [
        ((1, 1), &[0, 1, 2, 3, 8]),
        ((3, 4), &[1, 2, 7, 127, 128]),
        ((19, 35), &[1, 2, 3, 8]),
        ((4, 131), &[1, 2, 4]),
        ((2, 1030), &[8]),
        ((40, 2), &[9]),
    ];
    for (size, radii) in cases {
        let m = bytes(size, 5);
        for &radius in radii {
            let expected = naive_median(&m, radius as isize);
            assert_eq!(rt::median(&m, radius), expected, "radius {radius}");
            // A median commutes with any map that keeps order.
            let (real, large) = (
                |v| f64::from(v) / 3.0 - 40.0,
                |v| i64::MAX - 255 + i64::from(v),
            );
            assert_eq!(
                rt::median(m.mapv(real), radius),
                expected.mapv(real),
                "radius {radius}"
            );
            assert_eq!(rt::median(m.mapv(large), radius), expected.mapv(large));
        }
    }
}

/// A network that is right for all zeros and ones is right for any values.
#[test]
fn the_network_for_25_is_right_for_every_count_of_ones_in_each_column() {
    let windows = 6_usize.pow(5);
    let ones = |c: usize| c / 5 / 6_usize.pow(c as u32 % 5) % 6;
    let m = Array2::from_shape_fn((5, 5 * windows), |(r, c)| u8::from((r + c) % 5 < ones(c)));
    let medians = rt::median(&m, 2);
    for left in (0..m.ncols()).step_by(5) {
        assert_eq!(
            medians[[2, left + 2]] == 1,
            (left..left + 5).map(ones).sum::<usize>() > 12
        );
    }
}

#[test]
fn median_takes_nan_and_a_huge_radius() {
    let spiked = array![[1.5, f64::NAN, 2.5, -f64::NAN, 0.5]];
    assert_eq!(rt::median(&spiked, 1)[[0, 1]], 2.5);
    assert!(rt::median(&spiked, 1)[[0, 2]].is_nan());
    assert_eq!(rt::median(&array![[7, 1, 9]], i32::MAX), array![[7, 7, 9]]);
}

#[test]
fn equalize_matches_opencv() {
    let expected = array![
        [23.0, 209.0, 70.0, 139.0],
        [232.0, 0.0, 162.0, 93.0],
        [116.0, 185.0, 255.0, 46.0]
    ];
    assert_eq!(rt::equalize(sample()), expected);
    assert_eq!(rt::equalize(&array![[77, 77]]), array![[77.0, 77.0]]);
}

#[test]
fn histograms_count_values_as_saved() {
    let counts = rt::histogram(&array![[-1.0, f64::NAN, 0.5, 1.5, 2.5, 300.0]]);
    assert_eq!(
        (
            counts[[0, 0]],
            counts[[0, 2]],
            counts[[0, 255]],
            counts.sum()
        ),
        (3, 2, 1, 6)
    );
    let image = rt::histograms(&rt::Image::named([
        ("a", array![[1, 1]]),
        ("b", array![[1, 2]]),
    ]));
    assert_eq!(
        (
            image.width(),
            image.channel("a")[[0, 1]],
            image.channel("b")[[0, 1]]
        ),
        (256, 2.0, 1.0)
    );
}

#[test]
fn empty_matrices_stay_empty() {
    for size in [(0, 0), (0, 3), (3, 0)] {
        let m = Array2::<f64>::zeros(size);
        let results = [
            rt::gaussian(&m, 2.0),
            rt::sobel(&m),
            rt::equalize(&m),
            rt::rotate(&m, 30.0, false),
        ];
        assert!(results.iter().all(|result| result == m));
        assert!(
            [1, 3, 9, 200]
                .iter()
                .all(|&radius| rt::median(&m, radius) == m)
        );
        assert_eq!(rt::histogram(&m).sum(), 0);
    }
}

#[test]
fn wrong_arguments_are_named() {
    for sigma in [-1.0, f64::NAN, 1e300] {
        assert_panics("gaussian: sigma must be", || {
            rt::lazy::gaussian(sample(), sigma)
        });
    }
    assert_panics("median: radius must not be negative, but is -1", || {
        rt::median(sample(), -1)
    });
}
