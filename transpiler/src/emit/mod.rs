//! From lowered IR to Rust: tokens for the macros, formatted text for everything else.

mod call;
mod code;
mod function;
mod harness;
mod lanes;
mod lints;
mod list;
mod locate;
mod lockstep;
mod map;
mod names;
mod nest;
mod scalar;
mod stmt;
mod sweep;
mod text;
mod types;
mod value;
mod views;
mod writer;

use std::collections::{BTreeSet, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::analysis::calls::{Calls, callees_in};
use crate::analysis::effects::Effects;
use crate::analysis::ranges::Ranges;
use crate::analysis::size::has_many_maps;
use crate::ir::{ExprKind, FnId, Program, StmtKind, Tree};
use crate::source::Source;
use crate::span::Span;

/// Rust source text.
#[derive(Clone, Debug)]
pub struct Generated {
    pub code: String,
    /// The cargo features of the runtime that it needs.
    pub features: Vec<&'static str>,
    pub has_main: bool,
}

/// What the functions of one program share.
struct Context<'a> {
    program: &'a Program,
    source: &'a Source,
    effects: Effects,
    function_names: Vec<String>,
    recursive: Vec<bool>,
    /// Present if maps on small matrices are to be compiled as plain loops.
    sizes: Option<Ranges>,
    /// Whether each function is called from a loop that the runtime vectorises.
    in_kernels: Vec<bool>,
    /// The spans that marks in the tokens refer to. The first stands for unmarked tokens.
    marks: Vec<Span>,
    features: BTreeSet<&'static str>,
    uses_matrix_trait: bool,
    uses_list_trait: bool,
    uses_small_trait: bool,
    fusing: Vec<views::Fusing>,
}

impl<'a> Context<'a> {
    fn new(program: &'a Program, source: &'a Source, has_main: bool) -> Self {
        let calls = Calls::of(program);
        let mut from_kernels = Vec::new();
        for function in &program.functions {
            function.body.each_expr(&mut |expr| {
                if let ExprKind::Map(map) = &expr.kind {
                    from_kernels.extend(callees_in(&map.body));
                }
            });
            function.body.each_stmt(&mut |stmt| {
                if matches!(stmt.kind, StmtKind::InPlace { .. } | StmtKind::Nest(_)) {
                    from_kernels.extend(callees_in(stmt));
                }
            });
        }
        Self {
            effects: Effects::new(program, false),
            function_names: names::of_functions(program, has_main),
            in_kernels: calls.reachable(from_kernels),
            fusing: views::fusing(program, &calls),
            recursive: calls.recursive,
            sizes: has_many_maps(program).then(|| Ranges::new(program)),
            marks: vec![Span::default()],
            features: BTreeSet::new(),
            uses_matrix_trait: false,
            uses_list_trait: false,
            uses_small_trait: false,
            program,
            source,
        }
    }

    /// The imports, each function, and `main` if there is an entry.
    fn items(&mut self, entry: Option<FnId>) -> Vec<TokenStream> {
        let mut items: Vec<_> = (0..self.program.functions.len())
            .map(|index| function::emit(self, FnId(index)))
            .collect();
        items.extend(entry.map(|entry| harness::emit(self, entry)));
        items.insert(0, self.imports(&items));
        items
    }

