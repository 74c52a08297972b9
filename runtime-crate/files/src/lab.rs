//! CIE L*a*b* to sRGB, interpolated in a grid as Little CMS does, so that files look as they do in
//! Pillow. At the edge of sRGB's gamut that differs visibly from the formula.

use std::sync::LazyLock;

/// The cells along each side of the grid.
const CELLS: usize = 32;
/// The steps in the grid from one node to the next in L*, a* and b*.
const STRIDES: [usize; 3] = [(CELLS + 1) * (CELLS + 1), CELLS + 1, 1];

static GRID: LazyLock<Vec<[f64; 3]>> = LazyLock::new(|| {
    let node = |index: usize| {
        let [l, a, b] = STRIDES.map(|stride| (index / stride % (CELLS + 1)) as f64 / CELLS as f64);
        by_formula(100.0 * l, 255.0 * a - 128.0, 255.0 * b - 128.0)
            .map(|level| level.clamp(0.0, 255.0))
    };
    (0..(CELLS + 1).pow(3)).map(node).collect()
});

/// Walks from a cell's first corner to its last, along the axes in the order of their fractions.
pub(super) fn to_srgb(lightness: f64, a: f64, b: f64) -> [f64; 3] {
    let shares = [lightness / 100.0, (a + 128.0) / 255.0, (b + 128.0) / 255.0];
    let mut at = 0;
    let mut steps = [0, 1, 2].map(|axis| {
        let place = shares[axis].clamp(0.0, 1.0) * CELLS as f64;
        let cell = (place as usize).min(CELLS - 1);
        at += cell * STRIDES[axis];
        (place - cell as f64, STRIDES[axis])
    });
    steps.sort_unstable_by(|first, second| second.0.total_cmp(&first.0));
    let mut colour = GRID[at];
    for (fraction, stride) in steps {
        let (from, to) = (GRID[at], GRID[at + stride]);
        colour =
            [0, 1, 2].map(|channel| colour[channel] + fraction * (to[channel] - from[channel]));
        at += stride;
    }
    colour
}

/// The white of a file's L*a*b* is D50, as in colour profiles.
fn by_formula(lightness: f64, a: f64, b: f64) -> [f64; 3] {
    const FROM_XYZ: [[f64; 3]; 3] = [
        [3.133_856, -1.616_867, -0.490_615],
        [-0.978_768, 1.916_142, 0.033_454],
        [0.071_945, -0.228_991, 1.405_243],
    ];
    let expand = |t: f64| match t > 6.0 / 29.0 {
        true => t * t * t,
        false => (t - 4.0 / 29.0) * 108.0 / 841.0,
    };
    let middle = (lightness + 16.0) / 116.0;
    let x = 0.964_22 * expand(middle + a / 500.0);
    let z = 0.825_21 * expand(middle - b / 200.0);
    FROM_XYZ.map(
        |row| match row[0] * x + row[1] * expand(middle) + row[2] * z {
            linear if linear <= 0.003_130_8 => 255.0 * 12.92 * linear,
            linear => 255.0 * (1.055 * linear.powf(1.0 / 2.4) - 0.055),
        },
    )
}
