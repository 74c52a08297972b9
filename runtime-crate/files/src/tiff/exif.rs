//! What a TIFF directory or an EXIF block says about a picture, and the part that a save may keep.

use super::directory::{Directory, File, layout_of};
use super::fields::{Field, Fields, SHORT};
use super::tag;
use crate::decode::{About, dpi};
use crate::raster::swap_bytes;

/// The most that is copied, however many entries claim the same bytes.
const MOST_BYTES: usize = 1 << 20;

impl About {
    /// Reads an EXIF block, with or without the prefix that JPEG gives it. Damage here does not
    /// spoil the pixels, so what cannot be read is left out.
    pub(crate) fn from_exif(block: Option<&[u8]>) -> Self {
        let directory = block.and_then(first_directory);
        directory.map_or_else(Self::default, |directory| Self::from_directory(&directory))
    }

    pub(super) fn from_directory(directory: &Directory<'_>) -> Self {
        let mut about = Self::default();
        if let Some(code @ 1..=8) = directory.number(tag::ORIENTATION) {
            about.orientation = code as u8;
        }
        let inches = match directory.number(tag::RESOLUTION_UNIT) {
            None | Some(2) => 1.0,
            Some(3) => 1.0 / 2.54,
            _ => 0.0,
        };
        let dots = |tag| directory.reals(tag).map_or(0.0, |[dots]| dots);
        about.metadata.dpi = dpi([tag::X_RESOLUTION, tag::Y_RESOLUTION].map(dots), inches);
        let mut kept = descriptive(directory, 0, &mut { MOST_BYTES });
        if !kept.0.is_empty() {
            kept.set(tag::ORIENTATION, SHORT, &[1]);
            about.metadata.exif = Some(kept.to_bytes().into());
        }
        about
    }
}

fn first_directory(block: &[u8]) -> Option<Directory<'_>> {
    let file = File::new(if block.starts_with(b"Exif") {
        block.get(6..)?
    } else {
        block
    })?;
    file.directory(file.pages().next()?)
}

/// The fields of a block that [`About`] made.
pub(super) fn fields_of(block: &[u8]) -> Option<Fields> {
    Some(descriptive(&first_directory(block)?, 0, &mut {
        MOST_BYTES
    }))
}

/// The entries that stay true when the pixels change. That leaves out the thumbnail, which is in
/// the next directory, and the maker's note, which may hold another and cannot be moved.
fn descriptive(directory: &Directory<'_>, depth: usize, room: &mut usize) -> Fields {
    let mut fields = Fields::default();
    for entry in &directory.entries {
        if fields.0.contains_key(&entry.tag) {
            continue;
        }
        let field = match (entry.tag, depth) {
            (tag::EXIF | tag::GPS, 0) | (tag::INTEROPERABILITY, 1) => {
                let inner = directory
                    .number(entry.tag)
                    .and_then(|at| directory.file.directory(at));
                let inner = inner.map(|inner| descriptive(&inner, depth + 1, room));
                Field::Directory(inner.unwrap_or_default())
            }
            (tag::MAKER_NOTE | tag::EXIF_WIDTH | tag::EXIF_HEIGHT, _) => continue,
            // Names, descriptions, the date, ratings and the copyright.
            (269..=272 | 285 | 305 | 306 | 315 | 316 | 18_246 | 18_249 | 33_432, 0)
            | (36_864..=37_399 | 40_091..=40_095, 0)
            | (_, 1..) => {
                let Some(data) = entry.data.filter(|data| data.len() + 12 <= *room) else {
                    continue;
                };
                *room -= data.len() + 12;
                let mut bytes = data.to_vec();
                if let Some((len, _)) = layout_of(entry.kind).filter(|_| directory.file.big_endian)
                {
                    swap_bytes(&mut bytes, len);
                }
                Field::Values(entry.kind, bytes)
            }
            _ => continue,
        };
        fields.0.insert(entry.tag, field);
    }
    fields
}
