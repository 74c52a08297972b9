//! Counts of pixel values, and equalisation by them.

use crate::Image;
use ndarray::Array2;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use vsc_core::rows::convert::{converted, pixels, widen};
use vsc_core::rows::recipe::MakeLazy;
use vsc_core::{Lazy, Number, Source};
use vsc_system::{alloc, parallel};

pub const LEVELS: usize = 256;

/// A 1x256 matrix of how many elements would be saved as each value.
///
/// ```
/// use vsc_runtime::{array, equalize, histogram};
/// let m = array![[-3.0, 0.4, 10.0, 20.0, 30.0]];
/// assert_eq!(histogram(&m)[[0, 0]], 2);
/// assert_eq!(equalize(&m), array![[0.0, 0.0, 85.0, 170.0, 255.0]]);
/// ```
pub fn histogram(source: impl Source<Elem: Number>) -> Array2<i32> {
    counts_as_matrix(&pixels(source))
}

/// An image with the same channels, each of which is its [`histogram`].
pub fn histograms(image: &Image<impl Source<Elem: Number>>) -> Image {
    let planes = image
        .planes
        .iter()
        .map(|plane| widen(histogram(plane)).eval())
        .collect();
    Image {
        names: image.names.clone(),
        planes,
        alpha: None,
        metadata: Default::default(),
    }
}

/// Spreads the values, as they would be saved, evenly over the whole numbers from 0 to 255. If they
/// are all the same, they stay so.
///
/// # Panics
/// If the result does not fit in memory.
#[track_caller]
pub fn equalize(source: impl Source<Elem: Number>) -> Array2<f64> {
    spread(pixels(source))
}

fn counts_as_matrix(source: &Lazy<'_, u8>) -> Array2<i32> {
    let counts = count(source).map(|count| i32::try_from(count).unwrap_or(i32::MAX));
    alloc::matrix(1, LEVELS, counts.to_vec())
}

/// Neighbours are often equal, and would wait for each other's update of one counter.
const TABLES: usize = 4;

/// Counts of bytes.
pub struct Tally([[u64; LEVELS]; TABLES]);

impl Default for Tally {
    fn default() -> Self {
        Self([[0; LEVELS]; TABLES])
    }
}

impl Tally {
    pub fn add(&mut self, values: &[u8]) {
        let (groups, rest) = values.as_chunks::<TABLES>();
        for group in groups {
            for (table, &value) in self.0.iter_mut().zip(group) {
                table[usize::from(value)] += 1;
            }
        }
        for &value in rest {
            self.0[0][usize::from(value)] += 1;
        }
    }

    pub fn counts(&self) -> [u64; LEVELS] {
        std::array::from_fn(|level| self.0.iter().map(|table| table[level]).sum())
    }
}

fn count(source: &dyn Source<Elem = u8>) -> [u64; LEVELS] {
    let totals = [const { AtomicU64::new(0) }; LEVELS];
    let height = source.effort().then(2, 0).band_height(source.size());
    parallel::bands(source.size().0, height, &|bands| {
        let (mut reader, mut tally) = (source.reader(), Tally::default());
        bands.flatten().for_each(|r| tally.add(reader.row(r)));
        for (total, count) in totals.iter().zip(tally.counts()) {
            total.fetch_add(count, Relaxed);
        }
    });
    totals.map(AtomicU64::into_inner)
}

#[track_caller]
fn spread(source: Lazy<'_, u8>) -> Array2<f64> {
    let source = if source.stored().is_some() {
        source
    } else {
        Lazy::boxed(source.eval())
    };
    let counts = count(&source);
    let darkest = counts.iter().position(|&count| count > 0).unwrap_or(0);
    let brighter: u64 = counts[darkest + 1..].iter().sum();
    let mut table = [if brighter == 0 { darkest as f64 } else { 0.0 }; LEVELS];
    let mut running = 0;
    for level in darkest + 1..LEVELS {
        running += counts[level];
        table[level] = (255.0 * running as f64 / brighter as f64).round_ties_even();
    }
    converted(source, move |value| table[usize::from(value)]).eval()
}
