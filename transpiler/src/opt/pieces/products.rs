//! Products that are not worth a call. Each element adds its terms as the runtime does: in order,
//! from zero, doubles with one rounding a term.

use super::derive::check;
use super::formula::{Formula, unwrapped};
use super::{Lowering, UNROLLED, small_type};
use crate::ir::{BinaryOp, Block, Expr, Scalar, Stmt, Type};
use crate::library::Routine;
use crate::span::Span;

fn plus_product(sum: Expr, [left, right]: [Expr; 2], span: Span) -> Expr {
    if sum.ty == Type::F64 {
        return Expr::routine(Routine::MulAdd, vec![left, right, sum], Type::F64, span);
    }
    Expr::binary(
        BinaryOp::Add,
        sum,
        Expr::binary(BinaryOp::Mul, left, right, span),
        span,
    )
}

impl Lowering<'_> {
    /// Whether the factors are small, or a column and a row, or give very few elements.
    pub fn is_light_product(&self, factors: &[Expr]) -> bool {
        let [[rows, depth], [_, cols]] =
            [0, 1].map(|at| self.sizes.dims(&factors[at]).map(|dim| dim?.as_constant()));
        let gives_few = rows
            .zip(cols)
            .is_some_and(|(rows, cols)| rows * cols <= UNROLLED);
        let are_small = factors
            .iter()
            .all(|factor| self.small_type_of(factor).is_some());
        (factors[0].element() == Scalar::F64 || self.wraps)
            && (are_small || gives_few || depth == Some(1))
    }

    pub fn product(
        &mut self,
        mut factors: [Formula; 2],
        span: Span,
        before: &mut Block,
    ) -> Formula {
        let [a, b] = &factors;
        if !self.sizes.are_equal(&a.size[1], &b.size[0]) {
            before.push(check(Routine::ExpectFactors, [&a.size, &b.size], span));
        }
        let (size, ty) = ([a.size[0].clone(), b.size[1].clone()], a.element.element());
        let depth = if b.size[0].as_int().is_some() {
            &b.size[0]
        } else {
            &a.size[1]
        }
        .clone();
        let is_few = |count: Option<i64>| count.is_some_and(|count| count <= UNROLLED);
        let mut result = Formula::new(size, Expr::zero(ty, span));
        let small = small_type(ty, result.constant_size());

        if let Some(small) = small.clone().filter(|_| ty == Scalar::F64)
            && factors
                .iter()
                .all(|factor| small_type(ty, factor.constant_size()).is_some())
            && a.size[1].as_int() == b.size[0].as_int()
            && !(is_few(result.count()) && is_few(depth.as_int()))
        {
            let factors = factors.map(|factor| self.small_value(factor, before));
            let product = Expr::routine(Routine::SmallProduct, factors.into(), small, span);
            let product = self.bind("product", product, before);
            return self.reading(product);
        }

        for (at, factor) in factors.iter_mut().enumerate() {
            let is_read_again = result.size[1 - at].as_int() != Some(1);
            if is_read_again && !factor.is_view() {
                *factor = self.stored(factor.clone(), before);
            }
        }
        let ([row, col], mut block) = (self.here(&depth), Vec::new());
        let term = |this: &mut Self, sum: Expr, k: Expr, block: &mut Block| {
            let positions = [[row.clone(), k.clone()], [k, col.clone()]];
            let pair =
                [0, 1].map(|at| unwrapped(this.at(&factors[at].element, &positions[at]), block));
            plus_product(sum, pair, span)
        };
        let mut sum = Expr::zero(ty, span);
        if let Some(depth) = depth.as_int().filter(|&depth| depth <= UNROLLED) {
            for k in 0..depth {
                sum = term(self, sum, Expr::int(k as i32, span), &mut block);
            }
        } else {
            sum = self.accumulator("sum", sum, &mut block);
            block.extend(self.repeat(("k", &depth), false, &mut |this, k| {
                let mut body = Vec::new();
                let next = term(this, sum.clone(), k, &mut body);
                body.push(Stmt::assign(sum.clone(), next));
                body
            }));
        }
        result.element = sum.after(block);
        if depth.as_int() == Some(1) {
            result
        } else {
            self.stored(result, before)
        }
    }
}
