//! Where each element of a rotated picture comes from.

#[derive(Clone, Copy)]
pub(crate) struct Turn {
    /// The size of the result.
    pub size: (usize, usize),
    pub(super) sin: f64,
    pub(super) cos: f64,
    /// The source's x and y for the top left element of the result.
    corner: (f64, f64),
}

impl Turn {
    #[track_caller]
    pub(crate) fn new((rows, cols): (usize, usize), degrees: f64, expand: bool) -> Self {
        assert!(
            degrees.is_finite(),
            "rotate: degrees must be finite, but is {degrees:?}"
        );
        let (sin, cos) = sin_cos(degrees);
        let extent = |along: usize, across: usize| {
            // Rounding errors must not add an empty row or column.
            (along as f64 * cos.abs() + across as f64 * sin.abs() - 1e-6).ceil() as usize
        };
        let size = if expand {
            (extent(rows, cols), extent(cols, rows))
        } else {
            (rows, cols)
        };
        let centre = |len: usize| (len as f64 - 1.0) / 2.0;
        let (u, v) = (-centre(size.1), -centre(size.0));
        let corner = (
            centre(cols) + (u * cos - v * sin),
            centre(rows) + (u * sin + v * cos),
        );
        Self {
            size,
            sin,
            cos,
            corner,
        }
    }

    /// Whether every element lands exactly on another, so that nothing is interpolated.
    pub(crate) fn is_exact(&self) -> bool {
        [self.sin, self.cos, self.corner.0, self.corner.1]
            .iter()
            .all(|value| value.fract() == 0.0)
    }

    /// The source's x and y for the start of a row of the result.
    #[inline(always)]
    pub(super) fn row_start(&self, row: usize) -> (f64, f64) {
        let row = row as f64;
        (
            row.mul_add(-self.sin, self.corner.0),
            row.mul_add(self.cos, self.corner.1),
        )
    }

    /// The source's x and y for a column of the row that starts at `start`.
    #[inline(always)]
    pub(super) fn along(&self, start: (f64, f64), col: f64) -> (f64, f64) {
        (
            col.mul_add(self.cos, start.0),
            col.mul_add(self.sin, start.1),
        )
    }
}

/// Exact at multiples of 90 degrees.
fn sin_cos(degrees: f64) -> (f64, f64) {
    let degrees = degrees % 360.0;
    let quarters = (degrees / 90.0).round();
    let (sin, cos) = (degrees - 90.0 * quarters).to_radians().sin_cos();
    match (quarters as i32).rem_euclid(4) {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}
