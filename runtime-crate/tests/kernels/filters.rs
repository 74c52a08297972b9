use crate::naive::*;
use std::ops::{Add, Mul};
use vsc_runtime::ndarray::s;
use vsc_runtime::{self as rt, Array2, ArrayRef2, Border, Wide, array};

fn correlate<T: Wide + Add<Output = T> + Mul<Output = T>>(
    m: &ArrayRef2<T>,
    kernel: &ArrayRef2<T>,
    border: Border,
) -> Array2<T> {
    let (top, left) = (kernel.nrows() as i32 / 2, kernel.ncols() as i32 / 2);
    Array2::from_shape_fn(m.dim(), |index| {
        let weights = kernel
            .indexed_iter()
            .filter(|(_, weight)| **weight != T::default());
        weights.fold(T::default(), |sum, ((r, c), &weight)| {
            sum + weight * near(m, border, index, r as i32 - top, c as i32 - left)
        })
    })
}

#[test]
fn filters_match_for_kernels_of_any_size() {
    for border in BORDERS {
        for shape in SHAPES {
            for kernel_shape in [(0, 0), (0, 2), (1, 1), (3, 3), (2, 4), (1, 5), (8, 7)] {
                let (m, kernel) = (doubles(shape, 1), doubles(kernel_shape, 2));
                let expected = correlate(&m, &kernel, border);
                assert_eq!(rt::correlate(&m, &kernel, border), expected);
                let flipped = kernel.slice(s![..;-1, ..;-1]);
                assert_eq!(rt::lazy::convolute(&m, &flipped, border).eval(), expected);
            }
        }
    }
}

#[test]
fn filters_match_for_ints_layouts_and_large_matrices() {
    let kernel = ints((2, 3), 3);
    for m in layouts(&ints((9, 70), 4))
        .into_iter()
        .chain([ints(LARGE, 5)])
    {
        let expected = correlate(&m, &kernel, Border::Mirror);
        assert_eq!(
            rt::lazy::correlate(&m, &kernel, Border::Mirror).eval(),
            expected
        );
        let flipped = kernel.slice(s![..;-1, ..;-1]).mapv(i64::from);
        let wide = rt::convolute(rt::lazy::map(&m, i64::from), &flipped, Border::Mirror);
        assert_eq!(wide, expected.mapv(i64::from));
    }
}

#[test]
fn a_zero_weight_hides_an_infinity() {
    let filtered = rt::correlate(
        array![[1.0, f64::INFINITY, 3.0]],
        &array![[1.0, 0.0, 1.0]],
        Border::Zero,
    );
    assert_eq!(filtered[(0, 1)], 4.0);
}

#[test]
fn overflow_follows_this_crate() {
    let mut m = rt::zeros::<i32>(5, 40);
    m[(3, 7)] = i32::MAX;
    assert_eq!(
        rt::correlate(&m, &array![[1], [-1], [1]], Border::Zero)[(2, 7)],
        i32::MAX
    );
    let eager = || rt::correlate(&m, &array![[0], [0], [2]], Border::Zero)[(2, 7)];
    let lazy = || rt::lazy::correlate(&m, &array![[2]], Border::Zero).eval()[(3, 7)];
    if cfg!(debug_assertions) {
        assert!(
            panic_message(eager).contains("overflow") && panic_message(lazy).contains("overflow")
        );
    } else {
        assert_eq!((eager(), lazy()), (-2, -2));
    }
}

#[test]
fn an_unknown_border_is_named() {
    assert_eq!(
        ["clamp", "zero", "wrap", "mirror"].map(Border::named),
        BORDERS
    );
    assert!(panic_message(|| Border::named("edge")).ends_with("but is \"edge\""));
}
