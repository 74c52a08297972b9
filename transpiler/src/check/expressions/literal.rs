//! Matrix literals.

use super::Want;
use crate::check::base::nodes::matrix;
use crate::check::base::report::{all, counted};
use crate::check::base::shape::Shape;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::ir::{Expr, Scalar, Type};
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn matrix_literal(
        &mut self,
        rows: &'a [Vec<ast::Expr>],
        want: Want,
        span: Span,
    ) -> Checked<Value> {
        let all_doubles = self.rules.only_double_matrices || want == Want::Doubles;
        let Some(first) = rows.first() else {
            let element = if all_doubles {
                Scalar::F64
            } else {
                self.rules.int
            };
            return Ok(Value::of(Ty::Matrix(element).zero(span)).shaped(Shape::known(0, 0)));
        };
        let of_functions = self.function_named(&first[0]).is_some();
        let entry = |this: &mut Self, entry| {
            if of_functions {
                this.function_entry(entry)
            } else {
                this.entry(entry, all_doubles)
            }
        };
        let entries = rows
            .iter()
            .flatten()
            .map(|expr| entry(self, expr))
            .collect::<Checked<Vec<_>>>()?;
        // Beside a computed int the constants stay ints, and the matrix is widened whole.
        let is_computed_int =
            |entry: &Value| entry.expr.ty.is_integer() && entry.expr.as_const().is_none();
        let widens = all_doubles && !of_functions && !entries.iter().any(is_computed_int);
        let widened = |entry: Value| {
            if widens && entry.expr.ty.is_integer() {
                self.with_element(entry, Scalar::F64)
            } else {
                entry
            }
        };
        let entries: Vec<_> = entries.into_iter().map(widened).collect();
        if entries.iter().any(|entry| entry.ty.is_grid()) {
            return self.joined(rows, entries, span);
        }
        if let Some(row) = rows.iter().find(|row| row.len() != first.len()) {
            let message = format!(
                "this row has {}, but the first row has {}",
                counted(row.len(), "element"),
                first.len()
            );
            return Err(self.error(row[0].span.to(row[row.len() - 1].span), message));
        }
        if of_functions {
            return self.function_matrix(first.len(), entries, span);
        }
        let entries = self.unify_entries(entries, span)?;
        Ok(matrix(
            first.len(),
            entries.into_iter().map(|entry| entry.expr).collect(),
            span,
        ))
    }

    fn unify_entries(&mut self, entries: Vec<Value>, span: Span) -> Checked<Vec<Value>> {
        let odd = entries
            .iter()
            .find(|entry| entry.ty.element() != entries[0].ty.element())
            .map_or(span, |entry| entry.span);
        self.unify(entries, "a matrix", odd)
    }

    fn entry(&mut self, entry: &'a ast::Expr, all_doubles: bool) -> Checked<Value> {
        let value = self.expr(entry)?;
        let only_numbers =
            self.rules.only_double_matrices || self.rules.joins_matrices && !self.rules.masks;
        match value.ty {
            Ty::Scalar(element)
                if all_doubles && self.rules.only_double_matrices && element != Scalar::Str =>
            {
                Ok(self.with_element(value, Scalar::F64))
            }
            Ty::Scalar(element) if element.is_number() || !only_numbers => Ok(value),
            Ty::Matrix(_) if self.rules.joins_matrices => Ok(value),
            Ty::Image if self.rules.masks => Ok(value),
            _ => Err(self.error(
                entry.span,
                format!("a matrix cannot hold {}", self.rules.a(&value.ty)),
            )),
        }
    }

    /// A literal some of whose entries are matrices, or all of them images.
    fn joined(
        &mut self,
        rows: &[Vec<ast::Expr>],
        entries: Vec<Value>,
        span: Span,
    ) -> Checked<Value> {
        let is_image = |entry: &Value| entry.ty == Ty::Image;
        if let Some(other) = entries.iter().find(|entry| !is_image(entry))
            && entries.iter().any(is_image)
        {
            return Err(self.error_with(
                other.span,
                format!("an image cannot be joined to {}", self.rules.a(&other.ty)),
                "make a grey image of a matrix with `image(m, m, m)`",
            ));
        }
        self.warn_of_nested_rows(rows, span);
        let block = |entry: Value| match entry.ty.is_grid() {
            true => entry,
            false => Value {
                role: entry.role,
                ..matrix(1, vec![entry.expr], entry.span)
            },
        };
        let blocks = self.unify_entries(entries.into_iter().map(block).collect(), span)?;
        let mut blocks = blocks.into_iter();
        let rows = all(rows
            .iter()
            .map(|row| self.join_all(blocks.by_ref().take(row.len()).collect(), 1)))?;
        Ok(self.join_all(rows, 0)?.at(span))
    }

    /// `[[1, 2], [3, 4]]` is two rows to a NumPy user.
    fn warn_of_nested_rows(&mut self, rows: &[Vec<ast::Expr>], span: Span) {
        let width = |entry: &ast::Expr| match &entry.kind {
            ast::ExprKind::Matrix(inner) if inner.len() == 1 => Some(inner[0].len()),
            _ => None,
        };
        if let [entries] = rows
            && let [first, _, ..] = &entries[..]
            && self.rules.masks
            && entries
                .iter()
                .all(|entry| width(entry).is_some() && width(entry) == width(first))
        {
            self.warn(
                span,
                "these rows are joined side by side, into one",
                "`;` puts one row above another, as in `[1, 2; 3, 4]`",
            );
        }
    }

    /// Joins by halves, so that a long row does not make a deep tree.
    fn join_all(&mut self, mut blocks: Vec<Value>, axis: usize) -> Checked<Value> {
        if blocks.len() == 1 {
            return Ok(blocks.remove(0));
        }
        let rest = blocks.split_off(blocks.len().div_ceil(2));
        let (a, b) = (self.join_all(blocks, axis)?, self.join_all(rest, axis)?);
        let span = a.span.to(b.span);
        let shape = self.joined_shape(a.shape, b.shape, axis, span)?;
        let routine = match a.ty {
            Ty::Image => [Routine::VcatImage, Routine::HcatImage][axis],
            _ => [Routine::Vcat, Routine::Hcat][axis],
        };
        Ok(Value::of(Expr::routine(
            routine,
            vec![a.expr, b.expr],
            a.ty.ir(),
            span,
        ))
        .shaped(shape))
    }

    pub fn zeros_literal(
        &mut self,
        rows: &'a ast::Expr,
        cols: &'a ast::Expr,
        span: Span,
    ) -> Checked<Value> {
        let (rows, cols) = (self.dimension(rows), self.dimension(cols));
        let (rows, cols) = (rows?, cols?);
        let zeros = Expr::routine(
            Routine::Zeros,
            vec![rows.0, cols.0],
            Type::Matrix(self.rules.int),
            span,
        );
        Ok(Value::of(zeros).shaped(Shape([rows.1, cols.1])))
    }
}
