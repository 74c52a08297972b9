use super::{SIZES, assert_any_order};
use crate::support::{assert_close, assert_panics, bytes, doubles};
use vsc_runtime::ndarray::s;
use vsc_runtime::{self as rt, Array2, Image, array};

fn offsets(radius: isize) -> impl Iterator<Item = (isize, isize)> {
    (-radius..=radius).flat_map(move |dy| (-radius..=radius).map(move |dx| (dy, dx)))
}

#[test]
fn bilateral_matches_the_definition() {
    let mirrored = |index: usize, by: isize, len: usize| {
        let period = (2 * len as isize - 2).max(1);
        let phase = (index as isize + by).rem_euclid(period);
        phase.min(period - phase) as usize
    };
    for size in SIZES {
        let m = bytes(size, 2).mapv(f64::from);
        let expected = Array2::from_shape_fn(size, |(r, c)| {
            let (mut total, mut weights) = (0.0, 0.0);
            for (dy, dx) in offsets(3).filter(|(dy, dx)| dy * dy + dx * dx <= 9) {
                let value = m[(mirrored(r, dy, size.0), mirrored(c, dx, size.1))];
                let weight =
                    (-(value - m[(r, c)]).powi(2) / 800.0 - (dy * dy + dx * dx) as f64 / 8.0).exp();
                (total, weights) = (total + weight * value, weights + weight);
            }
            total / weights
        });
        assert_close(&rt::bilateral(&m, 3, 20.0, 2.0), &expected, 2e-4);
    }
    assert_panics("sigmas must be positive", || {
        rt::bilateral(array![[1]], 1, 0.0, 1.0)
    });
}

#[test]
fn matching_is_the_correlation_coefficient() {
    let (mut m, patch) = (doubles((30, 45), 3), doubles((12, 13), 4));
    m.slice_mut(s![..14, ..20]).fill(0.1);
    let centred = |part: Array2<f64>| &part - part.mean().unwrap();
    let expected = Array2::from_shape_fn((19, 33), |(r, c)| {
        let (a, b) = (
            centred(m.slice(s![r..r + 12, c..c + 13]).to_owned()),
            centred(patch.clone()),
        );
        if r <= 2 && c <= 7 {
            0.0
        } else {
            (&a * &b).sum() / ((&a * &a).sum() * (&b * &b).sum()).sqrt()
        }
    });
    assert_close(&rt::match_template(&m, &patch), &expected, 1e-9);
    assert_eq!(
        rt::match_template(&patch, Array2::from_elem((12, 12), 0.3)),
        array![[0.0, 0.0]]
    );
    let whole = bytes((40, 45), 5);
    let halves = rt::match_template(whole.mapv(|v| f64::from(v) / 2.0), &patch);
    assert_close(&rt::match_template(&whole, &patch), &halves, 1e-12);
    assert_any_order(&rt::lazy::match_template(&whole, &patch));
    assert_panics("30x45 and 12x13", || rt::match_template(&patch, &m));
}

#[test]
fn remap_and_warp_interpolate_over_zeros() {
    let m = bytes((150, 220), 5);
    let h = array![[1.0, 0.25, -20.5], [0.0, 1.0, 4.25], [0.0, 0.0, 1.0]];
    let ys = Array2::from_shape_fn((170, 600), |(r, _)| r as f64 - 4.25);
    let xs = Array2::from_shape_fn(ys.dim(), |(r, c)| c as f64 + 20.5 - 0.25 * ys[(r, c)]);
    let expected = Array2::from_shape_fn(ys.dim(), |at| {
        let shares = |position: f64| {
            [position.floor(), position.floor() + 1.0]
                .map(|index| (index as isize as usize, 1.0 - (index - position).abs()))
        };
        let corners = shares(ys[at])
            .into_iter()
            .flat_map(|y| shares(xs[at]).map(|x| (y, x)));
        corners
            .map(|(y, x)| {
                m.get((y.0, x.0))
                    .map_or(0.0, |&value| f64::from(value) * y.1 * x.1)
            })
            .sum()
    });
    assert_eq!(rt::remap(&m, &ys, &xs), expected);
    assert_eq!(rt::warp(m.mapv(f64::from), &h, 170, 600), expected);
    assert_eq!(
        rt::remap(&m, array![[f64::NAN, 1e300]], array![[0, 0]]),
        array![[0.0, 0.0]]
    );
    assert_eq!(
        rt::warp(Array2::<u8>::zeros((0, 0)), &h, 1, 1),
        array![[0.0]]
    );
    assert_panics("have an inverse", || {
        rt::warp(&m, Array2::ones((3, 3)), 1, 1)
    });
    assert_panics("must be 3x3, but is 2x3", || {
        rt::warp(&m, Array2::ones((2, 3)), 1, 1)
    });
}

#[test]
fn a_warp_leaves_no_fringe_round_what_is_transparent() {
    let mut image = Image::named([("gray", array![[200.0, 0.0]])]);
    image.alpha_mut()[[0, 1]] = 0.0;
    let moved = rt::remap_image(&image, array![[0.0]], array![[0.5]]);
    assert_eq!(
        (moved.only_channel()[[0, 0]], moved.alpha_at(0, 0)),
        (200.0, 127.5)
    );
}

#[test]
fn whole_colours_come_back_from_lab_exactly() {
    let [red, green, blue] = [1, 2, 3].map(|seed| bytes((40, 100), seed).mapv(f64::from));
    let dark = Image::rgb(red, green, blue)
        .map_channels(|channel| channel.mapv(|v| (v * v / 255.0).floor()));
    assert_eq!(rt::rgb(&rt::lab(&dark)), dark);
}
