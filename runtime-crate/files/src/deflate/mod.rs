//! Deflates groups of rows, each on its own, so that every core works and the results can be joined.

mod huffman;

use zlib_rs::{Deflate, DeflateFlush};

use crate::bands::{self, BandEncoder, Scanlines};
use crate::fault::Fault;

pub(super) const HEADER: [u8; 2] = [0x78, 0x01];
/// The block that ends a stream: empty, with the fixed code.
pub(super) const LAST_BLOCK: [u8; 2] = [0x03, 0x00];

/// Roughly the bytes in a group of rows. It depends on nothing else, so neither does the file.
const GROUP_BYTES: usize = 1 << 18;
/// The bytes of a group on which the compressors are tried.
const TRIAL_BYTES: usize = 1 << 14;
const QUICK: i32 = 3;
const THOROUGH: i32 = 6;

pub(super) struct Group<'a> {
    /// They start and end on a whole byte, and none is the last.
    pub blocks: &'a [u8],
    /// The length and Adler-32 of what they hold.
    pub len: u64,
    pub checksum: u32,
}

/// Appends what a row becomes before it is compressed. Each thread has its own.
pub(super) type Filter<'a> = Box<dyn FnMut(usize, &mut Vec<u8>) + 'a>;

/// What precedes each group in a band: its length compressed, its length before, and its checksum.
type Head = [u64; 3];

pub(super) fn group_rows(lines: &dyn Scanlines) -> usize {
    (GROUP_BYTES / lines.row_len()).max(16)
}

/// Gives `sink` the groups from the top down.
pub(super) fn groups<'a>(
    lines: &dyn Scanlines,
    filter: &(dyn Fn() -> Filter<'a> + Sync),
    sink: &mut (dyn FnMut(Group<'_>) -> Result<(), Fault> + Send),
) -> Result<(), Fault> {
    let group = group_rows(lines);
    let encoder = || -> BandEncoder<'a> {
        let (mut filter, mut data, mut room) = (filter(), Vec::new(), Vec::new());
        Box::new(move |rows, out| {
            for top in rows.clone().step_by(group) {
                data.clear();
                (top..rows.end.min(top + group)).for_each(|row| filter(row, &mut data));
                let blocks = compress(&data, &mut room);
                let checksum = zlib_rs::adler32::adler32(1, &data);
                let head: Head = [blocks.len() as u64, data.len() as u64, checksum.into()];
                out.extend_from_slice(bytemuck::bytes_of(&head));
                out.extend_from_slice(blocks);
            }
        })
    };
    bands::encode(lines, group, &encoder, &mut |mut band| {
        while let Some((head, rest)) = band.split_at_checked(size_of::<Head>()) {
            let [blocks_len, len, checksum]: Head = bytemuck::pod_read_unaligned(head);
            let (blocks, checksum) = (&rest[..blocks_len as usize], checksum as u32);
            sink(Group {
                blocks,
                len,
                checksum,
            })?;
            band = &rest[blocks.len()..];
        }
        Ok(())
    })
}

/// Searching for repeats is most of deflate's work. It shrinks a drawing severalfold and a photo
/// hardly at all, so a trial decides whether to.
fn compress<'a>(data: &[u8], room: &'a mut Vec<u8>) -> &'a [u8] {
    if data.len() <= 2 * TRIAL_BYTES {
        return with_repeats(data, THOROUGH, room);
    }
    let trial = &data[data.len() / 2..][..TRIAL_BYTES];
    let searched = with_repeats(trial, QUICK, room).len();
    if searched < TRIAL_BYTES / 16 {
        // Long repeats are found quickly at any level.
        with_repeats(data, THOROUGH, room)
    } else if searched * 100 < huffman::compress(trial, room).len() * 90 {
        with_repeats(data, QUICK, room)
    } else {
        huffman::compress(data, room)
    }
}

fn with_repeats<'a>(data: &[u8], level: i32, room: &'a mut Vec<u8>) -> &'a [u8] {
    room.resize(room.len().max(zlib_rs::compress_bound(data.len()) + 16), 0);
    let mut deflater = Deflate::new(level, false, 15);
    let flushed = deflater
        .compress(data, room, DeflateFlush::SyncFlush)
        .is_ok();
    let len = deflater.total_out() as usize;
    if flushed && deflater.total_in() == data.len() as u64 && len < room.len() {
        return &room[..len];
    }
    // One call takes at most 4 GB.
    huffman::compress(data, room)
}
