//! Filters and compresses groups of rows, each on its own.

use png::{BitDepth, ColorType, chunk};

use super::deflate;
use crate::bands::{self, BandEncoder};
use crate::fault::Fault;
use vsc_imaging::bytes::Picture;
use vsc_system::atomic::AtomicFile;
use vsc_system::simd::multiversion;

/// Roughly the bytes in a group of rows. It depends on nothing else, so neither does the file.
const GROUP_BYTES: usize = 1 << 18;
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
const SUB: u8 = 1;
const PAETH: u8 = 4;

impl From<png::EncodingError> for Fault {
    fn from(error: png::EncodingError) -> Self {
        Self::Other(error.to_string())
    }
}

pub(crate) fn write(picture: &Picture<'_>, file: &mut AtomicFile) -> Result<(), Fault> {
    let (rows, cols) = picture.size();
    let mut info = png::Info::with_size(cols as u32, rows as u32);
    info.bit_depth = BitDepth::Eight;
    info.color_type = match picture.channel_count() {
        1 => ColorType::Grayscale,
        2 => ColorType::GrayscaleAlpha,
        3 => ColorType::Rgb,
        _ => ColorType::Rgba,
    };
    info.icc_profile = picture.profile.map(Into::into);
    let mut writer = png::Encoder::with_info(file, info)?.write_header()?;
    writer.write_chunk(chunk::IDAT, &ZLIB_HEADER)?;

    let group = (GROUP_BYTES / (cols * picture.channel_count())).max(16);
    let mut checksum = 1;
    bands::encode(
        picture,
        group,
        &|| encoder(picture, group),
        &mut |mut band| {
            while let Some((head, rest)) = band.split_at_checked(size_of::<Head>()) {
                let [compressed_len, len, own_checksum]: Head = bytemuck::pod_read_unaligned(head);
                let compressed;
                (compressed, band) = rest.split_at(compressed_len as usize);
                compressed
                    .chunks(1 << 30)
                    .try_for_each(|data| writer.write_chunk(chunk::IDAT, data))?;
                checksum = joined_checksum(checksum, own_checksum, len);
            }
            Ok(())
        },
    )?;
    let end = [&deflate::LAST_BLOCK[..], &(checksum as u32).to_be_bytes()].concat();
    writer.write_chunk(chunk::IDAT, &end)?;
    Ok(writer.finish()?)
}

/// What precedes each group in a band: its length compressed, its length before, and its checksum.
type Head = [u64; 3];

fn encoder<'a>(picture: &'a Picture<'_>, group: usize) -> BandEncoder<'a> {
    let channels = picture.channel_count();
    let len = picture.size().1 * channels;
    let mut merge = picture.merger();
    // Each row starts with a pixel of zeros, which is what filters see left of the image.
    let (mut row, mut above) = (vec![0; channels + len], vec![0; channels + len]);
    let (mut filtered, mut room) = (Vec::new(), Vec::new());
    Box::new(move |rows, out| {
        for top in rows.clone().step_by(group) {
            filtered.resize(group.min(rows.end - top) * (1 + len), 0);
            // Another thread may have the row above. Under zeros, Paeth's filter equals Sub.
            above.fill(0);
            for (y, line) in (top..).zip(filtered.chunks_mut(1 + len)) {
                merge(y, &mut row[channels..]);
                line[0] = if y == top { SUB } else { PAETH };
                paeth(&row, &above, channels, &mut line[1..]);
                std::mem::swap(&mut row, &mut above);
            }
            let compressed = deflate::compress(&filtered, &mut room);
            let checksum = simd_adler32::adler32(&filtered.as_slice());
            let head: Head = [
                compressed.len() as u64,
                filtered.len() as u64,
                checksum.into(),
            ];
            out.extend_from_slice(bytemuck::bytes_of(&head));
            out.extend_from_slice(compressed);
        }
    })
}

multiversion! {
    /// Each byte less whichever of its three neighbours is nearest to `left + up - corner`.
    fn paeth(row: &[u8], above: &[u8], channels: usize, out: &mut [u8]) {
        let values = row[channels..].iter().zip(row);
        let uppers = above[channels..].iter().zip(above);
        for (out, ((&value, &left), (&up, &corner))) in out.iter_mut().zip(values.zip(uppers)) {
            let (to_left, to_up) = (up.abs_diff(corner), left.abs_diff(corner));
            let to_corner = match (up >= corner) == (left >= corner) {
                true => to_left.saturating_add(to_up),
                false => to_left.abs_diff(to_up),
            };
            let other = if to_up <= to_corner { up } else { corner };
            *out = value.wrapping_sub(if to_left <= to_up.min(to_corner) { left } else { other });
        }
    }
}

/// The Adler-32 of two pieces of data, from that of each and the length of the second.
fn joined_checksum(first: u64, second: u64, second_len: u64) -> u64 {
    const MODULUS: u64 = 65_521;
    let carried = (first & 0xffff) + MODULUS - 1;
    let low = (carried + (second & 0xffff)) % MODULUS;
    let high = ((first >> 16) + (second >> 16) + second_len % MODULUS * carried) % MODULUS;
    high << 16 | low
}
