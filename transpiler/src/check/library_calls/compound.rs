//! The library functions that the checker builds itself, as VSCOde cannot say what they do.

use super::Call;
use crate::check::base::nodes::{array, grey_image};
use crate::check::base::{Checked, Checker, Value};
use crate::check::expressions::Want;
use crate::ir::{AXES, Axis, BinaryOp, Expr, ExprKind, Literal, Scalar, StmtKind, Style, Type};
use crate::library::{Compound, Gives, Kind, Routine};
use crate::syntax::ast;

impl Checker<'_> {
    pub fn compound(&mut self, compound: Compound, mut call: Call) -> Checked<Value> {
        let (what, span) = (call.what(), call.span);
        let binary = |op, a, b| Expr::binary(op, a, b, span);
        let routine = |routine, args, ty| Value::of(Expr::routine(routine, args, ty, span));
        match compound {
            Compound::Print { newline } => self.print(call, newline),
            Compound::Format => self.format(call).map(Value::of),
            Compound::PrintFormatted => {
                let text = self.format(call)?;
                self.emit(
                    StmtKind::Print {
                        text,
                        newline: false,
                    },
                    span,
                );
                Ok(Value::nothing(span))
            }
            Compound::Assert => Ok(self.assert(call)),
            Compound::Xor => self.xor(call),
            Compound::PrintBoard => self.staged(|this| {
                let [board, wait] = array(call.exprs());
                let text = Expr::routine(
                    Routine::Text,
                    vec![board, Expr::setting(Literal::Style(Style::Board), span)],
                    Type::STR,
                    span,
                );
                this.emit(
                    StmtKind::Print {
                        text,
                        newline: false,
                    },
                    span,
                );
                Ok(routine(Routine::Sleep, vec![wait], Type::Unit))
            }),
            Compound::Dim => self.staged(|this| {
                let measured = this.reusable("measured", call.args.remove(0).expr);
                let sizes = AXES.map(|axis| this.int_value(measured.clone().size(axis)).expr);
                Ok(Value::of(Expr::tuple(sizes.into(), measured.span)))
            }),
            Compound::Rows => Ok(self.int_value(call.args.remove(0).expr.size(Axis::Rows))),
            Compound::Cols => Ok(self.int_value(call.args.remove(0).expr.size(Axis::Cols))),
            Compound::Load => Ok(match call.want {
                Want::Parts(element) => {
                    let element = element
                        .filter(|element| element.is_number())
                        .unwrap_or(Scalar::F64);
                    let loaded = if element.is_computed_with() {
                        element
                    } else {
                        Scalar::I32
                    };
                    let planes = routine(
                        Routine::Load,
                        call.exprs(),
                        Type::Tuple(vec![Type::Matrix(loaded); 3]),
                    );
                    if loaded == element {
                        planes
                    } else {
                        self.retyped(planes, loaded, element)?
                    }
                }
                _ if self.rules.only_double_matrices => {
                    routine(Routine::LoadImage, call.exprs(), Type::IMAGE)
                }
                _ => routine(
                    Routine::Load,
                    call.exprs(),
                    Type::Tuple(vec![Type::Matrix(Scalar::F64); 3]),
                ),
            }),
            Compound::Multiply => self.operate(
                ast::BinaryOp::Mul,
                call.args.remove(0),
                call.args.remove(0),
                span,
            ),
            Compound::Replace if call.args[0].expr.element() == Scalar::Str => Err(self.error(
                call.args[0].span,
                "`replace` does not apply to a string matrix",
            )),
            Compound::Replace => self.map(call.args, &what, span, |args| {
                let [element, old, new] = array(args);
                Expr::select(
                    binary(BinaryOp::Eq, element.clone(), old),
                    new,
                    element,
                    span,
                )
            }),
            Compound::Where => self.choose_where(call, &what),
            Compound::Require => Ok(self.require(call)),
            Compound::Show => Ok(self.show(call)),
            Compound::Push => self.push(call.args.remove(0), call.args.remove(0), span),
            Compound::Pop => self.pop(call.args.remove(0), span),
            Compound::Convert => {
                let to = if call.signature.gives == Gives::Int {
                    self.rules.int
                } else {
                    Scalar::F64
                };
                Ok(self.with_element(call.args.remove(0), to))
            }
        }
    }

    fn xor(&mut self, call: Call) -> Checked<Value> {
        let (what, span) = (call.what(), call.span);
        let op = match call.args[0].expr.element() {
            Scalar::Bool => BinaryOp::Ne,
            element if element.is_integer() => BinaryOp::BitXor,
            _ => {
                let found = self.rules.a(&call.args[0].ty);
                return Err(self.error(
                    span,
                    format!("{what} takes bools or integers, but this is {found}"),
                ));
            }
        };
        self.map(call.args, &what, span, |args| {
            let [a, b] = array(args);
            Expr::binary(op, a, b, span)
        })
    }

    fn choose_where(&mut self, call: Call, what: &str) -> Checked<Value> {
        let span = call.span;
        // Like any call it evaluates all its arguments, which `Select` alone would not.
        let skips = call.args.iter().all(|arg| arg.ty.is_scalar());
        self.staged(|this| {
            let args = call
                .args
                .into_iter()
                .map(|arg| {
                    if skips && arg.expr.as_const().is_none() {
                        Value {
                            expr: this.temporary("choice", arg.expr),
                            ..arg
                        }
                    } else {
                        arg
                    }
                })
                .collect();
            this.map(args, what, span, |args| {
                let [mask, yes, no] = array(args);
                Expr::select(mask, yes, no, span)
            })
        })
    }

    fn show(&mut self, call: Call) -> Value {
        let span = call.span;
        let show = |this: &mut Self, args| {
            let [mut shown, title] = array(args);
            if shown.ty != Type::IMAGE {
                shown = grey_image(Value::of(this.cast_elements(shown, Scalar::F64))).expr;
            }
            Value::of(Expr::routine(
                Routine::Show,
                vec![shown, title],
                Type::Unit,
                span,
            ))
        };
        if call.signature.params[0].kind == Kind::Str {
            self.swapped(call.exprs(), show)
        } else {
            show(self, call.exprs())
        }
    }

    /// One that must fail is left with constant arguments, for [`Self::composed`] to find.
    fn require(&mut self, call: Call) -> Value {
        let span = call.span;
        let [mut holds, mut message] = array(call.exprs());
        match self.constant_scalar(&holds) {
            Some(Literal::Bool(true)) => return Value::nothing(span),
            Some(_) => holds = Expr::bool(false, span),
            None => {}
        }
        if let Some(text) = self.spelled(&message) {
            message = Expr::string(text, span);
        }
        Value::of(Expr::routine(
            Routine::Require,
            vec![holds, message],
            Type::Unit,
            span,
        ))
    }

    /// A string that is made of constants.
    fn spelled(&self, text: &Expr) -> Option<String> {
        match &text.kind {
            ExprKind::Concat(pieces) => pieces.iter().map(|piece| self.spelled(piece)).collect(),
            ExprKind::Routine(Routine::Text, args) => self.spelled(&args[0]),
            _ => match self.constant_scalar(text)? {
                Literal::Str(text) => Some(text),
                Literal::Int(value) => Some(value.to_string()),
                Literal::Float(value) => Some(format!("{value:?}")),
                _ => None,
            },
        }
    }
}
