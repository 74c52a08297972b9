//! Ties generated tokens to the source, so that a run-time error names the user's line.
//!
//! The emitter wraps tokens in an invisible group whose first token numbers a source span.

use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use quote::quote;

pub fn mark(number: usize, tokens: &TokenStream) -> TokenStream {
    let number = Literal::usize_unsuffixed(number);
    TokenTree::from(Group::new(Delimiter::None, quote!(#number #tokens))).into()
}

/// Removes the marks, showing `visit` each token with the number of the innermost one round it.
pub fn unmark(
    tokens: TokenStream,
    number: usize,
    visit: &mut dyn FnMut(&mut TokenTree, usize),
) -> TokenStream {
    let mut plain = TokenStream::new();
    for mut token in tokens {
        if let TokenTree::Group(group) = &token {
            if group.delimiter() == Delimiter::None {
                let mut inner = group.stream().into_iter();
                let marked = inner
                    .next()
                    .and_then(|first| first.to_string().parse().ok());
                plain.extend(unmark(inner.collect(), marked.unwrap_or(number), visit));
                continue;
            }
            token = Group::new(group.delimiter(), unmark(group.stream(), number, visit)).into();
        }
        visit(&mut token, number);
        plain.extend([token]);
    }
    plain
}

/// Where in `code` the source line changes, as (line, column, source line). Formatting keeps the
/// identifiers and their order, so `words` pairs each with its source line.
pub fn line_table(code: &str, words: &[(String, u32)]) -> Vec<(u32, u32, u32)> {
    let mut words = words.iter().peekable();
    let mut table: Vec<(u32, u32, u32)> = Vec::new();
    for (line, text) in (1..).zip(code.lines()) {
        for (index, (column, word)) in identifiers(text).into_iter().enumerate() {
            if let Some(&(_, source_line)) = words.next_if(|(expected, _)| *expected == word)
                && table.last().is_none_or(|last| last.2 != source_line)
            {
                table.push((line, if index == 0 { 1 } else { column }, source_line));
            }
        }
    }
    table
}

/// The identifiers on a line of generated code, with their columns. `doc` is left out, since a
/// doc attribute may be printed as a comment.
fn identifiers(line: &str) -> Vec<(u32, String)> {
    let mut found = Vec::new();
    let mut letters = (1..).zip(line.chars()).peekable();
    let continues_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    while let Some((column, first)) = letters.next() {
        match first {
            '/' if letters.peek().is_some_and(|&(_, next)| next == '/') => break,
            '"' | '\'' => {
                while let Some((_, inside)) = letters.next_if(|&(_, letter)| letter != first) {
                    letters.next_if(|_| inside == '\\');
                }
                letters.next();
            }
            _ if continues_word(first) => {
                let rest = std::iter::from_fn(|| {
                    letters.next_if(|&(_, letter)| continues_word(letter) || letter == '#')
                });
                let word: String = std::iter::once(first)
                    .chain(rest.map(|(_, letter)| letter))
                    .collect();
                if !first.is_ascii_digit() && word != "doc" {
                    found.push((column, word));
                }
            }
            _ => {}
        }
    }
    found
}
