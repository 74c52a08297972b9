//! Entry functions, which `@` runs at each entry of a matrix, and matrices of them.

use super::function::{Instance, by_value};
use super::literal::matrix;
use super::scope::Frame;
use super::stencil::OLD_VALUES;
use super::value::{Ty, Value};
use super::{Checked, Checker};
use crate::ir::{
    self, BinaryOp, Border, Expr, ExprKind, FnId, Scalar, Stmt, StmtKind, Type, UnaryOp, VarId,
};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind as Ast, FunctionKind};
use std::collections::BTreeSet;

/// The function that applies every matrix of functions with one result type. Such a matrix holds
/// the index of each function plus one, so that zero is no function.
pub(super) struct Dispatcher {
    element: Scalar,
    /// The functions that stand in some matrix.
    members: BTreeSet<usize>,
    id: Option<FnId>,
}

fn reads_neighbours(function: &ast::Function) -> bool {
    matches!(
        function.kind,
        FunctionKind::Entry {
            reads_neighbours: true,
            ..
        }
    )
}

impl<'a> Checker<'a> {
    /// Emits the body of a function that reads neighbours. Its first parameter is the matrix.
    pub(super) fn entry_function(&mut self, id: FnId) -> (Vec<VarId>, Ty) {
        let function = self.source_of(id);
        let span = function.name.span;
        let Some(element) = self.element_result(id) else {
            self.error(
                span,
                format!(
                    "`{}` reads entries, so it must return one: an int, a float or a boolean",
                    function.name.text
                ),
            );
            return (Vec::new(), Ty::Void);
        };
        let subject = self.frame.vars.add("entries", Type::Matrix(element));
        let params = self.parameters(id);
        params
            .iter()
            .filter(|&&param| !self.read(param, span).ty.is_scalar())
            .copied()
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|param| self.make_read_only(param, OLD_VALUES));
        let source = self.frame.vars.read(subject, span);
        let map = self.sweep(vec![source], |this| {
            this.entry_body(function, subject, &params, element)
        });
        self.emit(StmtKind::Return(Some(Expr::map(map, span))), span);
        (
            [subject].into_iter().chain(params).collect(),
            Ty::Matrix(element),
        )
    }

    fn entry_body(
        &mut self,
        function: &'a ast::Function,
        subject: VarId,
        params: &[VarId],
        element: Scalar,
    ) -> Expr {
        let border = if matches!(function.kind, FunctionKind::Entry { wraps: true, .. }) {
            Border::Wrap
        } else {
            Border::Zero
        };
        self.frame.sweep.get_or_insert_default().subject = Some((subject, border));
        self.element_function(function, params, element)
    }

    fn subject(&mut self, span: Span) -> Checked<(Expr, Border)> {
        match self.frame.sweep.as_ref().and_then(|sweep| sweep.subject) {
            Some((subject, border)) => Ok((self.frame.vars.read(subject, span), border)),
            None => Err(self.error(span, "`#C` and its neighbours only exist inside a function")),
        }
    }

    pub(super) fn neighbour(&mut self, down: i32, right: i32, span: Span) -> Checked<Value> {
        let (subject, border) = self.subject(span)?;
        Ok(Value::of(self.offset(
            subject,
            Some((border, Expr::int(down, span), Expr::int(right, span))),
        )))
    }

    /// `#N == null`, or with `is_equal` false, `#N != null`.
    pub(super) fn null_test(
        &mut self,
        neighbour: &ast::Expr,
        is_equal: bool,
        span: Span,
    ) -> Checked<Value> {
        let Ast::Neighbour { dy, dx } = neighbour.kind else {
            return Err(self.error_with(
                neighbour.span,
                "only a neighbour such as `#N` can be compared with `null`",
                "in a variable or in arithmetic, `null` is 0",
            ));
        };
        let (subject, border) = self.subject(neighbour.span)?;
        let binary = |op, a, b| Expr::binary(op, a, b, span);
        let moves = [dy, dx]
            .into_iter()
            .enumerate()
            .filter(|&(_, step)| step != 0 && border != Border::Wrap);
        let at_edge = moves.map(|(axis, step)| {
            let last = binary(
                BinaryOp::Sub,
                subject.clone().size(ir::AXES[axis]),
                Expr::int(1, span),
            );
            binary(
                BinaryOp::Eq,
                self.position(axis, span),
                if step < 0 { Expr::int(0, span) } else { last },
            )
        });
        let outside = at_edge
            .reduce(|a, b| binary(BinaryOp::Or, a, b))
            .unwrap_or(Expr::bool(false, span));
        Ok(Value::of(if is_equal {
            outside
        } else {
            Expr::unary(UnaryOp::Not, outside, span)
        }))
    }

    /// `function @ subject`, where the left side names a function, calls one to give it its own
    /// arguments, or is a matrix of functions.
    pub(super) fn apply(
        &mut self,
        function: &'a ast::Expr,
        subject: Value,
        span: Span,
    ) -> Checked<Value> {
        let called = match &function.kind {
            Ast::Call { name, args } => self
                .survey
                .by_name
                .get(name.text.as_str())
                .map(|&index| (index, &args[..])),
            Ast::Name(name) if !self.is_declared(&name.text) => Some((
                self.function_named(function)
                    .ok_or_else(|| self.unknown_function(name))?,
                &[][..],
            )),
            _ => None,
        };
        let Some((index, args)) = called.filter(|&(index, _)| {
            !matches!(
                self.instances[self.instances_of[index][0].0].result,
                Some(Ty::Functions(_))
            )
        }) else {
            return self.apply_each(function, subject, span);
        };
        let id = self.instances_of[index][0];
        let element = self.applied_type(id, function.span)?;
        let args = self
            .own_arguments(index, None, args, function.span)
            .and_then(|args| self.fit_arguments(id, args))?;
        let args = args.into_iter().map(|arg| arg.expr).collect();
        if reads_neighbours(self.source_of(id)) {
            return self.over_entries(subject, element, args, span, |_, args| {
                Expr::new(ExprKind::Call(id, args), Type::Matrix(element), span)
            });
        }
        self.over_entries(subject, element, args, span, |vars, mut args| {
            let source = args.remove(0);
            let inputs = vec![ir::Input {
                source,
                var: vars.add("entry", Type::Scalar(element)),
                border: None,
            }];
            Expr::map(
                ir::Map {
                    inputs,
                    position: None,
                    body: Expr::new(ExprKind::Call(id, args), Type::Scalar(element), span),
                    table_key: None,
                },
                span,
            )
        })
    }

    fn applied_type(&mut self, id: FnId, span: Span) -> Checked<Scalar> {
        let function = self.source_of(id);
        self.element_result(id)
            .ok_or_else(|| match reads_neighbours(function) {
                true => super::Reported,
                false => self.error(
                    span,
                    format!(
                        "`{}` does not return an int, a float or a \
                 boolean, so it cannot be applied to entries",
                        function.name.text
                    ),
                ),
            })
    }

    /// Gives `body` the subject, or each channel of it, as a matrix of `element`, and then `rest`.
    fn over_entries(
        &mut self,
        subject: Value,
        element: Scalar,
        rest: Vec<Expr>,
        span: Span,
        body: impl FnOnce(&mut ir::Vars, Vec<Expr>) -> Expr,
    ) -> Checked<Value> {
        let subject = match subject.ty {
            Ty::Image if element.is_number() => subject,
            Ty::Matrix(from) if from == element || from.is_integer() && element == Scalar::F64 => {
                self.with_element(subject, element)
            }
            _ => {
                return Err(self.mismatch(
                    &subject,
                    &Ty::Matrix(element),
                    &format!(
                        "what {} function is applied to",
                        self.rules.a(&Ty::Scalar(element))
                    ),
                ));
            }
        };
        self.staged(|this| {
            let rest: Vec<_> = rest
                .into_iter()
                .map(|arg| {
                    if arg.as_const().is_some() {
                        arg
                    } else {
                        this.temporary("argument", arg)
                    }
                })
                .collect();
            let applied = this.each_channel(vec![subject.expr], span, |vars, mut operands| {
                if operands[0].element() != element {
                    operands = vec![vars.per_element(operands, span, |mut entries| {
                        entries.remove(0).cast(element)
                    })];
                }
                body(vars, operands.into_iter().chain(rest).collect())
            });
            Ok(Value::of(applied).shaped(subject.shape))
        })
    }

    /// `functions .@ subject`
    fn apply_each(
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
    pub(super) fn function_entry(&mut self, entry: &'a ast::Expr) -> Checked<Value> {
        let Some(index) = self
            .function_named(entry)
            .filter(|&index| self.survey.functions[index].kind != FunctionKind::Kernel)
        else {
            return Err(match &entry.kind {
                Ast::Name(name) if !self.is_declared(&name.text) => self.unknown_function(name),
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

    pub(super) fn function_matrix(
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

    pub(super) fn build_dispatchers(&mut self) {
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
