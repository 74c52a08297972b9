//! What an index or a test means along one axis, for every size `n` and every `0 <= i < n`.
//!
//! This recognises the ways in which loops handle a border by hand: `(i - 1 + n) % n`,
//! `min(i + 1, n - 1)`, `i > 0 ? i - 1 : 0` and their kin.

use std::collections::HashMap;

use crate::analysis::shapes::{Dim, Shapes};
use crate::ir::{BinaryOp, Border, Expr, ExprKind, Math, Type, UnaryOp, VarId};

/// The largest constant, and multiple of `i` or `n`, in a sum.
const LARGEST: i64 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Index {
    /// The multiples of `i`, of `n` and of 1 that it adds up.
    Sum(i64, i64, i64),
    /// `i` plus this offset, brought inside by this border.
    Folded(i64, Border),
    /// `(i + offset) % n`, which may be negative.
    Remainder(i64),
    /// A remainder of `i + offset` that is not negative, but may reach past `n`.
    Lifted(i64),
}

use Index::{Folded, Lifted, Remainder, Sum};

const FIRST: Index = Sum(0, 0, 0);
const LAST: Index = Sum(0, 1, -1);
const SIZE: Index = Sum(0, 1, 0);

#[derive(Clone, Copy)]
pub enum Test {
    Always(bool),
    /// It gives `after` where `i >= sizes * n + constant`, and the opposite before that.
    Split {
        sizes: i64,
        constant: i64,
        after: bool,
    },
}

#[derive(Clone)]
pub struct Axis<'a> {
    size: Dim,
    shapes: &'a Shapes,
    /// The variables whose present value is known, `i` among them.
    pub values: HashMap<VarId, Index>,
}

impl<'a> Axis<'a> {
    pub fn new(counter: VarId, size: Dim, shapes: &'a Shapes) -> Self {
        Self {
            size,
            shapes,
            values: [(counter, Sum(1, 0, 0))].into(),
        }
    }

    pub fn index(&self, expr: &Expr) -> Option<Index> {
        if !matches!(expr.ty, Type::I32 | Type::I64) {
            return None;
        } else if let Some(known) = expr.as_var().and_then(|var| self.values.get(&var)) {
            return Some(*known);
        }
        match (self.shapes.dim(expr), self.size) {
            (Some(Dim::Const(value)), Dim::Const(size)) if value > LARGEST && size > 0 => {
                let sizes = value.checked_add(size / 2)? / size;
                return sum(0, sizes, value - sizes * size);
            }
            (Some(dim), size) if dim == size && !matches!(size, Dim::Const(..=LARGEST)) => {
                return Some(SIZE);
            }
            (Some(Dim::Const(value)), _) => return sum(0, 0, value),
            _ => {}
        }
        match &expr.kind {
            ExprKind::Cast(narrower) if narrower.ty == Type::I32 => self.index(narrower),
            ExprKind::Binary(op, left, right) => {
                arithmetic(*op, self.index(left)?, self.index(right)?)
            }
            ExprKind::Math(function @ (Math::Min | Math::Max), args) => {
                let extreme = |a, b| {
                    let first_wins = less(a, b)?.equals(*function == Math::Min);
                    choice(first_wins, a, b)
                };
                let (a, b) = (self.index(&args[0])?, self.index(&args[1])?);
                extreme(a, b).or_else(|| extreme(b, a))
            }
            ExprKind::Block(block, value) => {
                let mut inner = self.clone();
                for stmt in block {
                    let (var, value) = stmt.as_binding()?;
                    inner.values.insert(var, inner.index(value)?);
                }
                inner.index(value)
            }
            ExprKind::Select(condition, yes, no) => {
                choice(self.test(condition)?, self.index(yes)?, self.index(no)?)
            }
            _ => None,
        }
    }

    pub fn test(&self, condition: &Expr) -> Option<Test> {
        let (op, a, b) = match &condition.kind {
            ExprKind::Unary(UnaryOp::Not, inner) => return Some(self.test(inner)?.equals(false)),
            ExprKind::Binary(op, a, b) if op.is_comparison() => {
                (*op, self.index(a)?, self.index(b)?)
            }
            _ => return None,
        };
        match op {
            BinaryOp::Lt => less(a, b),
            BinaryOp::Gt => less(b, a),
            BinaryOp::Ge => Some(less(a, b)?.equals(false)),
            BinaryOp::Le => Some(less(b, a)?.equals(false)),
            _ => {
                let differs = match (less(a, b)?, less(b, a)?) {
                    (Test::Always(false), other) | (other, Test::Always(false)) => other,
                    (Test::Always(true), _) | (_, Test::Always(true)) => Test::Always(true),
                    _ => return None,
                };
                Some(differs.equals(op == BinaryOp::Ne))
            }
        }
    }
}

