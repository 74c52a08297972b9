//! What a save keeps besides pixels, and the choices that it offers.

use std::fs;

use libjpeg_turbo_rs::{PixelFormat, Subsampling, decompress_to};
use vsc_runtime::{self as rt, Array2, image};

use crate::formats::{chunk, png};
use crate::jpeg::encoder;
use crate::support::*;

fn holds(file: &[u8], part: &[u8]) -> bool {
    file.windows(part.len()).any(|bytes| bytes == part)
}

#[test]
fn resolution_and_greyness_survive_a_chain_of_saves() {
    let folder = Folder::new();
    // 300 and 150 to an inch.
    let resolution = chunk(b"pHYs", &[0, 0, 0x2e, 0x23, 0, 0, 0x17, 0x12, 1]);
    let mut from = folder.write("in.png", png([2, 1], [8, 0, 0], &resolution, &[0, 5, 6]));
    for name in ["a.tif", "a.bmp", "a.jpg", "a.png"] {
        let image = rt::load_image::<f64>(&from)
            .unwrap()
            .map_channels(|channel| channel + 1.0);
        from = folder.path(name);
        rt::save_image(&image, &from, 95).unwrap();
    }
    assert!(holds(
        &fs::read(folder.path("a.jpg")).unwrap(),
        b"JFIF\0\x01\x01\x01\x01\x2c\0\x96"
    ));
    assert!(holds(&fs::read(&from).unwrap(), &resolution));
    assert_eq!(image::open(from).unwrap().color(), image::ColorType::L8);
}

#[test]
fn exif_is_kept_only_on_request_upright_and_without_its_thumbnail() {
    let exif = [
        &b"MM\0*\0\0\0\x08\0\x02"[..],
        b"\x01\x0f\0\x02\0\0\0\x04Zed\0",
        // The orientation, as a LONG.
        b"\x01\x12\0\x04\0\0\0\x01\0\0\0\x06\0\0\0\x26",
        b"\0\x01\x02\x01\0\x04\0\0\0\x01\0\0\0\x38\0\0\0\0THUMBNAIL",
    ]
    .concat();
    let folder = Folder::new();
    let file = encoder(&photo(3, 2), (3, 2), PixelFormat::Rgb)
        .exif_data(&exif)
        .encode()
        .unwrap();
    let image = rt::load_image::<u8>(folder.write("in.jpg", file)).unwrap();
    for path in ["a.jpg", "a.png", "a.tif", "a.webp"].map(|name| folder.path(name)) {
        for options in ["", "exif"] {
            rt::save_image_with(&image, &path, 95, options).unwrap();
            let saved = fs::read(&path).unwrap();
            assert_eq!(holds(&saved, b"Zed\0"), options == "exif");
            assert!(!holds(&saved, b"THUMBNAIL"));
            assert_eq!(load(&saved)[0].dim(), (3, 2));
        }
    }
}

#[test]
fn full_chroma_has_the_pixels_of_libjpeg() {
    let (folder, pixels) = (Folder::new(), photo(150, 41));
    let [r, g, b] = planes(&pixels, 150);
    rt::save_with(&r, &g, &b, folder.path("a.jpg"), 95, "4:4:4").unwrap();
    let theirs = encoder(&pixels, (150, 41), PixelFormat::Rgb).subsampling(Subsampling::S444);
    let files = [
        fs::read(folder.path("a.jpg")).unwrap(),
        theirs.encode().unwrap(),
    ];
    let [ours, theirs] = files.map(|file| decompress_to(&file, PixelFormat::Rgb).unwrap());
    assert!(ours.as_bytes() == theirs.as_bytes());
}

#[test]
fn a_drawing_is_compressed_by_its_repeats() {
    let folder = Folder::new();
    let [glyph, ..] = planes(&photo(12, 20), 12);
    let page = Array2::from_shape_fn((700, 600), |(y, x)| glyph[[y % 20, x % 12]]);
    for path in ["a.png", "a.tif"].map(|name| folder.path(name)) {
        rt::save_grey(&page, &path, 95).unwrap();
        assert!(path.metadata().unwrap().len() < 700 * 600 / 20);
        assert!(image::open(path).unwrap().as_bytes() == page.as_slice().unwrap());
    }
}
