//! A footprint as its horizontal runs, so that the work grows with its height and not its area.

use crate::bits::{each_run, flags_for};
use vsc_core::Source;
use vsc_core::rows::ring::Reach;

/// Up to this height, a rectangle is no faster in stages.
const TALLEST_IN_ONE_STAGE: usize = 7;

/// A run of a footprint, as offsets from the anchor. `right` is inside it.
#[derive(Clone, Copy)]
pub struct Chord {
    pub down: isize,
    pub left: isize,
    pub right: isize,
}

impl Chord {
    pub fn len(self) -> usize {
        (self.right - self.left) as usize + 1
    }
}

pub struct Footprint(pub(super) Vec<Chord>);

impl Footprint {
    #[track_caller]
    pub(super) fn of(function: &str, mask: &dyn Source<Elem = bool>) -> Self {
        let (rows, cols) = mask.size();
        let offset = |index: usize, len: usize| index as isize - (len as isize - 1) / 2;
        let (mut reader, mut flags, mut chords) = (mask.reader(), flags_for(cols), Vec::new());
        for r in (0..rows).filter(|_| cols > 0) {
            each_run(reader.row(r), &mut flags, |run, inside| {
                let (left, right) = (offset(run.start, cols), offset(run.end - 1, cols));
                chords.extend(inside.then_some(Chord {
                    down: offset(r, rows),
                    left,
                    right,
                }));
            });
        }
        assert!(
            !chords.is_empty(),
            "{function}: the footprint must have a true element, but this {rows}x{cols} one has none"
        );
        Self(chords)
    }

    /// The square that reaches `radius` elements each way.
    pub(crate) fn square(radius: usize) -> Self {
        let (left, right) = (-(radius as isize), radius as isize);
        Self(
            (left..=right)
                .map(|down| Chord { down, left, right })
                .collect(),
        )
    }

    pub(super) fn mirrored(&self) -> Self {
        let mirror = |chord: &Chord| Chord {
            down: -chord.down,
            left: -chord.right,
            right: -chord.left,
        };
        Self(self.0.iter().rev().map(mirror).collect())
    }

    pub(super) fn reach(&self) -> Reach {
        let most = |of: fn(&Chord) -> isize| self.0.iter().map(of).fold(0, isize::max) as usize;
        Reach {
            up: most(|chord| -chord.down),
            down: most(|chord| chord.down),
            left: most(|chord| -chord.left),
            right: most(|chord| chord.right),
        }
    }

    pub(super) fn holds_anchor(&self) -> bool {
        self.0
            .iter()
            .any(|chord| chord.down == 0 && chord.left <= 0 && chord.right >= 0)
    }

    /// Footprints that, one after another, do what this does to a matrix of this size.
    pub(super) fn stages(&self, size: (usize, usize)) -> Vec<Self> {
        let whole = self.clipped(size);
        let (reach, chords) = (whole.reach(), &whole.0);
        let is_tall_rectangle = chords.len() > TALLEST_IN_ONE_STAGE
            && chords.len() == reach.height()
            && whole.holds_anchor()
            && chords
                .iter()
                .all(|chord| (chord.left, chord.right) == (chords[0].left, chords[0].right));
        if !is_tall_rectangle {
            return vec![whole];
        }
        // One row of it, and then stages that each double the reach up and down.
        let mut stages = vec![Self(vec![Chord {
            down: 0,
            ..chords[0]
        }])];
        let (mut up, mut down) = (0, 0);
        while (up, down) != (reach.up, reach.down) {
            let (rise, fall) = (
                (reach.up - up).min(up + 1),
                (reach.down - down).min(down + 1),
            );
            let dots = [-(rise as isize), 0, fall as isize].map(|down| Chord {
                down,
                left: 0,
                right: 0,
            });
            stages.push(Self(dots.into()));
            (up, down) = (up + rise, down + fall);
        }
        stages
    }

    /// Without what can never lie inside a matrix of this size.
    fn clipped(&self, (rows, cols): (usize, usize)) -> Self {
        let widest = cols as isize - 1;
        let clip = |chord: &Chord| Chord {
            left: chord.left.max(-widest),
            right: chord.right.min(widest),
            ..*chord
        };
        let is_left = |chord: &Chord| chord.down.unsigned_abs() < rows && chord.left <= chord.right;
        Self(self.0.iter().map(clip).filter(is_left).collect())
    }
}
