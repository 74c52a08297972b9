//! The optimiser. No pass changes what a program prints, saves or fails with, to the bit.
//!
//! Each phase has a folder. Each pass has a file there, which opens with an example of what it does.

mod calls;
mod context;
mod fusion;
mod loops;
mod memory;
mod pieces;
mod types;
mod views;

use context::Context;
pub use context::{Note, Overflow};
use views::rule::Allocations;

use crate::ir::{self, Program};
use crate::lower;

type Pass = fn(&mut Program, &mut Context);

/// Names each pass by its path, for the message if it leaves invalid IR.
macro_rules! passes {
    ($($pass:path,)*) => { &[$((stringify!($pass), $pass)),*] };
}

const PASSES: &[(&str, Pass)] = passes![
    // Put each function's work beside its arguments.
    calls::inline::run,
    memory::stream_loads::name_loads,
    views::forward_copies::run,
    calls::specialise::run,
    // Turn loops into maps. A function that loses its loops may now be inlined.
    loops::inline_helpers::run,
    loops::unroll::run_sparing,
    views::forward_copies::run,
    pieces::run,
    loops::nests_to_maps::run,
    loops::slices_to_stencils::run,
    calls::inline::run,
    // Inlining and unrolling may show that another nest covers matrices of one shape.
    loops::unroll::run,
    loops::nests_to_maps::run,
    // Clear away what stands between maps, and merge them.
    fusion::drop_shape_checks::run,
    views::forward_copies::run,
    fusion::hoist_scalars::run,
    fusion::split_channels::run,
    views::forward_copies::run,
    fusion::expand_convolutions::run,
    fusion::fuse_maps::run,
    // Choose the types that hold the numbers. Private copies of a function are then final.
    types::round_saved_values::run,
    types::narrow_storage::run,
    types::narrow_arithmetic::run,
    calls::specialise::merge_twins,
    memory::tabulate_terms::run,
    // Rearrange statements for the last time, and settle who owns each value.
    loops::run_in_lockstep::gather,
    settle_ownership,
    loops::run_in_lockstep::mark,
    loops::run_in_lanes::run,
    // Choose what is stored, where, and for how long.
    memory::time_loops::run,
    memory::defer::run,
    memory::stream_loads::run,
    views::borrow::run,
    memory::tabulate::run,
    memory::overwrite_inputs::run,
    memory::free_early::run,
    // Run the loops that are left on threads and in vectors.
    loops::kernels::run,
    views::reuse_buffers::run,
];

pub fn run(program: &mut Program, overflow: Overflow) -> Vec<Note> {
    let mut context = Context::new(overflow);
    let allocations = cfg!(debug_assertions).then(|| Allocations::of(program));
    for (name, pass) in PASSES {
        pass(program, &mut context);
        ir::assert_valid(program, name);
    }
    if let Some(span) =
        allocations.and_then(|before| before.moved_inwards(&Allocations::of(program)))
    {
        panic!("the copy or allocation at {span:?} has moved into a loop");
    }
    context.into_notes()
}

fn settle_ownership(program: &mut Program, context: &mut Context) {
    lower::settle_ownership(program, context.is_checked());
}
