//! Prints a line for each operation: its name, our nanoseconds and ndarray's, parted by tabs.

use std::hint::black_box;
use std::time::Instant;

use vsc_runtime::ndarray::{Array3, Axis, ShapeBuilder};
use vsc_runtime::{self as rt, Array2, ArrayRef2};

type Matrix = ArrayRef2<f64>;

fn nanoseconds<R>(matrix: &mut Matrix, operation: impl Fn(&mut Matrix) -> R) -> f64 {
    let repeats = (10_000_000 / matrix.len()).max(1);
    let round = |_| {
        let start = Instant::now();
        for _ in 0..repeats {
            black_box(operation(black_box(&mut *matrix)));
        }
        start.elapsed().as_secs_f64() * 1e9 / repeats as f64
    };
    (0..9).map(round).fold(f64::INFINITY, f64::min)
}

fn race(name: &str, matrix: &mut Matrix) {
    let ours = nanoseconds(matrix, |m| rt::update(m, (), |value, ()| value + 1.0));
    let theirs = nanoseconds(matrix, |m| m.mapv_inplace(|value| value + 1.0));
    println!("`+= 1`, {name}\t{ours}\t{theirs}");
    let ours = nanoseconds(matrix, |m| rt::sum(&*m));
    let theirs = nanoseconds(matrix, |m| m.sum());
    println!("`sum`, {name}\t{ours}\t{theirs}");
}

fn main() {
    race(
        "column-major 2048x2048",
        &mut Array2::ones((2048, 2048).f()),
    );
    race("1,000,000x3", &mut Array2::ones((1_000_000, 3)));
    let mut pixels = Array3::ones((2048, 2048, 3));
    race(
        "a channel of 2048x2048x3",
        &mut pixels.index_axis_mut(Axis(2), 1),
    );
    race("3x3", &mut Array2::ones((3, 3)));
}
