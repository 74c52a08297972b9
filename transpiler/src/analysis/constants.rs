//! Scalars and small matrices whose values are known while compiling.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::effects::all_writes;
use crate::ir::{
    Axis, BinaryOp, Expr, ExprKind, Function, Literal, Map, Math, Scalar, Stmt, Tree, Type,
    UnaryOp, VarId,
};
use crate::library::Routine;

const MOST_ELEMENTS: usize = 256;

/// A matrix in row-major order; a scalar is one element.
#[derive(Clone, Debug)]
pub struct Table {
    pub cols: usize,
    pub elements: Vec<Literal>,
}

impl Table {
    pub fn rows(&self) -> usize {
        self.elements.len() / self.cols
    }

    fn of(
        rows: usize,
        cols: usize,
        mut element: impl FnMut(usize, usize) -> Option<Literal>,
    ) -> Option<Self> {
        let count = rows
            .checked_mul(cols)
            .filter(|count| (1..=MOST_ELEMENTS).contains(count))?;
        let elements = (0..count)
            .map(|at| element(at / cols, at % cols))
            .collect::<Option<_>>()?;
        Some(Self { cols, elements })
    }

    fn at(&self, row: usize, col: usize) -> Option<Literal> {
        (row < self.rows() && col < self.cols).then(|| self.elements[row * self.cols + col].clone())
    }
}

/// The variables of a function that are bound once, to a known value.
#[derive(Default)]
pub struct Constants(HashMap<VarId, Table>);

impl Constants {
    pub fn of(function: &Function) -> Self {
        let mut known = Self::default();
        known.learn_bindings(&function.body);
        known
    }

    pub fn learn_bindings(&mut self, block: &[Stmt]) {
        let written = all_writes(block);
        block.each_stmt(&mut |stmt| {
            if let Some((var, value)) = stmt.as_binding().filter(|(var, _)| !written.contains(var))
            {
                self.learn(var, value);
            }
        });
    }

    /// Takes it that `var` holds `value` from now on, if that is known.
    pub fn learn(&mut self, var: VarId, value: &Expr) {
        if let Some(table) = self.table(value) {
            self.0.insert(var, table);
        }
    }

    /// The value of a scalar expression that has no effect and does not fail.
    pub fn scalar(&self, expr: &Expr) -> Option<Literal> {
        self.evaluate(expr, &[])
    }

    pub fn int(&self, expr: &Expr) -> Option<i64> {
        match self.scalar(expr)? {
            Literal::Int(value) => Some(value),
            _ => None,
        }
    }

    /// The value of a scalar or matrix expression that has no effect and does not fail.
    pub fn table(&self, expr: &Expr) -> Option<Table> {
        let size = |arg| usize::try_from(self.int(arg)?).ok();
        match (&expr.ty, &expr.kind) {
            (Type::Scalar(_), _) => Some(Table {
                cols: 1,
                elements: vec![self.scalar(expr)?],
            }),
            (_, ExprKind::Var(var)) => self.0.get(var).cloned(),
            (_, ExprKind::Matrix { cols, elements }) => {
                Table::of(elements.len() / cols, *cols, |row, col| {
                    self.scalar(&elements[row * cols + col])
                })
            }
            (_, ExprKind::Map(map)) => self.mapped(map),
            (_, ExprKind::Routine(Routine::Filled, args)) => {
                Table::of(size(&args[0])?, size(&args[1])?, |_, _| {
                    self.scalar(&args[2])
                })
            }
            (_, ExprKind::Routine(Routine::Transpose, args)) => {
                let table = self.table(&args[0])?;
                Table::of(table.cols, table.rows(), |row, col| table.at(col, row))
            }
            _ => None,
        }
    }

    fn mapped(&self, map: &Map) -> Option<Table> {
        let inputs: Vec<_> = map
            .inputs
            .iter()
            .map(|input| self.table(&input.source))
            .collect::<Option<_>>()?;
        let (rows, cols) = (inputs[0].rows(), inputs[0].cols);
        if inputs
            .iter()
            .any(|table| (table.rows(), table.cols) != (rows, cols))
        {
            return None;
        }
        Table::of(rows, cols, |row, col| {
            let elements = map
                .inputs
                .iter()
                .zip(&inputs)
                .map(|(input, table)| Some((input.var, table.at(row, col)?)));
            self.evaluate(&map.body, &elements.collect::<Option<Vec<_>>>()?)
        })
    }

