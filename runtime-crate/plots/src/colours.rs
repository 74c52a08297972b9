//! The colours of charts.

pub type Colour = [u8; 3];

pub const PAPER: Colour = [255; 3];
pub const INK: Colour = [34; 3];
pub const GRID: Colour = [226; 3];

/// Okabe and Ito's palette, which the colour-blind can tell apart, with the strongest first.
pub const SERIES: [Colour; 8] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [230, 159, 0],
    [86, 180, 233],
    [0, 0, 0],
    [240, 228, 66],
];

/// Colours for the values from low to high.
pub struct ColourMap([Colour; 256]);

impl ColourMap {
    #[track_caller]
    pub fn named(name: &str) -> Self {
        let along = |gradient: colorous::Gradient| {
            Self(std::array::from_fn(|level| {
                gradient.eval_continuous(level as f64 / 255.0).into_array()
            }))
        };
        match name {
            "viridis" => along(colorous::VIRIDIS),
            "magma" => along(colorous::MAGMA),
            "inferno" => along(colorous::INFERNO),
            "plasma" => along(colorous::PLASMA),
            "cividis" => along(colorous::CIVIDIS),
            "turbo" => along(colorous::TURBO),
            "gray" | "grey" => Self(std::array::from_fn(|level| [level as u8; 3])),
            _ => panic!(
                "colormap: the name must be \"viridis\", \"magma\", \"inferno\", \"plasma\", \
                 \"cividis\", \"turbo\" or \"gray\", but is {name:?}"
            ),
        }
    }

    /// The colour at a fraction of the way. NaN is left blank.
    #[inline]
    pub fn at(&self, fraction: f64) -> Colour {
        if fraction.is_nan() {
            PAPER
        } else {
            self.0[usize::from((fraction * 256.0) as u8)]
        }
    }
}
