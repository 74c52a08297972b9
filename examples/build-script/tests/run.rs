use std::path::Path;
use std::process::{Command, Output};

use vsc_runtime::image::{self, Rgb, RgbImage};

fn sharpen(folder: &Path) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sharpen"));
    command
        .current_dir(folder)
        .args(["in.png", "out.png"])
        .output()
        .unwrap()
}

#[test]
fn a_step_grows_steeper() {
    let folder = tempfile::tempdir().unwrap();
    let step = RgbImage::from_fn(4, 2, |x, _| Rgb([if x < 2 { 100 } else { 140 }; 3]));
    step.save(folder.path().join("in.png")).unwrap();

    assert_eq!(sharpen(folder.path()).stdout, b"sharpened 4x2 pixels\n");
    let sharp = image::open(folder.path().join("out.png"))
        .unwrap()
        .into_rgb8();
    assert_eq!([0, 1, 2, 3].map(|x| sharp[(x, 1)][0]), [100, 80, 160, 140]);
}

#[test]
fn a_missing_file_is_an_error_for_the_host_to_report() {
    let output = sharpen(tempfile::tempdir().unwrap().path());
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("in.png"));
}
