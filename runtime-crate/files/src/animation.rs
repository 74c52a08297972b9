//! Lays the frames of a GIF or PNG animation over each other.

use super::fault::Fault;
use super::raster::{Raster, Sample};

/// What becomes of a frame's area before the next frame.
#[derive(Clone, Copy)]
pub(super) enum Disposal {
    Keep,
    Clear,
    Restore,
}

pub(super) struct Frame {
    pub top: usize,
    pub left: usize,
    pub cols: usize,
    /// Rows of RGBA.
    pub pixels: Vec<u8>,
    /// Whether what lies below shows through its transparent parts.
    pub blends: bool,
    pub disposal: Disposal,
}

/// The picture of this size that is seen at frame number `page`.
pub(super) fn play(
    size: (usize, usize),
    page: usize,
    next_frame: &mut dyn FnMut() -> Result<Frame, Fault>,
) -> Result<Raster, Fault> {
    let mut canvas = Raster::blank(size, 4, Sample::U8)?;
    for index in 0..=page {
        let frame = next_frame()?;
        let disposal = if index == page {
            Disposal::Keep
        } else {
            frame.disposal
        };
        let lines = canvas.bytes.as_chunks_mut::<4>().0.chunks_mut(size.1);
        let parts = frame.pixels.as_chunks::<4>().0.chunks(frame.cols.max(1));
        for (line, part) in lines.skip(frame.top).zip(parts) {
            for (below, &above) in line.iter_mut().skip(frame.left).zip(part) {
                match disposal {
                    Disposal::Keep if frame.blends => *below = over(above, *below),
                    Disposal::Keep => *below = above,
                    Disposal::Clear => *below = [0; 4],
                    Disposal::Restore => {}
                }
            }
        }
    }
    canvas.drop_alpha_if_all(255);
    Ok(canvas)
}

fn over(above: [u8; 4], below: [u8; 4]) -> [u8; 4] {
    if above[3] == 255 || below[3] == 0 {
        return above;
    }
    let upper = u32::from(above[3]) * 255;
    let lower = u32::from(below[3]) * u32::from(255 - above[3]);
    let total = upper + lower;
    let mix = |at: usize| {
        (upper * u32::from(above[at]) + lower * u32::from(below[at]) + total / 2) / total
    };
    [mix(0), mix(1), mix(2), (total + 127) / 255].map(|level| level as u8)
}
