//! A save replaces its file whole, or says why not and leaves it alone.

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use vsc_runtime::{self as rt, Array2, Image, array};

use crate::support::*;

const NAMES: [&str; 7] = [
    "a.jpg", "a.png", "a.bmp", "a.ppm", "a.tif", "a.webp", "a.gif",
];

#[test]
fn values_are_clamped_and_rounded_half_to_even_in_any_layout() {
    let folder = Folder::new();
    let values = array![[0.5, 1.5], [-3.0, 300.0], [f64::NAN, f64::INFINITY]];
    rt::save_grey(values.t(), folder.path("a.pgm"), 95).unwrap();
    assert_eq!(
        fs::read(folder.path("a.pgm")).unwrap(),
        b"P5\n3 2\n255\n\0\0\0\x02\xff\xff"
    );
}

#[test]
fn colour_becomes_grey_or_bits_where_the_format_asks() {
    let folder = Folder::new();
    let [r, g, b] = [
        array![[255, 0, 0]],
        array![[0, 255, 0]],
        array![[0, 0, 255]],
    ];
    for (name, bytes) in [
        ("a.pgm", &b"P5\n3 1\n255\n\x4c\x96\x1d"[..]),
        ("a.pbm", b"P4\n3 1\n\xa0"),
    ] {
        rt::save(&r, &g, &b, folder.path(name), 95).unwrap();
        assert_eq!(fs::read(folder.path(name)).unwrap(), bytes);
    }
}

#[test]
fn large_pictures_are_joined_in_order() {
    let folder = Folder::new();
    let rows = Array2::from_shape_fn((700, 400), |(y, x)| (y / 3 + x / 200) as u8);
    for name in ["a.png", "a.pgm"] {
        rt::save_grey(&rows, folder.path(name), 95).unwrap();
        assert!(rt::load::<u8>(folder.path(name)).unwrap().2 == rows);
    }
}

#[test]
fn png_keeps_runs_of_every_length_noise_and_skewed_bytes() {
    let folder = Folder::new();
    let path = folder.path("a.png");
    // Each row is a flat run one longer than the last, then values that differ from those above.
    let runs = Array2::from_shape_fn((600, 610), |(y, x)| if x < y { 0 } else { (x * y) as u8 });
    let skewed =
        Array2::from_shape_fn((9, 9000), |(y, x)| (x * (2 * y + 1)).trailing_zeros() as u8);
    let [noise, ..] = planes(&photo(131, 77), 131);
    for grey in [runs, skewed, noise, array![[0]], Array2::zeros((1, 1047))] {
        rt::save_grey(&grey, &path, 95).unwrap();
        let mut options = png::DecodeOptions::default();
        options.set_ignore_adler32(false);
        let file = std::io::Cursor::new(fs::read(&path).unwrap());
        let mut reader = png::Decoder::new_with_options(file, options)
            .read_info()
            .unwrap();
        let mut bytes = vec![0; grey.len()];
        reader.next_frame(&mut bytes).unwrap();
        assert!(bytes == grey.as_slice().unwrap(), "{:?}", grey.dim());
    }
}

#[test]
fn a_lazy_matrix_given_three_times_is_computed_once() {
    let (folder, calls) = (Folder::new(), AtomicUsize::new(0));
    let zeros = Array2::<u8>::zeros((5, 3));
    let counted = rt::lazy::map(&zeros, |_| calls.fetch_add(1, Relaxed) as i32);
    for name in NAMES {
        rt::save(&counted, &counted, &counted, folder.path(name), 95).unwrap();
        assert_eq!(calls.swap(0, Relaxed), 15, "{name}");
    }
}

#[test]
fn what_cannot_be_saved_is_explained_and_changes_nothing() {
    let folder = Folder::new();
    let old = folder.write("old.jpg", "old");
    let zeros = |rows, cols| Array2::<u8>::zeros((rows, cols));
    let grey = |matrix, name| rt::save_grey(matrix, folder.path(name), 95);
    assert_fails(
        rt::save(zeros(2, 3), zeros(2, 3), zeros(3, 2), &old, 95),
        "2x3 and 3x2",
    );
    assert_fails(grey(zeros(0, 4), "old.jpg"), "0x4, and it is empty");
    assert_fails(
        grey(zeros(1, 65_501), "old.jpg"),
        "JPEG has a limit of 65500",
    );
    assert_fails(
        grey(zeros(16_384, 1), "a.webp"),
        "WebP has a limit of 16383",
    );
    assert_fails(grey(zeros(1, 65_536), "a.gif"), "GIF has a limit of 65535");
    assert_fails(
        grey(zeros(1, 1), "a.heic"),
        "unknown extension \".heic\"; use one of jpg",
    );
    assert_fails(grey(zeros(1, 1), "bare"), "no extension");
    assert_fails(grey(zeros(1, 1), "no/folder.png"), "folder.png");
    let two = Image::named([("u", zeros(1, 1)), ("v", zeros(1, 1))]);
    assert_fails(
        rt::save_image(&two, &old, 95),
        "one channel or three, but the image has u, v",
    );
    assert_eq!(folder.names(), ["old.jpg"]);
    assert_eq!(fs::read(old).unwrap(), b"old");
}

