//! Sums, counts, means and extremes of a formula, with the runtime's bits.
//!
//! The runtime adds a row of under 32 doubles from left to right, and up to 4,096 elements' rows
//! from top to bottom. Loops do the same. Any other sum is left to `sum_of`, over views.

use super::formula::{Formula, arithmetic, as_read};
use super::{Lowering, UNROLLED};
use crate::analysis::sizes::Atom;
use crate::ir::BinaryOp::{Add, Div, Mul, Sub};
use crate::ir::edit::rewrite_results;
use crate::ir::{
    Block, Expr, ExprKind, Extent, Input, Map, Math, Scalar, Stmt, StmtKind, Tree, Type,
};
use crate::library::Routine;

const SHORT_ROW: i64 = 31;
const ONE_BLOCK: i64 = 4096;
const MOST_VIEWS: usize = 8;
/// Beyond this many elements, the runtime's vectors find an extreme sooner.
const MOST_COMPARED: i64 = 256;

fn is_in_order(size: Option<[i64; 2]>) -> bool {
    size.is_some_and(|[rows, cols]| {
        (1..=SHORT_ROW).contains(&cols) && (1..=ONE_BLOCK).contains(&(rows * cols))
    })
}

fn converted(mut formula: Formula, ty: Scalar) -> Formula {
    rewrite_results(&mut formula.element, &mut |element| element.cast(ty));
    Formula::new(formula.size, formula.element)
}

