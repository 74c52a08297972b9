//! Which matrices are sure to have the same shape, whatever it is.

use std::collections::{HashMap, HashSet};

use super::effects::all_writes;
use crate::ir::{
    Axis, Expr, ExprKind, Function, Input, Passing, Program, StmtKind, Tree, Type, VarId,
};
use crate::library::Routine;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dim {
    Const(i64),
    /// The value of an integer that is never assigned.
    Var(VarId),
    /// A size of a variable that keeps its shape.
    Of(VarId, Axis),
}

pub type Shape = [Dim; 2];

#[derive(Default)]
pub struct Shapes {
    shapes: HashMap<VarId, Shape>,
    dims: HashMap<VarId, Dim>,
}

fn own_shape(var: VarId) -> Shape {
    [Dim::Of(var, Axis::Rows), Dim::Of(var, Axis::Cols)]
}

impl Shapes {
    pub fn of(function: &Function, program: &Program) -> Self {
        let mut reshaped = HashSet::new();
        function.body.each_expr(&mut |expr| {
            if let ExprKind::Call(callee, args) = &expr.kind {
                let whole = program.functions[callee.0]
                    .params
                    .iter()
                    .zip(args)
                    .filter(|(param, _)| param.passing == Passing::Variable);
                reshaped.extend(whole.filter_map(|(_, arg)| arg.root()));
            }
        });
        // Suppose that the rest keep their shapes, and drop each that an assignment disproves.
        loop {
            let shapes = Self::supposing(function, &reshaped);
            let before = reshaped.len();
            function.body.each_stmt(&mut |stmt| {
                if let Some((var, value)) = stmt
                    .as_store()
                    .filter(|(_, value)| value.ty.is_grid() && stmt.as_binding().is_none())
                    && shapes.shape(value) != shapes.shapes.get(&var).copied()
                {
                    reshaped.insert(var);
                }
            });
            if reshaped.len() == before {
                return shapes;
            }
        }
    }

    fn supposing(function: &Function, reshaped: &HashSet<VarId>) -> Self {
        let written = all_writes(&function.body[..]);
        let mut known = Self::default();
        for var in function.vars.ids() {
            match &function.vars[var].ty {
                ty if ty.is_grid() && !reshaped.contains(&var) => {
                    _ = known.shapes.insert(var, own_shape(var))
                }
                ty if ty.is_integer() && !written.contains(&var) => {
                    _ = known.dims.insert(var, Dim::Var(var))
                }
                _ => {}
            }
        }
        function.body.each_stmt(&mut |stmt| {
            let StmtKind::Let(vars, value) = &stmt.kind else {
                return;
            };
            let is_load = matches!(value.kind, ExprKind::Routine(Routine::Load, _));
            let first_kept = vars
                .iter()
                .copied()
                .find(|var| is_load && known.shapes.contains_key(var));
            let (shape, dim) = (
                first_kept.map(own_shape).or_else(|| known.shape(value)),
                known.dim(value),
            );
            for var in vars {
                known
                    .shapes
                    .entry(*var)
                    .and_modify(|own| *own = shape.unwrap_or(*own));
                known
                    .dims
                    .entry(*var)
                    .and_modify(|own| *own = dim.unwrap_or(*own));
            }
        });
        known
    }

    pub fn dim(&self, expr: &Expr) -> Option<Dim> {
        match &expr.kind {
            ExprKind::Var(var) => self.dims.get(var).copied(),
            ExprKind::Size(axis, of) if of.as_var().is_some() => {
                Some(self.shape(of)?[usize::from(*axis == Axis::Cols)])
            }
            ExprKind::Cast(inner) if expr.ty == Type::I64 && inner.ty == Type::I32 => {
                self.dim(inner)
            }
            _ => expr.as_int().map(Dim::Const),
        }
    }

    pub fn shape(&self, expr: &Expr) -> Option<Shape> {
        use Routine::{
            Convolute, Copy, Correlate, Equalize, Filled, Gaussian, Grayscale, Median, Sobel, Zeros,
        };
        match &expr.kind {
            ExprKind::Var(var) | ExprKind::Take(var) => self.shapes.get(var).copied(),
            ExprKind::Map(map) => self.shape(&map.inputs[0].source),
            ExprKind::Channel(whole, _) | ExprKind::Defer(whole) => self.shape(whole),
            ExprKind::Routine(
                Copy | Correlate | Convolute | Gaussian | Sobel | Median | Equalize | Grayscale,
                args,
            ) => self.shape(&args[0]),
            ExprKind::Routine(Zeros | Filled, args) => {
                Some([self.dim(&args[0])?, self.dim(&args[1])?])
            }
            _ => None,
        }
    }

    /// Whether the inputs cannot differ in shape.
    pub fn agree(&self, inputs: &[Input]) -> bool {
        let first = self.shape(&inputs[0].source);
        inputs[1..]
            .iter()
            .all(|input| first.is_some() && self.shape(&input.source) == first)
    }
}
