//! Pairing brackets before parsing, for looking ahead and for recovery.

use crate::syntax::token::{Kind, Token};

/// For each token that opens a bracket, the index of the one that closes it, if any does.
/// Braces outrank the others, so a stray `(` or `]` disturbs nothing outside its block.
pub fn partners(tokens: &[Token]) -> Vec<Option<u32>> {
    /// How many unclosed brackets a `)` or `]` may skip.
    const REACH: usize = 4;

    let mut partners = vec![None; tokens.len()];
    let mut braces: Vec<(usize, usize)> = Vec::new();
    let mut others: Vec<(usize, &str)> = Vec::new();
    for (index, token) in tokens
        .iter()
        .enumerate()
        .filter(|(_, token)| token.kind == Kind::Symbol)
    {
        match &*token.text {
            "(" => others.push((index, ")")),
            "[" => others.push((index, "]")),
            "{" => braces.push((index, others.len())),
            // Of all parentheses, only those of a `for` hold a `;`.
            ";" => {
                let outside = braces.last().map_or(0, |brace| brace.1);
                while let [.., (opening, ")")] = others[outside..]
                    && tokens[opening.saturating_sub(1)].text != "for"
                {
                    others.pop();
                }
            }
            "}" => {
                if let Some((opening, outside)) = braces.pop() {
                    partners[opening] = Some(index as u32);
                    others.truncate(outside);
                }
            }
            closing @ (")" | "]") => {
                let outside = braces.last().map_or(0, |brace| brace.1);
                let mut candidates = (outside..others.len()).rev().take(REACH);
                if let Some(depth) = candidates.find(|&depth| others[depth].1 == closing) {
                    partners[others[depth].0] = Some(index as u32);
                    others.truncate(depth);
                }
            }
            _ => {}
        }
    }
    partners
}
