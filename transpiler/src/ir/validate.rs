//! Checks the rules on types and scopes that the IR's doc comments state.

use super::{
    BinaryOp, Expr, ExprKind, Function, Input, Literal, Map, Math, Node, Passing, Program, Stmt,
    StmtKind, Tree, Type, VarId,
};

/// In a debug build, stops at IR that a stage has broken.
pub fn assert_valid(program: &Program, stage: &str) {
    if cfg!(debug_assertions)
        && let Err(problem) = validate(program)
    {
        panic!("invalid IR after {stage}: {problem}");
    }
}

/// # Errors
/// Names the first broken rule, and shows its function.
pub fn validate(program: &Program) -> Result<(), String> {
    for function in program.functions.iter().chain([&program.top_level]) {
        let mut validator = Validator {
            state: vec![State::Unbound; function.vars.count()],
            scope: Vec::new(),
            result: function.result.clone(),
            problem: None,
            program,
            function,
        };
        function
            .params
            .iter()
            .for_each(|param| validator.bind(param.var));
        validator.node(Node::Block(&function.body));
        if let Some(problem) = validator.problem {
            return Err(format!("{problem}, in\n{function}"));
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unbound,
    InScope,
    Ended,
}

struct Validator<'a> {
    program: &'a Program,
    function: &'a Function,
    state: Vec<State>,
    scope: Vec<VarId>,
    /// What a `Return` gives here.
    result: Type,
    problem: Option<String>,
}

impl Validator<'_> {
    fn require(&mut self, holds: bool, problem: impl FnOnce() -> String) {
        if !holds && self.problem.is_none() {
            self.problem = Some(problem());
        }
    }

    fn ty(&self, var: VarId) -> &Type {
        &self.function.vars[var].ty
    }

    fn bind(&mut self, var: VarId) {
        self.require(self.state[var.0] == State::Unbound, || {
            format!("{var:?} is bound twice")
        });
        self.state[var.0] = State::InScope;
        self.scope.push(var);
    }

    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.scope.len();
        walk(self);
        self.scope
            .split_off(outer)
            .into_iter()
            .for_each(|var| self.state[var.0] = State::Ended);
    }

    fn node(&mut self, node: Node) {
        match node {
            Node::Expr(expr) => self.expr(expr),
            Node::Block(block) => {
                self.scoped(|validator| block.iter().for_each(|stmt| validator.stmt(stmt)))
            }
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Count(count) => self.scoped(|validator| {
                validator.bind(count.var);
                stmt.children(&mut |child| validator.node(child));
            }),
            StmtKind::InPlace { map, .. } => self.map(map),
            StmtKind::Nest(nest) => self.scoped(|validator| {
                nest.bound().into_iter().for_each(|var| validator.bind(var));
                stmt.children(&mut |child| validator.node(child));
            }),
            _ => stmt.children(&mut |child| self.node(child)),
        }
        let is_typed = match &stmt.kind {
            StmtKind::Let(vars, value) => {
                vars.iter().for_each(|&var| self.bind(var));
                vars.iter().map(|&var| self.ty(var)).eq(value.ty.parts())
            }
            StmtKind::Declare(var) => return self.bind(*var),
            StmtKind::Assign(place, value) => {
                let fills = place.as_var().is_none()
                    && place.ty.element().map(Type::Scalar).as_ref() == Some(&value.ty);
                place.root().is_some() && (place.ty == value.ty || fills)
            }
            StmtKind::Print { text, .. } => text.ty == Type::STR,
            StmtKind::If(condition, ..) | StmtKind::Loop { condition, .. } => {
                condition.ty == Type::BOOL
            }
            StmtKind::Count(count) => {
                count.start.ty == count.end.ty
                    && *self.ty(count.var) == count.end.ty
                    && count.end.ty.is_integer()
            }
            StmtKind::Return(value) => {
                value.as_ref().map_or(&Type::Unit, |value| &value.ty) == &self.result
            }
            StmtKind::InPlace { map, .. } => map.inputs[0].source.element() == map.body.element(),
            _ => true,
        };
        self.require(is_typed, || format!("the types do not agree in {stmt:?}"));
    }

    fn inputs(&mut self, inputs: &[Input], body: &Expr, position: Option<[VarId; 2]>) {
        inputs.iter().for_each(|input| self.expr(&input.source));
        self.scoped(|validator| {
            for input in inputs {
                validator.bind(input.var);
                let agrees = validator.ty(input.var).element() == input.source.ty.element();
                validator.require(agrees, || {
                    format!("{:?} differs in type from its input", input.var)
                });
            }
            position
                .into_iter()
                .flatten()
                .for_each(|var| validator.bind(var));
            validator.expr(body);
        });
    }

    fn map(&mut self, map: &Map) {
        let outer = std::mem::replace(&mut self.result, map.body.ty.clone());
        self.inputs(&map.inputs, &map.body, map.position);
        self.result = outer;
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Map(map) => self.map(map),
            ExprKind::PerChannel(inputs, body) => self.inputs(inputs, body, None),
            ExprKind::Block(block, value) => self.scoped(|validator| {
                block.iter().for_each(|stmt| validator.stmt(stmt));
                validator.expr(value);
            }),
            _ => expr.children(&mut |child| self.node(child)),
        }
        if let ExprKind::Var(var) | ExprKind::Take(var) | ExprKind::Neighbour(var, ..) = expr.kind {
            self.require(self.state[var.0] == State::InScope, || {
                format!("{var:?} is out of scope")
            });
        }
        self.require(self.is_typed(expr), || {
            format!("the types do not agree in {expr:?}")
        });
    }

    fn is_typed(&self, expr: &Expr) -> bool {
        let ty = &expr.ty;
        let is_scalar = matches!(ty, Type::Scalar(_));
        match &expr.kind {
            ExprKind::Const(Literal::Int(value)) => ty
                .element()
                .and_then(|ty| ty.bounds())
                .is_some_and(|(lo, hi)| (lo..=hi).contains(value)),
            ExprKind::Const(Literal::Float(_)) => is_scalar && expr.element().is_real(),
            ExprKind::Var(var) | ExprKind::Take(var) => ty == self.ty(*var),
            ExprKind::Neighbour(var, down, right) => {
                ty == self.ty(*var) && down.ty == Type::I32 && right.ty == Type::I32
            }
            ExprKind::Unary(_, operand) => is_scalar && operand.ty == *ty,
            ExprKind::Binary(op, left, right) => {
                let is_logic = matches!(op, BinaryOp::And | BinaryOp::Or);
                is_scalar
                    && left.ty == right.ty
                    && *ty
                        == if op.is_comparison() || is_logic {
                            Type::BOOL
                        } else {
                            left.ty.clone()
                        }
            }
            ExprKind::Math(function, args) => {
                is_scalar && (*function == Math::Pixel || args.iter().all(|arg| arg.ty == *ty))
            }
            ExprKind::Cast(operand) => is_scalar && matches!(operand.ty, Type::Scalar(_)),
            ExprKind::Select(condition, yes, no) => {
                condition.ty == Type::BOOL && yes.ty == *ty && no.ty == *ty
            }
            ExprKind::Concat(parts) => parts.iter().all(|part| part.ty == Type::STR),
            ExprKind::Call(callee, args) => {
                let callee = &self.program.functions[callee.0];
                let matches = |(param, arg): (&super::Param, &Expr)| {
                    callee.vars[param.var].ty == arg.ty
                        && (param.passing == Passing::Value) != matches!(arg.kind, ExprKind::Mut(_))
                };
                *ty == callee.result
                    && args.len() == callee.params.len()
                    && callee.params.iter().zip(args).all(matches)
            }
            ExprKind::Tuple(parts) => parts.iter().map(|part| &part.ty).eq(ty.parts()),
            ExprKind::Matrix { cols, elements } => {
                elements.len() % cols == 0
                    && elements
                        .iter()
                        .all(|element| *ty == Type::Matrix(element.element()))
            }
            ExprKind::Index(matrix, row, col) => {
                matrix.ty == Type::Matrix(expr.element())
                    && row.ty.is_integer()
                    && col.ty.is_integer()
            }
            ExprKind::Channel(image, _) => {
                image.ty == Type::Image(expr.element()) || expr.is_alpha()
            }
            ExprKind::Mut(place) => place.root().is_some() && place.ty == *ty,
            ExprKind::Slice(whole, _) | ExprKind::Defer(whole) | ExprKind::Block(_, whole) => {
                whole.ty == *ty
            }
            ExprKind::Map(map) => map.body.ty.element().map(Type::Matrix).as_ref() == Some(ty),
            ExprKind::PerChannel(_, body) => body.ty == Type::Matrix(expr.element()),
            _ => true,
        }
    }
}
