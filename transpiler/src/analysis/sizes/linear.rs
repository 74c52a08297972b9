//! Integers as sums of multiples of unknowns.

use std::collections::BTreeMap;

use crate::ir::VarId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    Value(VarId),
    /// The number of rows (0) or columns (1).
    Size(VarId, usize),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Linear {
    pub constant: i64,
    /// No factor is zero.
    pub terms: BTreeMap<Atom, i64>,
}

impl From<i64> for Linear {
    fn from(constant: i64) -> Self {
        let terms = BTreeMap::new();
        Self { constant, terms }
    }
}

impl From<Atom> for Linear {
    fn from(atom: Atom) -> Self {
        let terms = [(atom, 1)].into();
        Self { constant: 0, terms }
    }
}

impl Linear {
    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// `self + factor * other`, unless a number in it would not be an `int`.
    pub fn plus(mut self, factor: i64, other: &Self) -> Option<Self> {
        let add = |sum: i64, term: i64| {
            let sum = sum.checked_add(term.checked_mul(factor)?)?;
            i32::try_from(sum).is_ok().then_some(sum)
        };
        self.constant = add(self.constant, other.constant)?;
        for (&atom, &term) in &other.terms {
            let sum = self.terms.entry(atom).or_default();
            *sum = add(*sum, term)?;
        }
        self.terms.retain(|_, factor| *factor != 0);
        Some(self)
    }

    /// With each unknown replaced, if all can be.
    pub fn replacing(&self, value_of: impl Fn(Atom) -> Option<Self>) -> Option<Self> {
        let mut terms = self.terms.iter();
        terms.try_fold(Self::from(self.constant), |sum, (&atom, &factor)| {
            sum.plus(factor, &value_of(atom)?)
        })
    }
}
