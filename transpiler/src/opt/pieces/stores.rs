//! Puts a formula's elements somewhere: in a variable of its own, or over a part of a matrix.

use super::formula::{Formula, as_read, write};
use super::{Lowering, UNROLLED, small_type};
use crate::ir::{Block, Expr, ExprKind, Stmt, Tree, Type, VarId};
use crate::library::Routine;
use crate::lower::tidy::take_binding;

impl Lowering<'_> {
    /// The formula that reads its elements from a new variable.
    pub fn stored(&mut self, formula: Formula, before: &mut Block) -> Formula {
        let (element, size) = (formula.element.element(), formula.size.clone());
        let ty = small_type(element, formula.constant_size()).unwrap_or(Type::Matrix(element));
        let (var, span) = (self.vars.add("value", ty), formula.element.span);
        self.bind_to(var, formula, before);
        Formula {
            size,
            ..self.reading(self.vars.read(var, span))
        }
    }

    /// A small value that may only be used at once, of a formula whose size is constant.
    pub fn small_value(&mut self, formula: Formula, before: &mut Block) -> Expr {
        let ty =
            small_type(formula.element.element(), formula.constant_size()).expect("it is small");
        let at_once = self.at_once(&formula, &ty, before);
        at_once.unwrap_or_else(|| self.stored(formula, before).whole.expect("it is small"))
    }

    /// The small value as one expression, if it takes no loop.
    fn at_once(&mut self, formula: &Formula, ty: &Type, before: &mut Block) -> Option<Expr> {
        let Type::Small(_, size) = *ty else {
            return None;
        };
        let span = formula.element.span;
        if let Some(whole) = formula.whole.as_ref().filter(|whole| whole.ty == *ty) {
            return Some(whole.clone());
        }
        let is_uniform = formula.element.as_const().is_some();
        let elements = match is_uniform {
            true => vec![formula.element.clone()],
            false if (size[0] * size[1]) as i64 <= UNROLLED => {
                self.elements(&sized(formula.clone(), ty), before)
            }
            false => return None,
        };
        Some(Expr::routine(Routine::SmallOf, elements, ty.clone(), span))
    }

    /// As `at_once`, and spares the temporary that was just made for it.
    pub fn last_use(&mut self, formula: &Formula, ty: &Type, before: &mut Block) -> Option<Expr> {
        let value = self.at_once(formula, ty, before)?;
        let temporary = value.as_var().filter(|var| var.0 >= self.position[0].0);
        Some(
            temporary
                .and_then(|var| take_binding(before, var))
                .unwrap_or(value),
        )
    }

    /// Binds `var` to the formula's elements.
    pub fn bind_to(&mut self, var: VarId, formula: Formula, before: &mut Block) {
        let (ty, span) = (self.vars[var].ty.clone(), formula.element.span);
        if let Some(value) = self.last_use(&formula, &ty, before) {
            return before.push(Stmt::bind(var, value));
        }
        let blank = match ty {
            Type::Small(element, _) => Expr::routine(
                Routine::SmallOf,
                vec![Expr::zero(element, span)],
                ty.clone(),
                span,
            ),
            _ => Expr::routine(Routine::Zeros, formula.size.to_vec(), ty.clone(), span),
        };
        self.sizes.learn(var, &blank);
        before.push(Stmt::bind(var, blank));
        let place = self.reading(self.vars.read(var, span));
        self.fill(&place, &sized(formula, &ty), before);
    }

    /// Stores `value` where `place` reads. Their sizes are known to agree.
    pub fn overwrite(&mut self, place: &Formula, mut value: Formula, before: &mut Block) {
        if self.reads_what_it_wrote(place, &value) {
            value = self.stored(value, before);
        }
        self.fill(place, &value, before);
    }

    fn fill(&mut self, place: &Formula, value: &Formula, before: &mut Block) {
        before.extend(self.each_element(value, &mut |this, element, position| {
            write(this.at(&place.element, &position), element)
        }));
    }

    /// Whether storing element by element might change one that is yet to be read.
    fn reads_what_it_wrote(&mut self, place: &Formula, value: &Formula) -> bool {
        let (here, origin) = (
            self.here_in(&value.size),
            [0, 0].map(|at| Expr::int(at, place.element.span)),
        );
        let (written, element) = (
            self.at(&place.element, &here),
            self.at(&value.element, &here),
        );
        let corner = self.at(&place.element, &origin);
        let ((target, written), (_, corner)) =
            as_read(&written).zip(as_read(&corner)).expect("a place");
        let root = target.root().expect("a place");
        let moving: Vec<_> = (0..2)
            .filter(|&axis| here[axis].as_var().is_some())
            .collect();
        let is_harmless = |read: [&Expr; 2]| {
            let ahead = |&axis: &usize| {
                self.sizes
                    .difference(read[axis], written[axis])?
                    .as_constant()
            };
            let is_outside = |axis: usize| {
                let beyond = self
                    .sizes
                    .difference(read[axis], corner[axis])
                    .zip(self.sizes.linear(&value.size[axis]));
                self.sizes.is_below(read[axis], 1, corner[axis])
                    || self
                        .sizes
                        .is_natural(beyond.and_then(|(offset, size)| offset.plus(-1, &size)))
            };
            let keeps_pace = |axis| {
                ahead(axis).is_some_and(|ahead| ahead == 0 || (ahead > 0 && moving.len() == 1))
            };
            moving.iter().all(keeps_pace) || (0..2).any(is_outside)
        };
        let mut harmless = 0;
        element.each_expr(&mut |expr| {
            harmless += usize::from(match (&expr.kind, as_read(expr)) {
                (ExprKind::Size(_, of), _) => of.as_var() == Some(root),
                (_, Some((matrix, position))) => {
                    matrix.is_same_plane(target) && is_harmless(position)
                }
                _ => false,
            });
        });
        harmless < element.mentions(root)
    }
}

/// With the size of a small type, which it is known to have.
pub fn sized(mut formula: Formula, ty: &Type) -> Formula {
    if let Type::Small(_, size) = ty {
        formula.size = size.map(|dim| Expr::int(dim as i32, formula.element.span));
    }
    formula
}
