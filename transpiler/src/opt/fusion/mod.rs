//! Passes that bring the work on each matrix into one map, and those that clear the way for that.

pub mod drop_shape_checks;
pub mod expand_convolutions;
pub mod fuse_maps;
pub mod hoist_scalars;
pub mod split_channels;
