//! Guessing the types of a function that is never called.

use crate::check::base::report::counted;
use crate::check::base::survey::Hint;
use crate::check::base::{Checker, Ty};
use crate::ir::Scalar;
use crate::syntax::ast;

/// What to try for the parameters of a function that is never called. The last try repeats the
/// first, and its errors are reported.
const GUESSES: [Ty; 5] = [
    Ty::DOUBLE,
    Ty::Scalar(Scalar::I64),
    Ty::DOUBLES,
    Ty::STR,
    Ty::DOUBLE,
];

impl Checker<'_> {
    /// Gives every function without an instance one, for the types that its parameters seem to have.
    pub fn check_uncalled(&mut self) {
        let survey = self.survey;
        let (inner, outer): (Vec<_>, Vec<_>) = (0..survey.functions.len()).partition(|&index| {
            survey
                .called
                .contains(survey.functions[index].name.text.as_str())
        });
        // Callers go first, as they tell the types of what they call.
        for index in outer.into_iter().chain(inner) {
            if self.instances_of[index].is_empty() {
                self.guess(index);
            }
        }
    }

    fn guess(&mut self, index: usize) {
        let function = self.survey.functions[index];
        let failed = self.facts.failed_guesses.get(&index).copied().unwrap_or(0);
        let guess = |param: &ast::Variable| match self.survey.usage[index]
            .names
            .get(param.name.text.as_str())
            .and_then(|uses| uses.hint)
        {
            Some(Hint::Matrix) => Ty::DOUBLES,
            Some(Hint::Int) => Ty::Scalar(self.rules.int),
            Some(Hint::Bool) => Ty::BOOL,
            Some(Hint::Str) => Ty::STR,
            Some(Hint::Image) => Ty::Image,
            None => GUESSES[failed].clone(),
        };
        let args: Vec<_> = function.params.iter().map(guess).collect();
        let is_last = failed + 1 == GUESSES.len() || args.is_empty();
        let (errors, reported, was_stale) = (
            self.errors,
            self.diagnostics.len(),
            std::mem::take(&mut self.progress.stale),
        );
        let id = self.add_instance(index, args.clone());
        self.progress.guessing = !is_last;
        self.check_instance(id);
        self.progress.guessing = false;
        if self.errors > errors && !is_last && !self.progress.stale {
            self.facts.failed_guesses.insert(index, failed + 1);
            self.progress.stale = true;
        }
        self.progress.stale |= was_stale;
        let note = format!(
            "never called, so its {} taken to be ({})",
            counted(args.len(), "parameter") + if args.len() == 1 { " is" } else { " are" },
            self.rules.names(&args)
        );
        if !args.is_empty() {
            self.label_since(reported, function.name.span, &note);
        }
    }
}
