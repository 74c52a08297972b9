//! Matrices of entry functions, which `.@` applies.

use crate::check::base::frame::Frame;
use crate::check::base::instance::{Dispatcher, Instance, by_value};
use crate::check::base::nodes::matrix;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::ir::{self, BinaryOp, Expr, ExprKind, FnId, Scalar, Stmt, StmtKind, Type, VarId};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind as Ast, FunctionKind};
use std::collections::BTreeSet;

impl<'a> Checker<'a> {
    /// `functions .@ subject`
    pub fn apply_each(
        &mut self,
        functions: &'a ast::Expr,
        subject: Value,
        span: Span,
    ) -> Checked<Value> {
        let functions = self.expr(functions)?;
        let Ty::Functions(element) = functions.ty else {
            return Err(self.error(
                functions.span,
                format!(
                    "`@` applies a function or a matrix of functions, but this is {}",
                    self.rules.a(&functions.ty)
                ),
            ));
        };
        self.shared_shape(&[functions.clone(), subject.clone()], "`@`", span)?;
        let next = FnId(self.instances.len());
        let id = *self.dispatcher(element).id.get_or_insert(next);
        if id == next {
            self.instances
                .push(Instance::synthetic(0, Ty::Matrix(element)));
        }
        self.over_entries(subject, element, vec![functions.expr], span, |_, args| {
            Expr::new(ExprKind::Call(id, args), Type::Matrix(element), span)
        })
    }

    fn dispatcher(&mut self, element: Scalar) -> &mut Dispatcher {
        let index = self
            .dispatchers
            .iter()
            .position(|known| known.element == element)
            .unwrap_or_else(|| {
                self.dispatchers.push(Dispatcher {
                    element,
                    members: BTreeSet::new(),
                    id: None,
                });
                self.dispatchers.len() - 1
            });
        &mut self.dispatchers[index]
    }

    /// An entry of a matrix of functions.
    pub fn function_entry(&mut self, entry: &'a ast::Expr) -> Checked<Value> {
        let Some(index) = self
            .function_named(entry)
            .filter(|&index| self.survey.functions[index].kind != FunctionKind::Kernel)
        else {
            return Err(match &entry.kind {
                Ast::Name(name) if !self.is_declared(&name.text) => self.unknown_function(name, 0),
                _ => self.error(
                    entry.span,
                    "all the entries of a matrix must have one type, and the first is a function",
                ),
            });
        };
        let element = self.applied_type(self.instances_of[index][0], entry.span)?;
        if !self.survey.functions[index].params.is_empty() {
            return Err(self.error(entry.span, "a function in a matrix cannot take parameters"));
        }
        self.dispatcher(element).members.insert(index);
        Ok(
            Value::of(Expr::whole(index as i64 + 1, Scalar::I32, entry.span))
                .typed(Ty::Scalar(element)),
        )
    }

    pub fn function_matrix(
        &mut self,
        cols: usize,
        entries: Vec<Value>,
        span: Span,
    ) -> Checked<Value> {
        let first = entries[0].ty.clone();
        if let Some(odd) = entries.iter().find(|entry| entry.ty != first) {
            let message = format!(
                "the functions in a matrix must have one type, but this gives {} and the first {}",
                self.rules.a(&odd.ty),
                self.rules.a(&first)
            );
            return Err(self.error(odd.span, message));
        }
        let ty = Ty::Functions(first.element().unwrap_or(self.rules.int));
        Ok(matrix(
            cols,
            entries.into_iter().map(|entry| entry.expr).collect(),
            span,
        )
        .typed(ty))
    }

    pub fn build_dispatchers(&mut self) {
        for index in 0..self.dispatchers.len() {
            let Dispatcher {
                element,
                members,
                id: Some(id),
            } = &self.dispatchers[index]
            else {
                continue;
            };
            let (element, members, id) = (*element, members.clone(), *id);
            let span = members.first().map_or(Span::default(), |&member| {
                self.survey.functions[member].name.span
            });
            let outer = std::mem::replace(
                &mut self.frame,
                Frame::new(Some(id), &self.survey.top_usage, 0),
            );
            let params = [("entries", element), ("functions", Scalar::I32)]
                .map(|(name, element)| self.frame.vars.add(name, Type::Matrix(element)));
            let sources = params.map(|param| self.frame.vars.read(param, span));
            let map = self.sweep(sources.to_vec(), |this| {
                let which = this.offset(sources[1].clone(), None);
                let cases = members
                    .into_iter()
                    .map(|member| this.dispatch_case(member, &which, params[0], element));
                Expr::zero(element, span).after(cases.collect())
            });
            self.emit(StmtKind::Return(Some(Expr::map(map, span))), span);
            let header = ir::Function {
                name: "apply_each".into(),
                span,
                params: by_value(params),
                result: Type::Matrix(element),
                ..ir::Function::default()
            };
            self.instances[id.0].body = std::mem::replace(&mut self.frame, outer).into_body(header);
        }
    }

    fn dispatch_case(
        &mut self,
        member: usize,
        which: &Expr,
        subject: VarId,
        element: Scalar,
    ) -> Stmt {
        let function = self.survey.functions[member];
        let span = function.name.span;
        (self.frame.usage, self.frame.offset) = (&self.survey.usage[member], span.start);
        let body = self.entry_body(function, subject, &[], element);
        let (mut block, value) = match body.kind {
            ExprKind::Block(block, value) => (block, *value),
            _ => (Vec::new(), body),
        };
        block.push(Stmt::new(StmtKind::Return(Some(value)), span));
        let is_chosen = Expr::binary(
            BinaryOp::Eq,
            which.clone(),
            Expr::whole(member as i64 + 1, Scalar::I32, span),
            span,
        );
        Stmt::new(StmtKind::If(is_chosen, block, Vec::new()), span)
    }
}
