//! The shape of what a library function gives.

use super::Call;
use crate::check::base::convert::narrow;
use crate::check::base::shape::{Dim, Shape};
use crate::check::base::{Checked, Checker};
use crate::check::expressions::index::length;
use crate::ir::{BinaryOp, Expr, Literal, Scalar};
use crate::library::{AXIS_WORDS, Compound, Gives, Kind, Lift, Lowering, Size, Sizing};

impl Checker<'_> {
    /// Broadcasts the arguments of a function that works per element, and works out a size that
    /// is given as -1. It may emit statements.
    pub fn fit_sizes(&mut self, call: &mut Call) -> Checked<()> {
        let (what, span) = (call.what(), call.span);
        let is_per_element = match call.signature.lowering {
            Lowering::Math(_) | Lowering::Compound(Compound::Where | Compound::Xor) => true,
            Lowering::Composed(composition) => composition.lift == Lift::Element,
            _ => false,
        };
        if is_per_element {
            return self.broadcast(&mut call.args, &what, span);
        }
        let (Gives::Alike(Sizing::Reshaped), [whole, rows, cols]) =
            (call.signature.gives, &mut call.args[..])
        else {
            return Ok(());
        };
        let (open, given) = match [&rows, &cols].map(|size| self.constant_int(&size.expr)) {
            [Some(-1), Some(-1 | 0)] | [Some(0), Some(-1)] => {
                return Err(self.error(span, "a size of -1 needs the other one to be positive"));
            }
            [Some(-1), _] => (rows, cols),
            [_, Some(-1)] => (cols, rows),
            _ => return Ok(()),
        };
        whole.expr = self.reusable("whole", whole.expr.take());
        given.expr = self.reusable("size", given.expr.take());
        let count = length(whole, None);
        open.expr = match (count.dim.known(), self.constant_int(&given.expr)) {
            (Some(count), Some(size)) if count % size != 0 => {
                let message = format!(
                    "cannot reshape {}: {size} does not divide its {count} elements",
                    whole.shape
                );
                return Err(self.error(span, message));
            }
            (Some(count), Some(size)) => narrow(Expr::whole(count / size, Scalar::I64, span)),
            (_, Some(1)) => count.expr,
            _ => Expr::binary(BinaryOp::Div, count.expr, given.expr.clone(), span),
        };
        Ok(())
    }

    pub fn result_shape(&mut self, gives: Gives, call: &Call) -> Checked<Shape> {
        let (args, span) = (&call.args, call.span);
        let (Gives::Alike(sizing)
        | Gives::Doubles(sizing)
        | Gives::Ints(sizing)
        | Gives::Mask(sizing)) = gives
        else {
            return Ok(Shape::UNKNOWN);
        };
        if let Sizing::Of(rows, cols) = sizing {
            return Ok(Shape([rows, cols].map(|size| self.size_in(size, call))));
        }
        let (first, last) = (args[0].shape, &args[args.len() - 1]);
        let given =
            |this: &Self| Shape([2, 1].map(|back| this.dim_of(&args[args.len() - back].expr)));
        Ok(match sizing {
            Sizing::Same => first,
            Sizing::Shared => self.shared_shape(args, &call.what(), span)?,
            Sizing::Transposed => first.transposed(),
            Sizing::Given => given(self),
            Sizing::Reshaped => {
                let count = |shape: Shape| shape.rows().combine(shape.cols(), i64::checked_mul);
                if count(first).differs(count(given(self))) {
                    return Err(self.error(
                        span,
                        format!(
                            "cannot reshape {first} to {}: the numbers of elements differ",
                            given(self)
                        ),
                    ));
                }
                given(self)
            }
            Sizing::Beside => self.joined_shape(first, last.shape, 1, span)?,
            Sizing::Below => self.joined_shape(first, last.shape, 0, span)?,
            Sizing::Solution if first.rows().differs(last.shape.rows()) => {
                return Err(self.error(
                    span,
                    format!(
                        "{} needs as many rows in `b` as in `a`, but they are {first} and {}",
                        call.what(),
                        last.shape
                    ),
                ));
            }
            Sizing::Solution => Shape([first.cols(), last.shape.cols()]),
            Sizing::Expandable if last.expr.as_const() == Some(&Literal::Bool(false)) => first,
            Sizing::Expandable | Sizing::Of(..) => Shape::UNKNOWN,
            Sizing::Reduced => {
                let mut given = call.signature.params.iter().zip(args);
                let axis = given.find(|(param, _)| param.kind == Kind::Axis);
                match axis.and_then(|(_, axis)| self.constant_scalar(&axis.expr)) {
                    Some(Literal::Str(word)) if word == AXIS_WORDS[0] => {
                        Shape([first.rows(), Dim::Known(1)])
                    }
                    Some(_) => Shape([Dim::Known(1), first.cols()]),
                    None => Shape::UNKNOWN,
                }
            }
        })
    }

    fn size_in(&self, size: Size, call: &Call) -> Dim {
        match size {
            Size::Unknown => Dim::Unknown,
            Size::Is(size) => Dim::Known(size.into()),
            Size::Rows(at) => call.args[at].shape.rows(),
            Size::Cols(at) => call.args[at].shape.cols(),
            Size::Value(at) => self.dim_of(&call.args[at].expr),
        }
    }
}
