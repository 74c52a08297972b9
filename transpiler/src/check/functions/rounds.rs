//! When a round of inference stands.

use crate::check::base::Checker;

/// Far more than real programs need, which is three or four.
const MOST_ROUNDS: usize = 200;

impl Checker<'_> {
    /// Whether this round's result stands.
    pub fn is_settled(&mut self) -> bool {
        self.facts.rounds += 1;
        let waiting = !self.progress.awaited.is_empty();
        if !(self.progress.stale || waiting && self.progress.learnt) {
            if waiting && self.errors == 0 {
                let name = &self.source_of(self.progress.awaited[0]).name;
                let message = format!(
                    "cannot infer what `{}` returns, as every `return` waits for its own result",
                    name.text
                );
                self.error_with(
                    name.span,
                    message,
                    "add a case that returns without recursion",
                );
            }
            return true;
        }
        if self.facts.rounds == MOST_ROUNDS {
            self.diagnostics.clear();
            let message = format!("types still change after {MOST_ROUNDS} rounds of inference");
            self.error_with(
                crate::span::Span::default(),
                message,
                "start variables that become floats with a float, such as `0.0`",
            );
            return true;
        }
        // Following assignments here saves a round for each link of a chain.
        let mut floats: Vec<_> = self.facts.promoted.iter().copied().collect();
        while let Some(float) = floats.pop() {
            let reached = self.progress.flows.remove(&float).unwrap_or_default();
            floats.extend(
                reached
                    .into_iter()
                    .filter(|&origin| self.facts.promoted.insert(origin)),
            );
        }
        false
    }
}
