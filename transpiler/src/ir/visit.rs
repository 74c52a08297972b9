//! Walking and rewriting the tree.

use super::{Block, Expr, ExprKind, Extent, Map, Stmt, StmtKind, VarId};

/// A direct child of a node.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    Expr(&'a Expr),
    Block(&'a Block),
}

pub enum NodeMut<'a> {
    Expr(&'a mut Expr),
    Block(&'a mut Block),
}

/// Lists children in evaluation order, once for shared and once for mutable references.
macro_rules! children {
    ($of_expr:ident, $of_stmt:ident, $of_map:ident, $parts:ident, $node:ident $(, $mut:tt)?) => {
        fn $of_map<'a>(map: &'a $($mut)? Map, visit: &mut dyn FnMut($node<'a>)) {
            for input in & $($mut)? map.inputs {
                visit($node::Expr(& $($mut)? input.source));
            }
            visit($node::Expr(& $($mut)? map.body));
        }

        fn $of_expr<'a>(expr: &'a $($mut)? Expr, visit: &mut dyn FnMut($node<'a>)) {
            let mut each = |child: &'a $($mut)? Expr| visit($node::Expr(child));
            match & $($mut)? expr.kind {
                ExprKind::Const(_) | ExprKind::Var(_) | ExprKind::Take(_) => {}
                ExprKind::Unary(_, a) | ExprKind::Cast(a) | ExprKind::Mut(a) | ExprKind::Size(_, a)
                | ExprKind::Channel(a, _) | ExprKind::Defer(a) | ExprKind::Lockstep(a) | ExprKind::Staged(a) | ExprKind::Lanes(a) => each(a),
                ExprKind::Binary(_, a, b) | ExprKind::Neighbour(_, a, b) => {
                    each(a);
                    each(b);
                }
                ExprKind::Select(a, b, c) | ExprKind::Index(a, b, c) => {
                    each(a);
                    each(b);
                    each(c);
                }
                ExprKind::Math(_, all) | ExprKind::Concat(all) | ExprKind::Call(_, all)
                | ExprKind::Routine(_, all) | ExprKind::Tuple(all)
                | ExprKind::Matrix { elements: all, .. } => all.into_iter().for_each(each),
                ExprKind::Slice(whole, extents) | ExprKind::ExpectPart(whole, extents) => {
                    each(whole);
                    for extent in & $($mut)? **extents {
                        match extent {
                            Extent::One(index) => each(index),
                            Extent::Range { start, end, .. } => start.into_iter().chain(end).for_each(&mut each),
                        }
                    }
                }
                ExprKind::Map(map) => $of_map(map, visit),
                ExprKind::PerChannel(inputs, body) => {
                    for input in inputs {
                        each(& $($mut)? input.source);
                    }
                    each(body);
                }
                ExprKind::Block(block, value) => {
                    visit($node::Block(block));
                    visit($node::Expr(value));
                }
            }
        }

        fn $of_stmt<'a>(stmt: &'a $($mut)? Stmt, visit: &mut dyn FnMut($node<'a>)) {
            match & $($mut)? stmt.kind {
                StmtKind::Break | StmtKind::Continue | StmtKind::Return(None)
                | StmtKind::Declare(_) | StmtKind::Drop(_) => {}
                StmtKind::Let(_, value) | StmtKind::Eval(value) | StmtKind::Return(Some(value))
                | StmtKind::Print { text: value, .. } => visit($node::Expr(value)),
                StmtKind::Assign(place, value) => {
                    visit($node::Expr(place));
                    visit($node::Expr(value));
                }
                StmtKind::If(condition, first, second)
                | StmtKind::Loop { condition, body: first, step: second } => {
                    visit($node::Expr(condition));
                    visit($node::Block(first));
                    visit($node::Block(second));
                }
                StmtKind::Count(count) => {
                    visit($node::Expr(& $($mut)? count.start));
                    visit($node::Expr(& $($mut)? count.end));
                    visit($node::Block(& $($mut)? count.body));
                }
                StmtKind::InPlace { map } => $of_map(map, visit),
                StmtKind::Sweep(sweep) => visit($node::Block(& $($mut)? sweep.body)),
                StmtKind::Nest(nest) => {
                    let (exprs, blocks) = nest.$parts();
                    exprs.into_iter().for_each(|expr| visit($node::Expr(expr)));
                    blocks.into_iter().for_each(|block| visit($node::Block(block)));
                }
            }
        }
    };
}

children!(expr_children, stmt_children, map_children, parts, Node);
children!(
    expr_children_mut,
    stmt_children_mut,
    map_children_mut,
    parts_mut,
    NodeMut,
    mut
);

/// An expression, a statement or a block.
pub trait Tree {
    /// Visits the direct children in evaluation order. A block's are those of its statements.
    fn children<'a>(&'a self, visit: &mut dyn FnMut(Node<'a>));
    fn children_mut<'a>(&'a mut self, visit: &mut dyn FnMut(NodeMut<'a>));

    /// The direct children that are expressions.
    fn operands(&self) -> Vec<&Expr> {
        let mut found = Vec::new();
        self.children(&mut |child| {
            if let Node::Expr(expr) = child {
                found.push(expr);
            }
        });
        found
    }

    fn operands_mut(&mut self) -> Vec<&mut Expr> {
        let mut found = Vec::new();
        self.children_mut(&mut |child| {
            if let NodeMut::Expr(expr) = child {
                found.push(expr);
            }
        });
        found
    }

    /// The direct children that are blocks.
    fn blocks_mut(&mut self) -> Vec<&mut Block> {
        let mut found = Vec::new();
        self.children_mut(&mut |child| {
            if let NodeMut::Block(block) = child {
                found.push(block);
            }
        });
        found
    }

    /// Visits every expression, parents first.
    fn each_expr<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        self.children(&mut |child| child.each_expr(visit));
    }

    /// Visits every statement, parents first.
    fn each_stmt<'a>(&'a self, visit: &mut dyn FnMut(&'a Stmt)) {
        self.children(&mut |child| child.each_stmt(visit));
    }

    /// Rewrites every expression, children first.
    fn rewrite_exprs(&mut self, rewrite: &mut dyn FnMut(&mut Expr)) {
        self.children_mut(&mut |child| child.rewrite_exprs(rewrite));
    }

    /// Rewrites every block, inner ones first.
    fn rewrite_blocks(&mut self, rewrite: &mut dyn FnMut(&mut Block)) {
        self.children_mut(&mut |child| child.rewrite_blocks(rewrite));
    }

    fn any_expr(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        let mut found = false;
        self.each_expr(&mut |expr| found = found || test(expr));
        found
    }

    fn any_stmt(&self, mut test: impl FnMut(&Stmt) -> bool) -> bool {
        let mut found = false;
        self.each_stmt(&mut |stmt| found = found || test(stmt));
        found
    }

    /// The number of expressions inside.
    fn weight(&self) -> usize {
        let mut weight = 0;
        self.each_expr(&mut |_| weight += 1);
        weight
    }

    /// Visits every use of a variable, read or written.
    fn each_mention(&self, visit: &mut dyn FnMut(VarId)) {
        self.each_expr(&mut |expr| match expr.kind {
            ExprKind::Var(var) | ExprKind::Take(var) | ExprKind::Neighbour(var, ..) => visit(var),
            _ => {}
        });
    }

    fn mentions(&self, var: VarId) -> usize {
        let mut count = 0;
        self.each_mention(&mut |mentioned| count += usize::from(mentioned == var));
        count
    }

    /// Visits the variable of every assignment, whole or in part, and of every loan for writing.
    fn each_write(&self, visit: &mut dyn FnMut(VarId)) {
        self.each_stmt(&mut |stmt| match &stmt.kind {
            StmtKind::Assign(place, _) => place.root().into_iter().for_each(&mut *visit),
            StmtKind::InPlace { map, .. } => map.inputs[0]
                .source
                .root()
                .into_iter()
                .for_each(&mut *visit),
            _ => {}
        });
        self.each_expr(&mut |expr| {
            if let (ExprKind::Mut(_), Some(var)) = (&expr.kind, expr.root()) {
                visit(var);
            }
        });
    }

    fn writes(&self, var: VarId) -> bool {
        let mut found = false;
        self.each_write(&mut |written| found |= written == var);
        found
    }

    /// Visits every variable that is bound inside.
    fn each_binding(&self, visit: &mut dyn FnMut(VarId)) {
        fn of_map(map: &Map, visit: &mut dyn FnMut(VarId)) {
            map.inputs
                .iter()
                .map(|input| input.var)
                .chain(map.position.into_iter().flatten())
                .for_each(visit);
        }
        self.each_stmt(&mut |stmt| match &stmt.kind {
            StmtKind::Let(vars, _) => vars.iter().copied().for_each(&mut *visit),
            StmtKind::Declare(var) => visit(*var),
            StmtKind::Count(count) => visit(count.var),
            StmtKind::InPlace { map, .. } => of_map(map, visit),
            StmtKind::Nest(nest) => nest.bound().into_iter().for_each(&mut *visit),
            _ => {}
        });
        self.each_expr(&mut |expr| match &expr.kind {
            ExprKind::Map(map) => of_map(map, visit),
            ExprKind::PerChannel(inputs, _) => inputs.iter().for_each(|input| visit(input.var)),
            _ => {}
        });
    }
}

impl<'a> Node<'a> {
    fn each_expr(self, visit: &mut dyn FnMut(&'a Expr)) {
        match self {
            Self::Expr(expr) => expr.each_expr(visit),
            Self::Block(block) => block.each_expr(visit),
        }
    }

    fn each_stmt(self, visit: &mut dyn FnMut(&'a Stmt)) {
        match self {
            Self::Expr(expr) => expr.each_stmt(visit),
            Self::Block(block) => block.each_stmt(visit),
        }
    }
}

impl NodeMut<'_> {
    fn rewrite_exprs(self, rewrite: &mut dyn FnMut(&mut Expr)) {
        match self {
            Self::Expr(expr) => expr.rewrite_exprs(rewrite),
            Self::Block(block) => block.rewrite_exprs(rewrite),
        }
    }

    fn rewrite_blocks(self, rewrite: &mut dyn FnMut(&mut Block)) {
        match self {
            Self::Expr(expr) => expr.rewrite_blocks(rewrite),
            Self::Block(block) => {
                block.rewrite_blocks(rewrite);
                rewrite(block);
            }
        }
    }
}

impl Tree for Expr {
    fn children<'a>(&'a self, visit: &mut dyn FnMut(Node<'a>)) {
        expr_children(self, visit);
    }

    fn children_mut<'a>(&'a mut self, visit: &mut dyn FnMut(NodeMut<'a>)) {
        expr_children_mut(self, visit);
    }

    fn each_expr<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        self.children(&mut |child| child.each_expr(visit));
    }

    fn rewrite_exprs(&mut self, rewrite: &mut dyn FnMut(&mut Expr)) {
        self.children_mut(&mut |child| child.rewrite_exprs(rewrite));
        rewrite(self);
    }
}

impl Tree for Stmt {
    fn children<'a>(&'a self, visit: &mut dyn FnMut(Node<'a>)) {
        stmt_children(self, visit);
    }

    fn children_mut<'a>(&'a mut self, visit: &mut dyn FnMut(NodeMut<'a>)) {
        stmt_children_mut(self, visit);
    }

    fn each_stmt<'a>(&'a self, visit: &mut dyn FnMut(&'a Stmt)) {
        visit(self);
        self.children(&mut |child| child.each_stmt(visit));
    }
}

/// A slice of statements is not itself among the blocks that `rewrite_blocks` visits.
impl Tree for [Stmt] {
    fn children<'a>(&'a self, visit: &mut dyn FnMut(Node<'a>)) {
        self.iter().for_each(|stmt| stmt.children(visit));
    }

    fn children_mut<'a>(&'a mut self, visit: &mut dyn FnMut(NodeMut<'a>)) {
        self.iter_mut().for_each(|stmt| stmt.children_mut(visit));
    }

    fn each_stmt<'a>(&'a self, visit: &mut dyn FnMut(&'a Stmt)) {
        self.iter().for_each(|stmt| stmt.each_stmt(visit));
    }
}
