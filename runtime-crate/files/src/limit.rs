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
