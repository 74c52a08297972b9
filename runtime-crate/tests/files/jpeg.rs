//! Our JPEG codec gives exactly libjpeg-turbo's pixels.

use libjpeg_turbo_rs::{ColorSpace, Encoder, PixelFormat, Subsampling, decompress_to};
use vsc_runtime::{self as rt, Array2, Source};

use crate::support::*;

const SIZES: [(u32, u32); 7] = [
    (1, 1),
    (3, 2),
    (5, 7),
    (16, 16),
    (33, 18),
    (31, 17),
    (150, 41),
];

pub fn encoder(pixels: &[u8], (width, height): (u32, u32), format: PixelFormat) -> Encoder<'_> {
    Encoder::new(pixels, width as usize, height as usize, format).quality(95)
}

fn reference(file: &[u8]) -> [Array2<u8>; 3] {
    let decoded = decompress_to(file, PixelFormat::Rgb).unwrap();
    planes(decoded.as_bytes(), decoded.width as u32)
}

fn check_decoding(options: impl Fn(Encoder<'_>) -> Encoder<'_>) {
    for size in SIZES {
        let pixels = photo(size.0, size.1);
        for progressive in [false, true] {
            let encoder = encoder(&pixels, size, PixelFormat::Rgb).progressive(progressive);
            let file = options(encoder).encode().unwrap();
            assert_eq!(
                load(&file),
                reference(&file),
                "{size:?}, progressive: {progressive}"
            );
        }
    }
}

#[test]
fn every_subsampling_decodes() {
    use Subsampling::*;
    for subsampling in [S444, S422, S420, S440, S411, S441] {
        check_decoding(|encoder| encoder.subsampling(subsampling));
    }
}

#[test]
fn extreme_qualities_and_custom_codes_decode() {
    for quality in [1, 50, 100] {
        check_decoding(|encoder| encoder.quality(quality).optimize_huffman(true));
    }
}

#[test]
fn restart_markers_decode() {
    check_decoding(|encoder| encoder.restart_blocks(3));
}

#[test]
fn grey_and_rgb_files_decode() {
    check_decoding(|encoder| encoder.grayscale_from_color(true));
    check_decoding(|encoder| {
        encoder
            .colorspace(ColorSpace::Rgb)
            .subsampling(Subsampling::S444)
    });
}

#[test]
fn a_sequential_file_with_a_scan_for_each_component_decodes() {
    let greys = planes(&photo(33, 18), 33).map(|plane| {
        let encoder = encoder(plane.as_slice().unwrap(), (33, 18), PixelFormat::Grayscale);
        encoder.encode().unwrap()
    });
    let find = |file: &[u8], marker| file.windows(2).position(|b| b == [0xff, marker]).unwrap();
    // The first file's tables, without the JFIF segment that would mean YCbCr, in an RGB frame.
    let [steps, frame, scan] = [0xdb, 0xc0, 0xda].map(|marker| find(&greys[0], marker));
    let rgb = b"\xff\xc0\0\x11\x08\0\x12\0\x21\x03R\x11\0G\x11\0B\x11\0";
    let mut file = [
        b"\xff\xd8",
        &greys[0][steps..frame],
        rgb,
        &greys[0][frame + 13..scan],
    ]
    .concat();
    for (grey, id) in greys.iter().zip(b"RGB") {
        let start = file.len();
        file.extend(&grey[find(grey, 0xda)..grey.len() - 2]);
        file[start + 5] = *id;
    }
    file.extend([0xff, 0xd9]);
    assert_eq!(load(&file), greys.map(|grey| reference(&grey)[0].clone()));
}

#[test]
fn cmyk_and_ycck_become_rgb() {
    let inks = transparent_photo(33, 18);
    let mut file = encoder(&inks, (33, 18), PixelFormat::Cmyk)
        .encode()
        .unwrap();
    let adobe = file.windows(5).position(|bytes| bytes == b"Adobe").unwrap();
    for transform in [0, 2] {
        file[adobe + 11] = transform;
        // Each stored value is the light that its ink lets through.
        let stored = decompress_to(&file, PixelFormat::Cmyk).unwrap();
        let through = |a: u8, b: u8| (f64::from(a) * f64::from(b) / 255.0).round() as u8;
        let pixels = stored.as_bytes().chunks(4);
        let rgb: Vec<u8> = pixels
            .flat_map(|p| [0, 1, 2].map(|c| through(p[c], p[3])))
            .collect();
        assert_eq!(load(&file), planes(&rgb, 33), "transform {transform}");
    }
}

#[test]
fn data_after_the_end_and_padding_between_segments_are_ignored() {
    let file = encoder(&photo(33, 18), (33, 18), PixelFormat::Rgb)
        .encode()
        .unwrap();
    let end = file.len() - 2;
    let padded = [
        &file[..2],
        b"\xff\xff",
        &file[2..end],
        b"\xff\xff\xd9",
        &file[..400],
    ]
    .concat();
    assert_eq!(load(&padded), reference(&file));
}

fn saved(planes: [&Array2<u8>; 3], quality: u8) -> Vec<u8> {
    let folder = Folder::new();
    let path = folder.path("out.jpg");
    rt::save(planes[0], planes[1], planes[2], &path, quality.into()).unwrap();
    std::fs::read(path).unwrap()
}

#[test]
fn saved_colour_has_the_pixels_of_libjpeg() {
    for size in SIZES {
        let pixels = photo(size.0, size.1);
        for quality in [1, 40, 95, 100] {
            let theirs = encoder(&pixels, size, PixelFormat::Rgb).subsampling(Subsampling::S420);
            let theirs = theirs
                .quality(quality)
                .force_baseline(true)
                .encode()
                .unwrap();
            let ours = saved(planes(&pixels, size.0).each_ref(), quality);
            assert_eq!(
                reference(&ours),
                reference(&theirs),
                "{size:?} at {quality}"
            );
        }
    }
}

#[test]
fn saved_grey_has_the_pixels_of_libjpeg() {
    let folder = Folder::new();
    let path = folder.path("grey.jpg");
    for size in SIZES {
        let [grey, ..] = planes(&photo(size.0, size.1), size.0);
        rt::save_grey(&grey, &path, 95).unwrap();
        let ours = std::fs::read(&path).unwrap();
        let theirs = encoder(grey.as_slice().unwrap(), size, PixelFormat::Grayscale).encode();
        assert_eq!(reference(&ours), reference(&theirs.unwrap()), "{size:?}");
    }
}

#[test]
fn a_matrix_given_twice_saves_as_its_copy_would() {
    let [a, b, _] = planes(&photo(150, 41), 150);
    assert_eq!(
        saved([&a, &a, &a], 95),
        saved([&a, &a.clone(), &a.clone()], 95)
    );
    assert_eq!(saved([&a, &b, &a], 95), saved([&a, &b, &a.clone()], 95));
}

#[test]
#[cfg(unix)]
fn bytes_do_not_depend_on_threads_or_vector_instructions() {
    let folder = Folder::new();
    let size = (300, 420);
    let file = encoder(&photo(size.0, size.1), size, PixelFormat::Rgb)
        .encode()
        .unwrap();
    let (r, g, b) = rt::lazy::load(folder.write("in.jpg", &file)).unwrap();
    rt::save(&b, &g, &r, folder.path("out.jpg"), 100).unwrap();
    assert_eq!([r.eval(), g.eval(), b.eval()], reference(&file));
    let bytes = std::fs::read(folder.path("out.jpg")).unwrap();
    let line = format!("{bytes:?}");
    for setup in [
        "export RAYON_NUM_THREADS=1 VSC_SIMD=baseline",
        "export RAYON_NUM_THREADS=5",
    ] {
        match in_child(setup) {
            Some(output) => assert!(String::from_utf8_lossy(&output.stdout).contains(&line)),
            None => return println!("{line}"),
        }
    }
}

#[test]
fn lazy_rows_can_be_read_in_any_order_by_many_threads() {
    let file = encoder(&photo(40, 130), (40, 130), PixelFormat::Rgb)
        .encode()
        .unwrap();
    let (_, green, _) = rt::lazy::load(Folder::new().write("in.jpg", &file)).unwrap();
    let (green, expected) = (&green, &reference(&file)[1]);
    std::thread::scope(|scope| {
        for step in [1, 17, 47, 129] {
            scope.spawn(move || {
                let mut reader = green.reader();
                for row in (0..130).map(|i| i * step % 130) {
                    assert_eq!(reader.row(row), expected.row(row).as_slice().unwrap());
                }
            });
        }
    });
}
