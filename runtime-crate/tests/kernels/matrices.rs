use crate::naive::*;
use vsc_runtime::ndarray::{Axis, concatenate, s};
use vsc_runtime::{self as rt, Array2, Matrix as _, array};

#[test]
fn rearranging_matches_ndarray_in_every_layout() {
    for shape in SHAPES.into_iter().chain([LARGE]) {
        let other = ints(shape, 1);
        for mut m in layouts(&ints(shape, 2))
            .into_iter()
            .take(if shape == LARGE { 2 } else { 6 })
        {
            let (rows, cols) = (m.height(), m.width());
            let joined = |axis| concatenate(Axis(axis), &[m.view(), other.view()]).unwrap();
            for (made, expected) in [
                (rt::copy(&m), m.clone()),
                (rt::transpose(&m), m.t().to_owned()),
                (rt::hcat(&m, &other), joined(1)),
                (rt::vcat(&m, &other), joined(0)),
                (
                    rt::reshape(&m, cols, rows),
                    m.to_shape((shape.1, shape.0)).unwrap().to_owned(),
                ),
                (rt::filled(rows, cols, 7), Array2::from_elem(shape, 7)),
                (rt::zeros(rows, cols), Array2::zeros(shape)),
            ] {
                assert!(made.is_standard_layout() && made == expected, "{shape:?}");
            }
            assert_eq!(rt::equal(&m, &other), m.is_empty());
            m.overwrite(&other);
            assert!(m == other && rt::equal(&m, &other));
        }
    }
}

#[test]
fn matrices_hold_strings() {
    let mut m = rt::zeros::<String>(1, 2);
    m.set(0, 1, "b".to_owned());
    let joined = rt::vcat(&rt::transpose(&m), &rt::filled(1, 1, m.at(0, 1) + "c"));
    assert_eq!(joined, array![[""], ["b"], ["bc"]].mapv(str::to_owned));
}

#[test]
fn special_shapes_and_values() {
    assert_eq!(rt::eye::<i32>(2, 3), array![[1, 0, 0], [0, 1, 0]]);
    assert_eq!(rt::vcat(&rt::zeros(0, 0), &array![[1, 2]]), array![[1, 2]]);
    assert!(!rt::equal(&array![[f64::NAN]], &array![[f64::NAN]]));
    assert!(!rt::equal(&rt::zeros::<i32>(0, 2), &rt::zeros(2, 0)));
}

#[test]
fn elements_and_parts_are_found_in_every_layout() {
    let expected = ints((4, 5), 3);
    for mut m in layouts(&expected) {
        assert_eq!(m.at(3, 1i64), expected[(3, 1)]);
        assert_eq!(m.part(1..3, ..), expected.slice(s![1..3, ..]));
        assert_eq!(m.part(2.., ..=3), expected.slice(s![2.., ..4]));
        assert_eq!(m.part(3, 1..=1), expected.slice(s![3..4, 1..2]));
        assert_eq!(m.part(4.., ..0).dim(), (0, 0));
        m.part_mut(1.., 2..).set(2, 1, 1000);
        assert_eq!(m[(3, 3)], 1000);
    }
}

#[test]
fn mistakes_give_the_values_involved() {
    let (m, wide) = (array![[1, 2], [3, 4]], array![[1, 2, 3]]);
    let (one, three) = (1, 3);
    for (message, expected) in [
        (
            panic_message(|| m.at(17, 0)),
            "index [17, 0] is outside a 2x2 matrix",
        ),
        (
            panic_message(|| m.clone().set(0, -1, 0)),
            "index [0, -1] is outside a 2x2 matrix",
        ),
        (
            panic_message(|| m.at(1i64 << 32, 0)),
            "index [4294967296, 0] is outside",
        ),
        (
            panic_message(|| m.part(0..3, ..)),
            "slice [0:3, :] is outside a 2x2 matrix",
        ),
        (
            panic_message(|| m.part(-1.., ..=i32::MAX)),
            "slice [-1:, :2147483647] is outside",
        ),
        (
            panic_message(|| m.part(three..one, 0)),
            "slice [3:1, 0] of a 2x2 matrix ends before",
        ),
        (
            panic_message(|| m.clone().overwrite(&wide)),
            "matrix shapes differ: 2x2 and 1x3",
        ),
        (
            panic_message(|| rt::hcat(&m, &wide)),
            "cannot join 2x2 and 1x3 matrices side by side",
        ),
        (
            panic_message(|| rt::vcat(&m, &wide)),
            "cannot join 2x2 and 1x3 matrices one above",
        ),
        (
            panic_message(|| rt::reshape(&m, 3, 1)),
            "cannot reshape a 2x2 matrix to 3x1",
        ),
        (
            panic_message(|| rt::zeros::<f64>(-1, 2)),
            "a matrix cannot be -1x2",
        ),
        (
            panic_message(|| rt::zeros::<f64>(100_000, 100_000)),
            "a 100000x100000 matrix has 10000000000 elements",
        ),
        (
            panic_message(|| rt::expect_shape((4, 5), (2, 3), "`m`")),
            "`m` must be 2x3, but is 4x5",
        ),
        (
            panic_message(|| rt::expect_part((4, 5), 1.., 2..6)),
            "slice [1:, 2:6] is outside a 4x5 matrix",
        ),
        (
            panic_message(|| rt::expect_within((4, 5), (9, 3))),
            "the image is 4x5, larger than the declared 9x3; drop",
        ),
    ] {
        assert!(message.starts_with(expected), "{message}");
    }
}
