//! Calls, and those of the program's own functions in particular.

use crate::check::base::report::{MOST_SUGGESTIONS, all, counted, suggest, suggest_function};
use crate::check::base::shape::Shape;
use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::check::expressions::Want;
use crate::diagnostic::Diagnostic;
use crate::habits::Form;
use crate::ir::{Expr, ExprKind, FnId};
use crate::library::{self, Lowering, Update};
use crate::span::Span;
use crate::syntax::ast::{self, FunctionKind, Name, TypeKind};

impl<'a> Checker<'a> {
    /// What a call with this many arguments does as a statement.
    pub fn update_by(&self, name: &Name, count: usize) -> Update {
        let Some(index) = self.survey.function(name) else {
            return self
                .overloads(name)
                .find(|signature| signature.takes_count(count))
                .map_or(Update::Nothing, |signature| signature.update);
        };
        let function = self.survey.functions[index];
        let first = function
            .params
            .first()
            .and_then(|param| param.ty.as_ref())
            .map(|ty| &ty.kind);
        match (&function.kind, first) {
            (FunctionKind::Stencil { .. }, Some(TypeKind::Matrix { .. })) => Update::First,
            _ => Update::Nothing,
        }
    }

    /// A call as a statement, whose first argument is `place` and takes the result.
    pub fn call_in_place(
        &mut self,
        place: Value,
        update: Update,
        name: &'a Name,
        rest: &'a [ast::Expr],
        span: Span,
    ) -> Checked<()> {
        let draws = self.survey.function(name).is_none()
            && self
                .overloads(name)
                .any(|signature| matches!(signature.lowering, Lowering::Draw(_)));
        if draws && place.expr.as_var().is_some() {
            let drawn = self.call(name, Some(place), rest, Want::Effect, span)?;
            self.discard(drawn);
            return Ok(());
        }
        self.update(place, update, |this, first| {
            Ok(this
                .call(name, Some(first), rest, Want::Value, span)?
                .at(span))
        })
    }

    /// A call whose arguments are `first`, if it has been checked already, and then `rest`.
    pub fn call(
        &mut self,
        name: &'a Name,
        first: Option<Value>,
        rest: &'a [ast::Expr],
        want: Want,
        span: Span,
    ) -> Checked<Value> {
        let Some(index) = self.survey.function(name) else {
            if self.overloads(name).next().is_some() {
                return self.library_call(name, first, rest, want, span);
            }
            self.check_stray(rest);
            return Err(self.unknown_function(name, rest.len()));
        };
        let function = self.survey.functions[index];
        let misuse = match function.kind {
            FunctionKind::Kernel => Some((
                "is a kernel",
                format!("apply it to an image: `img ^ {}`", name.text),
            )),
            FunctionKind::Entry {
                reads_neighbours: true,
                ..
            } => Some((
                "reads the entries of a matrix",
                format!("apply it to one: `{} @ A`", name.text),
            )),
            _ => None,
        };
        if let Some((reason, help)) = misuse {
            return Err(self.error_with(
                name.span,
                format!("`{}` {reason}, so it cannot be called", name.text),
                help,
            ));
        }
        let args = self.own_arguments(index, first, rest, span)?;
        let id = self.instance_for(index, args.iter().map(|arg| arg.ty.clone()).collect(), span)?;
        if matches!(function.kind, FunctionKind::Stencil { .. }) {
            return self.apply_stencil(id, args, span);
        }
        let args = self.fit_arguments(id, args)?;
        let shapes = self.call_shapes(function, &args)?;
        let Some(result) = self.instances[id.0].result.clone() else {
            self.progress.awaited.push(id);
            return Err(Reported);
        };
        let call = Expr::new(
            ExprKind::Call(id, args.into_iter().map(|arg| arg.expr).collect()),
            result.ir(),
            span,
        );
        let shape = shapes
            .first()
            .copied()
            .filter(|_| result.is_matrix())
            .unwrap_or(Shape::UNKNOWN);
        Ok(Value {
            parts: shapes,
            ..Value::of(call).typed(result).shaped(shape)
        })
    }

