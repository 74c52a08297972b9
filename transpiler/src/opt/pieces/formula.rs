//! A matrix as a function of row and column.

use super::{Lowering, UNROLLED};
use crate::analysis::constants::Constants;
use crate::ir::edit::duplicate_expr;
use crate::ir::{AXES, BinaryOp, Block, Count, Expr, ExprKind, Stmt, StmtKind, Tree, Type, VarId};
use crate::library::Routine;
use crate::lower::fold;

/// Its checks are behind it: an element cannot fail, and may be computed late, twice or never.
#[derive(Clone)]
pub struct Formula {
    /// Cheap `I32`s.
    pub size: [Expr; 2],
    /// In terms of [`Lowering::position`].
    pub element: Expr,
    /// All of it as a small value, if that takes no loop.
    pub whole: Option<Expr>,
}

impl Formula {
    pub fn new(size: [Expr; 2], element: Expr) -> Self {
        let whole = None;
        Self {
            size,
            element,
            whole,
        }
    }

    pub fn constant_size(&self) -> Option<[i64; 2]> {
        Some([self.size[0].as_int()?, self.size[1].as_int()?])
    }

    pub fn count(&self) -> Option<i64> {
        self.constant_size().map(|[rows, cols]| rows * cols)
    }

    /// Whether an element is only read, not computed.
    pub fn is_view(&self) -> bool {
        as_read(&self.element).is_some() || is_trivial(&self.element)
    }

    pub fn reads(&self, var: VarId) -> bool {
        (self.size.iter().chain([&self.element])).any(|part| part.mentions(var) > 0)
    }
}

pub fn is_trivial(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Const(_) | ExprKind::Var(_))
}

/// The matrix, of either kind, and the row and column at which it is read.
pub fn as_read(expr: &Expr) -> Option<(&Expr, [&Expr; 2])> {
    match &expr.kind {
        ExprKind::Index(matrix, row, col) => Some((matrix, [row, col])),
        ExprKind::Routine(Routine::SmallAt, args) => Some((&args[0], [&args[1], &args[2]])),
        _ => None,
    }
}

pub fn read(matrix: Expr, [row, col]: [Expr; 2]) -> Expr {
    let span = matrix.span;
    match matrix.ty {
        Type::Small(element, _) => Expr::routine(
            Routine::SmallAt,
            vec![matrix, row, col],
            Type::Scalar(element),
            span,
        ),
        _ => Expr::index(matrix, row, col, span),
    }
}

/// Stores `value` where `place` reads.
pub fn write(mut place: Expr, value: Expr) -> Stmt {
    let ExprKind::Routine(Routine::SmallAt, args) = &mut place.kind else {
        return Stmt::assign(place, value);
    };
    let (small, mut args) = (args[0].clone(), std::mem::take(args));
    args.push(value);
    let changed = Expr::routine(Routine::SmallWith, args, small.ty.clone(), place.span);
    Stmt::new(StmtKind::Assign(small, changed), place.span)
}

/// Moves the statements that a value starts with to the end of `before`.
pub fn unwrapped(mut value: Expr, before: &mut Block) -> Expr {
    while let ExprKind::Block(block, inner) = &mut value.kind {
        before.append(block);
        value = inner.take();
    }
    value
}

pub fn arithmetic(left: Expr, op: BinaryOp, right: Expr) -> Expr {
    let span = left.span;
    let mut result = Expr::binary(op, left, right, span);
    fold::everything(&mut result, &Constants::default());
    result
}

