//! Inputs for the tests, and the obvious way to compute what the kernels do.

use std::panic::{AssertUnwindSafe, catch_unwind};
use vsc_runtime::ndarray::{ShapeBuilder, s};
use vsc_runtime::{Array2, ArrayRef2, Border};

pub const BORDERS: [Border; 4] = [Border::Clamp, Border::Zero, Border::Wrap, Border::Mirror];

/// Empty, tiny and odd shapes, and one that is wider than any vector loop's stride.
pub const SHAPES: [(usize, usize); 11] = [
    (0, 0),
    (0, 3),
    (3, 0),
    (1, 1),
    (1, 7),
    (7, 1),
    (2, 2),
    (3, 5),
    (9, 33),
    (37, 6),
    (4, 301),
];

/// Large enough to be shared among threads.
pub const LARGE: (usize, usize) = (523, 511);

/// Repeatable values in -100..=100.
pub fn ints(shape: (usize, usize), seed: u64) -> Array2<i32> {
    let mut state = seed;
    Array2::from_shape_simple_fn(shape, || {
        state = state
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        ((state >> 33) % 201) as i32 - 100
    })
}

/// Values whose sums round, so that a change of order shows.
pub fn doubles(shape: (usize, usize), seed: u64) -> Array2<f64> {
    ints(shape, seed).mapv(|v| f64::from(v) / 7.0)
}

/// The same matrix laid out by rows, by columns, with gaps after rows, strided, and backwards.
pub fn layouts<T: Clone + Default>(m: &Array2<T>) -> [Array2<T>; 6] {
    let (rows, cols) = m.dim();
    [
        Array2::default((rows, cols)),
        Array2::default((rows, cols).f()),
        Array2::default((rows, cols + 3)).slice_move(s![.., 1..cols + 1]),
        Array2::default((2 * rows, 2 * cols)).slice_move(s![..;2, ..;2]),
        Array2::default((rows, cols)).slice_move(s![..;-1, ..]),
        Array2::default((rows, cols)).slice_move(s![.., ..;-1]),
    ]
    .map(|mut copy| {
        copy.assign(m);
        copy
    })
}

/// The element at an offset from `(r, c)`, found by stepping back inside the matrix.
pub fn near<T: Copy + Default>(
    m: &ArrayRef2<T>,
    border: Border,
    (r, c): (usize, usize),
    dy: i32,
    dx: i32,
) -> T {
    let inside = |mut i: i32, len: i32| {
        while i < 0 || i >= len {
            i = match border {
                Border::Zero => return None,
                Border::Clamp => i.clamp(0, len - 1),
                Border::Wrap => i - i.signum() * len,
                Border::Mirror if len == 1 => 0,
                Border::Mirror if i < 0 => -i,
                Border::Mirror => 2 * (len - 1) - i,
            };
        }
        Some(i as usize)
    };
    match (
        inside(r as i32 + dy, m.nrows() as i32),
        inside(c as i32 + dx, m.ncols() as i32),
    ) {
        (Some(r), Some(c)) => m[(r, c)],
        _ => T::default(),
    }
}

/// A value that depends on every element within the reach, and on where each one is.
pub fn digest(rows: i32, cols: i32, at: impl Fn(i32, i32) -> i32) -> i32 {
    let mut digest = 0i32;
    for dy in -rows..rows + 1 {
        for dx in -cols..cols + 1 {
            digest = digest.wrapping_mul(31).wrapping_add(at(dy, dx));
        }
    }
    digest
}

pub fn digests(m: &ArrayRef2<i32>, border: Border, rows: i32, cols: i32) -> Array2<i32> {
    Array2::from_shape_fn(m.dim(), |index| {
        digest(rows, cols, |dy, dx| near(m, border, index, dy, dx))
    })
}

pub fn panic_message<R>(body: impl FnOnce() -> R) -> String {
    let payload = catch_unwind(AssertUnwindSafe(body))
        .err()
        .expect("it should panic");
    match payload.downcast::<String>() {
        Ok(message) => *message,
        Err(payload) => payload.downcast_ref::<&str>().unwrap().to_string(),
    }
}
