//! Full depth, pages and thumbnails.

use vsc_runtime::{self as rt, Array2, array, image};

use crate::support::*;

/// Two frames: the greys 0 and 3, and then a 3 over the first.
const ANIMATION: &[u8] = b"GIF89a\x02\0\x01\0\0\0\0,\0\0\0\0\x02\0\x01\0\0\x02\x02\xc4\x0a\0\
    ,\0\0\0\0\x01\0\x01\0\0\x02\x02\x5c\x01\0;";

#[test]
fn sixteen_bits_are_rounded_clamped_and_read_by_others() {
    let folder = Folder::new();
    let channels = [
        array![[2.5, 7e4]],
        array![[-1.0, 4095.0]],
        array![[f64::NAN, 256.0]],
    ];
    for path in ["a.tif", "a.png", "a.ppm"].map(|name| folder.path(name)) {
        rt::save_samples(&channels, &path, "u16").unwrap();
        let theirs = image::open(&path).unwrap().into_rgb16().into_raw();
        assert_eq!(theirs, [2, 0, 0, 65_535, 4095, 256]);
        assert_eq!(
            rt::load_samples(&path, 0).unwrap()[1],
            array![[0.0, 4095.0]]
        );
    }
}

#[test]
fn tiff_holds_floats_in_any_number_of_channels() {
    let folder = Folder::new();
    let channels: Vec<_> = (0..5)
        .map(|n| array![[-0.25, 1e6], [f64::from(n), f64::INFINITY]])
        .collect();
    rt::save_samples(&channels, folder.path("a.tif"), "f32").unwrap();
    assert_eq!(rt::load_samples(folder.path("a.tif"), 0).unwrap(), channels);

    let save = |channels: &[_], name, depth| rt::save_samples(channels, folder.path(name), depth);
    assert_fails(
        save(&channels, "a.png", "u8"),
        "1 to 4 channels, but the list has 5",
    );
    assert_fails(save(&channels[..1], "a.png", "f32"), "only TIFF");
    assert_fails(save(&channels[..1], "a.jpg", "u8"), "saved as tif");
    assert_fails(save(&[], "a.tif", "u8"), "the list has 0");
    assert_fails(
        save(&[array![[0.0]], array![[0.0, 0.0]]], "a.tif", "u8"),
        "1x1 and 1x2",
    );
    assert_eq!(folder.names(), ["a.tif"]);
}

#[test]
fn pages_are_counted_and_chosen() {
    let folder = Folder::new();
    let mut stack = crate::formats::tiff(&[]);
    // A second directory, for the first row alone, that names itself as the next.
    let end = stack.len();
    stack[end - 4] = end as u8;
    stack.extend(stack[14..].to_vec());
    stack[end + 2 + 12 + 8] = 1;
    let path = folder.write("a.tif", stack);
    assert_eq!(rt::page_count(&path).unwrap(), 2);
    assert_eq!(
        rt::load_samples(&path, 1).unwrap(),
        [array![[1.0, 2.0, 3.0]]]
    );
    assert_fails(rt::load_samples(&path, -1), "its pages are 0 to 1");

    let path = folder.write("a.gif", ANIMATION);
    assert_eq!(rt::page_count(&path).unwrap(), 2);
    assert_eq!(rt::load_samples(&path, 1).unwrap()[0], array![[3.0, 3.0]]);
}

#[test]
#[cfg(unix)]
fn the_first_loss_is_reported_once() {
    let Some(output) = in_child("true") else {
        let folder = Folder::new();
        for (name, file) in [
            ("exact", &b"P5 1 1 65535 \x01\x01"[..]),
            ("pages", ANIMATION),
            ("deep", b"P5 1 1 65535 \0\x01"),
        ] {
            rt::load::<u8>(folder.write(name, file)).unwrap();
        }
        return;
    };
    let said = String::from_utf8(output.stderr).unwrap();
    assert_eq!(said.lines().count(), 1, "{said}");
    assert!(
        said.contains("pages\": only the first of its 2 pages"),
        "{said}"
    );
}

#[test]
fn a_thumbnail_is_near_to_a_resize_at_every_reduction() {
    let folder = Folder::new();
    let path = folder.path("a.jpg");
    let ramp = |down, across| {
        Array2::from_shape_fn((100, 205), |(y, x)| ((y * down + x * across) / 4) as u8)
    };
    rt::save(ramp(0, 2), ramp(3, 0), ramp(1, 1), &path, 95).unwrap();
    let whole = rt::load_image::<f64>(&path).unwrap();
    for (side, rows) in [(999, 100), (100, 49), (50, 24), (25, 12), (12, 6)] {
        let (ours, resized) = (
            rt::load_thumbnail(&path, side).unwrap(),
            rt::resize_image(&whole, rows, side.min(205)),
        );
        for name in ["red", "green", "blue"] {
            let errors = ours.channel(name) - resized.channel(name);
            assert!(
                errors.iter().all(|error| error.abs() < 5.0),
                "{side} {name}"
            );
        }
    }
}
