//! The functions of a round, each for one list of argument types.

use super::frame::Local;
use super::inference::Key;
use super::shape::{Dim, Shape};
use super::types::Ty;
use crate::ir::{Expr, FnId, Function, Param, Passing, Scalar, VarId};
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
    /// For each parameter of a library function, what is known of the one call that it serves.
    pub known: Vec<Known>,
    pub state: State,
    pub body: Body,
}

#[derive(Clone)]
pub struct Known {
    pub shape: Shape,
    pub dim: Dim,
    /// Its value, if it is a constant scalar.
    pub value: Option<Expr>,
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
            known: Vec::new(),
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
    /// What is known of the shapes of a library function's results.
    pub result_shapes: Vec<Shape>,
}
