//! Evaluating constants at compile time. Whatever would fail at run time is left to do so.

use super::Checker;
use crate::ir::{BinaryOp, Expr, ExprKind, Literal, Math, Scalar, UnaryOp, VarId};

/// A chain of constants that each double the last would otherwise fill the compiler's memory.
const LONGEST_TEXT: usize = 4096;

pub fn matrix_literal(expr: &Expr) -> Option<(usize, &[Expr])> {
    match &expr.kind {
        ExprKind::Matrix { cols, elements } => Some((*cols, elements)),
        _ => None,
    }
}

fn within(literal: Literal, ty: Scalar) -> Option<Literal> {
    match (&literal, ty.bounds()) {
        (Literal::Int(value), Some((least, greatest))) if !(least..=greatest).contains(value) => {
            None
        }
        (&Literal::Float(value), _) => Some(Literal::Float(ty.nearest(value))),
        _ => Some(literal),
    }
}

/// A constant as another type, unless the cast would wrap or saturate.
pub fn cast(literal: &Literal, to: Scalar) -> Option<Literal> {
    let whole = match *literal {
        Literal::Int(value) => value,
        Literal::Bool(value) => value.into(),
        Literal::Char(value) => u32::from(value).into(),
        Literal::Float(value) if to.is_integer() => value as i64,
        Literal::Float(_) if to.is_real() => return within(literal.clone(), to),
        _ => return None,
    };
    within(
        match to {
            Scalar::F32 => Literal::Float((whole as f32).into()),
            Scalar::F64 => Literal::Float(whole as f64),
            _ => Literal::Int(whole),
        },
        to,
    )
}

fn binary(op: BinaryOp, left: Literal, right: Literal) -> Option<Literal> {
    use BinaryOp::{Add, And, Div, Eq, Ge, Gt, Le, Lt, Mul, Ne, Or, Rem, Sub};
    use Literal::{Bool, Float, Int};
    fn compare<T: PartialOrd>(op: BinaryOp, a: T, b: T) -> Option<Literal> {
        Some(Bool(match op {
            Lt => a < b,
            Le => a <= b,
            Gt => a > b,
            Ge => a >= b,
            _ => return None,
        }))
    }
    match (op, left, right) {
        (Eq, a, b) => Some(Bool(a == b)),
        (Ne, a, b) => Some(Bool(a != b)),
        (And, Bool(a), Bool(b)) => Some(Bool(a && b)),
        (Or, Bool(a), Bool(b)) => Some(Bool(a || b)),
        (Add, Int(a), Int(b)) => a.checked_add(b).map(Int),
        (Sub, Int(a), Int(b)) => a.checked_sub(b).map(Int),
        (Mul, Int(a), Int(b)) => a.checked_mul(b).map(Int),
        (BinaryOp::BitAnd, Int(a), Int(b)) => Some(Int(a & b)),
        (BinaryOp::BitOr, Int(a), Int(b)) => Some(Int(a | b)),
        (BinaryOp::Shl, Int(a), Int(b @ 0..63)) => a.checked_mul(1 << b).map(Int),
        (BinaryOp::Shr, Int(a), Int(b @ 0..64)) => Some(Int(a >> b)),
        (Div, Int(a), Int(b)) => a.checked_div(b).map(Int),
        (Rem, Int(a), Int(b)) if b != -1 => a.checked_rem(b).map(Int),
        (Add, Float(a), Float(b)) => Some(Float(a + b)),
        (Sub, Float(a), Float(b)) => Some(Float(a - b)),
        (Mul, Float(a), Float(b)) => Some(Float(a * b)),
        (Div, Float(a), Float(b)) => Some(Float(a / b)),
        (Rem, Float(a), Float(b)) => Some(Float(a % b)),
        (_, Int(a), Int(b)) => compare(op, a, b),
        (_, Float(a), Float(b)) => compare(op, a, b),
        _ => None,
    }
}

fn math(function: Math, args: &[Literal]) -> Option<Literal> {
    use Literal::{Float, Int};
    Some(match (function, args) {
        (Math::Sin, [Float(x)]) => Float(vsc_maths::sin(*x)),
        (Math::Cos, [Float(x)]) => Float(vsc_maths::cos(*x)),
        (Math::Tan, [Float(x)]) => Float(x.tan()),
        (Math::Exp, [Float(x)]) => Float(vsc_maths::exp(*x)),
        (Math::Log, [Float(x)]) => Float(vsc_maths::log(*x)),
        (Math::Sqrt, [Float(x)]) => Float(x.sqrt()),
        (Math::Abs, [Float(x)]) => Float(x.abs()),
        (Math::Floor, [Float(x)]) => Float(x.floor()),
        (Math::Ceil, [Float(x)]) => Float(x.ceil()),
        (Math::Round, [Float(x)]) => Float(x.round()),
        (Math::Atan2, [Float(y), Float(x)]) => Float(y.atan2(*x)),
        (Math::Pow, [Float(x), Float(y)]) => Float(vsc_maths::pow(*x, *y)),
        (Math::Pow, [Int(x), Int(y)]) => Int(x.checked_pow(u32::try_from(*y).ok()?)?),
        (Math::Abs, [Int(x)]) => Int(x.checked_abs()?),
        (Math::Min, [Int(x), Int(y)]) => Int(*x.min(y)),
        (Math::Max, [Int(x), Int(y)]) => Int(*x.max(y)),
        _ => return None,
    })
}

