//! A time loop on the runtime's `Sweep`, and the statements that are its stages.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::{Code, tuple};
use super::scalar::operator;
use super::types::scalar_type;
use super::writer::{Holding, Writer};
use crate::ir::{Expr, ExprKind, Input, Map, Stmt, StmtKind, Sweep, Tree, VarId};

impl Writer<'_, '_> {
    pub fn sweep(&mut self, sweep: &Sweep) -> TokenStream {
        let (name, span) = (self.unused_name("sweep"), sweep.body[0].span);
        let (mut fields, mut outside) = (Vec::new(), Vec::new());
        for &var in &sweep.fields {
            let (own, matrix) = (self.name(var), self.function.vars.read(var, span));
            let lent = match self.holding[var.0] {
                Holding::Elements => quote!(&mut rt::copy(#own)),
                _ => self.lent(&matrix).tokens,
            };
            fields.push(quote!(let mut #own = #name.field(#lent);));
            outside.push(std::mem::replace(&mut self.holding[var.0], Holding::Field));
        }
        self.sweep = Some(Swept {
            step: match &sweep.body[0].kind {
                StmtKind::Count(count) => count.body.as_ptr(),
                StmtKind::Loop { body, .. } => body.as_ptr(),
                _ => unreachable!("a sweep holds a loop"),
            },
            copied: copied(&sweep.body),
            name: name.clone(),
        });
        let repeated = self.statements(&sweep.body);
        self.sweep = None;
        for (var, holding) in sweep.fields.iter().zip(outside) {
            self.holding[var.0] = holding;
        }

        let (mut places, mut results, mut before, mut after) =
            (Vec::new(), Vec::new(), quote!(), quote!());
        for &var in &sweep.results {
            let own = self.name(var);
            results.push(quote!(#own.into_matrix()));
            places.push(match self.holding[var.0] {
                Holding::Unique => quote!(*#own),
                Holding::Elements => {
                    let last = self.unused_name(&format!("last_{own}"));
                    let store = self.matrix_method(self.variable(var), quote!(overwrite(&#last)));
                    before.extend(quote!(let #last;));
                    after.extend(quote!(#store;));
                    quote!(#last)
                }
                _ => quote!(#own),
            });
        }
        let start = quote!(let #name = rt::Sweep::new(); #(#fields)* #repeated);
        if places.is_empty() {
            return quote!({ #start });
        }
        if let ([last], [result], false) = (&places[..], &results[..], before.is_empty()) {
            return quote!(let #last = { #start #result }; #after);
        }
        let (places, results) = (tuple(&places), tuple(&results));
        quote!(#before #places = { #start #results }; #after)
    }

    /// What goes before a loop's body.
    pub fn step_mark(&self, body: &[Stmt]) -> Option<TokenStream> {
        let name = &self
            .sweep
            .as_ref()
            .filter(|sweep| sweep.step == body.as_ptr())?
            .name;
        Some(quote!(#name.next_step();))
    }

    pub fn is_field(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Var(var) | ExprKind::Take(var) if self.holding[var.0] == Holding::Field)
    }

    /// The statement, if it binds or writes a field.
    pub fn stage(&mut self, stmt: &Stmt) -> Option<TokenStream> {
        self.sweep.as_ref()?;
        match &stmt.kind {
            StmtKind::Let(vars, value)
                if self.is_field(value)
                    || (value.ty.is_grid() && matches!(value.kind, ExprKind::Staged(_))) =>
            {
                let (pattern, value) = (self.pattern(vars[0]), self.field(value));
                self.holding[vars[0].0] = Holding::Field;
                Some(quote!(let #pattern = #value;))
            }
            StmtKind::Assign(place, value) => {
                let var = place
                    .root()
                    .filter(|var| self.holding[var.0] == Holding::Field)?;
                let (field, store) = (self.name(var), self.store(var, place, value));
                Some(quote!(#field #store;))
            }
            _ => None,
        }
    }

    /// What follows the field's name.
    fn store(&mut self, var: VarId, place: &Expr, value: &Expr) -> TokenStream {
        if let Some(map) = staged_map(value).filter(|map| self.is_update(var, place, map)) {
            let own = self.field_input(map, &map.inputs[0]);
            let (others, pattern) = self.stage_inputs(map, &map.inputs[1..]);
            let old = self.pattern(map.inputs[0].var);
            let closure = self.kernel(map, quote!(#old, #pattern), false);
            return quote!(.update(#own, #others, #closure));
        }
        match (&place.kind, staged_map(value)) {
            (ExprKind::Slice(_, extents), Some(map)) => {
                let (extents, arguments) = (self.extents(extents), self.arguments(map));
                quote!(.set(#extents, #arguments))
            }
            (ExprKind::Slice(_, extents), None) => {
                let (extents, value) = (self.extents(extents), self.known(value));
                quote!(.fill(#extents, #value))
            }
            (ExprKind::Index(_, row, col), _) => {
                let (row, col) = (self.known(row), self.known(col));
                let Some((op, amount)) = value
                    .as_change_of(place)
                    .filter(|(_, amount)| amount.mentions(var) == 0)
                else {
                    let value = self.known(value);
                    return quote!(.set_at(#row, #col, #value));
                };
                let (sign, amount) = (operator(op).0, self.known(amount));
                quote!(.update_at(#row, #col, || #amount, |old, amount| old #sign amount))
            }
            _ => {
                let value = self.field(value);
                quote!(= #value)
            }
        }
    }

    /// Whether a map can work where its first input lies. A field that is copied whole shares its
    /// elements, and would first have to get its own.
    fn is_update(&self, var: VarId, place: &Expr, map: &Map) -> bool {
        let (own, others) = (&map.inputs[0], &map.inputs[1..]);
        own.border.is_none()
            && own.source.is_written_like(place)
            && others.iter().all(|input| input.source.root() != Some(var))
            && self
                .sweep
                .as_ref()
                .is_some_and(|sweep| !sweep.copied.contains(&var))
    }

    fn stage_inputs(&mut self, map: &Map, inputs: &[Input]) -> (TokenStream, TokenStream) {
        self.inputs_by(map, inputs, |writer, map, input| {
            writer
                .field_input(map, input)
                .unwrap_or_else(|| writer.input(map, input))
        })
    }

    fn arguments(&mut self, map: &Map) -> TokenStream {
        let (inputs, pattern) = self.stage_inputs(map, &map.inputs);
        let closure = self.kernel(map, pattern, false);
        quote!(#inputs, #closure)
    }

    /// A value that the sweep computes, or another field.
    pub fn field(&mut self, value: &Expr) -> Code {
        let sweep = self.sweep.as_ref().map(|sweep| sweep.name.clone());
        self.at(value.span, |writer| {
            match (&value.kind, staged_map(value)) {
                (_, Some(map)) => {
                    let arguments = writer.arguments(map);
                    let method = if value.ty.is_grid() {
                        quote!(map)
                    } else {
                        quote!(max_abs)
                    };
                    Code::atom(quote!(#sweep.#method(#arguments)))
                }
                (ExprKind::Staged(made), _) => {
                    let mut arguments: Vec<_> = made
                        .operands()
                        .into_iter()
                        .map(|operand| writer.known(operand))
                        .collect();
                    arguments
                        .resize_with(3, || writer.known(&Expr::zero(made.element(), made.span)));
                    let element = scalar_type(made.element());
                    Code::atom(quote!(#sweep.filled::<#element>(#(#arguments),*)))
                }
                (&ExprKind::Take(var), _) => writer.variable(var),
                _ => writer
                    .variable(value.root().expect("a field"))
                    .dot(quote!(clone())),
            }
        })
    }

    /// A stage's input, if it lies in a field.
    fn field_input(&mut self, map: &Map, input: &Input) -> Option<TokenStream> {
        let var = input
            .source
            .root()
            .filter(|var| self.holding[var.0] == Holding::Field)?;
        let field = self.name(var);
        let call = match (&input.source.kind, self.window(map, input)) {
            (ExprKind::Slice(_, extents), _) => {
                let extents = self.extents(extents);
                quote!(part(#extents))
            }
            (_, Some((Some([rows, cols]), outside))) => quote!(window::<#rows, #cols>(#outside)),
            _ => quote!(whole()),
        };
        Some(
            self.at(input.source.span, |_| Code::atom(quote!(#field.#call)))
                .tokens,
        )
    }
}

/// The sweep that is being written.
pub struct Swept {
    name: proc_macro2::Ident,
    /// Tells its loop's body from any other.
    step: *const Stmt,
    /// The fields on either side of a copy.
    copied: Vec<VarId>,
}

fn copied(body: &[Stmt]) -> Vec<VarId> {
    let mut copied = Vec::new();
    body.each_stmt(&mut |stmt| {
        let copy = stmt
            .as_store()
            .and_then(|(copy, value)| Some([copy, value.as_var()?]));
        copied.extend(copy.into_iter().flatten());
    });
    copied
}

fn staged_map(value: &Expr) -> Option<&Map> {
    match &value.kind {
        ExprKind::Staged(inner) => match &inner.kind {
            ExprKind::Map(map) => Some(map),
            _ => None,
        },
        _ => None,
    }
}
