//! Names, types and shapes: takes the syntax tree of any language to the IR.
//!
//! There is one checker, and [`rules`] lists how the languages differ. A *round* walks the whole
//! program once, lowering as it checks. Where types are inferred, a round may learn something that
//! an earlier part of it needed, and is then repeated ([`infer`]). Last, [`link`] works out how
//! each argument is passed and which top-level variables each function needs.

mod access;
mod arguments;
mod assign;
mod builtin;
mod call;
mod channels;
mod compound;
mod constant;
mod convert;
mod declare;
mod each;
mod entry_function;
mod expr;
mod field;
mod function;
mod infer;
mod kernel;
mod link;
mod literal;
mod matrix_operator;
mod operator;
mod passing;
mod pixel_product;
mod place;
mod report;
mod returns;
mod rules;
mod scope;
mod shape;
mod shape_variables;
mod stencil;
mod stmt;
mod survey;
mod value;

use crate::diagnostic::Diagnostic;
use crate::ir::{self, FnId};
use crate::language::Language;
use crate::span::Span;
use crate::syntax::ast;
use function::Instance;
use report::{Checked, Reported};
use rules::Rules;
use scope::{Frame, Global};
use std::collections::{HashMap, HashSet};
use survey::Survey;

/// Checks a program that parsed without errors. The IR is `None` if there is an error.
pub fn check(program: &ast::Program, language: Language) -> (Option<ir::Program>, Vec<Diagnostic>) {
    let rules = Rules::of(language);
    let survey = Survey::of(program, &rules);
    let mut facts = infer::Facts::default();
    loop {
        let mut checker = Checker::new(rules, &survey, facts);
        let main = checker.round();
        if checker.is_settled() {
            return checker.finish(main);
        }
        facts = checker.facts;
    }
}

/// The state of one round.
struct Checker<'a> {
    rules: Rules,
    survey: &'a Survey<'a>,
    facts: infer::Facts,
    progress: infer::Progress,
    /// The function being checked.
    frame: Frame<'a>,
    /// The top-level variables whose declarations have been reached.
    globals: HashMap<&'a str, Global<'a>>,
    /// Indexed by [`FnId`].
    instances: Vec<Instance>,
    /// The instances of each function in the source.
    instances_of: Vec<Vec<FnId>>,
    dispatchers: Vec<entry_function::Dispatcher>,
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    /// How many shape symbols have been given out.
    symbols: u32,
}

impl<'a> Checker<'a> {
    fn new(rules: Rules, survey: &'a Survey<'a>, facts: infer::Facts) -> Self {
        Self {
            rules,
            survey,
            facts,
            progress: infer::Progress::default(),
            frame: Frame::new(None, &survey.top_usage, u32::MAX),
            globals: HashMap::new(),
            instances: Vec::new(),
            instances_of: vec![Vec::new(); survey.functions.len()],
            dispatchers: Vec::new(),
            diagnostics: Vec::new(),
            errors: 0,
            symbols: 0,
        }
    }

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
            let mut functions = link::link(bodies, &self.rules, &mut self.diagnostics);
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
