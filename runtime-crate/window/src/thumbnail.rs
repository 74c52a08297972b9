//! A picture scaled to fit a screen.

use vsc_files::bands::{self};
use vsc_files::encode::{flattened, in_colour};
use vsc_files::fault::Fault;
use vsc_imaging::bytes::Picture;

/// Opaque RGB pixels, row by row.
pub(super) struct Thumbnail {
    pub rows: usize,
    pub cols: usize,
    pub pixels: Vec<[u8; 3]>,
}

impl Thumbnail {
    /// The picture over white, shrunk by averaging if it has more rows or columns than `bounds`.
    pub fn fitted(picture: &Picture<'_>, bounds: (usize, usize)) -> Result<Self, Fault> {
        let bytes = bands::interleaved(&in_colour(&flattened(picture)))?;
        let source = bytes.as_chunks::<3>().0;
        let (height, width) = picture.size();
        let shrink = (height as f64 / bounds.0 as f64)
            .max(width as f64 / bounds.1 as f64)
            .max(1.0);
        let [rows, cols] = [height, width].map(|n| ((n as f64 / shrink).round() as usize).max(1));
        let average = |index: usize| {
            let (row, col) = (index / cols, index % cols);
            let (mut sums, mut count) = ([0; 3], 0);
            for y in row * height / rows..(row + 1) * height / rows {
                for pixel in &source[y * width..][col * width / cols..(col + 1) * width / cols] {
                    sums = [0, 1, 2].map(|c| sums[c] + u64::from(pixel[c]));
                    count += 1;
                }
            }
            sums.map(|sum| ((sum + count / 2) / count) as u8)
        };
        let pixels = (0..rows * cols).map(average).collect();
        Ok(Self { rows, cols, pixels })
    }
}
