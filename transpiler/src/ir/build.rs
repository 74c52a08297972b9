//! Short ways to build and inspect nodes.

use super::{
    AXES, Axis, BinaryOp, Block, Count, Expr, ExprKind, Input, Literal, Map, Math, Scalar, Stmt,
    StmtKind, Type, UnaryOp, VarId, Vars,
};
use crate::library::Routine;
use crate::span::Span;

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Self {
        Self { kind, ty, span }
    }

    pub fn bool(value: bool, span: Span) -> Self {
        Self::new(ExprKind::Const(Literal::Bool(value)), Type::BOOL, span)
    }

    /// A whole number of any numeric type.
    pub fn whole(value: i64, ty: Scalar, span: Span) -> Self {
        match ty {
            Scalar::F32 | Scalar::F64 => Self::real(value as f64, ty, span),
            _ => Self::new(ExprKind::Const(Literal::Int(value)), Type::Scalar(ty), span),
        }
    }

    pub fn int(value: i32, span: Span) -> Self {
        Self::whole(value.into(), Scalar::I32, span)
    }

    pub fn float(value: f64, span: Span) -> Self {
        Self::new(ExprKind::Const(Literal::Float(value)), Type::F64, span)
    }

    /// The float or double that is nearest to `value`.
    pub fn real(value: f64, ty: Scalar, span: Span) -> Self {
        let literal = Literal::Float(ty.nearest(value));
        Self::new(ExprKind::Const(literal), Type::Scalar(ty), span)
    }

    pub fn string(value: impl Into<String>, span: Span) -> Self {
        Self::new(ExprKind::Const(Literal::Str(value.into())), Type::STR, span)
    }

    /// A border, a style or a list of names.
    pub fn setting(value: Literal, span: Span) -> Self {
        Self::new(ExprKind::Const(value), Type::Setting, span)
    }

    /// Zero, false or the empty string.
    pub fn zero(ty: Scalar, span: Span) -> Self {
        match ty {
            Scalar::Bool => Self::bool(false, span),
            Scalar::Char => Self::new(ExprKind::Const(Literal::Char('\0')), Type::Scalar(ty), span),
            Scalar::Str => Self::string("", span),
            _ => Self::whole(0, ty, span),
        }
    }

    pub fn unary(op: UnaryOp, operand: Self, span: Span) -> Self {
        let ty = operand.ty.clone();
        Self::new(ExprKind::Unary(op, Box::new(operand)), ty, span)
    }

    pub fn binary(op: BinaryOp, left: Self, right: Self, span: Span) -> Self {
        let ty = if op.is_comparison() {
            Type::BOOL
        } else {
            left.ty.clone()
        };
        Self::new(
            ExprKind::Binary(op, Box::new(left), Box::new(right)),
            ty,
            span,
        )
    }

    pub fn math(function: Math, args: Vec<Self>, span: Span) -> Self {
        if args[0].ty == Type::F32 && function.is_slow() && function != Math::Sqrt {
            let doubles = args.into_iter().map(|arg| arg.cast(Scalar::F64)).collect();
            return Self::math(function, doubles, span).cast(Scalar::F32);
        }
        let ty = if function == Math::Pixel {
            Type::Scalar(Scalar::U8)
        } else {
            args[0].ty.clone()
        };
        Self::new(ExprKind::Math(function, args), ty, span)
    }

    pub fn select(condition: Self, yes: Self, no: Self, span: Span) -> Self {
        let ty = yes.ty.clone();
        Self::new(
            ExprKind::Select(Box::new(condition), Box::new(yes), Box::new(no)),
            ty,
            span,
        )
    }

    pub fn routine(routine: Routine, args: Vec<Self>, ty: Type, span: Span) -> Self {
        Self::new(ExprKind::Routine(routine, args), ty, span)
    }

    pub fn index(matrix: Self, row: Self, col: Self, span: Span) -> Self {
        let ty = Type::Scalar(matrix.element());
        Self::new(
            ExprKind::Index(Box::new(matrix), Box::new(row), Box::new(col)),
            ty,
            span,
        )
    }

    pub fn map(map: Map, span: Span) -> Self {
        let ty = Type::Matrix(map.body.element());
        Self::new(ExprKind::Map(Box::new(map)), ty, span)
    }

    /// One value as it is, several as a tuple, and none as `None`.
    pub fn of_all(mut values: Vec<Self>, span: Span) -> Option<Self> {
        if values.len() <= 1 {
            return values.pop();
        }
        Some(Self::tuple(values, span))
    }

    pub fn tuple(parts: Vec<Self>, span: Span) -> Self {
        let ty = Type::Tuple(parts.iter().map(|part| part.ty.clone()).collect());
        Self::new(ExprKind::Tuple(parts), ty, span)
    }

    /// The element of a map's input that is a constant way down and right of the current one.
    pub fn neighbour(input: VarId, offsets: [i64; 2], ty: Scalar, span: Span) -> Self {
        let [down, right] = offsets.map(|offset| Box::new(Self::int(offset as i32, span)));
        Self::new(
            ExprKind::Neighbour(input, down, right),
            Type::Scalar(ty),
            span,
        )
    }

    /// `(rows, cols)` of something that is cheap to evaluate twice.
    pub fn sizes(&self) -> Self {
        Self::tuple(AXES.map(|axis| self.clone().size(axis)).into(), self.span)
    }

    /// This scalar as `ty`, or itself if it has that type.
    pub fn cast(self, ty: Scalar) -> Self {
        if self.ty == Type::Scalar(ty) {
            return self;
        }
        let span = self.span;
        Self::new(ExprKind::Cast(Box::new(self)), Type::Scalar(ty), span)
    }

    pub fn size(self, axis: Axis) -> Self {
        let span = self.span;
        Self::new(ExprKind::Size(axis, Box::new(self)), Type::I32, span)
    }

    /// This place, lent for writing.
    pub fn lend(self) -> Self {
        let (ty, span) = (self.ty.clone(), self.span);
        Self::new(ExprKind::Mut(Box::new(self)), ty, span)
    }

    /// This value, once `statements` have run.
    pub fn after(self, statements: Block) -> Self {
        if statements.is_empty() {
            return self;
        }
        let (ty, span) = (self.ty.clone(), self.span);
        Self::new(ExprKind::Block(statements, Box::new(self)), ty, span)
    }

    /// Moves the expression out, to be replaced by the caller.
    pub fn take(&mut self) -> Self {
        let span = self.span;
        std::mem::replace(self, Self::bool(false, span))
    }

    /// The element type of a scalar, matrix or image.
    pub fn element(&self) -> Scalar {
        self.ty.element().expect("a scalar, matrix or image")
    }

    pub fn as_const(&self) -> Option<&Literal> {
        match &self.kind {
            ExprKind::Const(literal) => Some(literal),
            _ => None,
        }
    }

    pub fn as_int(&self) -> Option<i64> {
        match self.kind {
            ExprKind::Const(Literal::Int(value)) => Some(value),
            _ => None,
        }
    }

    pub fn as_var(&self) -> Option<VarId> {
        match self.kind {
            ExprKind::Var(var) => Some(var),
            _ => None,
        }
    }

    /// The inputs and the body of a `Map` or a `PerChannel`.
    pub fn as_iteration(&self) -> Option<(&[Input], &Self)> {
        match &self.kind {
            ExprKind::Map(map) => Some((&map.inputs, &map.body)),
            ExprKind::PerChannel(inputs, body) => Some((inputs, body)),
            _ => None,
        }
    }

    /// How many of its first operands it evaluates, once each and in order, before it acts.
    pub fn strict_count(&self) -> usize {
        match &self.kind {
            ExprKind::Select(..) | ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..) => 1,
            ExprKind::Block(..) => 0,
            _ => self
                .as_iteration()
                .map_or(usize::MAX, |(inputs, _)| inputs.len()),
        }
    }

    /// Whether it is the same variable as `other`, or the same channel of one.
    pub fn is_same_plane(&self, other: &Self) -> bool {
        match (&self.kind, &other.kind) {
            (ExprKind::Var(a), ExprKind::Var(b)) => a == b,
            (ExprKind::Channel(a, a_name), ExprKind::Channel(b, b_name)) => {
                a_name == b_name && a.is_same_plane(b)
            }
            _ => false,
        }
    }

    /// Whether it is the same expression as `other`, wherever the two stand in the source.
    pub fn is_written_like(&self, other: &Self) -> bool {
        let [a, b] = [self, other].map(|expr| {
            let mut bare = expr.clone();
            super::Tree::rewrite_exprs(&mut bare, &mut |part| part.span = Span::default());
            bare
        });
        a == b
    }

    /// The operator and the amount, if it is arithmetic with `place` on its left.
    pub fn as_change_of(&self, place: &Self) -> Option<(BinaryOp, &Self)> {
        use BinaryOp::{Add, Mul, Sub};
        match &self.kind {
            ExprKind::Binary(op @ (Add | Sub | Mul), old, amount) if old.is_written_like(place) => {
                Some((*op, amount))
            }
            _ => None,
        }
    }

    /// Whether this node may take many times as long as a multiplication.
    pub fn is_slow(&self) -> bool {
        match self.kind {
            ExprKind::Math(function, _) => function.is_slow(),
            ExprKind::Routine(Routine::MulAdd | Routine::SmallAt, _) => false,
            ExprKind::Call(..) | ExprKind::Routine(..) => true,
            _ => false,
        }
    }

    /// The name of a `Channel` that has one.
    pub fn channel_name(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Channel(_, name) => name.as_deref(),
            _ => None,
        }
    }

    /// Whether it is an image's alpha, which is kept apart from the colour channels as doubles.
    pub fn is_alpha(&self) -> bool {
        self.channel_name() == Some("alpha")
    }

    /// Whether it is an image's alpha or a part of that.
    pub fn lies_in_alpha(&self) -> bool {
        match &self.kind {
            ExprKind::Slice(whole, _) | ExprKind::Index(whole, ..) | ExprKind::Mut(whole) => {
                whole.lies_in_alpha()
            }
            _ => self.is_alpha(),
        }
    }

    /// The list and the index of a [`Routine::Item`].
    pub fn as_item(&self) -> Option<(&Self, &Self)> {
        match &self.kind {
            ExprKind::Routine(Routine::Item, args) => Some((&args[0], &args[1])),
            _ => None,
        }
    }

    /// The variable and the row-major place of an element that a small matrix is sure to have.
    pub fn as_small_element(&self) -> Option<(VarId, usize)> {
        let ExprKind::Routine(Routine::SmallAt, args) = &self.kind else {
            return None;
        };
        let Type::Small(_, [rows, cols]) = args[0].ty else {
            return None;
        };
        let index = |at: usize, size| {
            usize::try_from(args[at].as_int()?)
                .ok()
                .filter(|&index| index < size)
        };
        Some((args[0].as_var()?, index(1, rows)? * cols + index(2, cols)?))
    }

    /// The `Slice`s that a [`Routine::SumOf`] reads, if it is one and reads nothing else.
    pub fn summed_slices(&self) -> Option<Vec<&Self>> {
        let ExprKind::Routine(Routine::SumOf, args) = &self.kind else {
            return None;
        };
        let sources = match &args[0].kind {
            ExprKind::Map(map) if map.position.is_none() => {
                map.inputs.iter().map(|input| &input.source).collect()
            }
            _ => vec![&args[0]],
        };
        let slices = sources.into_iter().map(|source| match &source.kind {
            ExprKind::Routine(Routine::Transposed, args) => &args[0],
            _ => source,
        });
        slices
            .map(|slice| matches!(slice.kind, ExprKind::Slice(..)).then_some(slice))
            .collect()
    }

    /// The variable that a place is part of.
    pub fn root(&self) -> Option<VarId> {
        match &self.kind {
            ExprKind::Var(var) => Some(*var),
            ExprKind::Channel(whole, _)
            | ExprKind::Slice(whole, _)
            | ExprKind::Index(whole, ..)
            | ExprKind::Mut(whole) => whole.root(),
            _ => self.as_item()?.0.root(),
        }
    }
}

