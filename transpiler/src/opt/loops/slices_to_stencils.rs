//! Turns arithmetic on shifted slices, stored in all but the margin of a matrix, into a stencil.
//!
//! ```text
//! u[1:h-1, :] = u[0:h-2, :] + u[2:h, :];      u = stencil(u, inside ? u[-1,0] + u[1,0] : u[0,0]);
//! ```

use super::margins::{self, Margins};
use super::nest::shifted;
use super::nests_to_maps;
use crate::analysis::effects::{Effects, mention_counts};
use crate::analysis::shapes::{Shape, Shapes};
use crate::ir::edit::{duplicate_expr, rewrite_body};
use crate::ir::{
    AXES, Block, Border, Expr, ExprKind, Extent, FnId, Function, Input, Map, Program, Scalar, Stmt,
    StmtKind, Tree, Type, VarId, Vars,
};
use crate::opt::{Context, Overflow};

/// How many earlier statements may go into one stencil.
const MOST_STATEMENTS: usize = 16;
/// In expressions. A matrix that is read twice is computed twice, until LLVM merges the two.
const LARGEST_COPY: usize = 1000;

pub fn run(program: &mut Program, context: &mut Context) {
    let stores_to_slice = |function: &Function| {
        function
            .body
            .any_stmt(|stmt| store_to_slice(stmt).is_some())
    };
    if context.is_checked() || !program.functions.iter().any(stores_to_slice) {
        return;
    }
    let (ranges, effects) = (context.ranges(program), context.effects(program));
    // The arithmetic also runs in the margin, where it must not overflow if that is an error.
    let strict = context.effects_if_checked(program, context.overflow != Overflow::Wraps);
    for index in 0..program.functions.len() {
        if !stores_to_slice(&program.functions[index]) {
            continue;
        }
        let shapes = Shapes::of(&program.functions[index], program);
        let function = &mut program.functions[index];
        let facts = Facts {
            shapes: &shapes,
            effects: &strict,
            mentions: mention_counts(&function.body[..], function.vars.count()),
        };
        // In a loop, slices are left to `time_loops`, which works on them as they are.
        let mut repeated = Vec::new();
        function.body.each_stmt(&mut |stmt| {
            if matches!(stmt.kind, StmtKind::Count(_) | StmtKind::Loop { .. }) {
                stmt.each_stmt(&mut |inner| {
                    repeated.extend(store_to_slice(inner).map(|_| inner.span))
                });
            }
        });
        let mut changed = false;
        rewrite_body(&mut function.body, &mut |block| {
            for stmt in std::mem::take(block) {
                let is_done = store_to_slice(&stmt)
                    .filter(|_| !repeated.contains(&stmt.span))
                    .filter(|(place, _)| ranges.of(FnId(index), place).large)
                    .and_then(|(place, value)| {
                        facts.push_stencil(place, value, block, &mut function.vars)
                    });
                if is_done.is_some() {
                    context.note(stmt.span, "the slices became one stencil");
                    changed = true;
                } else {
                    block.push(stmt);
                }
            }
        });
        if changed {
            nests_to_maps::settle(function, &shapes, &effects);
        }
    }
}

fn store_to_slice(stmt: &Stmt) -> Option<(&Expr, &Expr)> {
    match &stmt.kind {
        StmtKind::Assign(place, value)
            if matches!((&place.kind, &value.ty), (ExprKind::Slice(..), Type::Matrix(element))
                if *element != Scalar::Str) =>
        {
            Some((place, value))
        }
        _ => None,
    }
}

struct Facts<'a> {
    shapes: &'a Shapes,
    effects: &'a Effects,
    mentions: Vec<usize>,
}

