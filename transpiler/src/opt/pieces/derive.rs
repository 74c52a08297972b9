//! From a matrix expression to its formula. What can fail goes into `before`, in its order.

use super::formula::{Formula, arithmetic, is_trivial, unwrapped};
use super::{Lowering, small_type};
use crate::analysis::flow::returns_early;
use crate::ir::BinaryOp::{Add, Eq, Lt, Sub};
use crate::ir::edit::substitute;
use crate::ir::{Axis, Block, Expr, ExprKind, Extent, Input, Map, Stmt, Tree, Type};
use crate::library::Routine;
use crate::span::Span;

/// A statement that runs a check of the runtime on two sizes.
pub fn check(routine: Routine, sizes: [&[Expr; 2]; 2], span: Span) -> Stmt {
    let mut sizes = sizes.map(|size| Expr::tuple(size.to_vec(), span));
    sizes
        .iter_mut()
        .for_each(|size| size.rewrite_exprs(&mut |part| part.span = span));
    Stmt::eval(Expr::routine(routine, sizes.into(), Type::Unit, span))
}

impl Lowering<'_> {
    pub fn formula(&mut self, expr: Expr, before: &mut Block) -> Formula {
        if self.effects.is_pure(&expr) {
            self.derive(expr, before)
        } else {
            self.computed_apart(expr, before)
        }
    }

    /// Whether its formula is more than a read of its result.
    pub fn sees_into(&self, expr: &Expr) -> bool {
        use Routine::{Copy, Eye, Filled, Hcat, Product, Transpose, Transposed, Vcat, Zeros};
        let is_natural = |size| self.sizes.is_natural(self.sizes.linear(size));
        match &expr.kind {
            _ if !matches!(expr.ty, Type::Matrix(_)) => false,
            ExprKind::Slice(..) | ExprKind::Routine(Copy | Transpose | Transposed, _) => true,
            ExprKind::Map(map) => {
                let is_plain = |input: &Input| input.border.is_none() && input.source.ty.is_grid();
                map.inputs.iter().all(is_plain) && !returns_early(&map.body)
            }
            ExprKind::Routine(Zeros | Filled | Eye, args) => args[..2].iter().all(is_natural),
            ExprKind::Routine(Routine::Broadcast, args) => {
                let dims = self.sizes.dims(&args[0]);
                let fits = |(own, size): (&Option<_>, _)| {
                    own.is_some()
                        && (*own == self.sizes.linear(size)
                            || (*own == Some(1.into()) && is_natural(size)))
                };
                dims.iter().zip(&args[1..]).all(fits)
            }
            ExprKind::Routine(Product, factors) => self.is_light_product(factors),
            ExprKind::Matrix { .. } | ExprKind::Routine(Hcat | Vcat, _) => {
                self.small_type_of(expr).is_some()
            }
            ExprKind::Block(_, value) => self.sees_into(value),
            _ => false,
        }
    }

    /// As [`formula`](Self::formula), for what is known to be pure.
    pub fn derive(&mut self, expr: Expr, before: &mut Block) -> Formula {
        let (dims, span) = (self.sizes.dims(&expr), expr.span);
        let mut formula = self.derive_by_kind(expr, before);
        for (size, dim) in formula.size.iter_mut().zip(dims) {
            if let Some(constant) = dim.and_then(|dim| dim.as_constant()) {
                *size = Expr::int(constant as i32, span);
            }
        }
        formula
    }

    fn derive_by_kind(&mut self, expr: Expr, before: &mut Block) -> Formula {
        if let Some(var) = expr.as_var() {
            return self
                .remembered(var)
                .unwrap_or_else(|| self.reading(self.vars.read(var, expr.span)));
        } else if expr.is_same_plane(&expr) && !expr.is_alpha() {
            if self.images.channel(&expr).is_none() {
                before.push(Stmt::eval(expr.clone().size(Axis::Rows)));
            }
            return self.reading(expr);
        } else if !self.sees_into(&expr) {
            return self.computed_apart(expr, before);
        }
        let (small, element, span) = (self.small_type_of(&expr), expr.element(), expr.span);
        match expr.kind {
            ExprKind::Slice(whole, extents) => {
                let whole = self.derive(*whole, before);
                self.slice(&whole, *extents, span, before)
            }
            ExprKind::Map(map) => self.mapped(*map, span, before),
            ExprKind::Block(block, value) => self.derive_after(block, *value, before),
            ExprKind::Routine(Routine::Broadcast, args) => self.repeated(args, before),
            ExprKind::Matrix { mut elements, .. } => {
                elements.iter_mut().for_each(|element| self.expr(element));
                let literal = Expr::routine(
                    Routine::SmallOf,
                    elements,
                    small.expect("it is small"),
                    span,
                );
                let literal = self.bind("literal", literal, before);
                self.reading(literal)
            }
            ExprKind::Routine(
                routine @ (Routine::Zeros | Routine::Filled | Routine::Eye),
                args,
            ) => {
                let mut args = args.into_iter().map(|arg| self.scalar(arg, before));
                let size = [(); 2].map(|()| args.next().expect("a size"));
                let mut value = args.next().unwrap_or(Expr::zero(element, span));
                if routine == Routine::Eye {
                    let [row, col] = self.here(&value);
                    value = Expr::select(
                        Expr::binary(Eq, row, col, span),
                        Expr::whole(1, element, span),
                        value,
                        span,
                    );
                }
                Formula::new(size, value)
            }
            ExprKind::Routine(routine, args) => {
                let operands: Vec<_> = args
                    .into_iter()
                    .map(|arg| self.derive(arg, before))
                    .collect();
                match (routine, &operands[..]) {
                    (Routine::Copy, [only]) => only.clone(),
                    (_, [only]) => self.transposed(only),
                    (Routine::Product, [a, b]) => {
                        self.product([a.clone(), b.clone()], span, before)
                    }
                    (_, pair) => self.joined(pair, usize::from(routine == Routine::Hcat), before),
                }
            }
            _ => unreachable!("only these are seen into"),
        }
    }

    /// Leaves it to the runtime or to a function, and reads the result.
    fn computed_apart(&mut self, mut expr: Expr, before: &mut Block) -> Formula {
        self.operands(&mut expr);
        let value = self.bind("value", expr, before);
        self.reading(value)
    }

    /// Evaluates a scalar now, unless it is cheap and cannot fail.
    pub fn scalar(&mut self, mut value: Expr, before: &mut Block) -> Expr {
        self.expr(&mut value);
        if is_trivial(&value)
            || (self.sizes.linear(&value).is_some() && self.strict.is_total(&value))
        {
            return if value.ty == Type::I32 {
                self.folded(value)
            } else {
                value
            };
        }
        self.bind(
            if value.ty == Type::I32 {
                "index"
            } else {
                "value"
            },
            value,
            before,
        )
    }

    pub fn slice(
        &mut self,
        whole: &Formula,
        mut extents: [Extent; 2],
        span: Span,
        before: &mut Block,
    ) -> Formula {
        let (zero, one) = (Expr::int(0, span), Expr::int(1, span));
        let (mut size, mut position, mut is_inside) = (whole.size.clone(), self.here(&zero), true);
        for (axis, extent) in extents.iter_mut().enumerate() {
            let limit = &whole.size[axis];
            let mut settle = |bound: &mut Expr| {
                *bound = self.scalar(bound.take(), before);
                bound.clone()
            };
            let (start, end) = match extent {
                Extent::One(index) => {
                    let index = settle(index);
                    (index.clone(), arithmetic(index, Add, one.clone()))
                }
                Extent::Range {
                    start: None,
                    end: None,
                    ..
                } => continue,
                Extent::Range {
                    start,
                    end,
                    inclusive,
                } => {
                    let start = start.as_mut().map_or(zero.clone(), &mut settle);
                    let beyond = |end| arithmetic(end, Add, Expr::int((*inclusive).into(), span));
                    (
                        start,
                        end.as_mut().map(settle).map_or(limit.clone(), beyond),
                    )
                }
            };
            let in_order = [&zero, &start, &end, limit];
            is_inside &= in_order
                .windows(2)
                .all(|pair| self.sizes.is_below(pair[0], 0, pair[1]));
            size[axis] = match extent {
                Extent::One(_) => one.clone(),
                Extent::Range { .. } => self.folded(arithmetic(end, Sub, start.clone())),
            };
            position[axis] = arithmetic(start, Add, position[axis].take());
        }
        if !is_inside {
            let mut size = Expr::tuple(whole.size.to_vec(), span);
            size.rewrite_exprs(&mut |part| part.span = span);
            let check = ExprKind::ExpectPart(Box::new(size), Box::new(extents));
            before.push(Stmt::eval(Expr::new(check, Type::Unit, span)));
        }
        Formula::new(size, self.at(&whole.element, &position))
    }

    /// Checks that the sizes agree, and gives the one of which more is known.
    pub fn common_size(
        &mut self,
        first: &[Expr; 2],
        other: &[Expr; 2],
        span: Span,
        before: &mut Block,
    ) -> [Expr; 2] {
        if !(0..2).all(|axis| self.sizes.are_equal(&first[axis], &other[axis])) {
            before.push(check(Routine::ExpectAlike, [first, other], span));
        }
        [0, 1].map(|axis| {
            let knows_more = first[axis].as_int().is_none() && other[axis].as_int().is_some();
            (if knows_more { other } else { first })[axis].clone()
        })
    }

    fn mapped(&mut self, map: Map, span: Span, before: &mut Block) -> Formula {
        let Map {
            inputs,
            position,
            mut body,
            ..
        } = map;
        let inputs: Vec<_> = inputs
            .into_iter()
            .map(|input| (input.var, self.derive(input.source, before)))
            .collect();
        let mut size = inputs[0].1.size.clone();
        for (_, input) in &inputs[1..] {
            size = self.common_size(&size, &input.size, span, before);
        }
        let is_total = self.strict.is_total(&body);
        self.deeper(|this| this.expr(&mut body));
        for (own, here) in position.into_iter().flatten().zip(self.here(&body)) {
            substitute(&mut body, own, &here);
        }
        let (mut first, has_statements) = (Vec::new(), body.any_stmt(|_| true));
        for (var, input) in inputs {
            let element = self.at(&input.element, &self.here(&body));
            let element = unwrapped(element, &mut first);
            if is_trivial(&element) || (body.mentions(var) <= 1 && !has_statements) {
                substitute(&mut body, var, &element);
            } else {
                first.push(Stmt::bind(var, element));
            }
        }
        let formula = Formula::new(size, body.after(first));
        if is_total {
            formula
        } else {
            self.stored(formula, before)
        }
    }

    fn transposed(&mut self, formula: &Formula) -> Formula {
        let ([row, col], [rows, cols]) = (self.here(&formula.element), formula.size.clone());
        let mut turned = Formula::new([cols, rows], self.at(&formula.element, &[col, row]));
        let ty = small_type(turned.element.element(), turned.constant_size());
        turned.whole = formula.whole.clone().zip(ty).map(|(whole, ty)| {
            Expr::routine(
                Routine::SmallTranspose,
                vec![whole],
                ty,
                turned.element.span,
            )
        });
        turned
    }

    /// A row or a column that is known to fit the size that it is repeated to.
    fn repeated(&mut self, args: Vec<Expr>, before: &mut Block) -> Formula {
        let [once, rows, cols] = <[Expr; 3]>::try_from(args).expect("a matrix and a size");
        let mut once = self.derive(once, before);
        let size = [rows, cols].map(|dim| self.scalar(dim, before));
        if once.element.any_expr(Expr::is_slow) {
            once = self.stored(once, before);
        }
        Formula::new(size, self.at(&once.element, &self.here_in(&once.size)))
    }

    /// Two small matrices that fit, one after the other along `axis`.
    fn joined(&mut self, pair: &[Formula], axis: usize, before: &mut Block) -> Formula {
        let (here, seam) = (self.here(&pair[0].element), pair[0].size[axis].clone());
        let (mut size, mut beyond, span) = (pair[0].size.clone(), here.clone(), seam.span);
        size[axis] = arithmetic(seam.clone(), Add, pair[1].size[axis].clone());
        beyond[axis] = arithmetic(here[axis].clone(), Sub, seam.clone());
        let is_first = Expr::binary(Lt, here[axis].clone(), seam, span);
        let element = Expr::select(
            is_first,
            self.at(&pair[0].element, &here),
            self.at(&pair[1].element, &beyond),
            span,
        );
        self.stored(Formula::new(size, element), before)
    }
}
