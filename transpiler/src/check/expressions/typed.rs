//! Expressions that must have one type: indices, sizes and the like.

use crate::check::base::convert::narrow;
use crate::check::base::shape::{Dim, Expected};
use crate::check::base::{Checked, Checker, Ty};
use crate::ir::Expr;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    /// An integer of any type.
    pub fn integer(&mut self, expr: &'a ast::Expr, what: &str) -> Checked<Expr> {
        let value = self.expr(expr)?;
        self.as_integer(value, what)
    }

    pub fn int32(&mut self, expr: &'a ast::Expr, what: &str) -> Checked<Expr> {
        self.integer(expr, what).map(narrow)
    }

    pub fn typed_expr(&mut self, expr: &'a ast::Expr, ty: &Ty, what: &str) -> Checked<Expr> {
        let value = self.expr(expr)?;
        Ok(self.coerce(value, ty, &|| what.into())?.expr)
    }

    /// A number of rows or columns, as an `I32`.
    pub fn dimension(&mut self, size: &'a ast::Expr) -> Checked<(Expr, Dim)> {
        let expr = self.int32(size, "a dimension")?;
        let dim = self.dim_of(&expr);
        match dim.known() {
            Some(known) if known < 0 => Err(self.error(
                size.span,
                format!("a dimension cannot be negative, but this is {known}"),
            )),
            _ => Ok((expr, dim)),
        }
    }

    /// Evaluates declared dimensions, keeping those that might change in variables.
    pub fn expected(&mut self, written: &'a [ast::Expr; 2]) -> Checked<Expected> {
        let rows = self.dimension(&written[0]);
        let cols = self.dimension(&written[1]);
        Ok(self.keep_sizes([rows?, cols?]))
    }
}
