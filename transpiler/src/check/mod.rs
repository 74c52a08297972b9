//! Names, types and shapes: takes the syntax tree of any language to the IR.
//!
//! There is one checker, and [`base::rules`] lists how the languages differ. A *round* walks the
//! whole program once, lowering as it checks. Where types are inferred, a round may learn something
//! that an earlier part of it needed, and is then repeated ([`base::inference`]). Last,
//! [`functions::link`] works out how each argument is passed and which top-level variables each
//! function needs.
//!
//! Every folder adds methods to the one [`Checker`]. Those above [`base`] call each other, as the
//! grammar does; `base` calls none of them.

mod base;
mod dialects;
mod expressions;
mod functions;
mod library_calls;
mod statements;

use crate::diagnostic::Diagnostic;
use crate::ir::{self, FnId};
use crate::language::Language;
use crate::span::Span;
use crate::syntax::ast;
use base::Checker;
use base::inference::Facts;
use base::rules::Rules;
use base::survey::Survey;
use std::collections::HashSet;

/// Checks a program that parsed without errors. The IR is `None` if there is an error.
pub fn check(program: &ast::Program, language: Language) -> (Option<ir::Program>, Vec<Diagnostic>) {
    let rules = Rules::of(language);
    let survey = Survey::of(program, &rules);
    let mut facts = Facts::default();
    loop {
        let mut checker = Checker::new(rules, &survey, facts);
        let main = checker.round();
        if checker.is_settled() {
            return checker.finish(main);
        }
        facts = checker.facts;
    }
}

impl Checker<'_> {
    /// Checks everything once, and gives `main`.
    fn round(&mut self) -> Option<FnId> {
        self.declare_functions();
        self.survey
            .statements
            .iter()
            .for_each(|stmt| self.stmt(stmt));
        let main = self.main();
        self.check_uncalled();
        (0..self.instances.len()).for_each(|id| self.check_instance(FnId(id)));
        self.build_dispatchers();
        main
    }

    fn finish(mut self, main: Option<FnId>) -> (Option<ir::Program>, Vec<Diagnostic>) {
        let mut program = None;
        if self.errors == 0 {
            let top_level = self.frame.into_body(ir::Function {
                span: Span::default(),
                ..ir::Function::default()
            });
            let bodies = self
                .instances
                .into_iter()
                .map(|instance| instance.body)
                .chain([top_level])
                .collect();
            let mut functions = functions::link::link(bodies, &self.rules, &mut self.diagnostics);
            let top_level = functions.pop().expect("the top level comes last");
            program = Some(ir::Program {
                functions,
                top_level,
                is_script: self.survey.is_script,
                main,
                style: self.rules.style,
            });
        }
        // A body that is checked more than once reports its errors more than once.
        let mut seen = HashSet::new();
        self.diagnostics
            .retain(|diagnostic| seen.insert((diagnostic.span, diagnostic.message.clone())));
        self.diagnostics
            .sort_by_key(|diagnostic| diagnostic.span.start);
        let failed = self.diagnostics.iter().any(Diagnostic::is_error);
        (program.filter(|_| !failed), self.diagnostics)
    }
}
