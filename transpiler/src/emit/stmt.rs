//! Statements.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::code::{Binding, Code, tuple};
use super::scalar::{Expected, operator};
use super::types::owned_type;
use super::value::is_string_literal;
use super::writer::{Holding, Jumps, Writer};
use crate::analysis::flow::diverges;
use crate::ir::{self, BinaryOp, Count, Expr, ExprKind, Stmt, StmtKind, Tree, Type, VarId};

impl Writer<'_, '_> {
    pub fn statements(&mut self, block: &[Stmt]) -> TokenStream {
        if let Some(in_lanes) = self.in_lanes(block) {
            return in_lanes;
        }
        (0..block.len())
            .map(|at| self.statement(&block[at..]))
            .collect()
    }

    /// The first of the statements.
    pub fn statement(&mut self, block: &[Stmt]) -> TokenStream {
        self.marked(&block[0], |writer| writer.stmt(&block[0], &block[1..]))
    }

    fn marked(&mut self, stmt: &Stmt, emit: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        self.at(stmt.span, |writer| Code::atom(emit(writer))).tokens
    }

    /// Statements that end a function, whose final `return` becomes a tail expression.
    pub fn tail(&mut self, block: &[Stmt]) -> TokenStream {
        let Some((last, rest)) = block.split_last() else {
            return self.result(None).tokens;
        };
        let mut tokens: TokenStream = (0..rest.len())
            .map(|at| {
                self.marked(&block[at], |writer| {
                    writer.stmt(&block[at], &block[at + 1..])
                })
            })
            .collect();
        tokens.extend(self.marked(last, |writer| writer.last(last)));
        tokens
    }

