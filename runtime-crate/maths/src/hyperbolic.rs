//! The hyperbolic tangent.

use crate::exp;

/// The hyperbolic tangent, within three units in the last place.
#[inline(always)]
pub fn tanh(x: f64) -> f64 {
    let (size, z) = (x.abs(), x * x);
    // Near zero the exponential would cancel. There nine terms of Lambert's continued fraction do.
    let lost = 11_486_475.0 + z * (810_810.0 + z * (12_870.0 + z * 44.0));
    let whole = 34_459_425.0 + z * (16_216_200.0 + z * (945_945.0 + z * (13_860.0 + z * 45.0)));
    let (from, above, below) = match size < 0.7 {
        true => (size, size * z * lost, whole),
        false => (1.0, 2.0, exp(2.0 * size) + 1.0),
    };
    (from - above / below).copysign(x)
}

#[cfg(test)]
mod tests {
    use super::tanh;

    #[test]
    fn it_agrees_with_the_systems() {
        let odd = [0.0, 5e-324, 1e-200, 1e-9, 400.0, 1e300, f64::INFINITY];
        for x in (1..20_000).map(|i| f64::from(i) / 999.0).chain(odd) {
            assert!(tanh(x).to_bits().abs_diff(x.tanh().to_bits()) <= 3, "{x}");
            assert_eq!(tanh(-x).to_bits(), (-tanh(x)).to_bits());
        }
        assert!(tanh(f64::NAN).is_nan());
    }
}