impl Stmt {
    pub fn new(kind: StmtKind, span: Span) -> Self {
        Self { kind, span }
    }

    pub fn bind(var: VarId, value: Expr) -> Self {
        let span = value.span;
        Self::new(StmtKind::Let(vec![var], value), span)
    }

    pub fn assign(place: Expr, value: Expr) -> Self {
        let span = place.span;
        Self::new(StmtKind::Assign(place, value), span)
    }

    /// The variable and the value of a `Let` of one variable, or of an assignment to a whole one.
    pub fn as_store(&self) -> Option<(VarId, &Expr)> {
        match &self.kind {
            StmtKind::Let(vars, value) if vars.len() == 1 => Some((vars[0], value)),
            StmtKind::Assign(place, value) => Some((place.as_var()?, value)),
            _ => None,
        }
    }

    /// The variable and the value of a `Let` of one variable.
    pub fn as_binding(&self) -> Option<(VarId, &Expr)> {
        self.as_store()
            .filter(|_| matches!(self.kind, StmtKind::Let(..)))
    }

    /// The variable and the place of a `Let` of a [`Routine::Borrow`].
    pub fn as_borrow(&self) -> Option<(VarId, &Expr)> {
        let (var, value) = self.as_binding()?;
        match &value.kind {
            ExprKind::Routine(Routine::Borrow, args) => Some((var, &args[0])),
            _ => None,
        }
    }

