//! The IR as text, for reading what a pass did.

use std::fmt::{self, Display, Formatter};

use super::{Expr, ExprKind, Function, Input, Node, Program, Stmt, StmtKind, Tree};

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let top_level = Some(&self.top_level).filter(|function| !function.body.is_empty());
        self.functions
            .iter()
            .chain(top_level)
            .try_for_each(|function| function.fmt(out))
    }
}

impl Display for Function {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let printer = Printer(self);
        let params: Vec<_> = self
            .params
            .iter()
            .map(|param| format!("{:?} {}", param.passing, printer.binding(param.var)))
            .collect();
        writeln!(
            out,
            "fn {}({}) -> {:?} {}",
            self.name,
            params.join(", "),
            self.result,
            printer.node(Node::Block(&self.body), 0)
        )
    }
}

struct Printer<'a>(&'a Function);

impl Printer<'_> {
    fn name(&self, var: super::VarId) -> String {
        format!("{}#{}", self.0.vars[var].name, var.0)
    }

    fn binding(&self, var: super::VarId) -> String {
        format!("{}: {:?}", self.name(var), self.0.vars[var].ty)
    }

    fn inputs(&self, inputs: &[Input]) -> String {
        let input = |input: &Input| {
            self.binding(input.var)
                + &input
                    .border
                    .map_or(String::new(), |border| format!(" {border:?}"))
        };
        inputs.iter().map(input).collect::<Vec<_>>().join(", ")
    }

    fn node(&self, node: Node, depth: usize) -> String {
        match node {
            Node::Expr(expr) => self.applied(self.expr_head(expr), expr, depth),
            Node::Block(block) => {
                let line = |stmt: &Stmt| {
                    format!(
                        "{}{}\n",
                        "  ".repeat(depth + 1),
                        self.applied(self.stmt_head(stmt), stmt, depth + 1)
                    )
                };
                format!(
                    "{{\n{}{}}}",
                    block.iter().map(line).collect::<String>(),
                    "  ".repeat(depth)
                )
            }
        }
    }

    fn applied(&self, head: String, tree: &impl Tree, depth: usize) -> String {
        let mut children = Vec::new();
        tree.children(&mut |child| children.push(self.node(child, depth)));
        if children.is_empty() {
            head
        } else {
            format!("{head}({})", children.join(", "))
        }
    }

    fn expr_head(&self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Const(literal) => format!("{literal:?}"),
            ExprKind::Var(var) | ExprKind::Neighbour(var, ..) => self.name(*var),
            ExprKind::Take(var) => {
                format!("{} {}", variant(&expr.kind), self.name(*var))
            }
            ExprKind::Unary(op, _) => format!("{op:?}"),
            ExprKind::Binary(op, ..) => format!("{op:?}"),
            ExprKind::Math(function, _) => format!("{function:?}"),
            ExprKind::Routine(routine, _) => routine.facts().path.to_owned(),
            ExprKind::Size(axis, _) => format!("{axis:?}"),
            ExprKind::Cast(_) => format!("Cast[{:?}]", expr.element()),
            ExprKind::Call(callee, _) => format!("Call[{}]", callee.0),
            ExprKind::Channel(_, name) => format!("Channel[{name:?}]"),
            ExprKind::Map(map) => format!("Map[{}]", self.inputs(&map.inputs)),
            ExprKind::PerChannel(inputs, _) => format!("PerChannel[{}]", self.inputs(inputs)),
            other => variant(other),
        }
    }

    fn stmt_head(&self, stmt: &Stmt) -> String {
        match &stmt.kind {
            StmtKind::Let(vars, _) => format!(
                "Let[{}]",
                vars.iter()
                    .map(|&var| self.binding(var))
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
            StmtKind::Declare(var) | StmtKind::Drop(var) => {
                format!("{} {}", variant(&stmt.kind), self.name(*var))
            }
            StmtKind::Count(count) => {
                format!("Count[{} by {}]", self.binding(count.var), count.step)
            }
            StmtKind::InPlace { map, .. } => format!("InPlace[{}]", self.inputs(&map.inputs)),
            other => variant(other),
        }
    }
}

fn variant(kind: &impl fmt::Debug) -> String {
    format!("{kind:?}")
        .chars()
        .take_while(char::is_ascii_alphabetic)
        .collect()
}
