//! Expressions that give a number, a bool or a char.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{Binding, Code};
use super::names::ident;
use super::types::{scalar_name, scalar_type};
use super::writer::{Holding, Writer};
use crate::analysis::effects::is_safe_divisor;
use crate::ir::{Axis, BinaryOp, Expr, ExprKind, Literal, Math, Scalar, Type, UnaryOp};

/// What the surroundings tell rustc about a number's type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expected {
    /// They fix it.
    Known,
    /// They leave it to default to `i32` or `f64`.
    Default,
    /// They need it at once, or would suggest the wrong one.
    Spelled,
}

impl Writer<'_, '_> {
    /// A scalar where its type is known.
    pub fn known(&mut self, expr: &Expr) -> Code {
        self.value(expr, Expected::Known)
    }

    /// A scalar where any of several types would do.
    pub fn generic(&mut self, expr: &Expr) -> Code {
        self.value(expr, Expected::Default)
    }

    pub(super) fn scalar(&mut self, expr: &Expr, expected: Expected) -> Code {
        match &expr.kind {
            ExprKind::Const(literal) => constant(literal, &expr.ty, expected),
            ExprKind::Var(var) => {
                let name = self.variable(*var);
                match self.holding[var.0] {
                    Holding::Unique => name.prefixed(quote!(*)),
                    Holding::Lanes => {
                        let lane = self.unused_name("lane");
                        Code::atom(quote!(#name[#lane]))
                    }
                    Holding::Window => name.dot(quote!(at(0, 0))),
                    holding => name.typed(holding != Holding::Untyped),
                }
            }
            ExprKind::Neighbour(var, down, right) => {
                let (window, down, right) = (self.name(*var), self.known(down), self.known(right));
                Code::atom(quote!(#window.at(#down, #right)))
            }
            ExprKind::Unary(op, operand) => {
                let sign = if *op == UnaryOp::Neg {
                    quote!(-)
                } else {
                    quote!(!)
                };
                let is_negation = matches!(operand.kind, ExprKind::Unary(..));
                let operand = self.value(operand, expected);
                if is_negation {
                    operand.parenthesised()
                } else {
                    operand
                }
                .prefixed(sign)
            }
            ExprKind::Binary(op, left, right) => self.binary(*op, left, right, expected),
            ExprKind::Math(function, args) => self.math(*function, args),
            ExprKind::Cast(operand) => self.cast(operand, expr.element()),
            ExprKind::Size(axis, of) => {
                let call = if *axis == Axis::Rows {
                    quote!(height())
                } else {
                    quote!(width())
                };
                if let Some(field) = of.as_var().filter(|_| self.is_field(of)) {
                    return self.variable(field).dot(call);
                }
                let is_inherent = matches!(of.ty, Type::Image(_)) || self.is_deferred(of);
                let receiver = self.receiver(of);
                if is_inherent {
                    receiver.dot(call)
                } else {
                    self.element_method(of, receiver, call)
                }
            }
            _ => unreachable!("{:?} is emitted as a value", expr.kind),
        }
    }

    pub(super) fn index(&mut self, matrix: &Expr, row: &Expr, col: &Expr) -> Code {
        let position = self.position(matrix, row, col);
        if let ExprKind::Channel(image, Some(name)) = &matrix.kind
            && name == "alpha"
        {
            return self.receiver(image).dot(quote!(alpha_at(#position)));
        }
        let receiver = self.receiver(matrix);
        self.element_method(matrix, receiver, quote!(at(#position)))
    }

    fn binary(&mut self, op: BinaryOp, left: &Expr, right: &Expr, expected: Expected) -> Code {
        let (sign, binding) = operator(op);
        if left.ty == Type::STR {
            let ordered = !matches!(op, BinaryOp::Eq | BinaryOp::Ne);
            let [left, right] =
                [left, right].map(|side| self.compared_string(side, ordered).above(binding));
            return Code::new(binding, quote!(#left #sign #right));
        }
        let divides = matches!(op, BinaryOp::Div | BinaryOp::Rem)
            && left.ty.is_integer()
            && !is_safe_divisor(right);
        // A shift's two sides tell rustc nothing of each other's type.
        if matches!(op, BinaryOp::Shl | BinaryOp::Shr) {
            let left = self
                .value(left, Expected::Spelled)
                .at_least(Binding::Prefix);
            let right = self.known(right).at_least(Binding::Prefix);
            return Code::new(binding, quote!(#left #sign #right)).typed(left.typed);
        }
        let right_code = self.known(right);
        let expected = match expected {
            _ if right_code.typed => Expected::Known,
            _ if op.is_comparison() => Expected::Default,
            other => other,
        };
        let left_code = self.value(left, expected);
        let typed = op.is_comparison() || left_code.typed || right_code.typed;
        if divides {
            let function = if op == BinaryOp::Div {
                quote!(div)
            } else {
                quote!(rem)
            };
            return Code::atom(quote!(rt::#function(#left_code, #right_code))).typed(typed);
        }
        let (left, right) = match binding {
            Binding::Comparison if left_code.ends_in_type => {
                (left_code.parenthesised(), right_code.above(binding))
            }
            Binding::Comparison => (left_code.above(binding), right_code.above(binding)),
            Binding::Bits => (
                left_code.at_least(Binding::Cast),
                right_code.at_least(Binding::Cast),
            ),
            _ => (left_code.at_least(binding), right_code.above(binding)),
        };
        Code {
            ends_in_type: right.ends_in_type,
            ..Code::new(binding, quote!(#left #sign #right)).typed(typed)
        }
    }

    fn math(&mut self, function: Math, args: &[Expr]) -> Code {
        let ty = args[0].element();
        let helper = match function {
            Math::Pixel => Some("pixel"),
            Math::Pow if ty.is_integer() => Some("int_pow"),
            Math::Pow if ty == Scalar::F64 => Some("pow"),
            Math::Exp if ty == Scalar::F64 => Some("exp"),
            Math::Log if ty == Scalar::F64 => Some("log"),
            Math::Sin if ty == Scalar::F64 => Some("sin"),
            Math::Tanh if ty == Scalar::F64 => Some("tanh"),
            Math::Cos if ty == Scalar::F64 => Some("cos"),
            Math::Min if ty == Scalar::F64 => Some("minimum"),
            Math::Max if ty == Scalar::F64 => Some("maximum"),
            Math::Min if ty == Scalar::F32 => Some("minimum_f32"),
            Math::Max if ty == Scalar::F32 => Some("maximum_f32"),
            _ => None,
        };
        let first = self.value(
            &args[0],
            if helper.is_some() {
                Expected::Default
            } else {
                Expected::Known
            },
        );
        let rest: Vec<_> = args[1..].iter().map(|arg| self.known(arg)).collect();
        if let Some(helper) = helper.map(ident) {
            return Code::atom(quote!(rt::#helper(#first #(, #rest)*)))
                .typed(function != Math::Pow || !ty.is_integer() || first.typed);
        }
        let method = ident(&format!("{function:?}").to_lowercase());
        if first.typed {
            return first.dot(quote!(#method(#(#rest),*)));
        }
        let ty = scalar_type(ty);
        Code::atom(quote!(#ty::#method(#first #(, #rest)*)))
    }

    fn cast(&mut self, operand: &Expr, to: Scalar) -> Code {
        let target = scalar_type(to);
        let from = operand.element();
        let is_lossless = match (from.bounds(), to.bounds()) {
            (Some(from), Some(to)) => to.0 <= from.0 && from.1 <= to.1,
            (Some(_), None) => {
                from < if to == Scalar::F32 {
                    Scalar::I32
                } else {
                    Scalar::I64
                }
            }
            (None, _) => from == Scalar::Bool || (from, to) == (Scalar::F32, Scalar::F64),
        };
        if from == Scalar::Char && to.is_real() {
            let operand = self.generic(operand);
            return match to {
                Scalar::F64 => Code::atom(quote!(f64::from(u32::from(#operand)))),
                _ => Code::new(Binding::Cast, quote!(u32::from(#operand) as f32)),
            };
        }
        if is_lossless {
            let operand = self.generic(operand);
            return Code::atom(quote!(#target::from(#operand)));
        }
        let operand = self
            .value(operand, Expected::Spelled)
            .at_least(Binding::Cast);
        Code::new(Binding::Cast, quote!(#operand as #target))
    }
}

pub fn operator(op: BinaryOp) -> (TokenStream, Binding) {
    match op {
        BinaryOp::Add => (quote!(+), Binding::Sum),
        BinaryOp::Sub => (quote!(-), Binding::Sum),
        BinaryOp::Mul => (quote!(*), Binding::Product),
        BinaryOp::Div => (quote!(/), Binding::Product),
        BinaryOp::Rem => (quote!(%), Binding::Product),
        BinaryOp::Eq => (quote!(==), Binding::Comparison),
        BinaryOp::Ne => (quote!(!=), Binding::Comparison),
        BinaryOp::Lt => (quote!(<), Binding::Comparison),
        BinaryOp::Le => (quote!(<=), Binding::Comparison),
        BinaryOp::Gt => (quote!(>), Binding::Comparison),
        BinaryOp::Ge => (quote!(>=), Binding::Comparison),
        BinaryOp::And => (quote!(&&), Binding::And),
        BinaryOp::Or => (quote!(||), Binding::Or),
        BinaryOp::BitAnd => (quote!(&), Binding::Bits),
        BinaryOp::BitOr => (quote!(|), Binding::Bits),
        BinaryOp::BitXor => (quote!(^), Binding::Bits),
        BinaryOp::Shl => (quote!(<<), Binding::Bits),
        BinaryOp::Shr => (quote!(>>), Binding::Bits),
    }
}

pub fn constant(literal: &Literal, ty: &Type, expected: Expected) -> Code {
    let real = scalar_type(ty.element().unwrap_or(Scalar::F64));
    let (digits, is_negative) = match literal {
        Literal::Int(value) => (value.unsigned_abs().to_string(), *value < 0),
        Literal::Float(std::f64::consts::PI) if *ty == Type::F64 => {
            return Code::atom(quote!(std::f64::consts::PI));
        }
        Literal::Float(value) if value.is_finite() && *ty == Type::F32 => (
            format!("{:?}", value.abs() as f32),
            value.is_sign_negative(),
        ),
        Literal::Float(value) if value.is_finite() => {
            (format!("{:?}", value.abs()), value.is_sign_negative())
        }
        Literal::Float(value) if value.is_nan() => return Code::atom(quote!(#real::NAN)),
        Literal::Float(value) => {
            return Code::atom(if *value > 0.0 {
                quote!(#real::INFINITY)
            } else {
                quote!(#real::NEG_INFINITY)
            });
        }
        Literal::Bool(value) => return Code::atom(quote!(#value)),
        Literal::Char(value) => return Code::atom(quote!(#value)),
        Literal::Str(value) => return Code::atom(quote!(#value)),
        Literal::Names(names) => return Code::new(Binding::Prefix, quote!(&[#(#names),*])),
        Literal::Border(border) => {
            let border = ident(&format!("{border:?}"));
            return Code::atom(quote!(rt::Border::#border));
        }
        Literal::Style(style) => {
            let style = ident(&format!("{style:?}"));
            return Code::atom(quote!(rt::Style::#style));
        }
    };
    let ty = ty.element().unwrap_or(Scalar::I32);
    let spelled = expected == Expected::Spelled
        || (expected == Expected::Default && !matches!(ty, Scalar::I32 | Scalar::F64));
    let text = if spelled {
        format!("{digits}_{}", scalar_name(ty))
    } else {
        digits
    };
    let number = Code::atom(text.parse().expect("a number is a token")).typed(spelled);
    if is_negative {
        number.prefixed(quote!(-))
    } else {
        number
    }
}
