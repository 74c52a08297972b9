//! Inference. A round works with what earlier rounds learnt, and facts only ever grow: a variable
//! or a result that is once a float stays one, so the rounds end.

use super::Checker;
use super::report::counted;
use super::scope::Binding;
use super::survey::{Hint, root_name};
use super::value::{Ty, Value};
use crate::diagnostic::Diagnostic;
use crate::ir::{FnId, Scalar, VarId};
use crate::syntax::ast::{self, BinaryOp, ExprKind as Ast, Name, UnaryOp};
use std::collections::{HashMap, HashSet};
use std::mem::discriminant;

/// Far more than real programs need, which is three or four.
const MOST_ROUNDS: usize = 200;

/// What to try for the parameters of a function that is never called. The last try repeats the
/// first, and its errors are reported.
const GUESSES: [Ty; 5] = [
    Ty::DOUBLE,
    Ty::Scalar(Scalar::I64),
    Ty::DOUBLES,
    Ty::STR,
    Ty::DOUBLE,
];

/// An instance of a function, or with 0 the top level, in a way that lasts between rounds.
pub(super) type Key = usize;

/// A variable in a way that lasts between rounds: its instance, and the offset of its name.
pub(super) type Origin = (Key, u32);

#[derive(Default)]
pub(super) struct Facts {
    rounds: usize,
    keys: HashMap<(usize, Vec<Ty>), Key>,
    /// Variables that are given a float somewhere.
    promoted: HashSet<Origin>,
    /// Variables declared with neither type nor value.
    assigned: HashMap<Origin, Ty>,
    pub results: HashMap<Key, Ty>,
    /// For each function that is never called, how many of [`GUESSES`] have failed.
    failed_guesses: HashMap<usize, usize>,
}

#[derive(Default)]
pub(super) struct Progress {
    /// Something was lowered with a type that has changed since.
    pub stale: bool,
    /// A result became known.
    pub learnt: bool,
    /// Instances that were called before their result was known.
    pub awaited: Vec<FnId>,
    /// A function that is never called is being tried, and must not disturb the top level.
    guessing: bool,
    /// If the key is a float, so are these.
    flows: HashMap<Origin, Vec<Origin>>,
    untyped: HashSet<Origin>,
}

impl Facts {
    pub fn key(&mut self, function: usize, args: &[Ty]) -> Key {
        let next = self.keys.len() + 1;
        *self.keys.entry((function, args.to_vec())).or_insert(next)
    }

    /// The type of a variable that is first given a `ty`.
    pub fn type_of(&self, origin: Origin, ty: &Ty) -> Ty {
        if ty.is_numeric() && self.promoted.contains(&origin) {
            ty.with_element(Scalar::F64)
        } else {
            ty.clone()
        }
    }
}

impl<'a> Checker<'a> {
    /// Whether this round's result stands.
    pub(super) fn is_settled(&mut self) -> bool {
        self.facts.rounds += 1;
        let waiting = !self.progress.awaited.is_empty();
        if !(self.progress.stale || waiting && self.progress.learnt) {
            if waiting && self.errors == 0 {
                let name = &self.source_of(self.progress.awaited[0]).name;
                let message = format!(
                    "cannot infer what `{}` returns, as every `return` waits for its own result",
                    name.text
                );
                self.error_with(
                    name.span,
                    message,
                    "add a case that returns without recursion",
                );
            }
            return true;
        }
        if self.facts.rounds == MOST_ROUNDS {
            self.diagnostics.clear();
            let message = format!("types still change after {MOST_ROUNDS} rounds of inference");
            self.error_with(
                crate::span::Span::default(),
                message,
                "start variables that become floats with a float, such as `0.0`",
            );
            return true;
        }
        // Following assignments here saves a round for each link of a chain.
        let mut floats: Vec<_> = self.facts.promoted.iter().copied().collect();
        while let Some(float) = floats.pop() {
            let reached = self.progress.flows.remove(&float).unwrap_or_default();
            floats.extend(
                reached
                    .into_iter()
                    .filter(|&origin| self.facts.promoted.insert(origin)),
            );
        }
        false
    }

    pub(super) fn origin(&self, name: &Name) -> Origin {
        (
            self.frame.instance.map_or(0, |id| self.instances[id.0].key),
            name.span.start,
        )
    }

    /// The first value of a variable, as the type that the variable has throughout.
    pub(super) fn promoted(&mut self, name: &Name, value: Value) -> Value {
        let is_promoted =
            self.rules.infers && self.facts.type_of(self.origin(name), &value.ty) != value.ty;
        if is_promoted {
            self.with_element(value, Scalar::F64)
        } else {
            value
        }
    }

    /// Whether storing `value` changes the type of the variable, so that this round is spoilt.
    pub(super) fn promotes(&mut self, place: &Value, value: &Value) -> bool {
        let Some(root) = place.expr.root() else {
            return false;
        };
        if let Some(local) = self.frame.locals.get(&root)
            && place.expr.as_var().is_some()
            && self.progress.untyped.remove(&local.origin)
            && local.ty != value.ty
            && (self.rules.infers || discriminant(&local.ty) == discriminant(&value.ty))
        {
            self.facts.assigned.insert(local.origin, value.ty.clone());
            self.retype(root, value.ty.clone());
            return true;
        }
        let alike = place.ty.with_element(Scalar::F64) == value.ty
            || place.expr.as_var().is_none() && value.ty == Ty::DOUBLE;
        self.rules.infers
            && alike
            && place.ty.element() == Some(self.rules.int)
            && self.promote(root)
    }

