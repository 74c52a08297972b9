//! Functions that run at every element of a matrix and read its neighbours.

use crate::check::base::frame::{Binding, Entry};
use crate::check::base::report::{all, alternatives, suggest};
use crate::check::base::variable::Declared;
use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::ir::{Border, Expr, ExprKind, FnId, Scalar, StmtKind, Type, VarId};
use crate::span::Span;
use crate::syntax::ast::{self, Name};
use std::sync::LazyLock;

pub const OLD_VALUES: &str = "every element sees the old values, so return the new one";

/// The most that one `PerChannel` takes.
const MOST_IMAGES: usize = 5;

static POSITION: LazyLock<[Name; 2]> = LazyLock::new(|| ["row", "col"].map(implicit_name));

pub fn implicit_name(text: &str) -> Name {
    Name {
        text: text.into(),
        span: Span::default(),
    }
}

pub fn border_names() -> impl Iterator<Item = &'static str> {
    Border::NAMED.iter().map(|&(name, _)| name)
}

impl<'a> Checker<'a> {
    pub fn make_read_only(&mut self, var: VarId, reason: &'static str) {
        self.frame
            .locals
            .entry(var)
            .and_modify(|local| local.read_only = Some(reason));
    }

    /// Gives each run of the body its own copy of the parameters that it changes.
    pub fn copy_changed(&mut self, function: &'a ast::Function, vars: &[VarId]) {
        for (param, &var) in function.params.iter().zip(vars) {
            let value = self.read(var, param.name.span);
            if value.ty.is_scalar() && self.frame.uses(&param.name.text).writes > 0 {
                self.define(&param.name, value, Declared::default());
            }
        }
    }

    /// The type of each element that a function gives.
    pub fn element_result(&self, id: FnId) -> Option<Scalar> {
        match self.instances[id.0].result {
            Some(Ty::Scalar(element)) if element != Scalar::Str => Some(element),
            _ => None,
        }
    }

    /// Emits a stencil's body, and gives its parameters and result.
    pub fn stencil(&mut self, id: FnId, border: Option<&Name>) -> (Vec<VarId>, Ty) {
        let function = self.source_of(id);
        let span = function.name.span;
        let border = border
            .map_or(Ok(Border::default()), |name| {
                self.border(&name.text, name.span)
            })
            .unwrap_or_default();
        let params = self.parameters(id);
        let mut sources = Vec::new();
        for (param, &var) in function.params.iter().zip(&params) {
            let value = self.read(var, param.name.span);
            let binding = match value.ty {
                Ty::Scalar(_) => continue,
                Ty::List(_) => {
                    self.make_read_only(var, OLD_VALUES);
                    continue;
                }
                Ty::Matrix(Scalar::Str) | Ty::Image => {
                    let help = (value.ty == Ty::Image).then(|| {
                        "declare a `double matrix`: given an image, \
                         the stencil runs on each channel"
                            .into()
                    });
                    self.error_hinted(
                        param.name.span,
                        format!("a stencil cannot take {}", self.rules.a(&value.ty)),
                        help,
                    );
                    Binding::Failed
                }
                _ => Binding::Window(var, border),
            };
            self.make_read_only(var, OLD_VALUES);
            self.frame.bind(Entry {
                name: &param.name,
                binding,
                position: None,
            });
            sources.push(value.expr);
        }
        if sources.is_empty() {
            self.error(
                span,
                format!(
                    "the stencil `{}` needs a matrix parameter to run over",
                    function.name.text
                ),
            );
        }
        let Some(element) = self.element_result(id) else {
            self.error_with(
                span,
                "a stencil must return one element: an int, a double, a bool or a char",
                "a call gives the matrix of them",
            );
            return (params, Ty::Void);
        };
        for (axis, name) in POSITION.iter().enumerate() {
            self.frame.bind_as(
                &name.text,
                Entry {
                    name,
                    binding: Binding::Position(axis),
                    position: None,
                },
            );
        }
        let map = self.sweep(sources, |this| {
            this.element_function(function, &params, element)
        });
        self.emit(StmtKind::Return(Some(Expr::map(map, span))), span);
        (params, Ty::Matrix(element))
    }

    pub fn element_function(
        &mut self,
        function: &'a ast::Function,
        params: &[VarId],
        element: Scalar,
    ) -> Expr {
        let (mut copies, body) = self.collect(|this| {
            this.scoped(|this| {
                this.copy_changed(function, params);
                this.element_body(function, element)
            })
        });
        match body.kind {
            ExprKind::Block(block, value) => {
                copies.extend(block);
                value.after(copies)
            }
            _ => body.after(copies),
        }
    }

    pub fn border(&mut self, name: &str, span: Span) -> Checked<Border> {
        Border::named(name).ok_or_else(|| {
            let message = format!(
                "unknown border `{name}`: it must be {}",
                alternatives(border_names().map(str::to_owned))
            );
            self.error_hinted(span, message, suggest(name, border_names()))
        })
    }

    pub fn apply_stencil(&mut self, id: FnId, args: Vec<Value>, span: Span) -> Checked<Value> {
        let function = self.source_of(id);
        let element = self.element_result(id).ok_or(Reported)?;
        let fit =
            |(index, arg): (usize, Value)| match (&arg.ty, &self.instances[id.0].params[index]) {
                (Ty::Image, &Ty::DOUBLES) if element.is_number() => Ok(arg),
                _ => self.fit_argument(id, index, arg),
            };
        let args = all(args.into_iter().enumerate().map(fit))?;
        if args.iter().filter(|arg| arg.ty == Ty::Image).count() > MOST_IMAGES {
            return Err(self.error(
                span,
                format!("a stencil can run over at most {MOST_IMAGES} images at once"),
            ));
        }
        let shape = self.shared_shape(
            &args,
            &format!("the stencil `{}`", function.name.text),
            span,
        )?;
        self.call_shapes(function, &args)?;
        let call = |args| Expr::new(ExprKind::Call(id, args), Type::Matrix(element), span);
        Ok(Value::of(self.each_channel(
            args.into_iter().map(|arg| arg.expr).collect(),
            span,
            |_, args| call(args),
        ))
        .shaped(shape))
    }
}
