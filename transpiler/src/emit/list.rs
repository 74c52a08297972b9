//! Lists, as vectors and slices.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::Code;
use super::types::owned_type;
use super::writer::{Holding, Jumps, Writer};
use crate::analysis::effects::{disturbed, tests_identity};
use crate::ir::{Count, Expr, ExprKind, Stmt, Tree, Type, VarId};
use crate::library::Routine;

impl Writer<'_, '_> {
    /// The owned result of a routine on lists that Rust spells in its own way.
    pub fn list_routine(&mut self, expr: &Expr) -> Option<Code> {
        let ExprKind::Routine(routine, args) = &expr.kind else {
            return None;
        };
        Some(match (routine, &expr.ty) {
            (Routine::ListOf, Type::List(item)) => {
                let ty = owned_type(item);
                let items: Vec<_> = args.iter().map(|item| self.known(item)).collect();
                Code::atom(match item.is_heap() {
                    _ if items.is_empty() => quote!(Vec::<#ty>::new()),
                    true => quote!(Vec::from([#(#items),*])),
                    false => quote!(Vec::<#ty>::from([#(#items),*])),
                })
            }
            (Routine::Item, item) if item.is_heap() => self.copy(expr),
            (Routine::Item, _) => self.item(expr).prefixed(quote!(*)),
            (Routine::Length, _) => self.list_method(&args[0], quote!(length())),
            (Routine::Push, _) => {
                let item = self.known(&args[1]);
                self.receiver_mut(&args[0]).dot(quote!(push(#item)))
            }
            _ => return None,
        })
    }

    fn list_method(&mut self, list: &Expr, call: TokenStream) -> Code {
        self.context.uses_list_trait = true;
        self.receiver(list).dot(call)
    }

    /// Calls a method of an item's list, whose first argument is the item's index.
    pub fn at_item(&mut self, item: &Expr, method: TokenStream, value: Option<&Expr>) -> Code {
        let (list, index) = item.as_item().expect("an item");
        let index = self.generic(index);
        let value = value.map(|value| self.known(value)).into_iter();
        self.list_method(list, quote!(#method(#index #(, #value)*)))
    }

    /// A shared reference to an item.
    pub fn item(&mut self, item: &Expr) -> Code {
        let reference = self.at_item(item, quote!(item), None);
        if item.ty == Type::STR {
            reference.dot(quote!(as_str()))
        } else {
            reference
        }
    }

    /// A loop that counts only to name each item of a list, as one over the items.
    pub fn for_each_item(&mut self, count: &Count) -> Option<TokenStream> {
        let (first, rest) = count.body.split_first()?;
        let (var, item) = first.as_binding()?;
        let (list, index) = item.as_item()?;
        let ExprKind::Routine(Routine::Length, measured) = &count.end.kind else {
            return None;
        };
        let visits_all = (count.start.as_int(), count.step, count.inclusive) == (Some(0), 1, false)
            && measured[0].is_same_plane(list)
            && index.as_var() == Some(count.var);
        let only_reads = rest.mentions(count.var) == 0
            && !disturbed(rest).contains(&list.as_var()?)
            && !self.written.contains(&var)
            && (!item.ty.is_heap() || self.borrows_item(var, item, rest));
        if !(visits_all && only_reads) {
            return None;
        }
        let items = match item.ty {
            Type::STR => self.receiver(list).dot(quote!(iter().map(String::as_str))),
            _ => self.source(list),
        };
        let pattern = self.pattern(var);
        let copies = (!item.ty.is_heap()).then(|| quote!(&));
        if item.ty.is_heap() {
            self.holding[var.0] = Holding::Shared;
        }
        let body = self.loop_body(rest, Jumps::after(&TokenStream::new()));
        Some(quote!(for #copies #pattern in #items { #body }))
    }

    /// Whether a variable that is bound to `value` may borrow it from a list instead of copying it.
    pub fn borrows_item(&self, var: VarId, value: &Expr, following: &[Stmt]) -> bool {
        value.as_item().and(value.root()).is_some_and(|list| {
            value.ty.is_heap()
                && !self.written.contains(&var)
                && following.mentions(var) == self.function.body.mentions(var)
                && !disturbed(following).contains(&list)
                && !tests_identity(self.context.program)
        })
    }
}
