//! Expressions: the dispatch, and the forms too small for a file of their own.

pub mod access;
pub mod cast;
pub mod chain;
pub mod extent;
pub mod field;
pub mod index;
pub mod list;
pub mod literal;
pub mod matrix_operator;
pub mod operator;
pub mod power;
pub mod select;
pub mod typed;

use crate::check::base::shape::Shape;
use crate::check::base::{Checked, Checker, Role, Ty, Value};
use crate::ir::{Expr, ExprKind, Literal, Scalar, Type};
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind as Ast, UnaryOp};

/// What the place where an expression stands asks of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    Value,
    /// A matrix that is declared to hold doubles.
    Doubles,
    /// Several values, the first of which goes into a matrix of this type, if it is known.
    Parts(Option<Scalar>),
    /// Only its effect.
    Effect,
}

impl Want {
    pub fn of(ty: &Ty) -> Self {
        match ty {
            &Ty::DOUBLES | &Ty::FLOATS => Self::Doubles,
            Ty::Tuple(parts) => Self::Parts(parts.first().and_then(Ty::element)),
            _ => Self::Value,
        }
    }
}

/// Whether every number that it can give is written out as an int.
fn is_int_literal(expr: &ast::Expr) -> bool {
    match &expr.kind {
        Ast::Int(_) => true,
        Ast::Matrix(rows) => rows.iter().flatten().all(is_int_literal),
        Ast::Unary {
            op: UnaryOp::Neg | UnaryOp::Transpose,
            operand,
            ..
        } => is_int_literal(operand),
        Ast::Conditional {
            then, otherwise, ..
        } => is_int_literal(then) && is_int_literal(otherwise),
        _ => false,
    }
}

impl<'a> Checker<'a> {
    /// An expression that has exactly one value.
    pub fn expr(&mut self, expr: &'a ast::Expr) -> Checked<Value> {
        let value = self.lower(expr, Want::Value)?;
        self.single(value)
    }

    /// An expression that is about to be coerced to `ty`.
    pub fn expr_for(&mut self, expr: &'a ast::Expr, ty: &Ty) -> Checked<Value> {
        if let (Ast::List(items), Some(item)) = (&expr.kind, ty.item()) {
            return self.list_literal(items, Some(item), expr.span);
        }
        let value = self.lower(expr, Want::of(ty))?;
        if matches!(ty, Ty::Tuple(_)) {
            Ok(value)
        } else {
            self.single(value)
        }
    }

    pub fn value_or_tuple(&mut self, expr: &'a ast::Expr) -> Checked<Value> {
        let value = self.lower(expr, Want::Value)?;
        if matches!(value.ty, Ty::Tuple(_)) {
            Ok(value)
        } else {
            self.single(value)
        }
    }

    pub fn single(&mut self, value: Value) -> Checked<Value> {
        match &value.ty {
            Ty::Void => Err(self.error(value.span, "this call is void, so it has no value to use")),
            Ty::Tuple(parts) => {
                let message = format!(
                    "this gives {} values, {}, where one is needed",
                    parts.len(),
                    self.rules.name(&value.ty)
                );
                let help = match value.expr.kind {
                    ExprKind::Routine(Routine::Load, _) => {
                        "unpack them, as in `r, g, b = load(path);`, or get an image from `loadImage`"
                    }
                    _ if self.rules.masks
                        && value.ty == Ty::Tuple(vec![Ty::Scalar(self.rules.int); 2]) =>
                    {
                        "unpack them first, as in `var a, b = f();`; a matrix's sizes are also `rows(m)` and `cols(m)`"
                    }
                    _ => "unpack them into variables first, as in `a, b = f();`",
                };
                Err(self.error_with(value.span, message, help))
            }
            _ => Ok(value),
        }
    }

    pub fn condition(&mut self, expr: &'a ast::Expr) -> Checked<Expr> {
        if let Ast::Assign {
            op: None, op_span, ..
        } = expr.kind
        {
            let value = self.expr(expr)?;
            return match value.ty {
                Ty::BOOL => Ok(value.expr),
                _ => Err(self.error_with(
                    op_span,
                    format!(
                        "a condition must be {}, but this assigns",
                        self.rules.a(&Ty::BOOL)
                    ),
                    "compare with `==`",
                )),
            };
        }
        self.typed_expr(expr, &Ty::BOOL, "a condition")
    }

