//! The numbers that each variable may ever hold, through loops and calls.
//!
//! One set covers a variable's whole life and all its elements. That loses little, since
//! lowering has already given a variable that is assigned afresh a new identity.

use super::calls::Calls;
use super::interval::Interval;
use crate::ir::{
    BinaryOp, Border, Expr, ExprKind, FnId, Function, Input, Literal, Map, Node, Passing, Program,
    Scalar, Stmt, StmtKind, Tree, Type, UnaryOp, VarId,
};
use crate::library::Routine;

/// With fewer elements, how a matrix is stored makes no difference worth the extra code.
const LARGE: f64 = 1024.0;
/// How often a set may grow before it jumps to a standard one.
const PATIENCE: u8 = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub values: Interval,
    /// It is a matrix or image that may have many elements.
    pub large: bool,
}

impl Range {
    const EMPTY: Self = Self {
        values: Interval::EMPTY,
        large: false,
    };

    pub fn join(self, other: Self) -> Self {
        Self {
            values: self.values.join(other.values),
            large: self.large || other.large,
        }
    }

    fn unknown(ty: &Type) -> Self {
        Self {
            values: ty.element().map_or(Interval::ANY, Interval::of_type),
            large: ty.is_grid(),
        }
    }
}

#[derive(Clone, Copy)]
struct Slot {
    range: Range,
    /// The rounds in which it grew, and the last of them.
    growths: u8,
    grew_in: usize,
}

pub struct Ranges {
    /// For each function, a slot for each variable and then for each part of its result.
    slots: Vec<Vec<Slot>>,
    results_from: Vec<usize>,
    round: usize,
    changed: bool,
}

impl Ranges {
    pub fn new(program: &Program) -> Self {
        Self::given(program, &Calls::of(program))
    }

    pub(super) fn given(program: &Program, calls: &Calls) -> Self {
        let empty = Slot {
            range: Range::EMPTY,
            growths: 0,
            grew_in: 0,
        };
        let slots = |function: &Function| {
            vec![empty; function.vars.count() + function.result.parts().len()]
        };
        let mut ranges = Self {
            slots: program.functions.iter().map(slots).collect(),
            results_from: program
                .functions
                .iter()
                .map(|function| function.vars.count())
                .collect(),
            round: 0,
            changed: true,
        };
        let mut order = calls.groups.concat();
        while std::mem::take(&mut ranges.changed) {
            ranges.round += 1;
            // Arguments flow down the calls and results up, so take turns.
            order.reverse();
            for &id in &order {
                Solver {
                    ranges: &mut ranges,
                    program,
                    id,
                }
                .function();
            }
        }
        ranges
    }

    pub fn var(&self, id: FnId, var: VarId) -> Option<Range> {
        (var.0 < self.results_from[id.0]).then(|| self.slots[id.0][var.0].range)
    }

    pub fn result(&self, id: FnId, part: usize) -> Range {
        self.slots[id.0][self.results_from[id.0] + part].range
    }

    pub fn values(&self, id: FnId, expr: &Expr) -> Interval {
        self.of(id, expr).values
    }

    pub fn of(&self, id: FnId, expr: &Expr) -> Range {
        let of = |operand: &Expr| self.of(id, operand);
        let values = |operand: &Expr| of(operand).values;
        let unknown = Range::unknown(&expr.ty);
        let Some(ty) = expr.ty.element() else {
            return unknown;
        };
        let sized_by = |inputs: &[Input], body: &Expr| Range {
            values: self.body_values(id, body),
            large: inputs.iter().any(|input| of(&input.source).large),
        };
        let values = match &expr.kind {
            ExprKind::Var(var) | ExprKind::Take(var) | ExprKind::Neighbour(var, ..) => {
                return self.var(id, *var).unwrap_or(unknown);
            }
            _ if expr.is_alpha() => return unknown,
            ExprKind::Slice(whole, _)
            | ExprKind::Channel(whole, _)
            | ExprKind::Mut(whole)
            | ExprKind::Defer(whole)
            | ExprKind::Lockstep(whole)
            | ExprKind::Staged(whole)
            | ExprKind::Lanes(whole)
            | ExprKind::Block(_, whole) => {
                return of(whole);
            }
            ExprKind::Select(_, yes, no) => return of(yes).join(of(no)),
            ExprKind::Call(callee, _) => return self.result(*callee, 0),
            ExprKind::Map(map) => return sized_by(&map.inputs, &map.body),
            ExprKind::PerChannel(inputs, body) => return sized_by(inputs, body),
            ExprKind::Routine(routine, args) => {
                return self.of_routine(id, *routine, args, unknown);
            }
            ExprKind::Matrix { elements, .. } => elements
                .iter()
                .map(values)
                .fold(Interval::EMPTY, Interval::join),
            ExprKind::Index(matrix, ..) => values(matrix),
            ExprKind::Const(Literal::Int(value)) => Interval::exactly(*value as f64),
            ExprKind::Const(Literal::Float(value)) => Interval::exactly(*value),
            ExprKind::Size(..) => Interval::wholes(0.0, i32::MAX.into()),
            ExprKind::Unary(UnaryOp::Neg, operand) => values(operand).negated().in_type(ty),
            ExprKind::Binary(BinaryOp::Mul, left, right)
                if ty.is_number()
                    && left.as_var().is_some_and(|var| right.as_var() == Some(var)) =>
            {
                values(left).squared(ty)
            }
            ExprKind::Binary(op, left, right) if ty.is_number() => {
                Interval::binary(*op, values(left), values(right), ty)
            }
            ExprKind::Math(function, args) => {
                Interval::math(*function, &args.iter().map(values).collect::<Vec<_>>(), ty)
            }
            ExprKind::Cast(operand) if ty.is_real() => values(operand).in_type(ty),
            ExprKind::Cast(operand) => values(operand).truncated().in_type(ty),
            _ => unknown.values,
        };
        Range {
            values,
            large: false,
        }
    }

