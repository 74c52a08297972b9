//! From the checker's IR to IR that maps straight onto Rust. These passes always run, so what
//! they do is the same with and without `--no-opt`.

pub mod chain;
mod counting;
mod dead_stores;
pub mod entry;
pub mod fold;
pub mod late_init;
mod moves;
pub mod outline;
pub mod prune;
pub mod sequence;
pub mod signatures;
mod split;
pub mod tidy;

use crate::analysis::effects::Effects;
use crate::ir::{Function, Program};

/// The passes that come before the optimiser.
pub fn normalise(program: &mut Program, checked: bool) {
    let effects = Effects::new(program, checked);
    for function in &mut program.functions {
        fold::literals(&mut function.body[..]);
        tidy::run(function);
        chain::run(function, &effects, &mut chain::Operators);
        simplify(function, &effects);
    }
}

/// Brings a function back into normal form after its statements have been rearranged.
pub fn simplify(function: &mut Function, effects: &Effects) {
    sequence::run(function);
    tidy::run(function);
    counting::run(function, effects);
    split::run(function);
    dead_stores::run(function, effects);
    tidy::run(function);
}

/// Decides who owns each value, once statements are no longer rearranged.
pub fn settle_ownership(program: &mut Program, checked: bool) {
    let effects = Effects::new(program, checked);
    for function in &mut program.functions {
        late_init::run(function, &effects);
        moves::run(function);
    }
}
