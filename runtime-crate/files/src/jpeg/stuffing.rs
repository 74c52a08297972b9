//! Byte stuffing: in coded data, a zero follows each 0xFF so that it does not look like a marker.

use std::ops::Range;

use super::tables::marker;

/// The place of the first 0xFF in `bytes`.
#[inline]
pub(super) fn find_ff(bytes: &[u8]) -> Option<usize> {
    memchr::memchr(0xff, bytes)
}

/// Appends `coded` to `out`, stuffed.
pub(super) fn stuff(mut coded: &[u8], out: &mut Vec<u8>) {
    out.reserve(coded.len() + coded.len() / 32);
    while let Some(at) = find_ff(coded) {
        out.extend_from_slice(&coded[..=at]);
        out.push(0);
        coded = &coded[at + 1..];
    }
    out.extend_from_slice(coded);
}

/// Removes the stuffing and restart markers of the scan at `start`, in place.
///
/// Gives the data of each restart interval, and the place of the marker that ends the scan or else
/// of the file's end.
pub(super) fn unstuff(file: &mut [u8], start: usize) -> (Vec<Range<usize>>, usize) {
    let mut intervals = Vec::new();
    let (mut read, mut written, mut interval) = (start, start, start);
    loop {
        let at = find_ff(&file[read..]).map_or(file.len(), |found| read + found);
        let next = file.get(at + 1).copied().unwrap_or(marker::END);
        let kept = at + usize::from(next == 0);
        file.copy_within(read..kept, written);
        written += kept - read;
        read = at + 2;
        match next {
            0 => {}
            0xff => read -= 1,
            marker::FIRST_RESTART..=marker::LAST_RESTART => {
                intervals.push(interval..written);
                interval = written;
            }
            _ => {
                intervals.push(interval..written);
                return (intervals, at);
            }
        }
    }
}