impl Facts<'_> {
    /// Leaves `block`, the statements before the store, as it is if there is no such stencil.
    fn push_stencil(
        &self,
        place: &Expr,
        value: &Expr,
        block: &mut Block,
        vars: &mut Vars,
    ) -> Option<()> {
        let (target, shape, margins) = self.part(place)?;
        let (mut value, moved) = self.with_sources(value, block, vars);
        // The slices are alike in size, so if any does not fit its matrix the first one taken fails.
        let first = match moved.last() {
            Some(&at) => first_slice(block[at].as_binding()?.1)?.clone(),
            None => place.clone(),
        };
        let ExprKind::Slice(sized, extents) = first.kind else {
            return None;
        };
        if !matches!(value.kind, ExprKind::Map(_)) {
            return None;
        }
        self.widen(&mut value, shape, margins, vars)?;
        moved.into_iter().for_each(|at| _ = block.remove(at));

        let span = value.span;
        let check = ExprKind::ExpectPart(Box::new(sized.sizes()), extents);
        block.push(Stmt::eval(Expr::new(check, Type::Unit, first.span)));

        let position = ["i", "j"].map(|name| vars.add(name, Type::I32));
        let mut bounds = [0, 1].map(|axis| {
            let [leading, trailing] = margins[axis];
            let start = Expr::int(leading as i32, span);
            (
                position[axis],
                start,
                shifted(&sized.clone().size(AXES[axis]), -trailing),
            )
        });
        let inside = margins::inside(&mut bounds, margins, vars, block);
        let inputs = [target.clone(), value].map(|source| element_of(source, None, vars));
        let [old, new] = [0, 1].map(|at| vars.read(inputs[at].var, span));
        let map = Map {
            inputs: inputs.into(),
            position: Some(position),
            body: match inside {
                Some(inside) => Expr::select(inside, new, old, span),
                None => new,
            },
            table_key: None,
        };
        block.push(Stmt::assign(target.clone(), Expr::map(map, span)));
        Some(())
    }

    /// The variable that a slice is of, its shape, and what the slice leaves out.
    fn part<'a>(&self, slice: &'a Expr) -> Option<(&'a Expr, Shape, Margins)> {
        let ExprKind::Slice(whole, extents) = &slice.kind else {
            return None;
        };
        let is_matrix = whole.as_var().is_some() && matches!(whole.ty, Type::Matrix(_));
        let shape = self.shapes.shape(whole).filter(|_| is_matrix)?;
        let [rows, cols] = [0, 1].map(|axis| {
            let Extent::Range {
                start,
                end,
                inclusive,
            } = &extents[axis]
            else {
                return None;
            };
            let end = end.as_ref().map(|end| shifted(end, (*inclusive).into()));
            margins::along(shape[axis], start.as_ref(), end.as_ref(), self.shapes)
        });
        Some((whole, shape, [rows?, cols?]))
    }

    /// The value with the last bindings that only it reads moved into it, and their places in
    /// `block`, from last to first.
    fn with_sources(&self, value: &Expr, block: &Block, vars: &mut Vars) -> (Expr, Vec<usize>) {
        let (mut merged, mut readers, mut moved) = (value.clone(), vec![value], Vec::new());
        for (at, stmt) in block.iter().enumerate().rev().take(MOST_STATEMENTS) {
            let Some((var, bound)) = stmt.as_binding() else {
                break;
            };
            if !bound.ty.is_heap() && self.effects.is_total(bound) {
                continue;
            }
            let reads = readers.iter().map(|reader| times_input(reader, var)).sum();
            let is_only_input = reads > 0 && self.mentions.get(var.0) == Some(&reads);
            if !is_only_input
                || !matches!(bound.kind, ExprKind::Map(_) | ExprKind::Slice(..))
                || merged.mentions(var) * bound.weight() > LARGEST_COPY
            {
                break;
            }
            merged.rewrite_exprs(&mut |expr| {
                if expr.as_var() == Some(var) {
                    *expr = duplicate_expr(bound, vars);
                }
            });
            readers.push(bound);
            moved.push(at);
        }
        (merged, moved)
    }

    /// Makes a map of slices a map of their whole matrices, which is right inside the margins.
    fn widen(
        &self,
        value: &mut Expr,
        shape: Shape,
        margins: Margins,
        vars: &mut Vars,
    ) -> Option<()> {
        if let ExprKind::Map(map) = &mut value.kind {
            let is_plain = map.position.is_none()
                && map.inputs.iter().all(|input| input.border.is_none())
                && self.effects.is_total(&map.body);
            is_plain.then_some(())?;
            let mut inputs = map.inputs.iter_mut();
            return inputs
                .try_for_each(|input| self.widen(&mut input.source, shape, margins, vars));
        }
        let (whole, own_shape, own) = self.part(value)?;
        let left_out = |margins: Margins| margins.map(|[leading, trailing]| leading + trailing);
        if own_shape != shape || left_out(own) != left_out(margins) {
            return None;
        } else if own == margins {
            *value = whole.clone();
            return Some(());
        }
        let span = value.span;
        let input = element_of(whole.clone(), Some(Border::Clamp), vars);
        let offsets = [0, 1].map(|axis| own[axis][0] - margins[axis][0]);
        let map = Map {
            body: Expr::neighbour(input.var, offsets, whole.element(), span),
            inputs: vec![input],
            position: None,
            table_key: None,
        };
        *value = Expr::map(map, span);
        Some(())
    }
}

/// How often the maps in `value` take `var` as an input.
fn times_input(value: &Expr, var: VarId) -> usize {
    match &value.kind {
        ExprKind::Map(map) => map
            .inputs
            .iter()
            .map(|input| times_input(&input.source, var))
            .sum(),
        _ => usize::from(value.as_var() == Some(var)),
    }
}

fn first_slice(value: &Expr) -> Option<&Expr> {
    match &value.kind {
        ExprKind::Slice(..) => Some(value),
        ExprKind::Map(map) => map
            .inputs
            .iter()
            .find_map(|input| first_slice(&input.source)),
        _ => None,
    }
}

fn element_of(source: Expr, border: Option<Border>, vars: &mut Vars) -> Input {
    let var = vars.add(vars.name_for(&source), Type::Scalar(source.element()));
    Input {
        source,
        var,
        border,
    }
}
