//! Charts and colour maps, as images.
#![forbid(unsafe_code)]

mod canvas;
mod charts;
mod colours;
mod frame;
mod heat;
mod pen;
mod scale;

pub use charts::{bar, plot, scatter};
pub use heat::{colormap, heatmap};
