//! Fitting the arguments of a library function to its parameters.

use super::Call;
use crate::check::base::convert::narrow;
use crate::check::base::report::{alternatives, suggest};
use crate::check::base::rules::Mixing;
use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::ir::{BinaryOp, Expr, Literal, Scalar, Stmt, Type};
use crate::library::{Gives, Kind, Lowering, Parameter, Preset, Routine};
use crate::span::Span;

/// Whether a value of this type is meant for this kind of parameter, if perhaps of the wrong
/// number type.
pub fn suits(kind: Kind, ty: &Ty) -> bool {
    match kind {
        Kind::Int | Kind::Bounded(..) | Kind::Double | Kind::Spread | Kind::Amount => {
            ty.is_scalar() && ty.is_numeric()
        }
        Kind::Bool => *ty == Ty::BOOL,
        Kind::Str | Kind::Word(_) | Kind::Axis | Kind::Flag(_) | Kind::Border => *ty == Ty::STR,
        Kind::Element => ty.is_scalar(),
        Kind::Numeric => ty.is_numeric(),
        Kind::Mask => ty.element() == Some(Scalar::Bool),
        Kind::Matrix => ty.is_matrix(),
        Kind::Numbers | Kind::Plane | Kind::Target | Kind::Doubles | Kind::Square => {
            ty.is_matrix() && ty.is_numeric()
        }
        Kind::Shades | Kind::Footprint => suits(Kind::Plane, ty) || suits(Kind::Bools, ty),
        Kind::Grid => ty.is_grid() && ty.is_numeric(),
        Kind::Ints => matches!(ty, Ty::Matrix(element) if element.is_integer()),
        Kind::Bools => *ty == Ty::Matrix(Scalar::Bool),
        Kind::Image => *ty == Ty::Image,
        Kind::Picture => matches!(*ty, Ty::Image | Ty::STR),
        Kind::Sized => ty.is_grid(),
        Kind::List(&kind) => ty.item().is_some_and(|item| suits(kind, item)),
        Kind::Any => true,
    }
}

pub fn preset(preset: Preset, span: Span) -> Value {
    Value::of(match preset {
        Preset::Int(value) => Expr::int(value, span),
        Preset::Double(value) => Expr::float(value, span),
        Preset::Bool(value) => Expr::bool(value, span),
        Preset::Str(text) => Expr::string(text, span),
        Preset::Off => Expr::bool(false, span),
    })
}

/// The run-time check of a string, which it evaluates once for each word.
pub fn require_word(text: &Expr, words: &[&str], what: &str) -> Stmt {
    let span = text.span;
    let holds = words
        .iter()
        .map(|&word| Expr::binary(BinaryOp::Eq, text.clone(), Expr::string(word, span), span))
        .reduce(|a, b| Expr::binary(BinaryOp::Or, a, b, span));
    let words = alternatives(words.iter().map(|word| format!("{word:?}")));
    let message = Expr::string(format!("{what} must be {words}"), span);
    let args = holds.into_iter().chain([message]).collect();
    Stmt::eval(Expr::routine(Routine::Require, args, Type::Unit, span))
}

