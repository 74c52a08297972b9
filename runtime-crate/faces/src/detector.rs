//! SeetaFace's cascade, by way of rustface, kept to the inputs that it can take.

use super::photo::{Face, Photo};
use std::cell::RefCell;

static MODEL: &[u8] = include_bytes!("../assets/seeta_fd_frontal_v1.0.bin");

/// The side of the window that the cascade looks through, and so of the smallest face that it finds.
pub(super) const WINDOW: usize = 40;

thread_local! {
    static DETECTOR: RefCell<Box<dyn rustface::Detector>> = {
        let model = rustface::read_model(MODEL).expect("the embedded model is valid");
        let mut detector = rustface::create_detector_with_model(model);
        // Callers weigh the scores themselves.
        detector.set_score_thresh(f64::MIN_POSITIVE);
        RefCell::new(detector)
    };
}

/// Faces from the size of the [`WINDOW`] to `largest`, trying a window at every `step` pixels. A
/// face's score is about the number of windows that agree on it.
pub(super) fn scan(photo: &Photo, largest: usize, step: u32) -> Vec<Face> {
    let (rows, cols) = photo.dim();
    // rustface panics on an empty photo, and reads out of bounds if it shrinks one below the window.
    let Some(data) = photo
        .as_slice()
        .filter(|_| rows.min(cols) > largest.max(WINDOW))
    else {
        return Vec::new();
    };
    let found = DETECTOR.with_borrow_mut(|detector| {
        detector.set_max_face_size(largest as u32);
        detector.set_slide_window_step(step, step);
        detector.detect(&rustface::ImageData::new(data, cols as u32, rows as u32))
    });
    let face = |info: &rustface::FaceInfo| {
        let (square, side) = (info.bbox(), f64::from(info.bbox().width()));
        let (x, y) = (
            f64::from(square.x()) + side / 2.0,
            f64::from(square.y()) + side / 2.0,
        );
        Face {
            x,
            y,
            side,
            score: info.score(),
        }
    };
    found.iter().map(face).collect()
}
