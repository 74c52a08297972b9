//! The library functions that are made of several IR nodes.

use super::Call;
use crate::check::base::nodes::{array, grey_image};
use crate::check::base::shape::Shape;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::check::expressions::Want;
use crate::ir::{
    AXES, Axis, BinaryOp, Expr, Input, Literal, Map, Math, Scalar, StmtKind, Style, Type,
};
use crate::library::{Compound, Gives, Kind, Routine};
use crate::span::Span;
use crate::syntax::ast;

/// The middle of the range of pixels.
const MID_GREY: f64 = 127.5;

impl Checker<'_> {
    /// `shape` is that of the result, by the signature.
    pub fn compound(&mut self, compound: Compound, mut call: Call, shape: Shape) -> Checked<Value> {
        let (what, span) = (call.what(), call.span);
        let binary = |op, a, b| Expr::binary(op, a, b, span);
        let routine = |routine, args, ty| Value::of(Expr::routine(routine, args, ty, span));
        match compound {
            Compound::Print { newline } => self.staged(|this| {
                let value = call.args.remove(0);
                // Its text ends each row, the last one too.
                let is_ended = this.rules.style == Style::Facelab && value.ty.is_matrix();
                let text = this.text(value)?;
                this.emit(
                    StmtKind::Print {
                        text,
                        newline: newline && !is_ended,
                    },
                    span,
                );
                Ok(Value::nothing(span))
            }),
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
                Ok(Value::of(measured.sizes()))
            }),
            Compound::Rows => Ok(Value::of(call.args.remove(0).expr.size(Axis::Rows))),
            Compound::Cols => Ok(Value::of(call.args.remove(0).expr.size(Axis::Cols))),
            Compound::Load => Ok(match call.want {
                Want::Parts(element) => {
                    let element = element
                        .filter(|element| element.is_number())
                        .unwrap_or(Scalar::F64);
                    routine(
                        Routine::Load,
                        call.exprs(),
                        Type::Tuple(vec![Type::Matrix(element); 3]),
                    )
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
            Compound::Ones => {
                let args = call
                    .exprs()
                    .into_iter()
                    .chain([Expr::float(1.0, span)])
                    .collect();
                Ok(routine(Routine::Filled, args, Type::Matrix(Scalar::F64)).shaped(shape))
            }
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
            Compound::Clamp => self.map(call.args, &what, span, |args| {
                let [value, least, greatest] = array(args);
                Expr::math(
                    Math::Min,
                    vec![Expr::math(Math::Max, vec![value, least], span), greatest],
                    span,
                )
            }),
            Compound::Where => self.choose_where(call, &what),
            Compound::Brightness => {
                if call
                    .args
                    .iter()
                    .any(|arg| arg.expr.element() == Scalar::F64)
                {
                    call.args = call
                        .args
                        .into_iter()
                        .map(|arg| self.with_element(arg, Scalar::F64))
                        .collect();
                }
                self.operate(
                    ast::BinaryOp::Add,
                    call.args.remove(0),
                    call.args.remove(0),
                    span,
                )
            }
            Compound::Contrast => self.map(call.args, &what, span, |args| {
                let ([value, factor], middle) = (array(args), Expr::float(MID_GREY, span));
                binary(
                    BinaryOp::Add,
                    binary(
                        BinaryOp::Mul,
                        binary(BinaryOp::Sub, value.cast(Scalar::F64), middle.clone()),
                        factor,
                    ),
                    middle,
                )
            }),
            Compound::Show => Ok(self.show(call)),
            Compound::Convert => {
                let to = if call.signature.gives == Gives::Int {
                    self.rules.int
                } else {
                    Scalar::F64
                };
                Ok(self.with_element(call.args.remove(0), to))
            }
            Compound::Recognize => Ok(routine(
                Routine::Recognize,
                call.exprs(),
                Type::Tuple(vec![Type::STR, Type::I32, Type::I32, Type::I32, Type::I32]),
            )),
            Compound::HasFace => {
                let faces = routine(
                    Routine::DetectFaces,
                    call.exprs(),
                    Type::Matrix(Scalar::I32),
                )
                .expr;
                Ok(Value::of(binary(
                    BinaryOp::Gt,
                    faces.size(Axis::Rows),
                    Expr::int(0, span),
                )))
            }
            Compound::FaceCentres => self.staged(|this| {
                let faces = this.temporary(
                    "faces",
                    routine(
                        Routine::DetectFaces,
                        call.exprs(),
                        Type::Matrix(Scalar::I32),
                    )
                    .expr,
                );
                Ok(Value::of(this.face_centres(&faces, span)).shaped(shape))
            }),
        }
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

    /// Turns rows of x, y, width and height into columns of centre row, centre column, height and width.
    fn face_centres(&mut self, faces: &Expr, span: Span) -> Expr {
        let vars = &mut self.frame.vars;
        let position = ["field", "face"].map(|name| vars.add(name, Type::I32));
        let [field, face] = position.map(|var| vars.read(var, span));
        let (int, binary) = (
            |value| Expr::int(value, span),
            |op, a, b| Expr::binary(op, a, b, span),
        );
        let [x, y, width, height] =
            [0, 1, 2, 3].map(|col| Expr::index(faces.clone(), face.clone(), int(col), span));
        let centre = |start, length: &Expr| {
            binary(
                BinaryOp::Add,
                start,
                binary(BinaryOp::Div, length.clone(), int(2)),
            )
        };
        let cases = [
            (2, height.clone()),
            (1, centre(x, &width)),
            (0, centre(y, &height)),
        ];
        let body = cases.into_iter().fold(width, |rest, (row, value)| {
            Expr::select(
                binary(BinaryOp::Eq, field.clone(), int(row)),
                value,
                rest,
                span,
            )
        });
        let source = Expr::routine(
            Routine::Zeros,
            vec![int(4), faces.clone().size(AXES[0])],
            Ty::DOUBLES.ir(),
            span,
        );
        let inputs = vec![Input {
            source,
            var: vars.add("blank", Type::F64),
            border: None,
        }];
        Expr::map(
            Map {
                inputs,
                position: Some(position),
                body: body.cast(Scalar::F64),
                table_key: None,
            },
            span,
        )
    }
}
