//! Kernel functions, which set three outputs at each pixel. Each output becomes a map of its own
//! over the statements that it needs, unless the body has effects and so must run just once.

use super::channels::without_idle_inputs;
use crate::check::base::frame::{Binding, Entry, Outputs, Returns};
use crate::check::base::instance::State;
use crate::check::base::nodes::channel;
use crate::check::base::shape::{Dim, Shape};
use crate::check::base::variable::Declared;
use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::check::functions::stencil::implicit_name;
use crate::ir::{
    AXES, Block, Border, Expr, ExprKind, FnId, Map, Stmt, StmtKind, Tree, Type, VarId,
};
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast::{self, FunctionKind, Name, TypeKind};
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

const CHANNELS: [&str; 3] = ["red", "green", "blue"];

static OUTPUTS: LazyLock<[Name; 3]> =
    LazyLock::new(|| ["red_out", "green_out", "blue_out"].map(implicit_name));

/// Whether `code` prints, touches a file or writes a shared variable. Lists what it calls.
fn acts(
    code: &(impl Tree + ?Sized),
    is_shared: impl Fn(VarId) -> bool,
    callees: &mut Vec<FnId>,
) -> bool {
    let mut found = code.any_stmt(|stmt| matches!(stmt.kind, StmtKind::Print { .. }));
    code.each_write(&mut |var| found |= is_shared(var));
    code.each_expr(&mut |expr| match expr.kind {
        ExprKind::Routine(routine, _) => found |= routine.facts().effect,
        ExprKind::Call(callee, _) => callees.push(callee),
        _ => {}
    });
    found
}

/// The number variable that a statement does nothing but set.
fn sets(stmt: &Stmt) -> Option<(VarId, &Expr)> {
    let (var, value) = match &stmt.kind {
        StmtKind::Let(vars, value) if vars.len() == 1 => (vars[0], value),
        StmtKind::Assign(place, value) => (place.as_var()?, value),
        _ => return None,
    };
    (!value.ty.is_heap() && !value.any_stmt(|_| true)).then_some((var, value))
}

/// Removes the assignments that only the other outputs need.
fn sliced(mut map: Map) -> Map {
    let mut mentions: HashMap<VarId, usize> = HashMap::new();
    let mut inputs: HashMap<VarId, Vec<VarId>> = HashMap::new();
    map.body
        .each_mention(&mut |var| *mentions.entry(var).or_default() += 1);
    map.body.each_stmt(&mut |stmt| {
        if let Some((var, value)) = sets(stmt) {
            stmt.each_mention(&mut |mentioned| {
                _ = mentions.entry(mentioned).and_modify(|count| *count -= 1)
            });
            value.each_mention(&mut |input| inputs.entry(var).or_default().push(input));
        }
    });
    // What is still mentioned is read by a condition, the result or the like.
    let mut pending: Vec<_> = mentions
        .into_iter()
        .filter(|&(_, count)| count > 0)
        .map(|(var, _)| var)
        .collect();
    let mut needed: HashSet<_> = pending.iter().copied().collect();
    while let Some(var) = pending.pop() {
        pending.extend(
            inputs
                .remove(&var)
                .into_iter()
                .flatten()
                .filter(|&input| needed.insert(input)),
        );
    }
    map.body.rewrite_blocks(&mut |block: &mut Block| {
        block.retain(|stmt| sets(stmt).is_none_or(|(var, _)| needed.contains(&var)))
    });
    map
}

impl<'a> Checker<'a> {
    /// `image ^ kernel`
    pub fn apply_kernel(
        &mut self,
        image: &'a ast::Expr,
        kernel: &'a ast::Expr,
        span: Span,
    ) -> Checked<Value> {
        let image = self
            .expr(image)
            .and_then(|image| self.coerce(image, &Ty::Image, &|| "what `^` filters".into()))?;
        match self
            .function_named(kernel)
            .filter(|&index| self.survey.functions[index].kind == FunctionKind::Kernel)
        {
            Some(index) => Ok(Value::of(Expr::new(
                ExprKind::Call(self.instances_of[index][0], vec![image.expr]),
                Type::IMAGE,
                span,
            ))
            .shaped(image.shape)),
            None => Err(self.error(kernel.span, "this function is not a kernel")),
        }
    }

