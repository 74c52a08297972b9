//! Calls that become one call of the runtime, or one operation on each element.

use super::Call;
use crate::check::base::nodes::is_quiet;
use crate::check::base::report::all;
use crate::check::base::rules::Mixing;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::check::expressions::Want;
use crate::ir::{Expr, Math, Scalar, Stmt, Type};
use crate::library::{Gives, Kind, Lowering, Routine};

impl Checker<'_> {
    /// Exchanges the first two arguments, which are still evaluated in their old order.
    pub fn swapped(
        &mut self,
        mut args: Vec<Expr>,
        build: impl FnOnce(&mut Self, Vec<Expr>) -> Value,
    ) -> Value {
        let (block, value) = self.collect(|this| {
            if !args.iter().all(is_quiet) && args[0].as_const().is_none() {
                args[0] = this.temporary("first", args[0].clone());
            }
            args.swap(0, 1);
            build(this, args)
        });
        Value {
            expr: value.expr.after(block),
            ..value
        }
    }

    /// The type that the runtime gives, whose ints have 32 bits unless it is generic in them.
    fn runtime_type(&self, gives: Gives, routine: Routine, call: &Call) -> Type {
        match gives {
            Gives::Nothing | Gives::Outcome | Gives::Status | Gives::Described(_) => Type::Unit,
            Gives::Bool => Type::BOOL,
            Gives::Int => Type::I32,
            Gives::Double => Type::F64,
            Gives::Str => Type::STR,
            Gives::Element => Type::Scalar(call.args[0].expr.element()),
            Gives::Alike(_) => Type::Matrix(call.args[0].expr.element()),
            Gives::Doubles(_) => Type::Matrix(Scalar::F64),
            Gives::Ints(_) if routine.facts().typed => Type::Matrix(self.rules.int),
            Gives::Ints(_) => Type::Matrix(Scalar::I32),
            Gives::Mask(_) => Type::Matrix(Scalar::Bool),
            Gives::Image => Type::IMAGE,
            Gives::List(&item) => Type::List(self.runtime_type(item, routine, call).into()),
            Gives::Tuple(parts) => {
                let part = |&(_, gives)| self.runtime_type(gives, routine, call);
                Type::Tuple(parts.iter().map(part).collect())
            }
        }
    }

    /// A result of the runtime, with its ints as the language's.
    fn with_own_ints(&mut self, value: Value) -> Checked<Value> {
        match self.rules.int {
            Scalar::I32 => Ok(value),
            int => self.retyped(value, Scalar::I32, int),
        }
    }

    pub fn routine_call(&mut self, routine: Routine, call: Call) -> Checked<Value> {
        let (signature, want, span) = (call.signature, call.want, call.span);
        let ty = self.runtime_type(signature.gives, routine, &call);
        let parts = match signature.gives {
            Gives::Tuple(parts) => all(parts
                .iter()
                .map(|&(_, gives)| self.result_shape(gives, &call)))?,
            _ => Vec::new(),
        };
        let build = |this: &mut Self, args| {
            let run = |args| Expr::routine(routine, args, ty, span);
            let expr = if signature.first_kind() == Some(Kind::Grid) {
                this.each_channel(args, span, |_, args| run(args))
            } else {
                run(args)
            };
            match signature.gives {
                Gives::Outcome if want != Want::Effect => Value::of(Expr::routine(
                    Routine::Succeeded,
                    vec![expr],
                    Type::BOOL,
                    span,
                )),
                Gives::Status if want != Want::Effect => {
                    Value::of(Expr::routine(Routine::Status, vec![expr], Type::I32, span))
                }
                _ => Value::of(expr),
            }
        };
        let value = if matches!(signature.lowering, Lowering::Swapped(_)) {
            self.swapped(call.exprs(), build)
        } else {
            build(self, call.exprs())
        };
        Ok(Value {
            parts,
            ..self.with_own_ints(value)?
        })
    }

    pub fn draw(&mut self, routine: Routine, call: Call, in_place: bool) -> Checked<Value> {
        let (want, span) = (call.want, call.span);
        let mut args = call.exprs();
        if in_place {
            args[0] = args[0].take().lend();
            return Ok(Value::of(Expr::routine(routine, args, Type::Unit, span)));
        }
        if want == Want::Effect {
            self.warn(
                span,
                "this draws on a copy of the image, which is not used",
                "assign the result to a variable",
            );
        }
        self.staged(|this| {
            let canvas = this.temporary("canvas", args[0].take());
            args[0] = canvas.clone().lend();
            this.frame
                .block
                .push(Stmt::eval(Expr::routine(routine, args, Type::Unit, span)));
            Ok(Value::of(canvas))
        })
    }

    pub fn math(&mut self, function: Math, mut call: Call) -> Checked<Value> {
        let (what, span, gives) = (call.what(), call.span, call.signature.gives);
        let holds_ints = call.args[0].expr.element().is_integer();
        match gives {
            Gives::Ints(_) if holds_ints => return Ok(call.args.remove(0)),
            Gives::Doubles(_)
                if holds_ints
                    && self.rules.mixing == Mixing::Never
                    && !call.args.iter().all(|arg| self.converts(arg, Scalar::F64)) =>
            {
                let param = call.signature.params[0].name;
                return Err(self.mismatch(
                    &call.args[0],
                    &Ty::DOUBLE,
                    &format!("the argument `{param}` of {what}"),
                ));
            }
            Gives::Doubles(_) if call.args[0].expr.element() != Scalar::F32 => {
                call.args = call
                    .args
                    .into_iter()
                    .map(|arg| self.with_element(arg, Scalar::F64))
                    .collect()
            }
            _ => {}
        }
        let to_int = matches!(gives, Gives::Ints(_)) && call.args[0].ty != Ty::Image;
        let element = if to_int {
            self.rules.int
        } else {
            call.args[0].expr.element()
        };
        self.map(call.args, &what, span, |args| {
            Expr::math(function, args, span).cast(element)
        })
    }
}
