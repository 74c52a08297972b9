//! The `main` of a generated executable.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Context;
use super::names::ident;
use crate::ir::{FnId, Scalar, Type};

pub fn emit(context: &mut Context, entry: FnId) -> TokenStream {
    context.features.insert("program");
    let function = &context.program.functions[entry.0];
    let name = &context.function_names[entry.0];
    let given = ident(if name == "args" { "arguments" } else { "args" });
    let (mut params, mut args) = (Vec::new(), Vec::new());
    for (index, param) in function.params.iter().enumerate() {
        let variable = &function.vars[param.var];
        let index = Literal::usize_unsuffixed(index);
        let (kind, arg) = match variable.ty.element() {
            Some(Scalar::Str) => (quote!(String), quote!(#given.string(#index))),
            Some(Scalar::F64) => (quote!(Double), quote!(#given.double(#index))),
            Some(Scalar::Bool) => (quote!(Bool), quote!(#given.bool(#index))),
            Some(Scalar::F32) => (quote!(Double), quote!(#given.double(#index) as f32)),
            Some(Scalar::I64) => (quote!(Int), quote!(#given.long(#index))),
            Some(Scalar::U32) => (quote!(Int), quote!(#given.int(#index).cast_unsigned())),
            _ => (quote!(Int), quote!(#given.int(#index))),
        };
        let label = variable.name.clone()
            + if variable.ty == Type::I64 {
                ": long"
            } else {
                ""
            };
        params.push(quote!((#label, rt::program::Kind::#kind)));
        args.push(arg);
    }
    let name = ident(name);
    let call = quote!(#name(#(#args),*));
    let body = match (function.result == Type::Unit, function.fallible) {
        (true, true) => quote!({ #call?; Ok(0) }),
        (true, false) => quote!({ #call; Ok(0) }),
        (false, true) => call,
        (false, false) => quote!(Ok(#call)),
    };
    let pattern = if args.is_empty() {
        quote!(_)
    } else {
        quote!(#given)
    };
    let imports: Vec<_> = (1..context.source.file_count())
        .map(|file| {
            let line = context.source.line(context.source.file_span(file).start);
            let (line, name) = (
                Literal::u32_unsuffixed(line),
                context.source.file_name(file),
            );
            quote!((#line, #name))
        })
        .collect();
    let run = if imports.is_empty() {
        quote!(run(|#pattern| #body))
    } else {
        quote!(run_importing(&[#(#imports),*], |#pattern| #body))
    };
    let (source, about) = (&context.source.name, function.doc.trim());
    quote! {
        #[global_allocator]
        static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;

        fn main() -> std::process::ExitCode {
            let program = rt::program::Program {
                source: #source,
                about: #about,
                params: &[#(#params),*],
                file: file!(),
                lines: SOURCE_LINES,
            };
            program.#run
        }
    }
}

/// The table that `main` refers to. It comes last, since it depends on the layout of the rest.
pub fn source_lines(table: &[(u32, u32, u32)]) -> String {
    let entries: Vec<_> = table.iter().map(|entry| format!("{entry:?},")).collect();
    let rows: String = entries
        .chunks(6)
        .map(|row| format!("    {}\n", row.join(" ")))
        .collect();
    format!(
        "\n/// For error messages: from each line and column of this file on, the line of the source.\n\
         #[rustfmt::skip]\nconst SOURCE_LINES: &[(u32, u32, u32)] = &[\n{rows}];\n"
    )
}
