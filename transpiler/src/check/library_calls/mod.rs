//! Calls of library functions, as the table in [`crate::library`] describes them.

pub mod arguments;
pub mod composed;
pub mod compound;
pub mod expansion;
pub mod kernel;
pub mod output;
pub mod overloads;
pub mod sizing;
pub mod widths;

use crate::check::base::report::all;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::check::expressions::Want;
use crate::ir::{Expr, Scalar, Type};
use crate::library::{Kind, Lowering, Signature};
use crate::span::Span;
use crate::syntax::ast::{self, Name};
use arguments::preset;

/// A call whose arguments fit its signature.
pub struct Call {
    pub signature: &'static Signature,
    /// One for each parameter, and then any more that the signature takes.
    pub args: Vec<Value>,
    pub want: Want,
    pub span: Span,
}

impl Call {
    pub fn exprs(self) -> Vec<Expr> {
        self.args.into_iter().map(|arg| arg.expr).collect()
    }

    pub fn what(&self) -> String {
        format!("`{}`", self.signature.name)
    }
}

impl<'a> Checker<'a> {
    pub fn library_call(
        &mut self,
        name: &Name,
        first: Option<Value>,
        rest: &'a [ast::Expr],
        want: Want,
        span: Span,
    ) -> Checked<Value> {
        let in_place = first.is_some() && want == Want::Effect;
        let count = rest.len() + usize::from(first.is_some());
        let candidates: Vec<_> = self
            .overloads(name)
            .filter(|signature| signature.takes_count(count))
            .collect();
        let takes_any = candidates
            .iter()
            .any(|signature| signature.first_kind() == Some(Kind::Any));
        let rest = rest.iter().map(|arg| {
            if takes_any {
                self.value_or_tuple(arg)
            } else {
                self.expr(arg)
            }
        });
        let args = all(first.map(Ok).into_iter().chain(rest))?;
        let mut args = self.lists_as_rows(&candidates, args);
        self.count_masks(&candidates, &mut args);
        let signature = self.choose(name, &candidates, &args, span)?;
        let more = args.split_off(signature.params.len().min(count));
        args.extend(
            signature.params[args.len()..]
                .iter()
                .filter_map(|param| param.default)
                .map(|default| preset(default, span)),
        );
        let gives_floats = widths::gives_floats(signature, &args);
        let args = self.usable(signature, args);
        let first = args.first().map_or(Ty::Void, |arg| arg.ty.clone());
        let args = all(signature
            .params
            .iter()
            .zip(args)
            .map(|(param, arg)| self.argument(signature.name, param, arg, &first)))?;
        let mut call = self.share_element(Call {
            signature,
            args,
            want,
            span,
        })?;
        call.args.extend(more);
        let value = self.staged(|this| {
            this.fit_sizes(&mut call)?;
            this.carry_out(call, in_place)
        })?;
        if gives_floats {
            self.retyped(value, Scalar::F64, Scalar::F32)
        } else {
            Ok(value)
        }
    }

    fn carry_out(&mut self, call: Call, in_place: bool) -> Checked<Value> {
        let (signature, span) = (call.signature, call.span);
        if signature.one_shape {
            self.shared_shape(&call.args, &call.what(), span)?;
        }
        let shape = self.result_shape(signature.gives, &call)?;
        let value = match signature.lowering {
            Lowering::Routine(routine) | Lowering::Swapped(routine) => {
                self.routine_call(routine, call)?
            }
            Lowering::Rounded(routine) => {
                let element = call.args[0].expr.element();
                self.rounded(
                    Value::of(Expr::routine(
                        routine,
                        call.exprs(),
                        Type::Matrix(Scalar::F64),
                        span,
                    )),
                    element,
                )
            }
            Lowering::Draw(routine) => self.draw(routine, call, in_place)?,
            Lowering::Math(function) => self.math(function, call)?,
            Lowering::Compound(compound) => return self.compound(compound, call),
            Lowering::Composed(composition) => return self.composed(composition, call),
        };
        Ok(value.shaped(shape))
    }
}
