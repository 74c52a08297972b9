//! Chooses the element type that stores each matrix and image, for [`narrow_storage`](super).
//!
//! Variables that share memory form one class. A class takes the narrowest type that holds all
//! its values, unless something needs it as declared.

use crate::analysis::effects::all_writes;
use crate::analysis::interval::Interval;
use crate::analysis::ranges::{Range, Ranges};
use crate::ir::{Expr, ExprKind, FnId, Function, Program, Scalar, StmtKind, Tree, Type, VarId};
use crate::library::{Routine, Takes};

/// The type to store `range` in, in place of `declared`.
pub fn choose(range: Range, declared: Scalar) -> Scalar {
    let may_narrow = range.large && declared.is_number() && !range.values.minus_zero;
    range
        .values
        .narrowest()
        .filter(|&narrow| may_narrow && narrow < declared)
        .unwrap_or(declared)
}

/// Whether the routine only moves elements about, and so works on any type.
pub fn only_rearranges(routine: Routine) -> bool {
    use Routine::{
        Copy, Flip, FlipImage, Hcat, ImageFromChannels, ImageFromRgb, Median, Reshape, Transpose,
        Vcat,
    };
    matches!(
        routine,
        Copy | Transpose
            | Reshape
            | Flip
            | FlipImage
            | Median
            | Hcat
            | Vcat
            | ImageFromRgb
            | ImageFromChannels
    )
}

/// Disjoint sets of slots: each function has one for each variable and each part of its result.
struct Classes {
    first_slot: Vec<usize>,
    first_result: Vec<usize>,
    parent: Vec<usize>,
}

/// The slot of everything that stays as declared.
const PINNED: usize = 0;

impl Classes {
    fn var(&self, id: FnId, var: VarId) -> usize {
        self.first_slot[id.0] + var.0
    }

    fn result(&self, id: FnId, part: usize) -> usize {
        self.first_result[id.0] + part
    }

    fn find(&mut self, mut slot: usize) -> usize {
        while self.parent[slot] != slot {
            self.parent[slot] = self.parent[self.parent[slot]];
            slot = self.parent[slot];
        }
        slot
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.parent[a.max(b)] = a.min(b);
    }

    /// The slot whose memory a matrix or image lies in, if it is not a temporary.
    fn place(&self, id: FnId, expr: &Expr) -> Option<usize> {
        let var = expr.root().filter(|_| expr.ty.is_grid())?;
        Some(if expr.lies_in_alpha() {
            PINNED
        } else {
            self.var(id, var)
        })
    }

    fn join_tuple(&mut self, slots: &[usize], value: &Expr) {
        for (part, &slot) in slots.iter().enumerate() {
            match &value.kind {
                ExprKind::Tuple(_) => {}
                ExprKind::Routine(Routine::Load, _) => self.join(slot, slots[0]),
                ExprKind::Call(callee, _) => self.join(slot, self.result(*callee, part)),
                _ => self.join(slot, PINNED),
            }
        }
        // A tuple anywhere but at the top of a value is rare: leave it as declared.
        for operand in value
            .operands()
            .into_iter()
            .filter(|operand| matches!(operand.ty, Type::Tuple(_)))
        {
            self.join_tuple(&vec![PINNED; operand.ty.parts().len()], operand);
        }
    }

    fn constrain(&mut self, id: FnId, function: &Function, program: &Program) {
        let results: Vec<_> = (0..function.result.parts().len())
            .map(|part| self.result(id, part))
            .collect();
        if function.public {
            let params: Vec<_> = function
                .params
                .iter()
                .map(|param| self.var(id, param.var))
                .collect();
            params
                .into_iter()
                .chain(results.clone())
                .for_each(|slot| self.join(slot, PINNED));
        }
        let written = all_writes(&function.body[..]);
        function.body.each_stmt(&mut |stmt| match &stmt.kind {
            // It may become a view.
            StmtKind::Let(vars, value)
                if matches!(value.kind, ExprKind::Slice(..) | ExprKind::Channel(..))
                    && !written.contains(&vars[0]) =>
            {
                if let Some(place) = self.place(id, value) {
                    self.join(place, self.var(id, vars[0]));
                }
            }
            StmtKind::Let(vars, value) if vars.len() > 1 => self.join_tuple(
                &vars
                    .iter()
                    .map(|&var| self.var(id, var))
                    .collect::<Vec<_>>(),
                value,
            ),
            StmtKind::Return(Some(value)) if matches!(value.ty, Type::Tuple(_)) => {
                self.join_tuple(&results, value)
            }
            _ => {}
        });
        function.body.each_expr(&mut |expr| {
            let sharing: Vec<(&Expr, usize)> = match &expr.kind {
                ExprKind::Call(callee, args) => args
                    .iter()
                    .zip(&program.functions[callee.0].params)
                    .map(|(arg, param)| (arg, self.var(*callee, param.var)))
                    .collect(),
                ExprKind::PerChannel(inputs, _) => inputs
                    .iter()
                    .map(|input| (&input.source, self.var(id, input.var)))
                    .collect(),
                ExprKind::Routine(routine, args)
                    if !only_rearranges(*routine) && *routine != Routine::Text =>
                {
                    let needs_declared =
                        |at: usize| matches!(routine.takes(at), Takes::Stored | Takes::Plain);
                    args.iter()
                        .enumerate()
                        .filter(|&(at, _)| needs_declared(at))
                        .map(|(_, arg)| (arg, PINNED))
                        .collect()
                }
                _ => return,
            };
            for (arg, slot) in sharing {
                self.place(id, arg)
                    .into_iter()
                    .for_each(|place| self.join(place, slot));
            }
        });
    }
}

/// Gives each matrix and image variable, and each result, the type that stores it.
pub fn retype(program: &mut Program, ranges: &Ranges) {
    let mut classes = Classes {
        first_slot: Vec::new(),
        first_result: Vec::new(),
        parent: vec![PINNED],
    };
    let mut joined = vec![Range {
        values: Interval::ANY,
        large: false,
    }];
    for (index, function) in program.functions.iter().enumerate() {
        classes.first_slot.push(joined.len());
        joined.extend(
            function
                .vars
                .ids()
                .filter_map(|var| ranges.var(FnId(index), var)),
        );
        classes.first_result.push(joined.len());
        joined.extend(
            (0..function.result.parts().len()).map(|part| ranges.result(FnId(index), part)),
        );
    }
    classes.parent = (0..joined.len()).collect();
    for (index, function) in program.functions.iter().enumerate() {
        classes.constrain(FnId(index), function, program);
    }
    for slot in 0..joined.len() {
        let class = classes.find(slot);
        joined[class] = joined[class].join(joined[slot]);
    }
    let mut store = |ty: &mut Type, slot: usize| {
        if let Some(declared) = ty.element().filter(|_| ty.is_grid()) {
            *ty = ty.with_element(choose(joined[classes.find(slot)], declared));
        }
    };
    let mut slots = 1..;
    for function in &mut program.functions {
        function
            .vars
            .ids()
            .zip(&mut slots)
            .for_each(|(var, slot)| store(&mut function.vars[var].ty, slot));
        function
            .result
            .parts_mut()
            .iter_mut()
            .zip(&mut slots)
            .for_each(|(ty, slot)| store(ty, slot));
    }
}
