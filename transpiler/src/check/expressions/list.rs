//! Lists: literals, items, and what adds to one or takes from it.

use crate::check::base::report::all;
use crate::check::base::shape::{Dim, Shape};
use crate::check::base::widths::as_stored;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::ir::{BinaryOp, Expr, ExprKind, Stmt, StmtKind, Type};
use crate::library::{Kind, Routine, Signature};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind as Ast, Subscript};

pub fn length(list: &Expr) -> Expr {
    Expr::routine(Routine::Length, vec![list.clone()], Type::I32, list.span)
}

/// The item of a list that is a variable.
pub fn item_at(list: &Expr, index: Expr, span: Span) -> Value {
    let Type::List(item) = &list.ty else {
        unreachable!("only a list has items")
    };
    let args = vec![list.clone(), index];
    Value::of(Expr::routine(Routine::Item, args, (**item).clone(), span))
}

fn list_of(items: Vec<Value>, item: &Ty, span: Span) -> Value {
    let items = items.into_iter().map(|item| item.expr).collect();
    let ty = Type::List(item.ir().into());
    Value::of(Expr::routine(Routine::ListOf, items, ty, span))
}

fn pushed(list: Expr, item: Expr, span: Span) -> Expr {
    Expr::routine(Routine::Push, vec![list.lend(), item], Type::Unit, span)
}

impl<'a> Checker<'a> {
    /// `{a, b}`, whose items have the type `wanted`, or else the one that they share.
    pub fn list_literal(
        &mut self,
        items: &'a [ast::Expr],
        wanted: Option<&Ty>,
        span: Span,
    ) -> Checked<Value> {
        let hint = wanted.unwrap_or(&Ty::Void);
        let mut items = all(items.iter().map(|item| self.expr_for(item, hint)))?;
        if wanted.is_none() && items.iter().all(|item| item.ty.is_numeric()) {
            items = self.unify(items, "a list", span)?;
        }
        let stored: Vec<_> = items
            .iter()
            .map(|item| as_stored(item.clone()).ty)
            .collect();
        let shared = stored
            .first()
            .filter(|&first| stored.iter().all(|ty| ty == first));
        let Some(ty) = wanted
            .or(shared)
            .or(items.first().map(|first| &first.ty))
            .cloned()
        else {
            return Err(self.error_with(
                span,
                "an empty list does not tell the type of its items",
                "declare a variable with the type, as in `double[] xs;`",
            ));
        };
        if ty.item().is_some() {
            return Err(self.error(span, "a list cannot hold lists"));
        }
        let what = || "an item of this list".to_owned();
        let items = all(items.into_iter().map(|item| self.coerce(item, &ty, &what)))?;
        Ok(list_of(items, &ty, span))
    }

    /// `list[i]`. The parser reads `list[i][j]` as `list[i, j]`, so further subscripts are the item's.
    pub fn list_item(
        &mut self,
        list: Value,
        subscripts: &'a [Subscript],
        span: Span,
    ) -> Checked<Value> {
        let [Subscript::At(index), rest @ ..] = subscripts else {
            return Err(self.error_with(
                span,
                "a list cannot be sliced",
                "loop over the indices that you want, and `push` those items on a new list",
            ));
        };
        let counts_back = matches!(index.kind, Ast::Int(..0));
        let index = self.int32(index, "an index")?;
        let item = self.staged(|this| {
            let list = this.reusable("items", list.expr);
            let index = match counts_back {
                true => Expr::binary(BinaryOp::Add, length(&list), index, span),
                false => index,
            };
            Ok(item_at(&list, index, span))
        })?;
        if rest.is_empty() {
            return Ok(item);
        }
        self.index(item, rest, span)
    }

    /// The variable that a call of `function` lengthens or shortens.
    fn resized(&mut self, list: Value, function: &str) -> Checked<Expr> {
        let local = (list.expr.as_var()).and_then(|var| self.frame.locals.get_mut(&var));
        let reason = local.map_or(Some("it is not a variable"), |local| {
            local.reshaped = true;
            local.read_only
        });
        match reason {
            Some(reason) => Err(self.error_with(
                list.span,
                format!("`{function}` cannot change this list: {reason}"),
                "copy it to a variable first, as in `var copy = xs;`",
            )),
            None => Ok(list.expr),
        }
    }

