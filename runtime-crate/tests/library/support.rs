use std::panic::{AssertUnwindSafe, catch_unwind};
use vsc_runtime::{Array2, ArrayRef2, array};

/// The input from which the reference values of SciPy, OpenCV and Pillow were computed.
pub fn sample() -> Array2<f64> {
    array![
        [10.0, 200.0, 30.0, 90.0],
        [250.0, 0.0, 120.0, 60.0],
        [70.0, 140.0, 255.0, 20.0]
    ]
}

pub fn bytes(size: (usize, usize), seed: u64) -> Array2<u8> {
    let mut state = seed;
    Array2::from_shape_simple_fn(size, || {
        state = state
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (state >> 56) as u8
    })
}

/// Values of both signs that are not whole.
pub fn doubles(size: (usize, usize), seed: u64) -> Array2<f64> {
    bytes(size, seed).mapv(|v| f64::from(v) / 7.0 - 18.1)
}

/// The same values with the columns contiguous.
pub fn column_major<T: Clone>(m: &Array2<T>) -> Array2<T> {
    m.t().as_standard_layout().into_owned().reversed_axes()
}

/// The element at an offset from `(r, c)`, with the edge repeated.
pub fn clamped<T: Copy>(m: &Array2<T>, (r, c): (usize, usize), dy: isize, dx: isize) -> T {
    m[[
        r.saturating_add_signed(dy).min(m.nrows() - 1),
        c.saturating_add_signed(dx).min(m.ncols() - 1),
    ]]
}

#[track_caller]
pub fn assert_close(actual: &ArrayRef2<f64>, expected: &ArrayRef2<f64>, tolerance: f64) {
    assert_eq!(actual.dim(), expected.dim());
    for ((at, a), e) in actual.indexed_iter().zip(expected) {
        assert!(
            (a - e).abs() <= tolerance,
            "{a} is not {e} at {at:?} of {:?}",
            actual.dim()
        );
    }
}

#[track_caller]
pub fn assert_panics<R>(words: &str, body: impl FnOnce() -> R) {
    let Err(payload) = catch_unwind(AssertUnwindSafe(body)) else {
        panic!("no panic, but {words:?} was expected");
    };
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let message = formatted
        .or(payload.downcast_ref::<&str>().copied())
        .unwrap();
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}
