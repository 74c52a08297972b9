//! TIFF and BigTIFF. The `tiff` crate refuses or misreads much of what scanners and microscopes
//! write, so we read the strips and tiles ourselves, over a crate for each compression.

mod chunks;
mod colour;
mod compression;
mod directory;
mod exif;
mod fax;
mod fields;
mod line;
mod tag;
mod write;

use std::sync::Arc;

use crate::decode::About;
use crate::fault::Fault;
use crate::raster::Raster;
use chunks::Chunks;
use directory::{Directory, File};

pub(super) use write::write;

/// The bit of the subfile type that marks a smaller copy of another page.
const REDUCED: usize = 1;

/// Tags without whose values the pixels would be misread.
const VITAL: [u16; 9] = [
    tag::BITS,
    tag::SAMPLE_FORMAT,
    tag::EXTRA_SAMPLES,
    tag::STRIP_OFFSETS,
    tag::TILE_OFFSETS,
    tag::PALETTE,
    tag::JPEG_TABLES,
    tag::LUMA_WEIGHTS,
    tag::REFERENCE_CODES,
];

pub(super) fn page_count(file: &[u8]) -> Result<usize, Fault> {
    let count = File::new(file).map_or(0, |file| file.pages().count());
    (count > 0).then_some(count).ok_or(Fault::Truncated)
}

pub(super) fn decode(file: &[u8], page: usize) -> Result<Raster, Fault> {
    let file = File::new(file).ok_or(Fault::Truncated)?;
    let directory = file.pages().nth(page).and_then(|at| file.directory(at));
    let directory = directory.ok_or(Fault::Truncated)?;
    if is_camera_raw(&directory) {
        return Err(Fault::Unsupported("the camera raw format".into()));
    }
    if (directory.entries.iter()).any(|entry| entry.data.is_none() && VITAL.contains(&entry.tag)) {
        return Err(Fault::Truncated);
    }
    let chunks = Chunks::new(&directory)?;
    let mut raster = Raster::blank(chunks.size, chunks.channels, chunks.depth.sample)?;
    raster.range = chunks.depth.range();
    raster.colour = colour::model(&directory, &chunks)?;
    raster.alpha = colour::alpha(&directory, &raster.colour, chunks.channels);
    chunks.read_into(&mut raster)?;

    raster.about = About::from_directory(&directory);
    raster.about.metadata.profile = directory.bytes(tag::PROFILE).map(Arc::from);
    // A preview or a pyramid is nothing that a load would be said to skip.
    let mut others = file
        .pages()
        .skip(1)
        .take(64)
        .filter_map(|at| file.directory(at));
    if page == 0 && others.any(|other| !is_reduced(&other)) {
        raster.about.pages = file.pages().count();
    }
    Ok(raster)
}

fn is_reduced(directory: &Directory<'_>) -> bool {
    directory.number(tag::SUBFILE_TYPE).unwrap_or(0) & REDUCED != 0
}

/// Whether this is a camera's raw file, of which a TIFF reader sees only a thumbnail.
fn is_camera_raw(directory: &Directory<'_>) -> bool {
    directory.number(tag::DNG_VERSION).is_some()
        || directory.number(tag::PHOTOMETRIC) == Some(colour::SENSOR_MOSAIC)
        || is_reduced(directory) && directory.number(tag::SUBDIRECTORIES).is_some()
}
