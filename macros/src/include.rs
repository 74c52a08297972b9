//! `include_vsc!`.

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use vsc2rs::Language;
use vsc2rs::internal::source::Source;

use crate::{errors, quoted};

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
    let root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let path = PathBuf::from(root).join(&name);
    let path = std::path::absolute(&path).unwrap_or(path);
    let mut source = Source::read(&path).map_err(|error| {
        format!("{error}\nhelp: the path is relative to the folder of the crate's Cargo.toml")
    })?;
    source.name = name;
    let items = quoted::expand(&source, language, span);
    // rustc tells cargo of each file that it includes, and so an edit causes a rebuild.
    let path = path
        .to_str()
        .ok_or_else(|| format!("{} is not valid UTF-8", path.display()))?;
    Ok(quote! {
        const _: &[u8] = ::core::include_bytes!(#path);
        #items
    })
}
