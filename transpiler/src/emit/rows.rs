//! Loop nests that run on whole rows.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::{Binding, tuple};
use super::names::{LANE, LANES, ident};
use super::writer::{Holding, Jumps, Writer};
use crate::analysis::effects::free_vars;
use crate::ir::{ExprKind, Rows, Stmt, Tree};

impl Writer<'_, '_> {
    pub fn rows(&mut self, stmt: &Stmt, rows: &Rows) -> TokenStream {
        let [top, bottom, left, right] = &rows.bounds;
        let (row_range, col_range) = (
            self.range(Some(top), Some(bottom), false),
            self.range(Some(left), Some(right), false),
        );
        let (split_image, targets) = self.targets(rows);
        let runs: Vec<_> = rows
            .targets
            .iter()
            .map(|(var, _)| self.name(*var))
            .collect();
        let (row, runs_pattern) = (self.pattern(rows.position[0]), tuple(&runs));
        let body = self.in_closure(false, |writer| writer.one_row(rows));

        let mut captured = free_vars(stmt);
        captured.retain(|&var| {
            rows.targets
                .iter()
                .all(|(_, target)| target.root() != Some(var))
        });
        let head = self.closure_head(&captured, stmt);
        let closure = quote!(#head |#row, #runs_pattern| { #body });
        let cost = Literal::usize_unsuffixed(rows.cost);
        let total = rows
            .total
            .map(|[_, overall]| self.name(overall))
            .into_iter();
        quote! {
            #split_image
            #(let #total =)* rt::for_rows(#targets, #row_range, #col_range, #cost, #closure);
        }
    }

    /// The matrices to write, after a statement that borrows several channels of an image at once.
    fn targets(&mut self, rows: &Rows) -> (TokenStream, TokenStream) {
        let mut splits = TokenStream::new();
        let mut targets = Vec::new();
        for (run, target) in &rows.targets {
            let siblings: Vec<_> = rows
                .targets
                .iter()
                .filter(|(_, other)| other.root() == target.root())
                .collect();
            targets.push(match &target.kind {
                ExprKind::Channel(image, _) if siblings.len() > 1 => {
                    if siblings[0].0 == *run {
                        let planes = siblings.iter().map(|(run, _)| self.name(*run));
                        let names = siblings.iter().map(|(_, channel)| channel.channel_name());
                        let image = self.variable(image.root().expect("a place"));
                        splits.extend(
                            quote!(let [#(#planes),*] = #image.channels_mut([#(#names),*]);),
                        );
                    }
                    self.variable(*run)
                }
                ExprKind::Var(var) if self.holding[var.0] != Holding::Value => {
                    self.variable(*var).prefixed(quote!(&mut *))
                }
                _ => self.lent(target),
            });
        }
        (splits, tuple(&targets))
    }

    fn one_row(&mut self, rows: &Rows) -> TokenStream {
        let [.., left, right] = &rows.bounds;
        let (lane, lanes) = (ident(LANE), ident(LANES));
        let starts_at_zero = left.as_int() == Some(0);
        let (left, right) = (self.known(left), self.known(right));
        let count = match rows.targets.first() {
            Some((run, _)) => self.variable(*run).dot(quote!(len())).tokens,
            None => quote!(i32::abs_diff(#left, #right) as usize),
        };
        let prologue = self.statements(&rows.prologue);
        let mut runs = TokenStream::new();
        for (run, first) in &rows.runs {
            let ExprKind::Index(matrix, row, col) = &first.kind else {
                unreachable!("a run starts at an element")
            };
            let (name, matrix, row, col) = (
                self.name(*run),
                self.receiver(matrix),
                self.known(row),
                self.known(col),
            );
            let slice = self.matrix_method(matrix, quote!(run(#row, #col, #lanes)));
            runs.extend(quote!(let #name = #slice;));
        }
        let col = self.is_used(rows.position[1]).then(|| {
            let (col, left) = (
                self.name(rows.position[1]),
                (!starts_at_zero)
                    .then(|| left.at_least(Binding::Sum))
                    .into_iter(),
            );
            quote!(let #col = #(#left +)* #lane as i32;)
        });
        let body = self.loop_body(&rows.body, Jumps::after(&TokenStream::new()));
        let reads_lane = col.is_some()
            || rows
                .body
                .any_expr(|expr| matches!(expr.kind, ExprKind::Lane(_)));
        let lane = if reads_lane { quote!(#lane) } else { quote!(_) };
        let total = rows.total.map(|[in_row, _]| self.name(in_row));
        let start_total = total.iter();
        quote! {
            let #lanes = #count;
            #prologue
            #runs
            #(let mut #start_total: i64 = 0;)*
            for #lane in 0..#lanes { #col #body }
            #total
        }
    }
}
