//! `return`, inferred results, and paths that end without one.

use crate::check::base::frame::Returns;
use crate::check::base::report::{all, counted};
use crate::check::base::rules::FallingOff;
use crate::check::base::shape::{Expected, Shape, written_shape};
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::check::expressions::Want;
use crate::ir::{Block, Expr, FnId, Scalar, StmtKind};
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast::{self, StmtKind as Kind};

/// Whether no path runs past these statements.
fn always_leaves(stmts: &[ast::Stmt]) -> bool {
    let is_true = |condition: &ast::Expr| condition.kind == ast::ExprKind::Bool(true);
    stmts.iter().rev().any(|stmt| match &stmt.kind {
        Kind::Return(_) | Kind::Exit => true,
        Kind::Block(block) => always_leaves(&block.stmts),
        Kind::If {
            branches,
            otherwise: Some(otherwise),
        } => branches
            .iter()
            .map(|(_, body)| body)
            .chain([otherwise])
            .all(|body| always_leaves(&body.stmts)),
        Kind::While { condition, body } => is_true(condition) && !breaks(body),
        Kind::For {
            condition, body, ..
        } => condition.as_ref().is_none_or(is_true) && !breaks(body),
        _ => false,
    })
}

fn breaks(block: &ast::Block) -> bool {
    block.stmts.iter().any(|stmt| match &stmt.kind {
        Kind::Break => true,
        Kind::Block(block) => breaks(block),
        Kind::If {
            branches,
            otherwise,
        } => branches
            .iter()
            .map(|(_, body)| body)
            .chain(otherwise)
            .any(breaks),
        _ => false,
    })
}

fn ends_in_return(block: &Block) -> bool {
    match block.last().map(|stmt| &stmt.kind) {
        Some(StmtKind::Return(_)) => true,
        Some(StmtKind::If(_, yes, no)) => ends_in_return(yes) && ends_in_return(no),
        _ => false,
    }
}

/// The type that holds the values of both.
fn joined(a: &Ty, b: &Ty) -> Option<Ty> {
    match (a, b) {
        (Ty::Tuple(a), Ty::Tuple(b)) if a.len() == b.len() => a
            .iter()
            .zip(b)
            .map(|(a, b)| joined(a, b))
            .collect::<Option<_>>()
            .map(Ty::Tuple),
        _ if a == b => Some(a.clone()),
        _ => Some(a.with_element(Scalar::F64)).filter(|wide| {
            a.is_numeric() && b.is_numeric() && *wide == b.with_element(Scalar::F64)
        }),
    }
}

impl<'a> Checker<'a> {
    /// Emits an ordinary function's body, and gives its result.
    pub fn plain_body(&mut self, id: FnId) -> Ty {
        let function = self.source_of(id);
        let written = function.results.iter().flatten();
        let shapes: Vec<_> = written
            .map(|ty| self.expected(written_shape(Some(ty))?).ok())
            .collect();
        let sizes = shapes
            .first()
            .cloned()
            .flatten()
            .filter(|_| shapes.len() == 1);
        self.frame.returns = match &self.instances[id.0].result {
            Some(ty) if function.results.is_some() || *ty == Ty::Void => Returns::Declared {
                function: &function.name.text,
                ty: ty.clone(),
                shapes,
            },
            _ => Returns::Inferred(id),
        };
        self.scoped(|this| this.statements(&function.body.stmts));
        let result = self.instances[id.0].result.clone().unwrap_or(Ty::Void);
        self.check_ending(function, &result);
        if result != Ty::Void && !ends_in_return(&self.frame.block) {
            let span = function.name.span;
            let zero = sizes.map_or_else(
                || result.zero(span),
                |sizes| Expr::routine(Routine::Zeros, sizes.sizes.into(), result.ir(), span),
            );
            self.emit(StmtKind::Return(Some(zero)), span);
        }
        result
    }

