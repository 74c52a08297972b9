//! One pixel in the colour spaces. Every component runs from 0 to 255.

/// The names of the channels of an image in the HSV space.
pub(crate) const HSV: [&str; 3] = ["hue", "saturation", "value"];
pub(super) const GRAY: &str = "gray";

/// Rec. 601. With whole weights and one division, the result for whole numbers is correctly rounded.
#[inline(always)]
pub(super) fn luma(red: f64, green: f64, blue: f64) -> f64 {
    red.mul_add(299.0, green.mul_add(587.0, blue * 114.0)) / 1000.0
}

#[inline(always)]
pub(super) fn value(red: f64, green: f64, blue: f64) -> f64 {
    red.max(green).max(blue)
}

#[inline(always)]
fn chroma(red: f64, green: f64, blue: f64) -> f64 {
    value(red, green, blue) - red.min(green).min(blue)
}

#[inline(always)]
pub(super) fn saturation(red: f64, green: f64, blue: f64) -> f64 {
    let value = value(red, green, blue);
    if value == 0.0 {
        0.0
    } else {
        255.0 * chroma(red, green, blue) / value
    }
}

#[inline(always)]
pub(super) fn hue(red: f64, green: f64, blue: f64) -> f64 {
    let (value, chroma) = (value(red, green, blue), chroma(red, green, blue));
    let (sixths, lean) = if value == red {
        (if green < blue { 6.0 } else { 0.0 }, green - blue)
    } else if value == green {
        (2.0, blue - red)
    } else {
        (4.0, red - green)
    };
    if chroma == 0.0 {
        0.0
    } else {
        (sixths + lean / chroma) * (255.0 / 6.0)
    }
}

/// The hues of red, green and blue, in sixths of the circle.
pub(super) const PRIMARIES: [f64; 3] = [0.0, 2.0, 4.0];

/// How much a colour holds of one of the [`PRIMARIES`]. Hue goes round, so 255 is 0 again.
#[inline(always)]
pub(super) fn primary(sixths: f64, hue: f64, saturation: f64, value: f64) -> f64 {
    let turns = hue / 255.0 - sixths / 6.0;
    let distance = 6.0 * (turns - turns.round_ties_even()).abs();
    let missing = (distance - 1.0).clamp(0.0, 1.0);
    snapped(value - value * saturation / 255.0 * missing)
}

/// Without its last bits, so that whole numbers come back whole from another space.
#[inline(always)]
pub(super) fn snapped(value: f64) -> f64 {
    const SNAP: f64 = 1.5 * (1 << 16) as f64;
    (value + SNAP) - SNAP
}