impl Lowering<'_> {
    pub fn here(&self, like: &Expr) -> [Expr; 2] {
        self.position.map(|var| self.vars.read(var, like.span))
    }

    /// The formula that reads a variable or a channel.
    pub fn reading(&self, matrix: Expr) -> Formula {
        let (size, whole) = match matrix.ty {
            Type::Small(_, size) => (
                size.map(|dim| Expr::int(dim as i32, matrix.span)),
                Some(matrix.clone()),
            ),
            _ => {
                let owner = self.vars.read(matrix.root().expect("a place"), matrix.span);
                (AXES.map(|axis| self.folded(owner.clone().size(axis))), None)
            }
        };
        let position = self.here(&matrix);
        let element = read(matrix, position);
        Formula {
            size,
            element,
            whole,
        }
    }

    /// An integer as a literal, if it is constant.
    pub fn folded(&self, integer: Expr) -> Expr {
        let constant = self.sizes.constant(&integer);
        constant.map_or(integer.clone(), |value| {
            Expr::int(value as i32, integer.span)
        })
    }

    /// A copy of what is in terms of the position, at another.
    pub fn at(&mut self, element: &Expr, position: &[Expr; 2]) -> Expr {
        let mut copy = duplicate_expr(element, self.vars);
        copy.rewrite_exprs(&mut |expr| {
            if let Some(axis) = (0..2).find(|&axis| expr.as_var() == Some(self.position[axis])) {
                expr.kind = position[axis].kind.clone();
            }
        });
        fold::everything(&mut copy, &Constants::default());
        copy
    }

    /// The position, with zero along a side that is one long.
    pub fn here_in(&self, size: &[Expr; 2]) -> [Expr; 2] {
        let here = self.here(&size[0]);
        [0, 1].map(|axis| match size[axis].as_int() {
            Some(1) => Expr::int(0, size[axis].span),
            _ => here[axis].clone(),
        })
    }

    /// `body` for each index below `length`: written out if `unrolls`, and otherwise as a loop.
    pub fn repeat(
        &mut self,
        (name, length): (&str, &Expr),
        unrolls: bool,
        body: &mut dyn FnMut(&mut Self, Expr) -> Block,
    ) -> Block {
        let span = length.span;
        if let Some(length) = length.as_int().filter(|&length| length <= 1 || unrolls) {
            return (0..length)
                .flat_map(|index| body(self, Expr::int(index as i32, span)))
                .collect();
        }
        let var = self.vars.add(name, Type::I32);
        let count = Count {
            var,
            start: Expr::int(0, span),
            end: length.clone(),
            inclusive: false,
            step: 1,
            body: body(self, self.vars.read(var, span)),
        };
        vec![Stmt::new(StmtKind::Count(Box::new(count)), span)]
    }

    /// `body` for each element, in row-major order, with its position.
    pub fn each_element(
        &mut self,
        of: &Formula,
        body: &mut dyn FnMut(&mut Self, Expr, [Expr; 2]) -> Stmt,
    ) -> Block {
        let unrolls = of
            .count()
            .is_some_and(|count| (1..=UNROLLED).contains(&count));
        self.repeat(("row", &of.size[0]), unrolls, &mut |this, row| {
            this.repeat(("col", &of.size[1]), unrolls, &mut |this, col| {
                let (position, mut block) = ([row.clone(), col], Vec::new());
                let element = unwrapped(this.at(&of.element, &position), &mut block);
                block.push(body(this, element, position));
                block
            })
        })
    }

    /// Each element of a formula of constant size, in row-major order.
    pub fn elements(&mut self, of: &Formula, before: &mut Block) -> Vec<Expr> {
        let [rows, cols] = of.constant_size().expect("a constant size");
        let element = |at: i64| {
            let position =
                [at / cols, at % cols].map(|index| Expr::int(index as i32, of.element.span));
            unwrapped(self.at(&of.element, &position), before)
        };
        (0..rows * cols).map(element).collect()
    }

    /// Binds a new variable, and reads it.
    pub fn bind(&mut self, name: &str, value: Expr, before: &mut Block) -> Expr {
        let var = self.vars.add(name, value.ty.clone());
        let read = self.vars.read(var, value.span);
        self.sizes.learn(var, &value);
        before.push(Stmt::bind(var, value));
        read
    }

    /// Binds a new variable that will be assigned, and reads it.
    pub fn accumulator(&mut self, name: &str, first: Expr, before: &mut Block) -> Expr {
        let var = self.vars.add(name, first.ty.clone());
        let read = self.vars.read(var, first.span);
        before.push(Stmt::bind(var, first));
        read
    }
}
