//! Calls of library functions, as the table in [`crate::library`] describes them.

use super::arguments::{preset, suits};
use super::expr::Want;
use super::place::is_quiet;
use super::report::{all, alternatives};
use super::rules::Mixing;
use super::shape::{Dim, Shape};
use super::value::{Ty, Value};
use super::{Checked, Checker, Reported};
use crate::ir::{Expr, Literal, Math, Scalar, Stmt, Type};
use crate::library::{self, Gives, Kind, Lowering, Routine, Signature, Sizing};
use crate::span::Span;
use crate::syntax::ast::{self, Name};

/// A call whose arguments fit its signature.
pub(super) struct Call {
    pub signature: &'static Signature,
    /// One for each parameter.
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
    pub(super) fn overloads<'n>(
        &self,
        name: &'n Name,
    ) -> impl Iterator<Item = &'static Signature> + use<'n> {
        library::signatures(self.rules.language).filter(|signature| signature.name == name.text)
    }

    pub(super) fn library_call(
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
            .any(|signature| signature.params[0].kind == Kind::Any);
        let rest = rest.iter().map(|arg| {
            if takes_any {
                self.value_or_tuple(arg)
            } else {
                self.expr(arg)
            }
        });
        let mut args = all(first.map(Ok).into_iter().chain(rest))?;
        let signature = self.choose(name, &candidates, &args, span)?;
        args.extend(
            signature.params[count..]
                .iter()
                .filter_map(|param| param.default)
                .map(|default| preset(default, span)),
        );
        let first = args[0].ty.clone();
        let args = all(signature
            .params
            .iter()
            .zip(args)
            .map(|(param, arg)| self.argument(signature.name, param, arg, &first)))?;
        let call = self.share_element(Call {
            signature,
            args,
            want,
            span,
        })?;
        let shape = self.result_shape(&call)?;
        let value = match signature.lowering {
            Lowering::Routine(routine) | Lowering::Swapped(routine) => {
                self.routine_call(routine, call)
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
            Lowering::Compound(compound) => return self.compound(compound, call, shape),
        };
        Ok(value.shaped(shape))
    }

    fn choose(
        &mut self,
        name: &Name,
        candidates: &[&'static Signature],
        args: &[Value],
        span: Span,
    ) -> Checked<&'static Signature> {
        let fitting = |signature: &Signature| {
            signature
                .params
                .iter()
                .zip(args)
                .take_while(|(param, arg)| suits(param.kind, &arg.ty))
                .count()
        };
        let Some(most) = candidates.iter().map(|signature| fitting(signature)).max() else {
            return Err(self.wrong_count(name, args.len(), span));
        };
        let mut nearest = candidates
            .iter()
            .filter(|signature| fitting(signature) == most)
            .peekable();
        let Some(&&first) = nearest.peek() else {
            return Err(Reported);
        };
        let Some(arg) = args.get(most) else {
            return Ok(first);
        };
        let mut accepted = Vec::new();
        for text in nearest.flat_map(|signature| self.accepted(signature.params[most].kind)) {
            if !accepted.contains(&text) {
                accepted.push(text);
            }
        }
        let param = first.params[most];
        let message = format!(
            "the argument `{}` of `{}` must be {}, but this is {}",
            param.name,
            name.text,
            alternatives(accepted),
            self.rules.a(&arg.ty)
        );
        let help = match param.kind {
            Kind::Str => self.conversion_hint(&arg.ty, &Ty::STR),
            _ if self.rules.masks && arg.ty == Ty::Matrix(Scalar::Bool) => {
                Some("make numbers of a mask with `where(mask, 255, 0)`".into())
            }
            _ if arg.ty == Ty::Image && suits(param.kind, &Ty::DOUBLES) => {
                self.conversion_hint(&arg.ty, &Ty::DOUBLES)
            }
            _ => None,
        };
        Err(self.error_hinted(arg.span, message, help))
    }

    fn wrong_count(&mut self, name: &Name, count: usize, span: Span) -> Reported {
        let most = self
            .overloads(name)
            .map(|signature| signature.params.len())
            .max()
            .unwrap_or(0);
        let counts = (0..=most).filter(|&count| {
            self.overloads(name)
                .any(|signature| signature.takes_count(count))
        });
        let counts = alternatives(counts.map(|count| count.to_string()));
        let message = format!(
            "`{}` takes {counts} argument{}, but this call has {count}",
            name.text,
            if counts == "1" { "" } else { "s" }
        );
        let forms = alternatives(
            self.overloads(name)
                .map(|signature| format!("`{}`", signature.form())),
        );
        self.error_with(span, message, format!("call it as {forms}"))
    }

    /// Brings the arguments that must hold one type of number to it.
    fn share_element(&mut self, mut call: Call) -> Checked<Call> {
        let what = call.what();
        let params = call.signature.params;
        // These take matrices of doubles, which matrices of ints may stand for.
        let widens = matches!(
            (call.signature.lowering, call.signature.gives),
            (Lowering::Math(_), Gives::Doubles(_))
        );
        let (mut shared, mut rest) = (Vec::new(), Vec::new());
        for (param, arg) in params.iter().zip(call.args) {
            match param.kind.is_shared() {
                true if widens && arg.ty.is_matrix() => {
                    shared.push(self.with_element(arg, Scalar::F64))
                }
                true => shared.push(arg),
                false => rest.push(arg),
            }
        }
        let (mut shared, mut rest) = (
            self.unify(shared, &what, call.span)?.into_iter(),
            rest.into_iter(),
        );
        call.args = params
            .iter()
            .filter_map(|param| {
                if param.kind.is_shared() {
                    shared.next()
                } else {
                    rest.next()
                }
            })
            .collect();
        let filled: Vec<_> = params
            .iter()
            .zip(&call.args)
            .filter(|(param, _)| param.kind == Kind::Target)
            .map(|(_, arg)| arg)
            .collect();
        for (index, arg) in filled.iter().enumerate() {
            if filled[..index]
                .iter()
                .any(|other| other.expr.root() == arg.expr.root() || other.ty != arg.ty)
            {
                return Err(self.error(
                    arg.span,
                    format!(
                        "{what} fills each of its matrices, so they must \
                     be different variables of one type"
                    ),
                ));
            }
        }
        Ok(call)
    }

    fn result_shape(&mut self, call: &Call) -> Checked<Shape> {
        let (args, span) = (&call.args, call.span);
        // Three matrices are always the channels of one picture.
        if args.iter().filter(|arg| arg.ty.is_matrix()).count() == 3 {
            self.shared_shape(args, &call.what(), span)?;
        }
        let (Gives::Alike(sizing) | Gives::Doubles(sizing) | Gives::Ints(sizing)) =
            call.signature.gives
        else {
            return Ok(Shape::UNKNOWN);
        };
        let (first, last) = (args[0].shape, &args[args.len() - 1]);
        let given = |this: &Self| {
            Shape([
                this.dim_of(&args[args.len() - 2].expr),
                this.dim_of(&last.expr),
            ])
        };
        Ok(match sizing {
            Sizing::Same => first,
            Sizing::Shared => self.shared_shape(args, &call.what(), span)?,
            Sizing::Transposed => first.transposed(),
            Sizing::Given => given(self),
            Sizing::Reshaped => {
                let count = |shape: Shape| shape.rows().combine(shape.cols(), i64::checked_mul);
                if count(first).differs(count(given(self))) {
                    return Err(self.error(
                        span,
                        format!(
                            "cannot reshape {first} to {}: the numbers of elements differ",
                            given(self)
                        ),
                    ));
                }
                given(self)
            }
            Sizing::Beside => self.joined_shape(first, last.shape, 1, span)?,
            Sizing::Below => self.joined_shape(first, last.shape, 0, span)?,
            Sizing::Solution if first.rows().differs(last.shape.rows()) => {
                return Err(self.error(
                    span,
                    format!(
                        "{} needs as many rows in `b` as in `a`, but they are {first} and {}",
                        call.what(),
                        last.shape
                    ),
                ));
            }
            Sizing::Solution => Shape([first.cols(), last.shape.cols()]),
            Sizing::Expandable if last.expr.as_const() == Some(&Literal::Bool(false)) => first,
            Sizing::Expandable => Shape::UNKNOWN,
            Sizing::Fixed(rows, cols) => Shape(
                [rows, cols].map(|size| size.map_or(Dim::Unknown, |size| Dim::Known(size.into()))),
            ),
        })
    }

    /// Exchanges the first two arguments, which are still evaluated in their old order.
    pub(super) fn swapped(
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

    fn routine_call(&mut self, routine: Routine, call: Call) -> Value {
        let (signature, want, span) = (call.signature, call.want, call.span);
        let first = call.args[0].expr.element();
        let ty = match signature.gives {
            Gives::Nothing | Gives::Outcome | Gives::Status | Gives::Parts(_) => Type::Unit,
            Gives::Bool => Type::BOOL,
            Gives::Int => Type::I32,
            Gives::Double => Type::F64,
            Gives::Element => Type::Scalar(first),
            Gives::Alike(_) => Type::Matrix(first),
            Gives::Doubles(_) => Type::Matrix(Scalar::F64),
            Gives::Ints(_) => Type::Matrix(self.rules.int),
            Gives::Image => Type::IMAGE,
        };
        let build = |this: &mut Self, args| {
            let run = |args| Expr::routine(routine, args, ty, span);
            let expr = if signature.params[0].kind == Kind::Grid {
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
                    this.int_value(Expr::routine(Routine::Status, vec![expr], Type::I32, span))
                }
                Gives::Int => this.int_value(expr),
                _ => Value::of(expr),
            }
        };
        if matches!(signature.lowering, Lowering::Swapped(_)) {
            self.swapped(call.exprs(), build)
        } else {
            build(self, call.exprs())
        }
    }

    /// Doubles as the nearest values of `element`.
    pub(super) fn rounded(&mut self, value: Value, element: Scalar) -> Value {
        if !element.is_integer() {
            return value;
        }
        let span = value.expr.span;
        let expr = self
            .frame
            .vars
            .per_element(vec![value.expr], span, |operands| {
                Expr::math(Math::Round, operands, span).cast(element)
            });
        Value {
            expr,
            ty: value.ty.with_element(element),
            ..value
        }
    }

    fn draw(&mut self, routine: Routine, call: Call, in_place: bool) -> Checked<Value> {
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

    fn math(&mut self, function: Math, mut call: Call) -> Checked<Value> {
        let (what, span, gives) = (call.what(), call.span, call.signature.gives);
        let holds_ints = call.args[0].expr.element().is_integer();
        match gives {
            Gives::Ints(_) if holds_ints => return Ok(call.args.remove(0)),
            Gives::Doubles(_) if holds_ints && self.rules.mixing == Mixing::Never => {
                let param = call.signature.params[0].name;
                return Err(self.mismatch(
                    &call.args[0],
                    &Ty::DOUBLE,
                    &format!("the argument `{param}` of {what}"),
                ));
            }
            Gives::Doubles(_) => {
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
