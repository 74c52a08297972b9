//! Image analysis: morphology, regions, features, local filters and warps.

#![forbid(unsafe_code)]

mod bits;
mod features;
mod filters;
mod flood;
mod lab;
mod morphology;
mod segmenting;
mod sources;
mod warp;

pub use features::{canny::canny, matching::match_template, peaks::peaks};
pub use filters::{bilateral::bilateral, clahe::clahe, over_zeros::gaussian_over_zeros};
pub use lab::lab;
pub use morphology::{Ordered, closing, dilate, erode, opening};
pub use morphology::{distance::distance, holes::fill_holes};
pub use segmenting::regions::{regions, regions_with};
pub use segmenting::watershed::{watershed, watershed_within};
pub use segmenting::{label::label, otsu::otsu};
pub use warp::{remap, remap_image, warp, warp_image};

/// The operations that give a [`Lazy`](vsc_core::Lazy).
pub mod lazy {
    pub use crate::features::canny::lazy_canny as canny;
    pub use crate::features::matching::lazy_match_template as match_template;
    pub use crate::filters::bilateral::lazy_bilateral as bilateral;
    pub use crate::filters::clahe::lazy_clahe as clahe;
    pub use crate::filters::over_zeros::lazy_gaussian_over_zeros as gaussian_over_zeros;
    pub use crate::morphology::distance::lazy_distance as distance;
    pub use crate::morphology::{lazy_closing as closing, lazy_opening as opening};
    pub use crate::morphology::{lazy_dilate as dilate, lazy_erode as erode};
    pub use crate::warp::{lazy_remap as remap, lazy_warp as warp, lazy_warp_image as warp_image};
}