    /// Reports the errors inside the arguments of a call that is itself wrong.
    pub fn check_stray(&mut self, args: &'a [ast::Expr]) {
        all(args.iter().map(|arg| self.lower(arg, Want::Value))).ok();
    }

    pub fn own_arguments(
        &mut self,
        index: usize,
        first: Option<Value>,
        rest: &'a [ast::Expr],
        span: Span,
    ) -> Checked<Vec<Value>> {
        let function = self.survey.functions[index];
        let skipped = usize::from(first.is_some());
        if function.params.len() != skipped + rest.len() {
            self.check_stray(rest);
            let message = format!(
                "`{}` takes {}, but this call has {}",
                function.name.text,
                counted(function.params.len(), "argument"),
                skipped + rest.len()
            );
            return Err(self.report(
                Diagnostic::error(span, message).with_label(function.name.span, "defined here"),
            ));
        }
        let rest = rest
            .iter()
            .zip(&function.params[skipped..])
            .map(|(arg, param)| {
                let ty = param
                    .ty
                    .as_ref()
                    .map_or(Ty::Void, |ty| self.rules.resolve(ty));
                self.expr_for(arg, &ty)
            });
        all(first.map(Ok).into_iter().chain(rest))
    }

    pub fn fit_arguments(&mut self, id: FnId, args: Vec<Value>) -> Checked<Vec<Value>> {
        all(args
            .into_iter()
            .enumerate()
            .map(|(index, arg)| self.fit_argument(id, index, arg)))
    }

    pub fn fit_argument(&mut self, id: FnId, index: usize, arg: Value) -> Checked<Value> {
        let (function, instance) = (self.source_of(id), &self.instances[id.0]);
        let (name, ty) = (
            &function.params[index].name.text,
            instance.params[index].clone(),
        );
        // Floats that the function writes into a matrix of ints reach the caller's variable.
        if self.rules.infers
            && ty.is_matrix()
            && ty != arg.ty
            && self.survey.usage[instance.source]
                .names
                .get(name.as_str())
                .is_none_or(|uses| uses.writes == 0)
        {
            let root = arg.expr.root().filter(|root| {
                self.frame
                    .locals
                    .get(root)
                    .is_some_and(|local| local.read_only.is_none())
            });
            root.map(|root| self.promote(root));
        }
        self.coerce(arg, &ty, &|| {
            format!("the argument `{name}` of `{}`", function.name.text)
        })
    }

    /// For a call with `count` arguments.
    pub fn unknown_function(&mut self, name: &Name, count: usize) -> Reported {
        let text = name.text.as_str();
        let mut error = Diagnostic::error(name.span, format!("unknown function `{text}`"));
        let library = library::names(self.rules.caller());
        error.help = match self.habit(Form::Function, text) {
            _ if self.survey.by_name.contains_key(text) => {
                Some("it is defined in a file that this one does not import".into())
            }
            _ if self.is_declared(text) && self.rules.rich_indices => Some(format!(
                "`{text}` is a variable: indices go in brackets and start at 0, as in `{text}[0, 0]`"
            )),
            _ if self.is_declared(text) => Some(format!("`{text}` is a variable")),
            Some(habit) => {
                let forms = |other| library::overloads(self.rules.caller(), other);
                if habit
                    .replacement
                    .is_some_and(|other| forms(other).any(|form| form.takes_count(count)))
                {
                    error = habit.explain(error, name.span);
                }
                Some(habit.help.into())
            }
            None if self.errors > MOST_SUGGESTIONS => None,
            None => suggest(text, self.survey.by_name.keys().copied())
                .or_else(|| suggest_function(text, library)),
        };
        self.report(error)
    }
}
