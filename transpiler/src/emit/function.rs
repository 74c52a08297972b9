//! A function's documentation, signature and opening lines.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::Code;
use super::names::ident;
use super::types::{borrowed_type, owned_type};
use super::views::Fusing;
use super::writer::{Holding, Writer};
use super::{Context, lints};
use crate::ir::{FnId, Param, Passing, Type};

pub fn emit(context: &mut Context, id: FnId) -> TokenStream {
    let function = &context.program.functions[id.0];
    let name = ident(&context.function_names[id.0]);
    let guard = context.recursive[id.0].then(|| quote!(let _depth = rt::Depth::enter();));
    let is_hot = context.in_kernels[id.0] && !context.recursive[id.0];
    let fusing = context.fusing[id.0];
    let inline = if function.is_part {
        Some(quote!(#[inline(never)]))
    } else if fusing == Fusing::ByCallers {
        Some(quote!(#[inline(always)]))
    } else {
        is_hot.then(|| quote!(#[inline]))
    };
    let visibility = function.public.then(|| quote!(pub));
    let (doc, allowed) = (
        doc_lines(&function.doc),
        lints::allowed(function, context.recursive[id.0]),
    );
    let result = owned_type(&function.result);
    let result = match (function.fallible, &function.result) {
        (true, _) => quote!(-> rt::Result<#result>),
        (false, Type::Unit) => quote!(),
        (false, _) => quote!(-> #result),
    };
    let emit = |writer: &mut Writer| {
        let mut copies = TokenStream::new();
        let params: Vec<_> = function
            .params
            .iter()
            .map(|param| writer.parameter(*param, &mut copies))
            .collect();
        let mut body = writer.tail(&function.body);
        if fusing == Fusing::ByItself {
            body = quote!(rt::vectorised(#[inline(always)] move || #result { #body }));
        }
        Code::atom(quote! {
            #(#[doc = #doc])*
            #allowed #inline
            #visibility fn #name(#(#params),*) #result { #guard #copies #body }
        })
    };
    Writer::new(context, id).at(function.span, emit).tokens
}

impl Writer<'_, '_> {
    fn parameter(
        &mut self,
        Param { var, passing }: Param,
        copies: &mut TokenStream,
    ) -> TokenStream {
        let (name, ty) = (self.name(var), &self.function.vars[var].ty);
        let (owned, borrowed) = (owned_type(ty), borrowed_type(ty));
        let is_written = self.written.contains(&var);
        let (holding, tokens) = match passing {
            Passing::Elements => (Holding::Elements, quote!(#name: &mut #borrowed)),
            Passing::Variable => (Holding::Unique, quote!(#name: &mut #owned)),
            Passing::Value if ty.is_heap() => (Holding::Shared, quote!(#name: &#borrowed)),
            Passing::Value if is_written => (Holding::Value, quote!(mut #name: #owned)),
            Passing::Value => (Holding::Value, quote!(#name: #owned)),
        };
        self.holding[var.0] = holding;
        if holding == Holding::Shared && is_written {
            let copy = self.copy(&self.function.vars.read(var, self.function.span));
            copies.extend(quote!(let mut #name = #copy;));
            self.holding[var.0] = Holding::Value;
        }
        tokens
    }
}

/// A comment as prose: nothing in it may become a doctest, or reorder the text round it.
fn doc_lines(comment: &str) -> Vec<String> {
    let is_unsafe = |letter: char| {
        letter.is_control() || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let prose = |line: &str| {
        line.split(|letter: char| letter.is_whitespace() || is_unsafe(letter))
            .filter(|word| !word.is_empty())
            .flat_map(|word| [" ", word])
            .collect::<String>()
    };
    comment
        .trim()
        .lines()
        .map(|line| prose(line).replace("```", "'''").replace("~~~", "---"))
        .collect()
}
