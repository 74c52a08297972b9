//! Where the samples of a decoded JPEG lie in memory.
//!
//! An image is cut into units (the standard's MCUs) that hold a few 8x8 blocks of each component.
//! One row of units is a strip, which stores its rows of each component in turn.

/// What the components of a file mean.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Model {
    Grey,
    YCbCr,
    Rgb,
    Cmyk,
    Ycck,
}

/// One component's share of a unit and of a strip.
#[derive(Clone)]
pub(super) struct Component {
    /// Blocks in a unit, across and down.
    pub across: usize,
    pub down: usize,
    /// Pixels that one sample covers, across and down.
    pub stretch_x: usize,
    pub stretch_y: usize,
    /// The size in samples, without padding.
    pub width: usize,
    pub height: usize,
    /// The place of its first row in a strip, and the distance between rows.
    pub offset: usize,
    pub stride: usize,
}

/// The geometry of a whole image.
#[derive(Clone)]
pub(crate) struct Layout {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) strips: usize,
    pub(crate) strip_len: usize,
    /// The side of a block: 8, or less once it is [reduced](Self::reduced).
    pub(super) block: usize,
    pub(super) units_across: usize,
    pub(super) model: Model,
    pub(super) components: Vec<Component>,
}

/// A distance between rows of at least `width` bytes that spreads the rows over the cache's sets.
pub(super) fn stride_for(width: usize) -> usize {
    width.next_multiple_of(64) | 64
}

impl Layout {
    /// Lays out components with the given blocks across and down a unit, unless their ratios are
    /// not whole numbers.
    pub(super) fn new(
        (width, height): (usize, usize),
        model: Model,
        sampling: &[(usize, usize)],
    ) -> Option<Self> {
        let most_across = sampling.iter().map(|s| s.0).max()?;
        let most_down = sampling.iter().map(|s| s.1).max()?;
        let units_across = width.div_ceil(8 * most_across);
        let mut components = Vec::new();
        let mut offset = 0;
        for &(across, down) in sampling {
            if most_across % across != 0 || most_down % down != 0 {
                return None;
            }
            let (stretch_x, stretch_y) = (most_across / across, most_down / down);
            let stride = stride_for(units_across * across * 8);
            components.push(Component {
                across,
                down,
                stretch_x,
                stretch_y,
                width: width.div_ceil(stretch_x),
                height: height.div_ceil(stretch_y),
                offset,
                stride,
            });
            offset += stride * down * 8;
        }
        Some(Self {
            width,
            height,
            strips: height.div_ceil(8 * most_down),
            strip_len: offset,
            block: 8,
            units_across,
            model,
            components,
        })
    }

    /// The layout of the same strips with their sides divided `by` 1, 2, 4 or 8.
    pub(super) fn reduced(&self, by: usize) -> Self {
        let mut small = self.clone();
        (small.width, small.height) = (self.width.div_ceil(by), self.height.div_ceil(by));
        (small.block, small.strip_len) = (self.block / by, 0);
        for of in &mut small.components {
            (of.width, of.height) = (of.width.div_ceil(by), of.height.div_ceil(by));
            of.stride = stride_for(self.units_across * of.across * small.block);
            of.offset = small.strip_len;
            small.strip_len += of.stride * of.down * small.block;
        }
        small
    }

    pub(crate) fn is_grey(&self) -> bool {
        self.model == Model::Grey
    }

    /// How many strips must be decoded before the pixels of `row` can be worked out.
    pub(crate) fn strips_for(&self, row: usize) -> usize {
        let first = &self.components[0];
        // Upsampling blends in the row below.
        ((row + 1) / (self.block * first.down * first.stretch_y) + 1).min(self.strips)
    }

    /// One row of a component's samples.
    #[inline]
    pub(super) fn samples<'a>(&self, strips: &'a [u8], of: &Component, row: usize) -> &'a [u8] {
        let rows = self.block * of.down;
        &strips[row / rows * self.strip_len + of.offset + row % rows * of.stride..][..of.width]
    }
}
