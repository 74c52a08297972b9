//! Gives a PNG file the ending that the decoder wants, whatever follows its pixels.

use crate::fault::Fault;

const SIGNATURE_LEN: usize = 8;
const END: &[u8] = b"\0\0\0\0IEND\xae\x42\x60\x82";

pub(super) struct Mended {
    /// It may come after the pixels, where the decoder would meet it too late.
    pub exif: Option<Vec<u8>>,
    /// Whether the file had its end marker. If not, only decoding tells whether it is whole.
    pub ended: bool,
}

pub(super) fn mend(file: &mut Vec<u8>) -> Result<Mended, Fault> {
    let (mut exif, mut ended, mut last_pixels) = (None, false, None);
    let mut at = SIGNATURE_LEN;
    while let Some(&[a, b, c, d, ref kind @ ..]) = file.get(at..).and_then(<[u8]>::first_chunk::<8>)
    {
        let end = (at + 8).saturating_add(u32::from_be_bytes([a, b, c, d]) as usize);
        match kind {
            b"eXIf" if exif.is_none() => exif = file.get(at + 8..end).map(<[u8]>::to_vec),
            b"IDAT" | b"fdAT" => last_pixels = Some((at, end)),
            b"IEND" => ended = true,
            _ => {}
        }
        if ended || !kind.iter().all(u8::is_ascii_alphabetic) {
            break;
        }
        at = end.saturating_add(4);
    }
    let (start, end) = match last_pixels {
        Some(place) => place,
        None if ended => return Err(Fault::Damaged("the PNG has no image data".into())),
        None => return Err(Fault::Truncated),
    };
    if end.saturating_add(4) <= file.len() {
        file.truncate(end + 4);
    } else {
        // Perhaps only checksums are missing.
        file.truncate(end);
        let len = (file.len() - start - 8) as u32;
        file[start..start + 4].copy_from_slice(&len.to_be_bytes());
        file.extend(zlib_rs::crc32::crc32(0, &file[start + 4..]).to_be_bytes());
    }
    file.extend(END);
    Ok(Mended { exif, ended })
}