impl Test {
    /// The test of whether this one gives `wanted`.
    pub fn equals(mut self, wanted: bool) -> Self {
        let (Self::Always(result) | Self::Split { after: result, .. }) = &mut self;
        *result = *result == wanted;
        self
    }
}

fn sum(counters: i64, sizes: i64, constant: i64) -> Option<Index> {
    [counters, sizes, constant]
        .iter()
        .all(|part| (-LARGEST..=LARGEST).contains(part))
        .then_some(Sum(counters, sizes, constant))
}

fn arithmetic(op: BinaryOp, left: Index, right: Index) -> Option<Index> {
    match (op, left, right) {
        (BinaryOp::Add, Sum(a, b, c), Sum(x, y, z)) => sum(a + x, b + y, c + z),
        (BinaryOp::Sub, Sum(a, b, c), Sum(x, y, z)) => sum(a - x, b - y, c - z),
        (BinaryOp::Add, Remainder(offset) | Folded(offset, Border::Wrap), SIZE) => {
            Some(Lifted(offset))
        }
        (BinaryOp::Rem, Lifted(offset), SIZE) => Some(Folded(offset, Border::Wrap)),
        // From a size of 2 up the dividend is not negative, and any remainder by 1 is 0.
        (BinaryOp::Rem, Sum(1, sizes @ (0 | 1), offset), SIZE) if offset + 2 * sizes >= 0 => {
            Some(Folded(offset, Border::Wrap))
        }
        (BinaryOp::Rem, Sum(1, 0, offset), SIZE) => Some(Remainder(offset)),
        _ => None,
    }
}

fn less(left: Index, right: Index) -> Option<Test> {
    let (sizes, constant, after) = match (left, right) {
        (Sum(1, a, b), Sum(0, x, y)) => (x - a, y - b, false),
        (Sum(0, x, y), Sum(1, a, b)) => (x - a, y - b + 1, true),
        (Folded(..), Sum(0, 1, 0..)) | (Sum(0, 0, ..0), Folded(..)) => {
            return Some(Test::Always(true));
        }
        (Folded(..), Sum(0, 0, ..=0)) | (Sum(0, 1, -1..), Folded(..)) => {
            return Some(Test::Always(false));
        }
        _ => return None,
    };
    match (sizes, constant) {
        (0, ..=0) => Some(Test::Always(after)),
        (1, 0..) => Some(Test::Always(!after)),
        (0 | 1, _) => Some(Test::Split {
            sizes,
            constant,
            after,
        }),
        _ => None,
    }
}

/// `test ? yes : no`.
pub fn choice(test: Test, yes: Index, no: Index) -> Option<Index> {
    let (sizes, split, after) = match test {
        Test::Always(holds) => return Some(if holds { yes } else { no }),
        Test::Split {
            sizes,
            constant,
            after,
        } => (sizes, constant, after),
    };
    let (low, high) = if after { (no, yes) } else { (yes, no) };
    match (sizes, split, low, high) {
        // Where `i + offset` is the edge itself, either side may give it.
        (0, _, FIRST, Sum(1, 0, offset)) if matches!(split + offset, 0 | 1) => {
            Some(Folded(offset, Border::Clamp))
        }
        (1, _, Sum(1, 0, offset), LAST) if matches!(split + offset, -1 | 0) => {
            Some(Folded(offset, Border::Clamp))
        }
        (0, 1, Sum(1, 0, 0), Sum(1, 0, -1)) => Some(Folded(-1, Border::Clamp)),
        (1, -1, Sum(1, 0, 1), Sum(1, 0, 0)) => Some(Folded(1, Border::Clamp)),
        (0, 1, LAST | Sum(1, 1, -1), Sum(1, 0, -1)) => Some(Folded(-1, Border::Wrap)),
        (1, -1, Sum(1, 0, 1), FIRST | Sum(1, -1, 1)) => Some(Folded(1, Border::Wrap)),
        _ => None,
    }
}
