//! What every other part stands on: types, scope, shapes, conversions and reports.
//!
//! Nothing here walks an expression or a statement in order to check it, and nothing here names or
//! calls the rest of the checker. `tests/checker/layers.rs` enforces that.

pub mod broadcast;
pub mod constant;
pub mod convert;
pub mod frame;
pub mod inference;
pub mod instance;
pub mod mismatch;
pub mod nodes;
pub mod quotient;
pub mod report;
pub mod rules;
pub mod scope;
pub mod shape;
pub mod survey;
pub mod types;
pub mod value;
pub mod variable;
pub mod vectors;
pub mod widths;

pub use report::{Checked, Reported};
pub use types::Ty;
pub use value::{Role, Value};

use crate::diagnostic::Diagnostic;
use crate::ir::FnId;
use frame::{Frame, Global};
use inference::{Facts, Progress};
use instance::{Dispatcher, Instance};
use rules::Rules;
use std::collections::HashMap;
use survey::Survey;

/// The state of one round.
pub struct Checker<'a> {
    pub rules: Rules,
    pub survey: &'a Survey<'a>,
    pub facts: Facts,
    pub progress: Progress,
    /// The function being checked.
    pub frame: Frame<'a>,
    /// The top-level variables whose declarations have been reached.
    pub globals: HashMap<&'a str, Global<'a>>,
    /// Indexed by [`FnId`].
    pub instances: Vec<Instance>,
    /// The instances of each function in the source.
    pub instances_of: Vec<Vec<FnId>>,
    pub dispatchers: Vec<Dispatcher>,
    pub diagnostics: Vec<Diagnostic>,
    pub errors: usize,
    /// How many shape symbols have been given out.
    pub symbols: u32,
}

impl<'a> Checker<'a> {
    pub fn new(rules: Rules, survey: &'a Survey<'a>, facts: Facts) -> Self {
        Self {
            rules,
            survey,
            facts,
            progress: Progress::default(),
            frame: Frame::new(None, &survey.top_usage, u32::MAX),
            globals: HashMap::new(),
            instances: Vec::new(),
            instances_of: vec![Vec::new(); survey.functions.len()],
            dispatchers: Vec::new(),
            diagnostics: Vec::new(),
            errors: 0,
            symbols: 0,
        }
    }
}
