//! The library: the functions that programs call, and the runtime routines behind them.

mod composition;
mod facts;
mod index;
mod reference;
mod routines;
mod signature;
mod tags;
mod topics;
mod vocabulary;

pub use composition::{Composition, Lift};
pub use facts::{Facts, Takes, runtime};
pub use index::{Caller, names, overloads};
pub use reference::reference;
pub use routines::Routine;
pub use signature::{Compound, Lowering, Parameter, Signature, Update};
pub use topics::JPEG_QUALITY;
pub use vocabulary::{AXIS_WORDS, Gives, Kind, Preset, Size, Sizing};
