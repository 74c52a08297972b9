use crate::naive::*;
use vsc_runtime::{self as rt, Array2, Source, array};

#[test]
fn maps_and_updates_match_in_every_layout() {
    for shape in SHAPES {
        let (a, b) = (doubles(shape, 1), ints(shape, 2));
        let expected = Array2::from_shape_fn(shape, |i| 0.3 * a[i] + f64::from(b[i]));
        let f = |a: f64, b: i32| 0.3 * a + f64::from(b);
        for b in layouts(&b) {
            for mut a in layouts(&a) {
                let mapped = rt::map((&a, &b), |(a, b)| f(a, b));
                assert!(mapped.is_standard_layout());
                assert_eq!(mapped, expected);
                assert_eq!(
                    rt::lazy::map((a.view(), &*b), |(a, b)| f(a, b)).eval(),
                    expected
                );
                rt::update(&mut a, &b, f);
                assert_eq!(a, expected);
            }
        }
    }
}

#[test]
fn large_maps_match() {
    for shape in [LARGE, (100, 90), (1500, 1400)] {
        let mut m = ints(shape, 3);
        let expected =
            Array2::from_shape_fn(shape, |(r, c)| m[(r, c)] + 1000 * r as i32 - c as i32);
        assert_eq!(
            rt::map((&m, rt::position()), |(v, (r, c))| v + 1000 * r - c),
            expected
        );
        let offsets = &expected - &m;
        rt::update(&mut m, &offsets, |v, offset| v + offset);
        assert_eq!(m, expected);
    }
}

#[test]
fn inputs_nest_and_mix_types() {
    let (flags, letters) = (array![[true, false]], array![[b'a', b'b']]);
    let upper = rt::lazy::map(&letters, |letter| char::from(letter - 32));
    let input = (
        (&flags, ()),
        (upper, (array![[1i64, 2]], array![[3i16, 4]])),
    );
    let chosen = rt::map(input, |((flag, ()), (letter, (a, b)))| match flag {
        true => letter,
        false => char::from(b'0' + a as u8 + b as u8),
    });
    assert_eq!(chosen, array![['A', '6']]);
}

#[test]
fn a_lazy_gives_rows_in_any_order() {
    let m = ints((9, 4), 4);
    let expected = digests(&m, rt::Border::Wrap, 1, 1);
    let lazy = rt::lazy::map(rt::window::<1, 1, _>(&m, rt::Border::Wrap), |w| {
        digest(1, 1, |y, x| w.at(y, x))
    });
    let mut reader = lazy.reader();
    for r in [8, 0, 0, 5, 4, 3, 8, 7, 1, 2] {
        assert_eq!(reader.row(r), expected.row(r).to_vec());
    }
    assert_eq!(
        panic_message(|| reader.row(9).len()),
        "row 9 is outside a 9x4 matrix"
    );
}

#[test]
fn ordered_maps_go_row_by_row() {
    let m = ints(LARGE, 5);
    let mut seen = Vec::new();
    let doubled = rt::map_in_order(m.t(), |v| {
        seen.push(v);
        2 * v
    });
    assert_eq!(doubled, &m.t() * 2);
    assert!(seen.iter().eq(m.t()));
}

#[cfg(feature = "codecs")]
#[test]
fn an_ordered_map_stops_at_an_error() {
    let m = ints((3, 3), 5);
    let mut calls = 0;
    let result = rt::try_map_in_order(&m, |v| {
        calls += 1;
        rt::raw_read("", &mut array![[v]]).map(|()| v)
    });
    assert!(result.is_err());
    assert_eq!(calls, 1);
}

#[test]
fn a_mismatch_names_the_first_shape_and_the_first_that_differs() {
    let (mut a, b, c) = (ints((2, 3), 1), ints((3, 2), 1), ints((1, 1), 1));
    let expected = "matrix shapes differ: 2x3 and 3x2";
    assert_eq!(
        panic_message(|| rt::map((rt::position(), &a, &a, &b, &c), |_| 0)),
        expected
    );
    assert_eq!(
        panic_message(|| rt::lazy::map((&a, rt::around(&b, rt::Border::Zero)), |_| 0)),
        expected
    );
    assert_eq!(
        panic_message(|| rt::update(&mut a, &b, |a, b| a + b)),
        expected
    );
}

#[test]
fn the_first_panic_in_row_major_order_is_reported() {
    let m = ints((3000, 1000), 6);
    let message = panic_message(|| {
        rt::map((&m, rt::position()), |(v, (r, c))| {
            assert!(r < 45 || (r == 45 && c < 999), "at {r}, {c}");
            v
        })
    });
    assert_eq!(message, "at 45, 999");
}

#[test]
fn pixels_round_half_to_even_and_clamp() {
    let mut values: Vec<f64> = (-8..1040)
        .map(|quarters| f64::from(quarters) / 4.0)
        .collect();
    values.extend([
        f64::NAN,
        f64::INFINITY,
        f64::NEG_INFINITY,
        1e300,
        -0.0,
        0.5f64.next_up(),
        254.5f64.next_up(),
    ]);
    let m = rt::from_rows(1, values.len(), &values);
    assert_eq!(
        rt::map(&m, rt::pixel),
        m.mapv(|v| v.round_ties_even() as u8)
    );
    assert_eq!(
        [i64::MIN, 7, 256, i64::MAX].map(rt::pixel),
        [0, 7, 255, 255]
    );
}

#[test]
fn an_update_is_the_same_in_every_pair_of_layouts() {
    for shape in [(3, 3), (1, 5), (9, 11), (300, 310)] {
        let (m, other) = (ints(shape, 1), ints(shape, 2));
        for (mut target, other) in layouts(&other)
            .iter()
            .flat_map(|other| layouts(&m).map(|m| (m, other)))
        {
            rt::update(&mut target, (), |old, ()| old + 1);
            rt::update(&mut target, other, |old, other| 2 * old - other);
            rt::update(&mut target, rt::position(), |old, (row, col)| {
                old + row - 3 * col
            });
            let expected = |(r, c)| 2 * (m[(r, c)] + 1) - other[(r, c)] + r as i32 - 3 * c as i32;
            assert_eq!(target, rt::Array2::from_shape_fn(shape, expected));
        }
    }
}
