//! What a body does with each name, found before it is checked. Names are not resolved, so two
//! variables with one name are taken for one, which only ever loses knowledge.

use super::rules::Rules;
use crate::library::{self, Update};
use crate::span::Span;
use crate::syntax::ast::{
    self, BinaryOp, Expr, ExprKind, Part, Stmt, StmtKind, Subscript, UnaryOp,
};
use std::collections::{HashMap, HashSet};

/// What a parameter without a type appears to be.
#[derive(Clone, Copy)]
pub(super) enum Hint {
    Matrix,
    Int,
    Bool,
    Str,
    Image,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Uses {
    /// Assignments to the whole variable, and in-place calls on it.
    pub writes: u32,
    /// It is passed to a function, which might reshape it.
    pub lent: bool,
    pub mentions: u32,
    /// How many of the mentions are as the kernel of a filter.
    pub as_kernel: u32,
    pub hint: Option<Hint>,
}

#[derive(Default)]
pub(super) struct Usage<'a> {
    pub names: HashMap<&'a str, Uses>,
    pub returns_value: bool,
}

pub(super) struct Survey<'a> {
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
    pub is_script: bool,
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
        let updating = library::signatures(rules.language)
            .filter(|signature| signature.update != Update::Nothing);
        let updating = updating.map(|signature| signature.name).collect();
        let mut walker = Walker {
            rules,
            functions: &by_name,
            updating,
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
        if !functions
            .iter()
            .zip(&usage)
            .any(|(function, usage)| may_reshape_argument(function, usage))
        {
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
            is_script,
        }
    }
}

