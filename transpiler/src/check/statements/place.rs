//! What can be written to, and storing a value there.

use crate::check::base::frame::Binding;
use crate::check::base::nodes::{channel, pin, selected_from};
use crate::check::base::shape::{Dim, Shape};
use crate::check::base::survey::root_name;
use crate::check::base::variable::CONSTANT;
use crate::check::base::{Checked, Checker, Role, Ty, Value};
use crate::check::dialects::matcv::each::pixel_of;
use crate::ir::{Expr, ExprKind, Scalar, Stmt, Type};
use crate::library::{Routine, Update};
use crate::syntax::ast;

/// Why a value is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Store {
    /// A plain `=`, after which a parameter is the function's own copy.
    Replace,
    /// An update that reaches a parameter's caller.
    InPlace { reshapes: bool },
}

impl<'a> Checker<'a> {
    pub fn place(&mut self, target: &'a ast::Expr) -> Checked<Value> {
        let Some(name) = root_name(target) else {
            return Err(match target.kind {
                ast::ExprKind::Neighbour { .. } => self.error_with(
                    target.span,
                    "cannot assign to a neighbour",
                    "return the new value of the entry",
                ),
                ast::ExprKind::Matrix(_) if self.rules.masks => self.error_with(
                    target.span,
                    "a matrix literal cannot be assigned",
                    "several results are unpacked without brackets: `var q, r = qr(a);`",
                ),
                _ => self.error(
                    target.span,
                    "only a variable, or a part of one, can be assigned",
                ),
            });
        };
        let guard = |this: &Self, var| {
            this.frame
                .locals
                .get(&var)
                .and_then(|local| local.read_only)
        };
        let read_only = match self.lookup(name)? {
            Binding::Variable(var)
                if self.read(var, name.span).ty == Ty::Histogram && target.span != name.span =>
            {
                Some("a histogram is read-only")
            }
            Binding::Variable(var) | Binding::Window(var, _) => guard(self, var),
            Binding::Alias(part) => part.expr.root().and_then(|var| guard(self, var)),
            Binding::Position(_) => Some("it is the position in the matrix"),
            Binding::Constant(_) | Binding::Failed => Some(CONSTANT),
        };
        if let Some(reason) = read_only {
            return Err(self.error(
                target.span,
                format!("cannot change `{}`: {reason}", name.text),
            ));
        }
        let mut place = self.access(target)?;
        if let ExprKind::Block(block, inner) = place.expr.kind {
            self.frame.block.extend(block);
            place.expr = *inner;
        }
        // What was evaluated ahead, to be measured, is a copy.
        let is_named = |root| !self.rules.rich_indices || self.frame.locals.contains_key(&root);
        if !selected_from(&place.expr).root().is_some_and(is_named)
            && pixel_of(&mut place.expr).is_none()
        {
            return Err(self.error(target.span, "this can be read, but not assigned"));
        }
        Ok(place)
    }

    pub fn pin(&mut self, place: &mut Value, all: bool) {
        pin(
            &mut place.expr,
            all,
            &mut self.frame.vars,
            &mut self.frame.block,
        );
    }

    /// Replaces what `target` holds by what `change` makes of it.
    pub fn update(
        &mut self,
        mut place: Value,
        update: Update,
        change: impl FnOnce(&mut Self, Value) -> Checked<Value>,
    ) -> Checked<()> {
        self.pin(&mut place, false);
        let own = Shape([0, 1].map(|axis| match place.shape.0[axis] {
            dim @ (Dim::Known(_) | Dim::AtMostOne) => dim,
            _ => Dim::Own(axis),
        }));
        let current = Value {
            role: Role::Target,
            ..self.load(place.clone()).shaped(own)
        };
        let mut value = change(self, current)?;
        let reshapes = !value.shape.is(own);
        value.shape = Shape(value.shape.0.map(|dim| {
            if let Dim::Own(axis) = dim {
                place.shape.0[axis]
            } else {
                dim
            }
        }));
        if let (Update::FirstRounded, &Ty::Matrix(element), &Ty::DOUBLES) =
            (update, &place.ty, &value.ty)
        {
            value = self.rounded(value, element);
        }
        if place.ty.is_grid() && value.ty.is_scalar() {
            return Err(self.mismatch(&value, &place.ty, "the result of an update"));
        }
        self.store(place, value, Store::InPlace { reshapes })
    }

