use crate::support::*;
use vsc_runtime::ndarray::s;
use vsc_runtime::small::{self, Small as _};
use vsc_runtime::{self as rt, Matrix as _, array};

#[test]
fn a_part_is_the_same_in_any_layout() {
    let m = doubles((5, 7), 1);
    let layouts = [s![.., ..], s![..;-1, ..], s![.., ..;-2], s![..;-2, ..;-1]];
    for view in layouts
        .map(|layout| m.slice(layout))
        .into_iter()
        .chain([m.t()])
    {
        assert_eq!(view.part(1..3, 2..), view.slice(s![1..3, 2..]));
        assert_eq!(view.part(.., 3), view.slice(s![.., 3..4]));
        assert_eq!(view.part(3..3, 1..).dim(), (0, view.ncols() - 1));
    }
}

#[test]
fn a_sum_of_parts_has_the_bits_of_a_sum() {
    let sizes = [
        (0, 3),
        (1, 3),
        (7, 31),
        (3, 32),
        (2, 77),
        (200, 21),
        (13000, 1),
        (3, 8300),
    ];
    for size in sizes {
        let (a, b) = (doubles(size, 1), doubles(size, 2));
        let expected = rt::sum(&a / 7.0 - &b).to_bits();
        for b in [b.clone(), column_major(&b)] {
            let actual = rt::sum_of((a.view(), b.view()), |(a, b)| a / 7.0 - b);
            assert_eq!(actual.to_bits(), expected, "{size:?}");
        }
        let bytes = bytes(size, 3);
        assert_eq!(
            rt::sum_of(bytes.view(), i32::from),
            bytes.mapv(i32::from).sum()
        );
    }
    assert!(rt::sum_of(array![[-0.0_f64]].view(), |v| v).is_sign_negative());
    let m = doubles((2, 3), 1);
    assert_panics("1x3 and 2x1", || {
        rt::sum_of((m.part(0, ..), m.part(.., 0)), |(a, b)| a + b)
    });
}

#[test]
fn small_matrices_behave_as_others() {
    let (a, b) = ([[0.1, 0.7, -0.3], [1.9, 0.2, 0.6]], [[0.3, 0.9, 1.1]]);
    let expected = rt::product(&small::view(&a), &small::view(&b).t());
    assert_eq!(
        small::view(&small::product(a, small::transpose(b))),
        expected
    );
    assert_eq!(a.with(1, 2, 5.0).at(1, 2), 5.0);
    assert_panics("index [2, 0] is outside a 2x3 matrix", || a.at(2, 0));
}

#[test]
fn a_renewed_buffer_is_zeros_in_its_old_memory() {
    let mut buffer = rt::filled(2, 3, 7);
    let address = buffer.as_ptr();
    rt::renew(&mut buffer, 4, 1);
    assert_eq!((&buffer, buffer.as_ptr()), (&rt::zeros(4, 1), address));
    rt::renew(&mut buffer, 3, 3);
    assert_eq!(buffer, rt::zeros::<i32>(3, 3));
}
