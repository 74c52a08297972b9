//! A map whose body is one loop, as the three closures of the runtime's `map_while`.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::code::Code;
use super::map::nested;
use super::scalar::Expected;
use super::writer::{Jumps, Writer};
use crate::analysis::effects::{all_writes, free_vars};
use crate::analysis::flow::diverges;
use crate::ir::{ExprKind, Map, StmtKind, Tree, VarId};

impl Writer<'_, '_> {
    pub fn lockstep(&mut self, map: &Map) -> Code {
        let ExprKind::Block(block, value) = &map.body.kind else {
            unreachable!("the body holds a loop")
        };
        let at = block
            .iter()
            .position(|stmt| matches!(stmt.kind, StmtKind::Loop { .. }))
            .expect("the body holds a loop");
        let (before, repeated, after) = (
            &block[..at],
            &block[at],
            value.clone().after(block[at + 1..].to_vec()),
        );
        let StmtKind::Loop {
            condition,
            body,
            step,
        } = &repeated.kind
        else {
            unreachable!("found above")
        };

        let outside = self.captured_by(map);
        let (changed, kept): (Vec<_>, Vec<_>) = (&(&free_vars(repeated) | &free_vars(&after))
            - &outside)
            .into_iter()
            .partition(|&var| repeated.writes(var));
        let [kept_values, changed_values] = [&kept, &changed].map(|vars| {
            nested(
                &vars
                    .iter()
                    .map(|&var| self.variable(var).tokens)
                    .collect::<Vec<_>>(),
            )
        });
        let whole_function = std::mem::replace(&mut self.written, all_writes(before));

        let (inputs, pattern) = self.inputs(map, &map.inputs);
        let (head, statements) = (
            self.closure_head(&(&outside & &free_vars(before)), before),
            self.statements(before),
        );
        let start = quote!(#head |#pattern| { #statements (#kept_values, #changed_values) });

        self.written = all_writes(repeated);
        let used = free_vars(repeated);
        let (kept_pattern, changed_pattern) =
            (self.patterns(&kept, &used), self.patterns(&changed, &used));
        let (step, stop) = (
            self.statements(step),
            quote!(return (false, #changed_values);),
        );
        let go_on = (!diverges(body)).then(|| quote!(#step (true, #changed_values)));
        let body = self.loop_body(
            body,
            Jumps {
                on_break: stop,
                on_continue: quote!(#step return (true, #changed_values);),
            },
        );
        let round = match condition.as_const() {
            Some(_) => quote!(#body #go_on),
            None => {
                let condition = self.known(condition);
                quote!(if #condition { #body #go_on } else { (false, #changed_values) })
            }
        };
        let moves = self.moves(&(&outside & &used), repeated);
        let round = quote!(#[inline(always)] #moves |#kept_pattern, #changed_pattern| { #round });

        self.written = all_writes(&after);
        let used = free_vars(&after);
        let (kept_pattern, changed_pattern) =
            (self.patterns(&kept, &used), self.patterns(&changed, &used));
        let (result, value) = (
            super::types::scalar_type(after.element()),
            self.value(&after, Expected::Known),
        );
        let value = if matches!(after.kind, ExprKind::Block(..)) {
            value.tokens
        } else {
            quote!({ #value })
        };
        self.written = whole_function;
        Code::atom(
            quote!(rt::map_while(#inputs, #start, #round, |#kept_pattern, #changed_pattern| -> #result #value)),
        )
    }

    fn patterns(&self, vars: &[VarId], used: &BTreeSet<VarId>) -> TokenStream {
        nested(
            &vars
                .iter()
                .map(|var| {
                    if used.contains(var) {
                        self.pattern(*var)
                    } else {
                        quote!(_)
                    }
                })
                .collect::<Vec<_>>(),
        )
    }
}