    /// The body of a function that runs at each element, as the value of that element.
    pub fn element_body(&mut self, function: &'a ast::Function, element: Scalar) -> Expr {
        let ty = Ty::Scalar(element);
        self.frame.returns = Returns::Declared {
            function: &function.name.text,
            ty: ty.clone(),
            shapes: Vec::new(),
        };
        let mut block = self.block(&function.body);
        self.check_ending(function, &ty);
        match block
            .pop_if(|last| matches!(last.kind, StmtKind::Return(_)))
            .map(|last| last.kind)
        {
            Some(StmtKind::Return(Some(value))) => value.after(block),
            _ => Expr::zero(element, function.name.span).after(block),
        }
    }

    fn check_ending(&mut self, function: &ast::Function, result: &Ty) {
        if *result == Ty::Void
            || self.rules.falling_off == FallingOff::Zero
            || always_leaves(&function.body.stmts)
        {
            return;
        }
        let message = format!(
            "`{}` can reach its end without returning {}",
            function.name.text,
            self.rules.a(result)
        );
        if self.rules.falling_off == FallingOff::Error {
            self.error_with(
                function.name.span,
                message,
                "end every path with a `return`",
            );
        } else {
            self.warn(function.name.span, message, "it then returns zero");
        }
    }

    pub fn return_stmt(&mut self, values: &'a [ast::Expr], span: Span) -> Checked<()> {
        let value = match (self.frame.returns.clone(), values) {
            (Returns::TopLevel, []) if self.rules.top_level_returns => None,
            (Returns::TopLevel, [_, ..]) if self.rules.top_level_returns => {
                return Err(self.error(span, "`return` takes no value outside a function"));
            }
            (Returns::TopLevel, _) => {
                return Err(self.error(span, "`return` is outside any function"));
            }
            (Returns::Kernel(outputs), []) => Some(self.kernel_result(&outputs, span)?),
            (Returns::Kernel(_), _) => {
                return Err(self.error_with(
                    span,
                    "a kernel returns no value",
                    "set `red_out`, `green_out` and `blue_out`",
                ));
            }
            (Returns::Declared { ty: Ty::Void, .. }, []) => None,
            (Returns::Declared { function, ty, .. }, []) => {
                return Err(self.error(
                    span,
                    format!("`{function}` must return {}", self.rules.a(&ty)),
                ));
            }
            (
                Returns::Declared {
                    function,
                    ty,
                    shapes,
                },
                _,
            ) => self.declared_result(function, &ty, &shapes, values, span)?,
            (Returns::Inferred(id), _) => self.inferred_result(id, values, span)?,
        };
        self.emit(StmtKind::Return(value), span);
        Ok(())
    }

    fn declared_result(
        &mut self,
        function: &str,
        ty: &Ty,
        shapes: &[Option<Expected>],
        values: &'a [ast::Expr],
        span: Span,
    ) -> Checked<Option<Expr>> {
        let what = || format!("the result of `{function}`");
        let parts = match (ty, values) {
            (Ty::Void, [value]) => {
                let value = self.lower(value, Want::Value)?;
                if value.ty != Ty::Void {
                    let help = self
                        .rules
                        .masks
                        .then(|| format!("declare it `-> {}`", self.rules.name(&value.ty)));
                    return Err(self.error_hinted(
                        value.span,
                        format!(
                            "`{function}` is void, but this returns {}",
                            self.rules.a(&value.ty)
                        ),
                        help,
                    ));
                }
                self.discard(value);
                return Ok(None);
            }
            (_, [value]) => {
                let value = self.expr_for(value, ty)?;
                let value = self.coerce(value, ty, &what)?;
                if shapes.iter().all(Option::is_none) {
                    vec![value]
                } else {
                    self.take_apart(value)
                }
            }
            (Ty::Tuple(types), _) if types.len() == values.len() => {
                all(values.iter().zip(types).map(|(value, ty)| {
                    let value = self.expr_for(value, ty)?;
                    self.coerce(value, ty, &|| format!("this result of `{function}`"))
                }))?
            }
            _ => {
                return Err(self.error(
                    span,
                    format!(
                        "`{function}` must return {}, but this is {}",
                        self.rules.a(ty),
                        counted(values.len(), "value")
                    ),
                ));
            }
        };
        self.note_shapes(&parts, shapes);
        let is_unproven = |(part, shape): (&Value, &Option<Expected>)| {
            shape
                .as_ref()
                .is_some_and(|expected| !part.shape.is(expected.shape))
        };
        let needs_checks = parts.iter().zip(shapes).any(is_unproven);
        let mut results = Vec::new();
        for (index, part) in parts.into_iter().enumerate() {
            let expected = shapes
                .get(index)
                .and_then(Option::as_ref)
                .filter(|expected| !part.shape.is(expected.shape));
            expected
                .map(|expected| self.fit_shape(&part, expected.shape, &what()))
                .transpose()?;
            let result = match values.len() {
                _ if !needs_checks => part.expr,
                1 => self.reusable("result", part.expr),
                _ => self.temporary("result", part.expr),
            };
            self.frame.block.extend(
                expected.map(|expected| expected.check(&result, Expr::string(what(), span))),
            );
            results.push(result);
        }
        Ok(if results.len() == 1 {
            results.pop()
        } else {
            Some(Expr::tuple(results, span))
        })
    }

