//! Variables that are only ever given rows, or only columns.
//!
//! One that starts as either is supposed to stay so. An assignment that disproves this spoils the
//! round, and the next one knows better.

use super::Checker;
use super::shape::{Dim, Shape};
use crate::ir::VarId;
use crate::syntax::ast::Name;

/// After this many rounds nothing is supposed, so that a long chain of assignments cannot stall.
pub const MOST_SUPPOSING_ROUNDS: usize = 24;

impl Checker<'_> {
    /// The shape for life of a variable that may change, and first has the shape `initial`.
    pub fn supposed_shape(&self, name: &Name, initial: Shape) -> Shape {
        let is_lent = self.frame.uses(&name.text).lent && self.survey.reshapes_arguments;
        if !self.rules.broadcasts || is_lent || self.facts.rounds >= MOST_SUPPOSING_ROUNDS {
            return Shape::UNKNOWN;
        }
        Shape([0, 1].map(|axis| {
            let has_grown = self.facts.grown.contains(&(self.origin(name), axis));
            match initial.0[axis].is_at_most_one() && !has_grown {
                true => Dim::AtMostOne,
                false => Dim::Unknown,
            }
        }))
    }

    /// Notes that the variable is given a value of this shape.
    pub fn note_shape(&mut self, var: VarId, shape: Shape) {
        let Some(local) = self.frame.locals.get_mut(&var) else {
            return;
        };
        for (axis, dim) in local.shape.0.iter_mut().enumerate() {
            if *dim == Dim::AtMostOne && !shape.0[axis].is_at_most_one() {
                *dim = Dim::Unknown;
                self.progress.stale |= self.facts.grown.insert((local.origin, axis));
            }
        }
    }
}
