//! Calls of functions and of the runtime.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::Code;
use super::names::ident;
use super::types::{owned_type, scalar_type};
use super::writer::Writer;
use crate::ir::{Expr, ExprKind, Literal, Type};
use crate::library::{Routine, Takes};

impl Writer<'_, '_> {
    /// Whether the Rust call gives a `Result`.
    pub fn gives_result(&self, expr: &Expr) -> bool {
        match expr.kind {
            ExprKind::Call(callee, _) => self.context.program.functions[callee.0].fallible,
            ExprKind::Routine(routine, _) => routine.facts().fallible,
            _ => false,
        }
    }

    /// Whether a file error can leave the code, unless a `Succeeded` or `Status` takes it.
    pub fn touches_files(&self, expr: &Expr) -> bool {
        crate::ir::Tree::any_expr(expr, |part| self.gives_result(part))
    }

    /// A call, with any file error passed on.
    pub fn call(&mut self, expr: &Expr, deferred: bool) -> Code {
        let call = self.bare_call(expr, deferred);
        match (self.gives_result(expr), self.fallible) {
            (false, _) => call,
            (true, true) => Code::atom(quote!(#call?)),
            (true, false) => call.dot(quote!(unwrap_or_else(|error| panic!("{error}")))),
        }
    }

    /// A call as it is, which may be a `Result`.
    pub fn bare_call(&mut self, expr: &Expr, deferred: bool) -> Code {
        self.at(expr.span, |writer| match &expr.kind {
            ExprKind::Call(callee, args) => {
                let name = ident(&writer.context.function_names[callee.0]);
                let args: Vec<_> = args
                    .iter()
                    .map(|arg| writer.argument(arg, Takes::Stored))
                    .collect();
                Code::atom(quote!(#name(#(#args),*)))
            }
            ExprKind::Routine(routine, args) => writer.routine(expr, *routine, args, deferred),
            _ => writer.known(expr),
        })
    }

    fn argument(&mut self, arg: &Expr, takes: Takes) -> Code {
        match (&arg.kind, &arg.ty) {
            (ExprKind::Mut(place), _) => self.lent(place),
            (_, Type::Matrix(_)) if !matches!(takes, Takes::Stored | Takes::Plain) => {
                self.source(arg)
            }
            (_, ty) if ty.is_heap() => self.borrowed(arg),
            _ => self.known(arg),
        }
    }

    fn routine(&mut self, expr: &Expr, routine: Routine, args: &[Expr], deferred: bool) -> Code {
        if let Some(code) = self.list_routine(expr).or_else(|| self.view_routine(expr)) {
            return code;
        }
        let facts = routine.facts();
        self.context.features.extend(facts.feature);
        let args: Vec<TokenStream> = match routine {
            Routine::Copy => return self.known(&args[0]),
            Routine::Text => return self.string(expr),
            Routine::ChannelCount => return self.receiver(&args[0]).dot(quote!(channel_count())),
            Routine::HasChannel => {
                let name = self.receiver(&args[1]);
                return self.receiver(&args[0]).dot(quote!(has_channel(#name)));
            }
            Routine::Covers => {
                let [rows, cols] =
                    [1, 3].map(|at| self.range(Some(&args[at]), Some(&args[at + 1]), false));
                let matrix = self.receiver(&args[0]);
                return self.element_method(&args[0], matrix, quote!(covers(#rows, #cols)));
            }
            Routine::Identical => {
                let [a, b] = [&args[0], &args[1]].map(|side| match side.ty {
                    Type::Matrix(_) => self.array_ref(side),
                    _ => self.source(side),
                });
                return Code::atom(quote!(std::ptr::eq(#a, #b)));
            }
            Routine::EmptyImage => {
                let ty = owned_type(&expr.ty);
                return Code::atom(quote!(<#ty>::default()));
            }
            Routine::Succeeded | Routine::Status => vec![self.bare_call(&args[0], false).tokens],
            Routine::ImageFromRgb => args.iter().map(|plane| self.known(plane).tokens).collect(),
            Routine::ImageFromChannels => {
                let Some(Literal::Names(names)) = args[0].as_const() else {
                    unreachable!("channel names are a constant")
                };
                let planes: Vec<_> = args[1..].iter().map(|plane| self.known(plane)).collect();
                vec![quote!([#((#names, #planes)),*])]
            }
            Routine::Steps => (args.iter().enumerate())
                .map(|(at, arg)| match (at, self.argument(arg, Takes::Plain)) {
                    (2 | 3, _) if arg.ty == Type::BOOL => quote!(None),
                    (2 | 3, bound) => quote!(Some(#bound)),
                    (_, other) => other.tokens,
                })
                .collect(),
            Routine::Filled => args.iter().map(|arg| self.known(arg).tokens).collect(),
            _ => args
                .iter()
                .enumerate()
                .map(|(at, arg)| self.argument(arg, routine.takes(at)).tokens)
                .collect(),
        };
        let module = (deferred && !routine.joins_planes()).then(|| quote!(lazy::));
        let path = facts.path.split("::").map(ident);
        let element = expr
            .ty
            .parts()
            .first()
            .and_then(Type::element)
            .filter(|_| facts.typed && !deferred);
        let element = element.map(scalar_type).into_iter();
        Code::atom(quote!(rt::#module #(#path)::* #(::<#element>)* (#(#args),*)))
    }
}