fn may_reshape_argument(function: &ast::Function, usage: &Usage) -> bool {
    function.params.iter().any(|param| {
        let is_scalar = param
            .ty
            .as_ref()
            .is_some_and(|ty| matches!(ty.kind, ast::TypeKind::Scalar(_)));
        !is_scalar
            && usage
                .names
                .get(param.name.text.as_str())
                .is_some_and(|uses| uses.writes > 0)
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

pub(super) fn as_name(expr: &Expr) -> Option<&ast::Name> {
    match &expr.kind {
        ExprKind::Name(name) => Some(name),
        _ => None,
    }
}

/// The variable that a place is part of.
pub(super) fn root_name(expr: &Expr) -> Option<&ast::Name> {
    match &expr.kind {
        ExprKind::Index { base, .. }
        | ExprKind::Field { base, .. }
        | ExprKind::Crop { image: base, .. } => root_name(base),
        _ => as_name(expr),
    }
}

struct Walker<'a, 's> {
    rules: &'s Rules,
    functions: &'s HashMap<&'a str, usize>,
    updating: HashSet<&'static str>,
    usage: Usage<'a>,
    called: HashSet<&'a str>,
    calls: usize,
}

impl<'a> Walker<'a, '_> {
    fn note(&mut self, expr: &'a Expr, note: impl FnOnce(&mut Uses)) {
        if let Some(name) = as_name(expr) {
            note(self.usage.names.entry(&name.text).or_default());
        }
    }

    fn write(&mut self, target: &'a Expr) {
        self.note(target, |uses| uses.writes += 1);
        self.expr(target);
    }

    fn hinted(&mut self, expr: &'a Expr, hint: Hint) {
        self.note(expr, |uses| uses.hint = uses.hint.or(Some(hint)));
        self.expr(expr);
    }

    fn block(&mut self, block: &'a ast::Block) {
        block.stmts.iter().for_each(|stmt| self.stmt(stmt));
    }

    fn stmt(&mut self, stmt: &'a Stmt) {
        match &stmt.kind {
            StmtKind::Declare {
                variables, value, ..
            } => {
                let sizes = super::shape::written_shape(
                    variables.first().and_then(|variable| variable.ty.as_ref()),
                );
                sizes
                    .into_iter()
                    .flatten()
                    .chain(value)
                    .for_each(|expr| self.expr(expr));
            }
            StmtKind::Unpack { targets, value } => {
                targets.iter().for_each(|target| self.write(target));
                self.expr(value);
            }
            StmtKind::Expr(expr) => self.effect(expr),
            StmtKind::Block(block) => self.block(block),
            StmtKind::If {
                branches,
                otherwise,
            } => {
                for (condition, body) in branches {
                    self.hinted(condition, Hint::Bool);
                    self.block(body);
                }
                otherwise.iter().for_each(|body| self.block(body));
            }
            StmtKind::While { condition, body } => {
                self.hinted(condition, Hint::Bool);
                self.block(body);
            }
            StmtKind::For {
                init,
                condition,
                step,
                body,
            } => {
                init.iter().for_each(|stmt| self.stmt(stmt));
                condition.iter().for_each(|condition| self.expr(condition));
                step.iter().for_each(|step| self.effect(step));
                self.block(body);
            }
            StmtKind::Each {
                part,
                subject,
                body,
                ..
            } => {
                self.hinted(
                    subject,
                    if *part == Part::Pixel {
                        Hint::Image
                    } else {
                        Hint::Matrix
                    },
                );
                self.block(body);
            }
            StmtKind::Return(values) => {
                self.usage.returns_value |= !values.is_empty();
                values.iter().for_each(|value| self.expr(value));
            }
            StmtKind::WriteImage { image, path } => {
                [image, path].into_iter().for_each(|expr| self.expr(expr))
            }
            StmtKind::Break | StmtKind::Continue | StmtKind::Exit => {}
        }
    }

    /// An expression used as a statement.
    fn effect(&mut self, expr: &'a Expr) {
        let updated = match &expr.kind {
            ExprKind::Call { name, args } if self.updating.contains(name.text.as_str()) => {
                args.first()
            }
            // `f @ A` is not among these, as it keeps the shape of `A`.
            ExprKind::Channels { image: target, .. } => Some(&**target),
            ExprKind::Conditional {
                condition,
                then,
                otherwise,
            } => {
                self.expr(condition);
                self.effect(then);
                return self.effect(otherwise);
            }
            _ => None,
        };
        updated
            .into_iter()
            .for_each(|target| self.note(target, |uses| uses.writes += 1));
        self.expr(expr);
    }

    fn expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Int(_)
            | ExprKind::Double(_)
            | ExprKind::Bool(_)
            | ExprKind::Char(_)
            | ExprKind::String(_) => {}
            ExprKind::Null | ExprKind::Neighbour { .. } => {}
            ExprKind::Name(_) => self.note(expr, |uses| uses.mentions += 1),
            ExprKind::Matrix(rows) => rows.iter().flatten().for_each(|entry| self.expr(entry)),
            ExprKind::Zeros { rows, cols } => [rows, cols]
                .into_iter()
                .for_each(|size| self.hinted(size, Hint::Int)),
            ExprKind::Unary {
                op: UnaryOp::Transpose,
                operand,
                ..
            } => self.hinted(operand, Hint::Matrix),
            ExprKind::Unary {
                op: UnaryOp::Not,
                operand,
                ..
            } => self.hinted(operand, Hint::Bool),
            ExprKind::Unary { operand, .. } | ExprKind::Cast { operand, .. } => self.expr(operand),
            ExprKind::Binary {
                op: BinaryOp::And | BinaryOp::Or,
                left,
                right,
                ..
            } => {
                [left, right]
                    .into_iter()
                    .for_each(|side| self.hinted(side, Hint::Bool));
            }
            ExprKind::Binary {
                op, left, right, ..
            } => {
                if *op == BinaryOp::Filter {
                    self.note(right, |uses| uses.as_kernel += 1);
                }
                self.expr(left);
                self.expr(right);
            }
            ExprKind::Assign { target, value, .. } => {
                self.write(target);
                self.expr(value);
            }
            ExprKind::Increment { target, .. } => self.write(target),
            ExprKind::Conditional {
                condition,
                then,
                otherwise,
            } => {
                [condition, then, otherwise]
                    .into_iter()
                    .for_each(|part| self.expr(part));
            }
            ExprKind::Call { name, args } => self.call(&name.text, args),
            ExprKind::Index { base, subscripts } => {
                self.hinted(base, Hint::Matrix);
                for subscript in subscripts {
                    match subscript {
                        Subscript::At(index) => self.hinted(index, Hint::Int),
                        Subscript::Range { start, end, .. } => start
                            .iter()
                            .chain(end)
                            .for_each(|end| self.hinted(end, Hint::Int)),
                    }
                }
            }
            ExprKind::Field { base, .. } => self.hinted(base, Hint::Matrix),
            ExprKind::ReadImage(path) => {
                self.calls += 1;
                self.expr(path);
            }
            ExprKind::Crop {
                image,
                x,
                width,
                y,
                height,
            } => [image, x, width, y, height]
                .into_iter()
                .for_each(|part| self.expr(part)),
            ExprKind::Channels { image, outputs, .. } => {
                self.expr(image);
                outputs
                    .iter()
                    .flatten()
                    .for_each(|(_, value)| self.expr(value));
            }
        }
    }

    fn call(&mut self, name: &'a str, args: &'a [Expr]) {
        use library::Kind;
        self.calls += 1;
        let is_own = self.functions.contains_key(name);
        if is_own {
            self.called.insert(name);
        }
        let signature = (self.rules.infers && !is_own)
            .then(|| library::signatures(self.rules.language).find(|known| known.name == name));
        let params = signature
            .flatten()
            .map_or(&[][..], |signature| signature.params);
        for (index, arg) in args.iter().enumerate() {
            if is_own && !self.rules.by_value {
                self.note(arg, |uses| uses.lent = true);
            }
            match params.get(index).map(|param| param.kind) {
                Some(Kind::Str) => self.hinted(arg, Hint::Str),
                Some(Kind::Bounded(..)) => self.hinted(arg, Hint::Int),
                Some(Kind::Square | Kind::Doubles) => self.hinted(arg, Hint::Matrix),
                Some(Kind::Image | Kind::Grid) => self.hinted(arg, Hint::Image),
                _ => self.expr(arg),
            }
        }
    }
}
