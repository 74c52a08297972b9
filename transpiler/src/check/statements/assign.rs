//! Assignments, as statements and as values.

use super::place::Store;
use crate::check::base::frame::Binding;
use crate::check::base::nodes::is_quiet;
use crate::check::base::report::{all, counted};
use crate::check::base::survey::as_name;
use crate::check::base::variable::Declared;
use crate::check::base::widths::read_as;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::check::expressions::Want;
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Scalar};
use crate::library::Update;
use crate::syntax::ast::{self, ExprKind as Ast, Name};

impl<'a> Checker<'a> {
    /// The name that assigning to `target` would declare.
    fn undeclared(&self, target: &'a ast::Expr, declares: bool) -> Option<&'a Name> {
        as_name(target).filter(|name| declares && !self.is_declared(&name.text))
    }

    /// An `Assign` or `Increment` as a statement.
    pub fn assignment(&mut self, expr: &'a ast::Expr) -> Checked<()> {
        if let Ast::Assign {
            op: None,
            target,
            value,
            ..
        } = &expr.kind
            && let Some(name) = self.undeclared(target, self.rules.infers)
        {
            let checked = self
                .expr(value)
                .inspect_err(|_| self.bind(name, Binding::Failed))?;
            self.define(name, checked, Declared::IMPLICIT);
            self.note_flow(target, value);
            return Ok(());
        }
        if let Ast::Assign {
            op: None, target, ..
        } = &expr.kind
            && let Some(name) = self.undeclared(target, self.rules.masks)
            && !self.survey.top_names.contains_key(name.text.as_str())
        {
            self.report_undeclared(name);
        }
        self.assign(expr, false).map(drop)
    }

    /// In MATLAB and Python, the first assignment declares.
    fn report_undeclared(&mut self, name: &'a Name) {
        let text = &name.text;
        let error = Diagnostic::error(name.span, format!("unknown variable `{text}`"));
        self.report(match self.similar_variable(text) {
            Some(similar) => error.with_help(format!(
                "{similar} A new variable is declared as `var {text} = ...;`"
            )),
            None => error
                .with_help(format!("declare it: `var {text} = ...;`"))
                .with_wrapping(name.span, "var ", ""),
        });
        self.bind(name, Binding::Failed);
    }

    /// An `Assign` or `Increment` inside an expression.
    pub fn assignment_value(&mut self, expr: &'a ast::Expr) -> Checked<Value> {
        let Ast::Assign {
            op: None,
            target,
            value,
            ..
        } = &expr.kind
        else {
            return self.assign_inside(expr);
        };
        let Some(name) = self.undeclared(target, self.rules.infers) else {
            // The value may declare variables, which must outlive this expression.
            if as_name(target).is_some() && self.rules.infers {
                let value = self.expr(value)?;
                return self.staged(|this| this.replace(target, value));
            }
            return self.assign_inside(expr);
        };
        let checked = self
            .expr(value)
            .inspect_err(|_| self.bind(name, Binding::Failed))?;
        let zero = Value::of(checked.ty.zero(name.span)).typed(checked.ty.clone());
        self.define(
            name,
            zero,
            Declared {
                changes: true,
                ..Declared::IMPLICIT
            },
        );
        self.note_flow(target, value);
        self.staged(|this| this.replace(target, checked))
    }

    /// What its operands declare ends with the block that it becomes.
    fn assign_inside(&mut self, expr: &'a ast::Expr) -> Checked<Value> {
        self.staged(|this| this.scoped(|this| this.assign(expr, true)))
    }

    fn replace(&mut self, target: &'a ast::Expr, value: Value) -> Checked<Value> {
        let place = self.place(target)?;
        self.store(place.clone(), value, Store::Replace)?;
        Ok(self.load(place))
    }

    /// Emits the assignment. Its value is only meaningful if `is_used`.
    fn assign(&mut self, expr: &'a ast::Expr, is_used: bool) -> Checked<Value> {
        let (target, op, op_span, source) = match &expr.kind {
            Ast::Assign {
                op,
                op_span,
                target,
                value,
            } => (target, *op, *op_span, Some(&**value)),
            Ast::Increment {
                op,
                op_span,
                target,
                ..
            } => (target, Some(*op), *op_span, None),
            _ => return self.expr(expr),
        };
        let place = self.place(target);
        let value = match (source, &place) {
            (Some(source), Ok(place)) => self.expr_for(source, &place.ty),
            (Some(source), Err(_)) => self.lower(source, Want::Value),
            (None, _) => place
                .as_ref()
                .map_err(|&failed| failed)
                .and_then(|place| self.one(place, op_span)),
        };
        let (mut place, value) = (place?, value?);
        source
            .into_iter()
            .for_each(|source| self.note_flow(target, source));
        if is_used {
            self.pin(&mut place, true);
        }
        let result = if is_used {
            self.load(place.clone())
        } else {
            Value::nothing(expr.span)
        };
        let result = match expr.kind {
            Ast::Increment { prefix: false, .. } if is_used => Value {
                expr: self.temporary("old", result.expr),
                ..result
            },
            _ => result,
        };
        match (op, source.map(|source| &source.kind)) {
            (Some(op), _) => self.update(place, Update::First, |this, current| {
                Ok(this.operate(op, current, value, op_span)?.at(expr.span))
            })?,
            (None, Some(Ast::ReadImage(_))) => {
                self.store(place, value, Store::InPlace { reshapes: true })?
            }
            (None, _) => self.store(place, value, Store::Replace)?,
        }
        Ok(result)
    }

    /// What `++` adds to a place.
    fn one(&mut self, place: &Value, span: crate::span::Span) -> Checked<Value> {
        match place.ty.element().filter(|element| element.is_number()) {
            Some(element) => Ok(Value::of(Expr::whole(1, read_as(element), span))),
            None => Err(self.error(
                span,
                format!(
                    "{} cannot be incremented or decremented",
                    self.rules.a(&place.ty)
                ),
            )),
        }
    }

    /// An expression that gives `count` values.
    pub fn several(
        &mut self,
        value: &'a ast::Expr,
        count: usize,
        first: Option<Scalar>,
    ) -> Checked<Value> {
        let value = self.lower(value, Want::Parts(first))?;
        let given = match &value.ty {
            Ty::Tuple(parts) => parts.len(),
            Ty::Void => 0,
            _ => 1,
        };
        if given != count {
            return Err(self.error(
                value.span,
                format!(
                    "there are {count} variables, but this gives {}",
                    counted(given, "value")
                ),
            ));
        }
        Ok(value)
    }

    /// `a, b = f();`
    pub fn unpack(&mut self, targets: &'a [ast::Expr], value: &'a ast::Expr) -> Checked<()> {
        let new: Vec<_> = targets
            .iter()
            .map(|target| self.undeclared(target, self.rules.unpacking_declares))
            .collect();
        let places = all(targets
            .iter()
            .zip(&new)
            .map(|(target, new)| new.map_or_else(|| self.place(target).map(Some), |_| Ok(None))));
        let first = places
            .as_ref()
            .ok()
            .and_then(|places| places[0].as_ref()?.ty.element());
        let checked =
            places.and_then(|places| Ok((places, self.several(value, targets.len(), first)?)));
        let (mut places, value) = checked.inspect_err(|_| {
            new.iter()
                .flatten()
                .for_each(|name| self.bind(name, Binding::Failed))
        })?;
        if let Some(names) = new
            .iter()
            .copied()
            .collect::<Option<Vec<_>>>()
            .filter(|_| !self.rules.infers)
        {
            self.define_parts(&names, value, Declared::IMPLICIT);
            return Ok(());
        }
        let moves =
            !is_quiet(&value.expr) || targets.iter().any(|target| as_name(target).is_none());
        places
            .iter_mut()
            .flatten()
            .for_each(|place| self.pin(place, moves));
        let parts = self
            .take_apart(value)
            .into_iter()
            .zip(places)
            .zip(new)
            .zip(targets);
        let stored = parts.map(|(((part, place), name), target)| match (place, name) {
            (Some(place), _) => self.store(place, part.at(target.span), Store::Replace),
            (None, name) => {
                name.into_iter()
                    .for_each(|name| self.define(name, part.clone(), Declared::IMPLICIT));
                Ok(())
            }
        });
        all(stored).map(drop)
    }
}
