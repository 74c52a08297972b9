//! The bilateral filter, in single precision as OpenCV's is.

use ndarray::Array2;
use vsc_core::rows::convert::{converted, widen};
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::rows::ring::{Reach, Ring};
use vsc_core::{Border, Lazy, Number, Result, Source};
use vsc_imaging::plane::block;
use vsc_system::simd::multiversion;

const LARGEST_RADIUS: i32 = 1000;
const BLOCK: usize = 64;
/// The power of two at which a weight is zero.
const VANISHING: f32 = -127.0;

/// A blur that keeps edges: the mean of the disk of `radius` round each element, weighted by one
/// Gaussian of the difference in value and another of the distance. The edge is mirrored.
///
/// ```
/// use vsc_runtime::{array, bilateral};
/// let step = array![[0.0, 0.0, 200.0, 200.0]];
/// assert_eq!(bilateral(&step, 2, 10.0, 2.0), step);
/// ```
///
/// # Panics
/// Unless `radius` is from 0 to 1000, and both sigmas are positive.
#[track_caller]
pub fn bilateral(
    source: impl Source<Elem: Number>,
    radius: i32,
    sigma_value: f64,
    sigma_space: f64,
) -> Array2<f64> {
    lazy_bilateral(source, radius, sigma_value, sigma_space).eval()
}

/// `bilateral`, computed as it is read.
///
/// # Panics
/// Unless `radius` is from 0 to 1000, and both sigmas are positive.
#[track_caller]
pub fn lazy_bilateral<'a>(
    source: impl Source<Elem: Number> + 'a,
    radius: i32,
    sigma_value: f64,
    sigma_space: f64,
) -> Lazy<'a, f64> {
    smoothed(widen(source), radius, sigma_value, sigma_space)
}

#[track_caller]
fn smoothed(
    source: Lazy<'_, f64>,
    radius: i32,
    sigma_value: f64,
    sigma_space: f64,
) -> Lazy<'_, f64> {
    assert!(
        (0..=LARGEST_RADIUS).contains(&radius),
        "bilateral: radius must be from 0 to {LARGEST_RADIUS}, but is {radius}"
    );
    assert!(
        sigma_value > 0.0 && sigma_space > 0.0,
        "bilateral: the sigmas must be positive, but are {sigma_value:?} and {sigma_space:?}"
    );
    // The Gaussian of `x` is two to the power of this times the square of `x`.
    let rate =
        |sigma: f64| (-0.5 * std::f64::consts::LOG2_E / (sigma * sigma)).max(f32::MIN.into());
    let (radius, mut taps) = (radius as usize, Vec::new());
    for row in 0..=2 * radius {
        for col in 0..=2 * radius {
            let square = row.abs_diff(radius).pow(2) + col.abs_diff(radius).pow(2);
            let power = (square as f64 * rate(sigma_space)) as f32;
            if (1..=radius * radius).contains(&square) && power > VANISHING {
                taps.push(Tap { row, col, power });
            }
        }
    }
    let (size, effort) = (
        source.size(),
        source.effort().then(2 + 8 * taps.len(), 2 * radius),
    );
    let source = converted(source, |value| value as f32);
    Lazy::new(
        size,
        effort,
        Bilateral {
            source,
            radius,
            taps,
            rate: rate(sigma_value) as f32,
        },
    )
}

/// A neighbour, from the top left of the window, and its weight for its distance as a power of two.
struct Tap {
    row: usize,
    col: usize,
    power: f32,
}

struct Bilateral<'a> {
    source: Lazy<'a, f32>,
    radius: usize,
    /// All but the centre.
    taps: Vec<Tap>,
    rate: f32,
}

impl Recipe<f64> for Bilateral<'_> {
    fn start(&self) -> RowFiller<'_, f64> {
        let reach = Reach {
            right: self.radius + BLOCK,
            ..Reach::symmetric(self.radius, self.radius)
        };
        let mut ring = Ring::new(&self.source, Border::Mirror, reach);
        Box::new(move |r, out| {
            ring.seek(r);
            let shifted = |tap: &Tap| (&ring.row(tap.row)[tap.col..], tap.power);
            let neighbours: Vec<_> = self.taps.iter().map(shifted).collect();
            weigh(
                &ring.row(self.radius)[self.radius..],
                &neighbours,
                self.rate,
                out,
            );
        })
    }

    fn wait(&self) -> Result<()> {
        self.source.wait()
    }
}

multiversion! {
    /// Weights apply to differences from the centre, which keeps a flat area flat.
    fn weigh(centres: &[f32], neighbours: &[(&[f32], f32)], rate: f32, out: &mut [f64]) {
        for (index, out) in out.chunks_mut(BLOCK).enumerate() {
            let centres = block::<_, BLOCK>(centres, index * BLOCK);
            let (mut shifts, mut weights) = ([0.0_f32; BLOCK], [1.0_f32; BLOCK]);
            for &(row, power) in neighbours {
                let values = block::<_, BLOCK>(row, index * BLOCK);
                for c in 0..BLOCK {
                    let difference = values[c] - centres[c];
                    let weight = exp2((difference * rate).mul_add(difference, power));
                    shifts[c] = weight.mul_add(difference, shifts[c]);
                    weights[c] += weight;
                }
            }
            let mut means = [0.0; BLOCK];
            for c in 0..BLOCK {
                means[c] = f64::from(centres[c]) + f64::from(shifts[c] / weights[c]);
            }
            out.copy_from_slice(&means[..out.len()]);
        }
    }
}

/// Two to a power that is not positive, to within 3 parts in a million.
#[inline(always)]
fn exp2(power: f32) -> f32 {
    /// Adding this rounds to a whole number, and leaves its biased exponent in the low bits.
    const ROUND: f32 = (1 << 23) as f32 - VANISHING;
    let power = if power > VANISHING { power } else { VANISHING };
    let rounded = power + ROUND;
    let x = power - (rounded - ROUND);
    let fraction = x
        .mul_add(0.009_582_852, 0.055_906_434)
        .mul_add(x, 0.240_240_99)
        .mul_add(x, 0.693_124_2);
    fraction.mul_add(x, 1.0) * f32::from_bits(rounded.to_bits() << 23)
}
