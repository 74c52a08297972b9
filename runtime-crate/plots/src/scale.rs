//! The range of an axis, and the round numbers that mark it.

#[derive(Clone, Copy)]
pub struct Scale {
    /// The values at the left or the bottom, and at the other end.
    pub start: f64,
    pub end: f64,
    /// Only whole numbers are marked.
    pub is_whole: bool,
}

impl Scale {
    /// From the least to the greatest of the finite values, which are both 0 if there are none.
    pub fn tight(values: impl IntoIterator<Item = f64>) -> Self {
        let mut finite = values.into_iter().filter(|value| value.is_finite());
        let first = finite.next().unwrap_or(0.0);
        let whole = |value: f64| value as i64 as f64 == value;
        let point = Self {
            start: first,
            end: first,
            is_whole: whole(first),
        };
        finite.fold(point, |scale, value| Self {
            start: scale.start.min(value),
            end: scale.end.max(value),
            is_whole: scale.is_whole && whole(value),
        })
    }

    /// Halves do not overflow.
    fn half_span(self) -> f64 {
        self.end / 2.0 - self.start / 2.0
    }

    /// Wider by this fraction at each end, and wide enough to have marks.
    pub fn padded(self, fraction: f64) -> Self {
        let size = self.start.abs().max(self.end.abs());
        let margin = match self.half_span() {
            half if half > (size * 1e-14).max(1e-300) => half * (2.0 * fraction),
            _ if self.is_whole || size < 1e-290 => (size * 0.05).max(1.0),
            _ => size * 0.05,
        };
        Self {
            start: (self.start - margin).max(f64::MIN),
            end: (self.end + margin).min(f64::MAX),
            ..self
        }
    }

    /// How far along a value lies: 0 at the start and 1 at the end.
    #[inline]
    pub fn fraction(self, value: f64) -> f64 {
        (value / 2.0 - self.start / 2.0) / self.half_span()
    }

    /// About `count` multiples of 1, 2 or 5 times a power of ten, each with its label.
    pub fn ticks(self, count: usize) -> Vec<(f64, String)> {
        let rough = (self.half_span().abs() / (count as f64 / 2.0)).max(f64::from(self.is_whole));
        let power = rough.log10().floor() as i32;
        let (digit, power) = match rough / 10f64.powi(power) {
            ..1.2 => (1, power),
            ..2.5 => (2, power),
            ..6.0 => (5, power),
            _ => (1, power + 1),
        };
        let step = f64::from(digit) * 10f64.powi(power);
        let (low, high) = (
            self.start.min(self.end) / step,
            self.start.max(self.end) / step,
        );
        let multiples = ((low - 1e-9).ceil() as i64..=(high + 1e-9).floor() as i64)
            .map(|n| n * i64::from(digit));
        let longest = multiples
            .clone()
            .map(|n| n.unsigned_abs().max(1).ilog10() as i32)
            .max()
            .unwrap_or(0);
        let is_plain = power + longest >= -4 && (power < 5 || power + longest < 7);
        let label = |units: i64| {
            // Read from text, it is the double nearest to the round number.
            let value: f64 = format!("{units}e{power}").parse().expect("it is a number");
            let text = match is_plain {
                true => format!("{value:.*}", (-power).max(0) as usize),
                false if units == 0 => "0".to_owned(),
                false => format!("{value:e}"),
            };
            (value, text.replace('-', "\u{2212}"))
        };
        multiples.map(label).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: [f64; 2]) -> String {
        let ticks = Scale::tight(values).padded(0.0).ticks(5);
        ticks
            .into_iter()
            .map(|tick| tick.1)
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn ticks_are_round_and_distinct_at_any_scale() {
        assert_eq!(labels([-0.1, 0.35]), "−0.1 0.0 0.1 0.2 0.3");
        assert_eq!(labels([0.0, 2.0]), "0 1 2");
        assert_eq!(labels([3.0, 3.0]), "2 3 4");
        assert_eq!(labels([0.0, 4e-9]), "0 1e−9 2e−9 3e−9 4e−9");
        assert_eq!(
            labels([1e9 + 0.5, 1e9 + 2.5]),
            "1000000000.5 1000000001.0 1000000001.5 1000000002.0 1000000002.5"
        );
        assert_eq!(labels([f64::MIN, f64::MAX]), "−1e308 0 1e308");
        assert_eq!(labels([f64::NAN, f64::INFINITY]), "−1 0 1");
    }
}
