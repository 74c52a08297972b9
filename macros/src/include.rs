//! `include_vsc!`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use vsc2rs::Language;
use vsc2rs::internal::source::Source;
use vsc2rs::internal::syntax;

use crate::{errors, files, quoted};

pub fn expand(input: TokenStream) -> TokenStream {
    let literal = |input: syn::parse::ParseStream| {
        let literal: syn::LitStr = input.parse()?;
        input.parse::<Option<syn::Token![,]>>().map(|_| literal)
    };
    match syn::parse::Parser::parse2(literal, input) {
        Ok(literal) => {
            let span = literal.span();
            include(literal.value(), span).unwrap_or_else(|message| errors::at(span, &message))
        }
        Err(error) => errors::at(
            error.span(),
            "expected one path, as in `include_vsc!(\"src/blur.sip\")`",
        ),
    }
}

fn include(name: String, span: Span) -> Result<TokenStream, String> {
    let language = Language::from_path(&name).ok_or_else(|| {
        format!("cannot tell the language of {name}\nhelp: name it .vsc, .fb, .mcv, .sip or .mpl")
    })?;
    let disk = files::of_crate();
    let path = disk.0.join(&name);
    let mut source = Source::read(&path).map_err(|error| {
        format!("{error}\nhelp: the path is relative to the folder of the crate's Cargo.toml")
    })?;
    source.name.clone_from(&name);
    let source = syntax::with_imports(source, language, Some(name.as_ref()), &disk);
    let (dependency, items) = (
        files::depend_on(&path),
        quoted::expand(&source, language, span),
    );
    Ok(quote!(#dependency #items))
}
