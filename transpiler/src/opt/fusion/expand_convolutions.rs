//! Turns a convolution with a constant kernel into a stencil, without its zeros. Where every
//! sum is exact, weights become whole numbers, and a kernel of rank one becomes two passes.
//!
//! ```text
//! correlate(m, [0, 1, 0; 1, -4, 1; 0, 1, 0])      m[-1,0] + m[0,-1] - 4 * m[0,0] + m[0,1] + m[1,0]
//! ```

use crate::analysis::constants::Constants;
use crate::analysis::interval::Interval;
use crate::ir::{
    BinaryOp, Border, Expr, ExprKind, FnId, Input, Literal, Map, Program, Scalar, Tree, Type, Vars,
};
use crate::library::Routine;
use crate::lower;
use crate::opt::Context;

/// The most halvings that a weight may be of a whole number.
const FINEST_SCALE: i32 = 16;

pub fn run(program: &mut Program, context: &mut Context) {
    let (ranges, effects) = (context.ranges(program), context.effects(program));
    for (index, function) in program.functions.iter_mut().enumerate() {
        let known = Constants::of(function);
        let mut changed = false;
        function.body.rewrite_exprs(&mut |expr| {
            let ExprKind::Routine(routine @ (Routine::Correlate | Routine::Convolute), args) =
                &mut expr.kind
            else {
                return;
            };
            let (Some(mut kernel), Some(&Literal::Border(border))) =
                (Kernel::known(&args[1], &known), args[2].as_const())
            else {
                return;
            };
            if *routine == Routine::Convolute {
                kernel.weights.reverse();
            }
            let range = ranges.of(FnId(index), &args[0]);
            let whole = kernel.as_whole_numbers(range.values);
            if !range.large
                || (context.is_checked() && args[0].element().is_integer() && whole.is_none())
            {
                return;
            }
            let span = expr.span;
            let mut apply = |kernel: &Kernel, source, scale| {
                kernel.stencil(source, border, scale, &mut function.vars, span)
            };
            let (kernel, scale) = whole.clone().unwrap_or((kernel, 1.0));
            let separated = whole.and_then(|_| kernel.separated());
            context.note(
                span,
                format!(
                    "{} the constant kernel",
                    if separated.is_some() {
                        "separated and unrolled"
                    } else {
                        "unrolled"
                    }
                ),
            );
            *expr = match separated {
                Some([row, column]) => {
                    let across = apply(&row, args[0].take(), 1.0);
                    apply(&column, across, scale)
                }
                None => apply(&kernel, args[0].take(), scale),
            };
            changed = true;
        });
        if changed {
            lower::simplify(function, &effects);
        }
    }
}

#[derive(Clone)]
struct Kernel {
    cols: usize,
    weights: Vec<f64>,
}

impl Kernel {
    fn known(expr: &Expr, known: &Constants) -> Option<Self> {
        let table = known.table(expr)?;
        let weight = |literal: &Literal| match *literal {
            Literal::Int(weight) => i32::try_from(weight)
                .ok()
                .filter(|&weight| weight != i32::MIN)
                .map(f64::from),
            Literal::Float(weight) => weight.is_finite().then_some(weight),
            _ => None,
        };
        Some(Self {
            cols: table.cols,
            weights: table.elements.iter().map(weight).collect::<Option<_>>()?,
        })
    }

    /// Whole weights and the power of two that scales them back, if sums of `values` are exact.
    fn as_whole_numbers(&self, values: Interval) -> Option<(Self, f64)> {
        let is_whole = |factor: &f64| {
            self.weights
                .iter()
                .all(|weight| (weight * factor).fract() == 0.0)
        };
        let factor = (0..=FINEST_SCALE)
            .map(|halvings| f64::from(1 << halvings))
            .find(is_whole)?;
        let weights: Vec<_> = self.weights.iter().map(|weight| weight * factor).collect();
        let greatest = weights.iter().map(|weight| weight.abs()).sum::<f64>()
            * values.lo.abs().max(values.hi.abs()).max(1.0);
        (values.whole && greatest <= i32::MAX.into()).then_some((
            Self {
                cols: self.cols,
                weights,
            },
            1.0 / factor,
        ))
    }

    /// A row and a column of whole numbers whose product this is, if they are much less work.
    fn separated(&self) -> Option<[Self; 2]> {
        let gcd = |mut a: f64, mut b: f64| {
            while b != 0.0 {
                (a, b) = (b, a % b);
            }
            a.abs()
        };
        let first = self.weights.iter().position(|&weight| weight != 0.0)?;
        let pivot_row = self.weights.chunks(self.cols).nth(first / self.cols)?;
        let divisor = pivot_row.iter().copied().fold(0.0, gcd);
        let row: Vec<_> = pivot_row.iter().map(|weight| weight / divisor).collect();
        let column: Vec<_> = self
            .weights
            .chunks(self.cols)
            .map(|weights| (weights[first % self.cols] / row[first % self.cols]).trunc())
            .collect();
        let is_product = column
            .iter()
            .flat_map(|down| row.iter().map(move |across| down * across))
            .eq(self.weights.iter().copied());
        let taps = self.weights.iter().filter(|&&weight| weight != 0.0).count();
        (is_product && taps >= 2 * (row.len() + column.len())).then_some([
            Self {
                cols: row.len(),
                weights: row,
            },
            Self {
                cols: 1,
                weights: column,
            },
        ])
    }

    fn stencil(
        &self,
        source: Expr,
        border: Border,
        scale: f64,
        vars: &mut Vars,
        span: crate::span::Span,
    ) -> Expr {
        let ty = source.element();
        let var = vars.add(vars.name_for(&source), Type::Scalar(ty));
        let number = |value: f64| {
            if ty == Scalar::F64 {
                Expr::float(value, span)
            } else {
                Expr::whole(value as i64, ty, span)
            }
        };
        let rows = self.weights.len() / self.cols;
        // From zero, as the runtime does: a sum of doubles that starts elsewhere may give `-0.0`.
        let mut sum = number(0.0);
        for (at, &weight) in self
            .weights
            .iter()
            .enumerate()
            .filter(|&(_, &weight)| weight != 0.0)
        {
            let offsets = [(at / self.cols, rows), (at % self.cols, self.cols)]
                .map(|(at, size)| at as i64 - (size / 2) as i64);
            let value = Expr::neighbour(var, offsets, ty, span);
            let term = Expr::binary(BinaryOp::Mul, number(weight.abs()), value, span);
            sum = Expr::binary(
                if weight < 0.0 {
                    BinaryOp::Sub
                } else {
                    BinaryOp::Add
                },
                sum,
                term,
                span,
            );
        }
        let mut body = if scale == 1.0 {
            sum
        } else {
            Expr::binary(BinaryOp::Mul, sum, Expr::float(scale, span), span)
        };
        lower::fold::literals(&mut body);
        Expr::map(
            Map {
                inputs: vec![Input {
                    source,
                    var,
                    border: Some(border),
                }],
                position: None,
                table_key: None,
                body,
            },
            span,
        )
    }
}