    fn last(&mut self, stmt: &Stmt) -> TokenStream {
        let ends = diverges(std::slice::from_ref(stmt));
        // Before edition 2024, a tail expression's temporaries outlive the variables that they borrow.
        let is_deferred_image =
            |expr: &Expr| matches!((&expr.kind, &expr.ty), (ExprKind::Defer(_), Type::Image(_)));
        let borrows = stmt.any_expr(is_deferred_image);
        match &stmt.kind {
            StmtKind::Return(Some(value)) if borrows => {
                let (value, result) = (
                    self.known(value),
                    if self.fallible {
                        quote!(Ok(result))
                    } else {
                        quote!(result)
                    },
                );
                quote!(let result = #value; #result)
            }
            StmtKind::Return(value) => self.result(value.as_ref()).tokens,
            StmtKind::If(condition, yes, no) if ends => {
                self.conditional(condition, yes, no, &mut Self::tail)
            }
            StmtKind::Eval(call)
                if !borrows
                    && call.ty == Type::Unit
                    && self.function.result == Type::Unit
                    && self.gives_result(call) =>
            {
                self.bare_call(call, false).tokens
            }
            _ => {
                let (stmt, result) = (self.stmt(stmt, &[]), (!ends).then(|| self.result(None)));
                quote!(#stmt #result)
            }
        }
    }

    /// What the innermost function or closure returns.
    pub fn result(&mut self, value: Option<&Expr>) -> Code {
        match value {
            None if self.function.result != Type::Unit => Code::atom(quote!(unreachable!())),
            None => Code::atom(if self.fallible {
                quote!(Ok(()))
            } else {
                quote!()
            }),
            Some(value) if !self.fallible => self.known(value),
            Some(call) if self.gives_result(call) => self.bare_call(call, false),
            Some(value) => {
                let value = self.known(value);
                Code::atom(quote!(Ok(#value)))
            }
        }
    }

    fn stmt(&mut self, stmt: &Stmt, following: &[Stmt]) -> TokenStream {
        if let Some(stage) = self.stage(stmt) {
            return stage;
        }
        if let Some(view) = self.borrowing(stmt) {
            return view;
        }
        match &stmt.kind {
            StmtKind::Let(vars, value) => self.binding(vars, value, following),
            StmtKind::Declare(var) => {
                let (name, ty) = (self.name(*var), owned_type(&self.function.vars[*var].ty));
                // The value that ends a block is not among the statements that follow.

                let is_written_later =
                    count_writes(&self.function.body, *var) > count_writes(following, *var);
                let mutable =
                    (is_written_later || most_writes(following, *var) > 1).then(|| quote!(mut));
                quote!(let #mutable #name: #ty;)
            }
            StmtKind::Drop(var) if self.holding[var.0] == Holding::Shared => TokenStream::new(),
            StmtKind::Drop(var) => {
                let name = self.name(*var);
                let is_hidden = self
                    .context
                    .function_names
                    .iter()
                    .any(|function| function == "drop");
                if is_hidden {
                    quote!(std::mem::drop(#name);)
                } else {
                    quote!(drop(#name);)
                }
            }
            StmtKind::Assign(place, value) => self.assignment(place, value),
            StmtKind::Eval(value) => {
                let code = self.generic(value);
                if value.ty == Type::Unit || matches!(value.kind, ExprKind::Call(..)) {
                    quote!(#code;)
                } else {
                    quote!(let _ = #code;)
                }
            }
            StmtKind::Print { text, newline } => self.print(text, *newline),
            StmtKind::If(condition, yes, no) => {
                self.conditional(condition, yes, no, &mut Self::statements)
            }
            StmtKind::Loop {
                condition,
                body,
                step,
            } => {
                let step = self.statements(step);
                let (ends, body) = (diverges(body), self.loop_body(body, Jumps::after(&step)));
                let step = (!ends).then_some(step);
                if condition.as_const() == Some(&ir::Literal::Bool(true)) {
                    return quote!(loop { #body #step });
                }
                let condition = self.known(condition);
                quote!(while #condition { #body #step })
            }
            StmtKind::Count(count) => {
                (self.for_each_item(count)).unwrap_or_else(|| self.count(count))
            }
            StmtKind::Break => self.jumps.on_break.clone(),
            StmtKind::Continue => self.jumps.on_continue.clone(),
            StmtKind::Return(value) => {
                let value = self.result(value.as_ref());
                quote!(return #value;)
            }
            StmtKind::InPlace { map } => self.in_place(map),
            StmtKind::Sweep(sweep) => self.sweep(sweep),
            StmtKind::Nest(nest) => self.nest(nest),
        }
    }

    fn binding(&mut self, vars: &[VarId], value: &Expr, following: &[Stmt]) -> TokenStream {
        let pattern = tuple(
            &vars
                .iter()
                .map(|&var| self.pattern(var))
                .collect::<Vec<_>>(),
        );
        if is_string_literal(value) && !self.written.contains(&vars[0])
            || self.borrows_item(vars[0], value, following)
        {
            self.holding[vars[0].0] = Holding::Shared;
            let value = self.receiver(value);
            return quote!(let #pattern = #value;);
        }
        let code = self.value(
            value,
            if vars.len() > 1 {
                Expected::Spelled
            } else {
                Expected::Known
            },
        );
        if !code.typed && !matches!(value.ty, Type::I32 | Type::F64) {
            let ty = owned_type(&value.ty);
            return quote!(let #pattern: #ty = #code;);
        }
        if !code.typed {
            self.holding[vars[0].0] = Holding::Untyped;
        }
        quote!(let #pattern = #code;)
    }

    fn assignment(&mut self, place: &Expr, value: &Expr) -> TokenStream {
        if let Some(store) = place.as_var().and_then(|var| self.small_store(var, value)) {
            return store;
        }
        let store = match &place.kind {
            ExprKind::Var(_) if !place.ty.is_heap() => {
                return self.scalar_assignment(place, value);
            }
            ExprKind::Var(var) if self.holding[var.0] != Holding::Elements => {
                return self.replacement(*var, value);
            }
            ExprKind::Index(matrix, row, col) => {
                let (receiver, position, value) = (
                    self.receiver_mut(matrix),
                    self.position(matrix, row, col),
                    self.known(value),
                );
                self.element_method(matrix, receiver, quote!(set(#position, #value)))
            }
            _ if place.as_item().is_some() => self.at_item(place, quote!(set_item), Some(value)),
            ExprKind::Slice(image, extents) if matches!(image.ty, Type::Image(_)) => {
                let (image, extents) = (self.receiver_mut(image), self.extents(extents));
                let (method, value) = if value.ty.is_grid() {
                    (quote!(set_part), self.borrowed(value))
                } else {
                    (quote!(fill_part), self.known(value))
                };
                image.dot(quote!(#method(#extents, #value)))
            }
            _ if value.ty.is_grid() => {
                let (matrix, value) = (self.receiver_mut(place), self.borrowed(value));
                self.matrix_method(matrix, quote!(overwrite(#value)))
            }
            _ => {
                let value = self.known(value);
                self.receiver_mut(place).dot(quote!(fill(#value)))
            }
        };
        quote!(#store;)
    }

    fn replacement(&mut self, var: VarId, value: &Expr) -> TokenStream {
        let name = self.name(var);
        if let ExprKind::Concat(parts) = &value.kind
            && let [first, rest @ ..] = &parts[..]
            && first.as_var() == Some(var)
            && value.mentions(var) == 1
        {
            let joined = Expr::new(ExprKind::Concat(rest.to_vec()), Type::STR, value.span);
            let more = self.borrowed(if let [only] = rest { only } else { &joined });
            let through = (self.holding[var.0] == Holding::Unique).then(|| quote!(*));
            return quote!(#through #name += #more;);
        }
        let (through, value) = (
            (self.holding[var.0] == Holding::Unique).then(|| quote!(*)),
            self.known(value),
        );
        quote!(#through #name = #value;)
    }

    fn scalar_assignment(&mut self, place: &Expr, value: &Expr) -> TokenStream {
        use BinaryOp::{And, Div, Or, Rem, Shl, Shr, Sub};
        let target = self.known(place);
        let is_target = |operand: &Expr| operand.kind == place.kind;
        if let ExprKind::Binary(op, left, right) = &value.kind
            && !(op.is_comparison() || matches!(op, And | Or))
            && place.root().is_some_and(|var| !value.writes(var))
            && (!matches!(op, Div | Rem)
                || !value.ty.is_integer()
                || crate::analysis::effects::is_safe_divisor(right))
        {
            let commutes = !matches!(op, Sub | Div | Rem | Shl | Shr) && is_target(right);
            if let Some(operand) = is_target(left)
                .then_some(right)
                .or(commutes.then_some(left))
            {
                let sign: TokenStream = format!("{}=", operator(*op).0)
                    .parse()
                    .expect("an operator");
                let operand = self.known(operand);
                return quote!(#target #sign #operand;);
            }
        }
        let value = self.known(value);
        quote!(#target = #value;)
    }

    fn conditional(
        &mut self,
        condition: &Expr,
        yes: &[Stmt],
        no: &[Stmt],
        branch: &mut dyn FnMut(&mut Self, &[Stmt]) -> TokenStream,
    ) -> TokenStream {
        let (condition, yes, otherwise) = (
            self.known(condition),
            branch(self, yes),
            (!no.is_empty()).then(|| branch(self, no)),
        );
        match no {
            [] => quote!(if #condition { #yes }),
            [
                Stmt {
                    kind: StmtKind::If(..),
                    ..
                },
            ] => quote!(if #condition { #yes } else #otherwise),
            _ => quote!(if #condition { #yes } else { #otherwise }),
        }
    }

    pub fn loop_body(&mut self, body: &[Stmt], jumps: Jumps) -> TokenStream {
        let outer = std::mem::replace(&mut self.jumps, jumps);
        let (mark, body) = (self.step_mark(body), self.statements(body));
        self.jumps = outer;
        quote!(#mark #body)
    }

    fn count(&mut self, count: &Count) -> TokenStream {
        let Count {
            var,
            start,
            end,
            inclusive,
            step,
            body,
        } = count;
        let span = start.span;
        let range = if *step > 0 {
            self.range(Some(start), Some(end), *inclusive)
        } else {
            let next = |end: &Expr| match end.as_int() {
                Some(end_value) => Expr::whole(end_value.saturating_add(1), end.element(), span),
                None => Expr::binary(
                    BinaryOp::Add,
                    end.clone(),
                    Expr::whole(1, end.element(), span),
                    span,
                ),
            };
            self.range(
                Some(&if *inclusive { end.clone() } else { next(end) }),
                Some(start),
                true,
            )
        };
        let mut values = Code::new(Binding::Block, range);
        if *step < 0 {
            values = values.dot(quote!(rev()));
        }
        if step.abs() > 1 {
            let stride = Literal::u64_unsuffixed(step.unsigned_abs());
            values = values.dot(quote!(step_by(#stride)));
        }
        self.holding[var.0] = if start.ty == Type::I32 {
            Holding::Untyped
        } else {
            Holding::Value
        };
        let (pattern, body) = (
            self.pattern(*var),
            self.loop_body(body, Jumps::after(&TokenStream::new())),
        );
        quote!(for #pattern in #values { #body })
    }
}

fn count_writes(block: &[Stmt], var: VarId) -> usize {
    let mut count = 0;
    block.each_write(&mut |written| count += usize::from(written == var));
    count
}

/// The most times, up to two, that one run through the block writes `var`.
fn most_writes(block: &[Stmt], var: VarId) -> usize {
    let of_stmt = |stmt: &Stmt| match &stmt.kind {
        StmtKind::Assign(place, value) if place.as_var() == Some(var) && !value.writes(var) => 1,
        StmtKind::If(condition, yes, no) if !condition.writes(var) => {
            most_writes(yes, var).max(most_writes(no, var))
        }
        _ => 2 * usize::from(stmt.writes(var)),
    };
    block.iter().map(of_stmt).sum()
}
