//! Kernels of hundreds of weights, against the definition.

use vsc_runtime::{self as rt, Array2, Border, Source};

const SIZE: (usize, usize) = (110, 125);

fn noise(size: (usize, usize), levels: usize) -> Array2<f64> {
    Array2::from_shape_fn(size, |(r, c)| {
        ((r * 7919 + c * 104_729 + r * r * c) % 1009 % levels) as f64
    })
}

fn by_definition(m: &Array2<f64>, kernel: &Array2<f64>, wraps: bool) -> Vec<f64> {
    let (values, weights) = (m.as_slice().unwrap(), kernel.as_slice().unwrap());
    let ((rows, cols), (down, across)) = (m.dim(), kernel.dim());
    let mut sums = vec![0.0; rows * cols];
    for (at, &weight) in weights
        .iter()
        .enumerate()
        .filter(|(_, weight)| **weight != 0.0)
    {
        for r in 0..rows {
            let (y, mut c) = (r + rows + at / across - down / 2, 0);
            while c < cols {
                let x = c + cols + at % across - across / 2;
                if wraps || (y / rows == 1 && x / cols == 1) {
                    sums[r * cols + c] += weight * values[y % rows * cols + x % cols];
                }
                c += 1;
            }
        }
    }
    sums
}

/// One of each kind: flat, a column times a row, and neither.
fn kernels() -> [Array2<f64>; 3] {
    let outer = Array2::from_shape_fn((18, 21), |(r, c)| (r % 5 * 3 * (c % 7 + 2)) as f64);
    [Array2::from_elem((19, 22), 3.0), outer, noise((26, 29), 50)]
}

#[test]
fn whole_numbers_stay_exact() {
    let m = noise(SIZE, 256) - 100.0;
    for kernel in kernels() {
        let expected = by_definition(&m, &kernel, true);
        assert!(
            rt::correlate(&m, &kernel, Border::Wrap)
                .iter()
                .eq(&expected)
        );
        // The second scale gives sums that a double cannot hold.
        for scale in [1, (1 << 36) + 1] {
            let (m, kernel) = (m.mapv(|v| v as i64 * scale), kernel.mapv(|v| v as i64));
            let expected = expected.iter().map(|&sum| sum as i64 * scale);
            assert!(
                rt::correlate(&m, &kernel, Border::Wrap)
                    .into_iter()
                    .eq(expected)
            );
        }
    }
}

#[test]
fn an_odd_value_touches_only_its_own_windows() {
    for (kernel, odd) in kernels()
        .iter()
        .flat_map(|kernel| [(kernel, f64::NAN), (kernel, 1e30)])
    {
        let (mut m, kernel) = (noise(SIZE, 256) * 0.1, kernel.mapv(|weight| weight / 7.3));
        m.slice_mut(rt::ndarray::s![60.., 60..]).fill(0.0);
        m[(5, 7)] = odd;
        m[(40, 3)] = if odd.is_nan() { f64::INFINITY } else { 1.0 };
        let result = rt::correlate(&m, &kernel, Border::Zero);
        for (&ours, exact) in result.iter().zip(by_definition(&m, &kernel, false)) {
            let is_close = exact.is_finite() && (ours - exact).abs() <= 1e-9 * exact.abs();
            assert!(
                is_close || ours == exact || (ours.is_nan() && exact.is_nan()),
                "{ours} {exact}"
            );
        }
    }
}

#[test]
fn a_row_is_the_same_whichever_rows_came_before() {
    let m = noise(SIZE, 256) * 0.1;
    for kernel in kernels().map(|kernel| kernel / 7.3) {
        let whole = rt::correlate(&m, &kernel, Border::Mirror);
        let lazy = rt::lazy::correlate(&m, &kernel, Border::Mirror);
        let mut reader = lazy.reader();
        for r in [109, 3, 4, 57, 56, 0] {
            assert_eq!(reader.row(r), whole.row(r).as_slice().unwrap());
        }
    }
}
