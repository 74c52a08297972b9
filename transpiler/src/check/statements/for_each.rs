//! `for (var item : items)`.

use crate::check::base::frame::{Binding, Loop};
use crate::check::base::shape::Dim;
use crate::check::base::variable::Declared;
use crate::check::base::widths::as_stored;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::check::expressions::list::{item_at, length};
use crate::ir::{AXES, BinaryOp, Expr};
use crate::syntax::ast::{self, Variable};

impl<'a> Checker<'a> {
    pub fn for_each(
        &mut self,
        item: &'a Variable,
        items: &'a ast::Expr,
        body: &'a ast::Block,
    ) -> Checked<()> {
        let wanted = (item.ty.as_ref()).map(|ty| Ty::List(self.rules.resolve(ty).into()));
        let visit = self
            .expr_for(items, &wanted.unwrap_or(Ty::Void))
            .and_then(|items| self.visit(as_stored(items)));
        let (block, bounds) = self.collect(|this| {
            this.scoped(|this| {
                let bounds = visit.and_then(|(counter, end, current)| {
                    let current = if current.ty.is_scalar() {
                        this.as_read(current)
                    } else {
                        current
                    };
                    let current = this.initial(item, current)?;
                    this.define(&item.name, current, Declared::default());
                    Ok((counter, end))
                });
                if bounds.is_err() {
                    this.bind(&item.name, Binding::Failed);
                }
                this.frame.loops.push(Loop::default());
                this.scoped(|this| this.statements(&body.stmts));
                this.frame.loops.pop();
                bounds
            })
        });
        bounds.map(|(counter, end)| self.count_up(counter, end, block))
    }

    /// A counter, its end, and the item that it is at. A matrix is read row by row.
    fn visit(&mut self, items: Value) -> Checked<(Expr, Expr, Value)> {
        let span = items.span;
        if !matches!(items.ty, Ty::List(_) | Ty::Matrix(_)) {
            let found = self.rules.a(&items.ty);
            return Err(self.error_with(
                span,
                format!("this loop needs a list or a matrix, but this is {found}"),
                "to count, write `for (int i = 0; i < n; i++)`",
            ));
        }
        let whole = self.reusable("items", items.expr);
        let index = self.counter(span);
        if whole.ty.is_list() {
            return Ok((index.clone(), length(&whole), item_at(&whole, index, span)));
        }
        let [rows, cols] = AXES.map(|axis| whole.clone().size(axis));
        let by_cols = |op, value: &Expr| Expr::binary(op, value.clone(), cols.clone(), span);
        let (end, row, col) = match items.shape.0 {
            [Dim::Known(1), _] => (cols.clone(), Expr::int(0, span), index.clone()),
            [_, Dim::Known(1)] => (rows, index.clone(), Expr::int(0, span)),
            _ => (
                by_cols(BinaryOp::Mul, &rows),
                by_cols(BinaryOp::Div, &index),
                by_cols(BinaryOp::Rem, &index),
            ),
        };
        Ok((index, end, Value::of(Expr::index(whole, row, col, span))))
    }
}
