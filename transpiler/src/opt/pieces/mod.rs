//! Inside loops, turns expressions on rows, blocks and small matrices into scalar code that makes
//! no temporaries. The passes on loops then see every index.
//!
//! ```text
//! d = p[j, :] - p[i, :]; v[i, :] += d;      for col in 0..cols(p) { v[i, col] += p[j, col] - p[i, col]; }
//! ```
//!
//! A matrix expression becomes its checks, and a [formula](formula::Formula) for one element. A
//! variable's formula goes to its readers until something that it reads is written. A matrix whose
//! shape is small and constant becomes a [`Type::Small`] value, in private functions' signatures too.

mod choice;
mod derive;
mod expressions;
mod formula;
mod products;
mod reductions;
mod scalars;
mod statements;
mod stores;

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::channels::RgbImages;
use crate::analysis::effects::{Effects, all_writes, mention_counts, tests_identity};
use crate::analysis::nesting;
use crate::analysis::ranges::Ranges;
use crate::analysis::sizes::{self, Sizes};
use crate::ir::{Expr, FnId, Program, Scalar, Tree, Type, VarId, Vars};
use crate::library::Routine;
use crate::lower;
use crate::opt::{Context, Overflow};
use crate::span::Span;
use formula::Formula;

/// The most elements on the stack: those of a 12x12 matrix.
const SMALL: i64 = 144;
/// Up to this many elements are written out one by one, as the coordinates of a point would be.
const UNROLLED: i64 = 4;

pub fn run(program: &mut Program, context: &mut Context) {
    if tests_identity(program) {
        return;
    }
    let (calls, ranges) = (context.calls(program), context.ranges(program));
    let wraps = context.overflow == Overflow::Wraps;
    let (effects, strict) = (
        context.effects(program),
        context.effects_if_checked(program, !wraps),
    );
    let (depths, shapes) = (
        nesting::of_functions(program, &calls),
        sizes::signatures(program, &calls),
    );
    let (mut plans, mut signatures) = (Vec::new(), Vec::new());
    for (index, function) in program.functions.iter().enumerate() {
        let (id, depth) = (FnId(index), depths[index]);
        let (sizes, is_private) = (
            Sizes::of(id, program, &shapes),
            !function.public && program.main != Some(id),
        );
        let small: BTreeMap<_, _> = choice::small_variables(function, &sizes, depth, is_private);
        let type_of = |var| small.get(&var).unwrap_or(&function.vars[var].ty).clone();
        let result = match (&function.result, &shapes[index].results[..]) {
            (&Type::Matrix(element), [[Some(rows), Some(cols)]]) if is_private && depth > 0 => {
                small_type(
                    element,
                    rows.as_constant().zip(cols.as_constant()).map(Into::into),
                )
            }
            _ => None,
        };
        let params = function.params.iter().map(|param| type_of(param.var));
        signatures.push((params.collect(), result.unwrap_or(function.result.clone())));
        plans.push((sizes, small));
    }
    for (index, (function, (sizes, small))) in program.functions.iter_mut().zip(plans).enumerate() {
        let (original, images) = (function.body.clone(), RgbImages::of(function));
        let written = all_writes(&function.body[..]);
        let params = function.params.iter().map(|param| param.var);
        let invariant = params
            .filter(|var| depths[index] == 0 && !written.contains(var))
            .collect();
        small
            .into_iter()
            .for_each(|(var, ty)| function.vars[var].ty = ty);
        function.result = signatures[index].1.clone();
        let mut lowering = Lowering {
            id: FnId(index),
            mentions: mention_counts(&function.body[..], function.vars.count()),
            position: ["row", "col"].map(|name| function.vars.add(name, Type::I32)),
            vars: &mut function.vars,
            signatures: &signatures,
            ranges: &ranges,
            effects: &effects,
            strict: &strict,
            depth: depths[index],
            has_stencils: depths[index] > 0 && original.any_expr(choice::reads_neighbours),
            known: Vec::new(),
            pieces: BTreeSet::new(),
            noted: Vec::new(),
            sizes,
            images,
            written,
            invariant,
            wraps,
        };
        lowering.statements(&mut function.body);
        for span in lowering.noted {
            context.note(
                span,
                "rows, blocks and small matrices became scalar code, with no temporaries",
            );
        }
        if function.body != original {
            lower::simplify(function, &strict);
            scalars::run(function);
            lower::simplify(function, &strict);
        }
    }
}

fn small_type(element: Scalar, size: Option<[i64; 2]>) -> Option<Type> {
    let size = size.filter(|&[rows, cols]| rows > 0 && (1..=SMALL).contains(&(rows * cols)))?;
    (element != Scalar::Str).then(|| Type::Small(element, size.map(|dim| dim as usize)))
}

/// A variable as a matrix, through a view if it is small.
fn as_matrix(variable: Expr) -> Expr {
    let Type::Small(element, _) = variable.ty else {
        return variable;
    };
    let span = variable.span;
    Expr::routine(
        Routine::SmallView,
        vec![variable],
        Type::Matrix(element),
        span,
    )
}

/// A variable whose formula still gives its value.
struct Remembered {
    var: VarId,
    formula: Formula,
    /// Further inside loops, computing it again would cost more than storing it.
    deepest: usize,
}

/// The state of lowering one function.
struct Lowering<'a> {
    id: FnId,
    vars: &'a mut Vars,
    /// Each function's new parameter types and result.
    signatures: &'a [(Vec<Type>, Type)],
    sizes: Sizes<'a>,
    ranges: &'a Ranges,
    images: RgbImages,
    effects: &'a Effects,
    /// Counts overflow as a failure wherever it may be one.
    strict: &'a Effects,
    wraps: bool,
    mentions: Vec<usize>,
    written: BTreeSet<VarId>,
    /// The row and column that formulas are in terms of. Any later variable is a temporary.
    position: [VarId; 2],
    /// The number of loops round the current statement, and whether those run stencils.
    depth: usize,
    has_stencils: bool,
    /// The scalars that no loop changes.
    invariant: BTreeSet<VarId>,
    known: Vec<Remembered>,
    /// The variables that were bound to pieces.
    pieces: BTreeSet<VarId>,
    noted: Vec<Span>,
}

impl Lowering<'_> {
    fn deeper(&mut self, lower: impl FnOnce(&mut Self)) {
        self.depth += 1;
        lower(self);
        self.depth -= 1;
    }
}
