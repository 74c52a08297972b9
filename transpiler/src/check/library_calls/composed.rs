//! Calls of library functions that are written in VSCOde.
//!
//! Each call has the function checked anew, with the types, shapes and constants of its arguments,
//! by a checker of its own that knows none of the caller's names. Whatever comes of it, IR or
//! error, is given the span of the call.

use super::Call;
use super::arguments::require_word;
use super::expansion::{Expansion, is_straight, leaves, without_constants};
use crate::check::base::inference::Facts;
use crate::check::base::instance::{Body, Known, State};
use crate::check::base::nodes::is_quiet;
use crate::check::base::shape::{Dim, Shape};
use crate::check::base::survey::Survey;
use crate::check::base::vectors::MOST_SUPPOSING_ROUNDS;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::check::expressions::Want;
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, ExprKind, FnId, Function, Literal, Scalar, Stmt, StmtKind, Tree, Type};
use crate::library::{Composition, Lift, Routine};
use crate::span::Span;
use crate::syntax::ast::{self, FunctionKind};

/// Each call is checked anew, so recursion would never end.
const DEEPEST: u8 = 16;

fn relocate(function: &mut Function, span: Span) {
    let in_block = |block: &mut Vec<Stmt>| block.iter_mut().for_each(|stmt| stmt.span = span);
    function.span = span;
    in_block(&mut function.body);
    function.body.rewrite_blocks(&mut { in_block });
    function.body.rewrite_exprs(&mut |expr| expr.span = span);
}

/// The message of a `require` that every run reaches, and that cannot hold.
fn certain_failure(body: &[Stmt]) -> Option<String> {
    let mut reached = body.iter().take_while(|stmt| !leaves(stmt));
    reached.find_map(|stmt| match &stmt.kind {
        StmtKind::Eval(Expr {
            kind: ExprKind::Routine(Routine::Require, args),
            ..
        }) => match (args[0].as_const()?, args[1].as_const()?) {
            (Literal::Bool(false), Literal::Str(message)) => Some(message.clone()),
            _ => None,
        },
        _ => None,
    })
}

/// The type that the function itself gets for an argument.
fn lifted(ty: &Ty, lift: Lift) -> Ty {
    match (lift, ty.element()) {
        (Lift::Element, Some(element)) => Ty::Scalar(element),
        (Lift::Channel, _) if *ty == Ty::Image => Ty::DOUBLES,
        _ => ty.clone(),
    }
}

