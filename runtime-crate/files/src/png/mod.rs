//! PNG, decoded a row at a time and compressed on every core.

mod deflate;
mod read;
mod write;

pub(super) use read::open;
pub(super) use write::write;
