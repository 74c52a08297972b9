//! Finds faces in two steps: a quick scan of the photo at many sizes proposes places, and a close
//! scan of each, at one standard size, confirms it and sets its box.

use super::detector::{WINDOW, scan};
use super::photo::{Beyond, Face, Photo, close_up, cut, scaled, stretch};
use super::share::map_each;

/// A larger photo is shrunk to this many pixels, and a smaller one is enlarged to this many.
const MOST_PIXELS: f64 = 4.2e6;
const FEWEST_PIXELS: f64 = 0.8e6;
const MOST_ENLARGEMENT: f64 = 2.0;
/// The pixels in a first look for the subject of a photo, who is seldom small.
const GLANCE_PIXELS: f64 = 0.2e6;
/// The ratio of the sides of neighbouring levels of the pyramid.
const SHRINK: f64 = 0.8;
/// How far windows reach beyond the photo, for faces that fill it or that its edge cuts.
const MARGIN: usize = 12;
/// The rows of windows that one thread scans at a time.
const STRIP: usize = 256;
const QUICK_STEP: u32 = 4;
const CLOSE_STEP: u32 = 2;
/// The sides of a face and of the picture round it in the close scan, and of the largest face there.
const CLOSE_FACE: usize = 84;
const CLOSE_PICTURE: usize = 136;
const CLOSE_LARGEST: usize = 130;
/// The score that confirms a face in any photo, and in one that is said to have a face.
const CERTAIN: f64 = 8.0;
const LIKELY: f64 = 4.0;

/// Largest first.
pub(super) fn all_faces(photo: &Photo) -> Vec<Face> {
    let mut faces = search(photo, thorough_scale(photo));
    faces.retain(|face| face.score >= CERTAIN);
    faces.sort_by_key(|face| {
        let [x, y, width, height] = face.clipped(photo.dim());
        (-i64::from(width) * i64::from(height), y, x)
    });
    faces
}

/// The face of the person whom a photo is known to show: the largest, or else the likeliest.
pub(super) fn subject(photo: &Photo) -> Option<Face> {
    let largest = |faces: &[Face]| {
        let certain = faces.iter().filter(|face| face.score >= CERTAIN);
        certain.copied().max_by(|a, b| a.side.total_cmp(&b.side))
    };
    largest(&search(photo, scale_to(GLANCE_PIXELS, photo).min(1.0))).or_else(|| {
        let faces = search(photo, thorough_scale(photo));
        largest(&faces).or(faces.first().copied().filter(|face| face.score >= LIKELY))
    })
}

fn scale_to(pixels: f64, photo: &Photo) -> f64 {
    (pixels / photo.len() as f64).sqrt()
}

fn thorough_scale(photo: &Photo) -> f64 {
    scale_to(FEWEST_PIXELS, photo)
        .clamp(1.0, MOST_ENLARGEMENT)
        .min(scale_to(MOST_PIXELS, photo))
}

/// Possible faces, likeliest first.
fn search(photo: &Photo, scale: f64) -> Vec<Face> {
    let levels = pyramid(photo, scale);
    let strips: Vec<(&Photo, usize)> = levels
        .iter()
        .flat_map(|level| {
            (0..level.nrows())
                .step_by(STRIP)
                .map(move |top| (level, top))
        })
        .collect();
    let proposed = map_each(&strips, &|&(level, top)| {
        let faces = propose(level, top).into_iter();
        faces
            .map(|face| face.mapped(stretch(level.dim(), photo.dim()), (0.0, 0.0)))
            .collect::<Vec<_>>()
    });
    let proposed = distinct(proposed.concat(), |a, b| {
        a.overlap(b) > 0.5 * a.side.max(b.side).powi(2)
    });
    let confirmed = map_each(&proposed, &|&face| {
        // The smallest level with enough detail saves shrinking a huge face again.
        let detailed = |level: &&Photo| {
            level.len() <= photo.len()
                && face.side * stretch(photo.dim(), level.dim()).0 >= 2.0 * CLOSE_FACE as f64
        };
        let level = levels.iter().rev().find(detailed).unwrap_or(photo);
        let found = confirm(
            level,
            face.mapped(stretch(photo.dim(), level.dim()), (0.0, 0.0)),
        )?;
        let found = found.mapped(stretch(level.dim(), photo.dim()), (0.0, 0.0));
        let inside = (0.0..photo.ncols() as f64).contains(&found.x)
            && (0.0..photo.nrows() as f64).contains(&found.y);
        inside.then_some(found)
    });
    distinct(confirmed.into_iter().flatten().collect(), |a, b| {
        a.overlap(b) > 0.5 * a.side.min(b.side).powi(2)
    })
}

fn pyramid(photo: &Photo, mut scale: f64) -> Vec<Photo> {
    let mut levels: Vec<Photo> = Vec::new();
    loop {
        let [rows, cols] =
            [photo.nrows(), photo.ncols()].map(|len| (len as f64 * scale).round() as usize);
        if rows.min(cols) < WINDOW - MARGIN {
            return levels;
        }
        // Shrinking the previous level each time would pile up blur.
        let source = levels
            .iter()
            .rev()
            .find(|level| level.nrows() >= 2 * rows && level.len() < photo.len());
        levels.push(scaled(source.unwrap_or(photo), (rows, cols)));
        scale *= SHRINK;
    }
}

/// Faces of about the window's size in the strip of `level` that starts at row `top`.
fn propose(level: &Photo, top: usize) -> Vec<Face> {
    let corner = (top as isize - MARGIN as isize, -(MARGIN as isize));
    let rows = (level.nrows() - top + 2 * MARGIN).min(STRIP + WINDOW);
    let faces = scan(
        &cut(
            level,
            corner,
            (rows, level.ncols() + 2 * MARGIN),
            Beyond::Grey,
        ),
        WINDOW,
        QUICK_STEP,
    );
    faces
        .into_iter()
        .map(|face| face.mapped((1.0, 1.0), (corner.1 as f64, corner.0 as f64)))
        .collect()
}

fn confirm(photo: &Photo, proposed: Face) -> Option<Face> {
    let (picture, [factors, corner]) = close_up(
        photo,
        proposed,
        CLOSE_FACE,
        (CLOSE_PICTURE, CLOSE_PICTURE),
        Beyond::Grey,
    );
    let faces = scan(&picture, CLOSE_LARGEST, CLOSE_STEP).into_iter();
    faces
        .max_by(|a, b| a.score.total_cmp(&b.score))
        .map(|face| face.mapped(factors, corner))
}

/// Keeps the likeliest of the squares that are the `same` face.
fn distinct(mut faces: Vec<Face>, same: fn(Face, Face) -> bool) -> Vec<Face> {
    faces.sort_by(|a, b| b.score.total_cmp(&a.score));
    let mut kept: Vec<Face> = Vec::new();
    for face in faces {
        if !kept.iter().any(|&other| same(face, other)) {
            kept.push(face);
        }
    }
    kept
}
