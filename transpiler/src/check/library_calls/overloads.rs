//! Choosing the form of a library function that a call means.

use super::arguments::suits;
use crate::check::base::report::alternatives;
use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::habits::Form;
use crate::library::{self, Kind, Signature};
use crate::span::Span;
use crate::syntax::ast::Name;

impl Checker<'_> {
    pub fn overloads(&self, name: &Name) -> impl Iterator<Item = &'static Signature> + use<> {
        library::overloads(self.rules.caller(), &name.text)
    }

    /// Where no form takes a mask as it is, makes numbers of those that one form wants so.
    pub fn count_masks(&mut self, candidates: &[&'static Signature], args: &mut [Value]) {
        let ints = Ty::Matrix(self.rules.int);
        let takes = |signature: &Signature, counted: bool| {
            signature.params.iter().zip(&*args).all(|(param, arg)| {
                suits(param.kind, &arg.ty) || counted && arg.is_mask() && suits(param.kind, &ints)
            })
        };
        let Some(signature) = candidates.iter().find(|signature| takes(signature, true)) else {
            return;
        };
        if !self.rules.masks || candidates.iter().any(|signature| takes(signature, false)) {
            return;
        }
        let shared =
            (signature.params.iter().zip(&*args)).filter(|(param, _)| param.kind.is_shared());
        let numbers = shared.filter_map(|(_, arg)| arg.ty.element().filter(|it| it.is_number()));
        let element = numbers.max().unwrap_or(self.rules.int);
        for (param, arg) in signature.params.iter().zip(args) {
            if !suits(param.kind, &arg.ty) {
                *arg = self.cast_to(arg.clone(), element);
            }
        }
    }

    pub fn choose(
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
        let Some(arg) = args.get(most).filter(|_| most < first.params.len()) else {
            // Any number suits an int, but a form that takes it as it is comes first.
            let takes_doubles = |signature: &&&Signature| {
                signature.params.iter().zip(args).all(|(param, arg)| {
                    !matches!(arg.ty, Ty::Scalar(number) if number.is_real())
                        || !matches!(param.kind, Kind::Int | Kind::Bounded(..))
                })
            };
            return Ok(nearest.find(takes_doubles).map_or(first, |&exact| exact));
        };
        let takes_axis = nearest
            .clone()
            .any(|signature| signature.params[most].kind == Kind::Axis);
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
            _ if takes_axis => Some("an axis is `\"eachRow\"` or `\"eachCol\"`".into()),
            Kind::Str => self.conversion_hint(&arg.ty, &Ty::STR),
            Kind::Bool => self.conversion_hint(&arg.ty, &Ty::BOOL),
            Kind::Bools if self.rules.masks && suits(Kind::Numbers, &arg.ty) => {
                Some("make a mask by comparing it, as in `m > 0`".into())
            }
            _ if arg.ty == Ty::Image && suits(param.kind, &Ty::Matrix(self.rules.int)) => {
                self.conversion_hint(&arg.ty, &Ty::DOUBLES)
            }
            _ => None,
        };
        let reported = self.error_hinted(arg.span, message, help);
        Err(match arg.expr.as_int().filter(|_| takes_axis) {
            Some(axis) => self.explain(Form::Axis, &axis.to_string(), arg.span),
            None => reported,
        })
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
        self.error_with(span, message, format!("call it as {forms}"));
        self.explain(Form::Arguments, &name.text, span)
    }
}
