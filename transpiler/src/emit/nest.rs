//! What hand-written loops become, as calls of the runtime's `loops`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::{Code, tuple};
use super::map::nested;
use super::scalar::Expected;
use super::writer::{Holding, Jumps, Writer};
use crate::ir::nest::{Claim, Cut, Kernel, Lines, Nest, Pieces, Threads, View};
use crate::ir::{Axis, Expr, ExprKind, Tree, Type, VarId};

impl Writer<'_, '_> {
    pub fn nest(&mut self, nest: &Nest) -> TokenStream {
        match nest {
            Nest::Kernel(kernel) => self.loop_kernel(kernel),
            Nest::Pieces(pieces) => self.pieces(pieces),
            Nest::Lines(lines) => self.lines(lines),
        }
    }

    fn half_open(&mut self, [start, end]: &[Expr; 2]) -> TokenStream {
        self.range(Some(start), Some(end), false)
    }

    /// Binds a number whose type follows from a generic call's arguments.
    fn inferred(&mut self, var: VarId) -> TokenStream {
        if matches!(self.function.vars[var].ty, Type::I32 | Type::F64) {
            self.holding[var.0] = Holding::Untyped;
        }
        self.pattern(var)
    }

    fn loop_kernel(&mut self, kernel: &Kernel) -> TokenStream {
        let (split, matrices) = self.viewed(&kernel.views);
        let (mut claims, mut claimed, mut opening) = (Vec::new(), Vec::new(), TokenStream::new());
        for (view, matrix) in kernel.views.iter().zip(matrices) {
            let pattern = self.pattern(view.var);
            match (&view.claim, &view.matrix.kind) {
                (Some(claim), _) => {
                    claims.push(self.claim(claim, &matrix));
                    claimed.push(pattern);
                }
                (_, ExprKind::Mut(_)) => {
                    opening.extend(quote!(let #pattern = rt::loops::write(#matrix);));
                }
                _ => opening.extend(quote!(let #pattern = rt::loops::read(#matrix);)),
            }
            self.holding[view.var.0] = Holding::Grid;
        }
        for &(var, size) in &kernel.scratch {
            let array = self.function.vars.read(var, self.function.span);
            let zero = self.value(&Expr::zero(array.element(), array.span), Expected::Spelled);
            let (name, pattern) = (self.name(var), self.pattern(var));
            let [rows, cols] = size.map(Literal::usize_unsuffixed);
            opening.extend(quote! {
                let mut #name = rt::loops::Scratch([[#zero; #cols]; #rows]);
                let #pattern = #name.grid();
            });
            self.holding[var.0] = Holding::Grid;
        }
        let head = (kernel.threads.as_ref()).map(|threads| self.threads(threads));
        let body = self.in_closure(false, |writer| writer.statements(&kernel.body));
        let results: Vec<_> = (kernel.results.iter())
            .map(|[local, _]| self.name(*local))
            .collect();
        let results = (!results.is_empty()).then(|| tuple(&results));
        let body = quote!({ #opening #body #results });

        let Some((arguments, band)) = head else {
            let places: Vec<_> = (kernel.after.iter())
                .map(|store| self.known(store.operands()[0]))
                .collect();
            let places = results.map(|_| tuple(&places)).into_iter();
            return quote!(#split #(#places =)* rt::loops::vectorised(#[inline(always)] || #body););
        };
        let (claims, claimed) = (nested(&claims), nested(&claimed));
        let call = quote!(rt::loops::threaded(#arguments, #claims, #[inline(always)] |#band, #claimed| #body));
        if results.is_none() {
            return quote!(#split #call;);
        }
        let parts: Vec<_> = (kernel.results.iter())
            .map(|[_, part]| self.inferred(*part))
            .collect();
        let (parts, after) = (tuple(&parts), self.statements(&kernel.after));
        quote!(#split for #parts in #call { #after })
    }

    /// The range and the pace, and the closure's pattern for a band.
    fn threads(&mut self, threads: &Threads) -> (TokenStream, TokenStream) {
        let range = self.half_open(&threads.bounds);
        let cost = Literal::usize_unsuffixed(threads.cost);
        let step = (threads.step > 1).then(|| Literal::i64_unsuffixed(threads.step));
        let grain = (threads.grain > 1).then(|| Literal::usize_unsuffixed(threads.grain));
        let (step, grain) = (step.into_iter(), grain.into_iter());
        let [first, end] = threads.band.map(|var| self.inferred(var));
        (
            quote!(#range, rt::loops::Pace::costing(#cost) #(.step_by(#step))* #(.in_strips_of(#grain))*),
            quote!(#first, #end),
        )
    }

    fn claim(&mut self, claim: &Claim, matrix: &Code) -> TokenStream {
        let Claim::Along {
            axis,
            first,
            each,
            shared,
        } = claim
        else {
            return quote!(rt::loops::bins(#matrix));
        };
        let by = match axis {
            Axis::Rows => quote!(by_rows),
            Axis::Cols => quote!(by_cols),
        };
        let (first, each) = (self.generic(first), Literal::i64_unsuffixed(*each));
        let shared: Vec<_> = shared.iter().map(|range| self.half_open(range)).collect();
        quote!(rt::loops::#by(#matrix, #first, #each) #(.sharing(#shared))*)
    }

    /// A reference to each matrix, after statements that borrow several channels of an image at once.
    fn viewed(&mut self, views: &[View]) -> (TokenStream, Vec<Code>) {
        let mut splits = TokenStream::new();
        let mut matrices = Vec::new();
        for view in views {
            let ExprKind::Mut(place) = &view.matrix.kind else {
                matrices.push(self.borrowed(&view.matrix));
                continue;
            };
            let siblings: Vec<_> = (views.iter())
                .filter(|other| other.matrix.root() == place.root())
                .collect();
            if siblings.len() == 1 {
                matrices.push(self.lent(place));
                continue;
            }
            if siblings[0].var == view.var {
                let planes = siblings.iter().map(|sibling| self.name(sibling.var));
                let names =
                    (siblings.iter()).map(|sibling| sibling.matrix.operands()[0].channel_name());
                let image = self.variable(place.root().expect("a place"));
                splits.extend(quote!(let [#(#planes),*] = #image.channels_mut([#(#names),*]);));
            }
            matrices.push(self.variable(view.var));
        }
        (splits, matrices)
    }

    fn pieces(&mut self, pieces: &Pieces) -> TokenStream {
        let range = self.half_open(&pieces.bounds);
        let mut values = match &pieces.cut {
            Cut::Lanes => Code::atom(quote!(rt::loops::lanes(#range))),
            Cut::Every(width) => {
                let width = Literal::usize_unsuffixed(*width);
                Code::atom(quote!(rt::loops::strips(#range, #width)))
            }
            Cut::At(cuts) => {
                let cuts: Vec<_> = cuts.iter().map(|cut| self.known(cut)).collect();
                Code::atom(quote!(rt::loops::cut(#range, [#(#cuts),*])))
            }
        };
        if pieces.backwards {
            values = values.dot(quote!(rev()));
        }
        let patterns: Vec<_> = pieces.vars.iter().map(|&var| self.inferred(var)).collect();
        let (pattern, body) = (
            tuple(&patterns),
            self.loop_body(&pieces.body, Jumps::after(&TokenStream::new())),
        );
        quote!(for #pattern in #values { #body })
    }

    fn lines(&mut self, lines: &Lines) -> TokenStream {
        let range = self.half_open(&lines.bounds);
        let counter = self.inferred(lines.counter);
        let (mut patterns, mut found, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (var, element) in &lines.lines {
            let ExprKind::Index(grid, row, col) = &element.kind else {
                unreachable!("a line is made of elements")
            };
            let (grid, row, col) = (self.receiver(grid), self.generic(row), self.generic(col));
            let pattern = self.pattern(*var);
            patterns.push(pattern.clone());
            if !self.function.vars[*var].ty.is_grid() {
                found.push(quote!(Some(#pattern)));
                values.push(quote!(#grid.get(#row, #col)));
                continue;
            }
            found.push(quote!(Ok(#pattern)));
            self.holding[var.0] = Holding::Line;
            let method = if self.written.contains(var) {
                quote!(line_mut)
            } else {
                quote!(line)
            };
            let counter = match element.mentions(lines.counter) {
                0 => &quote!(_),
                _ => &counter,
            };
            values.push(quote!(#grid.#method(#range, |#counter| (#row, #col))));
        }
        let body = self.statements(&lines.body);
        let Some(otherwise) = &lines.otherwise else {
            return quote!(#(let #patterns = #values.unwrap();)* #body);
        };
        let (patterns, values) = (tuple(&found), tuple(&values));
        let otherwise = self.statements(otherwise);
        quote!(if let #patterns = #values { #body } else { #otherwise })
    }

    /// Calls a method that a matrix has from the runtime's trait, and a view of one has itself.
    pub fn element_method(&mut self, matrix: &Expr, receiver: Code, call: TokenStream) -> Code {
        match matrix.as_var().map(|var| self.holding[var.0]) {
            Some(Holding::Grid | Holding::Line) => receiver.dot(call),
            _ => self.matrix_method(receiver, call),
        }
    }

    /// The arguments that say which element of `matrix` is meant.
    pub fn position(&mut self, matrix: &Expr, row: &Expr, col: &Expr) -> TokenStream {
        let (row, col) = (self.generic(row), self.generic(col));
        match matrix.as_var().map(|var| self.holding[var.0]) {
            Some(Holding::Line) => quote!(#col),
            _ => quote!(#row, #col),
        }
    }
}
