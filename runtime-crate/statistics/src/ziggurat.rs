//! The normal distribution by Marsaglia and Tsang's ziggurat: a stack of layers of equal area that
//! covers the bell. Nearly every point of a layer lies under the curve, and needs no test.

use crate::random::{fraction, next};
use libm::{erfc, exp, log};
use std::f64::consts::{FRAC_PI_2, SQRT_2};
use std::sync::LazyLock;

const LAYERS: usize = 256;
/// Where the tail starts, for that many layers.
const TAIL: f64 = 3.654_152_885_361_009;

pub struct Ziggurat {
    /// Half the width of each layer, from the bottom up, and then zero.
    widths: [f64; LAYERS + 1],
    /// The bell's height at each of those.
    heights: [f64; LAYERS + 1],
}

/// `libm` gives the same bits on every system.
fn bell(x: f64) -> f64 {
    exp(-0.5 * x * x)
}

impl Ziggurat {
    #[inline]
    pub fn get() -> &'static Self {
        static ZIGGURAT: LazyLock<Ziggurat> = LazyLock::new(Ziggurat::new);
        &ZIGGURAT
    }

    fn new() -> Self {
        let area = TAIL * bell(TAIL) + FRAC_PI_2.sqrt() * erfc(TAIL / SQRT_2);
        let mut widths = [0.0; LAYERS + 1];
        (widths[0], widths[1]) = (area / bell(TAIL), TAIL);
        for layer in 2..LAYERS {
            let below = widths[layer - 1];
            widths[layer] = (-2.0 * log(area / below + bell(below))).sqrt();
        }
        let heights = widths.map(bell);
        Self { widths, heights }
    }

    /// The low bits choose a layer, and the high bits a point across it.
    #[inline(always)]
    fn point(&self, bits: u64) -> (usize, f64) {
        let layer = bits as usize % LAYERS;
        let across = ((bits as i64) >> 11) as f64 / (1u64 << 52) as f64;
        (layer, across * self.widths[layer])
    }

    #[inline(always)]
    pub fn normal(&self, bits: u64) -> f64 {
        match self.point(bits) {
            (layer, x) if x.abs() < self.widths[layer + 1] => x,
            _ => self.at_an_edge(bits),
        }
    }

    /// Any further bits come from a generator that starts at the first ones.
    #[cold]
    fn at_an_edge(&self, bits: u64) -> f64 {
        let ((layer, x), mut state) = (self.point(bits), bits);
        let mut uniform = || fraction(next(&mut state));
        if layer == 0 {
            loop {
                let beyond = -log(1.0 - uniform()) / TAIL;
                if -2.0 * log(1.0 - uniform()) >= beyond * beyond {
                    return (TAIL + beyond).copysign(x);
                }
            }
        }
        let (bottom, top) = (self.heights[layer], self.heights[layer + 1]);
        if bottom + (top - bottom) * uniform() < bell(x) {
            return x;
        }
        self.normal(next(&mut state))
    }
}
