//! The examples whose pixels follow from a formula.

use image::{Rgb, RgbImage};

use super::Example;

/// 32 by 16 pixels: one grey on the left, and another from column 16.
fn step(left: u8, right: u8) -> RgbImage {
    RgbImage::from_fn(32, 16, |x, _| Rgb([if x < 16 { left } else { right }; 3]))
}

/// Columns 12 to 19 of a row, around the step. They must be grey.
fn profile(picture: &RgbImage) -> [u8; 8] {
    std::array::from_fn(|offset| {
        let Rgb([red, green, blue]) = picture[(12 + offset as u32, 8)];
        assert_eq!([green, blue], [red; 2]);
        red
    })
}

pub fn edge(example: &Example) {
    // Three of the eight neighbours are darker by 50.
    let (result, _) = example.apply(&step(100, 150), &[]);
    assert_eq!(profile(&result), [0, 0, 0, 0, 150, 0, 0, 0]);
}

pub fn sobel(example: &Example) {
    // The kernel weighs the step by 1 + 2 + 1, whichever way it runs.
    let input = step(100, 150);
    let (across, _) = example.apply(&input, &[]);
    assert_eq!(profile(&across), [0, 0, 0, 200, 200, 0, 0, 0]);
    let (down, _) = example.apply(&image::imageops::rotate90(&input), &[]);
    assert_eq!(down, image::imageops::rotate90(&across));
}

pub fn unsharp(example: &Example) {
    // A Gaussian of sigma 1 has 30.1%, 5.9% and 0.5% of its weight beyond 0, 1 and 2 pixels.
    let (result, _) = example.apply(&step(100, 150), &["1", "2"]);
    assert_eq!(profile(&result), [100, 100, 94, 70, 180, 156, 150, 150]);
}

pub fn equalize(example: &Example) {
    let (result, _) = example.apply(&step(100, 150), &[]);
    assert_eq!(result, step(0, 255));
}

pub fn grade(example: &Example) {
    let (result, _) = example.apply(&step(60, 200), &[]);
    // Contrast takes the greys to 49.9 and 210.9, whose warmths are -0.61 and 0.65.
    assert_eq!(result[(15, 8)], Rgb([33, 50, 72]));
    assert_eq!(result[(16, 8)], Rgb([229, 211, 187]));
    // The corner pixel keeps 59.1% of its light.
    assert_eq!(result[(31, 0)][1], 125);
}

pub fn least_squares(example: &Example) {
    // The lighting is a quadratic, whose mean is 47 + 34.5.
    let lit = RgbImage::from_fn(48, 48, |x, y| Rgb([(2 * x + (x * y + 8) / 16) as u8; 3]));
    let (result, _) = example.apply(&lit, &[]);
    for value in result.iter() {
        assert!((80..=83).contains(value), "{value} is not the mean");
    }
}

pub fn side_by_side(example: &Example) {
    let (result, _) = example.apply(&step(100, 100), &["photo.png", "24"]);
    assert_eq!(result.dimensions(), (48 + 8 + 32, 24));
    assert_eq!(result[(47, 12)], Rgb([100; 3]));
    assert_eq!(result[(48, 12)], Rgb([255; 3]));
    // The middle of the blue disc.
    assert_eq!(result[(56 + 16, 12)][2], 255);
}

pub fn vignette(example: &Example) {
    let (result, _) = example.apply(&step(100, 150), &[]);
    // Sharpening takes the step to 50 and 200, where 99.8% of the light is kept.
    assert_eq!(profile(&result)[3..5], [50, 200]);
    // A pixel next to the corner keeps 33.3%.
    assert_eq!(result[(1, 1)], Rgb([33; 3]));
}

pub fn sepia(example: &Example) {
    // The rows of the matrix add up to 1.351, 1.203 and 0.937.
    let (result, _) = example.apply(&step(100, 200), &[]);
    assert_eq!(result[(0, 0)], Rgb([135, 120, 94]));
    assert_eq!(result[(31, 0)], Rgb([255, 241, 187]));
}

pub fn colour_splash(example: &Example) {
    let (red, green) = (Rgb([200, 20, 20]), Rgb([20, 180, 20]));
    let input = RgbImage::from_fn(2, 1, |x, _| if x == 0 { red } else { green });
    let (result, _) = example.apply(&input, &[]);
    assert_eq!([result[(0, 0)], result[(1, 0)]], [red, Rgb([180; 3])]);
}

pub fn emboss(example: &Example) {
    // The step of 50 counts once along the diagonal, and half along the row.
    let (result, _) = example.apply(&step(100, 150), &[]);
    assert_eq!(profile(&result), [128, 128, 128, 203, 203, 128, 128, 128]);
    assert_eq!(result[(15, 0)], Rgb([128; 3]));
}
