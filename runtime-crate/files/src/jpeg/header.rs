//! Writes the segments that precede the pixels.

use super::encoder::{Encoder, Sampling};
use super::tables::{CodeSpec, PROFILE_TAG, marker};
use crate::fault::Fault;
use vsc_imaging::picture::Metadata;

const SEGMENT_ROOM: usize = u16::MAX as usize - 2;
/// The bytes of a colour profile that fit in one segment.
const PROFILE_PART: usize = SEGMENT_ROOM - 2 - PROFILE_TAG.len();
const EXIF_TAG: &[u8] = b"Exif\0\0";

impl Encoder {
    /// All that comes before the first strip.
    pub fn header(&self, metadata: &Metadata) -> Result<Vec<u8>, Fault> {
        let [profile, exif] =
            [&metadata.profile, &metadata.exif].map(|data| data.as_deref().unwrap_or_default());
        if profile.len() > 255 * PROFILE_PART {
            return Err(Fault::Other(
                "the colour profile is too large for JPEG".into(),
            ));
        } else if EXIF_TAG.len() + exif.len() > SEGMENT_ROOM {
            return Err(Fault::Other("the EXIF data is too large for JPEG".into()));
        }
        let mut out = vec![0xff, marker::START];
        let mut segment = |kind: u8, parts: &[&[u8]]| {
            let body = parts.concat();
            out.extend([0xff, kind]);
            out.extend((body.len() as u16 + 2).to_be_bytes());
            out.extend(body);
        };
        let number = |n: usize| (n as u16).to_be_bytes();
        let dpi = metadata
            .dpi
            .filter(|dpi| dpi.iter().all(|dots| (1.0..65_535.0).contains(dots)));
        let [across, down] = dpi
            .unwrap_or([1.0; 2])
            .map(|dots| number(dots.round() as usize));
        let unit = u8::from(dpi.is_some());
        segment(
            marker::JFIF,
            &[b"JFIF\0", &[1, 1, unit], &across, &down, &[0, 0]],
        );
        if !exif.is_empty() {
            segment(marker::EXIF, &[EXIF_TAG, exif]);
        }
        let parts = profile.chunks(PROFILE_PART);
        let count = parts.len() as u8;
        for (order, part) in (1..=count).zip(parts) {
            segment(marker::PROFILE, &[PROFILE_TAG, &[order, count], part]);
        }
        let luma = if self.sampling == Sampling::Halved {
            0x22
        } else {
            0x11
        };
        let (kinds, frame, scan): (_, &[u8], &[u8]) = if self.sampling != Sampling::Grey {
            (
                2,
                &[3, 1, luma, 0, 2, 0x11, 1, 3, 0x11, 1],
                &[3, 1, 0, 2, 0x11, 3, 0x11],
            )
        } else {
            (1, &[1, 1, 0x11, 0], &[1, 1, 0])
        };
        for (slot, quantiser) in (0..kinds).zip(&self.quantisers) {
            segment(marker::STEPS, &[&[slot], &quantiser.steps]);
        }
        segment(
            marker::BASELINE,
            &[&[8], &number(self.height), &number(self.width), frame],
        );
        for slot in 0..kinds {
            let (dc, ac) = (
                CodeSpec::standard_dc(slot.into()),
                CodeSpec::standard_ac(slot.into()),
            );
            segment(marker::HUFFMAN, &[&[slot], &dc.counts, &dc.symbols]);
            segment(marker::HUFFMAN, &[&[0x10 | slot], &ac.counts, &ac.symbols]);
        }
        segment(
            marker::RESTART_INTERVAL,
            &[&number(self.width.div_ceil(self.strip_rows()))],
        );
        segment(marker::SCAN, &[scan, &[0, 63, 0]]);
        Ok(out)
    }
}
