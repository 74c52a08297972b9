//! The channels of an open file, turned as its EXIF orientation says.

use std::sync::Arc;

use super::decode::Opened;
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::{Lazy, Result};
use vsc_imaging::bytes::planes::DECODING;

/// One channel, mirrored if need be.
struct Channel {
    file: Arc<Opened>,
    index: usize,
    reverse_rows: bool,
    reverse_cols: bool,
}

impl Recipe<u8> for Channel {
    fn start(&self) -> RowFiller<'_, u8> {
        let mut fill = self.file.stored.filler(self.index);
        let last = self.file.stored.size.0 - 1;
        Box::new(move |row, out| {
            fill(if self.reverse_rows { last - row } else { row }, out);
            if self.reverse_cols {
                out.reverse();
            }
        })
    }

    fn wait(&self) -> Result<()> {
        self.file.wait()
    }
}

pub(super) fn lies_on_side(file: &Opened) -> bool {
    file.stored.about.orientation >= 5
}

/// Red, green, blue or alpha. A picture that lies on its side is decoded at once.
#[track_caller]
pub(super) fn channel(file: &Arc<Opened>, index: usize) -> Result<Lazy<'static, u8>> {
    let code = file.stored.about.orientation;
    let recipe = Channel {
        file: file.clone(),
        index,
        reverse_rows: matches!(code, 3 | 4 | 6 | 7),
        reverse_cols: matches!(code, 2 | 3 | 7 | 8),
    };
    let mirrored = Lazy::new(file.stored.size, DECODING, recipe);
    if !lies_on_side(file) {
        return Ok(mirrored);
    }
    file.wait()?;
    Ok(Lazy::boxed(vsc_core::transpose(&mirrored.eval())))
}