impl Checker<'_> {
    pub fn composed(
        &mut self,
        composition: &'static Composition,
        mut call: Call,
    ) -> Checked<Value> {
        let (what, span) = (call.what(), call.span);
        if self.rules.library_depth == DEEPEST {
            return Err(self.error(span, format!("{what} calls itself without end")));
        }
        call.args = (call.args.into_iter().zip(&composition.function().params))
            .map(|(arg, param)| self.as_declared(arg, param, composition.generic))
            .collect();
        let id = self.check_for_call(composition, &call)?;
        let Body {
            mut function,
            result_shapes,
            ..
        } = std::mem::take(&mut self.instances[id.0].body);
        if let Some(message) = certain_failure(&function.body) {
            return Err(self.error(span, message));
        }
        self.check_words(&mut function, &call);
        let is_idle = call.want == Want::Effect && self.is_idle(id, &function, &call);
        let shape = match (composition.lift, &composition.function().kind) {
            (Lift::Element, _) | (_, FunctionKind::Stencil { .. }) => {
                self.shared_shape(&call.args, &what, span)?
            }
            _ => result_shapes.first().copied().unwrap_or(Shape::UNKNOWN),
        };
        let args = without_constants(&mut function, call.exprs());
        let result = function.result.clone();
        let expansion = if is_straight(&function.body) {
            // Where later instances keep their numbers, an empty one stays for lowering to prune.
            if id.0 + 1 == self.instances.len() {
                self.instances.pop();
            }
            Expansion::in_place(function, &mut self.frame.vars)
        } else {
            self.instances[id.0].body.function = function;
            Expansion::Call(id, result)
        };
        let on_image = args.iter().any(|arg| arg.ty == Type::IMAGE);
        let expr = match composition.lift {
            Lift::Nothing => expansion.apply(args, span),
            Lift::Channel => self.each_channel(args, span, |_, args| expansion.apply(args, span)),
            Lift::Element => {
                self.frame
                    .vars
                    .per_element(args, span, |args| match expansion.apply(args, span) {
                        element if on_image => element.cast(Scalar::F64),
                        element => element,
                    })
            }
        };
        // A quiet value gets this warning where it is discarded.
        if is_idle && !is_quiet(&expr) {
            self.warn_unused(span);
        }
        let shape = if expr.ty.is_grid() {
            shape
        } else {
            Shape::UNKNOWN
        };
        Ok(Value {
            parts: result_shapes,
            ..Value::of(expr).shaped(shape).at(span)
        })
    }

    /// An argument that fits its kind, with the numbers that the parameter declares.
    fn as_declared(&mut self, arg: Value, param: &ast::Variable, generic: bool) -> Value {
        let rules = self.rules.inside_library();
        let declared = param
            .ty
            .as_ref()
            .filter(|ty| !matches!(ty.kind, ast::TypeKind::Matrix { element: None, .. }));
        match declared.and_then(|ty| rules.resolve(ty).element()) {
            Some(Scalar::F64) if generic => arg,
            Some(element) if element.is_number() && arg.ty != Ty::Image => {
                self.with_element(arg, element)
            }
            _ => arg,
        }
    }

    /// Adds the function's instance for this call, and after it those that it needs.
    fn check_for_call(&mut self, composition: &'static Composition, call: &Call) -> Checked<FnId> {
        let rules = self.rules.inside_library();
        let mut survey = Survey::of(&composition.program, &rules);
        // Its own name means the library's function, whose other forms it may call.
        survey.by_name.clear();
        let mut inner = Checker::new(rules, &survey, Facts::default());
        (inner.instances, inner.symbols) = (std::mem::take(&mut self.instances), self.symbols);

        let types = call
            .args
            .iter()
            .map(|arg| lifted(&arg.ty, composition.lift));
        let id = inner.add_instance(0, types.collect());
        let (function, instance) = (composition.function(), &mut inner.instances[id.0]);
        instance.known = call.args.iter().map(|arg| self.known(arg)).collect();
        if matches!(function.kind, FunctionKind::Stencil { .. }) && function.results.is_none() {
            instance.result = instance
                .params
                .first()
                .and_then(Ty::element)
                .map(Ty::Scalar);
        }
        if inner.call_shapes(function, &call.args).is_ok() {
            inner.check_instance(id);
            // It has learnt the type of its result, or the type or shape of a variable.
            while std::mem::take(&mut inner.progress).stale
                && inner.facts.rounds <= MOST_SUPPOSING_ROUNDS
            {
                (inner.facts.rounds, inner.errors) = (inner.facts.rounds + 1, 0);
                inner.diagnostics.clear();
                inner.instances.truncate(id.0 + 1);
                inner.instances[id.0].state = State::Waiting;
                inner.check_instance(id);
            }
        }
        inner.instances[id.0].state = State::Done;

        (self.instances, self.symbols) = (inner.instances, inner.symbols);
        for instance in &mut self.instances[id.0..] {
            instance.body.function.public = false;
            relocate(&mut instance.body.function, call.span);
        }
        // Its warnings are not the caller's to mend, and one error is enough.
        let Some(error) = inner.diagnostics.into_iter().find(Diagnostic::is_error) else {
            return Ok(id);
        };
        let inside = format!("inside {} ({})", call.what(), composition.place(error.span));
        Err(self.report(Diagnostic::error(call.span, error.message).with_label(call.span, inside)))
    }

    fn known(&self, arg: &Value) -> Known {
        let is_scalar = arg.ty.is_scalar();
        Known {
            shape: arg.shape,
            dim: if arg.expr.ty.is_integer() {
                self.dim_of(&arg.expr)
            } else {
                Dim::Unknown
            },
            value: is_scalar.then(|| self.constant(&arg.expr)).flatten(),
        }
    }

    /// Has the function start by checking the words that were not constants.
    fn check_words(&self, function: &mut Function, call: &Call) {
        let params = call.signature.params.iter().zip(&function.params);
        for ((param, own), arg) in params.zip(&call.args).rev() {
            if let Some(words) = param.kind.words()
                && self.constant_scalar(&arg.expr).is_none()
            {
                let what = format!("the argument `{}` of {}", param.name, call.what());
                let text = function.vars.read(own.var, call.span);
                function.body.insert(0, require_word(&text, words, &what));
            }
        }
    }

    /// Whether the call only gives a value.
    fn is_idle(&self, id: FnId, function: &Function, call: &Call) -> bool {
        let acts = |function: &Function| {
            function.body.any_stmt(|stmt| matches!(stmt.kind, StmtKind::Print { .. }))
                || function.body.any_expr(
                    |expr| matches!(expr.kind, ExprKind::Routine(routine, _) if routine.facts().effect),
                )
        };
        let callees = self.instances[id.0..].iter().map(|it| &it.body.function);
        function.result != Type::Unit
            && call.args.iter().all(|arg| is_quiet(&arg.expr))
            && !callees.chain([function]).any(acts)
    }
}
