//! The library: the functions that programs call, and the runtime routines behind them.

mod front_ends;
mod reference;
mod routines;
mod signature;
mod table;
mod vscode;

pub use reference::reference;
pub use routines::{Routine, Takes};
pub use signature::{
    Compound, Gives, Group, Kind, Lowering, Parameter, Preset, Signature, Sizing, Update,
};
pub use table::signatures;
pub use vscode::JPEG_QUALITY;
