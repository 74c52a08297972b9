//! Integers as sums of multiples of a few terms.

use std::collections::{BTreeSet, HashMap};

use crate::analysis::effects::is_safe_divisor;
use crate::ir::{BinaryOp, Expr, ExprKind, Math, Scalar, Tree, Type, UnaryOp, VarId};
use crate::span::Span;

/// Beyond these an integer is not followed, so that arithmetic on it here cannot overflow.
const LARGEST_FACTOR: i64 = 1 << 16;
const LARGEST_CONSTANT: i64 = 1 << 28;
const MOST_TERMS: usize = 8;
/// A larger constant keeps its name. A smaller one is likely to be the size of a block.
const LARGEST_NAMELESS: i64 = 64;

/// A constant plus multiples of terms. A term is a loop's counter, or arithmetic that cannot fail.
#[derive(Clone, Debug, Default)]
pub struct Affine {
    /// Without spans, so that equal terms compare equal. No factor is zero.
    pub terms: Vec<(Expr, i64)>,
    pub constant: i64,
}

impl PartialEq for Affine {
    fn eq(&self, other: &Self) -> bool {
        self.exceeds_by(other) == Some(0)
    }
}

impl Affine {
    pub fn of_constant(constant: i64) -> Self {
        Self {
            terms: Vec::new(),
            constant,
        }
    }

    pub fn of_term(term: &Expr) -> Self {
        let mut term = term.clone();
        term.rewrite_exprs(&mut |part| part.span = Span::default());
        Self {
            terms: vec![(term, 1)],
            constant: 0,
        }
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// `self + factor * other`
    pub fn plus(mut self, factor: i64, other: &Self) -> Self {
        for (term, times) in &other.terms {
            let times = times.saturating_mul(factor);
            match self.terms.iter_mut().find(|(known, _)| known == term) {
                Some((_, sum)) => *sum = sum.saturating_add(times),
                None => self.terms.push((term.clone(), times)),
            }
        }
        self.terms.retain(|(_, factor)| *factor != 0);
        self.shifted(other.constant.saturating_mul(factor))
    }

    pub fn shifted(mut self, amount: i64) -> Self {
        self.constant = self.constant.saturating_add(amount);
        self
    }

    /// `self - other`, if that is a constant.
    pub fn exceeds_by(&self, other: &Self) -> Option<i64> {
        self.clone().plus(-1, other).as_constant()
    }

    pub fn factor(&self, var: VarId) -> i64 {
        let term = self
            .terms
            .iter()
            .find(|(term, _)| term.as_var() == Some(var));
        term.map_or(0, |(_, factor)| *factor)
    }

    pub fn mentions(&self, var: VarId) -> bool {
        self.terms.iter().any(|(term, _)| term.mentions(var) > 0)
    }

    /// With `value` in place of the term `var`.
    pub fn with(&self, var: VarId, value: &Self) -> Option<Self> {
        let mut rest = self.clone();
        rest.terms.retain(|(term, _)| term.as_var() != Some(var));
        (!rest.mentions(var)).then(|| rest.plus(self.factor(var), value).modest())?
    }

    fn modest(self) -> Option<Self> {
        let within = |value: i64, limit: i64| (-limit..=limit).contains(&value);
        let is_modest = within(self.constant, LARGEST_CONSTANT)
            && self.terms.len() <= MOST_TERMS
            && (self.terms.iter()).all(|(_, factor)| within(*factor, LARGEST_FACTOR));
        is_modest.then_some(self)
    }

    /// Whether it is at most one variable plus a constant, and so may be evaluated needlessly
    /// even where overflow is an error.
    pub fn is_simple(&self) -> bool {
        match &self.terms[..] {
            [(term, 1)] => matches!(term.kind, ExprKind::Var(_) | ExprKind::Size(..)),
            terms => terms.is_empty(),
        }
    }

    /// `I64` if a term is, and otherwise `I32`.
    pub fn ty(&self) -> Scalar {
        let is_wide = |(term, _): &(Expr, i64)| matches!(term.element(), Scalar::I64 | Scalar::U32);
        if self.terms.iter().any(is_wide) {
            Scalar::I64
        } else {
            Scalar::I32
        }
    }

    pub fn to_expr(&self, ty: Scalar, span: Span) -> Expr {
        let whole = |value: i64| Expr::whole(value, ty, span);
        let (added, taken): (Vec<_>, Vec<_>) = self.terms.iter().partition(|term| term.1 > 0);
        let starts_with_constant = added.is_empty() && (self.constant != 0 || taken.is_empty());
        let mut sum = starts_with_constant.then(|| whole(self.constant));
        let terms = added.into_iter().chain(taken).map(|(term, factor)| {
            let term = term.clone().cast(ty);
            match factor.abs() {
                1 => (term, *factor),
                times => (
                    Expr::binary(BinaryOp::Mul, whole(times), term, span),
                    *factor,
                ),
            }
        });
        let constant = (!starts_with_constant && self.constant != 0)
            .then(|| (whole(self.constant.abs()), self.constant));
        for (part, sign) in terms.chain(constant) {
            sum = Some(match (sum, sign > 0) {
                (None, true) => part,
                (None, false) => Expr::unary(UnaryOp::Neg, part, span),
                (Some(sum), true) => Expr::binary(BinaryOp::Add, sum, part, span),
                (Some(sum), false) => Expr::binary(BinaryOp::Sub, sum, part, span),
            });
        }
        sum.unwrap_or_else(|| whole(0))
    }
}

/// What is known of the integers in and round one loop.
pub struct Integers<'a> {
    pub constants: &'a HashMap<VarId, i64>,
    /// The variables that the loop binds or assigns whole.
    pub varying: BTreeSet<VarId>,
    /// Those of them that are counters, or are bound once to a sum.
    pub sums: HashMap<VarId, Affine>,
    /// The loop's own counter and its step, if it counts up from a multiple of that step.
    pub stepped: Option<(VarId, i64)>,
}

