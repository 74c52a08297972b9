//! From tokens to a tree: the forms that the languages share.
//!
//! Every choice is made by looking at the next few tokens, or past a bracket to its partner, so
//! nothing is parsed twice. A parser that fails has met an error, and [`recovery`] finds the
//! statement at which to go on.

mod brackets;
mod context;
pub mod control;
pub mod declaration;
pub mod expression;
pub mod function;
pub mod habits;
mod import;
mod input;
pub mod list;
pub mod matrix;
pub mod operand;
pub mod postfix;
mod recovery;
pub mod spacing;
pub mod statement;
pub mod tokens;

pub use input::{Input, Parsed, mismatch};

use super::ast::Item;
use super::grammar::Grammar;
use super::lexer::Lexed;
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use context::Context;

pub fn parse(
    source: &Source,
    grammar: &'static Grammar,
    lexed: Lexed,
) -> (Vec<Item>, Vec<Diagnostic>) {
    let context = Context::new(source, grammar, lexed);
    let mut input = Input::new(&context);
    let mut items = Vec::new();
    let mut stmts = Vec::new();
    while !input.is_finished() {
        let parsed = if (grammar.starts_function)(input) {
            (grammar.function)(input)
                .map(|(rest, function)| (rest, items.push(Item::Function(function))))
        } else if import::starts(input) {
            import::import(input)
        } else if input.is("}") {
            input.fail(Diagnostic::error(input.span(), "this `}` closes nothing"))
        } else {
            statement::statement(input, &mut stmts)
        };
        items.extend(stmts.drain(..).map(Item::Stmt));
        input = recovery::resume(input, parsed);
    }
    (items, context.into_diagnostics())
}
