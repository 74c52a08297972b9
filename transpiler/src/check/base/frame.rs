//! The state of the function being checked.

use super::inference::Origin;
use super::instance::Body;
use super::shape::{Dim, Expected, Shape};
use super::survey::{Usage, Uses};
use super::types::Ty;
use super::value::Value;
use crate::ir::{self, Block, Border, Expr, FnId, Input, VarId, Vars};
use crate::span::Span;
use crate::syntax::ast::Name;
use std::collections::HashMap;

/// What one run of a kernel's body gives.
#[derive(Clone)]
pub struct Outputs {
    /// The channel that is the map's element.
    pub returned: usize,
    /// Other channels, each with the matrix that it is stored in.
    pub stored: Vec<(usize, Expr)>,
}

/// What a `return` must give.
#[derive(Clone)]
pub enum Returns<'a> {
    TopLevel,
    /// With the declared shape of each value.
    Declared {
        function: &'a str,
        ty: Ty,
        shapes: Vec<Option<Expected>>,
    },
    Inferred(FnId),
    /// Nothing, as a kernel's results are in its variables.
    Kernel(Outputs),
}

/// What is known of a variable that the source names.
#[derive(Clone)]
pub struct Local {
    pub ty: Ty,
    /// Holds for the variable's whole life.
    pub shape: Shape,
    /// Its shape was declared, so an assignment must keep it.
    pub fixed: bool,
    /// Its value as a size, if it is an int that never changes.
    pub dim: Dim,
    /// Its value, if it is a constant.
    pub value: Option<Expr>,
    /// Why it cannot be written, as the end of a sentence.
    pub read_only: Option<&'static str>,
    pub origin: Origin,
    /// It is the target of a plain `=`.
    pub assigned: bool,
    /// It is the target of an update that may change its shape.
    pub reshaped: bool,
}

#[derive(Clone)]
pub enum Binding {
    Variable(VarId),
    /// A top-level scalar constant, which each use is replaced by.
    Constant(Expr),
    /// The part of a matrix or image that a loop is at.
    Alias(Box<Value>),
    /// A stencil's matrix, whose indices are offsets.
    Window(VarId, Border),
    /// A stencil's `row` (0) or `col` (1).
    Position(usize),
    /// Its declaration had an error.
    Failed,
}

#[derive(Clone)]
pub struct Entry<'a> {
    pub name: &'a Name,
    pub binding: Binding,
    /// The row and column of a loop's variable.
    pub position: Option<Box<[Expr; 2]>>,
}

pub struct Global<'a> {
    pub entry: Entry<'a>,
    pub local: Option<Local>,
}

/// A loop that is being checked.
#[derive(Default)]
pub struct Loop {
    /// It is two loops in the IR.
    pub nested: bool,
    /// Tells the outer of the two that the inner one met a `break`.
    pub done: Option<VarId>,
}

pub struct Frame<'a> {
    /// `None` at the top level.
    pub instance: Option<FnId>,
    pub usage: &'a Usage<'a>,
    /// Top-level variables declared before this offset are in scope.
    pub offset: u32,
    pub vars: Vars,
    pub locals: HashMap<VarId, Local>,
    pub declared: Vec<HashMap<&'a str, Entry<'a>>>,
    /// The statements of the innermost block so far.
    pub block: Block,
    /// Binds the constant matrices that the function uses.
    pub prologue: Block,
    /// The variable that stands for each top-level one here.
    pub imported: HashMap<VarId, VarId>,
    pub captures: Vec<(VarId, VarId)>,
    pub loops: Vec<Loop>,
    pub returns: Returns<'a>,
    /// In a library function, the shapes that every `return` so far agrees on.
    pub result_shapes: Option<Vec<Shape>>,
    pub sweep: Option<Sweep>,
    /// Where the division is whose truncated result a variable was last given.
    pub quotients: HashMap<VarId, Span>,
    /// The type of a variable changed after it was declared.
    pub retyped: bool,
}

impl<'a> Frame<'a> {
    pub fn new(instance: Option<FnId>, usage: &'a Usage<'a>, offset: u32) -> Self {
        Self {
            instance,
            usage,
            offset,
            vars: Vars::default(),
            locals: HashMap::new(),
            declared: vec![HashMap::new()],
            block: Vec::new(),
            prologue: Vec::new(),
            imported: HashMap::new(),
            captures: Vec::new(),
            loops: Vec::new(),
            returns: Returns::TopLevel,
            result_shapes: None,
            sweep: None,
            quotients: HashMap::new(),
            retyped: false,
        }
    }

    pub fn into_body(mut self, header: ir::Function) -> Body {
        self.prologue.append(&mut self.block);
        let function = ir::Function {
            vars: self.vars,
            body: self.prologue,
            ..header
        };
        Body {
            function,
            locals: self.locals,
            captures: self.captures,
            result_shapes: self.result_shapes.unwrap_or_default(),
        }
    }

    pub fn uses(&self, name: &str) -> Uses {
        self.usage.names.get(name).copied().unwrap_or_default()
    }

    pub fn entry(&self, name: &str) -> Option<&Entry<'a>> {
        self.declared.iter().rev().find_map(|scope| scope.get(name))
    }

    pub fn is_outermost(&self) -> bool {
        self.instance.is_none() && self.declared.len() == 1
    }

    /// Binds a name in the innermost scope, and gives what it replaces there.
    pub fn bind(&mut self, entry: Entry<'a>) -> Option<Entry<'a>> {
        self.declared.last_mut()?.insert(&entry.name.text, entry)
    }

    /// Binds another spelling of a name.
    pub fn bind_as(&mut self, spelling: &'a str, entry: Entry<'a>) {
        if let Some(scope) = self.declared.last_mut() {
            scope.entry(spelling).or_insert(entry);
        }
    }

    pub fn innermost(&self) -> Vec<Entry<'a>> {
        self.declared
            .last()
            .into_iter()
            .flat_map(HashMap::values)
            .cloned()
            .collect()
    }

    pub fn is_captured(&self, var: VarId) -> bool {
        self.captures.iter().any(|&(_, own)| own == var)
    }
}

/// The [`Map`] whose body is being checked, with the inputs that it has asked for so far.
#[derive(Default)]
pub struct Sweep {
    pub inputs: Vec<Input>,
    pub position: Option<[VarId; 2]>,
    /// The matrix that `#C` and its kin read, and what lies outside it.
    pub subject: Option<(VarId, Border)>,
}
