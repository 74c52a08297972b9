//! Small builders and tests of IR nodes.

use super::shape::Shape;
use super::value::Value;
use crate::ir::{Block, Expr, ExprKind, Extent, Literal, Scalar, Stmt, Tree, Type, Vars};
use crate::library::Routine;
use crate::span::Span;

pub fn channel(image: Expr, name: Option<&str>, span: Span) -> Expr {
    Expr::new(
        ExprKind::Channel(Box::new(image), name.map(str::to_owned)),
        Type::Matrix(Scalar::F64),
        span,
    )
}

pub fn slice(whole: Expr, extents: [Extent; 2], span: Span) -> Expr {
    let ty = whole.ty.clone();
    Expr::new(
        ExprKind::Slice(Box::new(whole), Box::new(extents)),
        ty,
        span,
    )
}

pub fn names(names: Vec<String>, span: Span) -> Expr {
    Expr::setting(Literal::Names(names), span)
}

pub fn image_of(channels: Vec<String>, matrices: Vec<Expr>, span: Span) -> Expr {
    Expr::routine(
        Routine::ImageFromChannels,
        [names(channels, span)]
            .into_iter()
            .chain(matrices)
            .collect(),
        Type::IMAGE,
        span,
    )
}

/// A matrix of doubles as an image of one channel.
pub fn grey_image(matrix: Value) -> Value {
    Value::of(image_of(
        vec!["gray".into()],
        vec![matrix.expr],
        matrix.span,
    ))
    .shaped(matrix.shape)
}

pub fn matrix(cols: usize, elements: Vec<Expr>, span: Span) -> Value {
    let (shape, ty) = (
        Shape::known(elements.len() / cols, cols),
        Type::Matrix(elements[0].element()),
    );
    Value::of(Expr::new(ExprKind::Matrix { cols, elements }, ty, span)).shaped(shape)
}

/// The operands that [`Vars::per_element`](ir::Vars::per_element) hands back.
pub fn array<const N: usize>(operands: Vec<Expr>) -> [Expr; N] {
    operands.try_into().expect("as many as were passed")
}

/// Whether evaluating it changes nothing, so that it may be moved or repeated.
pub fn is_quiet(expr: &Expr) -> bool {
    !expr.any_expr(|part| match &part.kind {
        ExprKind::Call(..) | ExprKind::Block(..) | ExprKind::Mut(_) => true,
        ExprKind::Routine(routine, _) => routine.facts().effect,
        _ => false,
    })
}

/// Whether it binds variables, so that the IR cannot hold two copies of it.
pub fn binds(expr: &Expr) -> bool {
    expr.any_expr(|part| {
        matches!(
            part.kind,
            ExprKind::Map(_) | ExprKind::PerChannel(..) | ExprKind::Block(..)
        )
    })
}

/// Whether the IR may hold it twice, for the same value.
pub fn is_repeatable(expr: &Expr) -> bool {
    is_quiet(expr) && !binds(expr)
}

/// The matrix or image that a mask or lists of indices select from, or else the expression itself.
pub fn selected_from(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::Routine(routine, args) if routine.selects() => &args[0],
        _ => expr,
    }
}

/// Evaluates a place's indices into `block`, so that it can be named twice. With `all`, it then
/// stays the same place whatever runs in between.
pub fn pin(place: &mut Expr, all: bool, vars: &mut Vars, block: &mut Block) {
    let all = all || !is_repeatable(place);
    let (whole, indices): (&mut Expr, Vec<&mut Expr>) = match &mut place.kind {
        ExprKind::Channel(whole, _) => (whole, Vec::new()),
        ExprKind::Index(whole, row, col) => (whole, vec![row, col]),
        ExprKind::Routine(Routine::Item, args) => {
            let (list, index) = args.split_at_mut(1);
            (&mut list[0], vec![&mut index[0]])
        }
        ExprKind::Routine(routine, args) if routine.selects() => {
            let (whole, indices) = args.split_at_mut(1);
            (&mut whole[0], indices.iter_mut().collect())
        }
        ExprKind::Slice(whole, extents) => {
            let bounds = extents.iter_mut().flat_map(|extent| match extent {
                Extent::One(index) => [Some(index), None],
                Extent::Range { start, end, .. } => [start.as_mut(), end.as_mut()],
            });
            (whole, bounds.flatten().collect())
        }
        _ => return,
    };
    pin(whole, all, vars, block);
    for index in indices
        .into_iter()
        .filter(|index| all && index.as_const().is_none())
    {
        let is_mask = index.ty == Type::Matrix(Scalar::Bool);
        let var = vars.add(if is_mask { "mask" } else { "index" }, index.ty.clone());
        let read = vars.read(var, index.span);
        block.push(Stmt::bind(var, std::mem::replace(index, read)));
    }
}

/// Evaluates an expression for its effect. A void value that is only a placeholder leaves nothing.
pub fn discard(expr: Expr, block: &mut Block) {
    match expr.kind {
        ExprKind::Block(statements, value) => {
            block.extend(statements);
            discard(*value, block);
        }
        ExprKind::Tuple(parts) => parts.into_iter().for_each(|part| discard(part, block)),
        ExprKind::Var(_) | ExprKind::Const(_) => {}
        _ => block.push(Stmt::eval(expr)),
    }
}
