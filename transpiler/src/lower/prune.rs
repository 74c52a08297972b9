//! Removes the functions that neither the entry nor a public function reaches.

use crate::analysis::calls::Calls;
use crate::ir::edit::redirect_calls;
use crate::ir::{FnId, Program};

pub fn run(program: &mut Program) {
    let public = (0..program.functions.len())
        .filter(|&index| program.functions[index].public)
        .map(FnId);
    let reached = Calls::of(program).reachable(public.chain(program.main).collect());
    let mut new_ids = Vec::new();
    for (function, reached) in std::mem::take(&mut program.functions)
        .into_iter()
        .zip(reached)
    {
        new_ids.push(FnId(program.functions.len()));
        if reached {
            program.functions.push(function);
        }
    }
    redirect_calls(program, |callee| new_ids[callee.0]);
    program.main = program.main.map(|main| new_ids[main.0]);
}