impl Checker<'_> {
    /// What a kind of parameter accepts, with its article.
    pub fn accepted(&self, kind: Kind) -> Vec<String> {
        let a = |ty| self.rules.a(&ty);
        let numbers = || "a matrix of numbers".to_owned();
        match kind {
            Kind::Int | Kind::Bounded(..) => vec![a(Ty::Scalar(self.rules.int))],
            Kind::Double | Kind::Spread => vec![a(Ty::DOUBLE)],
            Kind::Amount => vec!["a number".into()],
            Kind::Bool => vec![a(Ty::BOOL)],
            Kind::Str | Kind::Word(_) | Kind::Axis | Kind::Flag(_) | Kind::Border => {
                vec![a(Ty::STR)]
            }
            Kind::Element | Kind::Any => vec!["a single value".into()],
            Kind::Numeric => vec!["a number".into(), numbers(), a(Ty::Image)],
            Kind::Mask => vec![a(Ty::BOOL), a(Ty::Matrix(Scalar::Bool))],
            Kind::Matrix => vec!["a matrix".into()],
            Kind::Numbers | Kind::Plane | Kind::Target | Kind::Doubles | Kind::Square => {
                vec![numbers()]
            }
            Kind::Shades | Kind::Footprint => vec![numbers(), a(Ty::Matrix(Scalar::Bool))],
            Kind::Grid => vec![numbers(), a(Ty::Image)],
            Kind::Ints => vec![a(Ty::Matrix(self.rules.int))],
            Kind::Bools => vec![a(Ty::Matrix(Scalar::Bool))],
            Kind::Image => vec![a(Ty::Image)],
            Kind::Picture => vec![a(Ty::Image), "a path".into()],
            Kind::List(Kind::Any) => vec!["a list".into()],
            Kind::List(&item) => vec![format!(
                "a list whose items are each {}",
                alternatives(self.accepted(item))
            )],
            Kind::Sized => vec!["a matrix".into(), a(Ty::Image)],
        }
    }

    /// Converts an argument that [`suits`] its parameter, and checks it if it is a constant.
    /// `first` is the type of the call's first argument.
    pub fn argument(
        &mut self,
        function: &str,
        param: &Parameter,
        arg: Value,
        first: &Ty,
    ) -> Checked<Value> {
        let what = || format!("the argument `{}` of `{function}`", param.name);
        let span = arg.span;
        let expr = match param.kind {
            Kind::Int => narrow(self.as_integer(arg, &what())?),
            Kind::Bounded(least, greatest) => {
                let expr = self.as_integer(arg, &what())?;
                if let Some(value) = self.constant_int(&expr).filter(|&value| {
                    value < least.into() || greatest < i32::MAX && value > greatest.into()
                }) {
                    let range = match (least, greatest) {
                        (0, i32::MAX) => "cannot be negative".into(),
                        (_, i32::MAX) => format!("must be at least {least}"),
                        _ => format!("must be from {least} to {greatest}"),
                    };
                    return Err(
                        self.error(span, format!("{} {range}, but this is {value}", what()))
                    );
                }
                narrow(expr)
            }
            Kind::Double | Kind::Spread => self.double_argument(param.kind, arg, first, &what)?,
            Kind::Word(_) | Kind::Axis => {
                let words = param.kind.words().unwrap_or_default();
                self.check_word(&arg, words.iter().copied(), &what())?;
                arg.expr
            }
            Kind::Flag(word) if arg.ty == Ty::STR => self.flag(arg, word, &what())?,
            Kind::Border => match self.constant_scalar(&arg.expr) {
                Some(Literal::Str(name)) => {
                    Expr::setting(Literal::Border(self.border(&name, span)?), span)
                }
                _ => Expr::routine(Routine::BorderNamed, vec![arg.expr], Type::Setting, span),
            },
            Kind::Doubles | Kind::Square => {
                if param.kind == Kind::Square {
                    self.require_square(&arg, &what())?;
                }
                return Ok(self.with_element(arg, Scalar::F64));
            }
            Kind::Shades if arg.expr.element() == Scalar::Bool => {
                let [white, black] = [255, 0].map(|shade| Expr::int(shade, span));
                return self.map(vec![arg], &what(), span, |mut set| {
                    Expr::select(set.remove(0), white, black, span)
                });
            }
            Kind::Footprint if arg.expr.element() != Scalar::Bool => {
                let zero = Expr::zero(arg.expr.element(), span);
                return self.map(vec![arg], &what(), span, |mut number| {
                    Expr::binary(BinaryOp::Ne, number.remove(0), zero, span)
                });
            }
            Kind::Ints => {
                let ints = Ty::Matrix(self.rules.int);
                return self.coerce(arg, &ints, &what);
            }
            Kind::List(&kind) => {
                return self.list_argument(function, Parameter { kind, ..*param }, arg);
            }
            Kind::Picture if arg.ty == Ty::STR => {
                Expr::routine(Routine::LoadImage, vec![arg.expr], Type::IMAGE, span)
            }
            Kind::Target if arg.expr.root().is_none() => {
                return Err(self.error(
                    span,
                    format!("{} is filled by the call, so it must be a variable", what()),
                ));
            }
            Kind::Target => {
                return Ok(Value {
                    expr: arg.expr.lend(),
                    ..arg
                });
            }
            _ => return Ok(arg),
        };
        Ok(Value::of(expr).at(span))
    }

    /// Converts each item, unless that would leave them as they are.
    fn list_argument(&mut self, function: &str, item: Parameter, list: Value) -> Checked<Value> {
        let converted = self.each_item(list.clone(), &mut |this, value| {
            this.argument(function, &item, value, &Ty::Void)
        })?;
        Ok(if converted.ty == list.ty {
            list
        } else {
            converted
        })
    }

    fn double_argument(
        &mut self,
        kind: Kind,
        arg: Value,
        first: &Ty,
        what: &dyn Fn() -> String,
    ) -> Checked<Expr> {
        let span = arg.span;
        let meets_doubles = self.rules.mixing == Mixing::Never
            && first.is_grid()
            && first.element() == Some(Scalar::F64);
        let arg = if meets_doubles {
            self.coerce_element(arg, Scalar::F64, what)
        } else {
            self.coerce(arg, &Ty::DOUBLE, what)
        }?;
        match self.constant_scalar(&arg.expr) {
            Some(Literal::Float(value)) if kind == Kind::Spread && value < 0.0 => Err(self.error(
                span,
                format!("{} cannot be negative, but this is {value:?}", what()),
            )),
            Some(Literal::Float(value)) if first.is_grid() && !value.is_finite() => Err(self
                .error(
                    span,
                    format!("{} must be finite, but this is {value:?}", what()),
                )),
            _ => Ok(arg.expr),
        }
    }

    fn check_word<'w>(
        &mut self,
        arg: &Value,
        words: impl Iterator<Item = &'w str> + Clone,
        what: &str,
    ) -> Result<bool, Reported> {
        let Some(Literal::Str(text)) = self.constant_scalar(&arg.expr) else {
            return Ok(false);
        };
        if words.clone().any(|word| word == text) {
            return Ok(true);
        }
        let message = format!(
            "{what} must be {}, but this is {text:?}",
            alternatives(words.clone().map(|word| format!("{word:?}")))
        );
        Err(self.error_hinted(arg.span, message, suggest(&text, words)))
    }

    fn flag(&mut self, arg: Value, word: &str, what: &str) -> Checked<Expr> {
        let span = arg.span;
        if self.check_word(&arg, [word].into_iter(), what)? {
            return Ok(Expr::bool(true, span));
        }
        Ok(Expr::bool(true, span).after(vec![require_word(&arg.expr, &[word], what)]))
    }

    /// Brings the arguments that must hold one type of number to it.
    pub fn share_element(&mut self, mut call: Call) -> Checked<Call> {
        let what = call.what();
        let params = call.signature.params;
        // These take matrices of doubles, which matrices of ints may stand for.
        let widens = |kind| match call.signature.lowering {
            Lowering::Math(_) => matches!(call.signature.gives, Gives::Doubles(_)),
            Lowering::Composed(composition) => {
                !composition.generic && matches!(kind, Kind::Numeric | Kind::Grid)
            }
            _ => false,
        };
        let has_floats = (call.args.iter()).any(|arg| arg.ty.element() == Some(Scalar::F32));
        let (mut shared, mut rest) = (Vec::new(), Vec::new());
        for (param, arg) in params.iter().zip(call.args) {
            match param.kind.is_shared() {
                true if widens(param.kind) && arg.ty.is_matrix() && !has_floats => {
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
}
