//! Filling the holes of a mask.

use crate::flood::Flood;
use ndarray::Array2;
use vsc_core::Source;
use vsc_system::parallel::{self, Effort};

/// Sets every false element that no path of false ones, side to side, joins to the edge.
///
/// ```
/// use vsc_runtime::{array, fill_holes};
/// let ring = array![[0, 1, 0], [1, 0, 1], [0, 1, 0]].mapv(|v| v == 1);
/// assert_eq!(fill_holes(&ring).mapv(u8::from), array![[0, 1, 0], [1, 1, 1], [0, 1, 0]]);
/// ```
///
/// # Panics
/// If the result does not fit in memory.
#[track_caller]
pub fn fill_holes(mask: impl Source<Elem = bool>) -> Array2<bool> {
    filled(&mask)
}

#[track_caller]
fn filled(mask: &dyn Source<Elem = bool>) -> Array2<bool> {
    let size = mask.size();
    let mut background = Flood::new(size, mask.effort(), true, &|| {
        let mut reader = mask.reader();
        Box::new(move |r, open, _| {
            open.iter_mut()
                .zip(reader.row(r))
                .for_each(|(open, set)| *open = !set)
        })
    });
    background.spread(false);
    parallel::build(size, Effort::new(1, 0), &|bands| {
        for (rows, band) in bands {
            for (r, out) in rows.zip(band.chunks_exact_mut(size.1)) {
                background.read(r, true, out);
            }
        }
    })
}
