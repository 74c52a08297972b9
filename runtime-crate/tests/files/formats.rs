//! Files as people have them.

use std::io::Cursor;

use libjpeg_turbo_rs::PixelFormat;
use vsc_runtime::image::codecs::tiff::{TiffDecoder, TiffEncoder};
use vsc_runtime::image::codecs::{png::PngEncoder, webp::WebPEncoder};
use vsc_runtime::image::{self, ImageDecoder, ImageEncoder, ImageReader};
use vsc_runtime::{self as rt, Array2, Image, array};

use crate::support::*;

fn decoder(path: &std::path::Path) -> Box<dyn ImageDecoder> {
    let reader = ImageReader::open(path).unwrap();
    match reader.format() {
        // The reader's default limits hide a small TIFF file's profile.
        Some(image::ImageFormat::Tiff) => Box::new(TiffDecoder::new(reader.into_inner()).unwrap()),
        _ => Box::new(reader.into_decoder().unwrap()),
    }
}

#[test]
fn lossless_formats_keep_every_pixel() {
    let folder = Folder::new();
    let pixels = photo(37, 21);
    let [r, g, b] = planes(&pixels, 37);
    for name in [
        "a.png",
        "a.bmp",
        "a.ppm",
        "a.pnm",
        "a.tif",
        "a.webp",
        "Çà 写真.TIFF",
    ] {
        let path = folder.path(name);
        rt::save(&r, &g, &b, &path, 95).unwrap();
        assert_eq!(image::open(&path).unwrap().into_rgb8(), pixels, "{name}");
        let doubles = |plane: &Array2<u8>| plane.mapv(f64::from);
        assert_eq!(
            rt::load(&path).unwrap(),
            (doubles(&r), doubles(&g), doubles(&b)),
            "{name}"
        );
    }
}

#[test]
fn grey_saves_in_every_lossless_format_and_loads_as_three_channels() {
    let folder = Folder::new();
    let grey = array![[0, 7, 255], [128, 3, 90]];
    for name in ["png", "bmp", "pgm", "ppm", "pnm", "tiff", "webp", "gif"] {
        let path = folder.path(&format!("grey.{name}"));
        rt::save_grey(&grey, &path, 95).unwrap();
        assert_eq!(
            rt::load::<i32>(&path).unwrap(),
            (grey.clone(), grey.clone(), grey.clone())
        );
    }
    assert_eq!(
        decoder(&folder.path("grey.png")).color_type(),
        image::ColorType::L8
    );
}

#[test]
fn the_content_decides_the_format() {
    let path = Folder::new();
    let (r, ..) = rt::load::<u8>(path.write("wrong.jpg", "P2 2 1 255 4 5")).unwrap();
    assert_eq!(r, array![[4, 5]]);
}

#[test]
fn ascii_and_binary_pnm_load() {
    assert_eq!(load(b"P1\n# bits\n3 1\n1 0 1\n")[0], array![[0, 255, 0]]);
    assert_eq!(
        load(b"P4\n3 2\n\xa0\x40")[0],
        array![[0, 255, 0], [255, 0, 255]]
    );
    assert_eq!(load(b"P2\n3 1\n15\n0 5 15\n")[0], array![[0, 85, 255]]);
    assert_eq!(load(b"P5\n2 1\n65535\n\x00\x80\x00\x81")[0], array![[0, 1]]);
    assert_eq!(
        load(b"P3\n1 1\n255\n1 2 3"),
        [array![[1]], array![[2]], array![[3]]]
    );
}

/// A PNG chunk, with its length and checksum.
pub fn chunk(kind: &[u8; 4], data: &[u8]) -> Vec<u8> {
    let body = [kind, data].concat();
    let step = |crc: u32, _| crc >> 1 ^ (0xedb8_8320 * (crc & 1));
    let crc = !body
        .iter()
        .fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), step));
    [
        &(data.len() as u32).to_be_bytes(),
        &body[..],
        &crc.to_be_bytes(),
    ]
    .concat()
}

/// A PNG file whose filtered `rows` are stored uncompressed, after the chunks in `extra`.
pub fn png(
    size: [u32; 2],
    [depth, colour, interlace]: [u8; 3],
    extra: &[u8],
    rows: &[u8],
) -> Vec<u8> {
    let header = [
        size.map(u32::to_be_bytes).as_flattened(),
        &[depth, colour, 0, 0, interlace],
    ]
    .concat();
    let add = |(a, b): (u32, u32), &byte: &u8| (a + u32::from(byte), b + a + u32::from(byte));
    let (a, b) = rows.iter().fold((1, 0), add);
    let (len, sum) = (
        rows.len() as u8,
        ((b % 65_521) << 16 | (a % 65_521)).to_be_bytes(),
    );
    let data = [&[0x78, 1, 1, len, 0, !len, 0xff], rows, &sum].concat();
    let (head, body, end) = (
        chunk(b"IHDR", &header),
        chunk(b"IDAT", &data),
        chunk(b"IEND", &[]),
    );
    [b"\x89PNG\r\n\x1a\n", &head[..], extra, &body, &end].concat()
}

