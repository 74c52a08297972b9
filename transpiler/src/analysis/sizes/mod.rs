//! Integers and the sizes of matrices as linear forms, which tell that `m[i:i + 8, :]` has eight
//! rows, and that it lies inside `m`.
//!
//! A form describes one moment. Arithmetic on indices is taken not to overflow: where it does, an
//! element outside a matrix is still an error, though of an index and not of a slice.

mod across_calls;
mod linear;

use std::collections::{BTreeSet, HashMap};

use super::effects::all_writes;
use crate::ir::{
    Axis, BinaryOp, Count, Expr, ExprKind, Extent, FnId, Function, Passing, Program, StmtKind,
    Tree, Type, UnaryOp, VarId,
};
use crate::library::Routine;
pub use across_calls::{Signature, signatures};
pub use linear::{Atom, Linear};

/// The numbers of rows and columns that a matrix has, if evaluating it does not fail.
pub type Dims = [Option<Linear>; 2];

pub struct Sizes<'a> {
    /// The unknowns that are, for their whole life, a form of others that never change.
    definitions: HashMap<Atom, Linear>,
    changing: BTreeSet<Atom>,
    /// The least and greatest value of each loop's variable, and a rank that is higher further in.
    counters: HashMap<VarId, (usize, Dims)>,
    signatures: &'a [Signature],
    params: Vec<Vec<VarId>>,
}

impl<'a> Sizes<'a> {
    pub fn of(id: FnId, program: &Program, signatures: &'a [Signature]) -> Self {
        let function = &program.functions[id.0];
        let written = all_writes(&function.body[..]);
        let mut sizes = Self {
            definitions: HashMap::new(),
            changing: written.into_iter().map(Atom::Value).collect(),
            counters: HashMap::new(),
            params: Vec::new(),
            signatures,
        };
        sizes.note_calls(function, program);
        let is_lent = |var| {
            (function.params.iter())
                .any(|param| param.var == var && param.passing == Passing::Elements)
        };
        // Suppose that the rest keep their sizes, and drop each that an assignment disproves.
        loop {
            sizes.define_all(function, &signatures[id.0]);
            let mut disproved = Vec::new();
            function.body.each_stmt(&mut |stmt| {
                if let (StmtKind::Assign(..), Some((var, value))) = (&stmt.kind, stmt.as_store())
                    && value.ty.is_grid()
                    && !is_lent(var)
                {
                    let differs = |&axis: &usize| {
                        !sizes.has_dim(value, axis, &sizes.form(Atom::Size(var, axis)))
                    };
                    disproved.extend((0..2).filter(differs).map(|axis| Atom::Size(var, axis)));
                }
            });
            let before = sizes.changing.len();
            sizes.changing.extend(disproved);
            if sizes.changing.len() == before {
                return sizes;
            }
        }
    }

    /// Learns the callees' parameters, and which matrices a call may reshape.
    fn note_calls(&mut self, function: &Function, program: &Program) {
        self.params.resize(program.functions.len(), Vec::new());
        function.body.each_expr(&mut |expr| {
            let (args, params) = match &expr.kind {
                ExprKind::Call(callee, args) => {
                    let params = &program.functions[callee.0].params;
                    self.params[callee.0] = params.iter().map(|param| param.var).collect();
                    (args, &params[..])
                }
                ExprKind::Routine(_, args) => (args, &[][..]),
                _ => return,
            };
            for (at, arg) in args.iter().enumerate() {
                if let (ExprKind::Mut(_), Some(var)) = (&arg.kind, arg.root())
                    && params
                        .get(at)
                        .is_none_or(|param| param.passing != Passing::Elements)
                {
                    self.changing
                        .extend([0, 1].map(|axis| Atom::Size(var, axis)));
                }
            }
        });
    }

    fn define_all(&mut self, function: &Function, signature: &Signature) {
        self.definitions.clear();
        self.counters.clear();
        for (param, given) in function.params.iter().zip(&signature.params) {
            let given = given.map(|constant| constant.map(Linear::from));
            if function.vars[param.var].ty.is_grid() {
                self.define_dims(param.var, given);
            } else {
                self.define(Atom::Value(param.var), given[0].clone());
            }
        }
        function.body.each_stmt(&mut |stmt| match &stmt.kind {
            StmtKind::Let(vars, value) if vars.len() == 1 => self.learn(vars[0], value),
            StmtKind::Let(vars, value) => {
                let is_load = matches!(value.kind, ExprKind::Routine(Routine::Load, _));
                for (part, &var) in vars.iter().enumerate() {
                    let of_first = [0, 1].map(|axis| Some(Atom::Size(vars[0], axis).into()));
                    let dims = if is_load && part > 0 {
                        of_first
                    } else {
                        self.dims_of_part(value, part)
                    };
                    self.define_dims(var, dims);
                }
            }
            StmtKind::Count(count) => self.learn_counter(count),
            _ => {}
        });
    }

