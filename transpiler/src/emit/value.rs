//! Expressions of any type, in each way that Rust may want them: owned, borrowed or lent.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{Binding, Code};
use super::scalar::{Expected, constant};
use super::types::scalar_type;
use super::writer::{Holding, Writer};
use crate::analysis::flow::diverges;
use crate::ir::{Expr, ExprKind, Extent, Type};
use crate::library::Routine;

/// Above this many elements, a literal compiles much faster as one flat slice.
const LONG_LITERAL: usize = 256;

impl Writer<'_, '_> {
    /// An owned value.
    pub fn value(&mut self, expr: &Expr, expected: Expected) -> Code {
        self.at(expr.span, |writer| writer.unmarked_value(expr, expected))
    }

    fn unmarked_value(&mut self, expr: &Expr, expected: Expected) -> Code {
        match &expr.kind {
            ExprKind::Select(..) | ExprKind::Block(..) => {
                self.branches(expr, &mut |writer, side| writer.value(side, expected))
            }
            ExprKind::Call(..) | ExprKind::Routine(..) => self.call(expr, false),
            ExprKind::ExpectPart(size, extents) => {
                let (size, extents) = (self.known(size), self.extents(extents));
                Code::atom(quote!(rt::expect_part(#size, #extents)))
            }
            ExprKind::Index(matrix, row, col) => self.index(matrix, row, col),
            ExprKind::Tuple(parts) => {
                let parts: Vec<_> = parts
                    .iter()
                    .map(|part| self.value(part, expected))
                    .collect();
                Code::atom(quote!((#(#parts),*)))
            }
            ExprKind::Concat(_) => self.string(expr),
            ExprKind::Matrix { cols, elements } => self.matrix(*cols, elements),
            ExprKind::Map(map) => self.map(map, false),
            ExprKind::PerChannel(inputs, body) => self.per_channel(inputs, body),
            ExprKind::Defer(inner) => match &inner.kind {
                ExprKind::Map(map) => self.map(map, true),
                ExprKind::Routine(..) => self.call(inner, true),
                _ => self.unmarked_value(inner, expected),
            },
            ExprKind::Staged(_) => self.field(expr),
            ExprKind::Lockstep(inner) => match &inner.kind {
                ExprKind::Map(map) => self.lockstep(map),
                _ => self.unmarked_value(inner, expected),
            },
            ExprKind::Take(var) if self.holding[var.0] == Holding::Value => self.variable(*var),
            _ if !expr.ty.is_heap() => self.scalar(expr, expected),
            _ if !self.is_view(expr) => self.receiver(expr),
            _ => self.copy(expr),
        }
    }

    pub fn copy(&mut self, expr: &Expr) -> Code {
        let is_owned = expr
            .as_var()
            .is_some_and(|var| self.holding[var.0] != Holding::Shared);
        match expr.ty {
            Type::Matrix(_) => {
                let matrix = self.borrowed(expr);
                Code::atom(quote!(rt::copy(#matrix)))
            }
            Type::List(_) if self.holds(expr) != Holding::Value => {
                self.receiver(expr).dot(quote!(to_vec()))
            }
            Type::STR if !is_owned => self.receiver(expr).dot(quote!(to_owned())),
            _ => self.receiver(expr).dot(quote!(clone())),
        }
    }

    /// `if`, `else` and blocks round the values that `leaf` emits.
    pub fn branches(
        &mut self,
        expr: &Expr,
        leaf: &mut dyn FnMut(&mut Self, &Expr) -> Code,
    ) -> Code {
        let mut braced = |writer: &mut Self, side: &Expr| {
            let code = writer.branches(side, leaf);
            if matches!(side.kind, ExprKind::Block(..)) {
                code
            } else {
                Code::new(Binding::Block, quote!({ #code })).typed(code.typed)
            }
        };
        match &expr.kind {
            ExprKind::Select(condition, yes, no) => {
                let (condition, yes) = (self.known(condition), braced(self, yes));
                let no = if matches!(no.kind, ExprKind::Select(..)) {
                    self.branches(no, leaf)
                } else {
                    braced(self, no)
                };
                Code::new(Binding::Block, quote!(if #condition #yes else #no))
                    .typed(yes.typed || no.typed)
            }
            ExprKind::Block(block, value) => {
                let statements = self.statements(block);
                let value = (!diverges(block)).then(|| self.branches(value, leaf));
                Code::new(Binding::Block, quote!({ #statements #value }))
                    .typed(value.is_some_and(|value| value.typed))
            }
            _ => leaf(self, expr),
        }
    }

    fn matrix(&mut self, cols: usize, elements: &[Expr]) -> Code {
        let element = scalar_type(elements[0].element());
        let elements: Vec<_> = elements.iter().map(|element| self.known(element)).collect();
        if elements.len() > LONG_LITERAL {
            let [rows, cols] =
                [elements.len() / cols, cols].map(proc_macro2::Literal::usize_unsuffixed);
            return Code::atom(quote!(rt::from_rows::<#element>(#rows, #cols, &[#(#elements),*])));
        }
        let rows = elements.chunks(cols).map(|row| quote!([#(#row),*]));
        Code::atom(quote!(Array2::<#element>::from(vec![#(#rows),*])))
    }

    /// Whether its receiver is someone else's storage rather than a value of its own.
    fn is_view(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Const(_) | ExprKind::Var(_) | ExprKind::Take(_) => true,
            ExprKind::Routine(Routine::Item | Routine::Transposed | Routine::SmallView, _) => true,
            ExprKind::Slice(..) => matches!(expr.ty, Type::Matrix(_)),
            ExprKind::Channel(_, name) => name.as_deref() != Some("alpha"),
            _ => false,
        }
    }

    /// How the receiver of a matrix, image or string holds it.
    fn holds(&self, expr: &Expr) -> Holding {
        match expr.kind {
            ExprKind::Var(var) | ExprKind::Take(var) => self.holding[var.0],
            ExprKind::Const(_) | ExprKind::Channel(..) if self.is_view(expr) => Holding::Shared,
            ExprKind::Select(..) if is_string_literal(expr) => Holding::Shared,
            ExprKind::Routine(Routine::Item, _) => Holding::Shared,
            _ => Holding::Value,
        }
    }

    pub fn is_deferred(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Defer(_))
            || expr.root().is_some_and(|var| {
                self.function.vars[var].deferred || self.deferred_channels.contains(&var)
            })
    }

    /// A matrix, image or string to call a method on, without a copy.
    pub fn receiver(&mut self, expr: &Expr) -> Code {
        self.at(expr.span, |writer| match &expr.kind {
            ExprKind::Const(literal) => constant(literal, &expr.ty, Expected::Known),
            ExprKind::Var(var) | ExprKind::Take(var) if writer.is_field(expr) => {
                writer.variable(*var).dot(quote!(read()))
            }
            ExprKind::Var(var) | ExprKind::Take(var) => writer.variable(*var),
            ExprKind::Routine(Routine::Item, _) => writer.item(expr),
            ExprKind::Routine(Routine::Transposed | Routine::SmallView, args) => {
                writer.view(&args[0])
            }
            ExprKind::Select(..) if is_string_literal(expr) => {
                writer.branches(expr, &mut Self::receiver)
            }
            ExprKind::Channel(image, name) => writer.receiver(image).dot(match name.as_deref() {
                Some("alpha") => quote!(alpha()),
                Some(name) => quote!(channel(#name)),
                None => quote!(only_channel()),
            }),
            ExprKind::Slice(whole, extents) => {
                let (receiver, extents) = (writer.receiver(whole), writer.extents(extents));
                let call = quote!(part(#extents));
                if matches!(whole.ty, Type::Image(_)) {
                    receiver.dot(call)
                } else {
                    writer.element_method(whole, receiver, call)
                }
            }
            _ => writer.known(expr),
        })
    }

    /// A reference, for a parameter that coerces it.
    pub fn borrowed(&mut self, expr: &Expr) -> Code {
        let receiver = self.receiver(expr);
        match self.holds(expr) {
            Holding::Value => receiver.prefixed(quote!(&)),
            Holding::Field => receiver.dot(quote!(as_ref())),
            _ => receiver,
        }
    }

    /// A shared reference to a variable, or a temporary itself, for a generic parameter.
    pub fn source(&mut self, expr: &Expr) -> Code {
        let receiver = self.receiver(expr);
        match self.holds(expr) {
            Holding::Value if expr.as_var().is_some() => receiver.prefixed(quote!(&)),
            Holding::Unique | Holding::Elements | Holding::Field => receiver.prefixed(quote!(&*)),
            _ => receiver,
        }
    }

    /// Exactly the `&ArrayRef2` of a variable, where nothing would coerce it.
    pub fn array_ref(&mut self, matrix: &Expr) -> Code {
        let receiver = self.receiver(matrix);
        match self.holds(matrix) {
            Holding::Shared => receiver,
            Holding::Unique => receiver.prefixed(quote!(&**)),
            _ => receiver.prefixed(quote!(&*)),
        }
    }

    pub fn compared_string(&mut self, expr: &Expr, ordered: bool) -> Code {
        let receiver = self.receiver(expr);
        match self.holds(expr) {
            Holding::Shared => receiver,
            Holding::Value if !ordered => receiver,
            _ => receiver.dot(quote!(as_str())),
        }
    }

    /// A place to call a writing method on.
    pub fn receiver_mut(&mut self, place: &Expr) -> Code {
        match &place.kind {
            ExprKind::Channel(image, name) => self.receiver_mut(image).dot(match name.as_deref() {
                Some("alpha") => quote!(alpha_mut()),
                Some(name) => quote!(channel_mut(#name)),
                None => quote!(only_channel_mut()),
            }),
            ExprKind::Slice(whole, extents) => {
                let (whole, extents) = (self.receiver_mut(whole), self.extents(extents));
                self.matrix_method(whole, quote!(part_mut(#extents)))
            }
            ExprKind::Routine(Routine::Item, _) => self.at_item(place, quote!(item_mut), None),
            _ => self.variable(place.root().expect("a place")),
        }
    }

    /// A mutable reference to a place.
    pub fn lent(&mut self, place: &Expr) -> Code {
        let receiver = self.receiver_mut(place);
        match place.kind {
            ExprKind::Channel(..) | ExprKind::Routine(Routine::Item, _) => receiver,
            ExprKind::Var(var)
                if matches!(self.holding[var.0], Holding::Unique | Holding::Elements) =>
            {
                receiver
            }
            _ => receiver.prefixed(quote!(&mut)),
        }
    }

    pub fn extents(&mut self, extents: &[Extent; 2]) -> TokenStream {
        let [rows, cols] = extents.each_ref().map(|extent| match extent {
            Extent::One(index) => self.generic(index).tokens,
            Extent::Range {
                start,
                end,
                inclusive,
            } => self.range(start.as_ref(), end.as_ref(), *inclusive),
        });
        quote!(#rows, #cols)
    }

    pub fn range(
        &mut self,
        start: Option<&Expr>,
        end: Option<&Expr>,
        inclusive: bool,
    ) -> TokenStream {
        let dots = if inclusive && end.is_some() {
            quote!(..=)
        } else {
            quote!(..)
        };
        let [start, end] =
            [start, end].map(|bound| bound.map(|bound| self.generic(bound).above(Binding::Block)));
        quote!(#start #dots #end)
    }
}

/// Whether it is a `&'static str` in Rust.
pub fn is_string_literal(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Select(_, yes, no) => is_string_literal(yes) && is_string_literal(no),
        _ => expr.ty == Type::STR && expr.as_const().is_some(),
    }
}
