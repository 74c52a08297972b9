//! Keeps the channels that are assigned to an image as matrices of their own, and puts the image
//! together only where it is next used whole. Nothing is then written, so all can be deferred.
//!
//! ```text
//! img.red = img.red * 1.1; save(img);      let red = img.red * 1.1; save(image(red, img.green, img.blue));
//! ```

use crate::analysis::channels::{RGB, RgbImages};
use crate::analysis::effects::all_writes;
use crate::analysis::shapes::Shapes;
use crate::ir::edit::{rewrite_body, substitute};
use crate::ir::{Expr, ExprKind, Program, Stmt, StmtKind, Tree, Type, VarId, Vars};
use crate::library::Routine;
use crate::opt::Context;

pub fn run(program: &mut Program, _: &mut Context) {
    for index in 0..program.functions.len() {
        let images = RgbImages::of(&program.functions[index]);
        let assigns_channel = |stmt: &Stmt| match &stmt.kind {
            StmtKind::Assign(place, _) => images.channel(place).is_some(),
            _ => false,
        };
        if !program.functions[index].body.any_stmt(assigns_channel) {
            continue;
        }
        let shapes = Shapes::of(&program.functions[index], program);
        let function = &mut program.functions[index];
        let mut in_values = Vec::new();
        function.body.each_expr(&mut |expr| {
            if let ExprKind::Block(_, value) = &expr.kind {
                value.each_mention(&mut |var| in_values.push(var));
            }
        });
        rewrite_body(&mut function.body, &mut |block| {
            let bound: Vec<_> = block
                .iter()
                .filter_map(Stmt::as_binding)
                .filter(|(_, value)| value.ty == Type::IMAGE)
                .map(|(var, _)| var)
                .collect();
            for image in bound.into_iter().filter(|image| !in_values.contains(image)) {
                if let Some(apart) = taken_apart(block, image, &images, &shapes, &mut function.vars)
                {
                    *block = apart;
                }
            }
        });
    }
}

/// `None` unless only whole channels are assigned, and all before the image is used whole, once.
fn taken_apart(
    block: &[Stmt],
    image: VarId,
    images: &RgbImages,
    shapes: &Shapes,
    vars: &mut Vars,
) -> Option<Vec<Stmt>> {
    let assigned = |stmt: &Stmt| match &stmt.kind {
        StmtKind::Assign(place, value)
            if value.ty.is_grid()
                && shapes.shape(value) == shapes.shape(place)
                && all_writes(value).is_empty() =>
        {
            images
                .channel(place)
                .filter(|&(var, _)| var == image)
                .map(|(_, channel)| channel)
        }
        _ => None,
    };
    let first = block.iter().position(|stmt| assigned(stmt).is_some())?;
    if block
        .iter()
        .any(|stmt| assigned(stmt).is_none() && stmt.writes(image))
    {
        return None;
    }
    let mut apart = block[..first].to_vec();
    let mut planes: [Option<VarId>; 3] = [None; 3];
    let mut is_joined = false;
    for original in &block[first..] {
        let (mut stmt, span) = (original.clone(), original.span);
        if let (Some(_), StmtKind::Assign(_, value)) = (assigned(original), &mut stmt.kind) {
            stmt.kind = StmtKind::Eval(value.take());
        }
        let mut parts_read = 0;
        stmt.rewrite_exprs(&mut |expr| match images
            .channel(expr)
            .filter(|&(var, _)| var == image)
            .map(|(_, channel)| planes[channel])
        {
            Some(Some(plane)) => expr.kind = ExprKind::Var(plane),
            Some(None) => parts_read += 1,
            None => {
                parts_read += usize::from(
                    (expr.is_alpha() || matches!(expr.kind, ExprKind::Size(..)))
                        && expr.operands()[0].as_var() == Some(image),
                )
            }
        });
        if stmt.mentions(image) > parts_read && planes.iter().any(Option::is_some) {
            if std::mem::replace(&mut is_joined, true) {
                return None;
            }
            let joined = join(vars.read(image, span), planes, vars, &mut apart);
            substitute(&mut stmt, image, &joined);
        }
        if let (Some(channel), StmtKind::Eval(value)) = (assigned(original), &mut stmt.kind) {
            stmt = Stmt::bind(
                *planes[channel].insert(vars.add(RGB[channel], value.ty.clone())),
                value.take(),
            );
        }
        apart.push(stmt);
    }
    Some(apart)
}

/// A variable that holds `image`, with its alpha and profile, but with these planes.
fn join(image: Expr, planes: [Option<VarId>; 3], vars: &mut Vars, before: &mut Vec<Stmt>) -> Expr {
    let span = image.span;
    let unchanged = |name: &str| {
        Expr::new(
            ExprKind::Channel(Box::new(image.clone()), Some(name.to_owned())),
            Type::Matrix(image.element()),
            span,
        )
    };
    let planes = planes
        .iter()
        .zip(RGB)
        .map(|(plane, name)| plane.map_or_else(|| unchanged(name), |plane| vars.read(plane, span)))
        .collect();
    let (colours, whole) = (
        vars.add("colours", Type::IMAGE),
        vars.add(vars.name_for(&image), Type::IMAGE),
    );
    before.push(Stmt::bind(
        colours,
        Expr::routine(Routine::ImageFromRgb, planes, Type::IMAGE, span),
    ));
    let both = vec![image, vars.read(colours, span)];
    before.push(Stmt::bind(
        whole,
        vars.per_channel(both, span, |_, mut channels| channels.remove(1)),
    ));
    vars.read(whole, span)
}