/// Whether it is an `I32` or a narrower integer.
fn is_short(expr: &Expr) -> bool {
    expr.ty.is_integer() && expr.element() <= Scalar::I32
}

impl Integers<'_> {
    /// An index as a sum. The two are equal wherever either lies inside a matrix.
    pub fn index(&self, index: &Expr) -> Option<Affine> {
        match &index.kind {
            ExprKind::Cast(narrow) if narrow.ty == Type::I32 && index.ty == Type::I64 => {
                self.sum(narrow)
            }
            _ => self.sum(index),
        }
    }

    /// An integer as a sum that is equal to it, but for wrapping.
    pub fn sum(&self, expr: &Expr) -> Option<Affine> {
        let is_followed = expr.ty.is_integer() && expr.element() != Scalar::U32;
        (is_followed
            .then(|| self.arithmetic(expr)?.modest())
            .flatten())
        .or_else(|| self.is_fixed(expr).then(|| Affine::of_term(expr)))
    }

    fn arithmetic(&self, expr: &Expr) -> Option<Affine> {
        let constant =
            |expr: &Expr| (expr.as_int()).or(self.constants.get(&expr.as_var()?).copied());
        let factor = |expr: &Expr| expr.as_int().or_else(|| constant(expr));
        let times = |factor, expr| Some(Affine::default().plus(factor, &self.sum(expr)?));
        match &expr.kind {
            ExprKind::Const(_) => expr.as_int().map(Affine::of_constant),
            ExprKind::Var(var) => (factor(expr).filter(|value| value.abs() <= LARGEST_NAMELESS))
                .map(Affine::of_constant)
                .or_else(|| self.sums.get(var).cloned()),
            ExprKind::Unary(UnaryOp::Neg, operand) => times(-1, operand),
            ExprKind::Binary(BinaryOp::Add, a, b) => Some(self.sum(a)?.plus(1, &self.sum(b)?)),
            ExprKind::Binary(BinaryOp::Sub, a, b) => Some(self.sum(a)?.plus(-1, &self.sum(b)?)),
            ExprKind::Binary(BinaryOp::Mul, a, b) => match factor(a) {
                Some(factor) => times(factor, b),
                None => times(factor(b)?, a),
            },
            // The number of a block, in a loop that steps from block to block.
            ExprKind::Binary(BinaryOp::Div, counter, size) => {
                let (size, (own, step)) = (factor(size)?, self.stepped?);
                let divides = counter.as_var() == Some(own) && size > 1 && step % size == 0;
                let size = Expr::whole(size, expr.element(), expr.span);
                let block = Expr::binary(BinaryOp::Div, (**counter).clone(), size, expr.span);
                divides.then(|| Affine::of_term(&block))
            }
            // A value is put in a type narrower than `I32` only if it fits.
            ExprKind::Cast(from) if is_short(from) && is_short(expr) => self.sum(from),
            // A sum may have wrapped before it is widened, but one term has not.
            ExprKind::Cast(narrow) if is_short(narrow) && expr.ty == Type::I64 => {
                (self.sum(narrow)).filter(|sum| {
                    sum.as_constant().is_some()
                        || (sum.is_simple() && sum.constant == 0 && sum.ty() == Scalar::I32)
                })
            }
            _ => None,
        }
    }

    /// Whether it is an integer that cannot fail, and is the same throughout the loop.
    fn is_fixed(&self, expr: &Expr) -> bool {
        expr.ty.is_integer()
            && !expr.any_expr(|part| match &part.kind {
                ExprKind::Var(var) => self.varying.contains(var),
                ExprKind::Binary(BinaryOp::Div | BinaryOp::Rem, _, by) => !is_safe_divisor(by),
                ExprKind::Math(function, _) => !matches!(function, Math::Min | Math::Max),
                ExprKind::Const(_)
                | ExprKind::Size(..)
                | ExprKind::Cast(_)
                | ExprKind::Unary(..)
                | ExprKind::Binary(..) => false,
                _ => true,
            })
    }
}
