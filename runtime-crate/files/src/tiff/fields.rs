//! Writes directories of tagged values, in little-endian order.

use std::collections::BTreeMap;

use super::directory::layout_of;
use super::tag;

pub(super) const SHORT: u16 = 3;
pub(super) const LONG: u16 = 4;
const FRACTION: u16 = 5;
pub(super) const OPAQUE: u16 = 7;

pub(super) enum Field {
    /// A type, and the bytes of its values.
    Values(u16, Vec<u8>),
    Directory(Fields),
}

/// A directory, by tag.
#[derive(Default)]
pub(super) struct Fields(pub BTreeMap<u16, Field>);

impl Fields {
    /// Sets `tag` to whole numbers of the type `kind`, unless there are none.
    pub fn set(&mut self, tag: u16, kind: u16, numbers: &[usize]) {
        let len = if kind == SHORT { 2 } else { 4 };
        let bytes = numbers
            .iter()
            .flat_map(|number| number.to_le_bytes().into_iter().take(len));
        if !numbers.is_empty() {
            self.0.insert(tag, Field::Values(kind, bytes.collect()));
        }
    }

    pub fn set_resolution(&mut self, dpi: [f32; 2]) {
        const INCH: usize = 2;
        for (tag, dots) in [tag::X_RESOLUTION, tag::Y_RESOLUTION].into_iter().zip(dpi) {
            let parts = if dots.fract() == 0.0 || dots > 4e5 {
                1.0
            } else {
                1e4
            };
            let above = (f64::from(dots) * parts).round() as u32;
            self.set(tag, FRACTION, &[above as usize, parts as usize]);
        }
        self.set(tag::RESOLUTION_UNIT, SHORT, &[INCH]);
    }

    /// A file's header, and this as its only directory.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = b"II*\0\x08\0\0\0".to_vec();
        self.append(&mut out);
        out
    }

    fn append(&self, out: &mut Vec<u8>) {
        out.extend((self.0.len() as u16).to_le_bytes());
        let table = out.len();
        out.resize(table + 12 * self.0.len() + 4, 0);
        for (index, (tag, field)) in self.0.iter().enumerate() {
            let mut value = (out.len() as u32).to_le_bytes();
            let (kind, count) = match field {
                Field::Directory(fields) => {
                    fields.append(out);
                    (LONG, 1)
                }
                Field::Values(kind, bytes) => {
                    if bytes.len() <= 4 {
                        value = [0; 4];
                        value[..bytes.len()].copy_from_slice(bytes);
                    } else {
                        out.extend(bytes);
                        out.resize(out.len().next_multiple_of(2), 0);
                    }
                    let (len, numbers) = layout_of(*kind).unwrap_or((1, 1));
                    (*kind, (bytes.len() / len / numbers) as u32)
                }
            };
            let entry = [
                &tag.to_le_bytes()[..],
                &kind.to_le_bytes(),
                &count.to_le_bytes(),
                &value,
            ];
            out[table + 12 * index..][..12].copy_from_slice(&entry.concat());
        }
    }
}