#[test]
fn every_kind_of_png_loads() {
    assert_eq!(
        load(&png([3, 1], [1, 0, 0], &[], &[0, 0xa0]))[0],
        array![[255, 0, 255]]
    );
    // 128 / 257 is just under a half, and 0xff00 / 257 is 254.004.
    let deep = png([3, 1], [16, 0, 0], &[], &[0, 0, 128, 0, 129, 0xff, 0]);
    assert_eq!(load(&deep)[0], array![[0, 1, 254]]);
    let interlaced = png([2, 2], [8, 0, 1], &[], &[0, 1, 0, 2, 0, 3, 4]);
    assert_eq!(load(&interlaced)[0], array![[1, 2], [3, 4]]);

    let palette = [chunk(b"PLTE", &[1, 2, 3, 4, 5, 6]), chunk(b"tRNS", &[9])].concat();
    let file = png([2, 1], [4, 3, 0], &palette, &[0, 0x10]);
    let image = rt::load_image::<u8>(Folder::new().write("palette.png", file)).unwrap();
    assert_eq!(image.channel("green"), array![[5, 2]]);
    assert_eq!(image.alpha(), array![[255.0, 9.0]]);
}

/// An uncompressed TIFF file of 3x2 greys from 1 to 6, with some more tags.
pub fn tiff(more: &[(u16, u32)]) -> Vec<u8> {
    tiff_of(&[1, 2, 3, 4, 5, 6], more)
}

/// As [`tiff`], with any data from offset 8 on. Tags in `more` replace the usual ones.
pub fn tiff_of(data: &[u8], more: &[(u16, u32)]) -> Vec<u8> {
    let len = data.len() as u32;
    let usual = [
        (256, 3),
        (257, 2),
        (258, 8),
        (259, 1),
        (262, 1),
        (273, 8),
        (279, len),
    ];
    let tags: std::collections::BTreeMap<_, _> = usual.iter().chain(more).copied().collect();
    let count = (tags.len() as u16).to_le_bytes();
    let mut file = [b"II*\0", &(8 + len).to_le_bytes(), data, &count].concat();
    for (tag, value) in tags {
        // Only a palette has several values, and then `value` is their offset.
        let count = if tag == 320 { 6 } else { 1 };
        file.extend(
            [
                &tag.to_le_bytes()[..],
                &[3, 0, count, 0, 0, 0],
                &value.to_le_bytes(),
            ]
            .concat(),
        );
    }
    [file, vec![0; 4]].concat()
}

#[test]
fn every_kind_of_tiff_loads() {
    let nibbles = tiff_of(&[0x01, 0xf0, 0x23, 0x40], &[(258, 4)]);
    assert_eq!(load(&nibbles)[0], array![[0, 17, 255], [34, 51, 68]]);
    assert_eq!(
        load(&tiff(&[(262, 0)]))[0],
        array![[254, 253, 252], [251, 250, 249]]
    );
    let bits_and_palette = [0xa0, 0x40, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6];
    let palette = tiff_of(
        &bits_and_palette,
        &[(258, 1), (262, 3), (279, 2), (320, 10)],
    );
    assert_eq!(load(&palette)[1], array![[4, 3, 4], [3, 4, 3]]);

    let pixel = |samples: &[u8], photometric: u32, extra: &[(u16, u32)]| {
        let tags = [
            (256, 1),
            (257, 1),
            (262, photometric),
            (277, samples.len() as u32),
        ];
        let folder = Folder::new();
        let file = folder.write("pixel.tif", tiff_of(samples, &[&tags, extra].concat()));
        rt::load_image::<u8>(file).unwrap().to_buffer().into_bytes()
    };
    assert_eq!(pixel(&[7, 9], 1, &[(338, 2)]), [7, 7, 7, 9]);
    assert_eq!(pixel(&[10, 20, 51, 51], 2, &[(338, 1)]), [50, 100, 255, 51]);
    assert_eq!(pixel(&[0, 255, 51, 55], 5, &[]), [200, 0, 160]);
}