    /// Keeps what a library function's caller can know of the shapes of its results.
    fn note_shapes(&mut self, values: &[Value], declared: &[Option<Expected>]) {
        if !self.rules.is_library() {
            return;
        }
        let mut shapes: Vec<Shape> = match values {
            [tuple] if matches!(tuple.ty, Ty::Tuple(_)) => tuple.parts.clone(),
            _ => values.iter().map(|value| value.shape).collect(),
        };
        for (shape, declared) in shapes.iter_mut().zip(declared) {
            *shape = declared.as_ref().map_or(*shape, |it| shape.both(it.shape));
        }
        if let Some(earlier) = &self.frame.result_shapes {
            shapes = (shapes.iter().zip(earlier))
                .map(|(a, b)| a.either(*b))
                .collect();
        }
        self.frame.result_shapes = Some(shapes);
    }

    fn inferred_result(
        &mut self,
        id: FnId,
        values: &'a [ast::Expr],
        span: Span,
    ) -> Checked<Option<Expr>> {
        let mut parts = match values {
            [value] => vec![self.lower(value, Want::Value)?],
            _ => all(values.iter().map(|value| self.expr(value)))?,
        };
        self.note_shapes(&parts, &[]);
        let given = Ty::returning(parts.iter().map(|part| part.ty.clone()).collect());
        let instance = &mut self.instances[id.0];
        let Some(result) = instance
            .result
            .as_ref()
            .map_or(Some(given.clone()), |known| joined(known, &given))
        else {
            let known = self.rules.a(instance.result.as_ref().unwrap_or(&Ty::Void));
            let message = format!(
                "`{}` returns {known} elsewhere, but {} here",
                self.source_of(id).name.text,
                self.rules.a(&given)
            );
            return Err(self.error(span, message));
        };
        self.progress.learnt |= instance.result.is_none();
        self.progress.stale |= instance
            .result
            .as_ref()
            .is_some_and(|known| *known != result);
        self.facts.results.insert(instance.key, result.clone());
        instance.result = Some(result.clone());
        let what = || "the result".to_owned();
        match &result {
            Ty::Void => {
                parts.into_iter().for_each(|part| self.discard(part));
                Ok(None)
            }
            Ty::Tuple(types) if parts.len() > 1 => {
                let parts = all(parts
                    .into_iter()
                    .zip(types)
                    .map(|(part, ty)| Ok(self.coerce(part, ty, &what)?.expr)))?;
                Ok(Some(Expr::tuple(parts, span)))
            }
            _ => Ok(Some(self.coerce(parts.remove(0), &result, &what)?.expr)),
        }
    }
}
