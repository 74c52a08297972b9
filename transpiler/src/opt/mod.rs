//! The optimiser. No pass changes what a program prints, saves or fails with, to the bit.
//!
//! Each pass has a file, which opens with an example of what it does.

mod copies;
mod defer;
mod drops;
mod fuse;
mod helpers;
mod hoist;
mod in_place;
mod inline;
mod kernels;
mod lockstep;
mod loop_maps;
mod margins;
mod narrow;
mod nest;
mod peel;
mod pixels;
mod planes;
mod rows;
mod shape_checks;
mod shrink;
mod slices;
mod snapshots;
mod specialise;
mod storage;
mod stream;
mod tables;
mod unroll;

use crate::analysis::effects::Effects;
use crate::ir::{self, Program};
use crate::lower;
use crate::span::Span;

type Pass = fn(&mut Program, &mut Context);

const PASSES: &[(&str, Pass)] = &[
    // Bring the work on each matrix together, in the form of maps.
    ("inline", inline::run),
    ("name loads", stream::name_loads),
    ("copies", copies::run),
    ("specialise", specialise::run),
    ("helpers", helpers::run),
    ("unroll", unroll::run),
    ("loop maps", loop_maps::run),
    ("slices", slices::run),
    ("inline what had loops", inline::run),
    ("shape checks", shape_checks::run),
    ("snapshots", snapshots::run),
    ("hoist", hoist::run),
    ("peel", peel::run),
    ("planes", planes::run),
    ("copies", copies::run),
    ("kernels", kernels::run),
    ("fuse", fuse::run),
    // Choose the types that hold the numbers.
    ("pixels", pixels::run),
    ("narrow", narrow::run),
    ("shrink", shrink::run),
    ("merge twins", specialise::merge_twins),
    ("gather loops", lockstep::gather),
    // Choose what is stored, where, and for how long.
    ("ownership", |program, context| {
        lower::settle_ownership(program, context.is_checked())
    }),
    ("lockstep", lockstep::mark),
    ("defer", defer::run),
    ("stream", stream::run),
    ("tables", tables::run),
    ("in place", in_place::run),
    ("drops", drops::run),
    ("rows", rows::run),
];

/// What integer overflow does in the generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overflow {
    Wraps,
    /// It is an error, and the first one must stay the first.
    Fails,
    /// The host's profile decides. It must still be caught, but of two either may come first.
    UpToTheHost,
}

/// Something that a pass did, or could not do, for `emit --explain`.
#[derive(Clone, Debug)]
pub struct Note {
    pub span: Span,
    pub text: String,
}

struct Context {
    overflow: Overflow,
    notes: Vec<Note>,
}

impl Context {
    fn is_checked(&self) -> bool {
        self.overflow == Overflow::Fails
    }

    fn effects(&self, program: &Program) -> Effects {
        Effects::new(program, self.is_checked())
    }

    fn note(&mut self, span: Span, text: impl Into<String>) {
        self.notes.push(Note {
            span,
            text: text.into(),
        });
    }
}

pub fn run(program: &mut Program, overflow: Overflow) -> Vec<Note> {
    let mut context = Context {
        overflow,
        notes: Vec::new(),
    };
    for (name, pass) in PASSES {
        pass(program, &mut context);
        ir::assert_valid(program, name);
    }
    context.notes
}