    /// Emits a kernel's body, and gives its parameter and result.
    pub fn kernel(&mut self, function: &'a ast::Function) -> (Vec<VarId>, Ty) {
        let span = function.name.span;
        let all_images = function.params.iter().all(|param| {
            param
                .ty
                .as_ref()
                .is_some_and(|ty| ty.kind == TypeKind::Image)
        });
        let (Some(source), ..=2, true) =
            (function.params.first(), function.params.len(), all_images)
        else {
            self.error_with(
                span,
                "a kernel takes a source image and a destination image",
                format!(
                    "write `kernel {}(image src, image dst)`",
                    function.name.text
                ),
            );
            return (Vec::new(), Ty::Image);
        };
        let declared = Declared {
            read_only: Some("a kernel sets `red_out`, `green_out` and `blue_out`"),
            ..Declared::default()
        };
        let var = self.variable(
            &source.name,
            Ty::Image,
            (Shape::UNKNOWN, Dim::Unknown),
            declared,
        );
        self.bind(&source.name, Binding::Window(var, Border::Clamp));
        // The destination has the source's size, and only the outputs write to it.
        function.params[1..]
            .iter()
            .for_each(|destination| self.bind(&destination.name, Binding::Variable(var)));
        let image = self.frame.vars.read(var, span);
        let run = |this: &mut Self, returned, stored| {
            this.kernel_map(function, &image, Outputs { returned, stored })
        };
        let red = run(self, 0, Vec::new());
        let channels = if self.has_effects(&red.body) {
            let blank = Expr::routine(
                Routine::Zeros,
                AXES.map(|axis| image.clone().size(axis)).into(),
                Ty::DOUBLES.ir(),
                span,
            );
            let [green, blue] = [1, 2].map(|index| self.temporary(CHANNELS[index], blank.clone()));
            let red = run(self, 0, vec![(1, green.clone()), (2, blue.clone())]);
            [
                self.temporary(CHANNELS[0], Expr::map(red, span)),
                green,
                blue,
            ]
        } else {
            [red, run(self, 1, Vec::new()), run(self, 2, Vec::new())]
                .map(|map| Expr::map(without_idle_inputs(sliced(map)), span))
        };
        self.emit(
            StmtKind::Return(Some(Expr::routine(
                Routine::ImageFromRgb,
                channels.into(),
                Type::IMAGE,
                span,
            ))),
            span,
        );
        (vec![var], Ty::Image)
    }

    fn kernel_map(&mut self, function: &'a ast::Function, image: &Expr, outputs: Outputs) -> Map {
        let span = function.name.span;
        self.frame.returns = Returns::Kernel(outputs.clone());
        let mut map = self.sweep(Vec::new(), |this| {
            let (block, result) = this.collect(|this| {
                this.scoped(|this| {
                    for name in OUTPUTS.iter() {
                        let var = this.frame.vars.add(&name.text, Type::F64);
                        this.frame
                            .block
                            .push(Stmt::bind(var, Expr::float(0.0, span)));
                        this.frame.bind(Entry {
                            name,
                            binding: Binding::Variable(var),
                            position: None,
                        });
                    }
                    this.scoped(|this| {
                        this.statements(&function.body.stmts);
                        this.kernel_result(&outputs, span)
                    })
                })
            });
            result.unwrap_or(Expr::float(0.0, span)).after(block)
        });
        if map.inputs.is_empty() {
            map.inputs = self
                .sweep(
                    vec![channel(image.clone(), Some(CHANNELS[0]), span)],
                    |_| Expr::float(0.0, span),
                )
                .inputs;
        }
        map
    }

    /// Stores the outputs that go to matrices, and gives the one that is returned.
    pub fn kernel_result(&mut self, outputs: &Outputs, span: Span) -> Checked<Expr> {
        let output = |this: &mut Self, index: usize| {
            let declaration = this
                .frame
                .entry(&OUTPUTS[index].text)
                .map_or(span, |entry| entry.name.span);
            let Binding::Variable(var) = this.lookup(&OUTPUTS[index])? else {
                return Err(Reported);
            };
            let value = this.read(var, span).at(declaration);
            Ok(this
                .coerce(value, &Ty::DOUBLE, &|| format!("`{}`", OUTPUTS[index].text))?
                .expr)
        };
        for (index, matrix) in &outputs.stored {
            let place = Expr::index(
                matrix.clone(),
                self.position(0, span),
                self.position(1, span),
                span,
            );
            let value = output(self, *index)?;
            self.frame.block.push(Stmt::assign(place, value));
        }
        output(self, outputs.returned)
    }

    /// Whether running `body` twice could be told from running it once.
    fn has_effects(&mut self, body: &Expr) -> bool {
        let mut callees = Vec::new();
        let mut found = acts(body, |var| self.frame.is_captured(var), &mut callees);
        let mut seen = HashSet::new();
        while let Some(callee) = callees.pop().filter(|_| !found) {
            if seen.insert(callee) {
                self.check_instance(callee);
                let (instance, body) = (&self.instances[callee.0], &self.instances[callee.0].body);
                let is_shared = |var| {
                    body.function.vars[var].ty.is_grid()
                        || body.captures.iter().any(|&(_, own)| own == var)
                };
                found = instance.state != State::Done
                    || acts(&body.function.body[..], is_shared, &mut callees);
            }
        }
        found
    }
}