#[test]
fn every_orientation_loads_upright() {
    let upright = [
        array![[1, 2, 3], [4, 5, 6]],
        array![[3, 2, 1], [6, 5, 4]],
        array![[6, 5, 4], [3, 2, 1]],
        array![[4, 5, 6], [1, 2, 3]],
        array![[1, 4], [2, 5], [3, 6]],
        array![[4, 1], [5, 2], [6, 3]],
        array![[6, 3], [5, 2], [4, 1]],
        array![[3, 6], [2, 5], [1, 4]],
    ];
    let greys = [1, 2, 3, 4, 5, 6];
    for (code, upright) in (1..).zip(upright) {
        let exif = tiff(&[(274, code)]);
        assert_eq!(load(&exif)[0], upright, "TIFF {code}");

        // The block may come after the pixels. Alpha turns with them.
        let mut file = png(
            [3, 2],
            [8, 4, 0],
            &[],
            &[0, 1, 1, 2, 2, 3, 3, 0, 4, 4, 5, 5, 6, 6],
        );
        file.splice(file.len() - 12..file.len() - 12, chunk(b"eXIf", &exif));
        let image = rt::lazy::load_image(Folder::new().write("turned.png", file)).unwrap();
        assert_eq!(image.channel("blue").eval(), upright, "PNG {code}");
        assert_eq!(image.alpha(), upright.mapv(f64::from));

        for prefix in [&b""[..], b"Exif\0\0"] {
            let mut file = Vec::new();
            let mut encoder = WebPEncoder::new_lossless(&mut file);
            encoder.set_exif_metadata([prefix, &exif].concat()).unwrap();
            encoder
                .write_image(&greys, 3, 2, image::ExtendedColorType::L8)
                .unwrap();
            assert_eq!(load(&file)[0], upright, "WebP {code}");
        }

        let spread = greys.map(|grey| 40 * grey);
        let encoder = crate::jpeg::encoder(&spread, (3, 2), PixelFormat::Grayscale);
        let file = encoder.quality(100).exif_data(&exif).encode().unwrap();
        assert_eq!(
            load(&file)[0].mapv(|grey| (grey + 5) / 40),
            upright,
            "JPEG {code}"
        );
    }
}

fn with_profile(mut encoder: impl ImageEncoder, pixels: &image::DynamicImage, profile: &[u8]) {
    encoder.set_icc_profile(profile.to_vec()).unwrap();
    pixels.write_with_encoder(encoder).unwrap();
}

#[test]
fn alpha_and_profile_survive_a_chain_of_saves() {
    let folder = Folder::new();
    let pixels = transparent_photo(9, 5);
    // Longer than one JPEG segment.
    let profile = profile(b"RGB ", 70_000);
    let mut file = Cursor::new(Vec::new());
    with_profile(
        TiffEncoder::new(&mut file),
        &pixels.clone().into(),
        &profile,
    );
    let mut from = folder.write("start.tif", file.into_inner());
    for name in ["a.png", "a.webp", "a.tif", "a.jpg", "b.png"] {
        let to = folder.path(name);
        rt::save_image(&rt::load_image::<f64>(&from).unwrap(), &to, 95).unwrap();
        assert!(
            decoder(&to).icc_profile().unwrap().as_ref() == Some(&profile),
            "{name}"
        );
        if !folder.path("a.jpg").exists() {
            assert_eq!(image::open(&to).unwrap().into_rgba8(), pixels, "{name}");
        }
        from = to;
    }
}

#[test]
fn a_grey_profile_is_kept_only_while_the_picture_is_grey() {
    let folder = Folder::new();
    let (profile, mut file) = (profile(b"GRAY", 200), Vec::new());
    with_profile(
        PngEncoder::new(&mut file),
        &image::GrayImage::new(2, 2).into(),
        &profile,
    );
    let mut image = rt::load_image::<f64>(folder.write("in.png", file)).unwrap();
    let out = folder.path("out.png");
    rt::save_image(&image, &out, 95).unwrap();
    assert_eq!(decoder(&out).icc_profile().unwrap(), Some(profile));
    assert_eq!(decoder(&out).color_type(), image::ColorType::L8);

    image.channel_mut("blue")[[1, 1]] = 9.0;
    rt::save_image(&image, &out, 95).unwrap();
    assert_eq!(decoder(&out).icc_profile().unwrap(), None);
    assert_eq!(rt::load_image(&out).unwrap(), image);
}

#[test]
fn alpha_is_laid_over_white_where_a_format_has_none() {
    let folder = Folder::new();
    for (alpha, expected) in [(0.0, 255), (51.0, 224), (255.0, 100)] {
        let grey = Array2::from_elem((2, 2), 100.0);
        let mut image = Image::rgb(grey.clone(), grey.clone(), grey);
        image.alpha_mut().fill(alpha);
        for name in ["flat.jpg", "flat.ppm"] {
            rt::save_image(&image, folder.path(name), 100).unwrap();
            assert_eq!(
                rt::load::<u8>(folder.path(name)).unwrap().1[[1, 1]],
                expected,
                "{name}"
            );
        }
    }
}