    fn imports(&self, items: &[TokenStream]) -> TokenStream {
        fn collect(tokens: TokenStream, words: &mut HashSet<String>) {
            let mut tokens = tokens.into_iter().peekable();
            while let Some(token) = tokens.next() {
                let starts_path = tokens.peek().is_some_and(is_path_separator);
                match token {
                    TokenTree::Group(group) => collect(group.stream(), words),
                    TokenTree::Ident(word) if word != "rt" || starts_path => {
                        _ = words.insert(word.to_string())
                    }
                    _ => {}
                }
            }
        }
        let mut words = HashSet::new();
        items
            .iter()
            .for_each(|item| collect(item.clone(), &mut words));
        let mut names: Vec<_> = ["Array2", "ArrayRef2"]
            .into_iter()
            .filter(|name| words.contains(*name))
            .map(names::ident)
            .map(|name| quote!(#name))
            .collect();
        names.extend(self.uses_list_trait.then(|| quote!(List as _)));
        names.extend(self.uses_matrix_trait.then(|| quote!(Matrix as _)));
        names.extend(self.uses_small_trait.then(|| quote!(small::Small as _)));
        let runtime = words.contains("rt").then(|| {
            quote!(
                use vsc_runtime as rt;
            )
        });
        let names = (!names.is_empty()).then(|| quote!(use vsc_runtime::{#(#names),*};));
        quote!(#runtime #names)
    }

    /// A module of its own keeps the program's private names and imports from the host's.
    fn module_name(&self) -> proc_macro2::Ident {
        let mut hasher = DefaultHasher::new();
        (&self.source.name, &self.source.text).hash(&mut hasher);
        names::ident(&format!("vsc_{:08x}", hasher.finish() as u32))
    }
}

fn is_path_separator(token: &TokenTree) -> bool {
    let TokenTree::Punct(mark) = token else {
        return false;
    };
    mark.as_char() == ':' && mark.spacing() == proc_macro2::Spacing::Joint
}

/// The program as a crate's root file, with a `main` if it has an entry.
pub fn crate_root(program: &Program, source: &Source) -> Generated {
    let mut context = Context::new(program, source, program.main.is_some());
    let (mut code, words) = format_items(context.items(program.main), &context);
    if program.main.is_some() {
        code += &harness::source_lines(&locate::line_table(&code, &words));
    }
    Generated {
        code,
        features: context.features.into_iter().collect(),
        has_main: program.main.is_some(),
    }
}

/// The program as items to include in a host's module.
pub fn module(program: &Program, source: &Source) -> Generated {
    let mut context = Context::new(program, source, false);
    let (items, _) = format_items(context.items(None), &context);
    let items: String = items
        .lines()
        .map(|line| {
            if line.is_empty() {
                "\n".to_owned()
            } else {
                format!("    {line}\n")
            }
        })
        .collect();
    let name = context.module_name();
    let code = format!(
        "#[allow(unused_imports)]\npub use {name}::*;\n\n#[allow(dead_code)]\nmod {name} {{\n{items}}}\n"
    );
    Generated {
        code,
        features: context.features.into_iter().collect(),
        has_main: false,
    }
}

/// Like [`module`], as tokens that carry the host's spans.
pub fn tokens(
    program: &Program,
    source: &Source,
    span_of: &dyn Fn(Span) -> proc_macro2::Span,
) -> (TokenStream, Vec<&'static str>) {
    let mut context = Context::new(program, source, false);
    let (items, name) = (context.items(None), context.module_name());
    // One hygiene for all, or a variable bound on one line could be unknown on the next.
    let hygiene = span_of(context.marks[0]);
    let spans: Vec<_> = context
        .marks
        .iter()
        .map(|&span| span_of(span).resolved_at(hygiene))
        .collect();
    let items = locate::unmark(items.into_iter().collect(), 0, &mut |token, mark| {
        token.set_span(spans[mark])
    });
    let tokens = quote! {
        #[allow(unused_imports)]
        pub use #name::*;
        // The tokens wear the host's spans, so the host's lints would take them for its own code.
        #[allow(warnings, unused, missing_docs, unreachable_pub)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        mod #name { #items }
    };
    (tokens, context.features.into_iter().collect())
}

/// The items as text, and each identifier in it with its source line.
fn format_items(items: Vec<TokenStream>, context: &Context) -> (String, Vec<(String, u32)>) {
    let lines: Vec<_> = context
        .marks
        .iter()
        .map(|span| context.source.line(span.start))
        .collect();
    let mut words = Vec::new();
    let mut texts = Vec::new();
    for item in items.into_iter().filter(|item| !item.is_empty()) {
        let item = locate::unmark(item, 0, &mut |token, mark| match token {
            TokenTree::Ident(word) if word != "doc" => words.push((word.to_string(), lines[mark])),
            _ => {}
        });
        let file = syn::parse2(item.clone())
            .unwrap_or_else(|error| panic!("generated Rust does not parse ({error}): {item}"));
        texts.push(join_generics(&prettyplease::unparse(&file)));
    }
    (texts.join("\n"), words)
}

/// Puts back on one line the generic arguments that the formatter breaks up before a long call.
fn join_generics(code: &str) -> String {
    let mut joined = String::new();
    let mut is_open = false;
    for line in code.lines() {
        if is_open && line.trim_start().starts_with('>') {
            joined.truncate(joined.trim_end_matches([',', ' ']).len());
            joined += line.trim_start();
            is_open = false;
        } else {
            joined += if is_open { line.trim_start() } else { line };
        }
        let opens = line.ends_with("::<") && !line.trim_start().starts_with("//");
        is_open |= opens;
        joined += if opens {
            ""
        } else if is_open {
            " "
        } else {
            "\n"
        };
    }
    joined
}
