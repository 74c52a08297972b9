//! Passes on calls. They put a function's work where later passes see it beside its arguments.

pub mod inline;
pub mod specialise;
