//! Shows a picture in a window. The window system's library is loaded at run time.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::{Mutex, PoisonError};

use minifb::{InputCallback, Key, ScaleMode, Window, WindowOptions};

use super::thumbnail::Thumbnail;

/// The most rows and columns of a new window, which fit a small laptop's screen.
pub(super) const BOUNDS: (usize, usize) = (720, 1280);
/// A smaller picture is magnified a whole number of times, up to this length.
const SMALLEST_SIDE: usize = 384;

pub(super) fn has_display() -> bool {
    let named = std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty());
    named || cfg!(any(windows, target_os = "macos"))
}

/// Notes Escape or Q. Polling the keys would miss a tap between two frames.
struct Dismissal(Rc<Cell<bool>>);

impl InputCallback for Dismissal {
    fn add_char(&mut self, _: u32) {}

    fn set_key_state(&mut self, key: Key, down: bool) {
        if down && matches!(key, Key::Escape | Key::Q) {
            self.0.set(true);
        }
    }
}

/// Shows the picture until the user closes it. False if no window could be opened.
pub(super) fn show(picture: &Thumbnail, title: &str) -> bool {
    // The threads of a batch take turns.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);

    let Thumbnail { rows, cols, .. } = *picture;
    let zoom = (SMALLEST_SIDE / rows.max(cols)).max(1);
    let options = WindowOptions {
        resize: true,
        scale_mode: ScaleMode::AspectRatioStretch,
        ..WindowOptions::default()
    };
    let title = title.replace('\0', " ");
    let Ok(mut window) = Window::new(&title, cols * zoom, rows * zoom, options) else {
        return false;
    };
    let pixels = picture.pixels.iter();
    let pixels: Vec<u32> = pixels
        .map(|&[r, g, b]| u32::from_be_bytes([0, r, g, b]))
        .collect();
    window.set_target_fps(30);
    let dismissed = Rc::new(Cell::new(false));
    window.set_input_callback(Box::new(Dismissal(dismissed.clone())));
    while window.is_open() && !dismissed.get() {
        if window.update_with_buffer(&pixels, cols, rows).is_err() {
            return false;
        }
    }
    true
}
