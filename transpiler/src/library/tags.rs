//! The comment above a composition: prose, and `@` lines for what VSCOde's types cannot say.

use std::collections::BTreeMap;

use super::{Kind, Lift, Preset, Update};

/// The kinds without details whose arguments a VSCOde variable can hold.
const KINDS: &[Kind] = {
    use Kind::*;
    &[
        Int, Double, Spread, Amount, Bool, Str, Axis, Element, Numeric, Mask, Matrix, Numbers,
        Grid, Plane, Doubles, Square, Ints, Bools, Image, Picture, Sized,
    ]
};

#[derive(Default)]
pub struct Tags {
    pub prose: Vec<&'static str>,
    pub lift: Lift,
    pub generic: bool,
    pub update: Update,
    pub gives: Option<&'static str>,
    pub params: BTreeMap<&'static str, (Option<Kind>, Option<Preset>)>,
}

impl Tags {
    pub fn read(comment: &'static str) -> Result<Self, String> {
        let mut tags = Self::default();
        for line in comment.lines() {
            match line.split_once(' ').unwrap_or((line, "")) {
                ("@each", "element") => tags.lift = Lift::Element,
                ("@each", "channel") => tags.lift = Lift::Channel,
                ("@generic", "") => tags.generic = true,
                ("@updates", "") => tags.update = Update::First,
                ("@updates", "rounded") => tags.update = Update::FirstRounded,
                ("@gives", words) => tags.gives = Some(words),
                ("@param", rest) => {
                    let (rest, default) = after(rest, '=', preset)?;
                    let (name, kind) = after(rest, ':', kind)?;
                    tags.params.insert(name, (kind, default));
                }
                _ if line.starts_with('@') => return Err(format!("unknown tag `{line}`")),
                _ => tags.prose.push(line),
            }
        }
        Ok(tags)
    }
}

/// The text before `mark`, and what `read` makes of the text after it.
fn after<T>(
    text: &'static str,
    mark: char,
    read: fn(&'static str) -> Option<T>,
) -> Result<(&'static str, Option<T>), String> {
    let Some((before, rest)) = text.split_once(mark) else {
        return Ok((text.trim(), None));
    };
    let value = read(rest.trim()).ok_or_else(|| format!("cannot read `{}`", rest.trim()))?;
    Ok((before.trim(), Some(value)))
}

fn quoted(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}

fn preset(text: &'static str) -> Option<Preset> {
    (quoted(text).map(Preset::Str))
        .or(text.parse().ok().map(Preset::Bool))
        .or(text.parse().ok().map(Preset::Int))
        .or(text.parse().ok().map(Preset::Double))
}

fn kind(text: &'static str) -> Option<Kind> {
    let Some((name, details)) = text.split_once('(') else {
        return KINDS.iter().copied().find(|it| format!("{it:?}") == text);
    };
    let details: Vec<_> = (details.strip_suffix(')')?.split(',').map(str::trim)).collect();
    match (name, &details[..]) {
        ("Bounded", [least, "MAX"]) => Some(Kind::Bounded(least.parse().ok()?, i32::MAX)),
        ("Bounded", [least, most]) => Some(Kind::Bounded(least.parse().ok()?, most.parse().ok()?)),
        ("Word", _) => {
            let words: Option<Vec<_>> = details.into_iter().map(quoted).collect();
            Some(Kind::Word(words?.leak()))
        }
        _ => None,
    }
}