impl Lowering<'_> {
    /// The value of a reduction of a piece, if this is one.
    pub fn reduction(&mut self, expr: &mut Expr) -> Option<Expr> {
        let ExprKind::Routine(routine, args) = &mut expr.kind else {
            return None;
        };
        let (routine, span, matrix) = (*routine, expr.span, args.first_mut()?);
        let is_sum = match routine {
            // No wider type would tell whether it overflows.
            Routine::Sum if matrix.element() == Scalar::I64 && !self.adds_up_to_int(matrix) => {
                return None;
            }
            Routine::Sum | Routine::CountTrue | Routine::Mean => true,
            Routine::Least | Routine::Greatest => false,
            _ => return None,
        };
        let size = self.sizes.constant_dims(matrix);
        let is_compared =
            is_in_order(size) && size.is_some_and(|[rows, cols]| rows * cols <= MOST_COMPARED);
        // The runtime takes a column an element at a time.
        let is_column = self.sizes.dims(matrix)[1] == Some(1.into()) && self.is_plain(matrix);
        if !(self.is_piece(matrix) || is_column) || !(is_sum || is_compared) {
            return None;
        }
        let is_long = size.is_some_and(|[rows, cols]| rows * cols > SHORT_ROW);
        let terms = match expr.ty.element()? {
            Scalar::F64 if !is_long => Scalar::F64,
            _ if routine == Routine::CountTrue || self.adds_up_to_int(matrix) => Scalar::I32,
            Scalar::I32 => Scalar::I64,
            other => other,
        };
        let mut before = Vec::new();
        let formula = self.formula(matrix.take(), &mut before);
        let (size, ty) = (formula.size.clone(), expr.element());
        let value = match routine {
            Routine::Least => self.extreme(Math::Min, &formula, &mut before),
            Routine::Greatest => self.extreme(Math::Max, &formula, &mut before),
            _ => match self.sum(converted(formula, terms), &mut before) {
                exact if (terms, ty) == (Scalar::I64, Scalar::I32) => {
                    Expr::routine(Routine::SumAsInt, vec![exact], Type::I32, span)
                }
                sum => sum.cast(ty),
            },
        };
        let [rows, cols] = size.map(|dim| dim.cast(Scalar::F64));
        let value = match routine {
            Routine::Mean => Expr::binary(Div, value, arithmetic(rows, Mul, cols), span),
            _ => value,
        };
        Some(value.after(before))
    }

    /// Whether its elements are whole and add up to an `int`, in any order.
    fn adds_up_to_int(&self, matrix: &Expr) -> bool {
        let values = self.ranges.values(self.id, matrix);
        let is_square = matches!(&matrix.kind, ExprKind::Map(map)
            if matches!(&map.body.kind, ExprKind::Binary(Mul, a, b) if a.as_var().is_some() && a.kind == b.kind));
        let count = self
            .sizes
            .constant_dims(matrix)
            .map_or(0, |[rows, cols]| rows * cols);
        let largest = values.lo.abs().max(values.hi.abs()) * count as f64;
        count > 0
            && values.whole
            && (is_square || !values.minus_zero)
            && largest < f64::from(i32::MAX)
    }

    fn extreme(&mut self, which: Math, formula: &Formula, before: &mut Block) -> Expr {
        let span = formula.element.span;
        let first = self.at(&formula.element, &[0, 0].map(|at| Expr::int(at, span)));
        let best = self.accumulator(
            if which == Math::Min {
                "least"
            } else {
                "greatest"
            },
            first,
            before,
        );
        before.extend(self.each_element(formula, &mut |_, element, _| {
            Stmt::assign(
                best.clone(),
                Expr::math(which, vec![best.clone(), element], span),
            )
        }));
        best
    }

    fn sum(&mut self, formula: Formula, before: &mut Block) -> Expr {
        let (ty, span) = (formula.element.element(), formula.element.span);
        let add = |a, b| Expr::binary(Add, a, b, span);
        if let Some([_, cols]) = formula
            .constant_size()
            .filter(|[rows, cols]| (1..=UNROLLED).contains(&(rows * cols)))
        {
            let elements = self.elements(&formula, before);
            let rows = elements
                .chunks(cols as usize)
                .filter_map(|row| row.iter().cloned().reduce(add));
            return rows.reduce(add).expect("it has elements");
        }
        let is_short = formula
            .count()
            .is_some_and(|count| (1..=SHORT_ROW).contains(&count));
        if let Some(map) = self.over_views(&formula).filter(|_| !is_short) {
            return Expr::routine(
                Routine::SumOf,
                vec![Expr::map(map, span)],
                Type::Scalar(ty),
                span,
            );
        } else if ty == Scalar::F64 && !is_in_order(formula.constant_size()) {
            let terms = self.stored(formula, before);
            let map = self.over_views(&terms).expect("a variable is a view");
            return Expr::routine(Routine::SumOf, vec![Expr::map(map, span)], Type::F64, span);
        }
        let nothing = if ty == Scalar::F64 {
            Expr::float(-0.0, span)
        } else {
            Expr::zero(ty, span)
        };
        let total = self.accumulator("sum", nothing.clone(), before);
        let adds_rows = ty == Scalar::F64 && formula.size.iter().all(|dim| dim.as_int() != Some(1));
        before.extend(
            self.repeat(("row", &formula.size[0]), false, &mut |this, row| {
                let mut block = Vec::new();
                let sum = if adds_rows {
                    this.accumulator("row_sum", nothing.clone(), &mut block)
                } else {
                    total.clone()
                };
                let element = this.at(&formula.element, &[row, this.here(&sum)[1].clone()]);
                let one_row = Formula::new([Expr::int(1, span), formula.size[1].clone()], element);
                block.extend(this.each_element(&one_row, &mut |_, term, _| {
                    Stmt::assign(sum.clone(), add(sum.clone(), term))
                }));
                block.extend(
                    adds_rows.then(|| Stmt::assign(total.clone(), add(total.clone(), sum))),
                );
                block
            }),
        );
        total
    }

    /// The formula as a map over slices, if the position only serves to walk those.
    fn over_views(&mut self, formula: &Formula) -> Option<Map> {
        let mut body = self.at(&formula.element, &self.here(&formula.element));
        if body.any_stmt(|stmt| !matches!(stmt.kind, StmtKind::Let(..))) {
            return None;
        }
        let mut inputs = Vec::new();
        body.rewrite_exprs(&mut |expr| {
            if let Some(source) = self.view_behind(expr, &formula.size) {
                let name = as_read(expr).map(|(matrix, _)| self.vars.name_for(matrix));
                let var = self.vars.add(name.unwrap_or_default(), expr.ty.clone());
                *expr = self.vars.read(var, expr.span);
                inputs.push(Input {
                    source,
                    var,
                    border: None,
                });
            }
        });
        let is_done = self.position.iter().all(|&var| body.mentions(var) == 0);
        (is_done && (1..=MOST_VIEWS).contains(&inputs.len())).then_some(Map {
            inputs,
            position: None,
            body,
            table_key: None,
        })
    }

    /// The slice, perhaps transposed, of which `read` is the element at the position.
    fn view_behind(&mut self, read: &Expr, size: &[Expr; 2]) -> Option<Expr> {
        let ((matrix, indices), span) = (as_read(read)?, read.span);
        let forms = [
            self.sizes.linear(indices[0])?,
            self.sizes.linear(indices[1])?,
        ];
        let steps = |axis: usize| {
            forms.each_ref().map(|form| {
                form.terms
                    .get(&Atom::Value(self.position[axis]))
                    .copied()
                    .unwrap_or(0)
            })
        };
        let walks = |axis: usize, step| size[axis].as_int() == Some(1) || steps(axis) == step;
        let is_turned = !(walks(0, [1, 0]) && walks(1, [0, 1]));
        if is_turned && !(walks(0, [0, 1]) && walks(1, [1, 0])) {
            return None;
        }
        let whole = self.reading(matrix.clone()).size;
        let extents = [0, 1].map(|axis| {
            let start = self.at(indices[axis], &[0, 0].map(|at| Expr::int(at, span)));
            let length = &size[axis ^ usize::from(is_turned)];
            let end = match &length.kind {
                _ if length.as_int() == Some(1) => return Extent::One(start),
                ExprKind::Binary(Sub, end, from) if self.sizes.are_equal(from, &start) => {
                    (**end).clone()
                }
                _ => arithmetic(start.clone(), Add, length.clone()),
            };
            Extent::Range {
                start: Some(start).filter(|start| start.as_int() != Some(0)),
                end: Some(end).filter(|end| !self.sizes.are_equal(end, &whole[axis])),
                inclusive: false,
            }
        });
        let matrix = super::as_matrix(matrix.clone());
        let ty = matrix.ty.clone();
        let slice = Expr::new(
            ExprKind::Slice(Box::new(matrix), Box::new(extents)),
            ty.clone(),
            span,
        );
        Some(if is_turned {
            Expr::routine(Routine::Transposed, vec![slice], ty, span)
        } else {
            slice
        })
    }
}
