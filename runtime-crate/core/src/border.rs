//! What a filter sees beyond the edge of a matrix.

/// The rule for elements outside a matrix, shown here for the row `a b c`.
///
/// ```
/// use vsc_runtime::Border;
/// assert_eq!(Border::named("wrap"), Border::Wrap);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Border {
    /// `a a | a b c | c c`
    #[default]
    Clamp,
    /// `0 0 | a b c | 0 0`
    Zero,
    /// `b c | a b c | a b`
    Wrap,
    /// `c b | a b c | b a`
    Mirror,
}

impl Border {
    /// The border called `"clamp"`, `"zero"`, `"wrap"` or `"mirror"`.
    ///
    /// # Panics
    /// On any other name.
    #[track_caller]
    pub fn named(name: &str) -> Self {
        match name {
            "clamp" => Self::Clamp,
            "zero" => Self::Zero,
            "wrap" => Self::Wrap,
            "mirror" => Self::Mirror,
            _ => panic!(
                "border must be \"clamp\", \"zero\", \"wrap\" or \"mirror\", but is {name:?}"
            ),
        }
    }

    /// The index in `0..len` that stands for `index`, or `None` where the value is zero.
    #[inline]
    pub(crate) fn resolve(self, index: isize, len: usize) -> Option<usize> {
        if (index as usize) < len {
            Some(index as usize)
        } else {
            self.resolve_outside(index, len as isize)
        }
    }

    #[inline(never)]
    fn resolve_outside(self, index: isize, len: isize) -> Option<usize> {
        let inside = match self {
            _ if len == 0 => return None,
            Self::Zero => return None,
            Self::Clamp => index.clamp(0, len - 1),
            Self::Wrap => index.rem_euclid(len),
            Self::Mirror => {
                let period = (2 * len - 2).max(1);
                let phase = index.rem_euclid(period);
                phase.min(period - phase)
            }
        };
        Some(inside as usize)
    }

    /// Fills the first `left` and last `right` elements of `row` from those between them.
    pub(crate) fn pad<T: Copy + Default>(self, row: &mut [T], left: usize, right: usize) {
        let len = row.len() - left - right;
        for at in (0..left).chain(left + len..row.len()) {
            let from = self.resolve_outside(at as isize - left as isize, len as isize);
            row[at] = from.map_or(T::default(), |from| row[left + from]);
        }
    }
}
