//! What an image carries from a load to a save, besides its pixels.

use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Metadata {
    /// An ICC colour profile.
    pub profile: Option<Arc<[u8]>>,
    /// An EXIF block for the upright picture, without a thumbnail.
    pub exif: Option<Arc<[u8]>>,
    /// Pixels to an inch, across and down.
    pub dpi: Option<[f32; 2]>,
    /// Whether the file was grey.
    pub grey: bool,
}