    pub fn eval(value: Expr) -> Self {
        let span = value.span;
        Self::new(StmtKind::Eval(value), span)
    }
}

impl Count {
    /// Whether the body runs at all. It evaluates the bounds.
    pub fn runs(&self) -> Expr {
        self.admits(self.start.clone())
    }

    /// Whether the body runs when the loop has counted to `value`. It evaluates the end.
    pub fn admits(&self, value: Expr) -> Expr {
        let span = value.span;
        let op = match (self.step > 0, self.inclusive) {
            (true, false) => BinaryOp::Lt,
            (true, true) => BinaryOp::Le,
            (false, false) => BinaryOp::Gt,
            (false, true) => BinaryOp::Ge,
        };
        Expr::binary(op, value, self.end.clone(), span)
    }
}

impl Vars {
    /// Applies `body` to scalars, to each element of matrices, or to each element of each
    /// channel of images. Scalar operands are evaluated once.
    pub fn per_element(
        &mut self,
        operands: Vec<Expr>,
        span: Span,
        body: impl FnOnce(Vec<Expr>) -> Expr,
    ) -> Expr {
        self.per_channel(operands, span, |vars, operands| {
            if !operands.iter().any(|operand| operand.ty.is_grid()) {
                return body(operands);
            }
            let (inputs, elements) = vars.bind_inputs(operands, |ty| {
                Type::Scalar(ty.element().expect("an element"))
            });
            Expr::map(
                Map {
                    inputs,
                    position: None,
                    body: body(elements),
                    table_key: None,
                },
                span,
            )
        })
    }

