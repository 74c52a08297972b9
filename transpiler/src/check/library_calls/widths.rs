//! The one rule by which every library function takes floats, bytes and ushorts.
//!
//! Per-element maths works on floats as they are, and so does whatever only moves or measures
//! elements. Any other function gets doubles, and if its first numbers were floats, so are the
//! doubles that it gives. Bytes and ushorts have been read as ints already.

use crate::check::base::widths::as_stored;
use crate::check::base::{Checker, Value};
use crate::ir::Scalar;
use crate::library::{Kind, Lowering, Routine, Signature};

fn holds_floats(arg: &Value) -> bool {
    arg.ty.element() == Some(Scalar::F32)
}

/// Whether the doubles that the call gives are rounded to floats.
pub fn gives_floats(signature: &Signature, args: &[Value]) -> bool {
    let mut numbers = (args
        .iter()
        .filter(|arg| arg.ty.is_numeric() && arg.ty.is_grid()))
    .chain(
        args.iter()
            .filter(|arg| arg.ty.is_numeric() && arg.expr.as_const().is_none()),
    )
    .chain(args.iter().filter(|arg| holds_floats(arg)));
    !matches!(signature.lowering, Lowering::Compound(_)) && numbers.next().is_some_and(holds_floats)
}

impl Checker<'_> {
    /// The arguments, with elements that the function can take.
    pub fn usable(&mut self, signature: &Signature, args: Vec<Value>) -> Vec<Value> {
        let kinds = || signature.params.iter().map(|param| param.kind);
        let wants_double = |kind| matches!(kind, Kind::Double | Kind::Spread);
        let only_moves = kinds().zip(&args).all(|(kind, arg)| {
            let takes_all = matches!(kind, Kind::Matrix | Kind::Sized | Kind::Element | Kind::Any);
            takes_all || wants_double(kind) || !holds_floats(arg)
        });
        let is_generic = match signature.lowering {
            Lowering::Math(_) | Lowering::Compound(_) => true,
            Lowering::Routine(Routine::Declared(_)) => false,
            _ => only_moves,
        };
        let usable = |(kind, arg): (Kind, Value)| match kind {
            _ if holds_floats(&arg) && (wants_double(kind) || !is_generic) => {
                self.with_element(arg, Scalar::F64)
            }
            Kind::Sized if is_generic => as_stored(arg),
            _ => arg,
        };
        kinds().zip(args).map(usable).collect()
    }
}
