//! Pictures and folders for the tests.

use std::path::PathBuf;
use std::process::{Command, Output};

use vsc_runtime::image::{Rgb, RgbImage, Rgba, RgbaImage};
use vsc_runtime::{self as rt, Array2};

/// A folder that is removed after the test.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }
}

/// Bands of smooth colour, full-scale noise and flat grey, which between them use every code.
pub fn photo(width: u32, height: u32) -> RgbImage {
    RgbImage::from_fn(width, height, |x, y| {
        let hash = (x * 7919 + y * 104_729 + 1)
            .wrapping_pow(3)
            .wrapping_mul(2_654_435_761);
        let [a, b, c, _] = hash.to_be_bytes();
        Rgb(match (x / 12 + y / 20) % 5 {
            0 => [a, b, c],
            1 => [(3 * x) as u8, (2 * y) as u8, (x + y) as u8],
            2 => [a, b, c].map(|v| v / 128 * 255),
            3 => [100 + (x + y) as u8 % 2 * 20; 3],
            _ => [200; 3],
        })
    })
}

pub fn transparent_photo(width: u32, height: u32) -> RgbaImage {
    let colours = photo(width, height);
    RgbaImage::from_fn(width, height, |x, y| {
        let [r, g, b] = colours[(x, y)].0;
        Rgba([r, g, b, (x * 40 + y * 9) as u8])
    })
}

/// The planes of interleaved RGB, split the naive way.
pub fn planes(rgb: &[u8], width: u32) -> [Array2<u8>; 3] {
    let cols = width as usize;
    let shape = (rgb.len() / 3 / cols, cols);
    [0, 1, 2].map(|c| Array2::from_shape_fn(shape, |(y, x)| rgb[3 * (y * cols + x) + c]))
}

pub fn try_load(bytes: &[u8]) -> rt::Result<[Array2<u8>; 3]> {
    rt::load(Folder::new().write("picture", bytes)).map(Into::into)
}

pub fn load(bytes: &[u8]) -> [Array2<u8>; 3] {
    try_load(bytes).unwrap()
}

#[track_caller]
pub fn assert_fails<T>(result: rt::Result<T>, words: &str) {
    let message = result.err().expect("it should fail").to_string();
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}

/// A colour profile that declares a colour space such as `RGB `.
pub fn profile(space: &[u8; 4], len: usize) -> Vec<u8> {
    let mut profile: Vec<u8> = (0..len).map(|i| (i % 251) as u8).collect();
    profile[16..20].copy_from_slice(space);
    profile
}

/// Runs the current test again in a process of its own, after the shell commands in `setup`, and
/// gives its output. In that process, gives `None`.
pub fn in_child(setup: &str) -> Option<Output> {
    if std::env::var_os("VSC_TEST_CHILD").is_some() {
        return None;
    }
    let test = std::thread::current().name().unwrap().to_owned();
    let output = Command::new("sh")
        .args(["-c", &format!("{setup}; exec \"$0\" \"$@\"")])
        .args(crate::again::words())
        .args(["--exact", &test, "--nocapture"])
        .env("VSC_TEST_CHILD", "1")
        .output()
        .unwrap();
    Some(output)
}

/// As [`in_child`]: true once the test has passed there, and false in that process.
#[track_caller]
pub fn passes_in_child(setup: &str) -> bool {
    let Some(output) = in_child(setup) else {
        return false;
    };
    let passed = String::from_utf8_lossy(&output.stdout).contains("1 passed");
    assert!(passed, "{}", String::from_utf8_lossy(&output.stderr));
    true
}
