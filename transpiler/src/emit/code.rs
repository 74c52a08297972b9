//! A Rust expression with what its surroundings need to know of it.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// How tightly an expression binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Block,
    Or,
    And,
    Comparison,
    Bits,
    Sum,
    Product,
    Cast,
    Prefix,
    Atom,
}

#[derive(Clone)]
pub struct Code {
    pub tokens: TokenStream,
    pub binding: Binding,
    /// Whether rustc knows its type here. It does not for a bare number, so cannot call its methods.
    pub typed: bool,
    /// A `<` after it would open generic arguments.
    pub ends_in_type: bool,
}

impl Code {
    pub fn new(binding: Binding, tokens: TokenStream) -> Self {
        Self {
            tokens,
            binding,
            typed: true,
            ends_in_type: binding == Binding::Cast,
        }
    }

    pub fn atom(tokens: TokenStream) -> Self {
        Self::new(Binding::Atom, tokens)
    }

    pub fn typed(self, typed: bool) -> Self {
        Self { typed, ..self }
    }

    pub fn parenthesised(self) -> Self {
        Self::atom(quote!((#self))).typed(self.typed)
    }

    /// In parentheses unless it binds at least this tightly.
    pub fn at_least(self, binding: Binding) -> Self {
        if self.binding < binding {
            self.parenthesised()
        } else {
            self
        }
    }

    /// In parentheses unless it binds more tightly than this.
    pub fn above(self, binding: Binding) -> Self {
        if self.binding <= binding {
            self.parenthesised()
        } else {
            self
        }
    }

    pub fn prefixed(self, prefix: TokenStream) -> Self {
        let operand = self.at_least(Binding::Prefix);
        Self::new(Binding::Prefix, quote!(#prefix #operand)).typed(operand.typed)
    }

    /// `self.call`
    pub fn dot(self, call: TokenStream) -> Self {
        let receiver = self.at_least(Binding::Atom);
        Self::atom(quote!(#receiver.#call))
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.tokens.clone());
    }
}

/// One item as it is, or any other number as a tuple.
pub fn tuple(items: &[impl ToTokens]) -> TokenStream {
    match items {
        [only] => only.to_token_stream(),
        _ => quote!((#(#items),*)),
    }
}
