//! Storing in what a mask or lists of indices select.

use crate::check::base::nodes::{array, grey_image, is_quiet, matrix, pin, selected_from};
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::ir::edit::substitute;
use crate::ir::{Expr, ExprKind, Input, Map, Scalar, Stmt, Type, Vars};
use crate::library::Routine;

/// Whether each element of `value` is made of those at one position of matrices under `mask`.
fn follows_mask(value: &Expr, mask: &Expr) -> bool {
    match &value.kind {
        ExprKind::Routine(Routine::Masked, args) => {
            args[1] == *mask || mask.as_var().is_some() && args[1].as_var() == mask.as_var()
        }
        ExprKind::Map(map) => {
            let is_plain =
                |input: &Input| input.border.is_none() && follows_mask(&input.source, mask);
            map.position.is_none() && map.inputs.iter().all(is_plain)
        }
        _ => !value.ty.is_grid(),
    }
}

/// One element of a value that [`follows_mask`], in a map over whole matrices with these inputs.
fn unmasked(value: Expr, inputs: &mut Vec<Input>, vars: &mut Vars) -> Expr {
    let source = match value.kind {
        ExprKind::Const(_) => return value,
        ExprKind::Routine(Routine::Masked, mut args) => args.swap_remove(0),
        ExprKind::Map(map) => {
            let (mut body, mut elements) = (map.body, Vec::new());
            for input in map.inputs {
                match unmasked(input.source, inputs, vars) {
                    element if element.as_var().is_some() => {
                        substitute(&mut body, input.var, &element)
                    }
                    element => elements.push(Stmt::bind(input.var, element)),
                }
            }
            return body.after(elements);
        }
        _ => value,
    };
    let var = vars.add(vars.name_for(&source), Type::Scalar(source.element()));
    let element = vars.read(var, source.span);
    inputs.push(Input {
        source,
        var,
        border: None,
    });
    element
}

impl Checker<'_> {
    /// `value` is a scalar or has the type of `place`, as that is stored.
    pub fn store_selected(&mut self, mut place: Value, mut value: Expr) -> Checked<()> {
        let span = place.span;
        if !is_quiet(&place.expr) || !is_quiet(&value) {
            self.pin(&mut place, true);
            value = self.reusable("value", value);
        }
        let whole = selected_from(&place.expr);
        if place.ty == Ty::Image && matches!(whole.kind, ExprKind::Slice(..)) {
            return Err(self.error_with(
                span,
                "a selection from a slice of an image cannot be assigned",
                "select from the image itself",
            ));
        }
        let ExprKind::Routine(routine, mut args) = place.expr.kind else {
            unreachable!("a selection is a routine")
        };
        pin(
            &mut args[0],
            false,
            &mut self.frame.vars,
            &mut self.frame.block,
        );
        let put = match routine {
            Routine::MaskedImage if value.ty.is_grid() => Routine::PutMaskedImage,
            Routine::Masked | Routine::MaskedImage
                if value.element() != Scalar::Str && follows_mask(&value, &args[1]) =>
            {
                let (mask, whole) = (args.remove(1), args.remove(0));
                self.store_under_mask(whole, mask, value);
                return Ok(());
            }
            Routine::Masked => Routine::PutMasked,
            Routine::Gather => Routine::PutGathered,
            Routine::PickImage => Routine::PutPickedImage,
            _ => Routine::PutPicked,
        };
        if !value.ty.is_grid() {
            let single = matrix(1, vec![value], span);
            value = match place.ty {
                Ty::Image => grey_image(single).expr,
                _ => single.expr,
            };
        }
        args[0] = args[0].take().lend();
        args.push(value);
        let put = Expr::routine(put, args, Type::Unit, span);
        self.frame.block.push(Stmt::eval(put));
        Ok(())
    }

    /// One pass over the whole matrix, which fuses with the making of the mask.
    fn store_under_mask(&mut self, whole: Expr, mask: Expr, value: Expr) {
        let (span, vars) = (mask.span, &mut self.frame.vars);
        let updated = if value.ty.is_grid() {
            let mut inputs = Vec::new();
            let [old, chosen] = [whole.clone(), mask].map(|source| {
                let var = vars.add(vars.name_for(&source), Type::Scalar(source.element()));
                inputs.push(Input {
                    source,
                    var,
                    border: None,
                });
                vars.read(var, span)
            });
            let body = Expr::select(chosen, unmasked(value, &mut inputs, vars), old, span);
            Expr::map(
                Map {
                    inputs,
                    position: None,
                    body,
                    table_key: None,
                },
                span,
            )
        } else {
            vars.per_element(vec![whole.clone(), mask, value], span, |operands| {
                let [old, chosen, new] = array(operands);
                Expr::select(chosen, new, old, span)
            })
        };
        self.frame.block.push(Stmt::assign(whole, updated));
    }
}
