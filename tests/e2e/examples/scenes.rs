//! The examples that find, draw or move things.

use std::fs;

use image::imageops::{crop_imm, thumbnail};
use image::{Rgb, RgbImage};
use tempfile::TempDir;
use vsc_tests::workspace;

use super::Example;

const WHITE: Rgb<u8> = Rgb([255; 3]);

fn blank() -> RgbImage {
    RgbImage::from_pixel(64, 48, Rgb([90; 3]))
}

/// A board of 8 by 8 cells, each 4 pixels wide, with a glider this far down the diagonal.
fn glider(offset: u32) -> RgbImage {
    let cells = [(1, 0), (2, 1), (0, 2), (1, 2), (2, 2)];
    let cells = cells.map(|(x, y)| ((x + offset) % 8, (y + offset) % 8));
    RgbImage::from_fn(32, 32, |x, y| {
        Rgb([255 * u8::from(cells.contains(&(x / 4, y / 4))); 3])
    })
}

pub fn life(example: &Example) {
    // A glider moves one cell in four generations, here across the board's edge.
    let (result, printed) = example.apply(&glider(2), &["20"]);
    assert_eq!(printed, "5 cells are alive\n");
    assert_eq!(result, glider(7));
}

pub fn road(example: &Example) {
    let (result, _) = example.run(&["out.png", "160"], "out.png");
    assert_eq!(result.dimensions(), (160, 90));
    let Rgb([red, _, blue]) = result[(80, 0)];
    assert!(blue > 200 && red < blue, "the sky is blue");
    // The bottom row is 4.03 m ahead, where the lines at -1.7 m and 1.9 m are 4 pixels wide.
    let painted: Vec<u32> = (0..160).filter(|&x| result[(x, 89)][0] > 150).collect();
    assert_eq!(painted, [24, 25, 26, 27, 138, 139, 140, 141]);
}

pub fn lanes(example: &Example) {
    // Two stripes from the centre to the bottom row, and a bright sky that must be ignored.
    let feet = [60.0, 270.0];
    let road = RgbImage::from_fn(320, 180, |x, y| {
        let nearness = (f64::from(y) - 90.0) / 89.0;
        let on = |foot: &f64| (f64::from(x) - 160.0 - (foot - 160.0) * nearness).abs() < 1.5;
        if y < 90 || feet.iter().any(on) {
            WHITE
        } else {
            Rgb([80; 3])
        }
    });
    let (result, printed) = example.apply(&road, &[]);
    assert_eq!(printed.lines().count(), 2);
    for (line, foot) in printed.lines().zip(feet) {
        let column: f64 = line.rsplit(' ').next().unwrap().parse().unwrap();
        assert!((column - foot).abs() <= 3.0, "{line}, not {foot}");
        assert_eq!(result[(foot as u32, 179)], Rgb([255, 0, 0]));
    }
    let nothing = (blank(), "left: no line\nright: no line\n".to_owned());
    assert_eq!(example.apply(&blank(), &[]), nothing);
}

/// The astronaut at half size, 128 pixels square, with her nose at [`NOSE`].
fn portrait() -> RgbImage {
    let photo = image::open(workspace().join("examples/astronaut.jpg")).unwrap();
    thumbnail(&*crop_imm(&photo.to_rgb8(), 100, 0, 256, 256), 128, 128)
}

const NOSE: (u32, u32) = (62, 62);

pub fn hide_faces(example: &Example) {
    let input = portrait();
    let (result, printed) = example.apply(&input, &[]);
    assert_eq!(printed, "faces hidden: 1\n");
    let changes_across_the_face = |picture: &RgbImage| {
        (NOSE.0 - 20..NOSE.0 + 20)
            .filter(|&x| picture[(x, NOSE.1)] != picture[(x + 1, NOSE.1)])
            .count()
    };
    assert!(changes_across_the_face(&input) > 30);
    assert!(changes_across_the_face(&result) < 12);
    assert!((0..128).all(|x| result[(x, 127)] == input[(x, 127)]));
}

pub fn label_face(example: &Example) {
    let input = portrait();
    let people = TempDir::with_prefix("vsc-people-").unwrap();
    for (name, photo) in [("Blank", &blank()), ("Eileen", &input)] {
        fs::create_dir(people.path().join(name)).unwrap();
        photo.save(people.path().join(name).join("1.png")).unwrap();
    }
    let people = [people.path().to_str().unwrap()];

    let (result, printed) = example.apply(&input, &people);
    assert_eq!(printed, "Eileen\n");
    let is_ink = |x, y| result[(x, y)] == Rgb([0, 40, 255]);
    assert!((0..NOSE.0).any(|x| is_ink(x, NOSE.1)) && (NOSE.0..128).any(|x| is_ink(x, NOSE.1)));
    let side = (NOSE.0..128).find(|&x| is_ink(x, NOSE.1)).unwrap();
    let written = (side + 4..128).flat_map(|x| (0..128).map(move |y| (x, y)));
    assert!(written.filter(|&at| result[at] != input[at]).count() > 50);

    let (result, printed) = example.apply(&blank(), &people);
    assert!(printed.starts_with("no face"), "{printed}");
    assert_eq!(result, blank());
}
