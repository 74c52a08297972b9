//! Making variables.

use super::Checker;
use super::frame::{Binding, Local};
use super::shape::{Dim, Shape};
use super::types::Ty;
use super::value::Value;
use crate::ir::{ExprKind, Stmt, StmtKind, VarId};
use crate::syntax::ast::Name;

pub const CONSTANT: &str = "it is `const`";

/// How a variable is declared.
#[derive(Clone, Copy, Default)]
pub struct Declared {
    pub read_only: Option<&'static str>,
    /// It has this shape for life.
    pub fixed: Option<Shape>,
    /// The declaration is itself one of the assignments that the survey counted.
    pub implicit: bool,
    /// It changes in some way that the survey does not see.
    pub changes: bool,
}

impl Declared {
    pub const IMPLICIT: Self = Self {
        read_only: None,
        fixed: None,
        implicit: true,
        changes: false,
    };
}

impl<'a> Checker<'a> {
    /// A variable that nothing binds yet, first holding a value of this shape or size.
    pub fn variable(
        &mut self,
        name: &Name,
        ty: Ty,
        (shape, dim): (Shape, Dim),
        declared: Declared,
    ) -> VarId {
        let uses = self.frame.uses(&name.text);
        let unchanging = declared.read_only.is_some()
            || !declared.changes && uses.writes <= u32::from(declared.implicit);
        let ir_type = ty.ir();
        let shape = match declared.fixed {
            Some(shape) => shape,
            None if ir_type.is_grid()
                && unchanging
                && (!uses.lent || declared.read_only.is_some()) =>
            {
                self.named_shape(shape)
            }
            None if ir_type.is_grid() && !declared.changes => self.supposed_shape(name, shape),
            None => Shape::UNKNOWN,
        };
        let dim = if ir_type.is_integer() && unchanging {
            self.named_dim(dim)
        } else {
            Dim::Unknown
        };
        let var = self.frame.vars.add(&name.text, ir_type);
        let (origin, fixed, read_only) = (
            self.origin(name),
            declared.fixed.is_some(),
            declared.read_only,
        );
        self.frame.locals.insert(
            var,
            Local {
                ty,
                shape,
                fixed,
                dim,
                value: None,
                read_only,
                origin,
                assigned: false,
                reshaped: false,
            },
        );
        var
    }

    /// Emits a variable that holds `value`, without bringing its name into scope.
    pub fn initialise(&mut self, name: &Name, value: Value, declared: Declared) -> Binding {
        let value = self.promoted(name, value);
        let constant = declared.read_only.and_then(|_| self.constant(&value.expr));
        if let Some(scalar) = constant
            .as_ref()
            .filter(|constant| self.frame.is_outermost() && constant.as_const().is_some())
        {
            return Binding::Constant(scalar.clone());
        }
        let dim = if value.expr.ty.is_integer() {
            self.dim_of(&value.expr)
        } else {
            Dim::Unknown
        };
        let var = self.variable(name, value.ty, (value.shape, dim), declared);
        self.note_quotient(var, &value.expr);
        let initial = constant
            .clone()
            .filter(|constant| constant.ty.is_grid())
            .unwrap_or(value.expr);
        self.frame
            .locals
            .entry(var)
            .and_modify(|local| local.value = constant);
        self.emit(StmtKind::Let(vec![var], initial), name.span);
        Binding::Variable(var)
    }

    pub fn define(&mut self, name: &'a Name, value: Value, declared: Declared) {
        let binding = self.initialise(name, value, declared);
        self.bind(name, binding);
    }

    /// Defines a variable for each part of a tuple, of that part's type.
    pub fn define_parts(
        &mut self,
        names: &[&'a Name],
        value: Value,
        declared: Declared,
    ) -> Vec<VarId> {
        let Ty::Tuple(types) = value.ty else {
            return Vec::new();
        };
        let mut vars = Vec::new();
        for (index, (name, ty)) in names.iter().zip(types).enumerate() {
            let shape = value.parts.get(index).copied().unwrap_or(Shape::UNKNOWN);
            let dim = if let ExprKind::Tuple(parts) = &value.expr.kind {
                self.dim_of(&parts[index])
            } else {
                Dim::Unknown
            };
            vars.push(self.variable(name, ty, (shape, dim), declared));
        }
        match value.expr.kind {
            ExprKind::Tuple(parts) => self.frame.block.extend(
                vars.iter()
                    .zip(parts)
                    .map(|(&var, part)| Stmt::bind(var, part)),
            ),
            _ => self.emit(StmtKind::Let(vars.clone(), value.expr), value.span),
        }
        names
            .iter()
            .zip(&vars)
            .for_each(|(name, &var)| self.bind(name, Binding::Variable(var)));
        vars
    }
}