    fn body_values(&self, id: FnId, body: &Expr) -> Interval {
        let mut values = self.values(id, body);
        body.each_stmt(&mut |stmt| {
            if let StmtKind::Return(Some(element)) = &stmt.kind {
                values = values.join(self.values(id, element));
            }
        });
        values
    }

    fn of_routine(&self, id: FnId, routine: Routine, args: &[Expr], unknown: Range) -> Range {
        let of = |index: usize| self.of(id, &args[index]);
        let made = |values| {
            let count = Interval::binary(BinaryOp::Mul, of(0).values, of(1).values, Scalar::F64);
            Range {
                values,
                large: count.hi >= LARGE,
            }
        };
        match routine {
            Routine::Zeros => made(Interval::exactly(0.0)),
            Routine::Eye => made(Interval::wholes(0.0, 1.0)),
            Routine::Filled => made(of(2).values),
            Routine::Load | Routine::LoadImage => Range {
                values: Interval::BYTE,
                large: true,
            },
            Routine::EmptyImage => Range::EMPTY,
            Routine::Copy
            | Routine::Transpose
            | Routine::Transposed
            | Routine::Borrow
            | Routine::SmallView
            | Routine::Reshape
            | Routine::Flip
            | Routine::FlipImage
            | Routine::Median
            | Routine::Least
            | Routine::Greatest => Range {
                large: unknown.large && of(0).large,
                ..of(0)
            },
            Routine::Hcat | Routine::Vcat => of(0).join(of(1)),
            Routine::ImageFromRgb => of(0).join(of(1)).join(of(2)),
            Routine::ImageFromChannels => (1..args.len()).map(of).fold(Range::EMPTY, Range::join),
            Routine::Histogram => Range {
                large: false,
                ..unknown
            },
            Routine::Correlate
            | Routine::Convolute
            | Routine::Product
            | Routine::Inv
            | Routine::Solve
            | Routine::MatrixPower
            | Routine::Rotate
            | Routine::Gaussian => Range {
                large: (0..args.len()).any(|index| of(index).large),
                ..unknown
            },
            _ if routine.facts().picks => of(0),
            _ => unknown,
        }
    }

    /// One part of a tuple, or any other value as its part 0.
    fn part(&self, id: FnId, expr: &Expr, index: usize) -> Range {
        match (&expr.ty, &expr.kind) {
            (_, ExprKind::Tuple(parts)) => self.of(id, &parts[index]),
            (_, ExprKind::Call(callee, _)) => self.result(*callee, index),
            (_, ExprKind::Block(_, value) | ExprKind::Defer(value)) => self.part(id, value, index),
            (_, ExprKind::Routine(Routine::Load, _)) => Range {
                values: Interval::BYTE,
                large: true,
            },
            (Type::Tuple(parts), _) => Range::unknown(&parts[index]),
            _ => self.of(id, expr),
        }
    }
}

/// One round over one function.
struct Solver<'a> {
    ranges: &'a mut Ranges,
    program: &'a Program,
    id: FnId,
}