    pub fn store(&mut self, mut place: Value, value: Value, store: Store) -> Checked<()> {
        if pixel_of(&mut place.expr).is_some() {
            return self.store_pixel(place, value);
        }
        if self.promotes(&place, &value) {
            return Ok(());
        }
        let name = selected_from(&place.expr)
            .root()
            .map_or_else(String::new, |root| self.frame.vars[root].name.clone());
        let Some(var) = place.expr.as_var() else {
            return self.store_part(place, value, &name);
        };
        let what = || match store {
            Store::Replace => format!("`{name}`"),
            Store::InPlace { .. } => format!("the new value of `{name}`"),
        };
        let value = self.coerce(value, &place.ty, &what).inspect_err(|_| {
            if let Some(error) = self.diagnostics.last_mut().filter(|_| self.rules.infers) {
                error.help = Some("the first assignment fixes a variable's type".into());
            }
        })?;
        self.note_shape(var, value.shape);
        self.note_quotient(var, &value.expr);
        let mut fixed = false;
        if let Some(local) = self.frame.locals.get_mut(&var) {
            local.assigned |= store == Store::Replace;
            local.reshaped |= store == Store::InPlace { reshapes: true };
            fixed = local.fixed;
        }
        if fixed && value.shape.differs(place.shape) {
            let message = format!(
                "`{name}` is declared {}, but its new value is {}",
                place.shape, value.shape
            );
            return Err(self.error_with(
                value.span,
                message,
                "declare it without dimensions to let its shape change",
            ));
        }
        let expected = (fixed && !value.shape.is(place.shape))
            .then(|| self.present_shape(&place.expr, place.shape));
        let check = expected.map(|expected| {
            expected.check(&place.expr, Expr::string(format!("`{name}`"), place.span))
        });
        self.frame.block.push(Stmt::assign(place.expr, value.expr));
        self.frame.block.extend(check);
        Ok(())
    }

    /// Stores in an element, a slice, a channel or an item of the variable `name`.
    fn store_part(&mut self, place: Value, value: Value, name: &str) -> Checked<()> {
        if place.expr.as_item().is_some() {
            let item = self.coerce(value, &place.ty, &|| format!("an item of `{name}`"))?;
            self.frame.block.push(Stmt::assign(place.expr, item.expr));
            return Ok(());
        }
        let element = place.ty.element().unwrap_or(Scalar::F64);
        let value = if place.ty.is_scalar() || value.ty.is_scalar() {
            self.coerce_element(value, element, &|| format!("an element of `{name}`"))?
        } else {
            let what = format!("this part of `{name}`");
            let value = self.coerce(value, &place.ty, &|| what.clone())?;
            // The elements under a mask are only counted.
            if !matches!(
                place.expr.kind,
                ExprKind::Routine(Routine::Masked | Routine::MaskedImage, _)
            ) {
                self.fit_shape(&value, place.shape, &what)?;
            }
            value
        };
        let stored = match (&place.expr.ty, &value.ty) {
            (Type::Matrix(_), Ty::Image) => channel(value.expr, None, value.span),
            _ => self.cast_elements(value.expr, place.expr.element()),
        };
        if matches!(place.expr.kind, ExprKind::Routine(routine, _) if routine.selects()) {
            return self.store_selected(place, stored);
        }
        self.frame.block.push(Stmt::assign(place.expr, stored));
        Ok(())
    }
}