    /// Takes note that `var` is bound to `value`.
    pub fn learn(&mut self, var: VarId, value: &Expr) {
        if value.ty.is_grid() {
            self.define_dims(var, self.dims(value));
        } else {
            self.define(Atom::Value(var), self.linear(value));
        }
    }

    fn learn_counter(&mut self, count: &Count) {
        let short_of_end = if count.inclusive {
            0
        } else {
            -count.step.signum()
        };
        let last = (self.linear(&count.end)).and_then(|end| end.plus(1, &short_of_end.into()));
        let mut bounds = [self.linear(&count.start), last].map(|bound| self.fixed(bound));
        if count.step < 0 {
            bounds.reverse();
        }
        self.counters
            .insert(count.var, (self.counters.len(), bounds));
    }

    fn define_dims(&mut self, var: VarId, dims: Dims) {
        for (axis, dim) in dims.into_iter().enumerate() {
            self.define(Atom::Size(var, axis), dim);
        }
    }

    fn define(&mut self, atom: Atom, form: Option<Linear>) {
        if let Some(form) = self.fixed(form).filter(|_| !self.changing.contains(&atom)) {
            self.definitions.insert(atom, form);
        }
    }

    fn fixed(&self, form: Option<Linear>) -> Option<Linear> {
        form.filter(|form| form.terms.keys().all(|atom| !self.changing.contains(atom)))
    }

    fn form(&self, atom: Atom) -> Linear {
        self.definitions.get(&atom).cloned().unwrap_or(atom.into())
    }

    pub fn keeps_shape(&self, var: VarId) -> bool {
        (0..2).all(|axis| !self.changing.contains(&Atom::Size(var, axis)))
    }

    pub fn constant(&self, expr: &Expr) -> Option<i64> {
        self.linear(expr)?.as_constant()
    }

    /// An integer that is computed from variables and their sizes alone.
    pub fn linear(&self, expr: &Expr) -> Option<Linear> {
        if !matches!(expr.ty, Type::I32 | Type::I64) {
            return None;
        }
        match &expr.kind {
            ExprKind::Var(var) => Some(self.form(Atom::Value(*var))),
            ExprKind::Size(axis, of) => {
                Some(self.form(Atom::Size(of.as_var()?, usize::from(*axis == Axis::Cols))))
            }
            ExprKind::Cast(operand) => self.linear(operand),
            ExprKind::Unary(UnaryOp::Neg, operand) => {
                Linear::default().plus(-1, &self.linear(operand)?)
            }
            ExprKind::Binary(op, left, right) => {
                let (right, left) = (self.linear(right)?, self.linear(left)?);
                match (op, left.as_constant(), right.as_constant()) {
                    (BinaryOp::Add, ..) => left.plus(1, &right),
                    (BinaryOp::Sub, ..) => left.plus(-1, &right),
                    (BinaryOp::Mul, Some(factor), _) => Linear::default().plus(factor, &right),
                    (BinaryOp::Mul, _, Some(factor)) => Linear::default().plus(factor, &left),
                    (BinaryOp::Div, Some(a), Some(b @ 1..)) => Some((a / b).into()),
                    _ => None,
                }
            }
            _ => Linear::default().plus(expr.as_int()?, &1.into()),
        }
    }

    /// `a - b`
    pub fn difference(&self, a: &Expr, b: &Expr) -> Option<Linear> {
        self.linear(a)?.plus(-1, &self.linear(b)?)
    }

    pub fn are_equal(&self, a: &Expr, b: &Expr) -> bool {
        self.difference(a, b) == Some(0.into())
    }

    /// Whether `low + gap <= high` is sure to hold.
    pub fn is_below(&self, low: &Expr, gap: i64, high: &Expr) -> bool {
        self.is_natural(
            self.difference(high, low)
                .and_then(|room| room.plus(-gap, &1.into())),
        )
    }

    /// Whether it is sure not to be negative. Each loop's variable is put at its worst, innermost first.
    pub fn is_natural(&self, form: Option<Linear>) -> bool {
        let Some(mut form) = form else { return false };
        let counters = form.terms.iter().filter_map(|(&atom, &factor)| match atom {
            Atom::Value(var) => Some((atom, factor, self.counters.get(&var)?)),
            Atom::Size(..) => None,
        });
        let Some((atom, factor, (_, bounds))) = counters.max_by_key(|(.., (rank, _))| *rank) else {
            let is_size =
                |(atom, &factor): (&Atom, &i64)| matches!(atom, Atom::Size(..)) && factor > 0;
            return form.constant >= 0 && form.terms.iter().all(is_size);
        };
        form.terms.remove(&atom);
        let worst = bounds[usize::from(factor < 0)].as_ref();
        self.is_natural(worst.and_then(|worst| form.plus(factor, worst)))
    }

    pub fn constant_dims(&self, expr: &Expr) -> Option<[i64; 2]> {
        let [rows, cols] = self.dims(expr);
        Some([rows?.as_constant()?, cols?.as_constant()?])
    }