impl Solver<'_> {
    fn function(&mut self) {
        let function = &self.program.functions[self.id.0];
        if function.public || self.program.main == Some(self.id) {
            for param in &function.params {
                self.flow(param.var, Range::unknown(&function.vars[param.var].ty));
            }
        }
        self.node(Node::Block(&function.body), false);
    }

    fn grow(&mut self, id: FnId, index: usize, ty: &Type, range: Range) {
        let round = self.ranges.round;
        let slot = &mut self.ranges.slots[id.0][index];
        let mut joined = slot.range.join(range);
        joined.large &= ty.is_grid();
        if joined == slot.range {
            return;
        }
        if std::mem::replace(&mut slot.grew_in, round) != round {
            slot.growths = slot.growths.saturating_add(1);
        }
        if slot.growths > PATIENCE {
            joined.values = joined.values.widened();
        }
        slot.range = joined;
        self.ranges.changed = true;
    }

    fn flow(&mut self, var: VarId, range: Range) {
        self.grow(
            self.id,
            var.0,
            &self.program.functions[self.id.0].vars[var].ty,
            range,
        );
    }

    fn store(&mut self, place: &Expr, range: Range) {
        if let Some(var) = place.root().filter(|_| !place.lies_in_alpha()) {
            self.flow(var, range);
        }
    }

    fn node(&mut self, node: Node, in_map: bool) {
        match node {
            Node::Expr(expr) => self.expr(expr),
            Node::Block(block) => block.iter().for_each(|stmt| self.stmt(stmt, in_map)),
        }
    }

    fn stmt(&mut self, stmt: &Stmt, in_map: bool) {
        let id = self.id;
        match &stmt.kind {
            StmtKind::Count(count) => {
                let values = self
                    .ranges
                    .values(id, &count.start)
                    .join(self.ranges.values(id, &count.end));
                self.flow(
                    count.var,
                    Range {
                        values,
                        large: false,
                    },
                );
            }
            StmtKind::InPlace { map, .. } => self.bind_map(map),
            _ => {}
        }
        stmt.children(&mut |child| self.node(child, in_map));
        match &stmt.kind {
            StmtKind::Let(vars, value) => {
                for (index, &var) in vars.iter().enumerate() {
                    self.flow(var, self.ranges.part(id, value, index));
                }
            }
            StmtKind::Assign(place, value) => self.store(place, self.ranges.of(id, value)),
            StmtKind::InPlace { map, .. } => {
                self.store(
                    &map.inputs[0].source,
                    Range {
                        values: self.ranges.body_values(id, &map.body),
                        large: false,
                    },
                );
            }
            StmtKind::Return(Some(value)) if !in_map => {
                for (index, ty) in self.program.functions[id.0]
                    .result
                    .parts()
                    .iter()
                    .enumerate()
                {
                    self.grow(
                        id,
                        self.ranges.results_from[id.0] + index,
                        ty,
                        self.ranges.part(id, value, index),
                    );
                }
            }
            _ => {}
        }
    }

    fn bind(&mut self, inputs: &[Input]) {
        for input in inputs {
            let mut range = self.ranges.of(self.id, &input.source);
            if input.border == Some(Border::Zero) {
                range.values = range.values.join(Interval::exactly(0.0));
            }
            self.flow(input.var, range);
        }
    }

    fn bind_map(&mut self, map: &Map) {
        self.bind(&map.inputs);
        for var in map.position.into_iter().flatten() {
            self.flow(
                var,
                Range {
                    values: Interval::wholes(0.0, i32::MAX.into()),
                    large: false,
                },
            );
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Map(map) => {
                map.inputs.iter().for_each(|input| self.expr(&input.source));
                self.bind_map(map);
                return self.expr(&map.body);
            }
            ExprKind::PerChannel(inputs, body) => {
                inputs.iter().for_each(|input| self.expr(&input.source));
                self.bind(inputs);
                return self.expr(body);
            }
            _ => expr.children(&mut |child| self.node(child, true)),
        }
        match &expr.kind {
            ExprKind::Call(callee, args) => {
                let function = &self.program.functions[callee.0];
                for (param, arg) in function.params.iter().zip(args) {
                    self.grow(
                        *callee,
                        param.var.0,
                        &function.vars[param.var].ty,
                        self.ranges.of(self.id, arg),
                    );
                    if param.passing != Passing::Value {
                        self.store(arg, self.ranges.slots[callee.0][param.var.0].range);
                    }
                }
            }
            ExprKind::Routine(_, args) => {
                for arg in args
                    .iter()
                    .filter(|arg| matches!(arg.kind, ExprKind::Mut(_)))
                {
                    self.store(arg, Range::unknown(&arg.ty));
                }
            }
            _ => {}
        }
    }
}
