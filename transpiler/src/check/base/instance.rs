//! The functions of a round, each for one list of argument types.

use super::frame::Local;
use super::inference::Key;
use super::types::Ty;
use crate::ir::{FnId, Function, Param, Passing, Scalar, VarId};
use std::collections::{BTreeSet, HashMap};

/// The function that applies every matrix of functions with one result type. Such a matrix holds
/// the index of each function plus one, so that zero is no function.
pub struct Dispatcher {
    pub element: Scalar,
    /// The functions that stand in some matrix.
    pub members: BTreeSet<usize>,
    pub id: Option<FnId>,
}

pub struct Instance {
    /// An index into the survey's functions.
    pub source: usize,
    pub key: Key,
    /// The types that it was called with.
    pub args: Vec<Ty>,
    pub params: Vec<Ty>,
    /// `None` until it has been inferred.
    pub result: Option<Ty>,
    pub state: State,
    pub body: Body,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Waiting,
    Running,
    Done,
}

impl Instance {
    /// One that has no function in the source, and whose body is built separately.
    pub fn synthetic(like: usize, result: Ty) -> Self {
        Self {
            source: like,
            key: 0,
            args: Vec::new(),
            params: Vec::new(),
            result: Some(result),
            state: State::Done,
            body: Body::default(),
        }
    }
}

pub fn by_value(vars: impl IntoIterator<Item = VarId>) -> Vec<Param> {
    vars.into_iter()
        .map(|var| Param {
            var,
            passing: Passing::Value,
        })
        .collect()
}

/// A checked function whose parameters are all passed by value so far.
#[derive(Default)]
pub struct Body {
    pub function: Function,
    pub locals: HashMap<VarId, Local>,
    /// The top-level variables that it names, each with its own variable for it.
    pub captures: Vec<(VarId, VarId)>,
}