#[test]
#[should_panic(expected = "quality must be from 1 to 100, but is 0")]
fn quality_is_checked() {
    let _ = rt::save_grey(array![[0]], Folder::new().path("a.jpg"), 0);
}

#[test]
fn channels_are_saved_by_name_in_the_format_given() {
    let folder = Folder::new();
    let saved = |image: Image<Array2<u8>>| {
        rt::save_image_as(&image, folder.path("out"), "PPM").unwrap();
        fs::read(folder.path("out")).unwrap().split_off(11)
    };
    let one = |name, value| (name, array![[value]]);
    assert_eq!(
        saved(Image::named([
            one("blue", 1),
            one("red", 2),
            one("green", 3)
        ])),
        [2, 3, 1]
    );
    assert_eq!(
        saved(Image::named([one("blue", 1), one("red", 2)])),
        [2, 0, 1]
    );
    assert_eq!(
        saved(Image::named([one("x", 1), one("y", 2), one("z", 3)])),
        [1, 2, 3]
    );
    let hsv = [one("hue", 0), one("saturation", 255), one("value", 200)];
    assert_eq!(saved(Image::named(hsv)), [200, 0, 0]);
}

#[test]
fn a_panic_while_saving_leaves_the_old_file() {
    let folder = Folder::new();
    let (old, zeros) = (folder.write("old.png", "old"), Array2::<i32>::zeros((2, 2)));
    let save = || rt::save_grey(rt::lazy::map(&zeros, |zero| 1 / zero), &old, 95);
    assert!(std::panic::catch_unwind(save).is_err());
    assert_eq!(folder.names(), ["old.png"]);
    assert_eq!(fs::read(old).unwrap(), b"old");
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    use super::*;

    #[test]
    fn permissions_are_kept_and_links_are_followed() {
        let folder = Folder::new();
        let target = folder.write("target", "old");
        fs::set_permissions(&target, PermissionsExt::from_mode(0o640)).unwrap();
        symlink("target", folder.path("near")).unwrap();
        symlink("near", folder.path("far.pgm")).unwrap();
        symlink("new", folder.path("dangling.pgm")).unwrap();
        for (link, end) in [("far.pgm", "target"), ("dangling.pgm", "new")] {
            rt::save_grey(array![[7]], folder.path(link), 95).unwrap();
            assert!(folder.path(link).is_symlink());
            assert_eq!(fs::read(folder.path(end)).unwrap(), b"P5\n1 1\n255\n\x07");
        }
        assert_eq!(target.metadata().unwrap().mode() & 0o777, 0o640);
    }

    #[test]
    fn a_file_is_replaced_only_if_it_may_be_written() {
        let folder = Folder::new();
        let path = folder.write("locked.png", "old");
        fs::set_permissions(&path, PermissionsExt::from_mode(0o444)).unwrap();
        // Root may write anything.
        let writable = fs::File::options().write(true).open(&path).is_ok();
        assert_eq!(rt::save_grey(array![[7]], &path, 95).is_ok(), writable);
        assert_eq!(fs::read(&path).unwrap() != b"old", writable);

        fs::create_dir(folder.path("folder.png")).unwrap();
        assert_fails(
            rt::save_grey(array![[7]], folder.path("folder.png"), 95),
            "is a directory",
        );
    }

    #[test]
    fn a_failed_write_is_reported_and_leaves_the_old_file() {
        // A cap on the size of files stands in for a full disk.
        if passes_in_child("trap '' XFSZ; ulimit -f 1") {
            return;
        }
        let [r, g, b] = planes(&photo(50, 50), 50);
        for name in NAMES {
            let folder = Folder::new();
            let path = folder.write(name, "old");
            assert_fails(rt::save(&r, &g, &b, &path, 95), "too large");
            assert_fails(rt::raw_write(&path, &r.mapv(f64::from)), "too large");
            assert_eq!(folder.names(), [name]);
            assert_eq!(fs::read(path).unwrap(), b"old");
        }
    }

    #[test]
    fn a_kill_while_saving_leaves_the_old_file() {
        let folder = Folder::new();
        let path = folder.write("old.ppm", "old");
        // Passing the cap on the size of files kills the process in the middle of a write.
        let setup = format!("ulimit -c 0; ulimit -f 1; export OLD='{}'", path.display());
        let Some(output) = in_child(&setup) else {
            drop(folder);
            let zeros = Array2::<u8>::zeros((99, 99));
            return rt::save_grey(zeros, std::env::var("OLD").unwrap(), 95).unwrap();
        };
        assert_eq!(output.status.code(), None);
        assert_eq!(fs::read(path).unwrap(), b"old");
    }
}
