//! Functions. One whose parameters have no types has an instance for each way it is called.

pub mod call;
pub mod entry_point;
pub mod link;
pub mod passing;
pub mod returns;
pub mod rounds;
pub mod shape_variables;
pub mod stencil;
pub mod sweep;

use crate::check::base::frame::{Binding, Frame};
use crate::check::base::instance::{Body, Instance, State, by_value};
use crate::check::base::shape::{Dim, Shape};
use crate::check::base::survey::as_name;
use crate::check::base::variable::Declared;
use crate::check::base::{Checked, Checker, Ty};
use crate::diagnostic::Diagnostic;
use crate::ir::{self, FnId, VarId};
use crate::span::Span;
use crate::syntax::ast::{self, FunctionKind};

/// Recursion that permutes its arguments could otherwise ask for exponentially many.
const MOST_INSTANCES: usize = 64;

impl<'a> Checker<'a> {
    pub fn source_of(&self, id: FnId) -> &'a ast::Function {
        self.survey.functions[self.instances[id.0].source]
    }

    /// The function that an expression names, unless a variable hides it.
    pub fn function_named(&self, expr: &ast::Expr) -> Option<usize> {
        let name = as_name(expr).filter(|name| !self.is_declared(&name.text))?;
        let index = *self.survey.by_name.get(name.text.as_str())?;
        matches!(
            self.survey.functions[index].kind,
            FunctionKind::Kernel | FunctionKind::Entry { .. }
        )
        .then_some(index)
    }

    /// Makes the instance of every function whose parameters have types.
    pub fn declare_functions(&mut self) {
        for (index, function) in self.survey.functions.iter().enumerate() {
            let name = &function.name;
            let first = self.survey.by_name[name.text.as_str()];
            if first != index {
                let error = Diagnostic::error(
                    name.span,
                    format!("the function `{}` is defined twice", name.text),
                );
                self.report(
                    error.with_label(self.survey.functions[first].name.span, "first defined here"),
                );
            }
            if !self.rules.infers {
                let types = function
                    .params
                    .iter()
                    .filter_map(|param| param.ty.as_ref())
                    .map(|ty| self.rules.resolve(ty));
                self.add_instance(index, types.collect());
            }
        }
    }

    pub fn add_instance(&mut self, source: usize, args: Vec<Ty>) -> FnId {
        let function = self.survey.functions[source];
        let key = self.facts.key(source, &args);
        let params = function
            .params
            .iter()
            .zip(&args)
            .map(|(param, ty)| self.facts.type_of((key, param.name.span.start), ty))
            .collect();
        let result = match &function.results {
            Some(types) => Some(Ty::returning(
                types.iter().map(|ty| self.rules.resolve(ty)).collect(),
            )),
            None if self.survey.usage[source].returns_value => {
                self.facts.results.get(&key).cloned()
            }
            None => Some(Ty::Void),
        };
        let id = FnId(self.instances.len());
        self.instances.push(Instance {
            source,
            key,
            args,
            params,
            result,
            known: Vec::new(),
            state: State::Waiting,
            body: Body::default(),
        });
        self.instances_of[source].push(id);
        id
    }

    /// The instance that a call with these types means, checked if its result depends on that.
    pub fn instance_for(&mut self, source: usize, args: Vec<Ty>, span: Span) -> Checked<FnId> {
        let function = self.survey.functions[source];
        let known = &self.instances_of[source];
        let id = match known
            .iter()
            .find(|id| !self.rules.infers || self.instances[id.0].args == args)
        {
            Some(&id) => id,
            None if known.len() == MOST_INSTANCES => {
                let message = format!(
                    "`{}` is called with more than {MOST_INSTANCES} combinations of types",
                    function.name.text
                );
                return Err(self.error(span, message));
            }
            None => self.add_instance(source, args),
        };
        let is_needed = self.rules.infers
            || function.results.is_none() && self.survey.usage[source].returns_value;
        if is_needed && self.instances[id.0].state == State::Waiting {
            let reported = self.diagnostics.len();
            self.check_instance(id);
            if self.rules.infers && !function.params.is_empty() && self.diagnostics.len() > reported
            {
                self.label_since(
                    reported,
                    span,
                    &format!(
                        "called here with ({})",
                        self.rules.names(&self.instances[id.0].args)
                    ),
                );
            }
        }
        Ok(id)
    }

    pub fn check_instance(&mut self, id: FnId) {
        if self.instances[id.0].state != State::Waiting {
            return;
        }
        self.instances[id.0].state = State::Running;
        // The round is spoilt either way, but a second look finds what it calls with the new types.
        // Without it, each link in a chain of calls would take a round.
        if self.check_body(id) {
            self.check_body(id);
        }
        self.instances[id.0].state = State::Done;
    }

    /// Whether the type of one of its variables changed.
    fn check_body(&mut self, id: FnId) -> bool {
        let instance = &self.instances[id.0];
        let function = self.survey.functions[instance.source];
        let frame = Frame::new(
            Some(id),
            &self.survey.usage[instance.source],
            function.name.span.start,
        );
        let outer = std::mem::replace(&mut self.frame, frame);
        let (params, result) = match &function.kind {
            FunctionKind::Stencil { border } => self.stencil(id, border.as_ref()),
            FunctionKind::Kernel => self.kernel(function),
            FunctionKind::Entry {
                reads_neighbours: true,
                ..
            } => self.entry_function(id),
            FunctionKind::Plain | FunctionKind::Entry { .. } => {
                let params = self.parameters(id);
                (params, self.plain_body(id))
            }
        };
        let header = ir::Function {
            name: self.instance_name(id),
            doc: function.doc.clone().unwrap_or_default(),
            span: function.name.span,
            params: by_value(params),
            result: result.ir(),
            public: true,
            ..ir::Function::default()
        };
        let retyped = self.frame.retyped;
        self.instances[id.0].body = std::mem::replace(&mut self.frame, outer).into_body(header);
        retyped
    }

    /// The first instance has the function's name, and later ones add their types to it.
    fn instance_name(&self, id: FnId) -> String {
        let instance = &self.instances[id.0];
        let types = instance
            .args
            .iter()
            .filter(|_| self.instances_of[instance.source][0] != id);
        types.fold(self.source_of(id).name.text.clone(), |name, ty| {
            format!("{name}_{}", self.rules.name(ty).replace(' ', "_"))
        })
    }

    /// Brings the parameters and shape variables into scope, and checks declared shapes.
    pub fn parameters(&mut self, id: FnId) -> Vec<VarId> {
        let function = self.source_of(id);
        let types = self.instances[id.0].params.clone();
        let mut known = self.instances[id.0].known.clone().into_iter();
        let declare = |(param, ty): (&'a ast::Variable, Ty)| {
            let (sizes, value) = known
                .next()
                .map_or(((Shape::UNKNOWN, Dim::Unknown), None), |known| {
                    ((known.shape, known.dim), known.value)
                });
            let var = self.variable(&param.name, ty, sizes, Declared::default());
            if value.is_some() && self.frame.uses(&param.name.text).writes == 0 {
                self.frame
                    .locals
                    .entry(var)
                    .and_modify(|local| local.value = value);
            }
            self.bind(&param.name, Binding::Variable(var));
            var
        };
        let vars: Vec<_> = function.params.iter().zip(types).map(declare).collect();
        self.shape_parameters(&function.params, &vars);
        vars
    }
}
