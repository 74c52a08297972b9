//! Images whose channels have any names: `in`, `in ... for`, and an image as a kernel.

use crate::check::base::frame::{Binding, Entry};
use crate::check::base::nodes::{array, channel, image_of, is_quiet, names};
use crate::check::base::report::all;
use crate::check::base::shape::{Dim, Expected, Shape};
use crate::check::base::variable::Declared;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::check::expressions::field::channel_name;
use crate::check::expressions::matrix_operator::correlate;
use crate::ir::{BinaryOp, Border, Expr, ExprKind, Input, Map, Stmt, Tree, Type};
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast::{self, Name};

/// The spellings that an expression may use for a built-in channel, however `in` spelled it.
const SPELLINGS: [&str; 14] = [
    "red",
    "green",
    "blue",
    "hue",
    "saturation",
    "value",
    "gray",
    "Red",
    "Green",
    "Blue",
    "Hue",
    "Saturation",
    "Value",
    "Gray",
];

/// A channel of an image or a histogram as one of its own.
pub fn channel_image(place: Value) -> Value {
    let span = place.span;
    let expr = match place.expr.kind {
        ExprKind::Channel(image, Some(name)) if place.ty == Ty::Image => Expr::routine(
            Routine::SelectChannels,
            vec![*image, names(vec![name], span)],
            Type::IMAGE,
            span,
        ),
        ExprKind::Channel(_, Some(ref name)) => {
            image_of(vec![name.clone()], vec![place.expr], span)
        }
        _ => image_of(vec!["gray".into()], vec![place.expr], span),
    };
    Value { expr, ..place }
}

/// Drops the inputs that the body does not read, but for one that gives the shape.
pub fn without_idle_inputs(mut map: Map) -> Map {
    let (read, idle): (Vec<_>, Vec<_>) = map
        .inputs
        .into_iter()
        .partition(|input| map.body.mentions(input.var) > 0);
    map.inputs = if read.is_empty() {
        idle.into_iter()
            .take(1)
            .map(|input| Input {
                border: None,
                ..input
            })
            .collect()
    } else {
        read
    };
    map
}

impl<'a> Checker<'a> {
    /// `image in (channels)`, and with `outputs`, `... for {name: value}`.
    pub fn channels(
        &mut self,
        image: Value,
        channels: &'a [Name],
        outputs: Option<&'a [(Name, ast::Expr)]>,
        span: Span,
    ) -> Checked<Value> {
        let image = self.coerce(image, &Ty::Image, &|| {
            "what `in` takes channels from".into()
        })?;
        let selected = self.channel_names(channels.iter(), span)?;
        let selection = Expr::routine(
            Routine::SelectChannels,
            vec![image.expr, names(selected.clone(), span)],
            Type::IMAGE,
            span,
        );
        let Some(outputs) = outputs else {
            return Ok(Value::of(selection).shaped(image.shape));
        };
        self.staged(|this| {
            let source = this.temporary("selected", selection);
            let named = this.channel_names(outputs.iter().map(|(name, _)| name), span);
            let matrices = all(outputs.iter().map(|(_, value)| {
                this.scoped(|this| this.output(&source, channels, &selected, value))
            }));
            for (name, _) in outputs
                .iter()
                .filter(|(name, _)| channel_name(&name.text).is_none())
            {
                let message = format!(
                    "a channel cannot be called `{}`, as every image has a property of that name",
                    name.text
                );
                this.warn(name.span, &message, "reaching this is an error");
                let args = vec![
                    Expr::bool(false, name.span),
                    Expr::string(message, name.span),
                ];
                this.frame.block.push(Stmt::eval(Expr::routine(
                    Routine::Require,
                    args,
                    Type::Unit,
                    name.span,
                )));
            }
            Ok(Value::of(image_of(named?, matrices?, span)).shaped(image.shape))
        })
    }

