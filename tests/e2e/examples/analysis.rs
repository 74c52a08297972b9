//! The examples that measure, match and mend.

use std::fs;
use std::path::Path;

use image::imageops::crop_imm;
use image::{Rgb, RgbImage};
use tempfile::TempDir;
use vsc_tests::workspace;

use super::Example;

const GREEN: Rgb<u8> = Rgb([0, 255, 120]);

/// Calls `run` with the path of a file of this name in a folder of its own.
fn with_path<R>(name: &str, run: impl FnOnce(&str) -> R) -> R {
    let folder = TempDir::with_prefix("vsc-example-").unwrap();
    run(folder.path().join(name).to_str().unwrap())
}

fn table(path: impl AsRef<Path>) -> Vec<Vec<f64>> {
    let numbers = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    fs::read_to_string(path)
        .unwrap()
        .lines()
        .map(numbers)
        .collect()
}

pub fn count(example: &Example) {
    // Two disks, one with a hole, and a speck that is too small to count.
    let within = |x: u32, y: u32, (cx, cy, radius): (u32, u32, u32)| {
        x.abs_diff(cx).pow(2) + y.abs_diff(cy).pow(2) <= radius.pow(2)
    };
    let scene = RgbImage::from_fn(64, 48, |x, y| {
        let lit = [(16, 14, 2), (44, 30, 10), (5, 40, 1)]
            .iter()
            .any(|&disk| within(x, y, disk));
        Rgb([if lit && !within(x, y, (44, 30, 3)) {
            200
        } else {
            20
        }; 3])
    });
    let ((result, printed), rows) = with_path("out.csv", |path| {
        (example.apply(&scene, &[path]), table(path))
    });
    assert_eq!(printed, "objects: 2\n");
    assert_eq!(rows[0], [13.0, 14.0, 16.0, 12.0, 14.0, 5.0, 5.0, 200.0]);
    assert_eq!(rows[1][..3], [317.0, 30.0, 44.0]);
    assert_eq!(result[(44 + 14, 30)], GREEN);
}

pub fn desk(example: &Example) {
    let (result, _) = example.run(&["out.png"], "out.png");
    // Just inside and just outside the page's top left corner.
    assert!(result[(268, 80)][0] > 190 && result[(250, 60)][0] < 90);
}

pub fn straighten(example: &Example) {
    // A sheared sheet that darkens downward, with a line of ink down its middle.
    let scene = RgbImage::from_fn(200, 200, |x, y| {
        let across = f64::from(x) - 30.0 - f64::from(y) / 8.0;
        let is_paper = (0.0..120.0).contains(&across) && (20..180).contains(&y);
        let is_ink = (across - 60.0).abs() < 0.8 && (60..140).contains(&y);
        Rgb([if is_paper && !is_ink {
            250 - y as u8 / 2
        } else {
            20
        }; 3])
    });
    let (result, _) = example.apply(&scene, &[]);
    assert_eq!(result.dimensions(), (595, 842));
    for y in [250, 420, 590] {
        let ink: Vec<u32> = (20..575).filter(|&x| result[(x, y)][0] < 255).collect();
        assert!(
            !ink.is_empty() && ink.iter().all(|x| x.abs_diff(299) < 15),
            "{ink:?}"
        );
    }
}

pub fn find(example: &Example) {
    let photo = image::open(workspace().join("examples/astronaut.jpg")).unwrap();
    let scene = crop_imm(&photo.to_rgb8(), 160, 60, 120, 100).to_image();
    let (result, printed) = with_path("patch.png", |path| {
        crop_imm(&scene, 30, 25, 32, 24)
            .to_image()
            .save(path)
            .unwrap();
        example.apply(&scene, &[path])
    });
    assert_eq!(printed.lines().next(), Some("column 30, row 25: 1.00"));
    assert_eq!([result[(30, 25)], result[(61, 48)]], [GREEN; 2]);
}

pub fn blend(example: &Example) {
    let flat = |level| RgbImage::from_pixel(256, 64, Rgb([level; 3]));
    let (result, _) = with_path("other.png", |path| {
        flat(200).save(path).unwrap();
        example.apply(&flat(40), &[path])
    });
    let row: Vec<u8> = (0..256).map(|x| result[(x, 30)][0]).collect();
    assert_eq!((row[0], row[255]), (40, 200));
    assert!(
        row.windows(2)
            .all(|pair| (pair[0]..pair[0] + 10).contains(&pair[1])),
        "{row:?}"
    );
}

pub fn cells(example: &Example) {
    let stack = workspace().join("examples/cells.tif");
    let rows = with_path("out.csv", |path| {
        example.run(&[stack.to_str().unwrap(), "out.png", path], "out.png");
        table(path)
    });
    // `make-cells.py` put 19 cells on each page, this bright.
    assert_eq!(rows.len(), 3 * 19);
    for row in rows {
        let level = [3200.0, 2200.0, 1200.0][row[0] as usize];
        assert!((0.9..1.01).contains(&(row[8] / level)), "{row:?}");
    }
}
