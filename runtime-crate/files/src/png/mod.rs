//! PNG, decoded a row at a time and compressed on every core.

mod chunks;
mod read;
mod write;

pub(super) use read::{decode, page_count};
pub(super) use write::write;