    fn channel_names(
        &mut self,
        written: impl Iterator<Item = &'a Name>,
        span: Span,
    ) -> Checked<Vec<String>> {
        let mut names: Vec<String> = Vec::new();
        for name in written {
            let stored = channel_name(&name.text).unwrap_or(&name.text);
            if names.iter().any(|known| known == stored) {
                return Err(self.error(
                    name.span,
                    format!("the channel `{}` is listed twice", name.text),
                ));
            }
            names.push(stored.into());
        }
        if names.is_empty() {
            Err(self.error(span, "an image needs at least one channel"))
        } else {
            Ok(names)
        }
    }

    /// One channel of the result of `in ... for`.
    fn output(
        &mut self,
        source: &Expr,
        channels: &'a [Name],
        stored: &[String],
        value: &'a ast::Expr,
    ) -> Checked<Expr> {
        let mut inputs = Vec::new();
        for (name, stored) in channels.iter().zip(stored) {
            let declared = Declared {
                read_only: Some("it is a channel of the source"),
                ..Declared::default()
            };
            let var = self.variable(name, Ty::DOUBLE, (Shape::UNKNOWN, Dim::Unknown), declared);
            let entry = Entry {
                name,
                binding: Binding::Variable(var),
                position: None,
            };
            self.frame.bind(entry.clone());
            for spelling in SPELLINGS
                .into_iter()
                .filter(|spelling| spelling.eq_ignore_ascii_case(stored) && *spelling != name.text)
            {
                if !self.is_declared(spelling) {
                    self.frame.bind_as(spelling, entry.clone());
                }
            }
            inputs.push(Input {
                source: channel(source.clone(), Some(stored), name.span),
                var,
                border: None,
            });
        }
        let reported = self.diagnostics.len();
        let body = self
            .typed_expr(value, &Ty::DOUBLE, "the value of a channel")
            .inspect_err(|_| {
                let unknown = self.diagnostics[reported..]
                    .iter_mut()
                    .filter(|error| error.message.starts_with("unknown variable"));
                unknown.for_each(|error| {
                    error.help = Some(format!("the channels here are: {}", stored.join(", ")))
                });
            })?;
        Ok(Expr::map(
            without_idle_inputs(Map {
                inputs,
                position: None,
                body,
                table_key: None,
            }),
            value.span,
        ))
    }

    /// `image ^ kernel`, where the kernel is a literal or an image.
    pub fn filter_image(&mut self, image: Value, kernel: Value, span: Span) -> Checked<Value> {
        const WHAT: &str = "a kernel";
        let image = self.coerce(image, &Ty::Image, &|| "what `^` filters".into())?;
        let expected = Expected::known(3, 3, span);
        self.fit_shape(&kernel, expected.shape, WHAT)?;
        let filter = |this: &mut Self, image, kernel| {
            this.frame
                .vars
                .per_channel(vec![image, kernel], span, |_, operands| {
                    let [source, kernel] = array(operands);
                    correlate(source, kernel, Border::Clamp, span)
                })
        };
        if kernel.ty.is_matrix() {
            return Ok(Value::of(filter(self, image.expr, kernel.expr)).shaped(image.shape));
        }
        self.staged(|this| {
            let source = if is_quiet(&kernel.expr) {
                this.reusable("source", image.expr)
            } else {
                this.temporary("source", image.expr)
            };
            let weights = this.reusable("kernel", kernel.expr);
            this.frame
                .block
                .push(expected.check(&weights, Expr::string(WHAT, span)));
            let count = Expr::routine(
                Routine::ChannelCount,
                vec![weights.clone()],
                Type::I32,
                span,
            );
            let for_all = filter(this, source.clone(), channel(weights.clone(), None, span));
            let for_each = filter(this, source, weights);
            Ok(Value::of(Expr::select(
                Expr::binary(BinaryOp::Eq, count, Expr::int(1, span), span),
                for_all,
                for_each,
                span,
            ))
            .shaped(image.shape))
        })
    }
}
