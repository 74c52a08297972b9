//! Reads the command line. Options start with two dashes, so `-5` is a value.

use std::ffi::OsString;

use super::arguments::{Arguments, Kind, Value};
use super::batch;
use super::help::placeholder;

type Params<'a> = &'a [(&'a str, Kind)];

#[derive(Debug, PartialEq)]
pub(super) enum Request {
    Help,
    Once(Arguments),
    /// With the values of the parameters that follow the two paths.
    Batch(batch::Options, Vec<Value>),
}

/// Whether the parameters start with what can be an input path and an output path.
pub(super) fn takes_batches(params: Params<'_>) -> bool {
    matches!(params, [(_, Kind::String), (_, Kind::String), ..])
}

pub(super) fn parse(
    params: Params<'_>,
    mut words: impl Iterator<Item = OsString>,
) -> Result<Request, String> {
    let mut positional = Vec::new();
    let mut batch = None::<batch::Options>;
    while let Some(word) = words.next() {
        match word.to_str() {
            Some("--") => positional.extend(&mut words),
            Some("-h" | "--help") => return Ok(Request::Help),
            Some(text) if text.starts_with("--") => {
                let (name, attached) = match text.split_once('=') {
                    Some((name, value)) => (name, Some(value.into())),
                    None => (text, None),
                };
                let value = option_value(params, name, attached, &mut words)?;
                batch.get_or_insert_default().set(name, value)?;
            }
            _ => positional.push(word),
        }
    }
    let Some(options) = batch else {
        return Ok(Request::Once(Arguments(values(params, positional)?)));
    };
    options.require_folders()?;
    let hint = if positional.len() > params.len() - 2 {
        "; --each stands for the first two arguments, and a pattern needs quotes"
    } else {
        ""
    };
    let rest = values(&params[2..], positional).map_err(|mistake| mistake + hint)?;
    Ok(Request::Batch(options, rest))
}

/// Empty for an option that takes no value.
fn option_value(
    params: Params<'_>,
    name: &str,
    attached: Option<OsString>,
    words: &mut impl Iterator<Item = OsString>,
) -> Result<OsString, String> {
    let Some(&(_, value_name, _)) = batch::OPTIONS.iter().find(|option| option.0 == name) else {
        return Err(format!(
            "unknown option {name}; to pass it as a value, put -- before it"
        ));
    };
    if !takes_batches(params) {
        return Err(format!(
            "{name} needs an entry whose first two parameters are strings: \
             the input path and the output path"
        ));
    }
    match (value_name, attached) {
        ("", None) => Ok(OsString::new()),
        ("", Some(_)) => Err(format!("{name} takes no value")),
        (_, attached) => attached
            .or_else(|| {
                words
                    .next()
                    .filter(|word| !word.as_encoded_bytes().starts_with(b"--"))
            })
            .filter(|value| !value.is_empty())
            .ok_or_else(|| format!("{name} needs a value: {name} {value_name}")),
    }
}

fn values(params: Params<'_>, words: Vec<OsString>) -> Result<Vec<Value>, String> {
    if let Some(extra) = words.get(params.len()) {
        return Err(format!("unexpected argument {extra:?}"));
    }
    if words.len() < params.len() {
        let missing: Vec<_> = params[words.len()..]
            .iter()
            .map(|p| placeholder(p.0))
            .collect();
        return Err(format!("missing {}", missing.join(" ")));
    }
    let parse = |(&(name, kind), word): (&(&str, Kind), OsString)| {
        let value = word
            .to_str()
            .ok_or("UTF-8 text")
            .and_then(|text| kind.parse(name, text));
        value.map_err(|wanted| format!("{} must be {wanted}, but is {word:?}", placeholder(name)))
    };
    params.iter().zip(words).map(parse).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const SCALARS: Params<'_> = &[
        ("text", Kind::String),
        ("n", Kind::Int),
        ("x", Kind::Double),
        ("on", Kind::Bool),
    ];
    const FILTER: Params<'_> = &[
        ("from", Kind::String),
        ("to", Kind::String),
        ("n", Kind::Int),
    ];

    fn read(params: Params<'_>, line: &str) -> Result<Request, String> {
        parse(params, line.split_whitespace().map(OsString::from))
    }

    #[test]
    fn dashes_do_not_hide_values() {
        for (line, text) in [
            ("-x -5 -.5 true", "-x"),
            ("-- --help -5 -5e-1 true", "--help"),
        ] {
            let values = [
                Value::String(text.into()),
                Value::Int(-5),
                Value::Double(-0.5),
                Value::Bool(true),
            ];
            assert_eq!(
                read(SCALARS, line),
                Ok(Request::Once(Arguments(values.into())))
            );
        }
    }

    #[test]
    fn batch_options_mix_with_the_other_arguments() {
        let spaced = read(
            FILTER,
            "--each in -3 --out-dir out --shard 1/4 --format .PNG",
        );
        assert!(matches!(&spaced, Ok(Request::Batch(_, rest)) if rest == &[Value::Int(-3)]));
        assert_eq!(
            spaced,
            read(
                FILTER,
                "-3 --format=png --shard=1/4 --out-dir=out --each=in"
            )
        );
    }

    #[test]
    fn a_wrong_call_names_its_cause() {
        for (params, line, cause) in [
            (SCALARS, "a 1", "missing <X> <ON>"),
            (SCALARS, "a 1 2 true more", "unexpected argument \"more\""),
            (SCALARS, "a 1.5 2 true", "<N> must be an int"),
            (SCALARS, "a 2147483648 2 true", "<N> must be an int"),
            (SCALARS, "a 1 two true", "<X> must be a number"),
            (SCALARS, "a 1 2 yes", "<ON> must be true or false"),
            (SCALARS, "--fast", "unknown option --fast"),
            (SCALARS, "--each a --out-dir b", "first two parameters"),
            (FILTER, "--each a 1", "--out-dir"),
            (FILTER, "in out 1 --jobs 2", "--each"),
            (FILTER, "--each --out-dir b 1", "--each needs a value"),
            (FILTER, "--each a --each b", "--each is given twice"),
            (FILTER, "--each a.png b.png --out-dir c 1", "needs quotes"),
            (FILTER, "--skip-existing=no", "takes no value"),
            (FILTER, "--jobs 0", "--jobs must be"),
            (FILTER, "--shard 4/4", "--shard must be"),
            (FILTER, "--shard 1", "--shard must be"),
            (FILTER, "--format ../x", "--format must be"),
        ] {
            let mistake = read(params, line).unwrap_err();
            assert!(mistake.contains(cause), "{line}: {mistake}");
        }
    }
}
