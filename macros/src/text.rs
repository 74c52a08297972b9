//! Rebuilding a program's text from Rust's tokens, so that it goes through the same lexer as a file.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use vsc2rs::internal::span::Span as Bytes;

#[derive(Default)]
pub struct Text {
    pub text: String,
    /// The offset in `text` of each token, and its place in the Rust file.
    tokens: Vec<(u32, Span)>,
    /// The line and column at which the last token ended.
    end: (usize, usize),
    /// Whether the last token must touch the next, wherever the two came from.
    joint: bool,
}

impl Text {
    pub fn of(tokens: TokenStream) -> Self {
        let mut text = Self::default();
        text.push_all(tokens);
        text
    }

    /// The first and the last token that `bytes` covers; for no bytes, the token before them.
    pub fn tokens_of(&self, bytes: Bytes) -> (Span, Span) {
        let before = |offset: u32| {
            let count = self.tokens.partition_point(|token| token.0 < offset);
            let token = self.tokens.get(count.saturating_sub(1));
            token.map_or_else(Span::call_site, |token| token.1)
        };
        (before(bytes.end.min(bytes.start + 1)), before(bytes.end))
    }

    fn push_all(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while let [token, after @ ..] = rest {
            rest = after;
            match token {
                TokenTree::Group(group) => self.push_group(group),
                TokenTree::Punct(punct) => {
                    if punct.as_char() == '#'
                        && let Some((comment, after)) = doc_comment(after)
                    {
                        // The space keeps a comment from ending, or nesting, early.
                        let comment = comment.replace("*/", "* /");
                        self.push(&format!("/*{comment} */"), punct.span());
                        rest = after;
                        continue;
                    }
                    self.push(punct.as_char().encode_utf8(&mut [0; 4]), punct.span());
                    // Rust splits `.5` in two.
                    self.joint = punct.spacing() == Spacing::Joint
                        || punct.as_char() == '.' && matches!(after, [TokenTree::Literal(_), ..]);
                }
                _ => self.push(&token.to_string(), token.span()),
            }
        }
    }

    fn push_group(&mut self, group: &Group) {
        let (opening, closing) = match group.delimiter() {
            Delimiter::Brace => ("{", "}"),
            Delimiter::Bracket => ("[", "]"),
            // What an outer macro passes on as one expression stays one.
            Delimiter::None if group.stream().into_iter().nth(1).is_none() => {
                return self.push_all(group.stream());
            }
            Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
        };
        self.push(opening, group.span_open());
        self.push_all(group.stream());
        self.push(closing, group.span_close());
    }

    fn push(&mut self, token: &str, span: Span) {
        let position = |span: proc_macro::Span| (span.line(), span.column());
        let (start, end) = (position(span.unwrap()), position(span.unwrap().end()));
        // An editor may give every token the same empty place.
        let touches = start == self.end && start != end;
        if !self.joint && !touches {
            self.text.push_str(match start.0.abs_diff(self.end.0) {
                0 => " ",
                1 => "\n",
                _ => "\n\n",
            });
        }
        self.tokens.push((self.text.len() as u32, span));
        self.text.push_str(token);
        (self.end, self.joint) = (end, false);
    }
}

/// The text of `[doc = "..."]`, which Rust makes of `///` and kin, and the tokens after it.
fn doc_comment(after_hash: &[TokenTree]) -> Option<(String, &[TokenTree])> {
    let (attribute, rest) = match after_hash {
        [TokenTree::Punct(bang), TokenTree::Group(group), rest @ ..] if bang.as_char() == '!' => {
            (group, rest)
        }
        [TokenTree::Group(group), rest @ ..] => (group, rest),
        _ => return None,
    };
    let mut inside = attribute.stream().into_iter();
    let is_doc = inside.next()?.to_string() == "doc" && inside.next()?.to_string() == "=";
    let comment = syn::parse2::<syn::LitStr>(inside.collect())
        .ok()
        .filter(|_| is_doc)?;
    Some((comment.value(), rest))
}
