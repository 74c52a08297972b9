//! The walk over a body that notes the uses of names.

use super::{Hint, Usage, Uses, as_name};
use crate::check::base::rules::Rules;
use crate::check::base::shape::written_shape;
use crate::library::{self, Update};
use crate::syntax::ast::{
    self, BinaryOp, Expr, ExprKind, Part, Stmt, StmtKind, Subscript, UnaryOp,
};
use std::collections::{HashMap, HashSet};

pub struct Walker<'a, 's> {
    pub rules: &'s Rules,
    pub functions: &'s HashMap<&'a str, usize>,
    pub usage: Usage<'a>,
    pub called: HashSet<&'a str>,
    pub calls: usize,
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

    pub fn block(&mut self, block: &'a ast::Block) {
        block.stmts.iter().for_each(|stmt| self.stmt(stmt));
    }

    pub fn stmt(&mut self, stmt: &'a Stmt) {
        match &stmt.kind {
            StmtKind::Declare {
                variables, value, ..
            } => {
                let sizes =
                    written_shape(variables.first().and_then(|variable| variable.ty.as_ref()));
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
            StmtKind::ForEach { items, body, .. } => {
                self.expr(items);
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

    fn may_update(&self, function: &str) -> bool {
        library::overloads(self.rules.caller(), function).any(|form| form.update != Update::Nothing)
    }

    /// An expression used as a statement.
    fn effect(&mut self, expr: &'a Expr) {
        let updated = match &expr.kind {
            ExprKind::Call { name, args } if self.may_update(&name.text) => args.first(),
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
        if let Some(target) = updated {
            self.note(target, |uses| {
                (uses.writes, uses.reshaped) = (uses.writes + 1, true)
            });
        }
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
            ExprKind::List(items) => items.iter().for_each(|item| self.expr(item)),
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
            ExprKind::Assign {
                op, target, value, ..
            } => {
                self.note(target, |uses| uses.reshaped |= *op == Some(BinaryOp::Mul));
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
            ExprKind::Index {
                base, subscripts, ..
            } => {
                self.hinted(base, Hint::Matrix);
                for subscript in subscripts {
                    match subscript {
                        Subscript::At(index) => self.hinted(index, Hint::Int),
                        Subscript::Range {
                            start, end, step, ..
                        } => start
                            .iter()
                            .chain(end)
                            .chain(step.as_deref())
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
            .then(|| library::overloads(self.rules.caller(), name).next());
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
