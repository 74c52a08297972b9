//! The examples that fit, decompose or transform.

use image::{Rgb, RgbImage};
use vsc_tests::workspace;

use super::Example;

/// What it prints for the sample table, once it has drawn two series.
fn charted(example: &Example) -> String {
    let table = workspace().join("examples/students.csv");
    let (chart, printed) = example.run(&[table.to_str().unwrap(), "out.png"], "out.png");
    for colour in [[0, 114, 178], [213, 94, 0]] {
        assert!(chart.pixels().filter(|pixel| pixel.0 == colour).count() > 2000);
    }
    printed
}

/// SciPy's `minimize` finds 9.585.
pub fn logistic(example: &Example) {
    assert_eq!(charted(example), "the odds are even at 9.6 hours\n");
}

/// The eigenvalues of NumPy's `corrcoef` give 92.1%.
pub fn pca(example: &Example) {
    assert_eq!(
        charted(example),
        "two components hold 92% of the variance\n"
    );
}

pub fn compress(example: &Example) {
    // Two blocks that share no row or column have a singular value each.
    let blocks = |dim: u8| {
        RgbImage::from_fn(8, 6, |x, y| match (x < 4, y < 3) {
            (true, true) => Rgb([200; 3]),
            (false, false) => Rgb([dim; 3]),
            _ => Rgb([0; 3]),
        })
    };
    assert_eq!(example.apply(&blocks(50), &["1"]).0, blocks(0));
    assert_eq!(example.apply(&blocks(50), &["2"]).0, blocks(50));
}

/// A grey of `mean`, with 40 cycles across and 24 down.
fn striped(mean: f64) -> RgbImage {
    RgbImage::from_fn(96, 64, |x, y| {
        let cycles = 40.0 * f64::from(x) / 96.0 + 24.0 * f64::from(y) / 64.0;
        Rgb([(mean + 38.0 * (std::f64::consts::TAU * cycles).sin()).round() as u8; 3])
    })
}

pub fn stripes(example: &Example) {
    let plain = RgbImage::from_pixel(96, 64, Rgb([100; 3]));
    assert_eq!(example.apply(&plain, &[]).0, striped(108.0));
}

pub fn notch(example: &Example) {
    let (result, _) = example.apply(&striped(108.0), &[]);
    assert!(result.iter().all(|value| value.abs_diff(108) <= 1));
}

pub fn kmeans(example: &Example) {
    // Each half varies a little about its own colour.
    let halves = |spread: u8| {
        RgbImage::from_fn(8, 8, |x, y| {
            let green = if y % 2 == 0 { 90 - spread } else { 90 + spread };
            Rgb([if x < 4 { 10 } else { 240 }, green, 30])
        })
    };
    assert_eq!(example.apply(&halves(3), &["2"]).0, halves(0));
}
