//! A stencil whose loops run once for many elements, on the runtime's `map_lanes`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::{Code, tuple};
use super::map::nested;
use super::scalar::Expected;
use super::types::scalar_type;
use super::writer::{Holding, Writer};
use crate::analysis::effects::mention_counts;
use crate::analysis::lanes::{Role, Varying};
use crate::ir::{Expr, ExprKind, Map, Scalar, Stmt, StmtKind, Tree, VarId};

/// The size of the array that holds a variable for every lane: a few fit the first-level cache.
const VARIABLE_BYTES: usize = 4096;

/// The name of the elements that are worked on together.
const LANES: &str = "span";

/// The stencil that is being written.
pub struct Laned {
    varying: Varying,
    inputs: Vec<VarId>,
    position: Option<[VarId; 2]>,
    /// How often the body mentions each variable.
    mentions: Vec<usize>,
    count: Literal,
}

impl Writer<'_, '_> {
    pub fn map_lanes(&mut self, map: &Map, body: &Expr, deferred: bool) -> Code {
        let ExprKind::Block(block, value) = &body.kind else {
            unreachable!("the body holds a loop")
        };
        let mut widest = 1;
        block.each_write(&mut |var| {
            widest = widest.max(bytes(self.function.vars[var].ty.element()))
        });
        let count = Literal::usize_unsuffixed(VARIABLE_BYTES / widest);
        let (inputs, _) = self.inputs(map, &map.inputs);
        let (lanes, element) = (self.unused_name(LANES), scalar_type(value.element()));
        let laned = Laned {
            varying: Varying::of(map, block),
            inputs: map.inputs.iter().map(|input| input.var).collect(),
            position: map
                .position
                .filter(|position| position.iter().any(|&var| self.is_used(var))),
            mentions: mention_counts(body, self.function.vars.count()),
            count: count.clone(),
        };
        let is_last = |stmt: &&Stmt| laned.varying.role(stmt) == Role::PerElement;
        let (block, last) =
            block.split_at(block.len() - block.iter().rev().take_while(is_last).count());
        let value = &value.clone().after(last.to_vec());
        let statements = self.in_closure(false, |writer| {
            writer.laned = Some(laned);
            let statements = writer.statements(block);
            let laned = writer.laned.take().expect("it was put back");
            let (head, value) = (writer.lane_head(&laned, value), writer.known(value));
            quote!(#statements #lanes.give(#head #value);)
        });
        let (module, moves) = (
            deferred.then(|| quote!(lazy::)),
            self.moves(&self.captured_by(map), body),
        );
        Code::atom(
            quote!(rt::#module map_lanes::<#count, _, #element>(#inputs, #[inline(always)] #moves |mut #lanes| { #statements })),
        )
    }

    /// The statements, if they are among a stencil's that run once for many elements.
    pub fn in_lanes(&mut self, block: &[Stmt]) -> Option<TokenStream> {
        let mut laned = self.laned.take()?;
        let (mut tokens, mut rest) = (TokenStream::new(), block);
        while let Some(first) = rest.first() {
            let is_filled = |stmt: &Stmt| {
                stmt.as_binding()
                    .is_some_and(|(_, value)| !laned.varying.is_in(value))
            };
            let is_per_element =
                |stmt: &&Stmt| laned.varying.role(stmt) == Role::PerElement && !is_filled(stmt);
            let run = rest.iter().take_while(is_per_element).count();
            match (laned.varying.role(first), first.as_binding()) {
                (Role::Shared, _) => tokens.extend(self.statement(rest)),
                (Role::Control, _) => {
                    self.laned = Some(laned);
                    tokens.extend(self.statement(rest));
                    laned = self.laned.take().expect("it was put back");
                }
                (_, Some((var, value))) if run == 0 => {
                    tokens.extend(self.array(&laned, var, value))
                }
                _ => tokens.extend(self.each_lane(&laned, &rest[..run])),
            }
            rest = &rest[run.max(1)..];
        }
        self.laned = Some(laned);
        Some(tokens)
    }

    fn array(&mut self, laned: &Laned, var: VarId, value: &Expr) -> TokenStream {
        let (name, count, value) = (
            self.name(var),
            &laned.count,
            self.value(value, Expected::Spelled),
        );
        self.holding[var.0] = Holding::Lanes;
        quote!(let mut #name = [#value; #count];)
    }

    /// A variable that outlives the statements becomes an array before them.
    fn each_lane(&mut self, laned: &Laned, run: &[Stmt]) -> TokenStream {
        let (mut arrays, mut statements) = (TokenStream::new(), Vec::new());
        for stmt in run {
            let bound = match &stmt.kind {
                StmtKind::Let(vars, _) => Some(vars[0]),
                StmtKind::Declare(var) => Some(*var),
                _ => None,
            };
            let Some(var) = bound.filter(|&var| run.mentions(var) < laned.mentions[var.0]) else {
                statements.push(stmt.clone());
                continue;
            };
            // The array is in scope sooner than the variable was, so it must hide no other.
            self.rename_apart(var, run);
            let place = self.function.vars.read(var, stmt.span);
            arrays.extend(self.array(laned, var, &Expr::zero(place.element(), stmt.span)));
            statements.extend(
                stmt.as_binding()
                    .map(|(_, value)| Stmt::assign(place, value.clone())),
            );
        }
        if statements.is_empty() {
            return arrays;
        }
        let (lanes, head) = (
            self.unused_name(LANES),
            self.lane_head(laned, &statements[..]),
        );
        let statements = self.statements(&statements);
        quote!(#arrays #lanes.each(#head { #statements });)
    }

    fn lane_head(&self, laned: &Laned, code: &(impl Tree + ?Sized)) -> TokenStream {
        let pattern = |var: VarId| {
            if code.mentions(var) > 0 {
                self.pattern(var)
            } else {
                quote!(_)
            }
        };
        let inputs = laned.inputs.iter().map(|&var| pattern(var));
        let item = nested(
            &inputs
                .chain(laned.position.map(|position| tuple(&position.map(pattern))))
                .collect::<Vec<_>>(),
        );
        let (mut lane, name) = (quote!(_), self.unused_name("lane"));
        code.each_mention(&mut |var| {
            if self.holding[var.0] == Holding::Lanes {
                lane = quote!(#name);
            }
        });
        quote!(#[inline(always)] |#lane, #item|)
    }
}

fn bytes(ty: Option<Scalar>) -> usize {
    match ty {
        Some(Scalar::Bool | Scalar::U8 | Scalar::I8) => 1,
        Some(Scalar::I16 | Scalar::U16) => 2,
        Some(Scalar::I32 | Scalar::U32 | Scalar::F32 | Scalar::Char) => 4,
        _ => 8,
    }
}
