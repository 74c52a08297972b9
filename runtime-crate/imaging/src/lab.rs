//! One pixel in CIE L*a*b*, for sRGB under the white D65. The constants are scikit-image's.

/// The names of the channels of an image in this space.
pub const LAB: [&str; 3] = ["l", "a", "b"];

const WHITE: [f64; 3] = [0.95047, 1.0, 1.08883];
const XYZ_OF_RGB: [[f64; 3]; 3] = [
    [0.412453, 0.357580, 0.180423],
    [0.212671, 0.715160, 0.072169],
    [0.019334, 0.119193, 0.950227],
];
const RGB_OF_XYZ: [[f64; 3]; 3] = [
    [3.2404813432005266, -1.5371515162713183, -0.4985363261688878],
    [-0.9692549499965682, 1.8759900014898907, 0.04155592655829284],
    [
        0.055646639135177166,
        -0.20404133836651123,
        1.0573110696453443,
    ],
];

/// Below this share of white, the eye's response is a straight line and not a cube root.
const DARK: f64 = 0.008856;
const DARK_SLOPE: f64 = 7.787;
const BLACK: f64 = 16.0 / 116.0;

/// The light, from 0 to 1, that a value from 0 to 255 stands for.
pub fn linear(value: f64) -> f64 {
    let value = value / 255.0;
    if value > 0.04045 {
        ((value + 0.055) / 1.055).powf(2.4)
    } else {
        value / 12.92
    }
}

/// The eye's response along X, Y or Z to [`linear`] red, green and blue.
#[inline(always)]
pub fn response(axis: usize, light: [f64; 3]) -> f64 {
    let share = dot(XYZ_OF_RGB[axis], light) / WHITE[axis];
    if share > DARK {
        cube_root(share)
    } else {
        DARK_SLOPE * share + BLACK
    }
}

/// Red, green or blue. What sRGB cannot show is clamped.
#[inline(always)]
pub(crate) fn primary(which: usize, l: f64, a: f64, b: f64) -> f64 {
    let share = |response: f64| {
        let cube = response * response * response;
        if cube > DARK {
            cube
        } else {
            (response - BLACK) * (1.0 / DARK_SLOPE)
        }
    };
    let y = (l + 16.0) / 116.0;
    let (x, z) = (y + a * (1.0 / 500.0), (y - b * (1.0 / 200.0)).max(0.0));
    let light = dot(
        RGB_OF_XYZ[which],
        [share(x) * WHITE[0], share(y), share(z) * WHITE[2]],
    )
    .clamp(0.0, 1.0);
    // The power 1 / 2.4 is a third and a twelfth.
    let root = cube_root(light);
    let value = if light > 0.0031308 {
        1.055 * root * root.sqrt().sqrt() - 0.055
    } else {
        12.92 * light
    };
    crate::spaces::snapped(255.0 * value)
}

#[inline(always)]
fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// For a positive number of moderate size. Unlike `cbrt`, it vectorises.
#[inline(always)]
fn cube_root(x: f64) -> f64 {
    // Dividing the exponent gives the reciprocal of the root to within 4%, and Newton's steps do the rest.
    let mut inverse = f64::from(f32::from_bits(
        0x54a2_fa8c_u32.wrapping_sub((x as f32).to_bits() / 3),
    ));
    for _ in 0..4 {
        inverse += inverse * (1.0 - x * inverse * inverse * inverse) * (1.0 / 3.0);
    }
    x * inverse * inverse
}
