//! Inference. A round works with what earlier rounds learnt, and facts only ever grow: a variable
//! or a result that is once a float stays one, so the rounds end.

use super::Checker;
use super::frame::Binding;
use super::survey::root_name;
use super::types::Ty;
use super::value::Value;
use crate::ir::{FnId, Scalar, VarId};
use crate::syntax::ast::{self, BinaryOp, ExprKind as Ast, Name, UnaryOp};
use std::collections::{HashMap, HashSet};
use std::mem::discriminant;

/// An instance of a function, or with 0 the top level, in a way that lasts between rounds.
pub type Key = usize;

/// A variable in a way that lasts between rounds: its instance, and the offset of its name.
pub type Origin = (Key, u32);

#[derive(Default)]
pub struct Facts {
    pub rounds: usize,
    pub keys: HashMap<(usize, Vec<Ty>), Key>,
    /// Variables that are given a float somewhere.
    pub promoted: HashSet<Origin>,
    /// Variables declared with neither type nor value.
    pub assigned: HashMap<Origin, Ty>,
    /// Variables that are given more than one row (0) or column (1) somewhere.
    pub grown: HashSet<(Origin, usize)>,
    pub results: HashMap<Key, Ty>,
    /// For each function that is never called, how many of [`GUESSES`] have failed.
    pub failed_guesses: HashMap<usize, usize>,
}

#[derive(Default)]
pub struct Progress {
    /// Something was lowered with a type that has changed since.
    pub stale: bool,
    /// A result became known.
    pub learnt: bool,
    /// Instances that were called before their result was known.
    pub awaited: Vec<FnId>,
    /// A function that is never called is being tried, and must not disturb the top level.
    pub guessing: bool,
    /// If the key is a float, so are these.
    pub flows: HashMap<Origin, Vec<Origin>>,
    pub untyped: HashSet<Origin>,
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

impl Checker<'_> {
    pub fn origin(&self, name: &Name) -> Origin {
        (
            self.frame.instance.map_or(0, |id| self.instances[id.0].key),
            name.span.start,
        )
    }

    /// The first value of a variable, as the type that the variable has throughout.
    pub fn promoted(&mut self, name: &Name, value: Value) -> Value {
        let is_promoted =
            self.rules.infers && self.facts.type_of(self.origin(name), &value.ty) != value.ty;
        if is_promoted {
            self.with_element(value, Scalar::F64)
        } else {
            value
        }
    }

    /// Whether storing `value` changes the type of the variable, so that this round is spoilt.
    pub fn promotes(&mut self, place: &Value, value: &Value) -> bool {
        let Some(root) = place.expr.root() else {
            return false;
        };
        // Where `[]` starts a variable, any assignment may be the one that tells its type.
        let tells_type = self.rules.completes_types || place.ty != value.ty;
        if let Some(local) = self.frame.locals.get(&root)
            && tells_type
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

    /// Gives a variable that started as `[]` the elements that are joined to it.
    pub fn completes(&mut self, empty: &Value, element: Scalar) -> bool {
        let joined = Value::of(Ty::Matrix(element).zero(empty.span));
        self.rules.masks && empty.ty.is_matrix() && self.promotes(empty, &joined)
    }

    pub fn promote(&mut self, var: VarId) -> bool {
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
    pub fn first_assigned(&mut self, name: &Name, default: Ty) -> Ty {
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

    pub fn note_flow(&mut self, target: &ast::Expr, source: &ast::Expr) {
        root_name(target)
            .into_iter()
            .for_each(|name| self.note_flow_into(name, source));
    }

    /// Notes the int variables that would make `target` a float by being one.
    pub fn note_flow_into(&mut self, target: &Name, source: &ast::Expr) {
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
}