impl Checker<'_> {
    pub fn constant_int(&self, expr: &Expr) -> Option<i64> {
        match self.literal(expr, &[])? {
            Literal::Int(value) => Some(value),
            _ => None,
        }
    }

    pub fn constant_scalar(&self, expr: &Expr) -> Option<Literal> {
        self.literal(expr, &[])
    }

    /// The expression as a `Const`, or as a `Matrix` of them.
    pub fn constant(&self, expr: &Expr) -> Option<Expr> {
        let of =
            |literal, like: &Expr| Expr::new(ExprKind::Const(literal), like.ty.clone(), expr.span);
        let kind = match &expr.kind {
            ExprKind::Var(var) => return self.frame.locals.get(var)?.value.clone(),
            ExprKind::Matrix { cols, elements } => {
                let elements = elements
                    .iter()
                    .map(|element| self.constant(element))
                    .collect::<Option<_>>()?;
                ExprKind::Matrix {
                    cols: *cols,
                    elements,
                }
            }
            ExprKind::Map(map) => {
                let inputs: Vec<_> = map
                    .inputs
                    .iter()
                    .map(|input| self.constant(&input.source))
                    .collect::<Option<_>>()?;
                let (cols, first) = inputs.iter().find_map(matrix_literal)?;
                let element = |index: usize| {
                    let bound = map.inputs.iter().zip(&inputs).map(|(input, value)| {
                        let element = matrix_literal(value)
                            .map_or(Some(value), |(_, elements)| elements.get(index))?;
                        Some((input.var, element.as_const()?.clone()))
                    });
                    Some(of(
                        self.literal(&map.body, &bound.collect::<Option<Vec<_>>>()?)?,
                        &map.body,
                    ))
                };
                ExprKind::Matrix {
                    cols,
                    elements: (0..first.len()).map(element).collect::<Option<_>>()?,
                }
            }
            _ => return Some(of(self.literal(expr, &[])?, expr)),
        };
        Some(Expr::new(kind, expr.ty.clone(), expr.span))
    }

    fn literal(&self, expr: &Expr, bound: &[(VarId, Literal)]) -> Option<Literal> {
        let of = |operand: &Expr| self.literal(operand, bound);
        // A user's program is not judged by its sizes here: it may never reach this code.
        if self.rules.is_library()
            && let Some(size) = self.recorded_dim(expr).known()
        {
            return Some(Literal::Int(size));
        }
        let literal = match &expr.kind {
            ExprKind::Const(literal) => literal.clone(),
            ExprKind::Var(var) => match bound.iter().find(|(known, _)| known == var) {
                Some((_, literal)) => literal.clone(),
                None => self
                    .frame
                    .locals
                    .get(var)?
                    .value
                    .as_ref()?
                    .as_const()?
                    .clone(),
            },
            ExprKind::Unary(op, operand) => match (op, of(operand)?) {
                (UnaryOp::Neg, Literal::Int(value)) => Literal::Int(value.checked_neg()?),
                (UnaryOp::Neg, Literal::Float(value)) => Literal::Float(-value),
                (UnaryOp::Not, Literal::Bool(value)) => Literal::Bool(!value),
                _ => return None,
            },
            ExprKind::Binary(op, left, right) => binary(*op, of(left)?, of(right)?)?,
            ExprKind::Math(function, args) => {
                math(*function, &args.iter().map(of).collect::<Option<Vec<_>>>()?)?
            }
            // The square of a constant names its base first.
            ExprKind::Block(block, value) if block.len() == 1 => {
                let (var, named) = block[0].as_binding()?;
                self.literal(value, &[bound, &[(var, of(named)?)]].concat())?
            }
            ExprKind::Cast(operand) => cast(&of(operand)?, expr.element())?,
            ExprKind::Select(condition, yes, no) => of(if of(condition)? == Literal::Bool(true) {
                yes
            } else {
                no
            })?,
            ExprKind::Concat(parts) => {
                let text = |part| {
                    if let Literal::Str(text) = of(part)? {
                        Some(text)
                    } else {
                        None
                    }
                };
                Literal::Str(
                    parts
                        .iter()
                        .map(text)
                        .collect::<Option<String>>()
                        .filter(|text| text.len() <= LONGEST_TEXT)?,
                )
            }
            _ => return None,
        };
        within(literal, expr.ty.element()?)
    }
}