    fn evaluate(&self, expr: &Expr, elements: &[(VarId, Literal)]) -> Option<Literal> {
        let value = |operand: &Expr| self.evaluate(operand, elements);
        let Type::Scalar(ty) = expr.ty else {
            return None;
        };
        match &expr.kind {
            ExprKind::Const(literal) => Some(literal.clone()),
            ExprKind::Var(var) => match elements.iter().find(|(bound, _)| bound == var) {
                Some((_, element)) => Some(element.clone()),
                None => self.0.get(var)?.at(0, 0),
            },
            ExprKind::Unary(op, operand) => unary(*op, &value(operand)?, ty),
            // The right side first: chains lean left, and most end in a variable.
            ExprKind::Binary(op, left, right) => {
                let right = value(right)?;
                binary(*op, &value(left)?, &right, ty)
            }
            ExprKind::Math(Math::Abs, args) => match value(&args[0])? {
                Literal::Int(number) => within(number.checked_abs()?, ty),
                _ => None,
            },
            ExprKind::Cast(operand) => cast(&value(operand)?, ty),
            ExprKind::Select(condition, yes, no) => {
                value(if value(condition)? == Literal::Bool(true) {
                    yes
                } else {
                    no
                })
            }
            ExprKind::Size(axis, matrix) => {
                let table = self.0.get(&matrix.as_var()?)?;
                Some(Literal::Int(if *axis == Axis::Rows {
                    table.rows()
                } else {
                    table.cols
                } as i64))
            }
            ExprKind::Index(matrix, row, col) => {
                let index = |index| match value(index)? {
                    Literal::Int(index) => usize::try_from(index).ok(),
                    _ => None,
                };
                self.0.get(&matrix.as_var()?)?.at(index(row)?, index(col)?)
            }
            _ => None,
        }
    }
}

fn within(value: i64, ty: Scalar) -> Option<Literal> {
    let (least, greatest) = ty.bounds()?;
    (least..=greatest)
        .contains(&value)
        .then_some(Literal::Int(value))
}

/// `None` where the operation would overflow.
pub fn unary(op: UnaryOp, operand: &Literal, ty: Scalar) -> Option<Literal> {
    match (op, operand) {
        (UnaryOp::Neg, Literal::Int(value)) => within(value.checked_neg()?, ty),
        (UnaryOp::Neg, Literal::Float(value)) => Some(Literal::Float(-value)),
        (UnaryOp::Not, Literal::Bool(value)) => Some(Literal::Bool(!value)),
        (UnaryOp::Not, Literal::Int(value)) => cast(&Literal::Int(!value), ty),
        _ => None,
    }
}

/// `None` where the operation would overflow or fail.
pub fn binary(op: BinaryOp, left: &Literal, right: &Literal, ty: Scalar) -> Option<Literal> {
    use BinaryOp::{Add, And, BitAnd, BitOr, Div, Eq, Ge, Gt, Le, Lt, Mul, Ne, Or, Rem, Sub};
    if op.is_comparison() {
        let order = match (left, right) {
            (Literal::Int(a), Literal::Int(b)) => a.partial_cmp(b),
            (Literal::Float(a), Literal::Float(b)) => a.partial_cmp(b),
            (Literal::Bool(a), Literal::Bool(b)) => a.partial_cmp(b),
            (Literal::Char(a), Literal::Char(b)) => a.partial_cmp(b),
            (Literal::Str(a), Literal::Str(b)) => a.partial_cmp(b),
            _ => return None,
        };
        return Some(Literal::Bool(match order {
            Some(Ordering::Less) => matches!(op, Lt | Le | Ne),
            Some(Ordering::Equal) => matches!(op, Eq | Le | Ge),
            Some(Ordering::Greater) => matches!(op, Gt | Ge | Ne),
            None => op == Ne,
        }));
    }
    match (left, right) {
        (&Literal::Int(a), &Literal::Int(b)) => within(
            match op {
                Add => a.checked_add(b)?,
                Sub => a.checked_sub(b)?,
                Mul => a.checked_mul(b)?,
                Div => a.checked_div(b)?,
                Rem if b != -1 => a.checked_rem(b)?,
                BitAnd => a & b,
                BitOr => a | b,
                _ => return None,
            },
            ty,
        ),
        (&Literal::Float(a), &Literal::Float(b)) => Some(Literal::Float(ty.nearest(match op {
            Add => a + b,
            Sub => a - b,
            Mul => a * b,
            Div => a / b,
            _ => return None,
        }))),
        (&Literal::Bool(a), &Literal::Bool(b)) if matches!(op, And | Or) => {
            Some(Literal::Bool(if op == And { a && b } else { a || b }))
        }
        _ => None,
    }
}

pub fn cast(operand: &Literal, to: Scalar) -> Option<Literal> {
    let whole = match *operand {
        Literal::Int(value) => value,
        Literal::Bool(value) => value.into(),
        Literal::Char(value) => u32::from(value).into(),
        Literal::Float(value) if to.is_real() => return Some(Literal::Float(to.nearest(value))),
        Literal::Float(value) => {
            let (least, greatest) = to.bounds()?;
            (value as i64).clamp(least, greatest)
        }
        _ => return None,
    };
    Some(Literal::Int(match to {
        Scalar::U8 => (whole as u8).into(),
        Scalar::I8 => (whole as i8).into(),
        Scalar::I16 => (whole as i16).into(),
        Scalar::U16 => (whole as u16).into(),
        Scalar::I32 => (whole as i32).into(),
        Scalar::U32 => (whole as u32).into(),
        Scalar::I64 => whole,
        Scalar::F32 => return Some(Literal::Float((whole as f32).into())),
        Scalar::F64 => return Some(Literal::Float(whole as f64)),
        _ => return None,
    }))
}