    pub fn lower(&mut self, expr: &'a ast::Expr, want: Want) -> Checked<Value> {
        let span = expr.span;
        let value = match &expr.kind {
            Ast::Int(value) => self.int_literal(*value, span)?,
            Ast::Double(value) => Value::of(Expr::float(*value, span)),
            Ast::Bool(value) => Value::of(Expr::bool(*value, span)),
            Ast::Char(value) => Value::of(Expr::new(
                ExprKind::Const(Literal::Char(*value)),
                Type::Scalar(Scalar::Char),
                span,
            )),
            Ast::String(value) => Value::of(Expr::string(value, span)),
            Ast::Null => self.int_literal(0, span)?,
            Ast::Neighbour { dy, dx } => self.neighbour(*dy, *dx, span)?,
            Ast::Name(_) | Ast::Index { .. } | Ast::Field { .. } | Ast::Crop { .. } => {
                let place = self.access(expr)?;
                self.load(place)
            }
            Ast::Matrix(rows) => self.matrix_literal(rows, want, span)?,
            Ast::List(items) => self.list_literal(items, None, span)?,
            Ast::Zeros { rows, cols } => self.zeros_literal(rows, cols, span)?,
            Ast::Unary {
                op,
                op_span,
                operand,
            } => self.unary(*op, operand, *op_span)?,
            Ast::Binary {
                op,
                op_span,
                left,
                right,
            } => {
                self.check_chain(expr)?;
                self.binary(*op, left, right, *op_span)?
            }
            Ast::Assign { .. } | Ast::Increment { .. } => self.assignment_value(expr)?,
            Ast::Conditional {
                condition,
                then,
                otherwise,
            } => self.conditional(condition, [then, otherwise], span)?,
            Ast::Cast { ty, operand } => self.cast(ty, operand, span)?,
            Ast::Call { name, args } => self.call(name, None, args, want, span)?,
            Ast::ReadImage(path) => {
                let path = self.typed_expr(path, &Ty::STR, "a path")?;
                Value::of(Expr::routine(
                    Routine::LoadImage,
                    vec![path],
                    Type::IMAGE,
                    span,
                ))
            }
            Ast::Channels {
                image,
                channels,
                outputs,
            } => {
                let image = self.expr(image)?;
                self.channels(image, channels, outputs.as_deref(), span)?
            }
        };
        let role = match is_int_literal(expr) {
            true => Role::Literal,
            false => Role::Plain,
        };
        Ok(Value {
            role,
            span,
            ..self.as_read(value)
        })
    }

    fn int_literal(&mut self, value: i64, span: Span) -> Checked<Value> {
        let fits = |ty: &Scalar| {
            ty.bounds()
                .is_some_and(|(least, greatest)| (least..=greatest).contains(&value))
        };
        match [self.rules.int]
            .into_iter()
            .chain(self.rules.wider_int)
            .find(fits)
        {
            Some(ty) => Ok(Value::of(Expr::whole(value, ty, span))),
            None => {
                let help = format!("write `{value}.0` for {}", self.rules.a(&Ty::DOUBLE));
                Err(self.error_with(
                    span,
                    format!("{value} is out of range for an int, which has 32 bits"),
                    help,
                ))
            }
        }
    }

    fn conditional(
        &mut self,
        condition: &'a ast::Expr,
        sides: [&'a ast::Expr; 2],
        span: Span,
    ) -> Checked<Value> {
        let condition = self.condition(condition);
        let (condition, yes, no) = match (condition, self.expr(sides[0]), self.expr(sides[1])) {
            (Ok(condition), Ok(yes), Ok(no)) => (condition, yes, no),
            // This round's IR is discarded, but one side's type may be what inference is waiting for.
            (_, yes, no) => {
                return yes.or(no).map(|side| side.shaped(Shape::UNKNOWN));
            }
        };
        let sides = match (&yes.ty, &no.ty) {
            (a, b) if a == b => vec![yes, no],
            (Ty::Scalar(_), Ty::Scalar(_)) | (Ty::Matrix(_), Ty::Matrix(_)) => {
                self.unify(vec![yes, no], "`?:`", span)?
            }
            (a, b) => {
                return Err(self.error(
                    span,
                    format!(
                        "`?:` cannot mix {} and {}",
                        self.rules.a(a),
                        self.rules.a(b)
                    ),
                ));
            }
        };
        let [yes, no] = <[Value; 2]>::try_from(sides).expect("two sides");
        Ok(Value {
            shape: yes.shape.either(no.shape),
            expr: Expr::select(condition, yes.expr, no.expr, span),
            ..yes
        })
    }
}
