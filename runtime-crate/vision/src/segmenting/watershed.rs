//! Flooding a relief from markers.

use crate::sources::expect_one_shape;
use ndarray::Array2;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use vsc_core::rows::convert::widen;
use vsc_core::rows::recipe::MakeLazy;
use vsc_core::{Lazy, Number, Source};
use vsc_imaging::keys::Keyed;
use vsc_imaging::plane::Collected;
use vsc_system::alloc;

/// Grows the markers, which are the elements other than 0, until they meet. The lowest ground is
/// flooded first, from side to side, and level ground goes to whichever marker is nearer.
///
/// ```
/// use vsc_runtime::{array, watershed, watershed_within};
/// let (relief, markers) = (array![[0, 9, 3, 2, 1]], array![[1, 0, 0, 0, 2]]);
/// assert_eq!(watershed(&relief, &markers), array![[1, 1, 2, 2, 2]]);
/// assert_eq!(watershed_within(&relief, &markers, relief.mapv(|v| v < 9)), array![[1, 0, 2, 2, 2]]);
/// ```
///
/// # Panics
/// If the shapes differ.
#[track_caller]
pub fn watershed(
    relief: impl Source<Elem: Number>,
    markers: impl Source<Elem = i32>,
) -> Array2<i32> {
    flooded(widen(relief), Lazy::boxed(markers), None)
}

/// As [`watershed`], but only where `mask` is true. The rest is 0.
///
/// # Panics
/// If the shapes differ.
#[track_caller]
pub fn watershed_within(
    relief: impl Source<Elem: Number>,
    markers: impl Source<Elem = i32>,
    mask: impl Source<Elem = bool>,
) -> Array2<i32> {
    flooded(widen(relief), Lazy::boxed(markers), Some(Lazy::boxed(mask)))
}

type Place = [u32; 2];

/// The flooded places whose neighbours are still to be tried, lowest and then oldest first.
#[derive(Default)]
struct Shore {
    /// The height, as a key, that the water has risen to.
    level: i64,
    /// What was flooded since it rose there, and is no higher.
    awash: VecDeque<Place>,
    higher: BinaryHeap<Reverse<(i64, usize, Place)>>,
    age: usize,
}

impl Shore {
    fn push(&mut self, height: f64, place: Place) {
        // Adding zero makes -0.0 level with 0.0.
        let key = (height + 0.0).key();
        if key <= self.level {
            self.awash.push_back(place);
        } else {
            self.age += 1;
            self.higher.push(Reverse((key, self.age, place)));
        }
    }

    fn pop(&mut self) -> Option<Place> {
        if !self.awash.is_empty() && self.higher.peek().is_none_or(|next| next.0.0 > self.level) {
            return self.awash.pop_front();
        }
        let Reverse((level, _, place)) = self.higher.pop()?;
        self.level = level;
        Some(place)
    }
}

#[track_caller]
fn flooded(
    relief: Lazy<'_, f64>,
    markers: Lazy<'_, i32>,
    mask: Option<Lazy<'_, bool>>,
) -> Array2<i32> {
    let (rows, cols) = relief.size();
    expect_one_shape("watershed", (rows, cols), markers.size());
    let mut dry = match mask {
        Some(mask) => {
            expect_one_shape("watershed", (rows, cols), mask.size());
            mask.eval().into_raw_vec_and_offset().0
        }
        None => vec![true; rows * cols],
    };
    let mut labels = markers.eval().into_raw_vec_and_offset().0;
    for (label, dry) in labels.iter_mut().zip(&mut dry) {
        *label = if *dry { *label } else { 0 };
        *dry &= *label == 0;
    }
    let relief = Collected::new(relief);
    let relief = relief.grid();
    let neighbours = |r: usize, c: usize| {
        let around = [
            (r.wrapping_sub(1), c),
            (r, c.wrapping_sub(1)),
            (r, c + 1),
            (r + 1, c),
        ];
        around.into_iter().filter(|&(r, c)| r < rows && c < cols)
    };
    let mut shore = Shore {
        level: i64::MIN,
        ..Shore::default()
    };
    for r in 0..rows {
        for c in 0..cols {
            if labels[r * cols + c] != 0 && neighbours(r, c).any(|(r, c)| dry[r * cols + c]) {
                shore.push(relief.row(r)[c], [r as u32, c as u32]);
            }
        }
    }
    while let Some([r, c]) = shore.pop() {
        let label = labels[r as usize * cols + c as usize];
        for (r, c) in neighbours(r as usize, c as usize) {
            if std::mem::take(&mut dry[r * cols + c]) {
                labels[r * cols + c] = label;
                shore.push(relief.row(r)[c], [r as u32, c as u32]);
            }
        }
    }
    alloc::matrix(rows, cols, labels)
}
