//! The state of emitting one function.

use std::collections::{BTreeSet, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::code::Code;
use super::{Context, locate, names};
use crate::analysis::calls::callees_in;
use crate::analysis::effects::all_writes;
use crate::ir::{FnId, Function, Stmt, Tree, VarId};
use crate::span::Span;

/// What a Rust variable is, beside the value that it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    Value,
    /// A number whose type rustc has yet to default to `i32` or `f64`.
    Untyped,
    /// `&T`
    Shared,
    /// `&mut T`
    Unique,
    /// `&mut ArrayRef2<T>`
    Elements,
    /// A stencil's view of the elements round the current one.
    Window,
    /// A matrix in a sweep.
    Field,
    /// An array that holds a stencil's variable for each of many elements.
    Lanes,
    /// A matrix as a kernel sees it.
    Grid,
    /// The elements of a grid that one index visits in a loop.
    Line,
}

/// The statements that a loop's `Break` and `Continue` become.
pub struct Jumps {
    pub on_break: TokenStream,
    pub on_continue: TokenStream,
}

impl Jumps {
    /// Those of a Rust loop whose rounds end in `step`.
    pub fn after(step: &TokenStream) -> Self {
        Self {
            on_break: quote!(break;),
            on_continue: quote!(#step continue;),
        }
    }
}

pub struct Writer<'a, 'b> {
    pub context: &'a mut Context<'b>,
    pub id: FnId,
    pub function: &'a Function,
    pub holding: Vec<Holding>,
    pub written: BTreeSet<VarId>,
    /// The variables that hold a channel of a deferred image.
    pub deferred_channels: BTreeSet<VarId>,
    /// Whether the innermost function or closure returns a `Result`.
    pub fallible: bool,
    /// Those of the innermost loop.
    pub jumps: Jumps,
    pub sweep: Option<super::sweep::Swept>,
    pub laned: Option<super::lanes::Laned>,
    names: Vec<String>,
    line: u32,
}

impl<'a, 'b> Writer<'a, 'b> {
    pub fn new(context: &'a mut Context<'b>, id: FnId) -> Self {
        let function = &context.program.functions[id.0];
        let callees = callees_in(&function.body[..])
            .into_iter()
            .map(|callee| &*context.function_names[callee.0]);
        let names = names::of_variables(function, &callees.chain(["drop"]).collect::<HashSet<_>>());
        Self {
            holding: vec![Holding::Value; function.vars.count()],
            written: all_writes(&function.body[..]),
            deferred_channels: BTreeSet::new(),
            fallible: function.fallible,
            jumps: Jumps::after(&TokenStream::new()),
            sweep: None,
            laned: None,
            line: 0,
            context,
            id,
            function,
            names,
        }
    }

    pub fn name(&self, var: VarId) -> Ident {
        names::ident(&self.names[var.0])
    }

    /// A name for something that the source does not have.
    pub fn unused_name(&self, wanted: &str) -> Ident {
        let mut name = wanted.to_owned();
        while self.names.contains(&name) || self.context.function_names.contains(&name) {
            name.push('_');
        }
        names::ident(&name)
    }

    /// Gives `var` a name of its own, if `code` uses another variable of the same name.
    pub fn rename_apart(&mut self, var: VarId, code: &[Stmt]) {
        let mut clashes = false;
        code.each_mention(&mut |other| {
            clashes |= other != var && self.names[other.0] == self.names[var.0]
        });
        if clashes {
            self.names[var.0] = self.unused_name(&self.names[var.0]).to_string();
        }
    }

    pub fn variable(&self, var: VarId) -> Code {
        let name = self.name(var);
        Code::atom(quote!(#name))
    }

    pub fn is_used(&self, var: VarId) -> bool {
        !self.names[var.0].starts_with('_')
    }

    /// The variable where it is bound.
    pub fn pattern(&self, var: VarId) -> TokenStream {
        let name = self.name(var);
        match (self.is_used(var), self.written.contains(&var)) {
            (false, _) => quote!(_),
            (true, true) => quote!(mut #name),
            (true, false) => quote!(#name),
        }
    }

    /// Emits something that starts at `span`, marked if that is on a new line of the source.
    pub fn at(&mut self, span: Span, emit: impl FnOnce(&mut Self) -> Code) -> Code {
        let line = if span == Span::default() {
            self.line
        } else {
            self.context.source.line(span.start)
        };
        let outer = std::mem::replace(&mut self.line, line);
        let mut code = emit(self);
        self.line = outer;
        if line != outer {
            code.tokens = locate::mark(self.context.marks.len(), &code.tokens);
            self.context.marks.push(span);
        }
        code
    }

    /// Runs `emit` for the body of a closure.
    pub fn in_closure<T>(&mut self, fallible: bool, emit: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.fallible, fallible);
        let result = emit(self);
        self.fallible = outer;
        result
    }

    /// Calls a method of the runtime's `Matrix` trait.
    pub fn matrix_method(&mut self, receiver: Code, call: TokenStream) -> Code {
        self.context.uses_matrix_trait = true;
        receiver.dot(call)
    }
}
