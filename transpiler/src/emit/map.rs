//! Closures for the runtime's row loops.

use std::collections::BTreeSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::{Code, tuple};
use super::scalar::{Expected, constant};
use super::types::scalar_type;
use super::writer::{Holding, Writer};
use crate::analysis::effects::free_vars;
use crate::analysis::flow::returns_early;
use crate::analysis::reach::reach;
use crate::ir::{self, Border, Expr, ExprKind, Input, Map, Tree, Type, VarId};

/// The runtime takes tuples up to this long, and tuples of them.
const WIDEST_TUPLE: usize = 8;
/// LLVM inlines a smaller closure into each vectorised loop unasked.
const LARGE_CLOSURE: usize = 16;

pub fn nested(items: &[TokenStream]) -> TokenStream {
    if items.len() <= WIDEST_TUPLE {
        return tuple(items);
    }
    nested(&items.chunks(WIDEST_TUPLE).map(tuple).collect::<Vec<_>>())
}

fn border(border: Border) -> Code {
    constant(
        &ir::Literal::Border(border),
        &Type::Setting,
        Expected::Known,
    )
}

impl Writer<'_, '_> {
    pub fn map(&mut self, map: &Map, deferred: bool) -> Code {
        if let ExprKind::Lanes(body) = &map.body.kind {
            return self.map_lanes(map, body, deferred);
        }
        let (inputs, pattern) = self.inputs(map, &map.inputs);
        let fallible = self.fallible && self.touches_files(&map.body);
        let closure = self.kernel(map, pattern, fallible);
        let is_small = self.context.sizes.as_ref().is_some_and(|sizes| {
            map.inputs
                .iter()
                .all(|input| !sizes.of(self.id, &input.source).large)
        });
        Code::atom(
            match (
                deferred,
                fallible,
                !is_small && self.context.effects.is_pure(&map.body),
            ) {
                (true, ..) => quote!(rt::lazy::map(#inputs, #closure)),
                (_, true, _) => quote!(rt::try_map_in_order(#inputs, #closure)?),
                (_, _, true) => quote!(rt::map(#inputs, #closure)),
                _ => quote!(rt::map_in_order(#inputs, #closure)),
            },
        )
    }

    pub fn in_place(&mut self, map: &Map) -> TokenStream {
        let own = &map.inputs[0];
        let target = self.lent(&own.source);
        let (others, pattern) = self.inputs(map, &map.inputs[1..]);
        let window = own.border.zip(reach(map, own));
        self.holding[own.var.0] = if window.is_some() {
            Holding::Window
        } else {
            Holding::Value
        };
        let element = self.pattern(own.var);
        let closure = self.kernel(map, quote!(#element, #pattern), false);
        let Some((outside, reach)) = window else {
            return quote!(rt::update(#target, #others, #closure););
        };
        let ([rows, cols], outside) = (reach.map(Literal::usize_unsuffixed), border(outside));
        quote!(rt::iterate::<#rows, #cols, _, _>(#target, 1, #outside, #others, #closure);)
    }

    /// The runtime's inputs, and the closure's pattern for them.
    pub fn inputs(&mut self, map: &Map, inputs: &[Input]) -> (TokenStream, TokenStream) {
        self.inputs_by(map, inputs, Self::input)
    }

    pub fn inputs_by(
        &mut self,
        map: &Map,
        inputs: &[Input],
        source: fn(&mut Self, &Map, &Input) -> TokenStream,
    ) -> (TokenStream, TokenStream) {
        let (mut sources, mut patterns) = (Vec::new(), Vec::new());
        for input in inputs {
            sources.push(source(self, map, input));
            patterns.push(self.pattern(input.var));
        }
        if let Some(position) = map
            .position
            .filter(|position| position.iter().any(|&var| self.is_used(var)))
        {
            sources.push(quote!(rt::position()));
            patterns.push(tuple(&position.map(|var| self.pattern(var))));
        }
        (nested(&sources), nested(&patterns))
    }

    pub fn input(&mut self, map: &Map, input: &Input) -> TokenStream {
        match self.window(map, input) {
            None => self.source(&input.source).tokens,
            Some((Some([rows, cols]), outside)) => {
                let source = self.source(&input.source);
                quote!(rt::window::<#rows, #cols, _>(#source, #outside))
            }
            Some((None, outside)) => {
                let matrix = self.borrowed(&input.source);
                quote!(rt::around(#matrix, #outside))
            }
        }
    }

    /// If the body reads the input's neighbours: their reach, if it has a bound, and the border.
    pub fn window(&mut self, map: &Map, input: &Input) -> Option<(Option<[Literal; 2]>, Code)> {
        let reads_neighbours = map
            .body
            .any_expr(|expr| matches!(expr.kind, ExprKind::Neighbour(var, ..) if var == input.var));
        let outside = input.border.filter(|_| reads_neighbours).map(border)?;
        self.holding[input.var.0] = Holding::Window;
        Some((
            reach(map, input).map(|reach| reach.map(Literal::usize_unsuffixed)),
            outside,
        ))
    }

    pub fn kernel(&mut self, map: &Map, pattern: TokenStream, fallible: bool) -> TokenStream {
        let Some(key) = map.table_key else {
            return self.closure(map, pattern, fallible);
        };
        let (curve, key) = (self.closure(map, self.pattern(key), false), self.name(key));
        let table = if key == "table" {
            quote!(lookup)
        } else {
            quote!(table)
        };
        quote!({
            let #table = rt::table(#curve);
            move |#pattern| #table[usize::from(#key)]
        })
    }

    pub fn closure(&mut self, map: &Map, pattern: TokenStream, fallible: bool) -> TokenStream {
        let body = self.in_closure(fallible, |writer| {
            writer.branches(&map.body, &mut |writer, value| {
                if fallible {
                    writer.result(Some(value))
                } else {
                    writer.known(value)
                }
            })
        });
        let head = self.closure_head(&self.captured_by(map), &map.body);
        if body.typed && !fallible && !returns_early(&map.body) {
            return quote!(#head |#pattern| #body);
        }
        let element = scalar_type(map.body.element());
        let result = if fallible {
            quote!(rt::Result<#element>)
        } else {
            element
        };
        let body = if matches!(map.body.kind, ExprKind::Block(..)) {
            body.tokens
        } else {
            quote!({ #body })
        };
        quote!(#head |#pattern| -> #result #body)
    }

    pub fn captured_by(&self, map: &Map) -> BTreeSet<VarId> {
        let own = map
            .inputs
            .iter()
            .map(|input| input.var)
            .chain(map.position.into_iter().flatten());
        &free_vars(&map.body) - &own.collect()
    }

    /// A closure that is inlined is compiled for each instruction set.
    pub fn closure_head(
        &self,
        captured: &BTreeSet<VarId>,
        body: &(impl Tree + ?Sized),
    ) -> TokenStream {
        // One call of these is as much code as a large closure.
        let has_long_maths = body.any_expr(|expr| {
            use ir::Math::{Cos, Exp, Log, Pow, Sin, Tanh};
            matches!(
                expr.kind,
                ExprKind::Math(Exp | Log | Pow | Sin | Cos | Tanh, _)
            ) && expr.ty == Type::F64
        });
        let inline =
            (body.weight() > LARGE_CLOSURE || has_long_maths).then(|| quote!(#[inline(always)]));
        let moves = self.moves(captured, body);
        quote!(#inline #moves)
    }

    /// A closure that copies its scalars keeps them in registers.
    pub fn moves(
        &self,
        captured: &BTreeSet<VarId>,
        body: &(impl Tree + ?Sized),
    ) -> Option<TokenStream> {
        let is_copy = |var: &VarId| match self.holding[var.0] {
            Holding::Value | Holding::Untyped => {
                !self.function.vars[*var].ty.is_heap() && !body.writes(*var)
            }
            Holding::Shared => true,
            _ => false,
        };
        (!captured.is_empty() && captured.iter().all(is_copy)).then(|| quote!(move))
    }

    pub fn per_channel(&mut self, inputs: &[Input], body: &Expr) -> Code {
        let first = self.receiver(&inputs[0].source);
        let others: Vec<_> = inputs[1..]
            .iter()
            .map(|input| self.image(&input.source))
            .collect();
        for input in inputs {
            self.holding[input.var.0] = Holding::Shared;
            if self.is_deferred(&input.source) {
                self.deferred_channels.insert(input.var);
            }
        }
        let patterns: Vec<_> = inputs.iter().map(|input| self.pattern(input.var)).collect();
        let (own, theirs) = (&patterns[0], tuple(&patterns[1..]));
        let body = match body.as_var().map(|channel| self.name(channel)) {
            // Unlike a copy, this also reads a deferred channel.
            Some(channel) => Code::atom(quote!(rt::map(#channel, |element| element))),
            None => self.in_closure(false, |writer| writer.known(body)),
        };
        if others.is_empty() {
            return first.dot(quote!(map_channels(|#own| #body)));
        }
        let others = tuple(&others);
        first.dot(quote!(zip_channels(#others, |#own, #theirs| #body)))
    }

    /// Exactly a shared reference.
    fn image(&mut self, image: &Expr) -> Code {
        if image.as_var().is_some() {
            self.source(image)
        } else {
            self.borrowed(image)
        }
    }
}