    pub fn push(&mut self, list: Value, item: Value, span: Span) -> Checked<Value> {
        let ty = list.ty.item().cloned().unwrap_or(Ty::Void);
        let list = self.resized(list, "push")?;
        let what = format!("an item of `{}`", self.frame.vars.name_for(&list));
        let item = self.coerce(item, &ty, &|| what.clone())?;
        Ok(Value::of(pushed(list, item.expr, span)))
    }

    pub fn pop(&mut self, list: Value, span: Span) -> Checked<Value> {
        let ty = list.ty.item().map_or(Type::Unit, Ty::ir);
        let args = vec![self.resized(list, "pop")?.lend()];
        Ok(Value::of(Expr::routine(Routine::Pop, args, ty, span)))
    }

    /// A list of what `convert` makes of each item.
    pub fn each_item(
        &mut self,
        list: Value,
        convert: &mut dyn FnMut(&mut Self, Value) -> Checked<Value>,
    ) -> Checked<Value> {
        let span = list.span;
        if let ExprKind::Routine(Routine::ListOf, items) = &list.expr.kind
            && !items.is_empty()
        {
            let items = all(items
                .iter()
                .map(|item| convert(self, Value::of(item.clone()))))?;
            let ty = items[0].ty.clone();
            return Ok(list_of(items, &ty, span));
        }
        self.staged(|this| {
            let list = this.reusable("items", list.expr);
            let index = this.counter(span);
            let item = convert(this, item_at(&list, index.clone(), span))?;
            let converted = this.temporary("converted", list_of(Vec::new(), &item.ty, span).expr);
            let body = vec![Stmt::eval(pushed(converted.clone(), item.expr, span))];
            this.count_up(index, length(&list), body);
            Ok(Value::of(converted))
        })
    }

    /// A list of scalars as a matrix of one row, and anything else as it is.
    pub fn as_row(&mut self, list: Value) -> Value {
        let Some(&Ty::Scalar(element)) = list.ty.item() else {
            return list;
        };
        let row = Expr::routine(
            Routine::Row,
            vec![list.expr],
            Type::Matrix(element),
            list.span,
        );
        self.as_read(Value::of(row).shaped(Shape([Dim::Known(1), Dim::Unknown])))
    }

    /// Makes a row of each list that no form of a library function takes as it is.
    pub fn lists_as_rows(&mut self, forms: &[&Signature], args: Vec<Value>) -> Vec<Value> {
        let takes_list = |at: usize| {
            forms.iter().any(|form| {
                let kind = form.params.get(at).map(|param| param.kind);
                matches!(kind, None | Some(Kind::List(_) | Kind::Any))
            })
        };
        let args = args.into_iter().enumerate();
        args.map(|(at, arg)| {
            if takes_list(at) {
                arg
            } else {
                self.as_row(arg)
            }
        })
        .collect()
    }

    /// What `print` shows of a list whose items the runtime cannot print.
    pub fn list_text(&mut self, list: Value) -> Checked<Value> {
        let texts = self.each_item(list, &mut |this, item| this.text(item).map(Value::of))?;
        self.text(texts).map(Value::of)
    }

    /// A new int that starts at zero, for [`Self::count_up`].
    pub fn counter(&mut self, span: Span) -> Expr {
        self.temporary("index", Expr::int(0, span))
    }

    /// Emits the loop that runs `body` while the counter is below `end`.
    pub fn count_up(&mut self, counter: Expr, end: Expr, body: Vec<Stmt>) {
        let span = counter.span;
        let next = Expr::binary(BinaryOp::Add, counter.clone(), Expr::int(1, span), span);
        let kind = StmtKind::Loop {
            condition: Expr::binary(BinaryOp::Lt, counter.clone(), end, span),
            body,
            step: vec![Stmt::assign(counter, next)],
        };
        self.emit(kind, span);
    }
}
