//! The shape of what a library function gives.

use super::Call;
use crate::check::base::shape::{Dim, Shape};
use crate::check::base::{Checked, Checker};
use crate::ir::Literal;
use crate::library::{AXIS_WORDS, Gives, Kind, Size, Sizing};

impl Checker<'_> {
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
