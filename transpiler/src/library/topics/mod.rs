//! The library's functions, by topic. `NAME.rs` declares those that the runtime or the checker
//! carries out, and `NAME.vsc` holds those that are written in VSCOde.

mod algebra;
mod colour;
mod drawing;
mod elements;
mod facelab;
mod faces;
mod features;
mod files;
mod filters;
mod fourier;
mod geometry;
mod lists;
mod making;
mod matcv;
mod morphology;
mod mpl;
mod output;
mod plots;
mod random;
mod reducing;
mod searching;
mod segmenting;
mod sip;
mod tables;
#[cfg(test)]
mod trial;

pub use files::JPEG_QUALITY;

use super::Signature;
use crate::language::Language;

/// A page of the reference.
pub struct Topic {
    pub title: &'static str,
    /// One sentence, for the index.
    pub about: &'static str,
    /// The language whose programs can call these functions.
    pub language: Language,
    /// The text of its `.vsc` file, if it has one.
    pub compositions: &'static str,
    pub signatures: &'static [Signature],
}

/// Each topic with the name of its files, in the order of the reference. Forms of one function are
/// tried in this order too.
pub const TOPICS: &[(&str, Topic)] = &[
    ("output", output::TOPIC),
    ("making", making::TOPIC),
    ("lists", lists::TOPIC),
    ("elements", elements::TOPIC),
    ("reducing", reducing::TOPIC),
    ("searching", searching::TOPIC),
    ("random", random::TOPIC),
    ("algebra", algebra::TOPIC),
    ("fourier", fourier::TOPIC),
    ("tables", tables::TOPIC),
    ("plots", plots::TOPIC),
    ("files", files::TOPIC),
    ("colour", colour::TOPIC),
    ("filters", filters::TOPIC),
    ("geometry", geometry::TOPIC),
    ("morphology", morphology::TOPIC),
    ("segmenting", segmenting::TOPIC),
    ("features", features::TOPIC),
    ("drawing", drawing::TOPIC),
    ("faces", faces::TOPIC),
    ("facelab", facelab::TOPIC),
    ("matcv", matcv::TOPIC),
    ("sip", sip::TOPIC),
    ("mpl", mpl::TOPIC),
    #[cfg(test)]
    ("trial", trial::TOPIC),
    #[cfg(test)]
    ("trial_matcv", trial::MATCV),
];

/// What declarations are written with.
mod prelude {
    pub use super::Topic;
    pub use crate::language::Language;
    pub(crate) use crate::library::signature::params;
    pub use crate::library::{
        Compound, Facts, Gives, Lowering, Preset, Routine, Signature, Size, Sizing, Takes, runtime,
    };

    pub const MAX: i32 = i32::MAX;
    pub const ALIKE: Gives = Gives::Alike(Sizing::Same);
    pub const DOUBLES: Gives = Gives::Doubles(Sizing::Same);
    pub const MASK: Gives = Gives::Mask(Sizing::Same);

    pub const fn statistics(path: &'static str) -> Facts {
        runtime(path).feature("statistics")
    }

    /// The function at `path` in the runtime's layer for image analysis.
    pub const fn vision(path: &'static str) -> Facts {
        runtime(path).feature("vision")
    }
}
