//! Text on images, in an embedded font.
#![forbid(unsafe_code)]

use ab_glyph::{Font, FontRef, ScaleFont, point};
use std::ops::Range;
use vsc_imaging::Image;
use vsc_imaging::draw::Ink;

static FONT: &[u8] = include_bytes!("../assets/DejaVuSans-subset.ttf");
const SMALLEST_LINE_HEIGHT: usize = 16;
/// On a large image, text grows so that this many lines fit the shorter side.
const LINES_PER_IMAGE: usize = 30;
const SPACES_PER_TAB: f64 = 4.0;

/// Draws anti-aliased text with its top left corner at column `x` and row `y`, larger on a larger
/// image. The font has Latin, Greek, Cyrillic, Armenian and Georgian letters and common symbols;
/// any other character is drawn as a box.
///
/// ```
/// use vsc_runtime::{Array2, Image, draw_text};
/// let mut image = Image::named([("gray", Array2::zeros((20, 60)))]);
/// draw_text(&mut image, "Zoë", 2, 2, 255.0, 255.0, 255.0);
/// assert!(image.only_channel().iter().any(|&value| value > 200.0));
/// ```
///
/// # Panics
/// As `draw_rect` does.
#[track_caller]
pub fn draw_text(image: &mut Image, text: &str, x: i32, y: i32, red: f64, green: f64, blue: f64) {
    let ink = Ink::new(image, [red, green, blue]);
    let (rows, cols) = (image.height() as usize, image.width() as usize);
    let height = (rows.min(cols) / LINES_PER_IMAGE).max(SMALLEST_LINE_HEIGHT) as i64;
    for (line, top) in text.lines().zip((i64::from(y)..).step_by(height as usize)) {
        if !is_near(top, 0..rows as i64, height) {
            continue;
        }
        set_line(line, height, x, 0..cols as i64, &mut |c, r, coverage| {
            let (r, c) = ((top + r) as usize, c as usize);
            if r < rows && c < cols {
                ink.paint(image, [r, c], coverage);
            }
        });
    }
}

/// No glyph reaches further than twice its height from its origin.
fn is_near(position: i64, visible: Range<i64>, height: i64) -> bool {
    (visible.start - 2 * height..visible.end + 2 * height).contains(&position)
}

/// Sets one line from column `x` on, and gives the column at which it ends. `cover` gets the column,
/// the row below the line's top and the coverage of each pixel, at least for the `visible` columns.
pub fn set_line(
    line: &str,
    height: i64,
    x: i32,
    visible: Range<i64>,
    cover: &mut dyn FnMut(i64, i64, f64),
) -> f64 {
    let font = FontRef::try_from_slice(FONT).expect("the embedded font is valid");
    let font = font.as_scaled(height as f32);
    let (mut pen, mut previous) = (f64::from(x), None);
    for character in line.chars() {
        if character == '\t' {
            pen += SPACES_PER_TAB * f64::from(font.h_advance(font.glyph_id(' ')));
            continue;
        }
        let id = font.glyph_id(character);
        pen += previous
            .replace(id)
            .map_or(0.0, |previous| f64::from(font.kern(previous, id)));
        let (left, fraction) = (pen.floor() as i64, (pen - pen.floor()) as f32);
        pen += f64::from(font.h_advance(id));
        if !is_near(left, visible.clone(), height) {
            continue;
        }
        let glyph =
            id.with_scale_and_position(font.scale(), point(fraction, font.ascent().round()));
        let Some(outline) = font.outline_glyph(glyph) else {
            continue;
        };
        let corner = outline.px_bounds().min;
        outline.draw(|dx, dy, coverage| {
            // Rounding removes the rasteriser's noise from the empty and the solid parts.
            let coverage = (f64::from(coverage).min(1.0) * 255.0).round() / 255.0;
            if coverage > 0.0 {
                let c = left + corner.x as i64 + i64::from(dx);
                cover(c, corner.y as i64 + i64::from(dy), coverage);
            }
        });
    }
    pen
}
