//! Views, small matrices as arrays, and sums over views.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::{Code, tuple};
use super::names::ident;
use super::writer::{Holding, Writer};
use crate::analysis::calls::{Calls, callees_in};
use crate::ir::{Expr, ExprKind, Program, Stmt, Tree, Type, VarId};
use crate::library::Routine;

/// In expressions: the largest function that is compiled into its callers for their instruction set.
const LARGEST_INLINED: usize = 600;

/// How a function comes by a fused multiply-add, which plain x86-64 code would call a library for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fusing {
    NotNeeded,
    /// It is inlined, and its callers see to it.
    ByCallers,
    /// Its body is compiled for each instruction set.
    ByItself,
}

pub fn fusing(program: &Program, calls: &Calls) -> Vec<Fusing> {
    let mut found = vec![Fusing::NotNeeded; program.functions.len()];
    for &id in calls.groups.iter().flatten() {
        let function = &program.functions[id.0];
        // A map's body is compiled for each instruction set anyway.
        let mut in_maps = 0;
        function.body.each_expr(&mut |expr| {
            if let ExprKind::Map(map) = &expr.kind
                && !map
                    .body
                    .any_expr(|part| matches!(part.kind, ExprKind::Map(_)))
            {
                in_maps += fused_in(&map.body, &found);
            }
        });
        if fused_in(&function.body[..], &found) > in_maps {
            let is_inlined = !function.public
                && program.main != Some(id)
                && !function.is_part
                && !calls.recursive[id.0]
                && function.body.weight() <= LARGEST_INLINED;
            found[id.0] = if is_inlined {
                Fusing::ByCallers
            } else {
                Fusing::ByItself
            };
        }
    }
    found
}

fn fused_in(tree: &(impl Tree + ?Sized), functions: &[Fusing]) -> usize {
    let mut count = callees_in(tree)
        .iter()
        .filter(|callee| functions[callee.0] == Fusing::ByCallers)
        .count();
    tree.each_expr(&mut |expr| {
        count += usize::from(matches!(
            expr.kind,
            ExprKind::Routine(Routine::MulAdd | Routine::SmallProduct, _)
        ))
    });
    count
}

impl Writer<'_, '_> {
    /// The owned result of one of these routines, where Rust spells it in its own way.
    pub fn view_routine(&mut self, expr: &Expr) -> Option<Code> {
        let ExprKind::Routine(routine, args) = &expr.kind else {
            return None;
        };
        Some(match routine {
            Routine::Transposed | Routine::SmallView => self.copy(expr),
            Routine::SmallOf => self.small_array(&expr.ty, args),
            Routine::SmallAt => self.small_method("at", args),
            Routine::SmallWith => self.small_method("with", args),
            Routine::MulAdd => {
                let [a, b, c] = [0, 1, 2].map(|at| self.known(&args[at]));
                if a.typed {
                    a.dot(quote!(mul_add(#b, #c)))
                } else {
                    Code::atom(quote!(f64::mul_add(#a, #b, #c)))
                }
            }
            Routine::SumOf => self.sum_of(expr)?,
            _ => return None,
        })
    }

    /// A `Transposed` or a `SmallView`, without a copy.
    pub fn view(&mut self, of: &Expr) -> Code {
        if of.ty.is_grid() {
            return self.receiver(of).dot(quote!(t()));
        }
        let small = self.known(of).prefixed(quote!(&));
        Code::atom(quote!(rt::small::view(#small)))
    }

    /// The `let` of a view, if the statement is one.
    pub fn borrowing(&mut self, stmt: &Stmt) -> Option<TokenStream> {
        let (var, place) = stmt.as_borrow()?;
        let view = if place.as_var().is_some() {
            self.source(place)
        } else {
            self.borrowed(place)
        };
        self.holding[var.0] = Holding::Shared;
        let pattern = self.pattern(var);
        Some(quote!(let #pattern = #view;))
    }

    /// `m.set(..)`, if that is what assigning `value` to `var` does.
    pub fn small_store(&mut self, var: VarId, value: &Expr) -> Option<TokenStream> {
        let ExprKind::Routine(Routine::SmallWith, args) = &value.kind else {
            return None;
        };
        let store = (args[0].as_var() == Some(var)).then(|| self.small_method("set", args))?;
        Some(quote!(#store;))
    }

    fn small_method(&mut self, name: &str, args: &[Expr]) -> Code {
        self.context.uses_small_trait = true;
        let (name, row, col) = (ident(name), self.generic(&args[1]), self.generic(&args[2]));
        let value = args.get(3).map(|value| self.known(value)).into_iter();
        self.known(&args[0])
            .dot(quote!(#name(#row, #col #(, #value)*)))
    }

    fn small_array(&mut self, ty: &Type, elements: &[Expr]) -> Code {
        let Type::Small(_, size) = *ty else {
            unreachable!("it makes a small matrix")
        };
        let elements: Vec<_> = elements.iter().map(|element| self.known(element)).collect();
        let array = match &elements[..] {
            [only] if size != [1, 1] => {
                let [rows, cols] = size.map(Literal::usize_unsuffixed);
                quote!([[#only; #cols]; #rows])
            }
            _ => {
                let rows = elements.chunks(size[1]).map(|row| quote!([#(#row),*]));
                quote!([#(#rows),*])
            }
        };
        Code::atom(array).typed(elements.iter().any(|element| element.typed))
    }

    /// `None` if a later pass has left something other than views, for the plain sum to take.
    fn sum_of(&mut self, sum: &Expr) -> Option<Code> {
        sum.summed_slices()?;
        let terms = sum.operands()[0];
        let (views, closure) = match &terms.kind {
            ExprKind::Map(map) => {
                let views: Vec<_> = map
                    .inputs
                    .iter()
                    .map(|input| self.receiver(&input.source))
                    .collect();
                let names: Vec<_> = map
                    .inputs
                    .iter()
                    .map(|input| self.pattern(input.var))
                    .collect();
                (tuple(&views), self.closure(map, tuple(&names), false))
            }
            _ => (self.receiver(terms).tokens, quote!(|term| term)),
        };
        Some(Code::atom(quote!(rt::sum_of(#views, #closure))))
    }
}
