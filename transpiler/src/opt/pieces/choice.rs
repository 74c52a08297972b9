//! What is worth lowering: which matrices go on the stack, and which expressions become loops.

use std::collections::{BTreeMap, BTreeSet};

use super::{Lowering, small_type};
use crate::analysis::constants::Constants;
use crate::analysis::effects::outer_writes;
use crate::analysis::nesting::{self, Item};
use crate::analysis::sizes::{Atom, Sizes};
use crate::ir::{Expr, ExprKind, Extent, Function, Passing, Scalar, StmtKind, Tree, Type, VarId};
use crate::library::Routine;

/// In elements: from here on the runtime's threads pay, and its cost per call does not show.
const THREADED: i64 = 1 << 17;
const LONG_VECTOR: i64 = 1024;
const SHORT_ROW: i64 = 32;
/// A parameter that is only indexed is passed by value up to this many elements.
const CHEAP_TO_PASS: usize = 16;

pub fn reads_neighbours(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Routine(Routine::Correlate | Routine::Convolute, _) | ExprKind::Neighbour(..)
    )
}

/// The variables that become small values, with their types. `depth` is that of the function's calls.
pub fn small_variables(
    function: &Function,
    sizes: &Sizes,
    depth: usize,
    is_private: bool,
) -> BTreeMap<VarId, Type> {
    let type_of = |var| {
        let matrix = function.vars.read(var, function.span);
        let is_matrix = matches!(matrix.ty, Type::Matrix(_));
        is_matrix.then(|| small_type(matrix.element(), sizes.constant_dims(&matrix)))?
    };
    let params = function
        .params
        .iter()
        .filter(|param| is_private && depth > 0 && param.passing == Passing::Value);
    let mut small: BTreeMap<_, _> = params
        .filter_map(|param| Some((param.var, type_of(param.var)?)))
        .collect();
    // How often each is made or used whole inside a loop.
    let mut work: BTreeMap<VarId, isize> = BTreeMap::new();
    for (&var, ty) in &small {
        work.insert(
            var,
            matches!(ty, Type::Small(_, [rows, cols]) if rows * cols <= CHEAP_TO_PASS).into(),
        );
    }
    // Constant kernels are folded into their stencils.
    let kernels = function
        .body
        .any_expr(reads_neighbours)
        .then(|| Constants::of(function));
    let mut on_heap = BTreeSet::new();
    nesting::walk(&function.body, depth, &mut |item, depth| {
        let mut count = |var: Option<VarId>, amount| {
            if let Some(var) = var.filter(|_| depth > 0) {
                *work.entry(var).or_default() += amount;
            }
        };
        match item {
            Item::Stmt(stmt) => {
                if let Some((var, value)) = stmt.as_binding() {
                    small.extend(type_of(var).map(|ty| (var, ty)));
                    count(Some(var), 1);
                    let constant = function.vars.read(var, value.span);
                    on_heap.extend(
                        kernels
                            .as_ref()
                            .and_then(|known| known.table(&constant))
                            .map(|_| var),
                    );
                } else if let StmtKind::Assign(place, value) = &stmt.kind
                    && let Some(whole) = place.operands().first()
                    && (whole.as_var().is_none()
                        || !outer_writes(place).is_empty()
                        || !outer_writes(value).is_empty())
                {
                    on_heap.extend(place.root());
                }
            }
            Item::Expr(expr) => match &expr.kind {
                ExprKind::Var(var) => count(Some(*var), 1),
                ExprKind::Index(whole, ..) | ExprKind::Size(_, whole) => count(whole.as_var(), -1),
                ExprKind::Mut(_) => on_heap.extend(expr.root()),
                ExprKind::Map(map) => {
                    let windows = map.inputs.iter().filter(|input| input.border.is_some());
                    on_heap.extend(windows.filter_map(|input| input.source.root()));
                }
                _ => {}
            },
        }
    });
    small.retain(|var, _| !on_heap.contains(var) && work.get(var).is_some_and(|&work| work > 0));
    small
}

impl Lowering<'_> {
    pub fn small_type_of(&self, expr: &Expr) -> Option<Type> {
        let is_matrix = matches!(expr.ty, Type::Matrix(_));
        is_matrix.then(|| small_type(expr.element(), self.sizes.constant_dims(expr)))?
    }

    /// Whether loops would beat the runtime: in a loop, for a small matrix, a slice that moves, or
    /// a vector that may be short.
    pub fn is_piece(&self, expr: &Expr) -> bool {
        if self.depth == 0 || !matches!(expr.ty, Type::Matrix(element) if element != Scalar::Str) {
            return false;
        }
        let dims = self.sizes.dims(expr).map(|dim| dim?.as_constant());
        let count = dims[0].zip(dims[1]).map(|(rows, cols)| rows * cols);
        let is_below = |limit| count.is_none_or(|count| count < limit);
        let is_vector = dims.contains(&Some(1))
            && !self.has_stencils
            && is_below(LONG_VECTOR)
            && self.is_plain(expr);
        self.small_type_of(expr).is_some() || is_vector || (is_below(THREADED) && self.moves(expr))
    }

    /// Whether it is cheap arithmetic on whole matrices. The runtime vectorises slow functions, and
    /// slices that stand still belong to the passes on time loops.
    pub fn is_plain(&self, expr: &Expr) -> bool {
        self.depth > 0
            && match &expr.kind {
                ExprKind::Slice(..) => false,
                ExprKind::Map(map) => {
                    let is_slow = |part: &Expr| {
                        part.is_slow()
                            && !matches!(part.kind, ExprKind::Math(crate::ir::Math::Sqrt, _))
                    };
                    !map.body.any_expr(is_slow)
                        && map.inputs.iter().all(|input| self.is_plain(&input.source))
                }
                _ => true,
            }
    }

    fn has_short_rows(&self, expr: &Expr) -> bool {
        let [_, cols] = self.sizes.dims(expr);
        (cols.and_then(|cols| cols.as_constant())).is_some_and(|cols| cols < SHORT_ROW)
    }

    /// Whether it is made from a slice that starts elsewhere in each round of a loop.
    fn moves(&self, expr: &Expr) -> bool {
        let varies = |start: &Expr| {
            let varies =
                |atom: &Atom| matches!(atom, Atom::Value(var) if !self.invariant.contains(var));
            self.sizes
                .linear(start)
                .is_none_or(|form| form.terms.keys().any(varies))
        };
        let moves = |extent: &Extent| match extent {
            Extent::One(index) => varies(index),
            Extent::Range { start, .. } => start.as_ref().is_some_and(varies),
        };
        match &expr.kind {
            ExprKind::Var(var) => self.pieces.contains(var),
            ExprKind::Slice(_, extents) if extents.iter().any(moves) => true,
            ExprKind::Map(map) => map.inputs.iter().any(|input| self.moves(&input.source)),
            // A row that is repeated down a wide matrix is best read by the runtime's vector loop.
            ExprKind::Routine(Routine::Broadcast, _) if !self.has_short_rows(expr) => false,
            _ => {
                self.sees_into(expr)
                    && expr
                        .operands()
                        .into_iter()
                        .any(|operand| self.moves(operand))
            }
        }
    }
}
