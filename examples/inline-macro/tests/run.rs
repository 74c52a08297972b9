use std::process::Command;

use vsc_runtime::image::{self, Rgb, RgbImage};

#[test]
fn colours_are_flattened_and_their_border_is_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let (input, output) = (folder.path().join("in.png"), folder.path().join("out.png"));
    let halves = |x, _| {
        Rgb(if x < 3 {
            [10, 50, 100]
        } else {
            [250, 200, 160]
        })
    };
    RgbImage::from_fn(6, 2, halves).save(&input).unwrap();

    let status = Command::new(env!("CARGO_BIN_EXE_poster"))
        .args([&input, &output])
        .status();

    assert!(status.unwrap().success());
    let poster = image::open(output).unwrap().into_rgb8();
    let row = [1, 2, 3, 4].map(|x| poster[(x, 0)].0);
    assert_eq!(row, [[0, 85, 85], [0, 0, 0], [0, 0, 0], [255, 170, 170]]);
}