    pub(super) fn promote(&mut self, var: VarId) -> bool {
        let Some(local) = self
            .frame
            .locals
            .get(&var)
            .filter(|local| !(self.progress.guessing && local.origin.0 == 0))
        else {
            return false;
        };
        self.facts.promoted.insert(local.origin);
        self.retype(var, local.ty.with_element(Scalar::F64));
        true
    }

    /// Lets the rest of a spoilt round learn from a variable's new type.
    fn retype(&mut self, var: VarId, ty: Ty) {
        self.progress.stale = true;
        self.frame.retyped = true;
        self.frame.vars[var].ty = ty.ir();
        self.frame
            .locals
            .entry(var)
            .and_modify(|local| local.ty = ty);
    }

    /// The type of a variable that is declared with neither a full type nor a value: that of its
    /// first assignment, or until that is known, `default`.
    pub(super) fn first_assigned(&mut self, name: &Name, default: Ty) -> Ty {
        let origin = self.origin(name);
        self.facts
            .assigned
            .get(&origin)
            .cloned()
            .unwrap_or_else(|| {
                self.progress.untyped.insert(origin);
                default
            })
    }

    pub(super) fn note_flow(&mut self, target: &ast::Expr, source: &ast::Expr) {
        root_name(target)
            .into_iter()
            .for_each(|name| self.note_flow_into(name, source));
    }

    /// Notes the int variables that would make `target` a float by being one.
    pub(super) fn note_flow_into(&mut self, target: &Name, source: &ast::Expr) {
        let Some(into) = self.int_origin(target) else {
            return;
        };
        let mut sources = vec![source];
        while let Some(source) = sources.pop() {
            match &source.kind {
                Ast::Name(name) => self
                    .int_origin(name)
                    .into_iter()
                    .for_each(|from| self.progress.flows.entry(from).or_default().push(into)),
                Ast::Unary {
                    op: UnaryOp::Neg | UnaryOp::Transpose,
                    operand,
                    ..
                }
                | Ast::Index { base: operand, .. } => sources.push(operand),
                Ast::Binary {
                    op: BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div,
                    left,
                    right,
                    ..
                } => sources.extend([&**left, right]),
                Ast::Matrix(rows) => sources.extend(rows.iter().flatten()),
                _ => {}
            }
        }
    }

    fn int_origin(&self, name: &Name) -> Option<Origin> {
        if !self.rules.infers {
            return None;
        }
        let Binding::Variable(var) = self.frame.entry(&name.text)?.binding else {
            return None;
        };
        self.frame
            .locals
            .get(&var)
            .filter(|local| local.ty.element() == Some(self.rules.int))
            .map(|local| local.origin)
    }

    /// Gives every function without an instance one, for the types that its parameters seem to have.
    pub(super) fn check_uncalled(&mut self) {
        let survey = self.survey;
        let (inner, outer): (Vec<_>, Vec<_>) = (0..survey.functions.len()).partition(|&index| {
            survey
                .called
                .contains(survey.functions[index].name.text.as_str())
        });
        // Callers go first, as they tell the types of what they call.
        for index in outer.into_iter().chain(inner) {
            if self.instances_of[index].is_empty() {
                self.guess(index);
            }
        }
    }

    fn guess(&mut self, index: usize) {
        let function = self.survey.functions[index];
        let failed = self.facts.failed_guesses.get(&index).copied().unwrap_or(0);
        let guess = |param: &ast::Variable| match self.survey.usage[index]
            .names
            .get(param.name.text.as_str())
            .and_then(|uses| uses.hint)
        {
            Some(Hint::Matrix) => Ty::DOUBLES,
            Some(Hint::Int) => Ty::Scalar(self.rules.int),
            Some(Hint::Bool) => Ty::BOOL,
            Some(Hint::Str) => Ty::STR,
            Some(Hint::Image) => Ty::Image,
            None => GUESSES[failed].clone(),
        };
        let args: Vec<_> = function.params.iter().map(guess).collect();
        let is_last = failed + 1 == GUESSES.len() || args.is_empty();
        let (errors, reported, was_stale) = (
            self.errors,
            self.diagnostics.len(),
            std::mem::take(&mut self.progress.stale),
        );
        let id = self.add_instance(index, args.clone());
        self.progress.guessing = !is_last;
        self.check_instance(id);
        self.progress.guessing = false;
        if self.errors > errors && !is_last && !self.progress.stale {
            self.facts.failed_guesses.insert(index, failed + 1);
            self.progress.stale = true;
        }
        self.progress.stale |= was_stale;
        let note = format!(
            "never called, so its {} taken to be ({})",
            counted(args.len(), "parameter") + if args.len() == 1 { " is" } else { " are" },
            self.rules.names(&args)
        );
        if !args.is_empty() {
            self.label_since(reported, function.name.span, &note);
        }
    }

    /// Adds a remark to the errors from this one on that have none.
    pub(super) fn label_since(&mut self, first: usize, span: crate::span::Span, remark: &str) {
        let is_bare = |error: &&mut Diagnostic| error.is_error() && error.labels.is_empty();
        self.diagnostics[first..]
            .iter_mut()
            .filter(is_bare)
            .for_each(|error| error.labels.push((span, remark.into())));
    }
}
