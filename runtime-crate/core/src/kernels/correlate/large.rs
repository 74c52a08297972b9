//! Chooses how to apply a large kernel, from its weights and the size of the matrix alone.

use super::separable::{Flat, Outer};
use super::tiles::Tiles;

/// Up to this many weights are applied one by one, as the compiler does with a constant kernel.
pub const MOST_DIRECT: usize = 256;

/// Gives a row as doubles with its borders. Rows count from the first that the kernel sees.
pub type ReadRow<'a> = dyn FnMut(usize, &mut [f64]) + 'a;
/// Computes a row of the result. It holds one reader's state.
pub type Filler<'a> = Box<dyn FnMut(usize, &mut ReadRow<'_>, &mut [f64]) + 'a>;

pub trait Method: Sync {
    fn start(&self) -> Filler<'_>;

    /// The rows of work that are lost when a reader starts or jumps.
    fn halo(&self) -> usize;
}

/// Finite weights in row-major order.
pub struct Kernel {
    pub rows: usize,
    pub cols: usize,
    pub weights: Vec<f64>,
}

/// `None` if applying each weight is as quick. The matrix must not be empty.
pub fn method(kernel: Kernel, size: (usize, usize)) -> Option<Box<dyn Method>> {
    if !kernel.weights.iter().all(|weight| weight.is_finite()) {
        return None;
    }
    if let Some(flat) = Flat::of(&kernel, size.1) {
        return Some(Box::new(flat));
    }
    let outer = Outer::of(&kernel, size.1);
    let terms = kernel.weights.iter().filter(|&&weight| weight != 0.0);
    let to_beat = match outer {
        Some(_) => kernel.rows + kernel.cols,
        None => terms.count(),
    };
    match Tiles::cheaper_than(to_beat, kernel, size) {
        Some(tiles) => Some(Box::new(tiles)),
        None => Some(Box::new(outer?)),
    }
}

/// The greatest number of which all `values` are multiples, if none is a huge multiple.
pub fn common_unit(values: &[f64]) -> Option<f64> {
    let finest = largest(values) / (1u64 << 40) as f64;
    values.iter().try_fold(0.0, |mut unit: f64, value| {
        let mut rest = value.abs();
        while rest != 0.0 {
            (unit, rest) = (rest, unit % rest);
        }
        (unit == 0.0 || unit > finest).then_some(unit)
    })
}

/// The greatest magnitude, or NaN if there is one.
#[inline(always)]
pub fn largest(values: &[f64]) -> f64 {
    let bits = values.iter().map(|value| value.abs().to_bits());
    f64::from_bits(bits.fold(0, u64::max))
}