    /// The inputs of a map have one size, or it fails. So any of them will do.
    fn has_dim(&self, expr: &Expr, axis: usize, dim: &Linear) -> bool {
        self.dims(expr)[axis].as_ref() == Some(dim)
            || matches!(&expr.kind, ExprKind::Map(map) if map.inputs.iter().any(|input| self.has_dim(&input.source, axis, dim)))
    }

    pub fn dims(&self, expr: &Expr) -> Dims {
        use Routine::{
            Copy, Eye, Filled, Hcat, Inv, MatrixPower, Product, Reshape, Solve, Transpose,
            Transposed, Vcat, Zeros,
        };
        match &expr.kind {
            _ if !expr.ty.is_grid() => Dims::default(),
            ExprKind::Var(var) => [0, 1].map(|axis| Some(self.form(Atom::Size(*var, axis)))),
            ExprKind::Mut(whole) | ExprKind::Channel(whole, _) => self.dims(whole),
            ExprKind::Matrix { cols, elements } => {
                [elements.len() / cols, *cols].map(|dim| Some((dim as i64).into()))
            }
            ExprKind::Slice(whole, extents) => {
                let [rows, cols] = self.dims(whole);
                [
                    self.length(&extents[0], rows),
                    self.length(&extents[1], cols),
                ]
            }
            ExprKind::Map(map) => {
                let all: Vec<_> = map
                    .inputs
                    .iter()
                    .map(|input| self.dims(&input.source))
                    .collect();
                [0, 1].map(|axis| {
                    all.iter()
                        .filter_map(|dims| dims[axis].clone())
                        .min_by_key(|dim| dim.terms.len())
                })
            }
            ExprKind::Select(_, yes, no) => {
                let (yes, no) = (self.dims(yes), self.dims(no));
                [0, 1].map(|axis| yes[axis].clone().filter(|_| yes[axis] == no[axis]))
            }
            // Its variables are not known yet, or are out of scope.
            ExprKind::Block(_, value) => self
                .dims(value)
                .map(|dim| dim.filter(|dim| dim.terms.is_empty())),
            ExprKind::Call(..) => self.dims_of_part(expr, 0),
            ExprKind::Routine(Zeros | Filled | Eye, args) => {
                [0, 1].map(|axis| self.linear(&args[axis]))
            }
            ExprKind::Routine(Reshape | Routine::Broadcast, args) => {
                [1, 2].map(|at| self.linear(&args[at]))
            }
            ExprKind::Routine(Copy | Inv | MatrixPower, args) => self.dims(&args[0]),
            ExprKind::Routine(Transpose | Transposed, args) => {
                let [rows, cols] = self.dims(&args[0]);
                [cols, rows]
            }
            ExprKind::Routine(routine @ (Product | Solve), args) => {
                let ([rows, depth], [_, cols]) = (self.dims(&args[0]), self.dims(&args[1]));
                [if *routine == Product { rows } else { depth }, cols]
            }
            ExprKind::Routine(routine @ (Hcat | Vcat), args) => {
                let joined = self.joined(args, usize::from(*routine == Hcat));
                joined.map_or_else(Dims::default, |dims| dims.map(|dim| Some(dim.into())))
            }
            _ => Dims::default(),
        }
    }

    /// The size of two matrices of constant sizes, joined along `axis`, if they fit.
    fn joined(&self, pair: &[Expr], axis: usize) -> Option<[i64; 2]> {
        let (mut first, second) = (self.constant_dims(&pair[0])?, self.constant_dims(&pair[1])?);
        first[axis] += second[axis];
        (first[1 - axis] == second[1 - axis]).then_some(first)
    }

    fn dims_of_part(&self, expr: &Expr, part: usize) -> Dims {
        match &expr.kind {
            ExprKind::Tuple(parts) => self.dims(&parts[part]),
            ExprKind::Call(callee, args) => {
                let place_of = |var| self.params[callee.0].iter().position(|&param| param == var);
                let dims: Vec<_> = args.iter().map(|arg| self.dims(arg)).collect();
                let value_of = |atom| match atom {
                    Atom::Value(var) => self.linear(&args[place_of(var)?]),
                    Atom::Size(var, axis) => dims[place_of(var)?][axis].clone(),
                };
                let result = self.signatures[callee.0].results.get(part).cloned();
                result
                    .unwrap_or_default()
                    .map(|dim| dim?.replacing(value_of))
            }
            _ => self.dims(expr),
        }
    }

    fn length(&self, extent: &Extent, whole: Option<Linear>) -> Option<Linear> {
        let Extent::Range {
            start,
            end,
            inclusive,
        } = extent
        else {
            return Some(1.into());
        };
        let end = match end {
            Some(end) => self.linear(end)?.plus((*inclusive).into(), &1.into())?,
            None => whole?,
        };
        start.as_ref().map_or(Some(end.clone()), |start| {
            end.plus(-1, &self.linear(start)?)
        })
    }
}
