//! Carries sizes through calls: results in terms of parameters, and parameters that are constant.

use super::{Atom, Dims, Linear, Sizes};
use crate::analysis::calls::Calls;
use crate::ir::{ExprKind, Function, Program, StmtKind, Tree, Type};

/// Constant parameters can settle a result, and that the parameters of the next call.
const ROUNDS: usize = 2;

/// What holds at every call of a function.
#[derive(Clone, Default)]
pub struct Signature {
    /// For each parameter, a matrix's constant sizes, or an integer's constant value twice.
    pub params: Vec<[Option<i64>; 2]>,
    /// For each part of the result, its sizes in terms of the parameters.
    pub results: Vec<Dims>,
}

pub fn signatures(program: &Program, calls: &Calls) -> Vec<Signature> {
    let mut known = vec![Signature::default(); program.functions.len()];
    let mut order = calls.groups.concat();
    order.retain(|id| !calls.recursive[id.0]);
    for _ in 0..ROUNDS {
        for &id in &order {
            let sizes = Sizes::of(id, program, &known);
            known[id.0].results = results(&program.functions[id.0], &sizes);
        }
        let mut given: Vec<Option<Vec<_>>> = vec![None; known.len()];
        for &id in calls.groups.iter().rev().flatten() {
            let function = &program.functions[id.0];
            if !function.public && program.main != Some(id) && !calls.recursive[id.0] {
                known[id.0].params = given[id.0].take().unwrap_or_default();
            }
            let sizes = Sizes::of(id, program, &known);
            function.body.each_expr(&mut |expr| {
                let ExprKind::Call(callee, args) = &expr.kind else {
                    return;
                };
                let here = args.iter().map(|arg| match arg.ty.is_grid() {
                    true => sizes.dims(arg).map(|dim| dim?.as_constant()),
                    false => [sizes.constant(arg); 2],
                });
                let so_far = given[callee.0].get_or_insert_with(|| here.clone().collect());
                for (known, here) in so_far.iter_mut().flatten().zip(here.flatten()) {
                    known.take_if(|known| here != Some(*known));
                }
            });
        }
    }
    known
}

fn results(function: &Function, sizes: &Sizes) -> Vec<Dims> {
    let is_given = |atom: &Atom| {
        let (Atom::Value(var) | Atom::Size(var, _)) = *atom;
        !sizes.changing.contains(atom) && function.params.iter().any(|param| param.var == var)
    };
    let mut results: Option<Vec<Dims>> = None;
    function.body.each_stmt(&mut |stmt| {
        // What a map's body returns is a scalar.
        if let StmtKind::Return(Some(value)) = &stmt.kind
            && value.ty.parts().iter().any(Type::is_grid)
        {
            let here = (0..value.ty.parts().len()).map(|part| sizes.dims_of_part(value, part));
            let so_far = results.get_or_insert_with(|| here.clone().collect());
            for (known, here) in so_far.iter_mut().flatten().zip(here.flatten()) {
                let holds = |known: &Linear| known.terms.keys().all(is_given);
                known.take_if(|known| here.as_ref() != Some(known) || !holds(known));
            }
        }
    });
    results.unwrap_or_default()
}
