//! Files that cannot be loaded get an error that names the cause.

use libjpeg_turbo_rs::PixelFormat;
use vsc_runtime::{self as rt, Source};

use crate::formats::{png, tiff};
use crate::jpeg::encoder;
use crate::support::*;

fn samples() -> Vec<(&'static str, Vec<u8>)> {
    let folder = Folder::new();
    let pixels = photo(20, 18);
    let [r, g, b] = planes(&pixels, 20);
    let saved = [
        "a.jpg", "a.png", "a.bmp", "a.ppm", "a.pbm", "a.tif", "a.webp", "a.gif",
    ]
    .map(|name| {
        rt::save(&r, &g, &b, folder.path(name), 95).unwrap();
        (name, std::fs::read(folder.path(name)).unwrap())
    });
    let progressive = encoder(&pixels, (20, 18), PixelFormat::Rgb).progressive(true);
    [
        &saved[..],
        &[("progressive", progressive.encode().unwrap())],
    ]
    .concat()
}

#[test]
fn a_missing_file_is_named_with_the_line_of_the_call() {
    let (error, line) = (rt::load::<f64>("absent.jpg").unwrap_err(), line!());
    assert!(
        error
            .to_string()
            .starts_with("cannot load \"absent.jpg\": ")
    );
    assert_eq!(
        (error.location().file(), error.location().line()),
        (file!(), line)
    );
}

#[test]
fn a_truncated_file_is_an_error_in_every_format() {
    for (name, file) in samples() {
        let whole = load(&file);
        // Only end markers and checksums, in the last few bytes, can be done without.
        for len in (12..file.len())
            .step_by(37)
            .chain(file.len() - 30..file.len())
        {
            match try_load(&file[..len]) {
                Ok(planes) => assert!(
                    planes == whole && len + 48 > file.len(),
                    "{name} cut to {len}"
                ),
                error => assert_fails(error, "truncated"),
            }
        }
    }
}

#[test]
fn a_jpeg_whose_data_stops_before_its_end_marker_is_truncated() {
    for (name, file) in samples().into_iter().filter(|sample| sample.1[0] == 0xff) {
        let cut = [&file[..file.len() - 30], b"\xff\xd9"].concat();
        assert_fails(try_load(&cut).map(|_| panic!("{name} loads")), "truncated");
    }
}

#[test]
fn impossible_jpeg_sampling_is_damage() {
    let mut file = encoder(&[0; 3], (1, 1), PixelFormat::Rgb).encode().unwrap();
    let frame = file
        .windows(2)
        .position(|bytes| bytes == b"\xff\xc0")
        .unwrap();
    for factors in [[0x00; 3], [0x51, 0x11, 0x11], [0x31, 0x21, 0x11]] {
        [file[frame + 11], file[frame + 14], file[frame + 17]] = factors;
        assert_fails(try_load(&file), "damaged: invalid JPEG");
    }
}

#[test]
fn damaged_files_never_panic() {
    let mut seed = 1u32;
    let mut random = |below: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 8) as usize % below
    };
    // The limit keeps a damaged size from making the test slow.
    if cfg!(unix) && passes_in_child("export VSC_MAX_PIXELS=100000") {
        return;
    }
    let folder = Folder::new();
    let saved = samples().into_iter().map(|sample| sample.1);
    for file in saved
        .chain(crate::tiff::samples())
        .chain(crate::odd_files::samples())
    {
        for _ in 0..if file[0] == 0xff { 300 } else { 100 } {
            let mut damaged = file.clone();
            for _ in 0..=random(3) {
                // Headers and directories lie at the ends, and small numbers select other paths.
                let near = random(file.len().min(160));
                let at = [near, file.len() - 1 - near, random(file.len())][random(3)];
                damaged[at] = [random(256), random(9), 255][random(3)] as u8;
            }
            let path = folder.write("damaged", &damaged);
            let error = match random(4) {
                0 => rt::load_samples(path, random(2) as i32).err(),
                1 => rt::load_thumbnail(path, 2).err(),
                _ => rt::load_image::<u8>(path).err(),
            };
            let panicked =
                error.is_some_and(|error| error.to_string().contains("could not make sense"));
            assert!(!panicked, "{damaged:?}");
        }
    }
}

#[test]
fn damage_found_late_fails_the_save_and_blames_the_load() {
    let folder = Folder::new();
    // The second row asks for a filter that does not exist.
    let input = folder.write("in.png", png([1, 2], [8, 0, 0], &[], &[0, 1, 9, 2]));
    let ((r, g, b), line) = (rt::lazy::load(&input).unwrap(), line!());
    let error = rt::save(&r, &g, &b, folder.path("out.png"), 95).unwrap_err();
    assert_eq!(error.location().line(), line);
    assert_eq!(
        error.to_string(),
        rt::load::<u8>(&input).unwrap_err().to_string()
    );
    assert_fails(r.wait(), "in.png\": the file is damaged");
    assert_eq!(folder.names(), ["in.png"]);
}

#[test]
fn formats_that_we_lack_are_named() {
    let arithmetic = encoder(&[0; 3], (1, 1), PixelFormat::Rgb)
        .arithmetic(true)
        .encode()
        .unwrap();
    let cases: [(&[u8], _); 9] = [
        (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "HEIC"),
        (b"\0\0\0\x18ftypmif1\0\0\0\0mif1avif", "AVIF"),
        (b"II*\0\x10\0\0\0CR\x02\0", "camera raw"),
        (b"FUJIFILMCCD-RAW 0201", "camera raw"),
        (&tiff(&[(50_706, 0x0401)]), "camera raw"),
        (&tiff(&[(254, 1), (330, 8)]), "camera raw"),
        (&arithmetic, "arithmetic-coded JPEG is not supported"),
        (b"hello", "it is not a JPEG, PNG"),
        (b"", "the file is empty"),
    ];
    for (file, words) in cases {
        assert_fails(try_load(file), words);
    }
}

#[test]
fn an_image_over_the_limit_is_refused_from_its_header() {
    let mut jpeg = encoder(&[0; 3], (1, 1), PixelFormat::Rgb).encode().unwrap();
    let frame = jpeg
        .windows(2)
        .position(|bytes| bytes == b"\xff\xc0")
        .unwrap();
    jpeg[frame + 5..frame + 9].copy_from_slice(&[0xc3, 0x50, 0xea, 0x60]);
    let png = png([60_000, 50_000], [8, 0, 0], &[], &[0]);
    for file in [&jpeg[..], &png, b"P5 60000 50000 255 "] {
        assert_fails(
            try_load(file),
            "60000 wide and 50000 high: 3000000000 pixels",
        );
        assert_fails(try_load(file), "set VSC_MAX_PIXELS");
    }
}

#[test]
#[cfg(unix)]
fn the_limit_can_be_set() {
    if !passes_in_child("export VSC_MAX_PIXELS=2") {
        assert!(try_load(b"P2 2 1 255 0 0").is_ok());
        assert_fails(try_load(b"P2 3 1 255 0 0 0"), "more than the limit of 2");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_gives_the_size() {
    if !passes_in_child("ulimit -v 1000000") {
        assert_fails(try_load(&png([20_000; 2], [8, 2, 0], &[], &[0])), "1200 MB");
    }
}
