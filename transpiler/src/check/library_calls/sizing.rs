//! The shape of what a library function gives.

use super::Call;
use crate::check::base::shape::{Dim, Shape};
use crate::check::base::{Checked, Checker};
use crate::ir::Literal;
use crate::library::{Gives, Sizing};

impl Checker<'_> {
    pub fn result_shape(&mut self, call: &Call) -> Checked<Shape> {
        let (args, span) = (&call.args, call.span);
        // Three matrices are always the channels of one picture.
        if args.iter().filter(|arg| arg.ty.is_matrix()).count() == 3 {
            self.shared_shape(args, &call.what(), span)?;
        }
        let (Gives::Alike(sizing) | Gives::Doubles(sizing) | Gives::Ints(sizing)) =
            call.signature.gives
        else {
            return Ok(Shape::UNKNOWN);
        };
        let (first, last) = (args[0].shape, &args[args.len() - 1]);
        let given = |this: &Self| {
            Shape([
                this.dim_of(&args[args.len() - 2].expr),
                this.dim_of(&last.expr),
            ])
        };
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
            Sizing::Expandable => Shape::UNKNOWN,
            Sizing::Fixed(rows, cols) => Shape(
                [rows, cols].map(|size| size.map_or(Dim::Unknown, |size| Dim::Known(size.into()))),
            ),
        })
    }
}
