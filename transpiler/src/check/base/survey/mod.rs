//! What a body does with each name, found before it is checked. Names are not resolved, so two
//! variables with one name are taken for one, which only ever loses knowledge.

mod walker;

use super::rules::Rules;
use crate::span::Span;
use crate::syntax::ast::{self, Expr, ExprKind, Stmt, StmtKind};
use std::collections::{HashMap, HashSet};
use walker::Walker;

/// What a parameter without a type appears to be.
#[derive(Clone, Copy)]
pub enum Hint {
    Matrix,
    Int,
    Bool,
    Str,
    Image,
}

#[derive(Clone, Copy, Default)]
pub struct Uses {
    /// Assignments to the whole variable, and in-place calls on it.
    pub writes: u32,
    /// It is passed to a function, which might reshape it.
    pub lent: bool,
    /// It is the target of an in-place call or of `*=`, which may reshape a caller's matrix.
    pub reshaped: bool,
    pub mentions: u32,
    /// How many of the mentions are as the kernel of a filter.
    pub as_kernel: u32,
    pub hint: Option<Hint>,
}

#[derive(Default)]
pub struct Usage<'a> {
    pub names: HashMap<&'a str, Uses>,
    pub returns_value: bool,
}

pub struct Survey<'a> {
    pub functions: Vec<&'a ast::Function>,
    pub statements: Vec<&'a Stmt>,
    /// The first function of each name.
    pub by_name: HashMap<&'a str, usize>,
    /// Of each function's body.
    pub usage: Vec<Usage<'a>>,
    /// Of the top level, together with all the functions that can write its variables.
    pub top_usage: Usage<'a>,
    /// Where each variable of the outermost block is first declared.
    pub top_names: HashMap<&'a str, Span>,
    pub called: HashSet<&'a str>,
    /// Whether any function may change the shape of its caller's matrix.
    pub reshapes_arguments: bool,
    pub is_script: bool,
    pub files: &'a ast::Files,
}

impl<'a> Survey<'a> {
    pub fn of(program: &'a ast::Program, rules: &Rules) -> Self {
        let (mut functions, mut statements, mut by_name) = (Vec::new(), Vec::new(), HashMap::new());
        for item in &program.items {
            match item {
                ast::Item::Stmt(stmt) => statements.push(stmt),
                ast::Item::Function(function) => {
                    by_name
                        .entry(function.name.text.as_str())
                        .or_insert(functions.len());
                    functions.push(function);
                }
            }
        }
        let mut walker = Walker {
            rules,
            functions: &by_name,
            usage: Usage::default(),
            called: HashSet::new(),
            calls: 0,
        };
        let mut is_script = false;
        let mut top_names = HashMap::new();
        for stmt in &statements {
            let calls = walker.calls;
            walker.stmt(stmt);
            is_script |= match stmt.kind {
                StmtKind::Declare { constant, .. } => {
                    !constant && (functions.is_empty() || walker.calls > calls)
                }
                _ => true,
            };
            for name in declared_by(stmt, rules) {
                top_names.entry(name.text.as_str()).or_insert(name.span);
            }
        }
        let mut top_usage = std::mem::take(&mut walker.usage);
        let survey_body = |function: &&'a ast::Function| {
            walker.block(&function.body);
            std::mem::take(&mut walker.usage)
        };
        let mut usage: Vec<_> = functions.iter().map(survey_body).collect();
        let any_parameter = |test: fn(&Uses) -> bool| {
            (functions.iter().zip(&usage))
                .any(|(function, usage)| has_parameter(function, usage, test))
        };
        let reshapes_arguments = any_parameter(|uses| uses.reshaped);
        if !any_parameter(|uses| uses.writes > 0) {
            let all = usage
                .iter_mut()
                .chain([&mut top_usage])
                .flat_map(|usage| usage.names.values_mut());
            all.for_each(|uses| uses.lent = false);
        }
        if rules.shares_variables {
            for (name, uses) in usage.iter().flat_map(|usage| &usage.names) {
                let total = top_usage.names.entry(name).or_default();
                total.writes += uses.writes;
                total.lent |= uses.lent;
                total.mentions += uses.mentions;
                total.as_kernel += uses.as_kernel;
            }
        }
        let called = walker.called;
        Self {
            functions,
            statements,
            by_name,
            usage,
            top_usage,
            top_names,
            called,
            reshapes_arguments,
            is_script,
            files: &program.files,
        }
    }

    /// The program's own function that a call means. A file knows only those that it imports.
    pub fn function(&self, name: &ast::Name) -> Option<usize> {
        let index = *self.by_name.get(name.text.as_str())?;
        let defined = self.functions[index].name.span.start;
        self.files.sees(name.span.start, defined).then_some(index)
    }
}

/// Whether a parameter that is not a scalar passes the test.
fn has_parameter(function: &ast::Function, usage: &Usage, test: fn(&Uses) -> bool) -> bool {
    function.params.iter().any(|param| {
        let is_scalar = param
            .ty
            .as_ref()
            .is_some_and(|ty| matches!(ty.kind, ast::TypeKind::Scalar(_)));
        !is_scalar && usage.names.get(param.name.text.as_str()).is_some_and(test)
    })
}

fn declared_by<'a>(stmt: &'a Stmt, rules: &Rules) -> Vec<&'a ast::Name> {
    match &stmt.kind {
        StmtKind::Declare { variables, .. } => {
            variables.iter().map(|variable| &variable.name).collect()
        }
        StmtKind::Unpack { targets, .. } if rules.unpacking_declares => {
            targets.iter().filter_map(as_name).collect()
        }
        StmtKind::Expr(Expr {
            kind: ExprKind::Assign { target, .. },
            ..
        }) if rules.infers => as_name(target).into_iter().collect(),
        _ => Vec::new(),
    }
}

pub fn as_name(expr: &Expr) -> Option<&ast::Name> {
    match &expr.kind {
        ExprKind::Name(name) => Some(name),
        _ => None,
    }
}

/// The variable that a place is part of.
pub fn root_name(expr: &Expr) -> Option<&ast::Name> {
    match &expr.kind {
        ExprKind::Index { base, .. }
        | ExprKind::Field { base, .. }
        | ExprKind::Crop { image: base, .. } => root_name(base),
        _ => as_name(expr),
    }
}
