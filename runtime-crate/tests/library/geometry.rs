use crate::support::*;
use vsc_runtime::{self as rt, Array2, Image, array};

#[test]
fn rotate_matches_scipy() {
    let expected = array![
        [54.978542426, 91.590516699, 70.586570489, 44.497595264],
        [86.076951546, 53.18189666, 145.79525835, 68.433962289],
        [160.601183952, 109.137748154, 167.775249726, 70.930108603]
    ];
    assert_close(&rt::rotate(sample(), 30.0, false), &expected, 1e-9);
}

fn naive_rotate(m: &Array2<u8>, degrees: f64, size: (usize, usize)) -> Array2<f64> {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let centre = |len: usize| (len as f64 - 1.0) / 2.0;
    Array2::from_shape_fn(size, |(r, c)| {
        let (u, v) = (c as f64 - centre(size.1), r as f64 - centre(size.0));
        let (x, y) = (
            centre(m.ncols()) + u * cos - v * sin,
            centre(m.nrows()) + u * sin + v * cos,
        );
        let share = |(dx, dy): (f64, f64)| {
            let (col, row) = (x.floor() + dx, y.floor() + dy);
            let value = m.get((row as isize as usize, col as isize as usize));
            value.map_or(0.0, |&v| {
                f64::from(v) * (1.0 - (x - col).abs()) * (1.0 - (y - row).abs())
            })
        };
        [(0.0, 0.0), (0.0, 1.0), (1.0, 0.0), (1.0, 1.0)]
            .map(share)
            .iter()
            .sum()
    })
}

#[test]
fn rotate_matches_its_definition_for_bytes_and_doubles() {
    for size in [(1, 1), (2, 19), (45, 58)] {
        let m = bytes(size, 1);
        for degrees in [
            0.0, 0.01, 30.0, 45.0, 90.0, 135.0, 180.0, 200.0, -61.0, 1000.0,
        ] {
            for expand in [false, true] {
                let turned = rt::rotate(&m, degrees, expand);
                assert_close(&turned, &naive_rotate(&m, degrees, turned.dim()), 1e-9);
                assert_eq!(rt::rotate(m.mapv(f64::from), degrees, expand), turned);
            }
        }
    }
}

#[test]
fn quarter_turns_only_move_elements() {
    let mut m = doubles((21, 34), 1);
    m[[9, 9]] = f64::INFINITY;
    let mut expected = m.clone();
    for quarters in 0..6 {
        let degrees = 90.0 * f64::from(quarters);
        assert_eq!(rt::rotate(&m, degrees, true), expected);
        assert_eq!(rt::rotate(&m, degrees - 720.0, true), expected);
        expected = rt::flip(&expected.t(), "vertical");
    }
}

#[test]
fn an_expanded_rotation_holds_it_all() {
    let turned = rt::rotate(Array2::<u8>::ones((20, 40)), 30.0, true);
    assert_eq!(turned.dim(), (38, 45));
    assert!((turned.sum() - 800.0).abs() < 1.0);
}

#[test]
fn resize_matches_pillow() {
    let smaller = array![[107.5, 94.375, 74.25], [122.5, 145.9375, 85.8125]];
    assert_close(&rt::resize(sample(), 2, 3), &smaller, 1e-4);
    let larger = array![
        [10.0, 105.0, 171.6667, 58.3333, 60.0, 90.0],
        [160.0, 117.5, 76.875, 84.375, 78.75, 71.25],
        [182.5, 117.5, 72.1875, 150.9375, 107.8125, 45.0],
        [70.0, 105.0, 159.1667, 235.8333, 137.5, 20.0]
    ];
    assert_close(&rt::resize(sample(), 4, 6), &larger, 1e-4);
    assert_eq!(rt::resize(sample(), 3, 4), sample());
}

#[test]
fn resize_neither_aliases_nor_darkens() {
    let stripes = Array2::from_shape_fn((90, 90), |(r, c)| ((r + c) % 2 * 255) as u8);
    assert_close(
        &rt::resize(&stripes, 9, 13),
        &Array2::from_elem((9, 13), 127.5),
        0.5,
    );
    for (rows, cols) in [(1, 1), (3, 50), (50, 3), (7, 11)] {
        assert!(
            rt::resize(Array2::from_elem((7, 9), 0.1), rows, cols)
                .iter()
                .all(|&v| v == 0.1)
        );
    }
}

#[test]
fn transparent_pixels_leave_no_dark_fringe() {
    let white_disc = Array2::from_shape_fn((20, 20), |(r, c)| {
        if r.abs_diff(10).pow(2) + c.abs_diff(10).pow(2) < 40 {
            255.0
        } else {
            0.0
        }
    });
    let mut image = Image::named([("gray", white_disc.clone())]);
    image.alpha_mut().assign(&white_disc);
    for moved in [
        rt::resize_image(&image, 7, 7),
        rt::resize_image(&image, 33, 41),
        rt::rotate_image(&image, 20.0, true),
    ] {
        let alpha = moved.alpha();
        assert!(alpha.iter().any(|&a| a > 0.0 && a < 255.0));
        assert!(
            alpha
                .iter()
                .zip(moved.only_channel())
                .all(|(&a, &v)| a == 0.0 || (v - 255.0).abs() < 1e-6)
        );
    }
}

#[test]
fn flips_move_alpha_and_take_any_layout() {
    let mut image = Image::named([("gray", column_major(&array![[1, 2], [3, 4]]))]);
    image.alpha_mut()[[0, 0]] = 9.0;
    let flipped = rt::flip_image(&image, "horizontal");
    assert_eq!(
        (flipped.only_channel(), flipped.alpha_at(0, 1)),
        (&array![[2, 1], [4, 3]], 9.0)
    );
}

#[test]
fn wrong_arguments_are_named() {
    assert_panics("degrees must be finite", || {
        rt::lazy::rotate(sample(), f64::NAN, false)
    });
    assert_panics("rows must be positive, but is 0", || {
        rt::resize(sample(), 0, 2)
    });
    assert_panics("cols must be positive, but is -2", || {
        rt::resize(sample(), 2, -2)
    });
    assert_panics("is 0x3", || rt::resize(Array2::<u8>::zeros((0, 3)), 2, 2));
    assert_panics("more than the limit", || {
        rt::resize(sample(), i32::MAX, i32::MAX)
    });
    assert_panics("direction must be", || rt::flip(&sample(), "up"));
}
