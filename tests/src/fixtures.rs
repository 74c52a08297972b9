//! The images that every program finds in its working folder.
//!
//! | File | Rows x columns | Pixels |
//! |---|---|---|
//! | `small.ppm`, `small.png` | 2x3 | [`RED`], [`GREEN`], [`BLUE`] |
//! | `alpha.png` | 2x3 | the same, with [`ALPHA`] |
//! | `grey.pgm` | 2x3 | [`RED`] |
//! | `photo.png`, `photo.jpg` | 48x64 | red `4 * col`, green `5 * row`, blue 255 in a disc, else 0 |

use std::fs;
use std::io::Cursor;
use std::path::Path;
use std::sync::LazyLock;

use image::{DynamicImage, ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};

const RED: [u8; 6] = [10, 20, 30, 40, 50, 60];
const GREEN: [u8; 6] = [0, 100, 200, 255, 128, 64];
const BLUE: [u8; 6] = [255, 0, 5, 15, 25, 250];
const ALPHA: [u8; 6] = [255, 128, 0, 255, 64, 255];

static FILES: LazyLock<[(&str, Vec<u8>); 6]> = LazyLock::new(|| {
    let alpha = DynamicImage::from(RgbaImage::from_fn(3, 2, |col, row| {
        Rgba([RED, GREEN, BLUE, ALPHA].map(|plane| plane[(3 * row + col) as usize]))
    }));
    let small = DynamicImage::from(alpha.to_rgb8());
    let photo = DynamicImage::from(RgbImage::from_fn(64, 48, |col, row| {
        let in_disc = col.abs_diff(32).pow(2) + row.abs_diff(24).pow(2) <= 144;
        Rgb([4 * col as u8, 5 * row as u8, if in_disc { 255 } else { 0 }])
    }));
    [
        ("small.ppm", [b"P6\n3 2\n255\n", small.as_bytes()].concat()),
        ("small.png", encode(&small, ImageFormat::Png)),
        ("alpha.png", encode(&alpha, ImageFormat::Png)),
        ("grey.pgm", [&b"P5\n3 2\n255\n"[..], &RED].concat()),
        ("photo.png", encode(&photo, ImageFormat::Png)),
        ("photo.jpg", encode(&photo, ImageFormat::Jpeg)),
    ]
});

fn encode(image: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image
        .write_to(&mut bytes, format)
        .expect("the format holds this image");
    bytes.into_inner()
}

pub(crate) fn write_into(folder: &Path) {
    for (name, bytes) in &*FILES {
        fs::write(folder.join(name), bytes).expect("the folder is writable");
    }
}
