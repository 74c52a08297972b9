//! The limit on an image's pixels, which stops a small file from claiming all memory.

use std::sync::LazyLock;

use super::fault::Fault;

const DEFAULT_MAX_PIXELS: u64 = 500_000_000;

static MAX_PIXELS: LazyLock<Result<u64, String>> =
    LazyLock::new(|| match std::env::var("VSC_MAX_PIXELS") {
        Ok(text) if !text.is_empty() => text.trim().parse().map_err(|_| text),
        _ => Ok(DEFAULT_MAX_PIXELS),
    });

/// Checks the size that a file declares, before any memory is set aside for it.
pub(super) fn check(width: usize, height: usize) -> Result<(), Fault> {
    let pixels = (width as u64).saturating_mul(height as u64);
    let size = format_args!("the image is {width} wide and {height} high");
    Err(Fault::Other(match &*MAX_PIXELS {
        Err(text) => format!("VSC_MAX_PIXELS must be a whole number, but is {text:?}"),
        _ if pixels == 0 => format!("{size}, so it has no pixels"),
        Ok(limit) if pixels > *limit => format!(
            "{size}: {pixels} pixels, more than the limit of {limit}; \
             set VSC_MAX_PIXELS to raise it"
        ),
        _ if width.max(height) > i32::MAX as usize => {
            format!("{size}, but the most rows or columns is {}", i32::MAX)
        }
        _ => return Ok(()),
    }))
}

/// As [`check`], for a file that may have any number of channels. Gives the number of samples.
pub(super) fn count_samples((rows, cols): (usize, usize), channels: usize) -> Result<usize, Fault> {
    /// The channels that a picture at the limit may have.
    const CHANNELS: u64 = 8;
    check(cols, rows)?;
    let limit = MAX_PIXELS
        .as_ref()
        .map_or(0, |limit| limit.saturating_mul(CHANNELS));
    // A sample has at most 64 bits, and those must be countable too.
    let count = rows
        .checked_mul(cols)
        .and_then(|pixels| pixels.checked_mul(channels));
    let count = count.filter(|&count| count as u64 <= limit && count.checked_mul(64).is_some());
    count.ok_or_else(|| {
        Fault::Other(format!(
            "the image is {cols} wide and {rows} high in {channels} channels, more than the limit \
             of {limit} samples; set VSC_MAX_PIXELS to raise it"
        ))
    })
}