    /// Applies `body` to the operands, or, if any is an image, to each colour channel of those.
    pub fn per_channel(
        &mut self,
        operands: Vec<Expr>,
        span: Span,
        body: impl FnOnce(&mut Self, Vec<Expr>) -> Expr,
    ) -> Expr {
        if !operands
            .iter()
            .any(|operand| matches!(operand.ty, Type::Image(_)))
        {
            return body(self, operands);
        }
        let (inputs, channels) = self.bind_inputs(operands, |ty| match *ty {
            Type::Image(element) => Type::Matrix(element),
            ref other => other.clone(),
        });
        let body = body(self, channels);
        let ty = Type::Image(body.element());
        Expr::new(ExprKind::PerChannel(inputs, Box::new(body)), ty, span)
    }

    /// Binds each operand but the constants to a variable of type `part`, and reads it back.
    fn bind_inputs(
        &mut self,
        operands: Vec<Expr>,
        part: impl Fn(&Type) -> Type,
    ) -> (Vec<Input>, Vec<Expr>) {
        let mut inputs = Vec::new();
        let mut bind = |source: Expr| {
            if source.as_const().is_some() {
                return source;
            }
            let var = self.add(self.name_for(&source), part(&source.ty));
            let read = self.read(var, source.span);
            inputs.push(Input {
                source,
                var,
                border: None,
            });
            read
        };
        let reads = operands.into_iter().map(&mut bind).collect();
        (inputs, reads)
    }

    /// A readable name for a temporary that holds `value`.
    pub fn name_for(&self, value: &Expr) -> String {
        match (&value.kind, value.root()) {
            (ExprKind::Channel(_, Some(name)), _) => name.clone(),
            (ExprKind::Routine(Routine::LoadImage, _), _) => "photo".to_owned(),
            (ExprKind::Routine(Routine::Item, _), _) => "item".to_owned(),
            (ExprKind::Call(..) | ExprKind::Index(..), _) | (_, None) => "value".to_owned(),
            (_, Some(var)) => self[var].name.clone(),
        }
    }
}
